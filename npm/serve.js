#!/usr/bin/env node
/** `npx nabla-playground`: the page, on this computer only. */

import { createServer } from "node:http";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";
import { parseArgs } from "node:util";
import sirv from "sirv";

const HOST = "127.0.0.1";
const USAGE = `Usage: nabla-playground [--port N]

Serves the Nabla playground at http://${HOST}:N/, to this computer only.
N is 8080 by default; 0 takes any free port.
`;

/**
 * @param {string} message
 * @returns {never}
 */
function refuse(message) {
  process.stderr.write(`error: ${message}\n`);
  process.exit(2);
}

function readArguments() {
  try {
    const { values } = parseArgs({ options: { port: { type: "string" }, help: { type: "boolean", short: "h" } } });
    return values;
  } catch (error) {
    return refuse(`${error instanceof Error ? error.message.split("\n")[0] : error}\n\n${USAGE}`);
  }
}

/** @param {string} port */
function serve(port) {
  if (!/^\d+$/.test(port) || Number(port) > 65535) refuse(`--port takes a number from 0 to 65535, not \`${port}\``);
  // sirv lists the folder once and answers only from that list, so no path leads outside it.
  const site = fileURLToPath(new URL("../dist", import.meta.url));
  const server = createServer(sirv(site, { etag: true }));
  server.on("error", (/** @type {NodeJS.ErrnoException} */ { code, message }) => {
    const reason = { EADDRINUSE: "is in use", EACCES: "is not allowed for this user" }[code ?? ""];
    refuse(`port ${port} ${reason ?? `cannot be used (${message})`}: choose another with --port N`);
  });
  server.listen(Number(port), HOST, () => {
    const address = /** @type {import("node:net").AddressInfo} */ (server.address());
    process.stdout.write(`Nabla is at http://${HOST}:${address.port}/ (Ctrl+C stops it)\n`);
  });
}

const { help, port = "8080" } = readArguments();
if (help) process.stdout.write(USAGE);
else serve(port);
