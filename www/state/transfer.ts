/** Getting text out of the page: as a file, or on the clipboard. */

import { signal } from "@preact/signals";
import type { Export } from "../protocol";
import { confirm } from "./notice";

/** Text that the clipboard refused, shown for copying by hand. */
export const uncopied = signal<string | null>(null);

/** An entry of the Export menu. */
export interface Offer {
  /** Such as "SVG". */
  label: string;
  /** Null if it has told the user why there is none. */
  make(): Promise<Export | null>;
}

/** The exports of the picture on show. */
export const pictureOffers = signal<Offer[]>([]);

export function download({ text, fileName, mediaType }: Export) {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([text], { type: mediaType }));
  anchor.download = fileName;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

/** Says whether the browser allowed it. An insecure page has no clipboard at all. */
export async function writeClipboard(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export async function copy(text: string, what: string) {
  if (await writeClipboard(text)) confirm(`${what} copied.`);
  else uncopied.value = text;
}
