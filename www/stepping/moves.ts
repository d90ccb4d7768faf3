/** Moving along the trace. Its places are the steps from 0, and after the last of them the result. */

import { computed, effect, signal } from "@preact/signals";
import { ask } from "../analyser/client";
import { mainSettings } from "../options/settings";
import type { Stride } from "../protocol";
import { openExample } from "../state/actions";
import { outline, session } from "../state/analysis";
import { catalog, example, layout, openings, predicting, step } from "../state/scene";

export const chosenStride = signal<Stride | null>(null);
/** What the arrows, a clicker and Play move by. Most of Jacobi's steps change nothing, and a lecture is spared them. */
export const stride = computed<Stride>(() => {
  const sweeping = mainSettings.value.named("iteration")?.value === "jacobi";
  return chosenStride.value ?? (sweeping && layout.value === "present" ? "change" : "step");
});
export const playing = signal(false);
export const stepsPerSecond = signal(1);

/** Null, or a step past the last, is the result. */
export function goTo(target: number | null) {
  step.value = target === null || target > (outline.value?.steps ?? 0) ? null : Math.max(0, target);
}

/** Presses that come faster than the worker's answers each count, in order. */
let moving = Promise.resolve();

export function move(backward: boolean, by: Stride = stride.value): Promise<void> {
  return (moving = moving.then(() => moveNow(backward, by)));
}

async function moveNow(backward: boolean, by: Stride) {
  const last = outline.value?.steps;
  const from = step.value;
  if (last === undefined || session.value === null) return;
  if (from === null && !backward) return goTo(0);
  if (by === "step") return goTo((from ?? last + 1) + (backward ? -1 : 1));
  if (from === last && !backward) return goTo(null);
  const reply = await ask("seek", { step: from ?? last, by, backward });
  if ("ok" in reply && step.value === from) goTo(reply.ok);
}

/** A clicker has two buttons; in a lecture they also lead from one example to the next. */
export function click(backward: boolean) {
  const { examples } = catalog.value;
  const atEnd = step.value === (backward ? 0 : null);
  const at = example.value && layout.value === "present" && atEnd ? examples.indexOf(example.value) : NaN;
  const neighbour = examples[at + (backward ? -1 : 1)];
  if (neighbour) openExample(neighbour, backward && !predicting.value ? null : 0);
  else void move(backward);
}

export function togglePlaying() {
  if (!playing.value && step.value === null) goTo(0);
  playing.value = !playing.value;
}

effect(() => {
  if (!playing.value) return;
  if (step.value === null) {
    playing.value = false;
    return;
  }
  const timer = setTimeout(() => void move(false), 1000 / stepsPerSecond.value);
  return () => clearTimeout(timer);
});
openings.subscribe(() => (playing.value = false));
