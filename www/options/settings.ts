/** A configuration as the menus see it: the main one, or the other side of a comparison. */

import { computed } from "@preact/signals";
import type { Configuration, OptionInfo, Problem } from "../protocol";
import { setOptions } from "../state/actions";
import { configuration, problem } from "../state/analysis";
import { without } from "../state/options";
import { catalog, options, type Options } from "../state/scene";
import { inPageWords, optionNamed } from "./faults";

export interface Setting extends OptionInfo {
  value: string;
  /** The user set it. */
  chosen: boolean;
  applies: boolean;
  /** Why the analyser refuses its value. */
  fault?: string;
  set(value: string): void;
}

export interface Settings {
  all: Setting[];
  course: string | null;
  named(name: string): Setting | undefined;
  replace(options: Options): void;
  chosen: Options;
}

/** A refusal that names no option, such as an unknown point, is about the one that was set last. */
let lastSet: string | undefined;

/** `chosen` is an `overlay` if it lies over other options of the user's: it must then spell out even a default. */
export function settingsOf(
  configuration: Configuration | null,
  chosen: Options,
  replace: (options: Options) => void,
  overlay = false,
  refusal: Problem | null = null,
): Settings {
  const fault = refusal && !refusal.range ? refusal.message : undefined;
  const faulty = fault && (optionNamed(fault) ?? lastSet);
  const all = catalog.value.options.map((info): Setting => {
    const known = configuration?.options.find(({ name }) => name === info.name);
    const inherited = (overlay ? options.value[info.name] : undefined) ?? known?.inherited ?? info.default;
    const others = without(chosen, [info.name]);
    return {
      ...info,
      value: chosen[info.name] ?? inherited,
      chosen: info.name in chosen && chosen[info.name] !== inherited,
      applies: known?.applies ?? true,
      fault: fault && faulty === info.name && info.name in chosen ? inPageWords(fault) : undefined,
      set(value) {
        lastSet = info.name;
        replace(value === inherited || value === "" ? others : { ...others, [info.name]: value });
      },
    };
  });
  const named = (name: string) => all.find((setting) => setting.name === name);
  return { all, course: configuration?.course ?? null, named, replace, chosen };
}

export const mainSettings = computed(() =>
  settingsOf(configuration.value, options.value, setOptions, false, problem.value),
);
