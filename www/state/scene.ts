/** What the user has chosen: all that a link holds. Everything else on the page is computed from it. */

import { batch, computed, signal } from "@preact/signals";
import type { Catalog, Link, Program } from "../protocol";

export type Options = Program["options"];
export type Layout = "normal" | "present" | "embed";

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

export const source = signal("");
/** Only those that the user set. */
export const options = signal<Options>({});
export const fileName = signal<string | null>(null);
/** Null for the result. */
export const step = signal<number | null>(null);
export const selectedPoint = signal<number | null>(null);
/** Null for the first view. */
export const viewName = signal<string | null>(null);
export const layout = signal<Layout>("normal");
/** While true, nothing after the step may be shown. */
export const predicting = signal(false);
/** The options in which the other side of a comparison differs. */
export const compared = signal<Options | null>(null);
/** The variables that a picture shows, joined by commas. */
export const shownVariables = signal<string | null>(null);
/** Counts the programs opened, as opposed to edited. */
export const openings = signal(0);

export const program = computed<Program>(() => ({
  source: source.value,
  options: options.value,
  extension: fileName.value?.match(/\.([^.]+)$/)?.[1] ?? null,
}));

/** The built-in example that has the present text. */
export const example = computed(() => {
  const sameText = catalog.value.examples.filter((example) => example.source === source.value);
  const agreement = ({ options: own }: { options: Options }) =>
    Object.keys({ ...own, ...options.value }).reduce((sum, name) => sum - +(own[name] !== options.value[name]), 0);
  return sameText.sort((a, b) => agreement(b) - agreement(a))[0];
});

export type Scene = Link & { fileName?: string | null };

export const link = computed<Link>(() => ({
  ...program.value,
  step: step.value,
  view: viewName.value,
  mode: modeOf(layout.value),
  compare: compared.value,
  point: selectedPoint.value,
  show: shownVariables.value,
}));

/** A link's `mode` for this layout. */
export function modeOf(layout: Layout): string | null {
  return [layout !== "normal" && layout, predicting.value && "predict"].filter(Boolean).join(",") || null;
}

export function showScene(scene: Scene) {
  const modes = scene.mode?.split(",") ?? [];
  batch(() => {
    source.value = scene.source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
    options.value = scene.options;
    fileName.value = scene.fileName ?? null;
    layout.value = (["embed", "present"] as const).find((name) => modes.includes(name)) ?? "normal";
    predicting.value = modes.includes("predict");
    step.value = scene.step ?? (predicting.value ? 0 : null);
    viewName.value = scene.view ?? null;
    compared.value = scene.compare ?? null;
    selectedPoint.value = scene.point ?? null;
    shownVariables.value = scene.show ?? null;
    openings.value++;
  });
}

/** A step of one analysis means nothing in another. */
export function forgetStep() {
  step.value = predicting.value ? 0 : null;
}

/** Selects a point in every view, or lets go of it if it was selected. */
export function togglePoint(point: number) {
  selectedPoint.value = selectedPoint.value === point ? null : point;
}
