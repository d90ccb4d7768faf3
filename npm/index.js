/** The analyser as a function. Its WebAssembly is inlined, so that neither Node nor a bundler has a file to find. */

import * as glue from "./built/nabla.js";
import base64 from "./built/module.js";

export class InputError extends Error {
  /** @override */
  name = "InputError";

  /** @param {{ message: string, line: number | null, column: number | null }} problem */
  constructor({ message, line, column }) {
    super(message);
    this.line = line;
    this.column = column;
  }
}

let state = /** @type {"unloaded" | "ready" | "trapped"} */ ("unloaded");

/** @type {typeof import("./index.d.ts").analyze} */
export function analyze(program, options) {
  if (state === "unloaded") glue.initSync({ module: decoded(base64) });
  if (state === "trapped") glue.__wbg_reset_state();
  state = "ready";
  try {
    return glue.analyze(program, options);
  } catch (error) {
    if (isRefusal(error)) throw new InputError(error);
    // Any other exception may have cut a call short, and left the instance's stack and heap in disorder.
    state = "trapped";
    throw error;
  }
}

/**
 * @param {unknown} error
 * @returns {error is InputError}
 */
function isRefusal(error) {
  // Safari gives every error a line and a column, so those alone do not tell.
  return error instanceof Error && error.name === "InputError";
}

/** @param {string} text */
function decoded(text) {
  const binary = globalThis.atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
