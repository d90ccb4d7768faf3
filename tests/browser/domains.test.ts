/** A domain of one's own: written, broken, mended and shared. And the calculator. */

import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { button, linkTo, open, sees, share, showView, stateAt, view, violations, visitor } from "./harness";

const SHARING = "stock := [1, 9];\nshare := stock / 4;\nassert stock > 0";

const definition = (page: Page) => page.getByRole("textbox", { name: "Definition" });

async function addLine(page: Page, line: string) {
  await definition(page).press("ControlOrMeta+End");
  await page.keyboard.insertText(`${line}\n`);
}

test("a domain is written, broken, mended and shared", async () => {
  const page = await open(linkTo(SHARING));
  await page.getByRole("button", { name: /^Domain/ }).click();
  await page.getByRole("button", { name: /^Your own/ }).click();
  await sees(view(page), "Every law holds.");
  await sees(stateAt(page, 2), "stock: +");

  await addLine(page, "div(POS, POZ) = POS");
  await sees(page.locator(".finding"), "did you mean POS");
  await definition(page).press("ControlOrMeta+z");
  await addLine(page, "div(POS, POS) = POS");
  await sees(page.locator(".finding"), "POS / POS = POS, but 1 / 2 = 0");
  await sees(stateAt(page, 3), /share: \+.*but a real run has stock = \d, share = 0/);
  await sees(page.locator(".status"), "Unsound");
  expect(await page.locator(".verdict-gutter .proved").count()).toBe(0);
  expect(await violations(page)).toEqual([]);

  await page.getByRole("combobox", { name: "Table" }).selectOption("div");
  await page.getByRole("combobox", { name: "div(POS, POS)" }).selectOption("top");
  await sees(definition(page), "div(POS, POS) = top");
  await sees(view(page), "Every law holds.");
  await sees(page.locator(".status"), "Invariants.");

  await page.reload();
  await sees(definition(page), "div(POS, POS) = top");
  const other = await open(await share(page), await visitor());
  await sees(definition(other), "div(POS, POS) = top");
  await sees(stateAt(other, 2), "stock: +");
  await showView(other, "Lattice");
  await button(other, "Calculator").click();
  await other.getByRole("textbox", { name: "Expression" }).fill("POS * NEG");
  await sees(view(other).getByRole("status"), "= −");
});

test("the analysis follows a renamed domain, and a widening that never ends shows its chain", async () => {
  const text = "domain steps\nvalue upto(b) means n <= b\nalpha(a, b) = upto(b)\n";
  const page = await open(linkTo("x := 3", { domain: "steps,parity", definition: text, view: "domain" }));
  await sees(page.locator(".finding"), "upto(0) ⊏ upto(1) ⊏ upto(2)");
  await definition(page).press("ControlOrMeta+Home");
  await page.keyboard.press("End");
  await page.keyboard.insertText("2");
  await sees(page.getByRole("button", { name: /^Domain/ }), "steps2 × Parity");
});

test("a definition survives a reload at once, and starting again from a template", async () => {
  const page = await open(
    linkTo("x := 3", { domain: "mine", definition: "domain mine\nvalue P means n > 0\n", view: "domain" }),
  );
  await addLine(page, "// first thoughts");
  await page.reload();
  await sees(definition(page), "first thoughts");

  await button(page, /^Definition/).click();
  await page.getByRole("button", { name: /^Parity/ }).click();
  await sees(definition(page), /odd/i);
  await addLine(page, "// second thoughts");
  const stored = () => page.evaluate(() => JSON.stringify(localStorage));
  await expect.poll(stored).toContain("second thoughts");
  expect(await stored()).toContain("first thoughts");
});

test("the calculator draws a set, and γ of its abstraction", async () => {
  const page = await open(linkTo("x := 0", { view: "lattice", show: ":calculator" }));
  await sees(view(page).getByRole("status"), "= [0, 3]");
  await view(page).getByRole("img", { name: "γ([0, 3]) holds 0, 1, 2, 3 between" }).waitFor();
  await page.getByRole("textbox", { name: "Expression" }).fill("alpha {(0, 0), (1, 2)}");
  await view(page)
    .getByRole("img", { name: /holds 2 of the points shown; .* holds 6 of/ })
    .waitFor();
  expect(await violations(page)).toEqual([]);
});
