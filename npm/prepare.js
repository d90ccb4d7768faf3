/** npm's `prepare` step: builds what the package ships, for `npm pack` and for an install from a git URL. */

import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { sep } from "node:path";
import process from "node:process";

const { npm_command: command, INIT_CWD: origin = ".", NABLA_QUICK: quick } = process.env;

// npm also runs this step when it fills the checkout's own node_modules, which needs no build.
const isOwnInstall = (realpathSync(origin) + sep).startsWith(realpathSync(".") + sep);
if (isOwnInstall && !/^(pack|publish|link)$/.test(command ?? "")) process.exit(0);

// The build runs `npm ci` here, wherever and however the outer npm was told to install.
const outer = /^npm_config_(global|location|prefix|omit|dry_run|package_lock|workspaces?)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)));
// Standard output is npm's own: scripts read the tarball's name from it.
const build = spawnSync("cargo", ["xtask", "build", ...(quick === "true" ? ["--quick"] : [])], {
  env,
  stdio: ["ignore", process.stderr, process.stderr],
});
if (build.error) process.stderr.write("error: building Nabla needs Rust: install it from https://rustup.rs\n");
process.exit(build.status ?? 1);
