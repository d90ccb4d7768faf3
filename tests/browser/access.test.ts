/** Screen readers, keyboards and phones. */

import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import {
  button,
  linkTo,
  open,
  PHONE,
  sees,
  showView,
  sidewaysScroll,
  stepCaption,
  type,
  view,
  violations,
  visitor,
} from "./harness";

const MIXED = `// One check of each kind
i := 0; j := 0; n := [0, 3];
while i < 10 do
  i := i + 1;
  j := j + 1
done;
if i < 0 then assert false fi;
assert i = 10;
assert j = 10;
assert n != 2`;

/** Takes the page through each view, menu and mode, and gathers what `inspect` finds in each. */
async function tour(page: Page, inspect: () => Promise<string[]>): Promise<string[]> {
  const found: string[] = [];
  const look = async (where: string) => found.push(...(await inspect()).map((fault) => `${where}: ${fault}`));
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    await sees(view(page), /\S/);
    await look(String(await tab.textContent()));
  }
  await showView(page, "Checks");
  for (const inquiry of ["Why?", "Step through the failing run"]) {
    await button(page, inquiry).click();
    await sees(page.locator(".inquiry"), /^[^…]+$/);
    await look(inquiry);
  }
  for (const menu of ["Examples", "Course", /^Domain/, "More…", "Export", "Share", "File", "Help"]) {
    await button(page, menu).click();
    await sees(page.getByRole("dialog"), /\S/);
    await look(String(menu));
    await page.keyboard.press("Escape");
  }
  await showView(page, "Table");
  await button(page, "Predict").click();
  await page.locator("#guess").waitFor();
  await look("Predict");
  await button(page, "Present").click();
  await look("Present");
  await type(page, "while (");
  await sees(page.getByRole("alert"), "Line 1");
  await look("an error");
  return found;
}

test.each(["light", "dark"] as const)("axe-core finds no violation in the %s theme", async (colorScheme) => {
  const page = await open(linkTo(MIXED), await visitor({ colorScheme }));
  expect(await tour(page, () => violations(page))).toEqual([]);
});

test("nothing scrolls sideways at 390 px", async () => {
  const page = await open(linkTo(MIXED), await visitor(PHONE));
  const overflow = async () => {
    const panes = await page
      .locator(".view, .cm-scroller, .menu, .dialog-body")
      .evaluateAll((all) => all.filter((pane) => pane.scrollWidth > pane.clientWidth).map((pane) => pane.className));
    return (await sidewaysScroll(page)) > 0 ? ["the page", ...panes] : panes;
  };
  expect(await tour(page, overflow)).toEqual([]);
});

test("Tab leads through the whole page, in and out of the editor and the menus", async () => {
  const page = await open();
  const focused = () =>
    page.evaluate(() => document.activeElement?.ariaLabel ?? document.activeElement?.textContent?.trim());
  const tabTo = async (name: string) => {
    for (let presses = 0; presses < 40 && (await focused()) !== name; presses++) await page.keyboard.press("Tab");
    expect(await focused()).toBe(name);
  };
  await tabTo("Examples");
  const title = await page.title();
  await page.keyboard.press("Enter");
  await page.locator(".item").first().waitFor();
  for (const key of ["Tab", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await expect.poll(() => page.title()).not.toBe(title);
  expect(await focused()).toBe("Examples");

  await tabTo("Program");
  await tabTo("Working");
  await page.keyboard.press("ArrowRight");
  await page.getByRole("table").waitFor();
  await tabTo("Start");
  await page.keyboard.press("Enter");
  await page.keyboard.press("ArrowRight");
  await sees(stepCaption(page).locator(".spoken"), /point/i);
});

test("the theme can be changed, and is remembered", async () => {
  const page = await open();
  const ground = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await ground();
  await button(page, "Dark theme").click();
  await page.reload();
  await button(page, "Light theme").waitFor();
  expect(await ground()).not.toBe(light);
});
