/** The operators of a finite domain. Choosing a value in a cell writes a rule. */

import { useState } from "preact/hooks";
import { Choice } from "../picture/choices";
import type { DefinitionReport, RuleCell, RuleTable } from "../protocol";

export type CellChange = (rule: string, operands: string[], results: string[]) => void;

/** No value has this name. */
const DERIVE = "";

export function Tables({ report, onChange }: { report: DefinitionReport; onChange: CellChange }) {
  const [chosen, choose] = useState("add");
  const table = report.tables.find(({ rule }) => rule === chosen);
  if (!table) return null;
  const names = report.operands;
  const isUnary = table.rule === "neg";
  const title = ({ rule, symbol, cells }: RuleTable) =>
    `${rule} (${symbol})${cells.flat().some((cell) => cell.counterexample) ? " ✗" : ""}`;
  const isTest = table.cells[0]?.[0]?.results.length === 2;
  return (
    <section class="rule-tables" aria-label="Tables">
      <Choice
        label="Table"
        value={chosen}
        options={report.tables.map((it) => [it.rule, title(it)])}
        onChange={choose}
      />
      <div class="scrolls">
        <table class="booktabs">
          <thead>
            <tr>
              {!isUnary && <th scope="col">{table.symbol}</th>}
              {names.map((name) => (
                <th scope="col">{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.cells.map((cells, row) => (
              <tr>
                {!isUnary && <th scope="row">{names[row]}</th>}
                {cells.map((cell, column) => {
                  const operands = (isUnary ? [column] : [row, column]).map((at) => names[at] ?? "");
                  const label = `${table.rule}(${operands.join(", ")})`;
                  const change = (results: string[]) => onChange(table.rule, operands, results);
                  return <Cell key={label} cell={cell} label={label} names={names} onChange={change} />;
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="hint">
        {isTest && "A cell holds what is left of the row and of the column if the test holds. "}
        Change a cell to write its rule. Bold cells are yours; Nabla derived the others.
      </p>
    </section>
  );
}

interface CellProps {
  cell: RuleCell;
  label: string;
  names: string[];
  onChange: (results: string[]) => void;
}

function Cell({ cell, label, names, onChange }: CellProps) {
  const { results, written, counterexample, remark } = cell;
  const looks = [written && "written", counterexample && "wrong", remark && "coarse"].filter(Boolean).join(" ");
  return (
    <td class={looks} title={counterexample ?? remark ?? undefined}>
      {results.map((result, side) => (
        <select
          aria-label={results.length === 1 ? label : `${label}, ${side === 0 ? "left" : "right"} operand`}
          aria-invalid={counterexample !== null}
          value={result}
          onChange={({ currentTarget: { value } }) => onChange(value === DERIVE ? [] : results.with(side, value))}
        >
          {[...new Set(["bot", ...names, result])].map((name) => (
            <option value={name}>{name}</option>
          ))}
          {written && <option value={DERIVE}>reset</option>}
        </select>
      ))}
    </td>
  );
}
