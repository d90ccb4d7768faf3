/** Graph, Plot and Lattice: each is driven, restored by its link, and exported. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import {
  button,
  COUNT,
  exported,
  linkTo,
  open,
  PHONE,
  sees,
  share,
  showView,
  sidewaysScroll,
  stepCaption,
  TWINS,
  view,
  violations,
  visitor,
} from "./harness";

const picture = (page: Page) => view(page).locator(".stage > svg");
const describes = (page: Page, text: string) =>
  expect.poll(() => picture(page).getAttribute("aria-label")).toContain(text);
const menu = (page: Page, name: string) => view(page).getByRole("combobox", { name, exact: true });
const node = (page: Page, point: number) => picture(page).locator(`.node[data-point="${point - 1}"]`);
const inWords = (page: Page) => page.getByRole("list", { name: "The graph in words" });

test("Graph follows the step without moving, and a click selects a point everywhere", async () => {
  const page = await open(linkTo(COUNT, { view: "graph", step: 0 }));
  const before = await node(page, 3).boundingBox();
  await page.keyboard.press("]");
  await sees(inWords(page), "Point 3, a widening point: i ∈ [0, +∞)");
  await sees(inWords(page), /Point 5: i = 1\. To 3, read by this step/);
  expect(await node(page, 3).boundingBox()).toEqual(before);
  await node(page, 4).click();
  await sees(page.locator(".selection"), "point 4");
  const again = await open(await share(page));
  await expect.poll(() => menu(again, "Follow").inputValue()).toBe("3");
  await sees(inWords(again), "i ∈ [0, +∞)");
});

test("Graph zooms, pans and fits, by keyboard and by mouse", async () => {
  const page = await open(linkTo(COUNT, { view: "graph", step: 3 }));
  const stage = view(page).locator(".stage");
  const width = async () => (await picture(page).boundingBox())?.width ?? 0;
  const scrolled = () => stage.evaluate((element) => element.scrollTop);
  const fitted = await width();
  await stage.focus();
  for (const key of "++++") await page.keyboard.press(key);
  await expect.poll(width).toBeGreaterThan(2 * fitted);
  const top = await scrolled();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowRight");
  expect(await scrolled()).toBeGreaterThan(top);
  await sees(stepCaption(page), "Step 3");
  await stage.hover();
  await page.mouse.down();
  await page.mouse.move(1000, 650, { steps: 4 });
  await page.mouse.up();
  expect(await scrolled()).toBeLessThan(top);
  expect(await page.locator(".selection").count()).toBe(0);
  await page.keyboard.press("ArrowRight");
  await sees(stepCaption(page), "Step 4");
  await button(page, "Fit the graph").click();
  await expect.poll(width).toBeCloseTo(fitted);
});

test("Graph shows a long program in a window that follows the point", async () => {
  const page = await open(linkTo(`x := 0;\n${"x := x + 1;\n".repeat(600)}skip`, { view: "graph", point: 400 }));
  await sees(inWords(page), "Point 400: x = 398");
  await sees(page.locator(".state.selected"), "x = 398");
  expect(await picture(page).locator(".node").count()).toBeLessThan(100);
  await button(page, "Later points").click();
  await sees(inWords(page), "Point 460: x = 458");
});

test("Plot shows the chosen variables, and a link restores them", async () => {
  const page = await open(linkTo(TWINS, { domain: "octagons" }));
  await showView(page, "Plot");
  await describes(page, "j against i at point 4");
  await describes(page, "11 pairs of values here, of which 0 lie outside");
  await menu(page, "Plot").selectOption("i");
  await describes(page, "i against j");
  await describes(await open(await share(page)), "i against j");
  await menu(page, "against").selectOption("rounds");
  await describes(await open(await share(page)), "i at point 4, against the rounds");
});

test("Predict keeps later steps out of Plot and Lattice", async () => {
  for (const name of ["plot", "lattice"]) {
    const page = await open(linkTo(COUNT, { view: name, mode: "predict", step: 3 }));
    await describes(page, "[0, 0]");
    expect(await picture(page).evaluate((svg) => svg.textContent + svg.ariaLabel)).not.toMatch(/40|∇|runs/);
  }
});

test("Lattice shows the chain, the operators and the domains, and a link restores each", async () => {
  const page = await open(linkTo(COUNT, { view: "lattice" }));
  await describes(page, "⊥, then [0, 0], then [0, +∞), then [0, 40]");
  await button(view(page), "Operators").click();
  await sees(view(page), "Choose a domain such as Signs");
  await button(view(page), "Domains").click();
  await describes(await open(await share(page)), "Intervals abstracts");

  const parity = await open(linkTo(COUNT, { view: "lattice", domain: "parity" }));
  await button(view(parity), "Operators").click();
  await menu(parity, "Operator").selectOption({ label: "a * b" });
  await sees(view(await open(await share(parity))).getByRole("row", { name: /^even/ }), /even⊥evenevenEven/i);
});

test("a view with nothing to draw says what would help", async () => {
  await sees(view(await open(linkTo(COUNT, { view: "plot", domain: "live-variables" }))), "Choose a numeric domain");
});

const AWKWARD = `// 100% of "a" & <b>, déjà vu
x_1 := 0; y_2 := 9;
my_loop: while x_1 % 7 < 5 && y_2 > 0 do
  x_1 := x_1 + 2; y_2 := y_2 - 1
done`;
const PICTURES = [
  { view: "graph", step: 6 },
  { view: "plot", domain: "intervals,congruences", step: 7 },
  { view: "plot", show: "x_1" },
  { view: "lattice" },
  { view: "lattice", domain: "polyhedra" },
  { view: "lattice", domain: "extended-signs", show: ":operators-5" },
  { view: "lattice", show: ":domains" },
];

async function openAwkward(parameters: (typeof PICTURES)[number]) {
  const page = await open(linkTo(AWKWARD, parameters), await visitor({ colorScheme: "dark" }));
  await view(page).locator(".stage > :is(svg, table)").waitFor();
  return page;
}

test.each(PICTURES)("%o exports as SVG that stands alone", async (parameters) => {
  const page = await openAwkward(parameters);
  const svg = await exported(page, "This picture", "SVG");
  const parsed = await page.evaluate((text) => {
    const document = new DOMParser().parseFromString(text, "image/svg+xml");
    return [document.querySelector("parsererror"), document.documentElement.namespaceURI];
  }, svg.text);
  expect(parsed).toEqual([null, "http://www.w3.org/2000/svg"]);
  expect(svg.text).not.toMatch(/var\(|light-dark|NaN/);
  expect(svg.text).toContain('fill="#1e2126"');
  // Every text is set in the file's own typeface, and held to its length.
  expect(svg.text).toMatch(/@font-face[^}]*url\("data:/);
  for (const [tag] of svg.text.matchAll(/<text [^>]*>/g)) expect(tag).toMatch(/textLength=.*STIX Subset/);
});

// `.ci/run` installs TeX and sets this; `cargo xtask test` alone needs no TeX.
test.runIf(process.env.NABLA_TEX).each(PICTURES)("%o exports as TikZ that compiles", async (parameters) => {
  const tikz = await exported(await openAwkward(parameters), "This picture", "TikZ");
  const folder = mkdtempSync(join(tmpdir(), "nabla-"));
  try {
    writeFileSync(join(folder, tikz.name), tikz.text);
    const log = execFileSync("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", tikz.name], { cwd: folder });
    expect(String(log)).toContain("(1 page");
    expect(String(log)).not.toMatch(/Overfull|Missing character/);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test("the pictures pass axe-core and fit a phone", async () => {
  const phone = await visitor(PHONE);
  const lattices = [":operators-7", ":domains"].map((show) => ({ view: "lattice", show }));
  for (const parameters of [{ view: "graph", step: 5 }, { view: "plot", step: 9 }, ...lattices]) {
    const page = await open(linkTo(TWINS, { domain: "init-signs", ...parameters }), phone);
    await view(page).locator(".stage > :is(svg, table)").waitFor();
    expect(await violations(page)).toEqual([]);
    expect(await sidewaysScroll(page)).toBe(0);
  }
});
