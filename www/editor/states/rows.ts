/** What each state in the editor shows at the step, and where. */

import { computed, signal } from "@preact/signals";
import type { FactView, Operator, Outline, PointInfo, PointState } from "../../protocol";
import { outline } from "../../state/analysis";
import { activePoint, frame, runMoment, states } from "../../state/frame";
import { layout, openings, selectedPoint } from "../../state/scene";
import { fold, foldOrCut, rowsFilled, widthOf } from "../../ui/fold";
import type { Columns } from "./columns";

/** A program on one line would otherwise draw all its points at once. */
const MOST_ON_A_LINE = 60;
/** In Present the active state is whole, unless it would fill more of the screen than this. */
const MOST_ROWS = 12;
const ROWS_ON_SCREEN = 26;
/** A whole state that needs more rows than this beside its line goes under it. */
const MOST_ROWS_BESIDE = 3;
/** In characters. A column of states that is narrower holds little more than numbers of points. */
const NARROW = 16;

/** Plain data, so that a row that has not changed is easy to tell. */
export interface Row extends Fitted {
  point: number;
  title: string;
  /** The label of the button that folds or unfolds it, if it is long. */
  fold: string | null;
  unfolded: boolean;
  /** The state before the step, if there is room to show it. */
  old: string | null;
  /** An operator of the step that the ∇ toggle does not show already. */
  operator: Operator | null;
  /** Null where widening makes no sense. */
  widening: boolean | null;
  look: Record<"active" | "source" | "selected" | "run" | "nothing" | "bare" | "compact", boolean>;
  /** One row at a time is a tab stop; the arrows lead to the others. */
  tabStop: boolean;
}

interface Fitted {
  /** Those shown. */
  facts: FactView[];
  /** It takes the editor's whole width, under its line. */
  under: boolean;
}

export const columns = signal<Columns>({ code: 40, beside: 40, under: 80, rows: 1 });

const unfoldedPoints = signal<number[]>([]);
openings.subscribe(() => (unfoldedPoints.value = []));

export function toggleFold(point: number) {
  const others = unfoldedPoints.value.filter((other) => other !== point);
  unfoldedPoints.value = unfoldedPoints.value.includes(point) ? others : [...others, point];
}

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
function rowOf({ points, widens }: Outline, state: PointState, tabStop: boolean, followsUnder: boolean): Row {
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

  const above = states.value.get(point - 1)?.facts;
  const { beside, under, rows } = columns.value;
  const presenting = layout.value === "present";
  const isNarrow = presenting && beside < NARROW;
  let folded: Fitted;
  if (presenting && (run || evaluated || selected)) folded = fitWhole(facts);
  else if (followsUnder && !isNarrow) folded = { facts: foldOrCut(facts, under, rows, above), under: true };
  else if (!presenting || info?.isHead || hasRoomForAll(points)) folded = fitFolded(facts, above);
  else folded = { facts: fold(facts, beside, rows, above), under: false };

  const bare = folded.facts.length === 0 && facts.length > 0;
  const isLong = folded.facts !== facts && !bare;
  const unfolded = isLong && unfoldedPoints.value.includes(point);
  const hidden = facts.length - folded.facts.length;
  const unfoldLabel = hidden > 0 ? `and ${hidden} more` : "show all";
  const hasToggle = event?.operator === "widen" && info?.widening;
  const hasSign = evaluated && event.changed && event.operator !== "join" && !hasToggle && !bare;
  const withOld = `${facts.map(({ text }) => text).join(", ")} was ${state.old}`;
  return {
    point,
    title: info?.title ?? "",
    facts: unfolded ? facts : folded.facts,
    under: folded.under,
    fold: !isLong ? null : unfolded ? "show less" : unfoldLabel,
    unfolded,
    old: !run && withOld.length < (folded.under ? under : beside) ? state.old : null,
    operator: hasSign ? event.operator : null,
    widening: info?.onCycle && widens && !bare ? info.widening : null,
    look: {
      active: run || evaluated,
      source: event?.sources.includes(point) ?? false,
      selected,
      run,
      nothing: !run && state.empty,
      bare,
      compact: isNarrow && !folded.under,
    },
    tabStop,
  };
}

/** Whether Present could give every state a row of its own, under the lines, with little to scroll. */
function hasRoomForAll(points: PointInfo[]): boolean {
  return points.length + (points.at(-1)?.place.line ?? 0) <= ROWS_ON_SCREEN;
}

const fitsBeside = (fact: FactView) => fact.text.length <= columns.value.beside;

/** Beside its line, unless that would break a fact or leave room for none. */
function fitFolded(facts: FactView[], above?: FactView[]): Fitted {
  const { beside, under, rows } = columns.value;
  const shown = beside > 0 ? fold(facts, beside, rows, above) : [];
  if (shown.length > 0 && shown.every(fitsBeside)) return { facts: shown, under: false };
  return { facts: foldOrCut(facts, under, rows, above), under: true };
}

function fitWhole(facts: FactView[]): Fitted {
  const { beside, under } = columns.value;
  if (facts.every(fitsBeside) && rowsFilled(facts.map(widthOf), beside) <= MOST_ROWS_BESIDE) {
    return { facts, under: false };
  }
  return { facts: foldOrCut(facts, under, MOST_ROWS), under: true };
}
