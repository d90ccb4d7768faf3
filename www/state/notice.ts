/** The one message about the page itself, as opposed to the program. */

import { signal } from "@preact/signals";

const CONFIRMATION_MS = 4000;

export interface Notice {
  text: string;
  /** A warning stays until it is dismissed. */
  warning: boolean;
}

export const notice = signal<Notice | null>(null);

export function warn(text: string) {
  notice.value = { text, warning: true };
}

export function confirm(text: string) {
  const shown = (notice.value = { text, warning: false });
  setTimeout(() => {
    if (notice.value === shown) notice.value = null;
  }, CONFIRMATION_MS);
}
