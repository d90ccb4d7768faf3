/** The analyser names an option by its flag. The page names it as its field does. */

import { catalog } from "../state/scene";

/** Such as `--delay`, or `--analysis fb`, in backquotes. */
const FLAG = /`--([a-z-]+)(?: ([^`]+))?`/g;

export function inPageWords(message: string): string {
  return message.replace(FLAG, (flag: string, name: string, value?: string) => {
    const title = catalog.value.options.find((option) => option.name === name)?.title;
    if (title === undefined) return flag;
    return value === undefined ? `“${title}”` : `\`${value}\` under “${title}”`;
  });
}

/** The first option that a message names. */
export function optionNamed(message: string): string | undefined {
  return [...message.matchAll(FLAG)][0]?.[1];
}
