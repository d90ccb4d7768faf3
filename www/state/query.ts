/** Questions about the analysis that are asked again whenever they, or it, change. */

import { signal, type ReadonlySignal } from "@preact/signals";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { ask, type Answer, type Call, type Request } from "../analyser/client";
import type { Problem } from "../protocol";
import { origin, session } from "./analysis";
import { awaiting, showTogether } from "./together";

interface Result<Name extends Call> {
  /** The latest answer; it stays until the next one comes, so that nothing flickers. */
  answer?: Answer<Name>;
  /** What was asked, and of which outline. Either may have been replaced since. */
  request?: Request<Name>;
  origin?: typeof origin.value;
  problem?: Problem;
  /** A sliced call has answered "not yet". */
  working?: boolean;
}

interface Query<Name extends Call> {
  result: ReadonlySignal<Result<Name>>;
  /** Replaces the question; null withdraws it. */
  put(request: Request<Name> | null): void;
}

const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/**
 * At most one request is with the worker, and only the newest waits, so dragging the timeline builds no backlog.
 * A `sliced` call is repeated while it answers null. A new analysis changes too much for one frame, so a query that
 * `givesWay` shows its answer a frame later.
 */
export function createQuery<Name extends Call>(name: Name, { sliced = false, givesWay = false } = {}): Query<Name> {
  const result = signal<Result<Name>>({});
  let wanted: { request: Request<Name>; session: object } | null = null;
  let asking = false;
  let shownOf: object | null = null;

  async function serve() {
    asking = true;
    while (wanted && wanted.session === session.peek()) {
      const asked = wanted;
      const reply = await awaiting(ask(name, asked.request));
      if (givesWay && shownOf !== null && asked.session !== shownOf) await painted();
      if (asked.session !== session.peek()) continue;
      if (sliced && "ok" in reply && reply.ok === null) {
        if (!result.peek().working) result.value = { ...result.peek(), working: true };
        continue;
      }
      if (wanted === asked) wanted = null;
      const show = () => {
        if (asked.session !== session.peek()) return;
        shownOf = asked.session;
        const outcome = "ok" in reply ? { answer: reply.ok } : { problem: reply.error };
        result.value = { ...outcome, request: asked.request, origin: origin.peek() };
      };
      if (asked.session === shownOf && !sliced) showTogether(show);
      else show();
    }
    asking = false;
  }

  return {
    result,
    put(request) {
      const current = session.peek();
      wanted = request !== null && current !== null ? { request, session: current } : null;
      if (!asking) void serve();
    },
  };
}

/** The worker's answer to a request, kept up to date. A null request asks nothing. */
export function useAnswer<Name extends Call>(name: Name, request: Request<Name> | null, sliced = false): Result<Name> {
  const query = useMemo(() => createQuery(name, { sliced, givesWay: !sliced }), [name, sliced]);
  useLayoutEffect(() => {
    query.put(request);
    return () => query.put(null);
  }, [query, JSON.stringify(request), session.value]);
  return request === null ? {} : query.result.value;
}
