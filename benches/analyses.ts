/** The analyser's speed: natively, in WebAssembly, and as programs grow. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../tests/browser/site";
import type { Lab } from "./chromium";
import { leastTime, nabla, type Usage } from "./native";
import { branches, calls, loops, nest, variables } from "./programs";
import { count, ratio, size, time, type Row, type Table } from "./table";

/** Nabla's names and Interproc's. */
const DOMAINS = Object.entries({ intervals: "box", octagons: "octagon", polyhedra: "polka" });
const PROGRAMS = [
  ["200 loops in sequence", loops(200)],
  ["loops nested 10 deep", nest(10)],
  ["30 related variables", variables(30)],
  ["400 branches", branches(400)],
  ["200 calls", calls(200)],
] as const;
const GROWING = { loops, branches, calls };
const SMALL = 500;
/** How long an analysis is repeated. In WebAssembly the first runs also wait for the optimising compiler. */
const NATIVE_SPAN_MS = 150;
const WASM_SPAN_MS = 500;

/** The quickest of a few runs of the command. */
async function interproc(domain: string, program: string): Promise<Usage> {
  const runs: Usage[] = [];
  while (runs.length < 3 && runs.reduce((sum, run) => sum + run.time, 0) < 1000) {
    const run = await nabla(["interproc", "-display", "text", "-domain", domain], program);
    if (run.status !== 0 && run.time < Infinity) throw new Error(`nabla interproc failed: ${run.messages}`);
    runs.push(run);
  }
  return runs.reduce((best, run) => (run.time < best.time ? run : best));
}

export async function analyses(lab: Lab): Promise<Table> {
  const tab = await lab.open();
  const [worker] = tab.page.workers();
  if (!worker) throw new Error("the page has no worker");
  const file = (name: string) => readFileSync(join(ROOT, "www/wasm", name)).toString("base64");
  // The page's worker only answers `ask`, so a second instance of its module is loaded beside it.
  const module = await worker.evaluateHandle<typeof import("../www/wasm/nabla.js")>(`(async () => {
    const glue = await import("data:text/javascript;base64,${file("nabla.js")}");
    glue.initSync({ module: Uint8Array.from(atob("${file("nabla_bg.wasm")}"), (byte) => byte.charCodeAt(0)) });
    return glue;
  })()`);

  const rows: Row[] = [];
  for (const [title, program] of PROGRAMS) {
    for (const [domain, flag] of DOMAINS) {
      const command = await interproc(flag, program);
      const native = await leastTime(domain, program, NATIVE_SPAN_MS);
      const wasm = await module.evaluate(
        ({ analyze }, { program, domain, span }) => {
          const [end, times] = [performance.now() + span, [] as number[]];
          while (times.length < 3 || performance.now() < end) {
            const start = performance.now();
            analyze(program, { preset: "interproc", domain });
            times.push(performance.now() - start);
          }
          return Math.min(...times);
        },
        { program, domain, span: WASM_SPAN_MS },
      );
      const cells = [title, domain, time(command.time), time(native), time(wasm), ratio(wasm / native)];
      rows.push({ cells, target: "≤ 2.5×", met: wasm / native <= 2.5 });
    }
  }
  await tab.close();
  return { columns: ["program", "domain", "`nabla interproc`", "native", "wasm", "wasm / native"], rows };
}

export async function growth(): Promise<Table> {
  const rows: Row[] = [];
  for (const [name, family] of Object.entries(GROWING)) {
    for (const [domain, flag] of DOMAINS) {
      const small = await interproc(flag, family(SMALL));
      const large = await interproc(flag, family(10 * SMALL));
      const [slower, larger] = [large.time / small.time, large.memory / small.memory];
      const cells = [
        `${count(SMALL)} → ${count(10 * SMALL)} ${name}`,
        domain,
        `${ratio(slower)}, to ${time(large.time)}`,
        `${ratio(larger)}, to ${size(large.memory)}`,
      ];
      rows.push({ cells, target: "≤ 13×", met: slower <= 13 && larger <= 13 });
    }
  }
  return { columns: ["program", "domain", "time", "peak memory"], rows };
}
