/** Points × rounds, as on the slides. */

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { apart } from "../../picture/choices";
import type { Cell, Column, Row } from "../../protocol";
import {
  Empty,
  foldOrCut,
  goTo,
  layout,
  Maths,
  OperatorSign,
  Pager,
  PointBadge,
  predicting,
  reveal,
  selectedPoint,
  step,
  useAnswer,
  useMoved,
  type ViewProps,
} from "../kit";

const ROWS = 30;
const COLUMNS = 12;
/** In characters. A longer state is written out only where it changes, and folded except in the step's own cell. */
const CELL_WIDTH = 22;
const FOLDED_ROWS = 2;
const MOST_ROWS = 10;

export function Iterates({ outline }: ViewProps) {
  const selected = selectedPoint.value;
  const subject = `${step.value} ${selected} ${outline.steps} ${outline.points.length}`;
  const [movedRow, moveRows] = useMoved(subject);
  const [firstColumn, moveColumns] = useMoved(subject);
  // A clicker cannot scroll. So Present has only the rounds that fit, and at the result the last ones at the first loop.
  const presenting = layout.value === "present";
  const isSmall = outline.variables.length <= 1 && outline.representation === null;
  const columns = !presenting ? COLUMNS : isSmall ? 4 : 2;
  const showsEnd = presenting && step.value === null;
  const followed = selected ?? (showsEnd ? outline.points.findIndex(({ isHead }) => isHead) : -1);
  const { answer, problem } = useAnswer("table", {
    step: step.value,
    hideLater: predicting.value,
    firstRow: movedRow ?? (followed < 0 ? null : followed - (followed % ROWS)),
    firstColumn: firstColumn ?? (showsEnd ? outline.steps : null),
    apart: apart.value,
    rows: ROWS,
    columns,
    trailing: presenting,
  });
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => reveal(scroller.current, "td[aria-current=true]"), [answer]);
  useLayoutEffect(
    () => reveal(scroller.current, `tr[data-point="${followed}"] > th`),
    [followed, answer?.firstRow, showsEnd && answer],
  );
  if (!answer) return problem ? <Empty text={problem.message} /> : null;

  if (answer.columns.length === 0) return <Empty text="Each round appears here as you step through it." />;

  return (
    <>
      <div
        class={isSmall ? "scroller rounds" : "scroller rounds long"}
        ref={scroller}
        tabIndex={0}
        role="group"
        aria-label="Table of iterates"
      >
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
                {answer.variable && <Maths text={answer.variable} />}
                <span class="spoken">{answer.variable ? " at point" : "Point"}</span>
              </th>
              {answer.columns.map(({ title, caption, step }) => (
                <th scope="col" title={caption} onClick={() => goTo(step)}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {answer.rows.map((row, at) => (
              <RowOfIterates row={row} above={answer.rows[at - 1]} selected={row.point === selected} />
            ))}
          </tbody>
        </table>
      </div>
      <div class="pagers">
        <Pager what="points" first={answer.firstRow} size={ROWS} total={answer.rowCount} onMove={moveRows} />
        <Pager
          what="columns"
          first={answer.firstColumn}
          size={columns}
          total={answer.columnCount}
          onMove={moveColumns}
        />
      </div>
    </>
  );
}

function RowOfIterates({ row, above, selected }: { row: Row; above?: Row; selected: boolean }) {
  function content({ text, facts, current }: Cell, column: number) {
    if (text.length <= CELL_WIDTH) return <Maths text={text} />;
    if (!current && text === row.cells[column - 1]?.text) return <i>same</i>;
    const shown = foldOrCut(facts, CELL_WIDTH, current ? MOST_ROWS : FOLDED_ROWS, above?.cells[column]?.facts);
    if (shown === facts) return <Maths text={text} />;
    return (
      <>
        <Maths text={shown.map(({ text }) => text).join(", ")} />{" "}
        {shown.length < facts.length && <span class="more">and {facts.length - shown.length} more</span>}
      </>
    );
  }
  return (
    <>
      {row.label !== null && (
        <tr class="context">
          <td />
          <th scope="rowgroup" colSpan={row.cells.length}>
            <span>{row.label}</span>
          </th>
        </tr>
      )}
      <tr class={selected ? "selected" : undefined} data-point={row.point}>
        <th scope="row">
          <PointBadge point={row.point} />
        </th>
        {row.cells.map((cell, column) => (
          <Iterate cell={cell}>{content(cell, column)}</Iterate>
        ))}
      </tr>
    </>
  );
}

/** The keyboard reaches a cell by stepping, so cells are not tab stops. */
function Iterate({ cell, children }: { cell: Cell; children: ComponentChildren }) {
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
        {children}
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
