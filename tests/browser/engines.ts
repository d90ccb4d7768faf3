/** Firefox and WebKit behind one small interface. Playwright drives only its own builds of them. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import puppeteer from "puppeteer-core";
import { vi } from "vitest";
import { browserPath } from "./site";

export type Key = keyof typeof KEY_CODES;

export interface Engine {
  /** Loads the page afresh. */
  open(address: string): Promise<void>;
  /** The value of an expression. */
  evaluate<T>(expression: string): Promise<T>;
  click(selector: string): Promise<void>;
  press(key: Key): Promise<void>;
  type(text: string): Promise<void>;
  close(): Promise<void>;
}

/** As WebDriver spells them. */
const KEY_CODES = { Escape: "\uE00C", End: "\uE010", Home: "\uE011", ArrowLeft: "\uE012", ArrowRight: "\uE014" };

export async function firefox(): Promise<Engine> {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: browserPath("NABLA_FIREFOX", "firefox-esr", "firefox"),
    defaultViewport: { width: 1366, height: 768 },
    timeout: 100_000,
  });
  const page = await browser.newPage();
  return {
    async open(address) {
      await page.goto("about:blank");
      await page.goto(address);
    },
    evaluate: <T>(expression: string) => page.evaluate(expression) as Promise<T>,
    click: (selector) => page.click(selector),
    press: (key) => page.keyboard.press(key),
    type: (text) => page.keyboard.type(text),
    close: () => browser.close(),
  };
}

/** WebKitGTK, through its WebDriver server. It has no headless mode, so it gets a display of its own. */
export async function webkit(): Promise<Engine> {
  const port = await freePort();
  const driver = spawn(
    "xvfb-run",
    ["--auto-servernum", browserPath("NABLA_WEBKIT", "WebKitWebDriver"), `--port=${port}`],
    { detached: true, stdio: "ignore" },
  );
  const stop = () => void (driver.pid && process.kill(-driver.pid));

  async function send<T>(path: string, body?: object): Promise<T> {
    const method = body ? "POST" : "DELETE";
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method, body: JSON.stringify(body) });
    const { value } = (await response.json()) as { value: T };
    if (!response.ok) throw new Error(`WebKit refused ${path}: ${JSON.stringify(value)}`);
    return value;
  }

  let session: string;
  try {
    await vi.waitFor(() => fetch(`http://127.0.0.1:${port}/status`), { timeout: 60_000, interval: 200 });
    session = `session/${(await send<{ sessionId: string }>("session", { capabilities: {} })).sessionId}`;
  } catch (error) {
    stop();
    throw error;
  }
  await send(`${session}/window/rect`, { width: 1280, height: 800 });

  async function type(text: string) {
    const strokes = [...text].flatMap((value) => ["keyDown", "keyUp"].map((type) => ({ type, value })));
    await send(`${session}/actions`, { actions: [{ type: "key", id: "keyboard", actions: strokes }] });
  }
  return {
    async open(url) {
      await send(`${session}/url`, { url: "about:blank" });
      await send(`${session}/url`, { url });
    },
    evaluate: (expression) => send(`${session}/execute/sync`, { script: `return ${expression}`, args: [] }),
    async click(value) {
      const found = await send<Record<string, string>>(`${session}/element`, { using: "css selector", value });
      await send(`${session}/element/${Object.values(found)[0]}/click`, {});
    },
    press: (key) => type(KEY_CODES[key]),
    type,
    close: () => send<undefined>(session).finally(stop),
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
