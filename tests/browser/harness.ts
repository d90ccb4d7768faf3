/** Importing this gives a test file a host and a Chromium. A test fails if its page throws or logs an error. */

import { readFile } from "node:fs/promises";
import axe from "axe-core";
import {
  chromium,
  type Browser,
  type BrowserContext,
  type BrowserContextOptions,
  type Locator,
  type Page,
} from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { browserPath, host, type Host } from "./site";

export { COUNT, linkTo, TWINS } from "./site";
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };

let browser: Browser;
let site: Host;
const errors: string[] = [];

beforeAll(async () => {
  site = await host();
  browser = await chromium.launch({ executablePath: browserPath("NABLA_CHROMIUM", "chromium", "google-chrome") });
});

afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(errors.splice(0)).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  site?.close();
});

export const siteUrl = () => site.url;

/** A visitor with nothing stored. */
export async function visitor(options: BrowserContextOptions = {}): Promise<BrowserContext> {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, permissions, ...options });
  context.on("weberror", (error) => errors.push(String(error.error().stack)));
  context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  return context;
}

/** Opens a fragment, or a whole address, in a new tab, and waits for its analysis. */
export async function open(address = "", context?: BrowserContext): Promise<Page> {
  const page = await (context ?? (await visitor())).newPage();
  await page.goto(new URL(address, site.url).href);
  await analysed(page);
  return page;
}

export async function analysed(page: Page) {
  await page.locator("#app[data-analysed=true] .fact").first().waitFor();
}

export const button = (page: Page | Locator, name: string | RegExp) => page.getByRole("button", { name, exact: true });
export const editor = (page: Page) => page.getByRole("textbox", { name: "Program" });
export const view = (page: Page) => page.getByRole("tabpanel");
export const showView = (page: Page, title: string) => page.getByRole("tab", { name: title }).click();

export async function program(page: Page): Promise<string> {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}

export async function type(page: Page, text: string) {
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
  await page.keyboard.press("Escape");
}

export async function append(page: Page, text: string) {
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
  await page.keyboard.press("Escape");
}

/** Waits until the element's text, with its spaces made plain, holds this. */
export async function sees(where: Locator, text: string | RegExp) {
  const read = async () => (await where.allTextContents()).join(" ").replace(/\s+/g, " ");
  await expect.poll(read).toMatch(text);
}

/** The state beside the code, at the point with this number. */
export const stateAt = (page: Page, point: number) => page.locator(`.state[data-point="${point - 1}"] .facts`);
export const stepCaption = (page: Page) => page.locator(".step-caption");
export const notices = (page: Page) => page.getByRole("status", { name: "Notices" });

/** Presses Share, and returns what that put on the clipboard. */
export async function share(page: Page): Promise<string> {
  await button(page, "Share").click();
  await sees(page.getByRole("dialog", { name: "Share" }), "Copied.");
  await page.keyboard.press("Escape");
  return page.evaluate(() => navigator.clipboard.readText());
}

export async function downloaded(page: Page, trigger: Locator): Promise<{ name: string; text: string }> {
  const [file] = await Promise.all([page.waitForEvent("download"), trigger.click()]);
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
}

/** `kind` is a row of the Export menu, and `format` one of its buttons. */
export async function exported(page: Page, kind: string, format: string) {
  await button(page, "Export").click();
  const file = await downloaded(page, button(page.getByRole("group", { name: kind }), format));
  await page.keyboard.press("Escape");
  return file;
}

/** What axe-core objects to, as "rule: element". */
export async function violations(page: Page): Promise<string[]> {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
  const found = await page.evaluate<axe.Result[]>("axe.run({ resultTypes: ['violations'] }).then((r) => r.violations)");
  return found.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

export function sidewaysScroll(page: Page): Promise<number> {
  const excess = (element: Element) => element.scrollWidth - element.clientWidth;
  return page.locator("html").evaluate(excess);
}
