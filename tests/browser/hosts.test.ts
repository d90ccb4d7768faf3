/** Hosts and browsers that allow less than usual. Where the page cannot run, it says why. */

import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { analysed, button, COUNT, downloaded, linkTo, open, sees, siteUrl, view, visitor } from "./harness";
import { DIST } from "./site";

const NO_BLOBS =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src data:";

/** A tab in which the browser is expected to log what it refuses. */
async function tab(policy?: string): Promise<Page> {
  const context = await visitor();
  context.removeAllListeners("console");
  if (policy) {
    await context.route(/\/(nabla\.html)?$/, async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, headers: { ...response.headers(), "content-security-policy": policy } });
    });
  }
  return context.newPage();
}

test("under a policy without blob: workers the site works, and the single file says what it needs", async () => {
  const page = await tab(NO_BLOBS);
  await page.goto(siteUrl() + linkTo(COUNT, { view: "graph" }));
  await analysed(page);
  await sees(view(page), "i ∈ [0, 40]");
  const single = await tab("worker-src 'self'");
  await single.goto(`${siteUrl()}nabla.html`);
  await sees(single.getByRole("alert"), "worker-src blob:");
});

test("index.html from disk leads to nabla.html, with its link", async () => {
  const page = await tab();
  await page.goto(pathToFileURL(join(DIST, "index.html")).href + linkTo("k := 7"));
  await sees(page.getByRole("alert"), "from disk");
  await page.getByRole("link", { name: "nabla.html" }).click();
  await sees(page.locator(".states"), "k = 7");
});

test("so does index.html in a sandboxed frame", async () => {
  const page = await tab();
  await page.goto(`${siteUrl()}licenses.txt`);
  await page.evaluate(
    (src) => {
      document.body.append(
        Object.assign(document.createElement("iframe"), { sandbox: "allow-scripts", src, width: 900, height: 600 }),
      );
    },
    siteUrl() + linkTo("k := 7"),
  );
  const frame = page.frameLocator("iframe");
  await sees(frame.getByRole("alert"), "sandboxed frame");
  await frame.getByRole("link", { name: "nabla.html" }).click();
  await sees(frame.locator(".states"), "k = 7");
});

test("a browser below the minimum is told so", async () => {
  const page = await tab();
  await page.addInitScript("delete Array.prototype.toSorted");
  await page.goto(siteUrl());
  await sees(page.getByRole("alert"), "needs Safari 16");
});

test("the scripts use nothing that came after Safari 16.0", () => {
  const later =
    /\(\?<[=!]|DecompressionStream|\.groupBy\(|\.withResolvers\(|Array\.fromAsync|AbortSignal\.any|URL\.canParse|:popover-open|static ?\{/;
  const scripts = readdirSync(join(DIST, "assets")).filter((name) => name.endsWith(".js"));
  expect(scripts.length).toBeGreaterThan(0);
  for (const name of scripts)
    expect(later.exec(readFileSync(join(DIST, "assets", name), "utf8"))?.[0], name).toBeUndefined();
});

test("every file has an extension that IIS serves as it is installed", () => {
  const extensions = new Set(readdirSync(DIST, { recursive: true, encoding: "utf8" }).map((name) => extname(name)));
  expect([...extensions].sort()).toEqual(["", ".bin", ".css", ".html", ".js", ".txt"]);
});

test("the site and the offline file carry the licences of the crates, the packages and the fonts", async () => {
  const page = await open(pathToFileURL(join(DIST, "nabla.html")).href);
  await button(page, "Help").click();
  const { text } = await downloaded(page, button(page, "Licences"));
  expect(text).toBe(readFileSync(join(DIST, "licenses.txt"), "utf8"));
  for (const part of [
    "num-bigint-",
    "@codemirror/view ",
    "@dagrejs/dagre ",
    "SIL OPEN FONT LICENSE",
    "Apache License",
  ]) {
    expect(text).toContain(part);
  }
  expect(text).not.toMatch(/^clap|^vitest/m);
});
