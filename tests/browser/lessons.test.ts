/** A lesson's life in the page: written, shared, presented, answered, printed and marked. */

import { readFileSync, writeFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import {
  button,
  COUNT,
  downloaded,
  linkTo,
  notices,
  open,
  PHONE,
  sees,
  sidewaysScroll,
  siteUrl,
  stateAt,
  stepCaption,
  violations,
  visitor,
} from "./harness";

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const LESSON = fixture("lesson-v1.md");
const LINK = `#lesson&code=${encodeURIComponent(LESSON)}`;

const heading = (page: Page) => page.locator(".lesson-text h2");
const question = (page: Page) => page.locator("form.question");

async function visit(address: string, options = {}): Promise<Page> {
  const page = await (await visitor(options)).newPage();
  await page.goto(new URL(address, siteUrl()).href);
  return page;
}

async function choose(page: Page, menu: string | RegExp, item: string) {
  await button(page, menu).click();
  await button(page, item).click();
}

async function answer(page: Page, text: string, mark: string) {
  await page.getByLabel("Your answer", { exact: true }).fill(text);
  await button(page, "Check").click();
  await sees(page.locator(".mark strong"), mark);
}

test("an author adds the scene, is told of a fault, and shares the lesson as a link and as a file", async () => {
  const page = await open(linkTo(COUNT, { domain: "octagons", step: 3 }));
  await choose(page, "File", "Add this scene to a lesson");
  const text = page.getByRole("textbox", { name: "Lesson", exact: true });
  await expect.poll(() => text.inputValue()).toContain(`\`\`\`nabla --domain octagons --step 3\n${COUNT}\n\`\`\``);
  await text.press("ControlOrMeta+End");
  await page.keyboard.insertText("\n```question q state head@9\nWell?\n```\n");
  await sees(page.locator(".lesson-fault"), /Line 11 of the lesson: .*head@9/);
  await text.fill((await text.inputValue()).replace("head@9", "head@2"));
  await sees(question(page), "Well?");
  await page.reload();
  await sees(question(page), "Well?");

  await button(page, "Share").click();
  const field = page.getByRole("textbox", { name: "Link" });
  await expect.poll(() => field.inputValue()).toContain("#v=1&lesson&z=");
  await sees(question(await visit(await field.inputValue())), "Well?");

  const folder = mkdtempSync(join(tmpdir(), "nabla-lesson-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  let from = page;
  // The second file is made by the first, which has no site to fetch itself from.
  for (const name of ["first.html", "second.html"]) {
    writeFileSync(join(folder, name), (await downloaded(from, button(from, "Save as HTML"))).text);
    from = await visit(pathToFileURL(join(folder, name)).href, { offline: true });
    await sees(question(from), "Well?");
    await button(from, "Share").click();
  }
});

test("a student answers on a phone, reloads and saves the sheet, which is then marked", async () => {
  const page = await visit(LINK, PHONE);
  await sees(page.locator(".lesson-text p").first(), "<img src=x");
  await page.locator(".lesson-text math").first().waitFor();
  await sees(page.locator(".program-bar"), "hidden until question 1");
  await stateAt(page, 3).waitFor();
  expect(await page.locator(".workbench").textContent()).not.toContain("[");
  expect(await sidewaysScroll(page)).toBe(0);
  expect(await violations(page)).toEqual([]);

  await answer(page, "level in [", "Not read");
  await answer(page, "level <= 12", "Too weak");
  await sees(question(page), "1 try");
  await button(page, "Hint").click();
  await page.reload();
  await sees(question(page), /Too weak.*starts at 12/);
  await answer(page, "-2 <= level <= 12", "Right");
  await sees(stateAt(page, 3), "level ∈ [−2, 12]");

  await button(page, "Next: By rounds").click();
  await page.getByLabel("State 1").fill("n = 0");
  await page.getByLabel("State 2").fill("n = 1");
  await button(page, "1 of 2 right").click();
  await page.getByLabel("Your name").fill("=1+1");
  const sheet = await downloaded(page, button(page, "Save the sheet"));
  expect(JSON.parse(sheet.text)).toEqual(JSON.parse(fixture("sheet-v1.json")));

  const files = Object.entries({ "a.json": sheet.text, "b.json": "{" });
  await page
    .locator("header input[type=file]")
    .setInputFiles(files.map(([name, text]) => ({ name, mimeType: "application/json", buffer: Buffer.from(text) })));
  await sees(page.locator(".marks tbody tr"), /^a\.json=1\+11rightwrong b\.jsonIt is not JSON/);
  await sees(page.locator(".commonest"), "1 × n = 0; n = 1");
  expect((await downloaded(page, button(page, "Save as CSV"))).text).toContain("'=1+1");
});

test("the course loads on first use, lists its progress, and a lesson of it has a short address", async () => {
  const page = await open();
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await choose(page, "Examples", "Lessons…");
  await sees(page.locator(".course"), /1\. .*0 of \d+ right.*10\. .*0 of \d+ right/);
  expect(requests.join()).toContain("assets/lesson-");
  await button(page, /^1\. /).click();
  await expect.poll(() => page.url()).toContain("#v=1&lesson&example=fixpoints");
  const title = await heading(page).textContent();
  await sees(heading(await visit(page.url())), title ?? "a title");
});

test("PageDown alone presents it: prose, the question, then the steps", async () => {
  const page = await visit(`${LINK}&mode=present`, { viewport: { width: 1024, height: 768 } });
  await sees(page.locator(".lesson-text"), "The level stays");
  await page.keyboard.press("PageDown");
  await sees(question(page), "What do intervals find");
  await page.keyboard.press("PageDown");
  await sees(stepCaption(page), "Step 0 of");
  await expect
    .poll(
      async () => {
        await page.keyboard.press("PageDown");
        return heading(page).textContent();
      },
      { interval: 10 },
    )
    .toBe("By rounds");
  await page.keyboard.press("PageUp");
  await sees(stepCaption(page), "Result");
  await sees(stateAt(page, 3), "level ∈ [−2, 12]");
});

test("the handout has every page, with solutions only on request", async () => {
  const page = await visit(LINK);
  await heading(page).waitFor();
  await page.evaluate(() => (window.print = () => void dispatchEvent(new Event("beforeprint"))));
  await choose(page, "Lesson", "Print");
  await sees(page.locator(".handout"), /Draining a tank.*Question 1.*By rounds.*Question 2/);
  expect(await page.locator(".solution").count()).toBe(0);
  await choose(page, "Lesson", "Print with solutions");
  await sees(page.locator(".solution"), /level ∈ \[−2, 12\].*n ∈ \[0, 1\]/);
});

test("a path opens a lesson of this site only, saved with a BOM and CRLF or not", async () => {
  const context = await visitor();
  const elsewhere: string[] = [];
  await context.route("**/week1.md", (route) => {
    if (!route.request().url().startsWith(siteUrl())) elsewhere.push(route.request().url());
    return route.fulfill({ contentType: "text/markdown", body: `\uFEFF${LESSON.replaceAll("\n", "\r\n")}` });
  });
  const page = await context.newPage();
  await page.goto(`${siteUrl()}#lesson=week1.md&page=2`);
  await sees(heading(page), "By rounds");
  // The same server under another name is another origin.
  await page.goto(`${siteUrl()}#lesson=${siteUrl().replace("127.0.0.1", "localhost")}week1.md`);
  await sees(notices(page), "only a lesson on this site");
  expect(elsewhere).toEqual([]);
});

test("the links, answers and lesson drafts of the first release with lessons still open", async () => {
  const { link, storage } = JSON.parse(fixture("lessons-v1.json")) as { link: string; storage: object };
  const context = await visitor();
  await context.addInitScript(`if (location.host) Object.assign(localStorage, ${JSON.stringify(storage)})`);
  const page = await context.newPage();
  await page.goto(siteUrl() + link);
  await sees(question(page), /2 tries.*Right.*starts at 12/);
  await button(page, "Lessons").click();
  await button(page, /^Week two/).click();
  await sees(page.locator(".lesson-text"), "Not written yet.");
});
