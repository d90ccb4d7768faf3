/** How the page feels: its download, an edit, a step, and a long program. */

import { readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT } from "../tests/browser/site";
import { link, withChromium, type Lab, type Tab } from "./chromium";
import { times } from "./programs";
import { count, median, size, time, type Row, type Table } from "./table";

const TRACE_STEPS = 100_000;
const LINES = 2_000;
const TRIALS = 3;
/** In bytes a second, and milliseconds. */
const SLOW_LINE = { offline: false, downloadThroughput: 10e6 / 8, uploadThroughput: 10e6 / 8, latency: 20 };

function under(what: string, figure: number, target: number, show = time): Row {
  return { cells: [what, show(figure)], target: `< ${show(target)}`, met: figure < target };
}

/** A figure means nothing if the page failed meanwhile. */
async function finish(tab: Tab) {
  const complaints = await tab.complaints();
  if (complaints.length > 0) throw new Error(`the page failed: ${complaints.join("; ")}`);
  await tab.close();
}

/** From a host that compresses nothing, over a slow line. */
async function download(lab: Lab): Promise<Row[]> {
  const addresses = new Set<string>();
  const tab = await lab.open("", async (page) => {
    page.on("response", (response) => addresses.add(response.url()));
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Network.enable");
    await devtools.send("Network.emulateNetworkConditions", SLOW_LINE);
  });
  const painted = await tab.page.evaluate(() => stopwatch.settled());
  let bytes = 0;
  let gzipped = 0;
  for (const address of [...addresses].filter((address) => address.startsWith("http"))) {
    const body = await (await fetch(address)).arrayBuffer();
    bytes += body.byteLength;
    gzipped += gzipSync(body).length;
  }
  await finish(tab);
  return [
    under("all that the first screen loads, gzipped", gzipped, 1.5e6, size),
    under(
      `the first result painted, at 10 Mbit/s, from a host that compresses nothing (${size(bytes)})`,
      painted,
      2000,
    ),
  ];
}

async function edits(lab: Lab): Promise<Row[]> {
  const tab = await lab.open();
  const results: { name: string; taken: number }[] = [];
  for (const { name } of readdirSync(join(ROOT, "examples")).map((file) => parse(file))) {
    await tab.follow(`#v=1&example=${name}`);
    await tab.page.locator(".cm-content").press("ControlOrMeta+End");
    const edit = (key: string) => tab.analysing(() => tab.page.keyboard.press(key));
    results.push({ name, taken: Math.min(await edit("Space"), await edit("Backspace")) });
  }
  await finish(tab);
  const worst = results.reduce((worst, result) => (result.taken > worst.taken ? result : worst));
  return [
    under(`edit to painted states, median of ${results.length} examples`, median(results.map((r) => r.taken)), 50),
    under(`edit to painted states, slowest example (\`${worst.name}\`)`, worst.taken, 50),
  ];
}

async function longTrace(lab: Lab): Promise<Row[]> {
  const program = "up := 0;\ndown := 0;\nwhile ? do\n  up := up + 1;\n  if ? then down := down - up fi\ndone";
  const tab = await lab.open(link(program, { widening: "none", "max-steps": TRACE_STEPS }));
  const { steps, seeks, length } = await tab.page.evaluate(async () => {
    const slider = document.querySelector(".timeline input") as HTMLInputElement;
    const steps: number[] = [];
    const seeks: number[] = [];
    const length = Number(slider.max) - 1;
    const timed = async (event: Event) => {
      const start = performance.now();
      slider.dispatchEvent(event);
      // The request leaves in a microtask.
      await Promise.resolve();
      const end = await stopwatch.settled();
      if ((stopwatch.asked.frame ?? 0) < start) throw new Error("the page did not move");
      return end - start;
    };
    // Multiples of the golden ratio spread evenly, and far from one another.
    for (let turn = 1; turn <= 30; turn++) {
      slider.valueAsNumber = Math.floor(((turn * 0.618034) % 1) * length);
      seeks.push(await timed(new Event("input", { bubbles: true })));
      for (const key of ["ArrowRight", "ArrowRight", "ArrowLeft"]) {
        steps.push(await timed(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true })));
      }
    }
    return { steps, seeks, length };
  });
  if (length < TRACE_STEPS) throw new Error(`the trace has only ${length} steps`);
  const memory = await lab.tabMemory();
  await finish(tab);
  const trace = `a ${count(TRACE_STEPS)}-step trace`;
  return [
    under(`a step in ${trace}, median of ${steps.length}`, median(steps), 16),
    under(`a seek in ${trace}, slowest of ${seeks.length}`, Math.max(...seeks), 100),
    under(`the tab's memory with ${trace}`, memory, 300e6, size),
  ];
}

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** In microseconds: on the clock, and on the processor. */
  dur?: number;
  tdur?: number;
}

/** The clock also counts the time for which the system runs something else. */
interface Block {
  clock: number;
  processor: number;
}

/**
 * The longest task of the main thread while the action lasts, from Chromium's own trace. The gaps between a timer's
 * beats would not do: Chromium puts timers off during input and scrolling, while it goes on taking both.
 */
