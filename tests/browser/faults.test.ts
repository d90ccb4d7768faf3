/** Nothing that goes wrong may lose the user's program. */

import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import {
  analysed,
  append,
  button,
  COUNT,
  editor,
  linkTo,
  notices,
  open,
  program,
  sees,
  share,
  siteUrl,
  stateAt,
  stepCaption,
  TWINS,
  type,
  view,
  visitor,
} from "./harness";

async function draftTitles(page: Page): Promise<string[]> {
  await button(page, "File").click();
  await button(page, "Save").waitFor();
  const titles = await page.locator(".draft .item-title").allTextContents();
  await page.keyboard.press("Escape");
  return titles;
}

test("a bad program is underlined, and the last result and the draft stay", async () => {
  const page = await open();
  await type(page, COUNT);
  await sees(stateAt(page, 3), "i ∈ [0, 40]");
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type(" + )");
  await sees(page.getByRole("alert"), /Line 5, column \d+: /);
  await page.locator(".code-error").waitFor();
  await sees(page.locator(".stale .states"), "i ∈ [0, 40]");
  await button(page, "Start").click();
  await sees(stateAt(page, 3), "⊥");
  await page.reload();
  await sees(page.getByRole("alert"), "Line 5");
  expect(await program(page)).toBe(`${COUNT} + )`);
});

test("a damaged link, or one from a later version, says which and shows the draft", async () => {
  const context = await visitor();
  const page = await open("", context);
  await type(page, TWINS);
  const whole = await share(page);
  const truncated = whole.slice(0, whole.indexOf("z=") + 20);
  for (const [address, reason] of [
    [truncated, /cut|truncat|incomplete/],
    [whole.replace("v=1", "v=2"), /later|newer/],
  ] as const) {
    const other = await open(address, context);
    await sees(notices(other), reason);
    expect(await program(other)).toBe(TWINS);
  }
});

test("neither a link nor an example destroys the draft, even once edited", async () => {
  const context = await visitor();
  const page = await open("", context);
  await type(page, "mine := 1");
  await button(page, "Examples").click();
  await page.locator(".item").nth(3).click();
  await expect.poll(() => program(page)).not.toBe("mine := 1");
  await page.goBack();
  await expect.poll(() => program(page)).toBe("mine := 1");

  const linked = await open(linkTo(COUNT), context);
  expect(await program(await open("", context))).toBe("mine := 1");
  await type(linked, "theirs := 2");
  expect(await draftTitles(linked)).toEqual(["theirs := 2", "mine := 1"]);
});

test("two tabs that edit one draft keep both versions", async () => {
  const context = await visitor();
  const first = await open("", context);
  await type(first, "shared := 0");
  const second = await open("", context);
  await append(first, "1");
  await expect.poll(() => draftTitles(second)).toEqual(["shared := 01"]);
  await append(second, "2");
  await expect.poll(() => draftTitles(first)).toEqual(["shared := 02", "shared := 01"]);
  await Promise.all([first.reload(), second.reload()]);
  await Promise.all([analysed(first), analysed(second)]);
  expect([await program(first), await program(second)]).toEqual(["shared := 01", "shared := 02"]);
});

test("a tab whose draft another has written over still has its own text after a reload", async () => {
  const context = await visitor();
  const first = await open("", context);
  await type(first, "mine := 1");
  await append(await open("", context), "2");
  await expect.poll(() => draftTitles(first)).toEqual(["mine := 12"]);
  await first.reload();
  await sees(stateAt(first, 2), "mine = 1");
  expect(await draftTitles(first)).toEqual(["mine := 1", "mine := 12"]);
});

test.each([
  ["full", "Storage.prototype.setItem = () => { throw new DOMException('full', 'QuotaExceededError') }"],
  [
    "blocked",
    "Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('no', 'SecurityError') } })",
  ],
])("with %s storage the page says so, and the program survives an example and a reload", async (_, fault) => {
  const context = await visitor();
  await context.addInitScript(fault);
  const page = await open("", context);
  await type(page, "kept := 1");
  await sees(notices(page), "storage is full or blocked");
  await button(page, "Examples").click();
  await page.locator(".item").first().click();
  expect(await draftTitles(page)).toEqual(["kept := 1"]);
  await page.goBack();
  await sees(stateAt(page, 2), "kept = 1");
  page.on("dialog", (dialog) => void dialog.accept());
  await page.reload();
  await sees(stateAt(page, 2), "kept = 1");
  await sees(notices(page), "storage is full or blocked");
  expect(await draftTitles(page)).toEqual(["kept := 1"]);
});

