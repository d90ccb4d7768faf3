/** `cargo xtask bench`: runs each group, prints its table, and with `--write` puts it in the manual. */

import { readFileSync, writeFileSync } from "node:fs";
import { cpus, type } from "node:os";
import { join } from "node:path";
import { ROOT } from "../tests/browser/site";
import { analyses, growth } from "./analyses";
import { withChromium, type Lab } from "./chromium";
import { limits, stack } from "./limits";
import { page } from "./page";
import { markdown, type Table } from "./table";

const MANUAL = join(ROOT, "docs/performance.md");
const GROUPS: Record<string, (lab: Lab) => Promise<Table>> = { analyses, growth, page, limits, stack };

/** The manual has a marked place for each headline table. The others are only printed. */
function publish(place: string, text: string) {
  console.log(`## ${place}\n\n${text}\n`);
  if (process.env.NABLA_WRITE !== "true") return;
  const marked = new RegExp(`(<!-- bench: ${place} -->\n)[^]*?(<!-- end -->)`);
  const manual = readFileSync(MANUAL, "utf8");
  writeFileSync(
    MANUAL,
    manual.replace(marked, (_, start, end) => `${start}\n${text}\n\n${end}`),
  );
}

await withChromium(async (lab) => {
  const processor = `${cpus()[0]?.model.trim()}, ${cpus().length} cores`;
  publish("machine", `Measured on ${processor}, with ${type()} and Chromium ${lab.browser.version()}.`);
  const wanted = process.env.NABLA_GROUPS?.match(/\S+/g);
  const met: boolean[] = [];
  for (const [name, measure] of Object.entries(GROUPS)) {
    if (wanted && !wanted.includes(name)) continue;
    const table = await measure(lab);
    publish(name, markdown(table));
    met.push(...table.rows.map((row) => row.met));
  }
  console.log(`${met.filter(Boolean).length} of ${met.length} targets are met.`);
});
