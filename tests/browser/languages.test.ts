/** The languages in the page: what is detected, how points are named, and the analyser's stack. */

import { test } from "vitest";
import { linkTo, open, sees, stateAt } from "./harness";

test("TIP is told from its text", async () => {
  const page = await open(linkTo("main() {\n  var x;\n  x = 6 * 7;\n  return x;\n}"));
  await sees(page.getByRole("combobox", { name: "Language" }), "TIP (detected)");
  await sees(stateAt(page, 3), "x = 42");
});

test("a block's label names its point", async () => {
  const page = await open(linkTo("[p := 5]^7;\n[skip]^1"));
  await sees(stateAt(page, 2), "p = 5");
  await sees(page.locator('.state[data-point="0"]'), /^\s*7/);
});

test("brackets nested up to the limit fit the worker's stack", async () => {
  const nested = (open: string, core: string) => open.repeat(399) + core + ")".repeat(399);
  for (const program of [
    `a := ${nested("(", "7")}`,
    `int main() { int a = ${nested("+(", "7")}; }`,
    `#define M(v) v\nint a = ${nested("M(", "7")};`,
  ]) {
    await sees(stateAt(await open(linkTo(program)), 2), "a = 7");
  }
});

test.each([
  ["if x > 0 then\n", "fi\n"],
  ["while ? do\n", "done\n"],
])("the deepest nest that the limits allow fits the browser's stack: %s", async (opening, closing) => {
  const page = await open(linkTo(`${opening.repeat(995)}x := 1\n${closing.repeat(995)}`));
  await sees(page.locator(".status"), "Invariants");
});
