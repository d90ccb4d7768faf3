/** The table of one abstract operator. */

import type { Drawing, OperatorTable } from "../../protocol";
import { Choice, show, shown } from "../../picture/choices";
import { captioned, useDrawingExports } from "../../picture/exports";
import { measure, shape, TYPE_SIZE } from "../../picture/shapes";
import { Empty, Maths, useAnswer } from "../kit";

const NONE =
  "Only a finite lattice of values has tables. Choose a domain such as Signs or Parity; for this one, Working shows each operation as it is applied.";
const ROW_HEIGHT = 24;

export function Operators() {
  const { answer: tables, problem } = useAnswer("operators", {});
  const chosen = Number(/\d+/.exec(shown().panel)?.[0] ?? 1) - 1;
  const table = tables?.[chosen] ?? tables?.[0];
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
          value={`${tables.indexOf(table)}`}
          options={tables.map((table, at) => [`${at}`, titleOf(table)])}
          onChange={(at) => show({ panel: `operators-${Number(at) + 1}` })}
        />
      </div>
      <div class="stage" role="group" aria-label="Table of the operator" tabIndex={0}>
        <table class="booktabs" style={{ "--ems": drawingOf(table).width / TYPE_SIZE }}>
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
  const pitch = 16 + 1.1 * Math.max(...grid.flat().map((text) => measure(text)));
  const [width, height] = [pitch * (columns.length + 1), ROW_HEIGHT * grid.length];
  const texts = grid.flatMap((row, y) =>
    row.map((text, x) => shape("maths", "ink", TYPE_SIZE, [[(x + 0.5) * pitch, (y + 0.5) * ROW_HEIGHT]], { text })),
  );
  const rules = [
    shape("line", "ink", 0.8, [[0, ROW_HEIGHT], [width, ROW_HEIGHT]]), // prettier-ignore
    shape("line", "ink", 0.8, [[pitch, 0], [pitch, height]]), // prettier-ignore
  ];
  return { width, height, description: caption, shapes: [...rules, ...texts] };
}
