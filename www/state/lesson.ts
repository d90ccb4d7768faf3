/** The lesson that is open, if any. What shows it is in `lesson/`, which loads on first use. */

import { signal } from "@preact/signals";
import { ask } from "../analyser/client";
import type { LessonLink } from "../protocol";
import { Drafts } from "./drafts";
import { orWarn, warn } from "./notice";
import { decodeFile, reasonOf } from "./transfer";

export interface OpenLesson {
  text: string;
  /** Where a link finds this very text, so that it need not hold it. */
  path?: string | null;
  builtIn?: string | null;
  /** From 0. */
  page: number;
  /** The index of the program that the reader chose to run; by default, the page's first. */
  program?: number;
  /** Identifies the program that the editor holds, perhaps with the reader's changes. */
  loaded?: string;
  /** Its text stands beside it, to be edited. */
  writing?: boolean;
  /** The id of the draft that holds the text. */
  draft?: string;
}

export const lesson = signal<OpenLesson | null>(null);
/** What a lesson shows of the playground: nothing, the code without its states, or all of it. */
export const bench = signal<"absent" | "concealed" | "whole">("whole");

/** The lessons written in this browser. */
export const lessonDrafts = new Drafts(() => localStorage, "nabla.lesson.");

export const isLessonLink = (text: string) => /(#|&|&amp;)lesson(=|&|$)/.test(text);

export function updateLesson(changes: Partial<OpenLesson>) {
  const open = lesson.peek();
  if (open) lesson.value = { ...open, ...changes };
}

export function linkOfLesson({ text, path, builtIn, page }: OpenLesson, present: boolean): LessonLink {
  return { text, path, builtIn, page, present };
}

/** The lesson that a link holds or names. It warns if there is none. */
export async function readLessonLink(address: string): Promise<{ lesson: OpenLesson; present: boolean } | null> {
  const link = orWarn(await ask("follow_lesson", { text: address }));
  if (!link) return null;
  const { path, builtIn, page, present } = link;
  let text: string | null = link.text;
  if (path) text = await fetchLesson(path);
  if (builtIn) text = await builtInLesson(builtIn);
  return text === null ? null : { lesson: { text, path, builtIn, page }, present };
}

/** The lesson that an offline file was made with. */
export function packedLesson(): OpenLesson | null {
  const text = document.querySelector<HTMLTemplateElement>("template#lesson")?.content.textContent;
  return text ? { text, page: 0 } : null;
}

async function builtInLesson(name: string): Promise<string | null> {
  const { COURSE } = await import("./course");
  const found = COURSE.find((lesson) => lesson.name === name);
  if (!found) warn(`This link names a lesson \`${name}\` that this copy does not have.`);
  return found?.text ?? null;
}

export async function fetchLesson(path: string): Promise<string | null> {
  try {
    const address = new URL(path, location.href);
    if (location.protocol === "file:")
      throw new Error("a page on disk cannot read other files, so drop it on the page");
    if (address.origin !== location.origin) throw new Error("only a lesson on this site can be opened by its address");
    // This mode also refuses a redirection to another site.
    const response = await fetch(address, { mode: "same-origin", cache: "no-cache" });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    if (response.headers.get("content-type")?.startsWith("text/html")) throw new Error("the server sent a web page");
    return (await decodeFile(await response.blob())).text;
  } catch (error) {
    warn(`The lesson ${path} could not be opened: ${reasonOf(error)}.`);
    return null;
  }
}

addEventListener("beforeunload", (event) => {
  lessonDrafts.flush();
  if (!lessonDrafts.allStored) event.preventDefault();
});