async function longestBlock({ browser }: Lab, { page }: Tab, action: () => Promise<void>): Promise<Block> {
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline", "blink.user_timing"] });
  // Every process of the browser is busy for a moment with starting its trace.
  await page.waitForTimeout(500);
  await action();
  await page.evaluate(() => stopwatch.settled().then(() => void performance.mark("the page")));
  const { traceEvents } = JSON.parse(String(await browser.stopTracing())) as { traceEvents: TraceEvent[] };
  const main = traceEvents.find(({ name }) => name === "the page");
  const tasks = traceEvents.filter(({ name, pid, tid }) => name === "RunTask" && pid === main?.pid && tid === main.tid);
  if (tasks.length === 0) throw new Error("the trace has no task of the page");
  const longest = (key: "dur" | "tdur") => tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1000;
  return { clock: longest("dur"), processor: longest("tdur") };
}

interface Dialect {
  /** Between these stand eight lines for each `k`. */
  around: [string, string];
  stanza(a: string, b: string, k: number): string;
  assigns: string;
}

const EIGHT = Array.from({ length: 8 }, (_, k) => `v${k}`);
const DIALECTS = {
  While: {
    around: ["skip;", "skip"],
    stanza: (a, b, k) =>
      `${a} := 0;\nwhile ${a} < ${k} do\n  if ? then\n    ${b} := ${a}\n  fi;\n  ${a} := ${a} + 1\ndone;\nassert ${a} > 0;`,
    assigns: ":=",
  },
  Spl: {
    around: [`var ${EIGHT.join(":int, ")}:int; begin`, "end"],
    stanza: (a, b, k) =>
      `${a} = 0;\nwhile ${a} < ${k} do\n  if brandom then\n    ${b} = ${a};\n  endif;\n  ${a} = ${a} + 1;\ndone;\nassert ${a} > 0;`,
    assigns: "=",
  },
  C: {
    around: [`int main() { int ${EIGHT.join(", ")};`, "}"],
    stanza: (a, b, k) =>
      `${a} = 0;\nwhile (${a} < ${k}) {\n  if (unknown()) {\n    ${b} = ${a};\n  }\n  ${a} = ${a} + 1;\n}\nassert(${a} > 0);`,
    assigns: "=",
  },
} satisfies Record<string, Dialect>;

async function blocks(lab: Lab, { around, stanza, assigns }: Dialect, view: string) {
  const body = times(LINES / 8, (k) => stanza(`v${k % 8}`, `v${(k + 3) % 8}`, 10 + k));
  const tab = await lab.open(link(around.join(`\n${body}\n`), { view: view.toLowerCase() }));
  const { keyboard, mouse } = tab.page;
  await tab.page.locator(".cm-line").nth(1).click();
  await keyboard.press("Home");
  const typing = await longestBlock(lab, tab, async () => {
    // Each pause lets an analysis finish, or fail on the half-written line.
    for (const burst of [`v0 ${assigns} `, "12;", ` v1 ${assigns} v0`, " + 3;\n"]) {
      await keyboard.type(burst.slice(0, -1), { delay: 60 });
      await tab.analysing(() => keyboard.type(burst.slice(-1)));
    }
  });
  const scrolling = await longestBlock(lab, tab, async () => {
    for (const distance of [120, 1500, -4000]) {
      for (let turn = 0; turn < 12; turn++) {
        await mouse.wheel(0, distance);
        await tab.page.waitForTimeout(30);
      }
    }
  });
  await finish(tab);
  return { typing, scrolling };
}

/** While in each view, and the other languages in the first. */
async function longProgram(lab: Lab): Promise<Row[]> {
  const tab = await lab.open();
  const views = await tab.page.getByRole("tab").allTextContents();
  await finish(tab);
  const results: { name: string; trials: Record<"typing" | "scrolling", Block>[] }[] = [];
  for (const [language, dialect] of Object.entries(DIALECTS)) {
    for (const view of language === "While" ? views : views.slice(0, 1)) {
      const trials = [];
      while (trials.length < TRIALS) trials.push(await blocks(lab, dialect, view));
      results.push({ name: `${language}, ${view}`, trials });
    }
  }
  return (["typing", "scrolling"] as const).map((action) => {
    // A block that the page causes comes in every trial, and a wait for a core does not.
    const usual = results.map(({ name, trials }) => ({
      name,
      clock: median(trials.map((trial) => trial[action].clock)),
    }));
    const worst = usual.reduce((worst, result) => (result.clock > worst.clock ? result : worst));
    const ever = (key: keyof Block) =>
      time(Math.max(...results.flatMap(({ trials }) => trials.map((trial) => trial[action][key]))));
    const what = `longest block while ${action} in ${count(LINES)} lines, worst of ${results.length} (${worst.name})`;
    return under(
      `${what}; in any one trial ${ever("clock")}, or ${ever("processor")} on the processor`,
      worst.clock,
      100,
    );
  });
}

export async function page(lab: Lab): Promise<Table> {
  const rows: Row[] = [];
  for (const measure of [download, edits, longTrace]) rows.push(...(await measure(lab)));
  // Frames drawn without pause would take the processor from the tasks that are timed, as no user's browser does.
  rows.push(...(await withChromium(longProgram, true)));
  return { columns: ["what", "figure"], rows };
}
