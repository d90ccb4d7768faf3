/** Ties the editor to a draft. An example, a link or a file becomes a draft of its own at its first edit. */

import { signal } from "@preact/signals";
import { Drafts, type Draft } from "./drafts";
import { warn } from "./notice";
import { fileName, layout, options, source } from "./scene";

export const drafts = new Drafts(() => localStorage);
/** The draft in the editor, as this tab last saw it. */
export const currentDraft = signal<Draft | undefined>(undefined);

export function saveDraft() {
  // Emptying the editor is how one starts afresh: what was there stays a draft.
  if (source.value.trim() === "") currentDraft.value = undefined;
  if (source.value.trim() === "" || layout.value === "embed") return;
  const wasStored = drafts.allStored;
  const content = { source: source.value, options: options.value, fileName: fileName.value };
  currentDraft.value = drafts.write(content, currentDraft.value);
  if (wasStored && !drafts.allStored) {
    warn("This browser’s storage is full or blocked, so drafts last only as long as this tab. File ▸ Save keeps one.");
  }
}

addEventListener("beforeunload", (event) => {
  drafts.flush();
  if (!drafts.allStored) event.preventDefault();
});
