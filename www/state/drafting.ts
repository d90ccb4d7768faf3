/** Ties the editor to a draft. An example, a link or a file becomes a draft of its own at its first edit. */

import { signal } from "@preact/signals";
import { Drafts, type Draft } from "./drafts";
import { warn } from "./notice";
import { differences } from "./options";
import { fileName, layout, options, source, type Scene } from "./scene";

export const drafts = new Drafts(() => localStorage, "nabla.draft.");
/** The draft in the editor, as this tab last saw it. */
export const currentDraft = signal<Draft | undefined>(undefined);

/** The draft that holds this very program. One with the same text under other options, or another name, is not it. */
export function draftOf(scene: Scene): Draft | undefined {
  if (layout.value === "embed") return undefined;
  return drafts
    .list()
    .filter((draft) => draft.source === scene.source && draft.fileName === (scene.fileName ?? null))
    .find((draft) => differences(draft.options, scene.options) === 0);
}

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
