/** Which facts of a long state are shown. Widths are in characters. */

import type { FactView } from "../protocol";
import { wordsOf } from "./breaks";

const SEPARATOR = ", ".length;
/** The words "and 12 more", which are set small. */
const FOLD_WIDTH = 9;
/** One fact that is no longer than this is shown, since the words that stand for it would take much the same room. */
const NOT_WORTH_HIDING = 16;

export const widthOf = ({ text }: FactView) => text.length + SEPARATOR;

/** How many rows items of these widths fill. One that is wider than a row wraps. */
export function rowsFilled(widths: number[], perRow: number): number {
  let rows = 0;
  let left = 0;
  for (const width of widths) {
    if (width > left) {
      rows += Math.ceil(width / (perRow + SEPARATOR));
      left = perRow + SEPARATOR;
    }
    left -= width;
  }
  return rows;
}

/** Those that changed come first, then those that the state `above` does not show already. */
export function byInterest(facts: FactView[], above: FactView[] = []): FactView[] {
  const known = new Set(withoutBraces(above).map(({ text }) => text));
  const interest = ({ changed, text }: FactView) => (changed ? 2 : 0) + (known.has(text) ? 0 : 1);
  return withoutBraces(facts).toSorted((a, b) => interest(b) - interest(a));
}

/** The facts of a set are its members, and the first and the last bear its braces. */
function withoutBraces(facts: FactView[]): FactView[] {
  const isSet = /^\{[^}]*$/.test(facts[0]?.text ?? "");
  return isSet ? facts.map((fact) => ({ ...fact, text: fact.text.replace(/^\{|\}$/g, "") })) : facts;
}

/** The facts that fit in so many rows, which may be none. If they all do, they keep their order. */
export function fold(facts: FactView[], perRow: number, rows: number, above: FactView[] = []): FactView[] {
  if (rowsFilled(facts.map(widthOf), perRow) <= rows) return facts;
  const kept: FactView[] = [];
  for (const fact of byInterest(facts, above)) {
    if (rowsFilled([...kept.map(widthOf), widthOf(fact), FOLD_WIDTH], perRow) > rows) break;
    kept.push(fact);
  }
  return kept.length > 0 && hidesLittle(facts, kept) ? facts : kept;
}

function hidesLittle(facts: FactView[], kept: FactView[]): boolean {
  const length = (facts: FactView[]) => facts.reduce((sum, { text }) => sum + text.length, 0);
  return facts.length - kept.length <= 1 && length(facts) - length(kept) <= NOT_WORTH_HIDING;
}

/** The start of a fact that is too long to show, such as a set of states. It is cut between words if it has several. */
export function cut(fact: FactView, width: number): FactView {
  const words = wordsOf(fact.text.slice(0, Math.max(1, width - FOLD_WIDTH)));
  if (words.length > 1) words.pop();
  return { ...fact, text: `${words.join(" ")} …` };
}

/** Something of the state, even if its first fact is too long. */
export function foldOrCut(facts: FactView[], perRow: number, rows: number, above?: FactView[]): FactView[] {
  const shown = fold(facts, perRow, rows, above);
  const first = byInterest(facts, above)[0];
  if (shown.length > 0 || !first) return shown;
  if (first.text.length > perRow * (rows + 1)) return [cut(first, perRow * rows)];
  return hidesLittle(facts, [first]) ? facts : [first];
}
