/** What an edit means for the scene: whether it starts another program, and where the options now point. */

import type { ChangeDesc } from "@codemirror/state";
import { ask } from "../analyser/client";
import type { Edit } from "../protocol";
import { currentDraft, saveDraft } from "./drafting";
import { openings, options, program } from "./scene";

/** The options that name points or lines. */
export const PLACED = ["widen-at", "probability", "split"];

/** The text whose places the options name, and the edits since. */
let placedIn: { opening: number; text: string; changes: ChangeDesc } | null = null;

/** Whether at least half of `old` is still in `text`: at its two ends, or line by line. */
export function resembles(old: string, text: string): boolean {
  const shorter = Math.min(old.length, text.length);
  let start = 0;
  while (start < shorter && old[start] === text[start]) start++;
  let end = 0;
  while (start + end < shorter && old.at(-1 - end) === text.at(-1 - end)) end++;
  if (2 * (start + end) >= old.length) return true;

  const linesOf = (whole: string) => whole.split("\n").map((line) => line.trim());
  const present = new Set(linesOf(text));
  const lines = linesOf(old);
  const kept = lines.filter((line) => present.has(line));
  return 2 * kept.join("").length >= lines.join("").length;
}

export function removedLength(changes: ChangeDesc): number {
  let removed = 0;
  changes.iterChangedRanges((from, to) => (removed += to - from));
  return removed;
}

export function noteEdit(before: string, changes: ChangeDesc) {
  if (!PLACED.some((name) => name in options.value)) placedIn = null;
  else if (placedIn?.opening === openings.value) placedIn.changes = placedIn.changes.composeDesc(changes);
  else placedIn = { opening: openings.value, text: before, changes };
}

/** The user has just named places in the present text. */
export function forgetEdits() {
  placedIn = null;
}

/** Renumbers the points and lines in the options. While the program cannot be read, the edits add up. */
export async function carryOptions() {
  if (placedIn?.opening !== openings.value) return;
  const edits: Edit[] = [];
  placedIn.changes.iterChangedRanges((from, to, newFrom, newTo) => edits.push({ from, to, newFrom, newTo }));
  const edited = program.value;
  const reply = await ask("carry", { program: edited, before: placedIn.text, edits });
  if ("error" in reply || edited !== program.value) return;
  placedIn = null;
  if (PLACED.every((name) => reply.ok[name] === edited.options[name])) return;
  options.value = reply.ok;
  if (currentDraft.value) saveDraft();
}
