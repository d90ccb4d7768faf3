import { readFileSync } from "node:fs";
import { defineConfig, type Plugin } from "vitest/config";
import { viteSingleFile } from "vite-plugin-singlefile";
import { licences } from "./npm/licences.ts";

/** The oldest browsers that run the page. `www/boot.js` tells older ones so. */
const BROWSERS = ["safari16", "chrome110", "firefox121"];

/** Adds `www/boot.js` as it is written: the bundler would make it a module. */
function boot(inline: boolean): Plugin {
  const source = readFileSync(new URL("www/boot.js", import.meta.url), "utf8");
  return {
    name: "boot",
    apply: "build",
    buildStart() {
      if (!inline) this.emitFile({ type: "asset", fileName: "boot.js", source });
    },
    transformIndexHtml: () => [
      { tag: "script", injectTo: "body", ...(inline ? { children: source } : { attrs: { src: "boot.js" } }) },
    ],
  };
}

/** Starts the largest download at once, so that the line does not stand idle while the page's script is run. */
const preloadAnalyser: Plugin = {
  name: "preload-analyser",
  transformIndexHtml: (_, { bundle = {} }) =>
    Object.keys(bundle)
      .filter((file) => file.endsWith(".bin"))
      .map((file) => ({ tag: "link", injectTo: "head", attrs: { rel: "preload", as: "fetch", href: `./${file}` } })),
};

/** The offline file has no files beside it. */
const inlineWorkers: Plugin = {
  name: "inline-workers",
  enforce: "pre",
  resolveId(id, importer) {
    return id.endsWith("?worker") ? this.resolve(`${id}&inline`, importer) : null;
  },
};

/** The offline build is written beside the site, so its page takes another name. */
const offlineName: Plugin = {
  name: "offline-name",
  generateBundle: {
    order: "post",
    handler(_, bundle) {
      const page = bundle["index.html"];
      if (page?.type !== "asset") return;
      delete bundle["index.html"];
      this.emitFile({ type: "asset", fileName: "nabla.html", source: page.source });
    },
  },
};

export default defineConfig(({ mode }) => {
  const offline = mode === "offline";
  const { collect, publish } = licences(offline);
  return {
    base: "./",
    publicDir: false,
    plugins: [
      boot(offline),
      collect(),
      publish,
      offline ? [inlineWorkers, viteSingleFile(), offlineName] : preloadAnalyser,
    ],
    worker: { plugins: () => [collect()] },
    build: {
      target: BROWSERS,
      emptyOutDir: !offline,
      modulePreload: false,
      rolldownOptions: { checks: { pluginTimings: false } },
      reportCompressedSize: false,
      // A test bounds the download.
      chunkSizeWarningLimit: Infinity,
      // The first screen needs its fonts, and some hosts serve no `.woff2`.
      assetsInlineLimit: (file: string) => file.endsWith(".woff2"),
    },
    server: { watch: { ignored: ["**/target/**"] } },
    test: {
      include: ["www/**/*.test.ts", "tests/*/*.test.ts"],
      fileParallelism: false,
      testTimeout: 120_000,
      hookTimeout: 120_000,
      expect: { poll: { timeout: 30_000 } },
    },
  };
});
