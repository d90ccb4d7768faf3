/** Keeps the playground on the program that the lesson is at, and its states hidden while they are asked for. */

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { enter, navigate } from "../state/history";
import { bench, lesson, updateLesson } from "../state/lesson";
import { differences } from "../state/options";
import { layout, options, scene, source, step, type Scene } from "../state/scene";
import { isRight } from "./answers";
import { forReading, hidesStates, slidesOf, type Arrangement } from "./arrangement";
import { pageNumber, read } from "./reading";

const NOTHING: Arrangement = { above: [], running: null, below: [] };

/** Within the page, in Present. */
export const slideNumber = signal(0);
export const slides = computed(() => (read.value ? slidesOf(read.value, pageNumber.value) : []));
const chosenProgram = computed(() => lesson.value?.program);

export const arrangement = computed(() => {
  if (!read.value) return NOTHING;
  if (layout.value === "present") return slides.value[slideNumber.value] ?? slides.value.at(-1) ?? NOTHING;
  return forReading(read.value, pageNumber.value, chosenProgram.value);
});

/** The running program as the lesson gives it. */
const given = computed(() => read.value?.programs[arrangement.value.running ?? -1]);
const givenKey = computed(
  () => given.value && JSON.stringify([arrangement.value.running, { ...given.value, line: 0 }]),
);

/** The programs as the reader left them, and those whose states the reader asked to see. */
const left = new Map<string, Scene>();
const revealed = signal<string[]>([]);

export const isChanged = computed(
  () =>
    given.value !== undefined &&
    (source.value !== given.value.source || differences(options.value, given.value.options) > 0),
);

effect(() => {
  const key = givenKey.value;
  const open = lesson.value;
  if (!open || key === undefined || key === open.loaded) return;
  untracked(() => {
    if (open.loaded) left.set(open.loaded, scene.value);
    load(left.get(key) ?? given.value);
  });
});

function load(program: Scene | undefined) {
  if (!program) return;
  batch(() => {
    enter({ ...program, mode: layout.value === "normal" ? null : layout.value });
    updateLesson({ loaded: givenKey.value });
  });
}

export const resetProgram = () => navigate(() => load(given.value));
export const revealStates = () => (revealed.value = [...revealed.value, givenKey.value ?? ""]);

/** The first question that the running program's states would answer, by its index; -1 if none is open. */
export const openQuestion = computed(() => {
  const open = read.value;
  const { running } = arrangement.value;
  return open?.questions.findIndex((it) => it.program === running && hidesStates(it) && !isRight(open, it)) ?? -1;
});

const isConcealed = computed(() => {
  if (layout.value === "present") return arrangement.value.asking === true;
  const mayLook = lesson.value?.writing || revealed.value.includes(givenKey.value ?? "");
  return !mayLook && openQuestion.value >= 0;
});

/** The clicker starts a program at the step that the lesson names, or else before its first. */
export const firstStep = () => given.value?.step ?? 0;

effect(() => {
  if (!lesson.value) bench.value = "whole";
  else if (arrangement.value.running === null) bench.value = "absent";
  else bench.value = isConcealed.value ? "concealed" : "whole";
});

// Concealed states are not merely out of sight: the page stays before the first step, and never holds them.
let heldAtStart: string | undefined;
effect(() => {
  if (bench.value === "concealed") {
    heldAtStart = givenKey.value;
    if (step.value !== 0) step.value = 0;
  } else if (bench.value === "whole" && heldAtStart !== undefined && heldAtStart === givenKey.value) {
    heldAtStart = undefined;
    if (layout.peek() !== "present") step.value = given.peek()?.step ?? null;
  }
});

export function turnTo(page: number) {
  navigate(() => {
    updateLesson({ page, program: undefined });
    slideNumber.value = 0;
  });
  scrollTo(0, 0);
}
