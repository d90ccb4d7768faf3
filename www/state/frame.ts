/** The states at the step, for the lines that the editor has on screen. */

import { computed, effect, signal } from "@preact/signals";
import type { Moment } from "../protocol";
import { outline, session } from "./analysis";
import { createQuery } from "./query";
import { step } from "./scene";
import { showTogether } from "./together";

export const firstLine = signal(1);
export const lastLine = signal(100);

const query = createQuery("frame");
effect(() => {
  if (session.value) query.put({ step: step.value, firstLine: firstLine.value, lastLine: lastLine.value });
});

/** The step, a moment late, so that it changes with its states. */
export const shownStep = signal<number | null>(null);
// The request above has left by the time this runs.
step.subscribe(() => queueMicrotask(() => showTogether(() => (shownStep.value = step.peek()))));

export const frame = computed(() => (outline.value && query.result.value.answer) ?? null);
/** By point. */
export const states = computed(() => new Map(frame.value?.states.map((state) => [state.point, state])));
/** The point that the step evaluated. */
export const activePoint = computed(() => frame.value?.event?.point ?? null);
/** Whether the states are invariants, and not only iterates. */
export const settled = computed(() => frame.value?.settled ?? false);
/** Where a failing run stands, while one is being stepped through. */
export const runMoment = signal<Moment | null>(null);
