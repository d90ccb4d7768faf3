import { defineConfig, type Plugin } from "vitest/config";
import { viteSingleFile } from "vite-plugin-singlefile";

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

export default defineConfig(({ mode }) => ({
  base: "./",
  publicDir: false,
  plugins: mode === "offline" ? [viteSingleFile(), offlineName] : [],
  build: {
    target: "es2022",
    cssTarget: ["chrome123", "firefox125", "safari17.5"],
    emptyOutDir: mode !== "offline",
    modulePreload: false,
    rolldownOptions: {
      checks: { pluginTimings: false },
      // CodeMirror's commands import Lezer for those that the editor does not use, and it does not say that it can go.
      treeshake: { moduleSideEffects: [{ test: /[\\/]@lezer[\\/]/, sideEffects: false }] },
    },
    reportCompressedSize: false,
    // A font fetched on its first use would be a request after loading.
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
}));
