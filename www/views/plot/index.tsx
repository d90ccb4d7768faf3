/** A point's state as a region of the plane, or against the rounds; and as the slides write it down. */

import { Choice, Panels, panelOf, type Panel } from "../../picture/choices";
import { Figure, usePicture } from "../../picture/Figure";
import type { Outline, Representation } from "../../protocol";
import { predicting, selectedPoint, type View, type ViewProps } from "../kit";
import { Choices } from "./Choices";
import { Generators } from "./Generators";
import { Matrix } from "./Matrix";
import "./plot.css";

export const plot: View = { title: "Plot", Component: Plot, fills: true };

const PANELS: Partial<Record<Representation, Panel[]>> = {
  matrix: [
    ["", "Region"],
    ["matrix", "Matrix"],
    ["constraints", "Constraint graph"],
  ],
  generators: [
    ["", "Region"],
    ["generators", "Vertices and rays"],
  ],
};

function panelsFor({ representation, checks }: Outline): Panel[] {
  const panels = (representation && PANELS[representation]) ?? [];
  // It would give the result away.
  if (predicting.value || !checks.some(({ repetition }) => repetition?.hasPicture)) return panels;
  return [["", "Region"], ...panels.slice(1), ["termination", "Termination"]];
}

function Plot({ outline }: ViewProps) {
  const panels = panelsFor(outline);
  const panel = panelOf(panels);
  return (
    <div class="picture">
      <Panels panels={panels} />
      {panel === "" && <Region outline={outline} />}
      {panel === "termination" && <Termination outline={outline} />}
      {panel === "generators" && <Generators outline={outline} />}
      {(panel === "matrix" || panel === "constraints") && <Matrix key={panel} outline={outline} panel={panel} />}
    </div>
  );
}

function Region({ outline }: ViewProps) {
  const figure = usePicture("plot");
  return (
    <>
      <Choices outline={outline} picture={figure.picture} />
      <Figure {...figure} />
    </>
  );
}

function Termination({ outline }: ViewProps) {
  const figure = usePicture("turns");
  const starts = outline.checks.filter(({ repetition }) => repetition?.hasPicture).map(({ point }) => point);
  const options = [...new Set(starts)].map(
    (point) => [`${point}`, `line ${outline.points[point]?.place.line}`] as const,
  );
  return (
    <>
      <div class="choices">
        <Choice
          label="At"
          value={`${figure.picture?.point ?? ""}`}
          options={options}
          onChange={(point) => (selectedPoint.value = Number(point))}
        />
      </div>
      <Figure {...figure} />
    </>
  );
}
