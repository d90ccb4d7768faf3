/** How much of a state is shown, and whether beside its line or under it. */

import type { ContextView, FactView } from "../../protocol";
import { fold, foldOrCut, rowsFilled, widthOf } from "../../ui/fold";
import type { Columns } from "./columns";

/** A whole state is folded after all if it would fill more of the screen than this. */
const MOST_ROWS = 12;
/** A whole state that needs more rows than this beside its line goes under it. */
const MOST_ROWS_BESIDE = 3;
const ROWS_OF_A_CONTEXT = 2;
/** In characters. A column of states that is narrower holds little more than numbers of points. */
const NARROW = 16;
/** About how many characters "2 contexts" takes. */
const CONTEXTS_BUTTON = 8;

export interface Wanted {
  facts: FactView[];
  /** Those of the state above it. */
  above?: FactView[];
  /** Whether all of it must show, or something of it, or it gives way. */
  share: "whole" | "some" | "none";
  hasContexts: boolean;
  /** Words on termination follow it. */
  hasNote: boolean;
  /** The point before it on its line stands under the line. To keep their order, so must this one. */
  followsUnder: boolean;
}

export interface Fitted {
  /** Those shown. It is the list that was given if none is left out. */
  facts: FactView[];
  /** It stands under its line, across the editor's whole width. */
  under: boolean;
  /** It takes no more width than it needs, so that the points of a line can share a row. */
  compact: boolean;
}

export function fit({ facts, above, share, hasContexts, hasNote, followsUnder }: Wanted, columns: Columns): Fitted {
  const fitsBeside = ({ text }: FactView) => text.length <= columns.beside;
  const rows = share === "whole" ? MOST_ROWS : columns.rows;
  const below = (width: number) => ({ facts: foldOrCut(facts, width, rows, above), under: true, compact: false });

  if (hasContexts) return below(columns.under - CONTEXTS_BUTTON);
  if (hasNote && columns.beside < NARROW) return below(columns.under);
  if (share === "none" && columns.beside < NARROW) {
    return { facts: fold(facts, columns.beside, rows, above), under: followsUnder, compact: true };
  }
  if (followsUnder || columns.beside === 0) return below(columns.under);
  if (share === "whole") {
    const fits = facts.every(fitsBeside) && rowsFilled(facts.map(widthOf), columns.beside) <= MOST_ROWS_BESIDE;
    return fits ? { facts, under: false, compact: false } : below(columns.under);
  }
  const shown = fold(facts, columns.beside, rows, above);
  const fits = share === "none" || (shown.length > 0 && shown.every(fitsBeside));
  return fits ? { facts: shown, under: false, compact: false } : below(columns.under);
}

export interface FittedContext extends ContextView {
  /** How many of its facts are left out. */
  hidden: number;
}

/** Each starts with the facts that set it apart from its neighbour. */
export function fitContexts(contexts: ContextView[], { under }: Columns): FittedContext[] {
  return contexts.map((context, at) => {
    const neighbour = contexts[at === 0 ? 1 : at - 1]?.facts;
    const facts = foldOrCut(context.facts, under, context.active ? MOST_ROWS : ROWS_OF_A_CONTEXT, neighbour);
    return { ...context, facts, hidden: context.facts.length - facts.length };
  });
}
