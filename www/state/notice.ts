/** The one message about the page itself, as opposed to the program. */

import { signal } from "@preact/signals";
import type { Reply } from "../protocol";

const CONFIRMATION_MS = 4000;

interface Notice {
  text: string;
  /** A warning stays until it is dismissed. */
  warning: boolean;
}

export const notice = signal<Notice | null>(null);

export function warn(text: string) {
  notice.value = { text, warning: true };
}

/** The answer, or null after a warning that says why there is none. */
export function orWarn<T>(reply: Reply<T>): T | null {
  if ("ok" in reply) return reply.ok;
  warn(reply.error.message);
  return null;
}

export function confirm(text: string) {
  const shown = { text, warning: false };
  notice.value = shown;
  setTimeout(() => {
    if (notice.value === shown) notice.value = null;
  }, CONFIRMATION_MS);
}
