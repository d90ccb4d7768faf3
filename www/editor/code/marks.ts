/** What an analysis leaves on the code: its points' places, verdicts, dead code and errors. */

import { RangeSet, RangeValue, type StateEffect, type Text } from "@codemirror/state";
import { Decoration, EditorView, gutter, GutterMarker } from "@codemirror/view";
import type { CheckInfo, Outline, Problem, TextRange } from "../../protocol";
import { viewName } from "../../state/scene";
import { VERDICTS } from "../../ui/Verdict";
import { slot } from "../slot";

class Anchor extends RangeValue {
  // It stays behind when text, or a new line, is typed at its place.
  override startSide = -1;
  override endSide = -1;

  constructor(readonly index: number) {
    super();
  }
}

class VerdictMarker extends GutterMarker {
  constructor(private readonly check: CheckInfo) {
    super();
  }

  override toDOM() {
    const { verdict, title, sentence } = this.check;
    const marker = document.createElement("span");
    marker.className = `verdict-sign verdict ${verdict}`;
    marker.dataset.sign = VERDICTS[verdict].sign;
    marker.title = `${title}: ${sentence}`;
    return marker;
  }
}

const decorations = () => slot<Decoration>((field) => EditorView.decorations.from(field));
export const anchors = slot<Anchor>();
const verdicts = slot<GutterMarker>();
const findings = decorations();
const errors = decorations();

export const marks = [
  [anchors, verdicts, findings, errors].map(({ field }) => field),
  gutter({
    class: "verdict-gutter",
    markers: (view) => view.state.field(verdicts.field),
    domEventHandlers: {
      click(_view, _line, event) {
        const onVerdict = (event.target as Element).matches(".verdict");
        if (onVerdict) viewName.value = "checks";
        return onVerdict;
      },
    },
  }),
];

/** The stylesheet hides the verdicts and the dead code until the states are invariants. */
export function markOutline(text: Text, outline: Outline | null): StateEffect<unknown>[] {
  const { points = [], checks = [], unreachable = [], warnings = [] } = outline ?? {};
  const within = (offset: number) => Math.min(offset, text.length);

  const worstFirst = Object.keys(VERDICTS);
  const ranked = checks.toSorted((a, b) => worstFirst.indexOf(b.verdict) - worstFirst.indexOf(a.verdict));
  const worstOfLine = new Map(ranked.map((check) => [text.lineAt(within(check.range.from)).from, check]));

  const alarms = checks.filter(({ verdict }) => VERDICTS[verdict].alarm);
  const found = [
    ...unreachable.flatMap((range) => mark(text, range, "code-unreachable", "No run reaches this code.")),
    ...alarms.flatMap(({ range, verdict, sentence }) => mark(text, range, `code-${verdict}`, sentence)),
    ...warnings.flatMap(({ range, message }) => mark(text, range, "code-warning", message)),
  ];
  const anchored = points.map(({ place }, index) => new Anchor(index).range(within(place.from)));
  const markers = [...worstOfLine].map(([start, check]) => new VerdictMarker(check).range(start));
  return [
    anchors.set.of(RangeSet.of(anchored, true)),
    verdicts.set.of(RangeSet.of(markers, true)),
    findings.set.of(RangeSet.of(found, true)),
  ];
}

export function markProblem(text: Text, problem: Problem | null): StateEffect<unknown> {
  return errors.set.of(RangeSet.of(problem ? mark(text, problem.range, "code-error", problem.message) : []));
}

/** A range that holds nothing visible, as at the end of the text, is widened to the last character before it. */
function mark(text: Text, range: TextRange | null, className: string, title: string) {
  if (!range) return [];
  let from = Math.min(range.from, text.length);
  const to = Math.min(Math.max(range.to, from + 1), text.length);
  if (text.sliceString(from, to).trim() === "") from = Math.max(0, text.sliceString(0, from).trimEnd().length - 1);
  return from < to ? [Decoration.mark({ class: className, attributes: { title } }).range(from, to)] : [];
}
