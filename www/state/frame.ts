/** The states at the step, for the lines that the editor has on screen. */

import { computed, effect, signal } from "@preact/signals";
import type { Moment } from "../protocol";
import { outline, session } from "./analysis";
import { createQuery } from "./query";
import { step } from "./scene";

export const firstLine = signal(1);
export const lastLine = signal(100);

const query = createQuery("frame");
effect(() => {
  if (session.value) query.put({ step: step.value, firstLine: firstLine.value, lastLine: lastLine.value });
});

export const frame = computed(() => (outline.value && query.result.value.answer) ?? null);
/** The point that the step evaluated. */
export const activePoint = computed(() => frame.value?.event?.point ?? null);
/** Whether the states are invariants, and not only iterates. */
export const settled = computed(() => frame.value?.settled ?? false);
/** Where a failing run stands, while one is being stepped through. */
export const runMoment = signal<Moment | null>(null);
