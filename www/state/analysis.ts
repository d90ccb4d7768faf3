/** Keeps the worker's analysis in step with the program and the options. */

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { abandonSlowRequest, ask, crash } from "../analyser/client";
import type { Configuration, Outline, Problem, Program, Progress, Reply } from "../protocol";
import { carryOptions } from "./edits";
import { openings, program, selectedPoint, step } from "./scene";

const TYPING_PAUSE_MS = 120;

/** The last good result. It stays while the program is broken or a new analysis runs. */
export const outline = signal<Outline | null>(null);
/** Where `outline` came from: a new object for each outline, with which its answers are tagged. */
export const origin = signal({ opening: -1, source: "" });
export const configuration = signal<Configuration | null>(null);
/** Why the present program has no result. */
export const problem = signal<Problem | null>(null);
/** The steps taken so far by an analysis that needs more than one slice. */
export const progress = signal<number | null>(null);
/** Stands for the analysis behind `outline` while the worker holds it, and is null while it does not. */
export const session = signal<object | null>(null);

/** The program that `outline` describes. */
const analysed = signal<Program | null>(null);
export const upToDate = computed(() => analysed.value === program.value && session.value !== null);
const variableNames = computed(() => outline.value?.variables.join(" "));
/** The same set for as long as the names are the same, since all the mathematics on the page depends on it. */
export const variables = computed(() => new Set(variableNames.value?.split(" ")));

/** Numbers the attempts; one that is no longer the last stops at its next slice. */
let attempt = 0;
/** Whether the worker's analysis is the one behind `outline`. */
let held = false;

export function startAnalysing() {
  let before = { source: "", openings: -1 };
  effect(() => {
    const now = { source: program.value.source, openings: openings.value };
    const opened = now.openings !== before.openings;
    const typed = !opened && now.source !== before.source;
    before = now;
    attempt++;
    if (opened) analysed.value = null;
    const timer = setTimeout(() => void analyse(), typed ? TYPING_PAUSE_MS : 0);
    return () => clearTimeout(timer);
  });
  effect(() => {
    const message = crash.value?.message;
    if (message === undefined) return;
    attempt++;
    held = false;
    untracked(() => fail({ message, range: null }));
  });
}

export async function analyse() {
  const mine = ++attempt;
  if (abandonSlowRequest()) held = false;
  session.value = null;
  await carryOptions();
  if (mine !== attempt) return;
  const wanted = program.value;
  const [configured, started] = await Promise.all([ask("configure", wanted), ask("start", wanted)]);
  if ("ok" in started) held = false;
  if (mine !== attempt) return;
  if ("ok" in configured) configuration.value = configured.ok;
  await conclude(mine, wanted, started);
}

/** Continue: takes more steps of an analysis that stopped at its budget. */
export async function extend() {
  if (!upToDate.value) return;
  const mine = ++attempt;
  held = false;
  session.value = null;
  await conclude(mine, program.value, await ask("extend", {}));
}

async function conclude(mine: number, wanted: Program, started: Reply<Progress>) {
  const ended = await runOn(mine, started, step.value ?? 0);
  if (mine !== attempt) return;
  const reply = "ok" in ended ? await ask("outline", {}) : ended;
  if (mine !== attempt) return;
  if ("ok" in reply) return publish(wanted, reply.ok);
  fail(reply.error);
  await restore(mine);
}

/** Runs slices to the end, and past the budget while the trace is shorter than `leastSteps`. */
async function runOn(mine: number, reply: Reply<Progress>, leastSteps: number): Promise<Reply<Progress>> {
  while (mine === attempt && "ok" in reply) {
    const { status, steps } = reply.ok;
    const stoppedShort = status === "stopped" && steps < leastSteps;
    if (status !== "running" && !stoppedShort) break;
    progress.value = steps;
    reply = await ask(stoppedShort ? "extend" : "run", {});
  }
  return reply;
}

function publish(wanted: Program, result: Outline) {
  held = true;
  batch(() => {
    outline.value = result;
    origin.value = { opening: openings.value, source: wanted.source };
    analysed.value = wanted;
    problem.value = null;
    progress.value = null;
    session.value = {};
    if (step.value !== null) step.value = Math.min(step.value, result.steps);
    if (selectedPoint.value !== null && !result.points[selectedPoint.value]) selectedPoint.value = null;
  });
}

function fail(reason: Problem) {
  batch(() => {
    problem.value = reason;
    progress.value = null;
    session.value = null;
    // The last result is worth keeping only if it is of an earlier state of this program.
    if (analysed.value === null) outline.value = null;
  });
}

/** Lets the last good result answer again, though a cancelled analysis may have taken its place in the worker. */
async function restore(mine: number) {
  if (analysed.value === null || outline.value === null) return;
  if (!held) {
    const ended = await runOn(mine, await ask("start", analysed.value), outline.value.steps);
    if (mine !== attempt) return;
    progress.value = null;
    held = "ok" in ended;
  }
  if (held) session.value = {};
}
