/** The page's side of the worker. The module's bytes are kept, so that a restart needs no network. */

import { signal } from "@preact/signals";
import { XzReadableStream } from "xz-decompress";
import type { Calls, Reply } from "../protocol";
import moduleAddress from "../wasm/analyser.bin?url";
import type { FromWorker, ToWorker } from "./worker";
import FileWorker from "./worker?worker";
import BlobWorker from "./worker?worker&inline";

export type Call = keyof Calls;
export type Request<Name extends Call> = Calls[Name]["request"];
export type Answer<Name extends Call> = Calls[Name]["answer"];

/** A request that has taken this long is not worth waiting for once its answer is no longer wanted. */
const PATIENCE_MS = 400;

/** Set each time the worker traps, and so loses its analysis. */
export const crash = signal<{ message: string } | null>(null);

/** A worker from a `blob:` address starts again with no network. Where a host's policy forbids it, a file serves. */
const kinds = [BlobWorker, FileWorker];
/** Once a worker has answered, its kind is known to be allowed. */
let allowed = false;

let module: Uint8Array;
let worker: Worker | null = null;
/** Null until the worker has answered once: starting is slow, and starting again would be no faster. */
let busySince: number | null = null;
/** Oldest first: the worker is busy with the head. */
const waiting: { message: ToWorker; settle: (reply: Reply<unknown>) => void }[] = [];

export async function loadAnalyser(): Promise<void> {
  // Only with these settings does every browser, Safari too, take the file that the page has preloaded.
  const response = await fetch(moduleAddress, { mode: "no-cors", credentials: "include" });
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status} for the analyser`);
  module = new Uint8Array(await new Response(new XzReadableStream(response.body)).arrayBuffer());
}

/** Never rejects: a trap is an error reply too. */
export function ask<Name extends Call>(name: Name, request: Request<Name>): Promise<Reply<Answer<Name>>> {
  return new Promise((resolve) => {
    const message = { name, request };
    if (waiting.length === 0 && busySince !== null) busySince = performance.now();
    waiting.push({ message, settle: resolve as (reply: Reply<unknown>) => void });
    if (worker) worker.postMessage(message);
    else spawn();
  });
}

/** Gives up the request in hand if it is a slow one. Says whether it did, and so lost the worker's analysis. */
export function abandonSlowRequest(): boolean {
  const slow = waiting.length > 0 && busySince !== null && performance.now() - busySince > PATIENCE_MS;
  if (slow) restart("This was interrupted by a change to the program.");
  return slow;
}

/** Starts a worker, and puts the waiting requests to it. */
function spawn(): void {
  const [Kind] = kinds;
  if (!Kind) {
    const message = "the page may not start a worker here: this site’s security policy has to allow `worker-src blob:`";
    for (const { settle } of waiting.splice(0)) settle({ error: { message, range: null } });
    return;
  }
  try {
    worker = new Kind();
  } catch (error) {
    return failed(String(error));
  }
  worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
    allowed = true;
    if ("trap" in data) return failed(data.trap);
    busySince = performance.now();
    waiting.shift()?.settle(data.reply);
  };
  worker.onerror = (event) => failed(event.message || "the worker could not start");
  worker.postMessage({ module } satisfies ToWorker);
  for (const { message } of waiting) worker.postMessage(message);
}

function failed(cause: string): void {
  if (!allowed) {
    stop();
    kinds.shift();
    return spawn();
  }
  const message = `The analyser crashed or ran out of memory (${cause}). It has been restarted, and your program is unchanged.`;
  crash.value = { message };
  restart(message);
}

/** Fails the request in hand, and puts the others to a new worker. */
function restart(message: string) {
  stop();
  waiting.shift()?.settle({ error: { message, range: null } });
  if (waiting.length > 0) spawn();
}

function stop() {
  if (worker) {
    worker.onmessage = null;
    worker.onerror = null;
    worker.terminate();
  }
  worker = null;
  busySince = null;
}
