/** What the user has chosen, as one value: all that a link holds. Everything else on the page is computed from it. */

import { batch, computed, signal } from "@preact/signals";
import type { Catalog, Link, Program } from "../protocol";
import { field } from "./field";
import { differences } from "./options";

export type Options = Program["options"];
export type Layout = "normal" | "present" | "embed";

/** A program on show. It may come from a link, a draft, an example, a file or a lesson. */
export type Scene = Link & { fileName?: string | null };

/** Set once, before anything is drawn. */
export const catalog = signal<Catalog>({
  version: "",
  groups: [],
  options: [],
  courses: [],
  examples: [],
  firstExample: "",
  sourceLimit: 0,
});

export const scene = signal(completed({ source: "", options: {} }));
/** Counts the programs opened, as opposed to edited. */
export const openings = signal(0);

type Complete = typeof scene.value;

function part<Name extends keyof Complete>(name: Name) {
  const read = (whole: Complete) => whole[name];
  return field(scene, read, (value) => ({ [name]: value }));
}

export const source = part("source");
/** Only those that the user set. */
export const options = part("options");
export const fileName = part("fileName");
/** Null for the result. */
export const step = part("step");
export const selectedPoint = part("point");
/** Null for the first view. */
export const viewName = part("view");
/** The options in which the other side of a comparison differs. */
export const compared = part("compare");
/** The variables that a picture shows, joined by commas. */
export const shownVariables = part("show");

export const layout = field(
  scene,
  ({ mode }) => layoutOf(mode),
  (chosen) => ({ mode: joinModes(chosen, isPredicting(scene.peek().mode)) }),
);
/** While true, nothing after the step may be shown. */
export const predicting = field(
  scene,
  ({ mode }) => isPredicting(mode),
  (on) => ({ mode: joinModes(layout.peek(), on) }),
);

export const program = computed<Program>(() => ({
  source: source.value,
  options: options.value,
  extension: fileName.value?.match(/\.([^.]+)$/)?.[1] ?? null,
}));

export const link = computed<Link>(() => ({ ...scene.value, extension: program.value.extension }));

/** The built-in example that has the present text; of several, the one whose options differ least. */
export const example = computed(() => {
  const sameText = catalog.value.examples.filter((example) => example.source === source.value);
  return sameText.sort((a, b) => differences(a.options, options.value) - differences(b.options, options.value))[0];
});

export function showScene(shown: Scene) {
  batch(() => {
    scene.value = completed(shown);
    openings.value++;
  });
}

/** With every field present, and the text as the editor holds it. */
function completed(given: Scene) {
  return {
    source: given.source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"),
    options: given.options,
    fileName: given.fileName ?? null,
    mode: given.mode ?? null,
    step: given.step ?? (isPredicting(given.mode) ? 0 : null),
    view: given.view ?? null,
    compare: given.compare ?? null,
    point: given.point ?? null,
    show: given.show ?? null,
  };
}

function layoutOf(mode: string | null): Layout {
  if (mode?.includes("embed")) return "embed";
  return mode?.includes("present") ? "present" : "normal";
}

function isPredicting(mode: Link["mode"]): boolean {
  return mode?.includes("predict") ?? false;
}

function joinModes(layout: Layout, predicting: boolean): string | null {
  const modes: string[] = [];
  if (layout !== "normal") modes.push(layout);
  if (predicting) modes.push("predict");
  return modes.join(",") || null;
}

/** A link's `mode` for this layout. */
export function modeOf(layout: Layout): string | null {
  return joinModes(layout, predicting.value);
}

/** A step of one analysis means nothing in another. */
export function forgetStep() {
  step.value = predicting.value ? 0 : null;
}

/** Selects a point in every view, or lets go of it if it was selected. */
export function togglePoint(point: number) {
  selectedPoint.value = selectedPoint.value === point ? null : point;
}
