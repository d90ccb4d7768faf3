/** Working, Checks and Compare on programs unlike the gallery, above all at a projector. */

import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { button, linkTo, open, sees, stepCaption, view, visitor } from "./harness";
import { DEPOT } from "./programs";

const PROJECTOR = { viewport: { width: 1024, height: 768 } };

/** The visible elements that reach past the view's pane, or have content that does not fit them. */
function cutOff(page: Page, selector: string): Promise<string[]> {
  return view(page).evaluate((pane, selector) => {
    const frame = pane.getBoundingClientRect();
    const isCut = (element: Element) => {
      const { bottom, right } = element.getBoundingClientRect();
      return bottom > frame.bottom + 1 || right > frame.right + 1 || element.scrollWidth > element.clientWidth + 1;
    };
    return [...pane.querySelectorAll(selector)].filter(isCut).map((element) => element.textContent);
  }, selector);
}

test.each(["intervals", "polyhedra"])("in Present, each step of 25 lines ends in view with %s", async (domain) => {
  const page = await open(linkTo(DEPOT, { domain, mode: "present", step: 10 }), await visitor(PROJECTOR));
  for (let step = 11; step <= 36; step++) {
    await page.keyboard.press("PageDown");
    await sees(page.locator(".view-title"), `Step ${step}:`);
    expect(await cutOff(page, ".explanation :is(.sentence, .values, .fact-lists, .tree)")).toEqual([]);
  }
});

test("the result is shown as the result, and leads to the first widening", async () => {
  const page = await open(linkTo(DEPOT));
  await sees(page.locator(".view-title"), /^The result/);
  await button(page, /^Go to the first/).click();
  await sees(stepCaption(page), "Step 13 ");
  await sees(page.locator(".values tbody tr", { hasText: "ticks" }), /\[0, 1\].*\[0, \+∞\)/);
  await sees(page.locator(".fact-lists"), /unchanged.*capacity = 16/);
});

test("a tree that is too wide for its pane is laid out downward", async () => {
  const terms = Array.from({ length: 10 }, (_, index) => `weight_${index} * 1000`).join(" + ");
  const page = await open(linkTo(`assume ${terms} <= 5`), await visitor({ viewport: { width: 700, height: 3000 } }));
  await sees(page.locator(".tree"), "weight_9");
  expect(await cutOff(page, ".tree")).toEqual([]);
});

test("in Present, Why? and its table are whole", async () => {
  const page = await open(linkTo(DEPOT, { mode: "present", view: "checks" }), await visitor(PROJECTOR));
  await button(page, "Why?").first().click();
  await sees(page.locator(".inquiry"), /count ≥ 17.*unchanged/);
  expect(await cutOff(page, ".inquiry :is(p, .values)")).toEqual([]);
});

test("Compare puts α under the exact sets, also when they are on the left", async () => {
  const parameters = { domain: "concrete", view: "compare", compare: "--domain intervals" };
  const page = await open(linkTo("x := [0, 3]; y := x - x", parameters));
  const cells = page.locator(".compare tbody tr").nth(2).locator("td");
  await sees(cells.first(), "α:");
  await sees(cells.last(), "statement by statement");
});
