/** Opening, writing and leaving lessons. */

import { ask } from "../analyser/client";
import type { Draft } from "../state/drafts";
import { resembles } from "../state/edits";
import { enterLesson, navigate } from "../state/history";
import { lesson, lessonDrafts, updateLesson, type OpenLesson } from "../state/lesson";
import { orWarn, warn } from "../state/notice";
import { link } from "../state/scene";
import { decodeFile, download, reasonOf } from "../state/transfer";
import { read } from "./reading";
import { slideNumber } from "./stage";

const NEW_LESSON = `# A new lesson

Write in Markdown, with mathematics such as $x \\in [0, n]$. Each \`#\` or \`##\` heading starts a page.

\`\`\`nabla --domain intervals
x := 0;
while x < 10 do
  x := x + 2
done
\`\`\`

\`\`\`question first state head@2
What do intervals find at the head of the loop?
hint: Which values pass the test?
\`\`\`
`;

export function openLesson(opened: OpenLesson) {
  navigate(() => {
    if (opened.text !== lesson.value?.text) read.value = null;
    enterLesson(opened, false);
    slideNumber.value = 0;
  });
  scrollTo(0, 0);
}

/** The playground keeps the program that was running. */
export function closeLesson() {
  navigate(() => (lesson.value = null));
}

export const newLesson = () => openLesson({ text: NEW_LESSON, page: 0, writing: true });
export const openDraft = ({ id, source }: Draft) => openLesson({ text: source, page: 0, writing: true, draft: id });

export async function openLessonFile(file: File) {
  try {
    openLesson({ text: (await decodeFile(file)).text, page: 0 });
  } catch (error) {
    warn(`The file ${file.name} could not be opened: ${reasonOf(error)}.`);
  }
}

/** A lesson becomes a draft at its first edit. A text pasted over it becomes another. */
export function rewrite(text: string) {
  const open = lesson.value;
  if (!open) return;
  const content = { options: {}, fileName: null };
  const continues = open.draft !== undefined && resembles(open.text, text);
  const previous = continues ? { ...content, id: open.draft ?? "", source: open.text, saved: 0 } : undefined;
  const wasStored = lessonDrafts.allStored;
  const draft = text.trim() === "" ? undefined : lessonDrafts.write({ ...content, source: text }, previous);
  updateLesson({ text, draft: draft?.id, path: null, builtIn: null });
  if (wasStored && !lessonDrafts.allStored) {
    warn("This browser’s storage is full or blocked, so the lesson lasts only as long as this tab. Save it as a file.");
  }
}

/** The scene on screen as a `nabla` block. */
export async function sceneBlock(): Promise<string | null> {
  return orWarn(await ask("lesson_block", link.value));
}

/** Appends the scene on screen to the lesson that was written last, or to a new one. */
export async function addScene() {
  const block = await sceneBlock();
  if (block === null) return;
  const [last] = lessonDrafts.list();
  const text = last?.source ?? "# A new lesson";
  // Whatever the numbers of its pages and programs, the new one is the last.
  openLesson({ text, draft: last?.id, writing: true, page: Number.MAX_SAFE_INTEGER, program: -1 });
  rewrite(`${text.trimEnd()}\n\n${block}`);
}

/** A file's name, from the lesson's title and these words. */
export function fileNameOf(extension: string, ...words: string[]): string {
  const name = [read.value?.title ?? "", ...words]
    .join(" ")
    .toLowerCase()
    .match(/[\p{L}\d]+/gu)
    ?.join("-");
  return `${name?.slice(0, 80) ?? "lesson"}.${extension}`;
}

export function saveLesson() {
  download({ text: lesson.value?.text ?? "", fileName: fileNameOf("md"), mediaType: "text/markdown" });
}
