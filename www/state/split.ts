import { setOptions } from "./actions";
import { configuration, outline, upToDate } from "./analysis";
import { without } from "./options";
import { options } from "./scene";

/** Keeps the branches of the tests on this line apart, or no longer. */
export function toggleSplit(line: number) {
  if (!upToDate.value || !outline.value) return;
  const { split } = outline.value;
  const lines = split.includes(line) ? split.filter((other) => other !== line) : [...split, line];
  const value = lines.sort((a, b) => a - b).join(",");
  // An empty value is needed only to overrule the program's own comment.
  const inherited = configuration.value?.options.find(({ name }) => name === "split")?.inherited ?? "";
  setOptions(value === inherited ? without(options.value, ["split"]) : { ...options.value, split: value });
}
