import type { FactList, Part, ValueTable, Working } from "../protocol";
import { Derivation, Maths, Tokens } from "./Maths";
import "./calculation.css";

/** The stylesheet shows it when it hides an operand. */
const LEFT_OUT = "Some operands are left out, for want of room.";

const isOperand = ({ part }: { part: Part }) => part === "operand";

/** A step's equation and the values that go through it. */
export function Calculation({ working: { lines, table, lists } }: { working: Working }) {
  return (
    <div class="calculation">
      <Derivation lines={lines} />
      {table && <Values table={table} />}
      {lists.length > 0 && (
        <dl class="fact-lists">
          {lists.map((list) => (
            <Facts list={list} />
          ))}
        </dl>
      )}
      {table?.columns.slice(0, -3).some(isOperand) && <p class="legend columns-left-out">{LEFT_OUT}</p>}
      {lists.some(isOperand) && <p class="legend lists-left-out">{LEFT_OUT}</p>}
    </div>
  );
}

function Values({ table: { columns, rows } }: { table: ValueTable }) {
  return (
    <div class="values fits-width" role="group" aria-label="Values" tabIndex={0}>
      <table class="booktabs">
        <thead>
          <tr>
            <th scope="col">
              <span class="spoken">Variable</span>
            </th>
            {columns.map(({ head, part }) => (
              <th scope="col" class={part}>
                <Tokens tokens={head} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, cells }) => (
            <tr>
              <th scope="row">
                <Maths text={name} />
              </th>
              {cells.map((cell, index) => (
                <td class={columns[index]?.part}>
                  {cell === "" ? <span title="Not in scope">–</span> : <Maths text={cell} />}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Facts({ list: { label, part, facts } }: { list: FactList }) {
  return (
    <div class={part}>
      <dt>
        <Tokens tokens={label} />
      </dt>
      <dd>
        {facts.map((fact, index) => (
          <>
            <span class="listed">
              <Maths text={index + 1 < facts.length ? `${fact},` : fact} />
            </span>{" "}
          </>
        ))}
      </dd>
    </div>
  );
}
