/** The built page in Chromium, with a stopwatch on its conversation with the worker. */

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { chromium, type Browser, type Page } from "playwright-core";
import { browserPath, host } from "../tests/browser/site";
import { PATIENCE_MS } from "./native";

interface Stopwatch {
  /** When the worker was last asked each call. */
  asked: Record<string, number>;
  /** Exceptions, in the worker or the page. */
  faults: string[];
  /** Waits until the workers have answered everything and the answers are painted, and gives that time. */
  settled(): Promise<number>;
  /** Waits for the analysis after the one that started at `previous`, and gives the time from its start. */
  analysed(previous: number): Promise<number>;
}

declare global {
  const stopwatch: Stopwatch;
}

/** Runs in the page, before the page's own scripts. */
function installStopwatch(patience: number) {
  let requests = 0;
  let unanswered = 0;
  let onQuiet = () => {};
  const task = () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(null);
    });
  const own: Stopwatch = {
    asked: {},
    faults: [],
    async settled() {
      let timer;
      const hung = new Promise((_, reject) => (timer = setTimeout(reject, patience, new Error("the analyser hung"))));
      for (let before = -1; before !== requests || document.querySelector("[aria-busy=true]");) {
        while (unanswered > 0) await Promise.race([hung, new Promise<void>((resolve) => (onQuiet = resolve))]);
        before = requests;
        await new Promise(requestAnimationFrame);
        await task();
      }
      clearTimeout(timer);
      return performance.now();
    },
    async analysed(previous) {
      const deadline = performance.now() + patience;
      while ((own.asked.start ?? 0) <= previous) {
        if (performance.now() > deadline) throw new Error("no analysis started");
        await new Promise((resolve) => setTimeout(resolve));
      }
      const start = own.asked.start ?? NaN;
      return (await own.settled()) - start;
    },
  };
  addEventListener("error", ({ message }) => own.faults.push(message));
  addEventListener("unhandledrejection", ({ reason }) => own.faults.push(String(reason)));

  // The analyser's, and the one that lays graphs out. Each answers every message but the one that brings a module.
  class WatchedWorker extends Worker {
    private owed = 0;

    constructor(...parameters: ConstructorParameters<typeof Worker>) {
      super(...parameters);
      this.addEventListener("error", ({ message }) => own.faults.push(message));
      this.addEventListener("message", ({ data }) => {
        if ("trap" in data) own.faults.push(data.trap);
        this.owe(-1);
      });
    }
    override postMessage(message: { name?: string }) {
      if (message.name) own.asked[message.name] = performance.now();
      if (!("module" in message)) {
        requests++;
        this.owe(1);
      }
      super.postMessage(message);
    }
    override terminate() {
      this.owe(-this.owed);
      super.terminate();
    }
    private owe(answers: number) {
      this.owed += answers;
      unanswered += answers;
      if (unanswered === 0) void task().then(onQuiet);
    }
  }
  Object.assign(globalThis, { stopwatch: own, Worker: WatchedWorker });
}

export function link(program: string, options: Record<string, string | number> = {}): string {
  const fields = Object.entries({ v: 1, z: deflateRawSync(program).toString("base64url"), ...options });
  return `#${fields.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&")}`;
}

export class Tab {
  constructor(readonly page: Page) {}

  /** Does something that starts an analysis, and gives the time from that start until the result is painted. */
  async analysing(action: () => Promise<unknown>): Promise<number> {
    const previous = await this.page.evaluate(() => stopwatch.asked.start ?? 0);
    const taken = this.page.evaluate((previous) => stopwatch.analysed(previous), previous);
    return (await Promise.all([taken, action()]))[0];
  }

  follow(fragment: string): Promise<number> {
    return this.analysing(() => this.page.evaluate((fragment) => void (location.hash = fragment), fragment));
  }

  /** What the page shows as an error, and what was thrown. */
  async complaints(): Promise<string[]> {
    const shown = await this.page.locator(".fault").allTextContents();
    return [...(await this.page.evaluate(() => stopwatch.faults)), ...shown];
  }

  close(): Promise<void> {
    return this.page.context().close();
  }
}

export class Lab {
  constructor(
    readonly browser: Browser,
    private readonly url: string,
  ) {}

  /** Opens the page as a new visitor. */
  async open(fragment = "", prepare?: (page: Page) => unknown): Promise<Tab> {
    const context = await this.browser.newContext({ viewport: { width: 1366, height: 768 } });
    context.setDefaultTimeout(PATIENCE_MS);
    await context.addInitScript(installStopwatch, PATIENCE_MS);
    const tab = new Tab(await context.newPage());
    await prepare?.(tab.page);
    try {
      await tab.page.goto(this.url + fragment);
      await tab.page.locator(".cm-content").waitFor();
      await tab.page.evaluate(() => stopwatch.analysed(0));
    } catch (error) {
      await tab.close();
      throw error;
    }
    return tab;
  }

  /** Of the largest renderer process, which holds a tab and its worker. */
  async tabMemory(): Promise<number> {
    const { processInfo } = await (await this.browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
    return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => ownMemory(id)));
  }
}

/** Resident memory; on Linux without the libraries that all of Chromium's processes share. */
function ownMemory(process: number): number {
  const status = `/proc/${process}/status`;
  const kibibytes = existsSync(status)
    ? /RssAnon:\s*(\d+)/.exec(readFileSync(status, "utf8"))?.[1]
    : execFileSync("ps", ["-o", "rss=", "-p", String(process)], { encoding: "utf8" });
  return 1024 * Number(kibibytes);
}

/** Unless `paced`, frames are drawn at once, so that no figure includes a wait for the display. */
export async function withChromium<Result>(use: (lab: Lab) => Promise<Result>, paced = false): Promise<Result> {
  const site = await host();
  const browser = await chromium.launch({
    executablePath: browserPath("NABLA_CHROMIUM", "chromium", "google-chrome"),
    args: paced ? [] : ["--disable-frame-rate-limit", "--disable-gpu-vsync"],
  });
  try {
    return await use(new Lab(browser, site.url));
  } finally {
    await browser.close();
    site.close();
  }
}
