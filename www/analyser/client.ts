/** The page's side of the worker. The module's bytes are kept, so that a restart needs no network. */

import { signal } from "@preact/signals";
import { decompress } from "fzstd";
import type { Calls, Reply } from "../protocol";
import moduleAddress from "../wasm/analyser.bin?url";
import type { FromWorker, ToWorker } from "./worker";
import AnalyserWorker from "./worker?worker&inline";

export type Call = keyof Calls;
export type Request<Name extends Call> = Calls[Name]["request"];
export type Answer<Name extends Call> = Calls[Name]["answer"];

/** A request that has taken this long is not worth waiting for once its answer is no longer wanted. */
const PATIENCE_MS = 400;

/** Set each time the worker traps, and so loses its analysis. */
export const crash = signal<{ message: string } | null>(null);

let module: Uint8Array;
let worker: Worker | null = null;
/** Null until the worker has answered once: starting is slow, and starting again would be no faster. */
let busySince: number | null = null;
/** Oldest first: the worker is busy with the head. */
const waiting: { message: ToWorker; settle: (reply: Reply<unknown>) => void }[] = [];

export async function loadAnalyser(): Promise<void> {
  const response = await fetch(moduleAddress);
  if (!response.ok) throw new Error(`the server answered ${response.status} for the analyser`);
  module = decompress(new Uint8Array(await response.arrayBuffer()));
}

/** Never rejects: a trap is an error reply too. */
export function ask<Name extends Call>(name: Name, request: Request<Name>): Promise<Reply<Answer<Name>>> {
  return new Promise((resolve) => {
    const message = { name, request };
    worker ??= spawn();
    if (waiting.length === 0 && busySince !== null) busySince = performance.now();
    waiting.push({ message, settle: resolve as (reply: Reply<unknown>) => void });
    worker.postMessage(message);
  });
}

/** Gives up the request in hand if it is a slow one. Says whether it did, and so lost the worker's analysis. */
export function abandonSlowRequest(): boolean {
  const slow = waiting.length > 0 && busySince !== null && performance.now() - busySince > PATIENCE_MS;
  if (slow) restart("This was interrupted by a change to the program.");
  return slow;
}

function spawn(): Worker {
  const spawned = new AnalyserWorker();
  spawned.onmessage = ({ data }: MessageEvent<FromWorker>) => {
    if ("trap" in data) return trapped(data.trap);
    busySince = performance.now();
    waiting.shift()?.settle(data.reply);
  };
  spawned.onerror = (event) => trapped(event.message || "the worker could not start");
  spawned.postMessage({ module } satisfies ToWorker);
  return spawned;
}

function trapped(cause: string) {
  const message = `The analyser crashed or ran out of memory (${cause}). It has been restarted, and your program is unchanged.`;
  crash.value = { message };
  restart(message);
}

/** Fails the request in hand, and puts the others to a new worker. */
function restart(message: string) {
  if (worker) {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  }
  waiting.shift()?.settle({ error: { message, range: null } });
  worker = waiting.length > 0 ? spawn() : null;
  busySince = null;
  for (const { message } of waiting) worker?.postMessage(message);
}
