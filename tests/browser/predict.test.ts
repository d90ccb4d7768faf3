import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { button, linkTo, open, sees, stepCaption } from "./harness";

const box = (page: Page) => page.locator("#guess");
const judgement = (page: Page) => page.locator(".judgement");

async function guess(page: Page, point: number, text: string) {
  await sees(page.locator("label[for=guess]"), `point ${point},`);
  await box(page).fill(text);
  await box(page).press("Enter");
}

test("a guess that cannot be read gets a hint, and the question stays", async () => {
  const page = await open(linkTo("count := [1, +oo];\ncount := 2 * count", { mode: "predict", step: 1 }));
  await guess(page, 2, "cont > 0");
  await sees(judgement(page), /Not graded.*did you mean count\?.*count in \[3, \+oo\]/);
  await sees(stepCaption(page), /^Step 1 /);
  expect(await box(page).inputValue()).toBe("cont > 0");

  await guess(page, 2, "{count ↦ [1,+oo[}");
  await sees(judgement(page), "Right.");
  await guess(page, 3, "count => 2");
  await sees(judgement(page), /Right\..*=> is read as ≥/);
});

test("each question marks its point and starts with an empty box", async () => {
  const page = await open(linkTo("x := 1;\ny := x", { mode: "predict", step: 1 }));
  const asked = page.locator(".state .point.asked");
  await sees(asked, /^2$/);
  await box(page).fill("x = ");
  await button(page, "Reveal").click();
  await sees(asked, /^3$/);
  expect(await box(page).inputValue()).toBe("");
  await button(page, "Predict").click();
  await expect.poll(() => asked.count()).toBe(0);
});
