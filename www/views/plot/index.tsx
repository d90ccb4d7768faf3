/** A point's state as a region of the plane, or against the rounds; and as the slides write it down. */

import { Panels, panelOf, type Panel } from "../../picture/choices";
import { Figure, usePicture } from "../../picture/Figure";
import type { Representation } from "../../protocol";
import type { View, ViewProps } from "../kit";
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

function Plot({ outline }: ViewProps) {
  const panels = (outline.representation && PANELS[outline.representation]) ?? [];
  const panel = panelOf(panels);
  return (
    <div class="picture">
      <Panels panels={panels} />
      {panel === "" && <Region outline={outline} />}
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
