/** The editor's keys and colours. */

import { expect, test } from "vitest";
import { editor, linkTo, open, program, sees, siteUrl, stateAt } from "./harness";

const EDITS: [what: string, before: string, keys: string, after: string][] = [
  ["Enter keeps the indentation", "  x := 1;", "End Enter y", "  x := 1;\n  y"],
  ["Enter leaves no line of spaces", "  x := 1;", "End Enter Enter y", "  x := 1;\n\n  y"],
  ["Enter opens up a pair of brackets", " if (?) {}", "End ArrowLeft Enter y", " if (?) {\n   y\n }"],
  ["a line is added below", "  x := 1", "ControlOrMeta+Enter y", "  x := 1\n  y"],
  ["Backspace takes a level of indentation", "     x := 1", "End Home Backspace Backspace", "  x := 1"],
  [
    "Backspace and Delete join lines",
    "x := 1\n;\nskip",
    "Backspace ArrowDown Backspace End Delete Delete",
    "x := 1;kip",
  ],
  ["Backspace takes a whole character", "skip // 😀", "End Backspace", "skip // "],
  ["a selection is deleted", "x := 12", "End Shift+ArrowLeft Shift+ArrowLeft Delete", "x := "],
  ["lines are shifted", "x := 1;\n y := 2", "ControlOrMeta+a ControlOrMeta+[ ControlOrMeta+]", "  x := 1;\n  y := 2"],
  ["a line is moved and commented out", "x := 1;\nskip;", "Alt+ArrowDown ControlOrMeta+/", "skip;\n// x := 1;"],
  ["an edit is undone", "x := 1", "Delete Delete ControlOrMeta+z", "x := 1"],
  ["the caret goes to a bracket's partner", "x := (1 + (2))", "End ControlOrMeta+Shift+Backslash -", "x := -(1 + (2))"],
];

test("the keys edit as in any editor", async () => {
  const page = await open();
  for (const [what, before, keys, after] of EDITS) {
    await page.goto(siteUrl() + linkTo(before));
    await expect.poll(() => program(page)).toBe(before);
    await editor(page).focus();
    for (const key of keys.split(" ")) await page.keyboard.press(key);
    expect(await program(page), what).toBe(after);
  }
});

test("the brackets at the caret are marked, and a comment opened far above is still one", async () => {
  const page = await open(linkTo(`/*\n${"while\n".repeat(500)}*/\nif true then x := (1) fi`));
  await editor(page).press("ControlOrMeta+End");
  await sees(stateAt(page, 3), "x = 1");
  await sees(page.locator(".code-keyword"), /^if true then fi$/);
  for (const key of Array<string>(3).fill("ArrowLeft")) await page.keyboard.press(key);
  await sees(page.locator(".code-bracket"), "( )");
});

test("the status gives each old fact once", async () => {
  const page = await open("#example=octagons&step=9");
  await sees(page.locator(".status"), "Point 5 had sent = 0, left = 100.");
});

test("the arrows go on from a state whose text was clicked", async () => {
  const page = await open("#example=count");
  await stateAt(page, 2).click();
  await page.keyboard.press("ArrowDown");
  await sees(page.locator(".selection"), "Following point 3,");
});
