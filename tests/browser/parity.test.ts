/** The module that the page loads and the native command must agree to the last step. */

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import type { Ask } from "../../www/protocol";
import * as wasm from "../../www/wasm/nabla.js";
import { ROOT } from "./site";

const NATIVE = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/nabla");

wasm.initSync({ module: readFileSync(join(ROOT, "www/wasm/nabla_bg.wasm")) });
const ask = wasm.ask as Ask;
const catalog = ask("catalog", {});
if ("error" in catalog) throw new Error(catalog.error.message);

test.each(catalog.ok.examples)("$name gives the same JSON natively and in wasm", ({ source, options }) => {
  const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
  const native = spawnSync(NATIVE, ["analyze", "-", "--format=json", "--trace", ...flags], {
    input: source,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  expect(native.error, "run `cargo build` first").toBeUndefined();
  const report = JSON.parse(native.stdout) as { points: unknown[] };
  expect(report.points.length).toBeGreaterThan(0);
  expect(wasm.analyze(source, { ...options, trace: true })).toEqual(report);
});
