/** A step changes several parts of the page. Painting them in one frame is quicker, and they never disagree. */

import { batch } from "@preact/signals";

/** How long a change waits for the answers that are still to come. */
const PATIENCE_MS = 10;

const changes: (() => void)[] = [];
let awaited = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Holds changes back until this has come, or patience runs out. */
export async function awaiting<T>(answer: Promise<T>): Promise<T> {
  awaited++;
  return answer.finally(() => awaited--);
}

export function showTogether(change: () => void) {
  changes.push(change);
  if (awaited === 0) showAll();
  else timer ??= setTimeout(showAll, PATIENCE_MS);
}

function showAll() {
  clearTimeout(timer);
  timer = undefined;
  batch(() => {
    for (const change of changes.splice(0)) change();
  });
}
