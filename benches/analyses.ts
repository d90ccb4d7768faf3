/** The analyser's speed: natively, in WebAssembly, and as programs grow. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../tests/browser/site";
import type { Lab } from "./chromium";
import { leastTime, nabla, type Usage } from "./native";
import { branches, calls, loops, nest, variables } from "./programs";
import { count, median, ratio, size, time, type Row, type Table } from "./table";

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
/** Figures that are compared are taken in turns, so that a slow spell of the machine spoils neither's best. */
const ROUNDS = 15;
/** How long an analysis is repeated in a round. In WebAssembly the first runs also wait for the optimising compiler. */
const SPAN_MS = 60;

async function interproc(domain: string, program: string): Promise<Usage> {
  const run = await nabla(["interproc", "-display", "text", "-domain", domain], program);
  if (run.status !== 0 && run.time < Infinity) throw new Error(`nabla interproc failed: ${run.messages}`);
  return run;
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

  const inWasm = (domain: string, program: string) =>
    module.evaluate(
      ({ analyze }, { program, domain, span }) => {
        const [end, times] = [performance.now() + span, [] as number[]];
        while (times.length < 2 || performance.now() < end) {
          const start = performance.now();
          analyze(program, { preset: "interproc", domain });
          times.push(performance.now() - start);
        }
        return Math.min(...times);
      },
      { program, domain, span: SPAN_MS },
    );

  const unknown = { command: Infinity, native: Infinity, wasm: Infinity };
  const cases = PROGRAMS.flatMap(([title, program]) =>
    DOMAINS.map(([domain, flag]) => ({ title, program, domain, flag, ...unknown })),
  );
  for (let round = 0; round < ROUNDS; round++) {
    for (const each of cases) {
      each.command = Math.min(each.command, (await interproc(each.flag, each.program)).time);
      each.native = Math.min(each.native, await leastTime(each.domain, each.program, SPAN_MS));
      each.wasm = Math.min(each.wasm, await inWasm(each.domain, each.program));
    }
  }
  const rows = cases.map(({ title, domain, command, native, wasm }): Row => {
    const cells = [title, domain, time(command), time(native), time(wasm), ratio(wasm / native)];
    return { cells, target: "≤ 2.5×", met: wasm / native <= 2.5 };
  });
  await tab.close();
  return { columns: ["program", "domain", "`nabla interproc`", "native", "wasm", "wasm / native"], rows };
}

export async function growth(): Promise<Table> {
  const rows: Row[] = [];
  for (const [name, family] of Object.entries(GROWING)) {
    for (const [domain, flag] of DOMAINS) {
      // The least time would favour the short run, which more often falls wholly in a quick spell.
      const pairs: [Usage, Usage][] = [];
      while (pairs.length < ROUNDS)
        pairs.push([await interproc(flag, family(SMALL)), await interproc(flag, family(10 * SMALL))]);
      const typical = (figure: (small: Usage, large: Usage) => number) => median(pairs.map((pair) => figure(...pair)));
      const slower = typical((small, large) => large.time / small.time);
      const larger = typical((small, large) => large.memory / small.memory);
      const cells = [
        `${count(SMALL)} → ${count(10 * SMALL)} ${name}`,
        domain,
        `${ratio(slower)}, to ${time(typical((_, large) => large.time))}`,
        `${ratio(larger)}, to ${size(typical((_, large) => large.memory))}`,
      ];
      rows.push({ cells, target: "≤ 13×", met: slower <= 13 && larger <= 13 });
    }
  }
  return { columns: ["program", "domain", "time", "peak memory"], rows };
}
