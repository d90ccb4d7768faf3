/** The npm package as its users get it: packed, and installed in a folder of its own. */

import { spawn, spawnSync, type SpawnSyncOptions } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { get, type IncomingMessage } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { chromium, type Page } from "playwright-core";
import { build, preview } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { browserPath, COUNT, ROOT } from "../browser/site";

const folder = mkdtempSync(join(tmpdir(), "nabla-package-"));
const COMMAND = join(folder, "node_modules/.bin/nabla-playground");
const MANUAL_EXAMPLE = /```js\n([^]*?)```\s+It prints:\s+```text\n([^]*?)```/;

function run(program: string, words: string[], options: SpawnSyncOptions = {}) {
  return spawnSync(program, words, { cwd: folder, timeout: 100_000, ...options, encoding: "utf8" });
}

function output(...command: Parameters<typeof run>): string {
  const { status, stdout, stderr } = run(...command);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

const node = (script: string) => output(process.execPath, ["--input-type=module"], { input: script });

/** The value of an expression in a user's script. */
function evaluate(expression: string): unknown {
  const script = `import { analyze, InputError } from "nabla-playground";
    const thrown = (call) => { try { call() } catch (error) { return error } };
    console.log(JSON.stringify(${expression}))`;
  return JSON.parse(node(script));
}

async function visit(address: string, look: (page: Page) => Promise<void>) {
  const browser = await chromium.launch({
    executablePath: browserPath("NABLA_CHROMIUM", "chromium", "google-chrome"),
    // A page's own thread compiles at most 8 MB at once, which only a quick build can pass.
    args: process.env.NABLA_QUICK === "true" ? ["--enable-features=WebAssemblyUnlimitedSyncCompilation"] : [],
  });
  try {
    const page = await browser.newPage();
    await page.goto(address);
    await look(page);
  } finally {
    await browser.close();
  }
}

beforeAll(() => {
  // `cargo xtask test` has just done what the `prepare` script would.
  const tarball = output("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", folder], { cwd: ROOT });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  output("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", `./${tarball.trim()}`]);
});
afterAll(() => rmSync(folder, { recursive: true }));

