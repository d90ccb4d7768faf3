/** The page's side of the worker that lays graphs out: a tangled one takes seconds. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Reply } from "../../protocol";
import type { Layout, Plan } from "./plan";
import LayoutWorker from "./worker?worker";

let idle: Worker | null = null;

/** Cancelling ends the worker, and then no reply comes. */
export function layOut(plan: Plan, cancel?: AbortSignal): Promise<Reply<Layout>> {
  const worker = idle ?? new LayoutWorker();
  idle = null;
  const end = () => {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  };
  cancel?.addEventListener("abort", end);
  worker.postMessage(plan);
  return new Promise((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Layout>) => {
      cancel?.removeEventListener("abort", end);
      idle?.terminate();
      idle = worker;
      resolve({ ok: data });
    };
    worker.onerror = (event) => {
      event.preventDefault();
      end();
      const message = `The graph could not be laid out (${event.message || "the worker could not start"}).`;
      resolve({ error: { message, range: null } });
    };
  });
}

/**
 * A graph with its layout; while that is being made, the last graph that had one. `key` holds all that the plan
 * depends on.
 */
export function useLaidOut<Subject>(
  wanted: Subject | undefined,
  key: string | undefined,
  planOf: (subject: Subject) => Plan,
): { subject?: Subject; layout?: Layout; fault?: string } {
  const [made, setMade] = useState<{ key?: string; reply: Reply<Layout> }>();
  useLayoutEffect(() => {
    if (!wanted) return;
    const controller = new AbortController();
    void layOut(planOf(wanted), controller.signal).then((reply) => setMade({ key, reply }));
    return () => controller.abort();
  }, [key]);

  const last = useRef({});
  if (!wanted) last.current = {};
  else if (made && made.key === key) {
    last.current =
      "ok" in made.reply ? { subject: wanted, layout: made.reply.ok } : { fault: made.reply.error.message };
  }
  return last.current;
}
