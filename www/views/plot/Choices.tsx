import { Choice, ContextChoice, PointChoice, show } from "../../picture/choices";
import type { Picture } from "../../protocol";
import type { ViewProps } from "../kit";

interface ChoicesProps extends ViewProps {
  picture?: Picture;
  /** How many variables a table shows. They are not its axes, and need choosing only if some are left out. */
  inTable?: number;
}

/** The variables, the point and the context. */
export function Choices({ outline, picture, inTable }: ChoicesProps) {
  // With one variable, the rounds run across.
  const [up = "", across = ""] = picture?.shown.toReversed() ?? [];
  const names = picture?.variables.map((name) => [name, name] as const) ?? [];
  const choose = (x: string, y: string) => show({ variables: [x, y].filter(Boolean) });
  const isTable = inTable !== undefined;
  return (
    <div class="choices">
      {names.length > (inTable ?? 0) && (
        <>
          <Choice
            label={isTable ? "Variable" : "Plot"}
            value={up}
            options={names}
            onChange={(y) => choose(y === across ? up : across, y)}
          >
            {null}
          </Choice>
          <Choice
            label={isTable ? "and" : "against"}
            value={across}
            options={[["", isTable ? "any other" : "rounds"], ...names.filter(([name]) => across || name !== up)]}
            onChange={(x) => choose(x, x === up ? across : up)}
          />
        </>
      )}
      {picture && <PointChoice outline={outline} point={picture.point} />}
      {picture && <ContextChoice picture={picture} />}
    </div>
  );
}
