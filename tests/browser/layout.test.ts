/** Nothing is printed over anything else, Present can be read without a mouse, and small screens lose nothing. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import {
  button,
  linkTo,
  open,
  sees,
  showView,
  sidewaysScroll,
  siteUrl,
  stepCaption,
  type,
  view,
  visitor,
} from "./harness";
import { brokenFacts, hiddenParts, overprints } from "./legibility";
import { CROWDED, DEPOT, TWO_ON_A_LINE } from "./programs";
import { DIST, ROOT } from "./site";

const LAPTOP = { width: 1366, height: 768 };
const PROJECTOR = { width: 1024, height: 768 };

const present = async (code: string, more = {}) =>
  open(linkTo(code, { mode: "present", ...more }), await visitor({ viewport: PROJECTOR }));

/** Waits for the editor to draw, measure and scroll. */
const drawn = (page: Page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

async function shows(page: Page, code: string) {
  const firstLine = code.split("\n")[0] ?? "";
  await expect.poll(() => page.locator(".cm-line").first().textContent(), { interval: 10 }).toBe(firstLine);
  await page.locator("#app[data-analysed=true] .editor.settled, .unfinished").first().waitFor();
  await drawn(page);
}

test("the test for overprinting finds some", async () => {
  const page = await open(linkTo(TWO_ON_A_LINE));
  expect(await overprints(page)).toEqual([]);
  await page.addStyleTag({ content: ".states { height: 0 }" });
  expect(await overprints(page)).not.toEqual([]);
});

test.each([
  ["normal", LAPTOP],
  ["present", PROJECTOR],
])("no text covers other text in the %s layout, in the gallery or in typed programs", async (mode, viewport) => {
  const more = mode === "present" ? { mode } : undefined;
  const page = await open(linkTo("skip", more), await visitor({ viewport }));
  const faults: string[] = [];
  const look = async (name: string) => faults.push(...(await overprints(page)).map((fault) => `${name}: ${fault}`));
  for (const name of readdirSync(join(ROOT, "examples")).filter((name) => /\.(while|spl|c)$/.test(name))) {
    const code = readFileSync(join(ROOT, "examples", name), "utf8");
    await page.goto(siteUrl() + linkTo(code, more));
    await shows(page, code);
    await look(name);
  }
  await page.goto(siteUrl() + linkTo("skip", more));
  await shows(page, "skip");
  for (const code of [TWO_ON_A_LINE, CROWDED, DEPOT]) {
    await type(page, code);
    await page.locator(".cm-scroller").evaluate((scroller) => scroller.scrollTo(0, 0));
    await shows(page, code);
    await look(code);
    faults.push(...(await brokenFacts(page)));
  }
  expect(faults).toEqual([]);
});

test("in Present the active state is whole and in view at every step", async () => {
  const page = await present(DEPOT, { step: 0 });
  const steps = Number(/of (\d+)/.exec((await stepCaption(page).textContent()) ?? "")?.[1]);
  expect(steps).toBeGreaterThan(40);
  for (let step = 1; step <= steps; step++) {
    await page.keyboard.press("PageDown");
    await stepCaption(page).getByText(`Step ${step} of`).waitFor();
    await drawn(page);
    const faults = [...(await hiddenParts(page, ".state.active")), ...(await brokenFacts(page))];
    expect(faults, `step ${step}`).toEqual([]);
    expect(await page.locator(".state.active .fold").count(), `step ${step}`).toBe(0);
  }
});

test("in Present the result shows every loop and every verdict, whatever the view", async () => {
  const page = await present(DEPOT, { domain: "octagons", view: "plot" });
  const result = page.getByRole("region", { name: "Result" });
  await sees(result, /Loop, line 11.*capacity = 16.*Loop, line 18.*Assertion, line 17.*line 23.*ivision, line 24/);
  expect(await hiddenParts(page, ".conclusions :is(dt, dd)")).toEqual([]);
  await page.keyboard.press("PageUp");
  await result.waitFor({ state: "detached" });
});

test("in Present the Table and the pictures of a long program show the step, in large type", async () => {
  const page = await present(DEPOT, { view: "table", step: 0 });
  await page.keyboard.press("]");
  await sees(view(page).locator("td[aria-current=true]"), /∇.*capacity = 16.*count ∈ \[0, \+∞\).*shipped = 0/);
  expect(await hiddenParts(page, "td[aria-current=true]")).toEqual([]);

  const smallestType = () =>
    page.$$eval(".stage > svg text", (texts) =>
      Math.min(
        ...texts.map((text) => Number(text.getAttribute("font-size")) * ((text as SVGTextElement).getCTM()?.a ?? 0)),
      ),
    );
  await showView(page, "Graph");
  await sees(view(page).locator(".stage > svg text"), /count ∈ \[0, \+∞\), ticks ∈ \[0, \+∞\)/);
  const active = await page.locator(".state.active").getAttribute("data-point");
  await expect.poll(() => hiddenParts(page, `.node[data-point="${active}"]`)).toEqual([]);
  expect(await smallestType()).toBeGreaterThanOrEqual(15);
  for (const title of ["Plot", "Lattice"]) {
    await showView(page, title);
    await sees(view(page).locator(".picture-caption"), "+∞");
    await expect.poll(() => hiddenParts(page, ".stage > svg, .picture-caption > *")).toEqual([]);
    expect(await smallestType(), title).toBeGreaterThanOrEqual(14);
  }
});

test("an exercise in a short frame on a phone shows its question", async () => {
  const frame = await visitor({ viewport: { width: 360, height: 440 }, hasTouch: true });
  const page = await open(linkTo(DEPOT, { mode: "embed,predict", step: 14 }), frame);
  await page.locator("#guess").waitFor();
  await expect.poll(() => hiddenParts(page, ".predict, .state.active")).toEqual([]);
  await button(page, "Reveal").click();
  await sees(stepCaption(page), "Step 15");
  await expect.poll(() => hiddenParts(page, ".predict, .state.active")).toEqual([]);
});

test("nothing scrolls sideways at 320 px", async () => {
  const phone = await visitor({ viewport: { width: 320, height: 640 }, hasTouch: true });
  for (const mode of ["predict", "embed", "present"]) {
    const page = await open(linkTo(CROWDED, { mode, step: 9 }), phone);
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      await sees(view(page), /\S/);
      expect(await sidewaysScroll(page), `${mode}: ${await tab.textContent()}`).toBe(0);
    }
    expect((await view(page).boundingBox())?.width, mode).toBe(320);
  }
});

test("the built page uses nothing that Safari 16 lacks", () => {
  const assets = join(DIST, "assets");
  const built = (ending: string) =>
    readdirSync(assets)
      .filter((name) => name.endsWith(ending))
      .map((name) => readFileSync(join(assets, name), "utf8"))
      .join("\n");
  expect(built(".css")).toContain("--paper");
  const later = /light-dark\(|color-mix\(|:popover-open|@starting-style|@scope|\dr?lh\b|[{};]&|\(width *[<>]/g;
  expect(built(".css").match(later)).toBeNull();
  expect(
    built(".js").match(/popovertarget|(show|hide)Popover|\(\?<[=!]|withResolvers|(Object|Map)\.groupBy/g),
  ).toBeNull();
});
