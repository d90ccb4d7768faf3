/** What the page shows while it waits for the analyser. The tests hold its answers back, and so time nothing. */

import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { analysed, COUNT, editor, linkTo, open, sees, siteUrl, stateAt, stepCaption, TWINS, type } from "./harness";

/** From the first answer that holds `mark` on, the worker keeps its answers until they are released. */
async function holdAnswers(page: Page, mark: string) {
  const [worker] = page.workers();
  if (!worker) throw new Error("the page has no worker");
  const hold = await worker.evaluateHandle((mark) => {
    const post = self.postMessage.bind(self);
    const held: unknown[] = [];
    self.postMessage = (message: unknown) => {
      if (held.length > 0 || JSON.stringify(message).includes(mark)) held.push(message);
      else post(message);
    };
    return { held, post };
  }, mark);
  return {
    holds: (text: string) => expect.poll(() => hold.evaluate(({ held }) => JSON.stringify(held))).toContain(text),
    release: () =>
      hold.evaluate(({ held, post }) => {
        self.postMessage = post;
        for (const message of held) post(message);
      }),
  };
}

const ANY = "";
const STATES = '"settled":';

test("during a slow analysis the last result does not pass for the present one", async () => {
  const page = await open(linkTo(COUNT));
  const verdict = page.locator(".verdict-gutter .verdict");
  await verdict.waitFor();
  const answers = await holdAnswers(page, ANY);
  await type(page, COUNT.replace("i := 0", "i := 500"));
  await sees(page.locator(".status"), "Analysing…");
  for (const part of [".editor", ".view", ".step-caption"]) await page.locator(`${part}.stale`).waitFor();
  expect(await verdict.isVisible()).toBe(false);
  await answers.release();
  await sees(stateAt(page, 2), "i = 500");
  await verdict.waitFor();
  expect(await page.locator(".stale").count()).toBe(0);
});

test("a program that is opened never has the states of the one before", async () => {
  const page = await open(linkTo(TWINS));
  const answers = await holdAnswers(page, STATES);
  await page.goto(siteUrl() + linkTo("k := 3"));
  await answers.holds(STATES);
  await page.locator("#app[data-analysed=true] .editor.stale").waitFor();
  expect(await page.locator(".state").allTextContents()).toEqual([]);
  await answers.release();
  await analysed(page);
  await sees(stateAt(page, 2), "k = 3");
});

test("while an edit numbers the points afresh, no state moves to another line", async () => {
  const page = await open(linkTo("a := 1;\nb := 2;\nskip"));
  const answers = await holdAnswers(page, STATES);
  await editor(page).press("ControlOrMeta+Home");
  await page.keyboard.insertText("skip;\n");
  await answers.holds(STATES);
  await page.locator("#app[data-analysed=true] .editor.stale").waitFor();
  const top = async (selector: string, hasText: RegExp) =>
    (await page.locator(selector, { hasText }).first().boundingBox())?.y ?? NaN;
  const offset = async () => Math.abs((await top(".state", /b\s=\s2/)) - (await top(".cm-line", /b := 2/)));
  expect(await offset()).toBeLessThan(2);
  await answers.release();
  await sees(stateAt(page, 4), "a = 1");
  await expect.poll(offset).toBeLessThan(2);
});

test("the caption waits for the states of its step", async () => {
  const page = await open(linkTo(COUNT, { step: 0 }));
  const answers = await holdAnswers(page, STATES);
  for (const key of Array<string>(3).fill("ArrowRight")) await page.keyboard.press(key);
  // The page asks for its new address well after its patience with the states has run out.
  await answers.holds("step=3");
  await sees(stepCaption(page), "Step 0 of");
  await answers.release();
  await sees(stepCaption(page), "Step 3 of");
  await sees(stateAt(page, 3), "i = 0");
});
