/** Typesets the text that the analyser writes. Nothing here knows what it means. */

import type { ComponentChildren } from "preact";
import type { Line, Operator, Token } from "../protocol";
import { variables } from "../state/analysis";
import { factsOf, wordsOf } from "./breaks";
import { withMinus } from "./words";
import "./maths.css";

export const OPERATORS: Record<Operator, { symbol: string; name: string }> = {
  assign: { symbol: "", name: "" },
  join: { symbol: "⊔", name: "join" },
  meet: { symbol: "⊓", name: "meet" },
  widen: { symbol: "∇", name: "widening" },
  narrow: { symbol: "Δ", name: "narrowing" },
};

const MAY_BE_ENGLISH = /^(a|[a-z]{2,})$/i;
const COLOURED: Record<string, Operator> = { "⊔": "join", "⊓": "meet", "∇": "widen", Δ: "narrow" };

/** In a sentence, a line does not break around a relation or within an interval. */
function unbroken(text: string): string {
  const glue = (part: string) => part.replaceAll(" ", "\u00a0");
  return text.replace(/[[(][^[\]()]{1,48}[\])]| [=≠≡∈≤≥<>] /g, glue);
}

function withItalics(text: string, isVariable: (word: string) => boolean) {
  return withMinus(text)
    .split(/([\p{L}_][\p{L}\d_]*(?:['’]\p{L}+)?)/u)
    .filter(Boolean)
    .map((part) => (isVariable(part) ? <var>{part}</var> : part));
}

/** The parts with spaces between them. A line breaks within one only if it is wider than a line. */
function keptWhole(parts: string[], draw: (part: string) => ComponentChildren) {
  return parts.map((part, index) => (
    <>
      {index > 0 && " "}
      {part.includes(" ") ? <span class="whole">{draw(part)}</span> : draw(part)}
    </>
  ));
}

/** A state or a formula, with the program's variables in italics. A line breaks between facts if it can. */
export function Maths({ text }: { text: string }) {
  const word = (text: string) => withItalics(text, (name) => variables.value.has(name));
  const fact = (text: string) => keptWhole(wordsOf(text), word);
  return <span class="maths">{keptWhole(factsOf(text), fact)}</span>;
}

/** A sentence, with `code` between backquotes and each operator in its colour. */
export function Prose({ text }: { text: string }) {
  const isVariable = (word: string) => !MAY_BE_ENGLISH.test(word) && variables.value.has(word);
  const parts = text.split(/(`[^`]+`|[⊔⊓∇Δ])/).map((part, index) => {
    if (index % 2 === 0) return withItalics(unbroken(part), isVariable);
    return part in COLOURED ? (
      <span class={`operator ${COLOURED[part]}`}>{part}</span>
    ) : (
      <code>{part.slice(1, -1)}</code>
    );
  });
  return <>{parts}</>;
}

export function OperatorSign({ operator }: { operator: Operator }) {
  const { symbol, name } = OPERATORS[operator];
  return symbol ? (
    <span class={`operator ${operator}`} role="img" aria-label={name} title={name}>
      {symbol}
    </span>
  ) : null;
}

export function Tokens({ tokens }: { tokens: Token[] }) {
  return <>{tokens.map(typeset)}</>;
}

/** An equation breaks inside a piece of code only if that has more characters than this. */
const LONGEST_UNBROKEN = 18;

function typeset({ text, role }: Token) {
  switch (role) {
    case "plain":
      return text;
    case "state":
      return <Maths text={text} />;
    case "code":
      return <code class={text.length <= LONGEST_UNBROKEN ? "unbroken" : undefined}>{text}</code>;
    case "unknown":
      return (
        <span class="unknown">
          <var>{text.slice(0, 1)}</var>
          {text.slice(1)}
        </span>
      );
    default:
      return <span class={`operator ${role}`}>{text}</span>;
  }
}

/** The three cells of a line in a `.derivation` grid. */
export function LineCells({ line }: { line: Line }) {
  return (
    <>
      <span class="left">
        <Tokens tokens={line.left} />
      </span>
      <span class="relation"> {line.relation} </span>
      <span class="right">
        <Tokens tokens={line.right} />
      </span>
    </>
  );
}

/** Lines aligned on their relations. */
export function Derivation({ lines }: { lines: Line[] }) {
  return (
    <div class="derivation">
      {lines.map((line) => (
        <div class={line.left.length > 0 ? "line fresh" : "line"}>
          <LineCells line={line} />
        </div>
      ))}
    </div>
  );
}
