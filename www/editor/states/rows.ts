/** What each state beside the code shows at the step. */

import type { Outline } from "../../protocol";
import { frame, runMoment, states } from "../../state/frame";
import { selectedPoint } from "../../state/scene";
import type { Columns } from "./columns";
import { fold } from "./fold";
import type { Row } from "./StateRow";

export function rowMaker(outline: Outline | null, columns: Columns, unfoldedPoints: number[], tabStop?: number | null) {
  const moment = runMoment.value;
  const event = moment ? null : frame.value?.event;

  return (point: number): Row => {
    const info = outline?.points[point];
    const state = states.value.get(point);
    const run = moment?.point === point;
    const facts = run
      ? moment.values.map(({ name, value, changed }) => ({ text: `${name} = ${value}`, changed, old: null }))
      : (state?.facts ?? []);
    const folded = fold(facts, Math.floor(columns.perRow * columns.rows), states.value.get(point - 1)?.facts);
    const unfolded = unfoldedPoints.includes(point);
    const hidden = facts.length - folded.length;
    const old = run ? null : state?.old;
    const evaluated = event?.point === point;
    const marked =
      evaluated && event.changed && event.operator !== "join" && !(event.operator === "widen" && info?.widening);
    const fits = (old: string) => `${facts.map(({ text }) => text).join(", ")} was ${old}`.length < columns.perRow;
    return {
      point,
      title: info?.title ?? "",
      facts: unfolded ? facts : folded,
      fold: folded === facts ? null : unfolded ? "less" : hidden > 0 ? `+${hidden}` : "more",
      unfolded,
      old: old ? { text: old, fits: fits(old) } : null,
      operator: marked ? event.operator : null,
      widening: info?.onCycle && outline?.widens ? info.widening : null,
      look: {
        active: run || evaluated,
        source: event?.sources.includes(point) ?? false,
        selected: selectedPoint.value === point,
        run,
        nothing: !run && (state?.empty ?? false),
      },
      tabStop: point === tabStop,
    };
  };
}
