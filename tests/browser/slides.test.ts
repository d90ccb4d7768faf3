/** Matrices, generators, the tables of flow problems, backward tables, and contexts. */

import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { button, linkTo, open, sees, share, showView, view, violations } from "./harness";
import { overprints } from "./legibility";

const menu = (page: Page, name: string) => view(page).getByRole("combobox", { name, exact: true });
const describes = (page: Page, text: string) =>
  expect.poll(() => view(page).locator(".stage > svg").getAttribute("aria-label")).toContain(text);

const RACE = "tortoise := 5; hare := 0;\nwhile ? do\n  tortoise := tortoise + 1; hare := hare + 1\ndone";

test("a zone is a matrix and a graph, with what ∇ gave up and the stages of its closure", async () => {
  const page = await open(linkTo(RACE, { domain: "zones", view: "plot", step: 0 }));
  await button(page, "Matrix").click();
  await sees(view(page), "The state is ⊥");
  await page.keyboard.press("]");
  await sees(view(page), "∇ gave up 2 entries");
  await sees(view(page).getByRole("row", { name: /^0/ }), "5 ∞0 ∞");
  await menu(page, "Stage").selectOption({ label: "constraints" });
  await button(page, "Later stage").click();
  await sees(view(page), "Paths through 0");
  expect(await violations(page)).toEqual([]);
  await sees(view(await open(await share(page))), "Paths through 0");
  await button(page, "Constraint graph").click();
  await describes(page, "From 0 to hare: 0 → ∞");
});

test("a polyhedron has its vertices and rays beside its constraints", async () => {
  const page = await open(linkTo(RACE, { domain: "polyhedra", view: "plot", show: ":generators" }));
  await sees(page.getByRole("region", { name: "Vertices" }), "(5, 0)");
  await sees(page.getByRole("region", { name: "Rays" }), "(1, 1)");
});

test("a flow problem has its blocks, and a click marks the definitions that reach one", async () => {
  const code = "total := 0;\nwhile total < limit do\n  total := total + step\ndone;\nlast := total";
  const page = await open(linkTo(code, { domain: "reaching-definitions", view: "table", show: ":kill-gen" }));
  const block = (text: string) => view(page).getByRole("row").filter({ hasText: text });
  await sees(block("total + step"), "{total@1, total@3}{total@3}");
  await button(page, "Entry and exit").click();
  await sees(block("total := 0"), "∅{total@1}");
  await button(page, "Chains").click();
  await block("last := total").click();
  await sees(view(page).locator("mark"), /^total@1 total@3$/);
  expect(await violations(page)).toEqual([]);
});

test("an operator has a backward table for each result", async () => {
  const page = await open(linkTo(RACE, { domain: "init-signs", view: "lattice", show: ":operators" }));
  await menu(page, "Direction").selectOption({ label: "backward: ZERO" });
  await sees(view(page).getByRole("row", { name: /^NEG/ }), "⟨BOT, BOT⟩⟨NEG, POS⟩⟨NEG, POS⟩");
});

test("a click splits a test, and every view then shows each branch under its label", async () => {
  const page = await open(linkTo("x := [-5, 5];\nif x < 0 then\n  s := -1\nelse\n  s := 1\nfi;\ny := x / s"));
  await page.locator(".verdict-gutter .possible").waitFor();
  await button(page, "Split the test on line 2").click();
  await page.locator(".verdict-gutter .proved").waitFor();
  await sees(page.locator(".contexts").first(), /then on line 2: .*s = −1.*else on line 2: .*s = 1/);
  expect(await overprints(page)).toEqual([]);
  await showView(page, "Table");
  await sees(view(page).locator("tr.context"), "then on line 2 else on line 2");
  expect(await violations(page)).toEqual([]);
  await showView(page, "Plot");
  await menu(page, "Context").selectOption({ label: "else on line 2" });
  await sees(view(page).locator(".picture-caption"), "x ∈ [0, 5], s = 1");
  await showView(page, "Graph");
  await sees(page.getByRole("list", { name: "The graph in words" }), "then on line 2: x ∈ [-5, -1], s = -1");
  await view(page).locator(".test.split").first().click();
  await page.locator(".verdict-gutter .possible").waitFor();
});

test("the call graph has a box for each calling context", async () => {
  const code = "int half(int n) {\n  return n / 2;\n}\nint main() {\n  int a = half(8);\n  int b = half(20);\n}";
  const page = await open(linkTo(code, { view: "graph", show: ":calls" }));
  await describes(page, "half, called from line 6. At entry n = 20; at exit");
  await button(page.locator(".state").first(), "2 contexts").click();
  await sees(page.locator(".contexts"), "called from line 5: n = 8");
});

test("a step in one context shows that context's state, not only the join", async () => {
  const code = "int half(int n) {\n  return n / 2;\n}\nint main() {\n  int a = half(8);\n  int b = half(20);\n}";
  const page = await open(linkTo(code, { step: 5 }));
  await sees(page.locator(".view-title"), "the start of half; called from line 6");
  await sees(page.locator(".state.active .contexts"), /^called from line 6: n = 20/);
});
