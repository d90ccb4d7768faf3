/** The ways in which the user changes the program and its options. */

import type { ChangeDesc } from "@codemirror/state";
import { batch } from "@preact/signals";
import { ask } from "../analyser/client";
import type { ExampleInfo } from "../protocol";
import { configuration, upToDate } from "./analysis";
import { currentDraft, draftOf, saveDraft } from "./drafting";
import type { Draft } from "./drafts";
import { forgetEdits, noteEdit, PLACED, removedLength, resembles } from "./edits";
import { enter, navigate, readLink } from "./history";
import { lesson } from "./lesson";
import { orWarn, warn } from "./notice";
import { only, without } from "./options";
import * as scene from "./scene";
import { decodeFile, download, reasonOf } from "./transfer";

/** The program that an edit last replaced. Undo brings its name and options back with its text. */
let replaced: scene.Scene | null = null;

export function edit(text: string, changes: ChangeDesc) {
  const before = scene.source.value;
  const removed = removedLength(changes);
  const removesMost = removed > 1 && 2 * removed > before.length;
  const startsAnother = before.trim() !== "" && removed >= before.trim().length && !resembles(before, text);

  function apply() {
    noteEdit(before, changes);
    if (text === replaced?.source && (removesMost || before.trim() === "")) restore(replaced);
    else if (startsAnother) forgetProgram();
    scene.source.value = text;
    scene.selectedPoint.value = null;
    scene.forgetStep();
    // What was there stays a draft of its own.
    if (removesMost || before.trim() === "") currentDraft.value = draftOf(scene.scene.value);
    saveDraft();
  }

  // Back returns to what was opened, or replaced.
  const leavesScene = before.trim() !== "" && (removesMost || currentDraft.value === undefined);
  if (leavesScene) navigate(apply);
  else batch(apply);
}

/** A program's name, language and places say nothing of the next one. */
function forgetProgram() {
  replaced = scene.scene.value;
  scene.fileName.value = null;
  scene.options.value = without(scene.options.value, ["language", ...PLACED]);
  forgetEdits();
}

function restore({ fileName, options }: scene.Scene) {
  replaced = null;
  scene.fileName.value = fileName ?? null;
  scene.options.value = options;
  forgetEdits();
}

/** A definition is work of the user's, so it stays whatever becomes of the other options. */
export function setOptions(chosen: scene.Options) {
  const options = { ...only(scene.options.value, ["definition"]), ...chosen };
  if (PLACED.some((name) => options[name] !== scene.options.value[name])) forgetEdits();
  navigate(() => {
    scene.options.value = options;
    scene.forgetStep();
    if (currentDraft.value) saveDraft();
  });
}

/** A course replaces the options, but for those that say how to read this program. */
export function chooseCourse(options: scene.Options) {
  setOptions({ ...options, ...only(scene.options.value, ["language", "pre", "macro", "data-model"]) });
}

export async function toggleWidening(point: number) {
  if (!upToDate.value) return;
  const options = orWarn(await ask("toggle", { point }));
  if (options) setOptions(options);
}

/** Opens another program in the present view and mode. */
export function open({ source, options, fileName, step }: scene.Scene, draft?: Draft) {
  const { view, mode } = scene.link.value;
  navigate(() => {
    lesson.value = null;
    enter({ source, options, fileName, step, view, mode }, draft);
  });
}

/** At the projector an example starts before its first step. */
export function openExample(example: ExampleInfo, step = scene.layout.value === "present" ? 0 : null) {
  const options = { ...only(scene.options.value, ["definition"]), ...example.options };
  open({ source: example.source, options, step });
}

/** Says whether the text was a link that could be opened. */
export async function openLink(text: string): Promise<boolean> {
  const show = await readLink(text);
  if (!show) return false;
  navigate(() => {
    show();
    if (scene.layout.value === "embed") scene.layout.value = "normal";
  });
  return true;
}

export async function openFile(file: File) {
  try {
    const { text, hasOptions } = await decodeFile(file);
    open({ source: text, options: hasOptions ? {} : portableOptions(), fileName: file.name });
  } catch (error) {
    warn(`The file ${file.name} could not be opened: ${reasonOf(error)}.`);
  }
}

export async function saveFile() {
  const name = `${scene.example.value?.name ?? "program"}.${configuration.value?.language ?? "while"}`;
  const fileName = scene.fileName.value ?? name;
  const program = scene.program.value;
  const text = orWarn(await ask("save", program)) ?? program.source;
  download({ text, fileName, mediaType: "text/plain" });
  if (program.options.definition !== undefined) {
    warn("The file has your domain on one line, without its comments. Definition… ▸ Save keeps it as you wrote it.");
  }
}

export function newProgram() {
  open({ source: "", options: portableOptions() });
}

/** The course and the domain go with the user to another program; the rest may speak of this one. */
function portableOptions(): scene.Options {
  return only(scene.options.value, ["preset", "domain", "definition"]);
}

export function setPresenting(on: boolean) {
  batch(() => {
    scene.layout.value = on ? "present" : "normal";
    if (on) scene.step.value ??= 0;
  });
}

export function setPredicting(on: boolean) {
  batch(() => {
    scene.predicting.value = on;
    if (on) scene.step.value ??= 0;
  });
}
