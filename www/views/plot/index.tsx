/** Two variables at a point, as a region of the plane; or one, against the rounds. */

import { Choice, PointChoice, show } from "../../picture/choices";
import { Figure, usePicture } from "../../picture/Figure";
import type { View, ViewProps } from "../kit";

export const plot: View = { title: "Plot", Component: Plot, fills: true };

function Plot({ outline }: ViewProps) {
  const figure = usePicture("plot");
  const { picture } = figure;
  // With one variable, the rounds run across.
  const [up = "", across = ""] = picture?.shown.toReversed() ?? [];
  const names = picture?.variables.map((name) => [name, name] as const) ?? [];
  const choose = (x: string, y: string) => show({ variables: [x, y].filter(Boolean) });
  return (
    <div class="picture">
      <div class="choices">
        {names.length > 0 && (
          <>
            <Choice label="Plot" value={up} options={names} onChange={(y) => choose(y === across ? up : across, y)}>
              {null}
            </Choice>
            <Choice
              label="against"
              value={across}
              options={[["", "rounds"], ...names.filter(([name]) => across || name !== up)]}
              onChange={(x) => choose(x, x === up ? across : up)}
            />
          </>
        )}
        {picture && <PointChoice outline={outline} point={picture.point} />}
      </div>
      <Figure {...figure} />
    </div>
  );
}
