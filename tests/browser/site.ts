/** The built site on a plain static host of our own, and the browsers to visit it with. */

import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import sirv from "sirv";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = join(ROOT, "dist");
/** Every test runs under a sub-path, as on a course's site. */
const SUB_PATH = "/courses/analysis";

export interface Host {
  url: string;
  close(): void;
}

export async function host(): Promise<Host> {
  if (!existsSync(join(DIST, "index.html"))) throw new Error("dist/ is missing: run `cargo xtask build`");
  const files = sirv(DIST);
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(`${SUB_PATH}/`)) return void response.writeHead(404).end();
    request.url = request.url.slice(SUB_PATH.length);
    files(request, response);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}${SUB_PATH}/`, close: () => server.close().closeAllConnections() };
}

/** `cargo xtask test` finds or installs each browser and gives its path; a bare `npx vitest` looks on the PATH. */
export function browserPath(setting: string, ...names: string[]): string {
  const onPath = names.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));
  const path = process.env[setting] ?? onPath.find((path) => existsSync(path));
  if (!path) throw new Error(`${names[0]} was not found: run \`cargo xtask test\`, or set ${setting}`);
  return path;
}

/** A link written by hand. */
export function linkTo(code: string, parameters: Record<string, string | number> = {}): string {
  const pairs = Object.entries({ v: 1, code, ...parameters });
  return `#${pairs.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&")}`;
}

export const COUNT = "i := 0;\nwhile i < 40 do\n  i := i + 1\ndone;\nassert i = 40";
/** Intervals cannot prove its assertion; a relational domain can. */
export const TWINS = "i := 0;\nj := 0;\nwhile i < 10 do\n  i := i + 1;\n  j := j + 1\ndone;\nassert j = 10";
