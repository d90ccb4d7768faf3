/** The states at the step, for the lines that the editor has on screen. */

import { computed, effect, signal } from "@preact/signals";
import type { Moment } from "../protocol";
import { origin, outline, problem, session } from "./analysis";
import { createQuery } from "./query";
import { step } from "./scene";

/** An analysis that ends sooner than this replaces the last one without a flicker. */
const GRACE_MS = 300;

export const firstLine = signal(1);
export const lastLine = signal(100);

const query = createQuery("frame");
effect(() => {
  if (session.value) query.put({ step: step.value, firstLine: firstLine.value, lastLine: lastLine.value });
});

/** Of the outline that the states belong to. It follows `origin` by one answer. */
export const frameOrigin = computed(() => query.result.value.origin);
/** States stand in for those of an edited program until they come, but never for those of another program. */
const fitting = computed(() => {
  const { opening, source } = origin.value;
  return outline.value !== null && (frameOrigin.value?.opening === opening || frameOrigin.value?.source === source);
});

export const frame = computed(() => (fitting.value && query.result.value.answer) || null);
/** The step that the states are of. It may be behind the one chosen. */
export const shownStep = computed(() => {
  if (!frame.value) return step.value;
  return query.result.value.request?.step === null ? null : Math.min(frame.value.step, outline.value?.steps ?? 0);
});
/** By point. */
export const states = computed(() => new Map(frame.value?.states.map((state) => [state.point, state])));
/** The point that the step evaluated. */
export const activePoint = computed(() => frame.value?.event?.point ?? null);
/** Whether the states are invariants, and not only iterates. */
export const settled = computed(() => frame.value?.settled ?? false);
/** The states are those of the outline before, and the worker is about to send the new ones. */
export const frameDue = computed(
  () => frame.value !== null && session.value !== null && frameOrigin.value !== origin.value,
);
const waiting = computed(() => session.value === null || frameOrigin.value !== origin.value);
const overdue = signal(false);
effect(() => {
  if (!waiting.value || problem.value) {
    // States that are grey already stay so until the new ones come.
    overdue.value = waiting.value;
    return;
  }
  const timer = setTimeout(() => (overdue.value = true), GRACE_MS);
  return () => clearTimeout(timer);
});
/** What is shown is not the result of the present program, which is broken or slow to analyse. */
export const stale = computed(() => problem.value !== null || overdue.value);

/** Where a failing run stands, while one is being stepped through. */
export const runMoment = signal<Moment | null>(null);
