/** The ways in which the user changes the program and its options. */

import { batch } from "@preact/signals";
import { ask } from "../analyser/client";
import type { ExampleInfo } from "../protocol";
import { configuration, upToDate } from "./analysis";
import { currentDraft, saveDraft } from "./drafting";
import { enter, navigate, readLink } from "./history";
import { orWarn, warn } from "./notice";
import * as scene from "./scene";
import { download } from "./transfer";

export function edit(text: string) {
  batch(() => {
    scene.source.value = text;
    scene.selectedPoint.value = null;
    scene.forgetStep();
    saveDraft();
  });
}

export function setOptions(options: scene.Options) {
  navigate(() => {
    scene.options.value = options;
    scene.forgetStep();
    if (currentDraft.value) saveDraft();
  });
}

export async function toggleWidening(point: number) {
  if (!upToDate.value) return;
  const options = orWarn(await ask("toggle", { point }));
  if (options) setOptions(options);
}

/** Opens another program in the present view and mode. */
export function open({ source, options, fileName, step }: scene.Scene) {
  const { view, mode } = scene.link.value;
  navigate(() => enter({ source, options, fileName, step, view, mode }));
}

/** At the projector an example starts before its first step. */
export function openExample(example: ExampleInfo, step = scene.layout.value === "present" ? 0 : null) {
  open({ source: example.source, options: example.options, step });
}

/** Says whether the text was a link that could be opened. */
export async function openLink(text: string): Promise<boolean> {
  const linked = await readLink(text);
  if (!linked) return false;
  const modes = linked.mode?.split(",") ?? [];
  const mode = modes.filter((name) => name !== "embed").join(",") || null;
  navigate(() => enter({ ...linked, mode }));
  return true;
}

export async function openFile(file: File) {
  const refuse = (reason: string) => warn(`The file ${file.name} could not be opened: ${reason}`);
  const limit = scene.catalog.value.sourceLimit;
  // UTF-16 takes two bytes for each one that the limit counts.
  if (file.size > 2 * limit + 2) return refuse(`a program may have at most ${limit.toLocaleString("en")} bytes`);
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) return refuse("it is not a file that can be read");
  const reply = await ask("decode", { bytes: new Uint8Array(bytes) });
  if ("error" in reply) return refuse(reply.error.message);
  open({ source: reply.ok, options: portableOptions(), fileName: file.name });
}

export function saveFile() {
  const name = `${scene.example.value?.name ?? "program"}.${configuration.value?.language ?? "while"}`;
  download({ text: scene.source.value, fileName: scene.fileName.value ?? name, mediaType: "text/plain" });
}

export function newProgram() {
  open({ source: "", options: portableOptions() });
}

/** The course and the domain go with the user to another program; the rest may speak of this one. */
function portableOptions(): scene.Options {
  return Object.fromEntries(Object.entries(scene.options.value).filter(([name]) => /^(preset|domain)$/.test(name)));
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
