/** Each view and mode is driven, and then restored by its link. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  analysed,
  button,
  COUNT,
  downloaded,
  exported,
  linkTo,
  open,
  program,
  sees,
  share,
  showView,
  siteUrl,
  stateAt,
  stepCaption,
  TWINS,
  type,
  view,
  visitor,
} from "./harness";
import { DIST } from "./site";

test("every tab has a link", async () => {
  const page = await open();
  for (const title of await page.getByRole("tab").allTextContents()) {
    await page.goto(siteUrl() + linkTo(COUNT, { view: title.toLowerCase() }));
    await sees(page.getByRole("tab", { selected: true }), title);
  }
});

test("Working shows the equation, the widening, the tree and the system", async () => {
  const page = await open(linkTo(COUNT, { step: 0 }));
  await page.keyboard.press("]");
  await sees(view(page), /X₃ ← .*∇.*\+∞/);
  await page.keyboard.press("ArrowRight");
  await sees(page.locator(".tree"), /↑.*\+∞.*↓.*39/);
  await page.locator(".system .line").nth(1).click();
  await sees(page.locator(".view-title"), "point 2");
  await sees((await open(await share(page))).locator(".view-title"), "point 2");
});

test("a click in the Table goes to that step", async () => {
  const page = await open(linkTo(COUNT, { iteration: "jacobi" }));
  await showView(page, "Table");
  await page.locator("td", { has: page.getByRole("img", { name: "widening" }) }).click();
  await sees(page.locator(".state.active"), "i ∈ [0, +∞)");
  const other = await open(await share(page));
  await sees(other.locator("td[aria-current=true]"), "+∞");
});

test("a student finds why an assertion is not proved, and gets it proved", async () => {
  const page = await open(linkTo(COUNT, { narrowing: 0 }));
  await page.locator(".verdict-gutter .possible").click();
  await button(page, "Why?").click();
  await sees(page.locator(".state.active"), "+∞");
  await sees(page.locator(".inquiry"), "∇");

  const other = await open(linkTo(TWINS, { view: "checks" }));
  await button(other, "Find a proof").click();
  await button(other, "Use these options").click();
  await sees(view(other), "The check holds.");
  await sees(view(await open(await share(other))), "The check holds.");
});

test("a failing run is stepped through, with its values beside the code", async () => {
  const page = await open(linkTo("x := [0, 5];\ny := x + 1;\nassert y != 4", { view: "checks" }));
  await button(page, "Step through the failing run").click();
  await sees(view(page), "Its inputs: x = 3.");
  await page.keyboard.press("ArrowRight");
  await sees(page.locator(".state.run"), "x = 3, y = ?");
  await button(page, "To the failure").click();
  await sees(view(page), /y = 4.*The check fails here/);
  await showView(page, "Working");
  await page.locator(".state.run").waitFor({ state: "detached" });
});

test("Compare wraps long states also where it cannot decide", async () => {
  const wide = Array.from({ length: 12 }, (_, index) => `variable${index} := ${index};`).join(" ");
  const page = await open(linkTo(`${wide} i := 0; while ? do i := i + 1 done`, { view: "compare" }));
  await sees(view(page), /undecided.*variable11/);
  expect(await view(page).evaluate((pane) => pane.scrollWidth - pane.clientWidth)).toBe(0);
});

test("Compare sets the result against the concrete semantics, or another domain", async () => {
  const page = await open(linkTo(TWINS));
  await showView(page, "Compare");
  await sees(view(page), "α:");
  await button(page, /^Compare with/).click();
  await button(page, /^Octagons /).click();
  await sees(view(page), /less precise.*(i = j|j = i)/);
  await sees(view(await open(await share(page))), /less precise.*(i = j|j = i)/);
});

test("Present is large, and a clicker alone leads through an example and on to the next", async () => {
  const page = await open("", await visitor({ viewport: { width: 1024, height: 768 } }));
  await button(page, "Present").click();
  await sees(stepCaption(page), "Step 0 of");
  const size = await page
    .locator(".cm-line")
    .first()
    .evaluate((line) => parseFloat(getComputedStyle(line).fontSize));
  expect(size).toBeGreaterThanOrEqual(20);
  await page.keyboard.press("PageDown");
  await page.keyboard.press("PageDown");
  await page.keyboard.press("PageUp");
  await sees(stepCaption(page), "Step 1 of");
  await expect.poll(() => page.url()).toMatch(/step=1\b/);
  const other = await open(page.url());
  expect(await button(other, "Present").getAttribute("aria-pressed")).toBe("true");

  const title = await page.title();
  await page.keyboard.press("End");
  await page.keyboard.press("PageDown");
  await expect.poll(() => page.title()).not.toBe(title);
  await sees(stepCaption(page), "Step 0 of");
  await page.keyboard.press("PageUp");
  await expect.poll(() => page.title()).toBe(title);
});

test("Predict hides what comes, and judges a guess by its meaning", async () => {
  const page = await open(linkTo(COUNT));
  await button(page, "Predict").click();
  await button(page, "Reveal").click();
  await sees(stepCaption(page), "Step 1 ");
  for (const title of ["Checks", "Compare", "Working", "Table"]) {
    await showView(page, title);
    await sees(view(page), title.startsWith("C") ? "give the result away" : /⊤|∞/);
    expect(await page.locator("main").textContent()).not.toMatch(/\[0,\s\+∞|\[0,\s40\]|Step 1 of/);
  }
  let point = 1;
  for (const [guess, grade] of [
    ["0 <= i <= 0", "Right."],
    ["i >= 0", "Sound, but weaker."],
    ["i = 5", "may be unsound."],
  ] as const) {
    await sees(page.locator("label[for=guess]"), new RegExp(`point ${++point}`));
    await page.locator("#guess").fill(guess);
    await page.locator("#guess").press("Enter");
    await sees(page.locator(".judgement"), grade);
  }
  const other = await open(await share(page));
  await sees(stepCaption(other), /^Step 4 (?!of)/);
  await button(other, "Reveal").click();
  await sees(stepCaption(other), /^Step 5 /);
});

test("an embedded example works in course notes, and leaves the visitor's draft and history alone", async () => {
  const author = await open(linkTo(COUNT, { step: 5 }));
  await button(author, "Share").click();
  await expect.poll(() => author.getByLabel("Snippet", { exact: true }).inputValue()).toContain("<iframe");
  const snippet = await author.getByLabel("Snippet", { exact: true }).inputValue();

  const context = await visitor();
  const page = await open("", context);
  await type(page, TWINS);
  const stored = () => page.evaluate(() => JSON.stringify(localStorage));
  const before = await stored();
  await context.route("**/notes.html", (route) =>
    route.fulfill({ contentType: "text/html", body: `<link rel=icon href=data:,><h1>Notes</h1>${snippet}` }),
  );
  const notes = await context.newPage();
  await notes.goto(`${siteUrl()}notes.html`);
  const entries = await notes.evaluate(() => history.length);
  const frame = notes.frameLocator("iframe");
  await sees(frame.locator(".step-caption"), "Step 5 of");
  await frame.getByRole("textbox", { name: "Program" }).fill("k := 77");
  await frame.getByLabel("Widening", { exact: true }).selectOption("none");
  await sees(frame.locator(".states"), "k = 77");
  expect(await stored()).toBe(before);
  expect(await notes.evaluate(() => history.length)).toBe(entries);
  await expect
    .poll(() => frame.getByRole("link", { name: "Open in Nabla" }).getAttribute("href"))
    .toMatch(/#(?!.*embed).*widening=none/);
});

