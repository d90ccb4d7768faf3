/** Small operations on the options that the user set. */

import type { Program } from "../protocol";

type Options = Program["options"];

export function only(options: Options, names: string[]): Options {
  return Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)));
}

export function without(options: Options, names: string[]): Options {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !names.includes(name)));
}

/** How many options have another value, or are set on one side only. */
export function differences(one: Options, other: Options): number {
  return Object.keys({ ...one, ...other }).filter((name) => one[name] !== other[name]).length;
}
