/** The open lesson as the analyser has read it. */

import { computed, effect, signal } from "@preact/signals";
import { ask } from "../analyser/client";
import type { Lesson, LessonBlock } from "../protocol";
import { lesson } from "../state/lesson";
import { orWarn } from "../state/notice";

const TYPING_PAUSE_MS = 250;

/** A lesson with the text that it was read from, which the analyser needs again to mark an answer. */
export type Read = Lesson & { text: string };

/** While its author types, it is a moment behind. */
export const read = signal<Read | null>(null);

const text = computed(() => lesson.value?.text ?? null);

effect(() => {
  const wanted = text.value;
  const isTyped = lesson.peek()?.writing === true && read.peek() !== null;
  if (!isTyped) read.value = null;
  if (wanted === null) return;
  const timer = setTimeout(() => void show(wanted), isTyped ? TYPING_PAUSE_MS : 0);
  return () => clearTimeout(timer);
});

async function show(wanted: string) {
  const result = await readLesson(wanted);
  if (wanted === text.value) read.value = result;
}

export async function readLesson(text: string): Promise<Read | null> {
  const result = orWarn(await ask("lesson", { lesson: text }));
  if (!result) return null;
  const pages = result.pages.map((page) => ({
    ...page,
    blocks: page.blocks.flatMap((block) => [block, ...liveWithin(block)]),
  }));
  const programs = result.programs.map((program) => ({ ...program, source: program.source.trimEnd() }));
  return { ...result, pages, programs, text };
}

/** A program or a question needs the page's width, so one in a list or a quote is shown after it. */
function liveWithin(block: LessonBlock): LessonBlock[] {
  let inner: LessonBlock[] = [];
  if (block.kind === "list") inner = block.items.flat();
  if (block.kind === "quote") inner = block.blocks;
  return inner.flatMap((it) => (it.kind === "program" || it.kind === "question" ? [it] : liveWithin(it)));
}

/** Within the pages that the lesson has. */
export const pageNumber = computed(() => {
  const last = (read.value?.pages.length ?? 1) - 1;
  return Math.max(0, Math.min(lesson.value?.page ?? 0, last));
});
