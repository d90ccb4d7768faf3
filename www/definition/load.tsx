/** The only part of this folder that the first screen holds. The editor loads when a definition is first shown. */

import { computed, signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { configuration } from "../state/analysis";
import { warn } from "../state/notice";
import { options } from "../state/scene";

type Loaded = typeof import("./index");

const loaded = signal<Loaded | null>(null);

/** The user's own text, or else one that the program's first line gives. */
export const definition = computed<string | null>(() => {
  const inherited = configuration.value?.options.find(({ name }) => name === "definition")?.inherited;
  return options.value.definition ?? (inherited || null);
});

export async function withDefinitions(use: (loaded: Loaded) => unknown = () => {}) {
  try {
    if (!loaded.peek()) loaded.value = await import("./index");
  } catch {
    return warn("The editor of domains could not be loaded. Check the connection, and reload the page.");
  }
  const module = loaded.peek();
  if (module) await use(module);
}

export function DefinitionView() {
  useLayoutEffect(() => void withDefinitions(), []);
  const Workshop = loaded.value?.Workshop;
  return Workshop ? <Workshop /> : null;
}
