/** What each state in the editor shows at the step, and where. */

import { computed, signal, type Signal } from "@preact/signals";
import { apart } from "../../picture/choices";
import type { CheckInfo, FactView, Operator, Outline, PointInfo, PointState, Verdict } from "../../protocol";
import { outline } from "../../state/analysis";
import { activePoint, frame, runMoment, settled, states } from "../../state/frame";
import { layout, openings, predicting, selectedPoint } from "../../state/scene";
import type { Columns } from "./columns";
import { fit, fitContexts, type FittedContext } from "./fitting";

/** A program on one line would otherwise draw all its points at once. */
const MOST_ON_A_LINE = 60;
/** About how many lines and states Present has room for. */
const ROWS_ON_SCREEN = 26;
/** In characters. The columns allow for one toggle in a row. */
const TOGGLE_WIDTH = 4;

/** Plain data, so that a row that has not changed is easy to tell. */
export interface Row {
  point: number;
  title: string;
  /** Those shown. */
  facts: FactView[];
  /** It stands under its line, not beside it. */
  under: boolean;
  /** The label of the button that folds or unfolds it, if it is long. */
  fold: string | null;
  unfolded: boolean;
  /** The state before the step, if there is room to show it. */
  old: string | null;
  /** An operator of the step that the ∇ toggle does not show already. */
  operator: Operator | null;
  /** The values of a real run that this final state leaves out, in an unsound domain. */
  escape: string | null;
  /** Null where widening makes no sense. */
  widening: boolean | null;
  /** If the point is where a test holds, and that test can be split. */
  test: { line: number; isSplit: boolean } | null;
  /** At a loop's head, once the states are final: its measure, or the states from which it can go on for ever. */
  note: { text: string; verdict: Verdict } | null;
  /** How many contexts it offers to show, and those that it shows. */
  contextCount: number;
  contexts: FittedContext[];
  /** If not, it shows at most the context of the step. */
  contextsOpen: boolean;
  look: Record<"active" | "source" | "selected" | "run" | "nothing" | "bare" | "compact", boolean>;
  /** One row at a time is a tab stop; the arrows lead to the others. */
  tabStop: boolean;
}

export const columns = signal<Columns>({ code: 40, beside: 40, under: 80, rows: 1 });

const unfoldedPoints = signal<number[]>([]);
/** The points whose contexts are shown though the others' are not, or the reverse. */
const exceptions = signal<number[]>([]);
openings.subscribe(() => (unfoldedPoints.value = exceptions.value = []));
apart.subscribe(() => (exceptions.value = []));

function toggle(points: Signal<number[]>, point: number) {
  points.value = points.value.includes(point)
    ? points.value.filter((other) => other !== point)
    : [...points.value, point];
}

export const toggleFold = (point: number) => toggle(unfoldedPoints, point);
export const toggleContexts = (point: number) => toggle(exceptions, point);

/** By point, for the lines that the editor has asked for. */
export const rows = computed(() => {
  const made = new Map<number, Row>();
  const result = outline.value;
  if (!result) return made;
  const followed = [selectedPoint.value, activePoint.value, runMoment.value?.point];
  const [first] = states.value.keys();
  const tabStop = followed.find((point) => states.value.has(point ?? -1)) ?? first;
  const byLine = new Map<number | undefined, Row[]>();
  for (const [point, state] of states.value) {
    const line = result.points[point]?.place.line;
    const earlier = byLine.get(line) ?? [];
    if (earlier.length >= MOST_ON_A_LINE && !followed.includes(point)) continue;
    const row = rowOf(result, state, point === tabStop, earlier.at(-1)?.under ?? false);
    byLine.set(line, [...earlier, row]);
    made.set(point, row);
  }
  return made;
});

/** `followsUnder`: the row before it on its line stands under the line. */
function rowOf(
  { points, widens, split, escape, checks }: Outline,
  state: PointState,
  tabStop: boolean,
  followsUnder: boolean,
): Row {
  const { point } = state;
  const info = points[point];
  const moment = runMoment.value;
  const event = moment ? null : frame.value?.event;
  const run = moment?.point === point;
  const evaluated = event?.point === point;
  const selected = selectedPoint.value === point;
  const facts = run
    ? moment.values.map(({ name, value, changed }) => ({ text: `${name} = ${value}`, changed, old: null }))
    : state.facts;

  const isFollowed = run || evaluated || selected;
  // A clicker cannot unfold a state, so in Present the one at hand is whole, and the others give way if they must.
  const presenting = layout.value === "present";
  const givesWay = presenting && !isFollowed && !hasRoomForAll(points);
  const share = presenting && isFollowed ? "whole" : givesWay && !info?.isHead ? "none" : "some";
  const wantsContexts = apart.value && !state.empty && !givesWay;
  const showsAll = wantsContexts !== exceptions.value.includes(point);
  // A step computes the state of one context, which the join alone would seem to contradict.
  const contexts = run ? [] : state.contexts.filter(({ active }) => showsAll || (evaluated && active));
  const hasContexts = contexts.length > 0;
  const above = states.value.get(point - 1)?.facts;
  const note = settled.value && !predicting.value && !moment ? noteAt(checks, point) : null;
  const hasTwoToggles = Boolean(info?.testLine) && info?.onCycle && widens;
  const room = { ...columns.value, beside: Math.max(0, columns.value.beside - (hasTwoToggles ? TOGGLE_WIDTH : 0)) };
  const folded = fit({ facts, above, share, hasContexts, hasNote: note !== null, followsUnder }, room);

  const bare = folded.facts.length === 0 && facts.length > 0;
  const isLong = folded.facts !== facts && !bare;
  const unfolded = isLong && unfoldedPoints.value.includes(point);
  const hidden = facts.length - folded.facts.length;
  const unfoldLabel = hidden > 0 ? `and ${hidden} more` : "show all";
  const hasToggle = event?.operator === "widen" && info?.widening;
  const hasSign = evaluated && event.changed && event.operator !== "join" && !hasToggle && !bare;
  const withOld = `${facts.map(({ text }) => text).join(", ")} was ${state.old}`;
  const width = folded.under ? columns.value.under : columns.value.beside;
  const showsOld = !run && !hasContexts && withOld.length < width;
  return {
    point,
    title: info?.title ?? "",
    facts: unfolded ? facts : folded.facts,
    under: folded.under,
    fold: !isLong ? null : unfolded ? "show less" : unfoldLabel,
    unfolded,
    old: showsOld ? state.old : null,
    operator: hasSign ? event.operator : null,
    escape: escape?.point === point && settled.value ? escape.values : null,
    widening: info?.onCycle && widens && !bare ? info.widening : null,
    test: info?.testLine ? { line: info.testLine, isSplit: split.includes(info.testLine) } : null,
    note,
    contextCount: run || folded.compact ? 0 : state.contextCount,
    contexts: fitContexts(contexts, columns.value),
    contextsOpen: hasContexts && showsAll,
    look: {
      active: run || evaluated,
      source: event?.sources.includes(point) ?? false,
      selected,
      run,
      nothing: !run && state.empty,
      bare,
      compact: folded.compact,
    },
    tabStop,
  };
}

function noteAt(checks: CheckInfo[], point: number): Row["note"] {
  const check = checks.find((check) => check.point === point && check.repetition?.note);
  return check?.repetition?.note ? { text: check.repetition.note, verdict: check.verdict } : null;
}

/** Whether Present could give every state a row of its own, under the lines, with little to scroll. */
function hasRoomForAll(points: PointInfo[]): boolean {
  return points.length + (points.at(-1)?.place.line ?? 0) <= ROWS_ON_SCREEN;
}
