/** Getting text out of the page: as a file, or on the clipboard. */

import { signal } from "@preact/signals";
import type { Export } from "../protocol";
import { confirm } from "../state/notice";

/** Text that the clipboard refused, shown for copying by hand. */
export const uncopied = signal<string | null>(null);

export function download({ text, fileName, mediaType }: Export) {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([text], { type: mediaType }));
  anchor.download = fileName;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

export async function copy(text: string, what: string) {
  try {
    await navigator.clipboard.writeText(text);
    confirm(`${what} copied.`);
  } catch {
    uncopied.value = text;
  }
}
