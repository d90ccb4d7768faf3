/** Everyday actions keep the user's program, with its name and its options. */

import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import {
  append,
  button,
  COUNT,
  downloaded,
  editor,
  linkTo,
  open,
  program,
  sees,
  share,
  siteUrl,
  stateAt,
  stepCaption,
  TWINS,
  type,
} from "./harness";

const title = (page: Page) => page.locator(".program-title h2");
const shows = (page: Page, text: string) => expect.poll(() => program(page)).toBe(text);

/** The stored drafts, oldest first. */
async function stored(page: Page) {
  const entries = await page.evaluate(() => Object.values(localStorage) as string[]);
  const drafts = entries.map((entry) => JSON.parse(entry) as { saved: number });
  return drafts.sort((a, b) => a.saved - b.saved);
}

async function openFile(page: Page, name: string, text: string) {
  await page
    .locator(".program-title input[type=file]")
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await sees(title(page), name);
}

test("pasting over a restored draft leaves it whole, and Back returns to it", async () => {
  const page = await open();
  await type(page, COUNT);
  const later = await open("", page.context());
  await type(later, TWINS);
  expect(await stored(later)).toMatchObject([{ source: COUNT }, { source: expect.stringContaining(TWINS) }]);
  await later.goBack();
  await shows(later, COUNT);
});

test("a link with a draft's text leaves the draft's name and options alone", async () => {
  const page = await open(linkTo("skip", { domain: "octagons" }));
  await openFile(page, "week1.while", COUNT);
  await append(page, ";");
  const linked = await open(linkTo(`${COUNT};`, { domain: "signs" }), page.context());
  await append(linked, " skip");
  expect(await stored(linked)).toMatchObject([
    { source: `${COUNT};`, fileName: "week1.while", options: { domain: "octagons" } },
    { source: `${COUNT}; skip`, fileName: null, options: { domain: "signs" } },
  ]);
});

test("Back returns from a link to what a fresh tab showed, and from an edit to the link", async () => {
  const page = await open();
  const first = await program(page);
  await page.goto(siteUrl() + linkTo(COUNT));
  await shows(page, COUNT);
  await append(page, "0");
  await page.goBack();
  await shows(page, COUNT);
  await page.goBack();
  await shows(page, first);
  await page.goForward();
  await page.goForward();
  await shows(page, `${COUNT}0`);
});

test("an emptied file's name and language go, and Undo brings them back", async () => {
  const page = await open();
  await openFile(page, "main.c", "int main() { int x = 1; }");
  await page.getByLabel("Language").selectOption("c");
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.press("Delete");
  await page.keyboard.press("ControlOrMeta+z");
  await sees(title(page), "main.c");
  expect(await page.getByLabel("Language").inputValue()).toBe("c");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("Delete");
  await page.keyboard.insertText(COUNT);
  await sees(stateAt(page, 3), "i ∈ [0, 40]");
  await sees(title(page), "Your draft");
});

test("a saved file opens with its options, whatever the page had", async () => {
  const page = await open(linkTo(TWINS, { domain: "zones", "widen-at": "body@3" }));
  await button(page, "File").click();
  const { text } = await downloaded(page, button(page, "Save"));
  expect(text).toBe(`// nabla: --domain zones --widen-at 5\n${TWINS}`);
  const other = await open(linkTo("skip", { domain: "signs" }));
  await openFile(other, "twins.while", text);
  await sees(button(other, /^Domain/), "Zones");
  await other.locator('[aria-label="Widen at point 5"][aria-pressed=true]').waitFor();
});

test("a course keeps the language, and Strongest shows the domain that it chose", async () => {
  const page = await open(linkTo(TWINS));
  await page.getByLabel("Language").selectOption("while");
  await button(page, "Course").click();
  await button(page, /^Strongest/).click();
  await sees(button(page, /^Domain/), /Zones|Octagons|Polyhedra/);
  expect(await page.getByLabel("Language").inputValue()).toBe("while");
});

test("a ∇ placed by hand stays on its statement while lines are typed above it", async () => {
  const page = await open(linkTo(COUNT, { "widen-at": 4 }));
  await editor(page).press("ControlOrMeta+Home");
  await page.keyboard.type("j := ");
  await sees(page.getByRole("alert"), "Line");
  await page.keyboard.type("1;\n");
  await page.locator('[aria-label="Widen at point 5"][aria-pressed=true]').waitFor();
  expect(await share(page)).toContain("widen-at=5&");
  expect(await stored(page)).toMatchObject([{ options: { "widen-at": "5" } }]);
});

test("an example's caption goes with its text", async () => {
  const page = await open("#example=count");
  const caption = page.locator(".description");
  await sees(caption, /^(?!Edited)\w/);
  await append(page, " // mine");
  await sees(caption, "Edited from the example");
  await type(page, TWINS);
  await caption.waitFor({ state: "detached" });
});

test("New program is ready for typing, and Space plays after a click on a button", async () => {
  const page = await open();
  await button(page, "File").click();
  await button(page, "New program").click();
  await page.keyboard.insertText(COUNT);
  await sees(stateAt(page, 3), "i ∈ [0, 40]");
  await button(page, "Start").click();
  await page.keyboard.press("Space");
  await sees(stepCaption(page), "Step 1 of");
});

test("a bad value is flagged at its field, in the page's words", async () => {
  const page = await open(linkTo(COUNT));
  await button(page, /^More…/).click();
  for (const [label, value, message] of [
    ["Delay", "two", "“Delay” takes a whole number"],
    ["Widening points", "99", "There is no point 99"],
    ["Precondition", "i <", "In “Precondition”"],
  ] as const) {
    const field = page.getByLabel(label, { exact: true });
    await field.fill(value);
    await field.press("Enter");
    await sees(page.locator(".option .refused"), message);
    expect(await field.getAttribute("aria-invalid")).toBe("true");
    expect(await page.locator(".status").textContent()).not.toContain("--");
    await button(page, "Reset these options").click();
  }
});
