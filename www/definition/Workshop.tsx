/** The Domain view: a definition, what its laws say, and its tables. */

import type { EditorView } from "@codemirror/view";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ask } from "../analyser/client";
import type { DefinitionReport, Template } from "../protocol";
import { orWarn } from "../state/notice";
import { Item, Menu } from "../ui/Menu";
import { adopt, examined, isInUse, removeDefinition, saveDefinition } from "./actions";
import { mountDefinition, replaceText } from "./editor";
import { Tables, type CellChange } from "./Tables";
import "./definition.css";

export function Workshop() {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | null>(null);
  useLayoutEffect(() => {
    if (!host.current) return;
    const [view, unmount] = mountDefinition(host.current);
    editor.current = view;
    return unmount;
  }, []);

  const editCell: CellChange = async (rule, operands, results) => {
    const view = editor.current;
    if (!view) return;
    const text = view.state.doc.toString();
    const edited = orWarn(await ask("cell", { text, rule, operands, results }));
    if (edited !== null && text === view.state.doc.toString()) replaceText(view, edited);
  };

  const { text, report, problem } = examined.value;
  const isBroken = report?.laws.some((law) => law.counterexample);
  return (
    <div class="workshop">
      <div class="workshop-head">
        <p role="status" class={problem || isBroken ? "broken" : "lawful"}>
          {problem ? "The definition cannot be read yet." : report?.summary}
        </p>
        {!problem && !isInUse() && (
          <button type="button" onClick={() => void adopt(text)}>
            Analyse with it
          </button>
        )}
        <DefinitionMenu />
      </div>
      <div ref={host} class="definition-editor" />
      {report && (
        <fieldset disabled={problem !== undefined}>
          <Tables report={report} onChange={editCell} />
          <Laws report={report} />
        </fieldset>
      )}
      <Notation />
    </div>
  );
}

function DefinitionMenu() {
  const [templates, setTemplates] = useState<Template[]>([]);
  useLayoutEffect(() => void ask("templates", {}).then((reply) => setTemplates(orWarn(reply) ?? [])), []);
  return (
    <Menu label="Definition…" name="Definition" drops width={20}>
      {(close) => {
        const closing = (action: () => unknown) => () => {
          close();
          action();
        };
        return (
          <>
            <h2>Start again from</h2>
            {templates.map(({ title, text }) => (
              <Item key={title} title={title} onClick={closing(() => adopt(text))} />
            ))}
            <h2>This definition</h2>
            <Item
              title="Save"
              detail="As a .domain file. Drop one on the page to open it."
              onClick={closing(saveDefinition)}
            />
            <Item title="Remove" detail="Back brings it back." onClick={closing(removeDefinition)} />
          </>
        );
      }}
    </Menu>
  );
}

function Laws({ report }: { report: DefinitionReport }) {
  return (
    <details>
      <summary>The laws</summary>
      <table class="laws">
        <tbody>
          {report.laws.map(({ rule, law, written, counterexample }) => (
            <tr>
              <th scope="row">
                <code>{rule}</code>
              </th>
              <td>{law}</td>
              <td>{written ? "written" : "derived"}</td>
              <td class={counterexample ? "broken" : "lawful"}>{counterexample ? "broken" : "holds"}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}

const NOTATION: [code: string, meaning: string][] = [
  ['value POS means n > 0 shown "+"', "A value, and the integers n that it stands for. bot and top are always there."],
  ["value range(a, b) means a <= n <= b", "A value with parameters: integers, -oo or +oo."],
  ["alpha(a, b) = range(a, b)", "The value for the integers from a to b."],
  [
    "mul(ZERO, _) = ZERO",
    "A rule: join, meet, widen, narrow, neg, add, sub, mul, div or mod. The first that matches applies.",
  ],
  ["le(top, NEG) = NEG, NEG", "A test gives what is left of both operands: le, lt, eq or ne."],
  ["… when a <= b", "A rule may end with a condition. Numbers have min, max, abs, gcd and if … then … else."],
];

function Notation() {
  return (
    <details>
      <summary>The notation</summary>
      <dl class="notation">
        {NOTATION.map(([code, meaning]) => (
          <>
            <dt>
              <code>{code}</code>
            </dt>
            <dd>{meaning}</dd>
          </>
        ))}
      </dl>
    </details>
  );
}
