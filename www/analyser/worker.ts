/** Hosts the WebAssembly module, and answers requests in the order in which they come. */

import type { Calls, Reply } from "../protocol";
import { ask, initSync } from "../wasm/nabla.js";

export type ToWorker = { module: Uint8Array } | { name: keyof Calls; request: unknown };
export type FromWorker = { reply: Reply<unknown> } | { trap: string };

const send = (message: FromWorker) => postMessage(message);

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  try {
    if ("module" in data) initSync({ module: data.module });
    else send({ reply: ask(data.name, data.request) as Reply<unknown> });
  } catch (error) {
    send({ trap: String(error) });
  }
};
