/** The table of one abstract operator. */

import type { Drawing, OperatorTable } from "../../protocol";
import { Choice, panelNumbers, show } from "../../picture/choices";
import { captioned, useDrawingExports } from "../../picture/exports";
import { gridDrawing } from "../../picture/grid";
import { TYPE_SIZE } from "../../picture/shapes";
import { Empty, Maths, useAnswer } from "../kit";

const NONE =
  "Only a finite lattice of values has tables. Choose a domain such as Signs or Parity; for this one, Working shows each operation as it is applied.";
const COMPARISONS = ["<", "=", "=="];

export function Operators() {
  const { answer: tables, problem } = useAnswer("operators", {});
  const [chosen = 0, result] = panelNumbers();
  const index = tables?.[chosen] ? chosen : 0;
  const forward = tables?.[index];
  // The table of a comparison goes backward already.
  const hasBackward = forward !== undefined && !COMPARISONS.includes(forward.operator);
  const isBackward = hasBackward && result !== undefined && result < forward.columns.length;
  const { answer: backward } = useAnswer("backward", isBackward ? { table: index, result } : null);
  const table = backward ?? forward;
  const choose = (index: number, result: string) => show({ panel: `operators-${index + 1}${result}` });
  const suffix = isBackward ? `-${result + 1}` : "";
  useDrawingExports("operator", table && (() => captioned(drawingOf(table), "", [table.caption])));
  if (!tables || !table) return <Empty text={problem?.message ?? (tables ? NONE : "")} />;
  // A product has tables for each of its factors.
  const isProduct = new Set(tables.map(({ columns }) => columns.join())).size > 1;
  const titleOf = ({ operator, rows, columns }: OperatorTable) =>
    (rows.length > 0 ? `a ${operator} b` : `${operator}a`) +
    (isProduct ? ` on ${columns.slice(1, 3).join(", ")}, …` : "");
  return (
    <>
      <div class="choices">
        <Choice
          label="Operator"
          value={`${index}`}
          options={tables.map((table, at) => [`${at}`, titleOf(table)])}
          onChange={(at) => choose(Number(at), suffix)}
        >
          {null}
        </Choice>
        {hasBackward && (
          <Choice
            label="Direction"
            value={suffix}
            options={[
              ["", "forward"],
              ...table.columns.map((name, at) => [`-${at + 1}`, `backward: ${name}`] as const),
            ]}
            onChange={(suffix) => choose(index, suffix)}
          >
            {null}
          </Choice>
        )}
      </div>
      <div class="stage fitting" role="group" aria-label="Table of the operator" tabIndex={0}>
        <table class="booktabs grid" style={{ "--ems": drawingOf(table).width / TYPE_SIZE }}>
          <thead>
            <tr>
              {[table.operator, ...table.columns].map((text) => (
                <th scope="col">{text}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.cells.map((cells, row) => (
              <tr>
                {table.rows.length > 0 ? <th scope="row">{table.rows[row]}</th> : <td />}
                {cells.map((text) => (
                  <td>
                    <Maths text={text} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="caption">{table.caption}</p>
    </>
  );
}

function drawingOf({ operator, caption, rows, columns, cells }: OperatorTable): Drawing {
  const grid = [[operator, ...columns], ...cells.map((row, at) => [rows[at] ?? "", ...row])];
  return gridDrawing(grid, caption);
}
