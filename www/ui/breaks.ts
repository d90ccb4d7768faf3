/** Where a line of mathematics may break. Joined by spaces, the parts give the text back. */

/** An interval, a tuple or a bracketed formula, if it holds no brackets itself and could fit on a line. */
const BRACKETED = /[[(⟨][^[\]()⟨⟩]{1,60}[\])⟩]/g;

/** The range of a quantifier, whose bounds may hold brackets. */
const RANGE = /∀\S+ ∈ [[(][^:]{1,60}\):/g;

/** Three words in a row: the brackets hold prose, which may break. */
const PROSE = /\p{L}{2,} \p{L}{2,} \p{L}{2,}/u;

/** Splits at the spaces outside brackets. */
export function wordsOf(text: string): string[] {
  const guard = (part: string) => (PROSE.test(part) ? part : part.replaceAll(" ", "\n"));
  const guarded = text.replace(RANGE, guard).replace(BRACKETED, guard);
  return guarded.split(" ").map((word) => word.replaceAll("\n", " "));
}

/** Splits after the commas, semicolons, ∧ and ∨ outside brackets. */
export function factsOf(text: string): string[] {
  const facts: string[][] = [[]];
  for (const word of wordsOf(text)) {
    facts.at(-1)?.push(word);
    if (/[,;∧∨]$/.test(word)) facts.push([]);
  }
  return facts.filter((words) => words.length > 0).map((words) => words.join(" "));
}
