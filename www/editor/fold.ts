import type { FactView } from "../protocol";

const SEPARATOR = ", ".length;

/** The facts that fit in about `budget` characters: all of them in their order, or else the changed ones first. */
export function fold(facts: FactView[], budget: number): FactView[] {
  const width = ({ text }: FactView) => text.length + SEPARATOR;
  if (facts.reduce((sum, fact) => sum + width(fact), 0) <= budget + SEPARATOR) return facts;
  const kept: FactView[] = [];
  let left = budget - "+99".length;
  for (const fact of facts.toSorted((a, b) => +b.changed - +a.changed)) {
    left -= width(fact);
    if (left < 0)
      return kept.length > 0 ? kept : [{ ...fact, text: `${fact.text.slice(0, Math.max(1, budget - 6))}…` }];
    kept.push(fact);
  }
  return kept;
}