test("a draft that did not fit is stored as soon as another is deleted", async () => {
  const context = await visitor();
  const page = await open("", context);
  await type(page, `old := 1 // ${"x".repeat(500)}`);
  await page.evaluate(() => {
    for (let size = 1 << 23; size > 0; size >>= 1) {
      try {
        localStorage.setItem("ballast", (localStorage.getItem("ballast") ?? "") + "x".repeat(size));
      } catch {
        // The next try is half as large.
      }
    }
  });
  await button(page, "File").click();
  await button(page, "New program").click();
  await type(page, "new := 2");
  await sees(notices(page), "storage is full or blocked");
  await button(page, "File").click();
  await button(page, "Delete this draft").last().click();
  expect(await draftTitles(await open("", context))).toEqual(["new := 2"]);
});

test("a refused clipboard leaves the text to be copied by hand", async () => {
  const context = await visitor();
  await context.addInitScript(
    "if (navigator.clipboard) navigator.clipboard.writeText =  () => Promise.reject(new Error('refused'))",
  );
  const page = await open(linkTo(COUNT), context);
  await button(page, "Share").click();
  await sees(page.getByRole("dialog", { name: "Share" }), "copy the link from the box");
  await button(page, "Copy link").click();
  expect(await page.getByLabel("Text to copy").inputValue()).toContain(`${siteUrl()}#v=1`);
});

test("after a trap the page says so, restarts with no request, and keeps the draft", async () => {
  const page = await open();
  const requests: string[] = [];
  page.on("request", (request) => /^http/.test(request.url()) && requests.push(request.url()));
  // The module's next string goes through this, so its call ends as a trap would end it.
  await page.workers()[0]?.evaluate(() => {
    TextDecoder.prototype.decode = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await type(page, COUNT);
  await sees(page.getByRole("alert"), "crashed or ran out of memory");
  expect(await program(page)).toBe(COUNT);
  await button(page, "Try again").click();
  await sees(stateAt(page, 3), "i ∈ [0, 40]");
  await button(page, "Help").click();
  expect(requests).toEqual([]);
});

test("a layout that fails is told, and the next graph is drawn", async () => {
  const page = await open(linkTo(COUNT, { view: "graph" }));
  await page.locator(".graph .node").first().waitFor();
  await page.workers()[1]?.evaluate(() => {
    self.postMessage = () => {
      throw new RangeError("out of stack");
    };
  });
  await type(page, TWINS);
  await sees(view(page), "could not be laid out");
  await type(page, "k := 3");
  await sees(view(page), "Point 2: k = 3");
});

test("a keystroke cancels a long analysis, and the last good result still steps", async () => {
  const page = await open(linkTo(COUNT, { widening: "none", "max-steps": 5_000_000 }));
  await type(page, "i := 0;\nwhile ? do\n  i := i + 1\ndone");
  await sees(page.locator(".status"), "steps so far");
  await editor(page).press("(");
  await sees(page.getByRole("alert"), "Line");
  await type(page, "done := 1 +");
  await type(page, "k := 3");
  await sees(stateAt(page, 2), "k = 3");
  await sees(stepCaption(page), "Result");
});

test("a draft stored by the first release still opens, beside entries that cannot be read", async () => {
  const stored = readFileSync(new URL("fixtures/drafts-v1.json", import.meta.url), "utf8");
  const context = await visitor();
  await context.addInitScript(`if (location.host) Object.assign(localStorage, ${stored})`);
  const page = await open("", context);
  expect(await program(page)).toBe("n := [0, 9];\nm := n + 1");
  await sees(button(page, /^Domain/), "Octagons");
  expect(await draftTitles(page)).toEqual(["week3.while", "older := 1"]);
});
