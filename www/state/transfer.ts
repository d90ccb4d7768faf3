/** Getting text into the page and out of it: as a file, or on the clipboard. */

import { signal } from "@preact/signals";
import { ask } from "../analyser/client";
import type { Export, FileText } from "../protocol";
import { confirm } from "./notice";
import { catalog } from "./scene";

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

/** Unlike `Blob.text`, it heeds the byte-order mark of UTF-16. */
function readAsText(file: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error("the file cannot be read"));
    reader.readAsText(file);
  });
}

/** Throws if the file is too long, or is not text. */
export async function decodeFile(file: Blob): Promise<FileText> {
  const limit = catalog.value.sourceLimit;
  // UTF-16 takes two bytes for each one that the limit counts.
  if (file.size > 2 * limit + 2) throw new Error(`a text may have at most ${limit.toLocaleString("en")} bytes`);
  const reply = await ask("open", { text: await readAsText(file) });
  if ("error" in reply) throw new Error(reply.error.message);
  return reply.ok;
}

export const reasonOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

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