describe("the command", () => {
  let address: URL;
  beforeAll(async () => {
    const server = spawn(COMMAND, ["--port", "0"], { cwd: folder });
    const [line] = await once(server.stdout, "data");
    address = new URL(/http\S+/.exec(String(line))?.[0] ?? "");
    return () => void server.kill();
  });

  /** `fetch` would tidy the path before sending it. */
  async function request(path: string) {
    const [response] = (await once(get(address, { path }), "response")) as [IncomingMessage];
    return { status: response.statusCode, body: await text(response) };
  }

  test("serves a working page, and the offline file, on loopback", async () => {
    expect(address.hostname).toBe("127.0.0.1");
    await visit(address.href, (page) => page.locator("#app[data-analysed=true] .fact").first().waitFor());
    expect((await request("/nabla.html")).body).toMatch(/^<!doctype html>/i);
  });

  test.each(["/../package.json", "/%2e%2e/package.json", "/..%2fpackage.json", "/..\\package.json", "/%", "/%00"])(
    "has nothing at %s",
    async (path) => expect((await request(path)).status).toBe(404),
  );

  test("explains a busy port, a bad one and an unknown flag", () => {
    for (const [words, message] of [
      [["--port", address.port], `port ${address.port} is in use`],
      [["--port", "65536"], "from 0 to 65535, not `65536`"],
      [["--port=80a"], "not `80a`"],
      [["--port"], "Usage:"],
      [["--host"], "Usage:"],
    ] as const) {
      expect(run(COMMAND, [...words])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    }
    expect(output("npx", ["--no", "--", "nabla-playground", "--help"])).toContain("--port N");
  });
});

describe("the import", () => {
  test("runs the manual's example", () => {
    const [, script = "", printed] = MANUAL_EXAMPLE.exec(readFileSync(join(ROOT, "docs/library.md"), "utf8")) ?? [];
    expect(node(script)).toBe(printed);
  });

  test("exports nothing else", () => {
    expect(evaluate('Object.keys(await import("nabla-playground"))')).toEqual(["InputError", "analyze"]);
  });

  test("tells bad input from bad calls", () => {
    const calls = ['"x := 1;\\ny := )"', '"", { domain: "octagon5" }', "42", '"", "octagons"'];
    const errors = `[${calls.map((call) => `thrown(() => analyze(${call}))`)}]`;
    expect(evaluate(`${errors}.map((e) => [e instanceof InputError, e.name, e.line, e.message])`)).toEqual([
      [true, "InputError", 2, expect.any(String)],
      [true, "InputError", null, expect.stringContaining("did you mean `octagons`")],
      [false, "TypeError", null, "the program must be a string"],
      [false, "TypeError", null, "the options must be an object"],
    ]);
  });

  test("takes a fresh instance after a stack overflow, and keeps it after a refusal", () => {
    const script = `import { analyze } from "nabla-playground";
      let instances = 0;
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct: (it, given) => (instances++, new it(...given)) });
      const good = ${JSON.stringify(COUNT)};
      for (const program of [good, "y := [0, 1]; x := y" + " + y".repeat(990), good, "x := )", good]) {
        try { console.log(analyze(program).checks[0].verdict, instances) } catch (error) { console.log(error.name) }
      }`;
    const printed = output(process.execPath, ["--stack-size=120", "--input-type=module"], { input: script });
    expect(printed).toBe("proved 1\nRangeError\nproved 2\nInputError\nproved 2\n");
  });

  test("works in a page that Vite builds with no configuration", async () => {
    const script = `import { analyze } from "nabla-playground";
      document.title = analyze(${JSON.stringify(COUNT)}).checks[0].verdict;`;
    writeFileSync(join(folder, "index.html"), `<script type="module">${script}</script>`);
    const settings = { root: folder, configFile: false, logLevel: "error" } as const;
    await build(settings);
    const server = await preview({ ...settings, preview: { host: "127.0.0.1", port: 0 } });
    try {
      await visit(server.resolvedUrls?.local[0] ?? "", async (page) => expect(await page.title()).toBe("proved"));
    } finally {
      await server.close();
    }
  });

  test("has types that fit real reports, and refuse wrong options", () => {
    const fixture = readFileSync(join(ROOT, "tests/compatibility/json-v1.json"), "utf8");
    const cases = JSON.parse(fixture) as { command: string; program: string; answer: { status: number } }[];
    const calls = cases
      .filter(({ command, answer }) => command.startsWith("analyze") && answer.status !== 2)
      .map(({ command, program }) => {
        const options = [...command.matchAll(/--(\S+) ?([^\s-]\S*)?/g)].map(([, name, value]) => [name, value ?? true]);
        return `analyze(${JSON.stringify(program)}, ${JSON.stringify(Object.fromEntries(options))})`;
      });
    const CALLS = "int id(int a) { return a; } int main() { int t[2]; t[id(0)] = id(1); }";
    const LOOPS = "i := 0; invariant i * i >= 0 while i < 3 do i := i + 1 done; while i > 0 do i := i + 1 done";
    const RASH = "domain rash\nvalue POS means n > 0\ndiv(POS, POS) = POS";
    const additions = [
      [CALLS, { context: 1 }],
      [LOOPS, { termination: true }],
      ["x := 1 / 2", { definition: RASH, domain: "rash" }],
    ];
    calls.push(
      ...additions.map(([program, options]) => `analyze(${JSON.stringify(program)}, ${JSON.stringify(options)})`),
    );
    // A literal may have no field that its type lacks.
    const typed = `import { analyze, InputError, type Report } from "nabla-playground";
      export const reports: Report[] = [${calls}, ...${JSON.stringify(evaluate(`[${calls}]`))} satisfies Report[]];
      analyze("", { domain: ["intervals", "parity"], integers: 8, thresholds: [5, 15], guided: true, delay: 2 });
      export const line = (error: unknown): number | null => (error instanceof InputError ? error.line : null);
      // @ts-expect-error
      analyze("", { domain: "octagon" });
      // @ts-expect-error
      analyze("", { iteration: "chaotic" });
      // @ts-expect-error
      analyze("", { dely: 2 });`;
    writeFileSync(join(folder, "typed.ts"), typed);
    for (const resolution of ["--module nodenext", "--module esnext --moduleResolution bundler"]) {
      const flags = `--strict --noEmit --lib es2022 ${resolution} typed.ts`;
      output(join(ROOT, "node_modules/.bin/tsc"), flags.split(" "));
    }
  });
});

test.each([
  ["ci", "the checkout", false],
  ["install", "the checkout", false],
  ["pack", "the checkout", true],
  ["install", "another project", true],
  ["exec", "another project", true],
])("`npm %s` in %s: prepare builds: %s", (command, place, builds) => {
  // With no cargo to be found, a build stops at once and says what it needs.
  const env = { PATH: folder, npm_command: command, INIT_CWD: place === "the checkout" ? ROOT : folder };
  const { status, stderr } = run(process.execPath, ["npm/prepare.js"], { cwd: ROOT, env });
  expect([status, stderr.includes("needs Rust")]).toEqual([Number(builds), builds]);
});
