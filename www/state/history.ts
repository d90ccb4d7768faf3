/**
 * The address bar, and Back and Forward. The fragment is a link to the scene, but it comes from the worker a moment
 * late; so each entry also holds the scene itself, which is what a reload or a return shows.
 */

import { batch, computed, effect } from "@preact/signals";
import { ask } from "../analyser/client";
import { currentDraft, draftOf, drafts, saveDraft } from "./drafting";
import type { Draft } from "./drafts";
import {
  fetchLesson,
  isLessonLink,
  lesson,
  lessonDrafts,
  linkOfLesson,
  packedLesson,
  readLessonLink,
  type OpenLesson,
} from "./lesson";
import { warn } from "./notice";
import { catalog, layout, link, options, scene, showScene, type Scene } from "./scene";

/** Safari refuses more than 100 changes of address in 30 seconds. */
const RECORD_PAUSE_MS = 350;

interface Entry {
  scene: Scene;
  draft?: { id: string; saved: number };
  /** The user typed this text, and no stored draft holds it. */
  unsaved?: boolean;
  lesson?: OpenLesson | null;
}

/** A new value whenever the address should change. */
const place = computed(() => ({ link: link.value, lesson: lesson.value }));

const currentEntry = () => history.state as Entry | null;
const isUnsaved = () => currentDraft.value !== undefined && drafts.isUnsaved(currentDraft.value);

/** Shows the scene that the page was opened on, and follows the history from there. */
export async function startHistory() {
  const reloaded = currentEntry();
  const { examples, firstExample } = catalog.value;
  const first = drafts.list()[0] ?? examples.find(({ name }) => name === firstExample);
  enter(first ?? { source: "", options: {} });
  if (reloaded?.unsaved) {
    enter(reloaded.scene);
    saveDraft();
    lesson.value = restored(reloaded.lesson);
  } else if (!(await showAddress())) {
    lesson.value = packedLesson();
  }
  // An entry may be a few keystrokes behind the definition in its draft.
  const draft = currentDraft.value;
  if (draft?.options.definition !== undefined && reloaded?.draft && draft.saved > reloaded.draft.saved) {
    options.value = draft.options;
  }
  // A reload shows a published lesson as it is now.
  const published = reloaded?.lesson;
  if (published?.path) lesson.value = { ...published, text: (await fetchLesson(published.path)) ?? published.text };
  // An address with no link says nothing of what it showed, so Back needs the entry to.
  record("replaceState");
  addEventListener("popstate", () => void showAddress());
  addEventListener("storage", () => {
    if (isUnsaved() && !currentEntry()?.unsaved) record("replaceState");
  });

  const opening = place.value;
  effect(() => {
    const timer = place.value === opening ? undefined : setTimeout(() => void recordAddress(), RECORD_PAUSE_MS);
    return () => clearTimeout(timer);
  });
  let recordedDraft = currentDraft.value?.id;
  currentDraft.subscribe((draft) => {
    if (draft && draft.id !== recordedDraft) record("replaceState");
    recordedDraft = draft?.id;
  });
  // A lesson's entry must name its draft before a reload can come.
  computed(() => lesson.value?.draft).subscribe((id) => id !== undefined && record("replaceState"));
}

/** Makes a change that Back undoes. */
export function navigate(change: () => void) {
  record("replaceState");
  // Within the batch, so that what follows the change is written to the new entry.
  batch(() => {
    change();
    record("pushState");
  });
}

/** Shows a scene, as the draft that holds it if there is one. */
export function enter(shown: Scene, draft?: Draft) {
  batch(() => {
    showScene(shown);
    currentDraft.value = draft ?? draftOf(scene.value);
  });
}

/** Reads a link from any copy of the page, and returns the change that shows it. It warns of a damaged one. */
export async function readLink(text: string): Promise<(() => void) | null> {
  if (isLessonLink(text)) {
    const linked = await readLessonLink(text);
    return linked && (() => enterLesson(linked.lesson, linked.present));
  }
  const reply = await ask("follow", { text });
  if ("error" in reply || !reply.ok) {
    warn("error" in reply ? reply.error.message : "This link holds no program.");
    return null;
  }
  const linked = reply.ok;
  return () => {
    lesson.value = null;
    enter(linked);
  };
}

export function enterLesson(opened: OpenLesson, present: boolean) {
  lesson.value = opened;
  scene.value = { ...scene.value, mode: present ? "present" : null };
}

async function showAddress(): Promise<boolean> {
  const entry = currentEntry();
  if (entry?.scene) {
    const draft = entry.draft && drafts.read(entry.draft.id);
    const newest = draft && draft.saved >= (entry.draft?.saved ?? 0) ? draft : undefined;
    batch(() => {
      enter({ ...entry.scene, source: newest?.source ?? entry.scene.source }, newest);
      lesson.value = restored(entry.lesson);
    });
    return true;
  }
  const show = location.hash === "" ? null : await readLink(location.hash);
  if (show) batch(show);
  return show !== null;
}

/** An entry may be a few keystrokes behind its lesson's draft. */
function restored(open: OpenLesson | null | undefined): OpenLesson | null {
  const draft = open?.draft === undefined ? undefined : lessonDrafts.read(open.draft);
  return open ? { ...open, text: draft?.source ?? open.text } : null;
}

async function recordAddress() {
  const recorded = place.value;
  const reply = recorded.lesson
    ? await ask("lesson_link", linkOfLesson(recorded.lesson, layout.value === "present"))
    : await ask("link", recorded.link);
  if (place.value === recorded) record("replaceState", "ok" in reply ? reply.ok : "#");
}

function record(method: "pushState" | "replaceState", fragment?: string) {
  // A frame shares its history with the page around it.
  if (layout.value === "embed") return;
  const draft = currentDraft.value;
  const entry: Entry = {
    scene: scene.value,
    draft: draft && { id: draft.id, saved: draft.saved },
    unsaved: isUnsaved(),
    lesson: lesson.value,
  };
  try {
    history[method](entry, "", fragment);
  } catch {
    // The browser finds it too long or too soon. The draft is safe, and the next change tries again.
  }
}
