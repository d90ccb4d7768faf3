/** Points × rounds, as on the slides. */

import { useLayoutEffect, useRef } from "preact/hooks";
import type { Cell, Column, Row } from "../../protocol";
import {
  Empty,
  goTo,
  Maths,
  OperatorSign,
  Pager,
  PointBadge,
  predicting,
  reveal,
  selectedPoint,
  step,
  useAnswer,
  useGradual,
  useMoved,
  type View,
  type ViewProps,
} from "../kit";
import "./table.css";

const ROWS = 30;
const COLUMNS = 12;
/** A state with more characters is written out only where it changes. */
const WORTH_REPEATING = 32;

export const table: View = { title: "Table", Component: Table, fills: true };

function Table({ outline }: ViewProps) {
  const selected = selectedPoint.value;
  const subject = `${step.value} ${selected} ${outline.steps} ${outline.points.length}`;
  const [movedRow, moveRows] = useMoved(subject);
  const [firstColumn, moveColumns] = useMoved(subject);
  const { answer, problem } = useAnswer("table", {
    step: step.value,
    hideLater: predicting.value,
    firstRow: movedRow ?? (selected === null ? null : selected - (selected % ROWS)),
    firstColumn,
    rows: ROWS,
    columns: COLUMNS,
  });
  const marked = answer?.rows.map((row) => ({ ...row, selected: row.point === selected })) ?? [];
  const rows = useGradual(marked, (row) => <Iterates {...row} />);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => reveal(scroller.current, "td[aria-current=true]"), [answer, rows.busy]);
  useLayoutEffect(() => reveal(scroller.current, "tr.selected th"), [selected, answer?.firstRow, rows.busy]);
  if (!answer) return problem ? <Empty text={problem.message} /> : null;

  if (answer.columns.length === 0) return <Empty text="Each round appears here as you step through it." />;

  return (
    <div class="iterates">
      <div class="scroller" ref={scroller} tabIndex={0} role="group" aria-label="Table of iterates">
        <table class="booktabs">
          <thead>
            <tr class="phases">
              <td />
              {phases(answer.columns).map(({ phase, span }) => (
                <th scope="colgroup" colSpan={span}>
                  <span>{span > 1 ? `${phase} rounds` : phase}</span>
                </th>
              ))}
            </tr>
            <tr>
              <th scope="col">
                <span class="spoken">Point</span>
              </th>
              {answer.columns.map(({ title, caption, step }) => (
                <th scope="col" title={caption} onClick={() => goTo(step)}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody aria-busy={rows.busy}>{rows.nodes}</tbody>
        </table>
      </div>
      <div class="pagers">
        <Pager what="points" first={answer.firstRow} size={ROWS} total={answer.rowCount} onMove={moveRows} />
        <Pager
          what="rounds"
          first={answer.firstColumn}
          size={COLUMNS}
          total={answer.columnCount}
          onMove={moveColumns}
        />
      </div>
    </div>
  );
}

function Iterates({ point, cells, selected }: Row & { selected: boolean }) {
  return (
    <tr class={selected ? "selected" : undefined}>
      <th scope="row">
        <PointBadge point={point} />
      </th>
      {cells.map((cell, index) => (
        <Iterate cell={cell} repeats={cell.text === cells[index - 1]?.text} />
      ))}
    </tr>
  );
}

/** The keyboard reaches a cell by stepping, so cells are not tab stops. */
function Iterate({ cell, repeats }: { cell: Cell; repeats: boolean }) {
  const { step, text, operator } = cell;
  const look = [cell.changed ? "new" : "same", cell.later && "later", step !== null && "evaluated"];
  return (
    <td
      class={look.filter(Boolean).join(" ")}
      aria-current={cell.current}
      title={step === null ? text : `Step ${step}: ${text}`}
      onClick={() => step !== null && goTo(step)}
    >
      <div>
        {operator && <OperatorSign operator={operator} />}
        {repeats && !cell.current && text.length > WORTH_REPEATING ? <i>same</i> : <Maths text={text} />}
      </div>
    </td>
  );
}

/** The runs of columns that share a phase. */
function phases(columns: Column[]) {
  const runs: { phase: string; span: number }[] = [];
  for (const { phase } of columns) {
    const last = runs.at(-1);
    if (last?.phase === phase) last.span++;
    else runs.push({ phase, span: 1 });
  }
  return runs;
}
