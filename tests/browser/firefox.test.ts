/** The main path in Firefox, which Playwright cannot drive unless it is its own build. */

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import puppeteer, { type Browser, type Page } from "puppeteer-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { browserPath, DIST, host, type Host } from "./site";

let browser: Browser;
let site: Host;

beforeAll(async () => {
  site = await host();
  const executablePath = browserPath("NABLA_FIREFOX", "firefox-esr", "firefox");
  browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    defaultViewport: { width: 1366, height: 768 },
    timeout: 100_000,
  });
});

afterAll(async () => {
  await browser?.close();
  site?.close();
});

async function open(address: string): Promise<Page> {
  const page = await (await browser.createBrowserContext()).newPage();
  await page.goto(address);
  await page.waitForSelector(".fact");
  return page;
}

async function sees(page: Page, selector: string, text: string) {
  await expect.poll(() => page.$eval(selector, (element) => element.textContent?.replace(/\s+/g, " "))).toContain(text);
}

test("type, change the widening, step both ways, and open the link elsewhere", async () => {
  const page = await open(site.url);
  await page.click(".cm-content");
  const modifier = process.platform === "darwin" ? "Meta" : "Control";
  await page.keyboard.down(modifier);
  await page.keyboard.press("a");
  await page.keyboard.up(modifier);
  await page.keyboard.type("k := 0;\nwhile k < 7 do k := k + 1 done");
  await sees(page, ".cm-content", "k ∈ [0, 7]");
  await page.keyboard.press("Escape");
  await page.select("#widening", "none");
  await page.waitForSelector("[data-analysed=true]");
  for (const key of ["Home", ...Array<"ArrowRight">(10).fill("ArrowRight"), "ArrowLeft"] as const)
    await page.keyboard.press(key);
  await sees(page, ".step-caption", "Step 9 of");
  await sees(page, ".state.active", "k ∈ [0, 2]");

  await page.click(".header .primary");
  const link = () => page.$eval("input[aria-label=Link]", (input) => input.value);
  await expect.poll(link).toContain("step=9");
  const other = await open(await link());
  await sees(other, ".step-caption", "Step 9 of");
  await sees(other, ".state.active", "k ∈ [0, 2]");
});

test("the offline file works from disk", async () => {
  const page = await open(pathToFileURL(join(DIST, "nabla.html")).href);
  await sees(page, ".step-caption", "Result");
});
