/**
 * What stands on screen at once. The page has one playground, so one program of a lesson runs at a time, with the
 * other blocks above and below it.
 */

import type { Lesson, LessonBlock, LessonQuestion, QuestionKind } from "../protocol";

export interface Arrangement {
  above: LessonBlock[];
  /** The index of the program that runs. */
  running: number | null;
  below: LessonBlock[];
  /** On a slide: its states are the answer to the questions below. */
  asking?: boolean;
}

/** The states, or the verdicts, would answer these. The other kinds are answered by trying things out. */
const GIVEN_AWAY: QuestionKind[] = ["state", "chain", "table", "invariant", "measure", "input"];

export const hidesStates = (question: LessonQuestion) => GIVEN_AWAY.includes(question.kind);

const isProgram = (block: LessonBlock) => block.kind === "program";

function questionOf(lesson: Lesson, block: LessonBlock): LessonQuestion | undefined {
  return block.kind === "question" ? lesson.questions[block.index] : undefined;
}

/** A page's blocks. A question about a program of an earlier page gets that program above it. */
export function blocksOf(lesson: Lesson, page: number): LessonBlock[] {
  const blocks = lesson.pages[page]?.blocks ?? [];
  const first = blocks.findIndex((block) => isProgram(block) || questionOf(lesson, block)?.program != null);
  const firstBlock = blocks[first];
  const index = firstBlock && questionOf(lesson, firstBlock)?.program;
  return index == null ? blocks : blocks.toSpliced(first, 0, { kind: "program", index });
}

/** The whole page, around the chosen program (its last for -1) or else its first. */
export function forReading(lesson: Lesson, page: number, chosen?: number): Arrangement {
  const blocks = blocksOf(lesson, page);
  const programs = blocks.filter((block) => block.kind === "program");
  const running = chosen === -1 ? programs.at(-1) : (programs.find(({ index }) => index === chosen) ?? programs[0]);
  if (!running) return { above: blocks, running: null, below: [] };
  const at = blocks.indexOf(running);
  return { above: blocks.slice(0, at), running: running.index, below: blocks.slice(at + 1) };
}

/**
 * A page as slides: its prose, each program, and each question with its program. A question whose answer is among the
 * states is asked before the program is stepped through.
 */
export function slidesOf(lesson: Lesson, page: number): Arrangement[] {
  const blocks = [...blocksOf(lesson, page)];
  const heading = blocks.splice(0, lesson.pages[page]?.title ? 1 : 0);
  const slides: Arrangement[] = [];
  for (const block of blocks) {
    const question = questionOf(lesson, block);
    const last = slides.at(-1);
    if (block.kind === "program") {
      for (const other of blocks) {
        const asked = questionOf(lesson, other);
        if (asked && hidesStates(asked) && asked.program === block.index) {
          slides.push({ above: [], running: block.index, below: [other], asking: true });
        }
      }
      slides.push({ above: [], running: block.index, below: [] });
    } else if (question) {
      const program: LessonBlock[] = question.program === null ? [] : [{ kind: "program", index: question.program }];
      if (!hidesStates(question)) slides.push({ above: [...program, block], running: null, below: [] });
    } else if (last?.running === null && last.above.every(({ kind }) => kind !== "question")) {
      last.above.push(block);
    } else {
      slides.push({ above: [block], running: null, below: [] });
    }
  }
  if (slides.length === 0) slides.push({ above: [], running: null, below: [] });
  return slides.map((slide) => ({ ...slide, above: [...heading, ...slide.above] }));
}
