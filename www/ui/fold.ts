/** Which facts of a long state are shown. Widths are in characters. */

import type { FactView } from "../protocol";
import { wordsOf } from "./breaks";

const SEPARATOR = ", ".length;
/** The words "and 12 more", which are set small. */
const FOLD_WIDTH = 8;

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

/**
 * The facts that fit in so many rows, which may be none. If they all do, they keep their order. Otherwise those that
 * the step changed come first, then those that the state `above` does not show already.
 */
export function fold(facts: FactView[], perRow: number, rows: number, above: FactView[] = []): FactView[] {
  if (rowsFilled(facts.map(widthOf), perRow) <= rows) return facts;
  const known = new Set(above.map(({ text }) => text));
  const interest = ({ changed, text }: FactView) => (changed ? 2 : 0) + (known.has(text) ? 0 : 1);
  const kept: FactView[] = [];
  for (const fact of facts.toSorted((a, b) => interest(b) - interest(a))) {
    if (rowsFilled([...kept.map(widthOf), widthOf(fact), FOLD_WIDTH], perRow) > rows) break;
    kept.push(fact);
  }
  return kept;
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
  const first = facts.find(({ changed }) => changed) ?? facts[0];
  if (shown.length > 0 || !first) return shown;
  if (first.text.length > perRow * (rows + 1)) return [cut(first, perRow * rows)];
  return facts.length === 1 ? facts : [first];
}
