import type { FactView } from "../../protocol";

const SEPARATOR = ", ".length;

/**
 * The facts that fit in about `budget` characters: all of them in their order, or else first those that the step
 * changed, then those that the state `above` does not show already.
 */
export function fold(facts: FactView[], budget: number, above: FactView[] = []): FactView[] {
  const width = ({ text }: FactView) => text.length + SEPARATOR;
  if (facts.reduce((sum, fact) => sum + width(fact), 0) <= budget + SEPARATOR) return facts;
  const known = new Set(above.map(({ text }) => text));
  const interest = ({ changed, text }: FactView) => (changed ? 2 : 0) + (known.has(text) ? 0 : 1);
  const kept: FactView[] = [];
  let left = budget - "+99".length;
  for (const fact of facts.toSorted((a, b) => interest(b) - interest(a))) {
    left -= width(fact);
    if (left < 0)
      return kept.length > 0 ? kept : [{ ...fact, text: `${fact.text.slice(0, Math.max(1, budget - 6))}…` }];
    kept.push(fact);
  }
  return kept;
}
