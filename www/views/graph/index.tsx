/** The control-flow graph, or the call graph. */

import { Panels, panelOf, type Panel } from "../../picture/choices";
import type { View, ViewProps } from "../kit";
import { Calls } from "./Calls";
import { Points } from "./Points";
import "./graph.css";

export const graph: View = { title: "Graph", Component: Graph, fills: true };

const PANELS: Panel[] = [
  ["", "Points"],
  ["calls", "Calls"],
];

function Graph({ outline }: ViewProps) {
  const panels = outline.hasCalls ? PANELS : [];
  const chooser = <Panels panels={panels} />;
  return (
    <div class="picture graph">
      {panelOf(panels) === "calls" ? <Calls>{chooser}</Calls> : <Points outline={outline}>{chooser}</Points>}
    </div>
  );
}
