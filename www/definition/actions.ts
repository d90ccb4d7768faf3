/** Keeps the options, the laws' report and the definition's text in step. */

import { batch, signal } from "@preact/signals";
import { ask } from "../analyser/client";
import type { DefinitionReport, Problem } from "../protocol";
import { configuration } from "../state/analysis";
import { currentDraft, saveDraft } from "../state/drafting";
import { navigate } from "../state/history";
import { orWarn, warn } from "../state/notice";
import { without } from "../state/options";
import { forgetStep, options, viewName } from "../state/scene";
import { decodeFile, download } from "../state/transfer";
import { definition } from "./load";

/** The template that "Your own…" opens. */
const FIRST_TEMPLATE = 1;

/** What was found of a text. The last report stays while the text has a mistake. */
export const examined = signal<{ text: string; report?: DefinitionReport; problem?: Problem }>({ text: "" });

let attempt = 0;

/** Tests the laws. Says whether the text is still the latest to be asked about. */
export async function examine(text: string): Promise<boolean> {
  const mine = ++attempt;
  const reply = await ask("laws", { text });
  if (mine !== attempt) return false;
  examined.value = "ok" in reply ? { text, report: reply.ok } : { ...examined.value, text, problem: reply.error };
  return true;
}

function factors(): string[] {
  const inForce = configuration.value?.options.find(({ name }) => name === "domain")?.value;
  return (options.value.domain ?? inForce ?? "").split(",").map((name) => name.trim());
}

/** An edit. The analysis follows a renamed domain, also as a factor of a product. */
export async function editDefinition(text: string) {
  const [oldName] = examined.value.report?.names ?? [];
  if (!(await examine(text))) return;
  const [newName] = examined.value.report?.names ?? [];
  const renamed = factors().map((name) => (name === oldName ? newName : name));
  const isRenamed = oldName !== newName && oldName !== undefined && factors().includes(oldName);
  batch(() => {
    options.value = { ...options.value, definition: text, ...(isRenamed && { domain: renamed.join(",") }) };
    forgetStep();
  });
  saveDraft();
}

/** For a page that is about to go: there is no time to wait for the laws. */
export function storeDefinition(text: string) {
  if (definition.value === null || text === definition.value) return;
  options.value = { ...options.value, definition: text };
  saveDraft();
}

/** Replaces the definition, and analyses with it. Back returns to the one before. */
export async function adopt(text: string) {
  if (!(await examine(text))) return;
  const { report, problem } = examined.value;
  const [name] = problem ? [] : (report?.names ?? []);
  navigate(() => {
    // The draft keeps the definition before, and the next edit starts another.
    if (definition.value !== null && definition.value !== text) currentDraft.value = undefined;
    options.value = { ...options.value, definition: text, ...(name && { domain: name }) };
    viewName.value = "domain";
    forgetStep();
  });
}

/** "Your own…": back to the user's definition, or to a template if there is none. */
export async function writeOwnDomain() {
  const text = definition.value ?? orWarn(await ask("templates", {}))?.[FIRST_TEMPLATE]?.text;
  if (text !== undefined) await adopt(text);
}

export async function openDefinitionFile(file: File) {
  try {
    await adopt((await decodeFile(file)).text);
  } catch (error) {
    warn(`The file ${file.name} could not be opened: ${error instanceof Error ? error.message : String(error)}.`);
  }
}

export function isInUse(): boolean {
  return examined.value.report?.names.some((name) => factors().includes(name)) ?? true;
}

export function saveDefinition() {
  const name = examined.value.report?.names[0] ?? "my";
  download({ text: definition.value ?? "", fileName: `${name}.domain`, mediaType: "text/plain" });
}

export function removeDefinition() {
  navigate(() => {
    currentDraft.value = undefined;
    options.value = without(options.value, isInUse() ? ["definition", "domain"] : ["definition"]);
    viewName.value = null;
    forgetStep();
  });
}
