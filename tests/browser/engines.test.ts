/** The main path, and every view, in Firefox and in WebKit. */

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { firefox, webkit, type Engine } from "./engines";
import { DEPOT } from "./programs";
import { DIST, host, linkTo, type Host } from "./site";

/** What each view shows of it: some text, and something drawn. */
const VIEWS: [name: string, text: string, drawn: string][] = [
  ["working", "count", "*"],
  ["table", "count", "table"],
  ["graph", "ticks < orders", "svg path"],
  ["plot", "", "svg text"],
  ["lattice", "⊥", "svg text"],
  ["checks", "shipped <= 16", ".verdict"],
  ["compare", "Precision", "*"],
];

let site: Host;
beforeAll(async () => void (site = await host()));
afterAll(() => site?.close());

function suite(launch: () => Promise<Engine>) {
  let engine: Engine;
  beforeAll(async () => void (engine = await launch()));
  afterAll(() => engine?.close());

  const all = (selector: string) => `[...document.querySelectorAll(${JSON.stringify(selector)})]`;
  async function sees(selector: string, text: string) {
    const read = () => engine.evaluate<string>(`${all(selector)}.map((it) => it.textContent).join(" ")`);
    await expect.poll(async () => (await read()).replace(/\s+/g, " ")).toContain(text);
  }

  test("type, step both ways, and open the link again", async () => {
    await engine.open(site.url + linkTo("k := 0;\n", { widening: "none" }));
    await sees(".states", "k = 0");
    await engine.click(".cm-line:last-child");
    await engine.type("while k < 7 do k := k + 1 done");
    await sees(".states", "k ∈ [0, 7]");
    await engine.press("Escape");
    await engine.press("Home");
    for (let count = 0; count < 10; count++) await engine.press("ArrowRight");
    await engine.press("ArrowLeft");
    await sees(".step-caption", "Step 9 of");
    await sees(".state.active", "k ∈ [0, 2]");

    await engine.click(".header .primary");
    const link = () => engine.evaluate<string>(`${all("input[aria-label=Link]")}[0]?.value`);
    await expect.poll(link).toContain("step=9");
    await engine.open(await link());
    await sees(".step-caption", "Step 9 of");
    await sees(".state.active", "k ∈ [0, 2]");
  });

  test("every view shows a C program with calls, at the result and at a step", async () => {
    await engine.open(site.url + linkTo(DEPOT, { compare: "--domain signs" }));
    await sees(".states", "capacity");
    for (const [name, text, drawn] of VIEWS) {
      await engine.click(`#tab-${name}`);
      await sees("#view", text);
      const isDrawn = `${all(`#view ${drawn}`)}.some((it) => it.getBoundingClientRect().height > 0)`;
      await expect.poll(() => engine.evaluate(isDrawn), { message: name }).toBe(true);
      await engine.press("Home");
      await engine.press("ArrowRight");
      await sees(".step-caption", "Step 1 of");
      await engine.press("End");
      await sees(".step-caption", "Result");
      expect(await engine.evaluate("document.body.textContent"), name).not.toContain("could not be");
    }
  });

  test("the offline file works from disk", async () => {
    await engine.open(pathToFileURL(join(DIST, "nabla.html")).href);
    await sees(".step-caption", "Result");
  });
}

describe("Firefox", () => suite(firefox));
// Only Linux has a WebKit that can be driven like this. `.ci/run` installs it, and sets the variable.
describe.runIf(process.env.NABLA_WEBKIT)("WebKit", () => suite(webkit));
