/** The iterates by rounds; and for a flow problem, the textbook's tables of its blocks. */

import { ApartChoice, Panels, panelOf, type Panel } from "../../picture/choices";
import type { Representation } from "../../protocol";
import type { View, ViewProps } from "../kit";
import { Blocks, type BlocksPanel } from "./Blocks";
import { Iterates } from "./Iterates";
import "./table.css";

export const table: View = { title: "Table", Component: Table, fills: true };

const OF_FLOW: Panel[] = [
  ["", "Iterates"],
  ["kill-gen", "Kill and gen"],
  ["entry-exit", "Entry and exit"],
];
const PANELS: Partial<Record<Representation, Panel[]>> = {
  killAndGen: OF_FLOW,
  definitions: [...OF_FLOW, ["chains", "Chains"]],
};

function Table({ outline }: ViewProps) {
  const panels = (outline.representation && PANELS[outline.representation]) ?? [];
  const panel = panelOf(panels);
  return (
    <div class="picture iterates">
      <Panels panels={panels} />
      {outline.hasContexts && (
        <div class="choices">
          <ApartChoice />
        </div>
      )}
      {panel === "" ? <Iterates outline={outline} /> : <Blocks panel={panel as BlocksPanel} />}
    </div>
  );
}
