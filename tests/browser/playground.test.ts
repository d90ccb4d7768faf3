/** The main path: a program in, its iterates on the page, a link out. */

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import {
  button,
  COUNT,
  editor,
  linkTo,
  open,
  program,
  sees,
  share,
  stateAt,
  stepCaption,
  type,
  view,
  visitor,
} from "./harness";
import { DIST } from "./site";

test("the first screen is analysed, and fits without scrolling", async () => {
  const page = await open();
  await sees(stepCaption(page), "Result");
  await sees(view(page), "∇");
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(768);
  expect(page.url()).not.toContain("#");
});

test("all that the first screen loads stays under 1.5 MB gzipped", async () => {
  const context = await visitor();
  const addresses = new Set<string>();
  context.on("request", (request) => addresses.add(request.url()));
  await open("", context);
  // A quick build's analyser is larger by design, so then only the rest is bounded.
  const isQuick = process.env.NABLA_QUICK === "true";
  const files = [...addresses].filter(
    (address) => address.startsWith("http") && !(isQuick && address.endsWith(".bin")),
  );
  const sizes = await Promise.all(
    files.map(async (address) => gzipSync(await (await fetch(address)).arrayBuffer()).length),
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(isQuick ? 250_000 : 1_500_000);
});

test("type, change the widening, step both ways, and share the step", async () => {
  const page = await open();
  await type(page, COUNT);
  await sees(stateAt(page, 3), "i ∈ [0, 40]");
  const widened = await stepCaption(page).textContent();

  await page.getByLabel("Widening", { exact: true }).selectOption("none");
  await expect.poll(() => stepCaption(page).textContent()).not.toBe(widened);
  await button(page, "Start").click();
  for (let count = 0; count < 10; count++) await page.keyboard.press("ArrowRight");
  await sees(stepCaption(page), "Step 10 of");
  await button(page, "Back").click();
  await sees(stepCaption(page), "Step 9 of");
  await sees(stateAt(page, 3), "i ∈ [0, 2]");

  const other = await open(await share(page));
  expect(await program(other)).toBe(COUNT);
  await sees(stepCaption(other), "Step 9 of");
  await sees(stateAt(other, 3), "i ∈ [0, 2]");
  expect(await other.getByLabel("Widening", { exact: true }).inputValue()).toBe("none");
});

test("the offline file works from disk, with no network", async () => {
  const context = await visitor({ offline: true });
  const page = await open(pathToFileURL(join(DIST, "nabla.html")).href, context);
  await type(page, COUNT);
  await sees(stateAt(page, 3), "i ∈ [0, 40]");
  await page.keyboard.press("3");
  await sees(view(page), "Point 3, a widening point: i ∈ [0, 40]");
  await button(page, "Share").click();
  await sees(page.getByRole("dialog", { name: "Share" }), "Others cannot open this address");
});

test("keys move by step, by round and to the next ∇ or Δ, and Space plays", async () => {
  const page = await open(linkTo(COUNT));
  await page.keyboard.press("Home");
  await sees(stepCaption(page), "Step 0 of");
  await sees(page.locator(".status"), "not yet invariants");
  await page.keyboard.press("]");
  await sees(stateAt(page, 3), "i ∈ [0, +∞)");
  await sees(page.locator(".state.active .changed"), "+∞");
  await sees(page.locator(".status"), "had i = 0");
  await page.keyboard.press("]");
  await sees(stepCaption(page), "descending");
  await page.keyboard.press("Home");
  await page.keyboard.press("Shift+ArrowRight");
  await sees(stepCaption(page), /Step [1-9]/);

  await page.getByLabel("Speed of play").selectOption("20");
  await view(page).press("Space");
  await sees(stepCaption(page), "Result");
  await button(page, "Play").waitFor();
});

test("verdicts and dead code show only once the states are invariants", async () => {
  const page = await open(linkTo("x := 1;\nif x < 0 then\n  x := 2\nfi;\nassert x = 1"));
  const struck = () =>
    page
      .locator(".code-unreachable")
      .first()
      .evaluate((code) => getComputedStyle(code).textDecorationLine);
  await page.locator(".verdict-gutter .proved").waitFor();
  expect(await struck()).toBe("line-through");
  await page.keyboard.press("Home");
  await page.locator(".verdict-gutter .proved").waitFor({ state: "hidden" });
  expect(await struck()).toBe("none");
});

test("a click selects a point and changes nothing else; its ∇ toggle widens there", async () => {
  const page = await open(linkTo(COUNT, { step: 5 }));
  await stateAt(page, 5).click();
  await sees(page.locator(".selection"), "point 5");
  await sees(stepCaption(page), "Step 5 of");
  await page.locator(".state.selected .point").press("ArrowUp");
  await sees(page.locator(".selection"), "point 4");

  await button(page, "Widen at point 4").click();
  await page.locator('[aria-label="Widen at point 4"][aria-pressed=true]').waitFor();
  expect(await share(page)).toContain("widen-at=");
});

test("the menus set a course, a product and the options that apply", async () => {
  const page = await open(linkTo("i := 0;\nwhile i < 9 do\n  i := i + 2\ndone"));
  await button(page, /^Domain/).click();
  await page.getByLabel("Congruences as a factor of a product", { exact: true }).check();
  await page.keyboard.press("Escape");
  await sees(stateAt(page, 6), "i = 10");

  await button(page, /^More…/).click();
  await page.getByLabel("Reduction").selectOption("none");
  await sees(stateAt(page, 6), "[9, 10]");
  expect(await page.getByLabel("Probabilities").count()).toBe(0);
  await page.keyboard.press("Escape");

  await button(page, "Course").click();
  await button(page, /^Cousot, calculational/).click();
  await sees(page.locator(".states"), "INI");
  await page.goBack();
  await sees(stateAt(page, 6), "[9, 10]");
  await page.goForward();
  await sees(page.locator(".states"), "INI");
});

test("an analysis that does not converge can be walked and continued", async () => {
  const page = await open(linkTo("i := 0;\nwhile ? do\n  i := i + 1\ndone", { widening: "none", "max-steps": 20 }));
  await sees(stepCaption(page), "Stopped after 20 steps");
  await button(page, "Continue").click();
  await sees(stepCaption(page), /Stopped after (?!20 )/);
  await page.keyboard.press("Home");
  await sees(stepCaption(page), "Step 0 of");
});

test("the language is detected and highlighted, and a program is never markup", async () => {
  const page = await open();
  await type(page, "int main() {\n  int x = 3; // <img src=x onerror=alert(1)>\n  return x;\n}");
  await sees(page.locator("#language option:checked"), "C (detected)");
  await sees(page.locator(".code-keyword"), "return");
  await sees(page.locator(".code-comment"), "<img src=x");
  expect(await page.locator("main img[src]").count()).toBe(0);
  await type(page, "var x: int;\nbegin\n  x = 1;\nend");
  await sees(page.locator("#language option:checked"), "Spl (detected)");
});

test("a long state folds, with what changed first", async () => {
  const names = Array.from({ length: 30 }, (_, index) => `v${index}`);
  const page = await open(linkTo(`${names.join(", ")} := ${names.map(() => 0).join(", ")};\nv29 := 7`, { step: 3 }));
  await sees(stateAt(page, 3), /^v29 = 7/);
  expect(await stateAt(page, 3).textContent()).not.toContain("v28");
  await stateAt(page, 3).getByRole("button").click();
  await sees(stateAt(page, 3), "v28 = 0, v29 = 7");
});

test("of 2,000 lines only those near the screen are drawn, each level with its state", async () => {
  const page = await open(linkTo(Array.from({ length: 2000 }, (_, index) => `x := ${index + 1};`).join("\n")));
  await editor(page).press("ControlOrMeta+End");
  await sees(stateAt(page, 2001), "x = 2000");
  expect(await page.locator(".state").count()).toBeLessThan(300);
  const top = async (selector: string) => (await page.locator(selector).last().boundingBox())?.y ?? NaN;
  await expect.poll(async () => Math.abs((await top(".state")) - (await top(".cm-line")))).toBeLessThan(2);
});
