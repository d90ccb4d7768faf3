/** Hosts the WebAssembly module, and answers requests in the order in which they come. */

import type { Calls } from "../protocol";
import { ask, initSync } from "../wasm/nabla.js";

export type ToWorker = { module: ArrayBuffer } | { name: keyof Calls; request: unknown };
/** A reply goes as JSON, which the page reads several times faster than a clone. */
export type FromWorker = { reply: string } | { trap: string };

const send = (message: FromWorker) => postMessage(message);

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  try {
    if ("module" in data) initSync({ module: data.module });
    else send({ reply: JSON.stringify(ask(data.name, data.request)) });
  } catch (error) {
    send({ trap: String(error) });
  }
};
