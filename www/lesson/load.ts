/** The only part of this folder that the first screen holds. The rest, with its mathematics, loads on first use. */

import { signal } from "@preact/signals";
import { warn } from "../state/notice";

type Lessons = typeof import("./index");

/** Null until they have loaded. */
export const lessons = signal<Lessons | null>(null);

export async function withLessons(use: (loaded: Lessons) => unknown = () => {}) {
  try {
    if (!lessons.peek()) lessons.value = await import("./index");
  } catch {
    return warn("Lessons could not be loaded. Check the connection, and reload the page.");
  }
  const loaded = lessons.peek();
  if (loaded) await use(loaded);
}
