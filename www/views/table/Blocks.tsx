/** A flow problem by its blocks: kill and gen, entry and exit, or the chains between uses and definitions. */

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Block } from "../../protocol";
import {
  Empty,
  Maths,
  Pager,
  PointBadge,
  predicting,
  reveal,
  selectedPoint,
  step,
  togglePoint,
  useAnswer,
  useMoved,
} from "../kit";

const ROWS = 60;

export type BlocksPanel = "kill-gen" | "entry-exit" | "chains";

const set = (text: string) => <Maths text={text || "?"} />;

const COLUMNS: Record<BlocksPanel, Record<string, (block: Block, chosen?: Block) => ComponentChildren>> = {
  "kill-gen": { kill: ({ kill }) => set(kill), gen: ({ generated }) => set(generated) },
  "entry-exit": { entry: ({ entry }) => set(entry), exit: ({ exit }) => set(exit) },
  chains: {
    defines: ({ definitions }, chosen) => <Definitions names={definitions} marked={reaching(chosen)} />,
    uses: ({ uses }, chosen) =>
      uses.map(({ variable, definitions }) => (
        <div>
          <Maths text={`${variable} ←`} /> <Definitions names={definitions} marked={chosen?.definitions ?? []} />
          {definitions.length === 0 && set("∅")}
        </div>
      )),
  },
};

const reaching = (block?: Block) => block?.uses.flatMap(({ definitions }) => definitions) ?? [];

export function Blocks({ panel }: { panel: BlocksPanel }) {
  const selected = selectedPoint.value;
  const [first, move] = useMoved(`${step.value} ${selected}`);
  const request = { step: step.value, hideLater: predicting.value, first, point: selected, count: ROWS };
  const { answer, problem } = useAnswer("blocks", request);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => reveal(scroller.current, selected === null ? "tr[aria-current=true]" : "tr.selected"),
    [answer],
  );
  if (!answer) return problem ? <Empty text={problem.message} /> : null;
  if (answer.total === 0) return <Empty text="The program has no statement or test." />;

  const chosen = answer.blocks.find(({ point }) => point === selected);
  const columns = Object.entries(COLUMNS[panel]);
  const [equation = "", neighbours] = answer.equations;
  const [output] = equation.split(" ");
  return (
    <>
      <div class="scroller" ref={scroller} tabIndex={0} role="group" aria-label="Table of blocks">
        <table class="booktabs blocks">
          <thead>
            <tr>
              {["label", "block", ...columns.map(([title]) => title)].map((title) => (
                <th scope="col">{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {answer.blocks.map((block) => (
              <tr
                class={block.point === selected ? "selected" : undefined}
                aria-current={block.active}
                onClick={() => togglePoint(block.point)}
              >
                <th scope="row">
                  <PointBadge point={block.point} />
                </th>
                <td title={`Line ${block.line}`}>
                  <code>{block.code}</code>
                </td>
                {columns.map(([, content]) => (
                  <td>{content(block, chosen)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager what="blocks" first={answer.first} size={ROWS} total={answer.total} onMove={move} />
      <p class="caption">
        {panel === "chains" ? (
          "Click a block to mark the definitions that reach its uses, and the uses that its definitions reach."
        ) : (
          <>
            <Maths text={`${equation}.`} /> {neighbours}
          </>
        )}{" "}
        {panel !== "kill-gen" &&
          step.value !== null &&
          (panel === "chains"
            ? "These are the chains so far."
            : `Each ${output} is worked out from the iterates so far.`)}{" "}
        {answer.note}
      </p>
    </>
  );
}

function Definitions({ names, marked }: { names: string[]; marked: string[] }) {
  return (
    <>
      {names.map((name, at) => (
        <>
          {at > 0 && ", "}
          {marked.includes(name) ? <mark class="changed">{set(name)}</mark> : set(name)}
        </>
      ))}
    </>
  );
}
