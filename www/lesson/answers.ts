/**
 * The student's answers, one storage entry each, so that tabs never rewrite one another's.
 * The format is a promise to later releases: `tests/browser/fixtures` holds a sample.
 */

import { signal } from "@preact/signals";
import { ask } from "../analyser/client";
import type { AnswerMark, Lesson, LessonQuestion, StudentAnswer } from "../protocol";
import { orWarn, warn } from "../state/notice";
import type { Read } from "./reading";

const PREFIX = "nabla.answer.";
const STUDENT = "nabla.student";
const VERSION = 1;

export interface Attempt {
  answer: StudentAnswer;
  /** An answer that could not be read is not counted. */
  tries: number;
  hintsOpened: number;
  /** Of this very answer; absent until it is checked. */
  marked?: AnswerMark;
}

const UNTRIED: Attempt = { answer: "", tries: 0, hintsOpened: 0 };

/** What the storage refused lasts as long as the tab. */
const unstored = new Map<string, string>();
/** Changes with every write, here or in another tab. */
const revision = signal(0);
addEventListener("storage", () => revision.value++);
addEventListener("beforeunload", (event) => unstored.size > 0 && event.preventDefault());

function load(key: string): string | null {
  void revision.value;
  try {
    return unstored.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

function store(key: string, value: string) {
  try {
    localStorage.setItem(key, value);
    unstored.delete(key);
  } catch {
    if (unstored.size === 0) {
      warn(
        "This browser’s storage is full or blocked, so answers last only as long as this tab. Save them as a sheet.",
      );
    }
    unstored.set(key, value);
  }
  revision.value++;
}

/** An answer survives a correction of the prose, but is not taken for one about another program. */
function keyOf(lesson: Lesson, question: LessonQuestion): string {
  const program = lesson.programs[question.program ?? -1]?.source ?? "";
  return PREFIX + JSON.stringify([lesson.title, question.name, digest(program)]);
}

/** FNV-1a, over the characters that are not white space. */
function digest(text: string): number {
  let hash = 0x811c9dc5;
  for (const character of text.replace(/\s/g, "")) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return hash >>> 0;
}

export function attemptAt(lesson: Lesson, question: LessonQuestion): Attempt {
  try {
    const { version, ...attempt } = JSON.parse(load(keyOf(lesson, question)) ?? "{}") as Attempt & { version: unknown };
    return version === VERSION ? { ...UNTRIED, ...attempt } : UNTRIED;
  } catch {
    return UNTRIED;
  }
}

export function record(lesson: Lesson, question: LessonQuestion, changes: Partial<Attempt>) {
  store(keyOf(lesson, question), JSON.stringify({ version: VERSION, ...attemptAt(lesson, question), ...changes }));
}

/** Has the present answer marked. Marking it again costs no try. */
export async function check(lesson: Read, question: LessonQuestion) {
  const { answer } = attemptAt(lesson, question);
  const marked = orWarn(await ask("mark", { lesson: lesson.text, question: question.name, answer }));
  const now = attemptAt(lesson, question);
  if (!marked || JSON.stringify(now.answer) !== JSON.stringify(answer)) return;
  const counts = now.marked === undefined && marked.mark !== "unreadable" && marked.mark !== "blank";
  record(lesson, question, { marked, tries: now.tries + Number(counts) });
}

export function isRight(lesson: Lesson, question: LessonQuestion): boolean {
  return attemptAt(lesson, question).marked?.mark === "right";
}

/** Such as "2 of 5 right"; empty if there are no questions. */
export function progressOf(lesson: Lesson): string {
  const right = lesson.questions.filter((question) => isRight(lesson, question));
  return lesson.questions.length === 0 ? "" : `${right.length} of ${lesson.questions.length} right`;
}

export const student = () => load(STUDENT) ?? "";
export const setStudent = (name: string) => store(STUDENT, name);

/** What `nabla mark` reads. It holds the answers as they stand, checked or not. */
export function sheetOf(lesson: Lesson): string {
  const given = lesson.questions.map((question) => [question.name, attemptAt(lesson, question).answer] as const);
  const answers = Object.fromEntries(given.filter(([, answer]) => answer.length > 0));
  return `${JSON.stringify({ version: 1, student: student().trim(), answers }, null, 2)}\n`;
}