test("the program, the table and the offline page can be taken away", async () => {
  const page = await open(linkTo(COUNT));
  expect((await exported(page, "Table of iterates", "LaTeX")).text).toContain("\\begin{document}");
  expect((await exported(page, "Annotated program", "Markdown")).text).toContain("[0, 40]");
  expect((await exported(page, "Table of iterates", "CSV")).name).toMatch(/\.csv$/);
  expect((await exported(page, "For other tools", "DOT")).text).toContain("digraph");
  await button(page, "File").click();
  expect(await downloaded(page, button(page, "Save"))).toEqual({ name: "program.while", text: COUNT });
  await button(page, "Share").click();
  const offline = await downloaded(page, page.getByRole("link", { name: "Download nabla.html" }));
  expect(offline.text === readFileSync(join(DIST, "nabla.html"), "utf8")).toBe(true);
});

test("a file opens by button or by drop, whatever its encoding, and a link from another copy by pasting", async () => {
  const page = await open();
  const buffer = Buffer.from("\uFEFFx := 12;\r\ny := x", "utf16le");
  await page.locator("input[type=file]").setInputFiles({ name: "homework.txt", mimeType: "text/plain", buffer });
  await sees(stateAt(page, 3), "y = 12");
  expect(await page.title()).toContain("homework.txt");

  const dataTransfer = await page.evaluateHandle(() => {
    const dropped = new DataTransfer();
    dropped.items.add(new File(["z := 5"], "dropped.while"));
    return dropped;
  });
  await page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
  await expect.poll(() => program(page)).toBe("z := 5");

  await page.evaluate(
    (text) => navigator.clipboard.writeText(text),
    `https://example.org/nabla/${linkTo(COUNT, { step: 4 })}`,
  );
  await page.locator(".cm-content").press("ControlOrMeta+v");
  await sees(stepCaption(page), "Step 4 of");
  await analysed(page);
  expect(await program(page)).toBe(COUNT);
});
