/** A Vite plugin that gathers the licence notices of all that a build bundles: crates, npm packages and fonts. */

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Plugin } from "vite";

interface Part {
  name: string;
  /** An SPDX expression. */
  licence: string;
  folder: string;
}

const NOTICE_FILE = /^(licen[cs]e|unlicense|copying|copyright|notice|ofl)/i;
const PACKAGE_FOLDER = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/;
const RULE = "=".repeat(80);

const read = (...path: string[]) => readFileSync(join(...path), "utf8");

/** `collect` also goes among the workers' plugins. `publish` writes licenses.txt, or puts the text in the page. */
export function licences(inPage: boolean): { collect: () => Plugin; publish: Plugin } {
  const packages = new Set<string>();
  let root = "";
  return {
    collect: () => ({
      name: "collect-licences",
      renderChunk(_, { moduleIds }) {
        for (const id of moduleIds) {
          const folder = PACKAGE_FOLDER.exec(id.replaceAll("\\", "/"))?.[0];
          if (folder) packages.add(folder);
        }
      },
    }),
    publish: {
      name: "publish-licences",
      configResolved: (config) => void (root = config.root),
      generateBundle: {
        order: "post",
        handler(_, bundle) {
          const text = notices([...ownParts(root), ...crates(root), ...[...packages].sort().map(npmPackage)]);
          const page = bundle["index.html"];
          if (!inPage) this.emitFile({ type: "asset", fileName: "licenses.txt", source: text });
          else if (page?.type === "asset") page.source = withTemplate(String(page.source), text);
        },
      },
    },
  };
}

function ownParts(root: string): Part[] {
  return [
    { name: "Nabla", licence: "MIT", folder: root },
    { name: "STIX Two fonts", licence: "OFL-1.1", folder: join(root, "www/style/fonts") },
  ];
}

/** `cargo xtask wasm` lists those that it compiled into the analyser. */
function crates(root: string): Part[] {
  const folders = read(root, "www/wasm/crates.txt").split("\n").filter(Boolean);
  return folders.map((folder) => {
    const licence = /^license = "(.*)"/m.exec(read(folder, "Cargo.toml"))?.[1] ?? "see below";
    return { name: `${basename(folder)} (crate)`, licence, folder };
  });
}

function npmPackage(folder: string): Part {
  const { name, version, license } = JSON.parse(read(folder, "package.json")) as Record<string, string>;
  return { name: `${name} ${version} (npm)`, licence: license ?? "see below", folder };
}

/** The list of parts, then each distinct text once, under the names of the parts that carry it. */
function notices(parts: Part[]): string {
  const carriers = new Map<string, string[]>();
  for (const { name, folder } of parts) {
    const files = readdirSync(folder, { withFileTypes: true }).filter((it) => it.isFile() && NOTICE_FILE.test(it.name));
    for (const file of files) {
      const text = read(folder, file.name).replaceAll("\r", "").trim();
      carriers.set(text, [...(carriers.get(text) ?? []), name]);
    }
  }
  const list = parts.map(({ name, licence }) => `${name}: ${licence}`);
  list.push("The Rust standard library, copyright The Rust Project Contributors: MIT OR Apache-2.0");
  const texts = [...carriers].map(([text, names]) => `${RULE}\n${names.join("\n")}\n${RULE}\n\n${text}`);
  return ["Nabla, and what it bundles", list.join("\n"), ...texts].join("\n\n") + "\n";
}

function withTemplate(page: string, text: string): string {
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const end = page.lastIndexOf("</body>");
  return `${page.slice(0, end)}<template id="licences">${escaped}</template>\n${page.slice(end)}`;
}
