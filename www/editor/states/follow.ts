/** Keeps the point of the step, of a failing run or of the selection in view. */

import { EditorView } from "@codemirror/view";
import { computed } from "@preact/signals";
import { outline } from "../../state/analysis";
import { askedPoint } from "../../predict/asked";
import { activePoint, frame, runMoment, shownStep } from "../../state/frame";
import { layout, selectedPoint } from "../../state/scene";
import { reveal } from "../../ui/reveal";

const runPoint = computed(() => runMoment.value?.point ?? null);
/** A clicker cannot scroll, so at the result Present shows the first loop. */
const resultPoint = computed(() => {
  const isResult =
    layout.value === "present" && frame.value !== null && shownStep.value === null && selectedPoint.value === null;
  const head = isResult ? (outline.value?.points.findIndex(({ isHead }) => isHead) ?? -1) : -1;
  return head < 0 ? null : head;
});
const step = computed(() => frame.value?.step);

/** The point to scroll to, until its state has been drawn and shown. */
let wanted: number | null = null;
/** Whether the scroll that CodeMirror is about to make is for that point, and not for the caret. */
let isOurs = false;
let focusWanted = false;

/** Scrolls the editor alone: CodeMirror's own way would also move the page around it. */
export const following = EditorView.scrollHandler.of((view, { head }) => {
  if (!isOurs) return false;
  isOurs = false;
  const { scrollDOM } = view;
  const selector = `.state[data-point="${wanted}"]`;
  const row = scrollDOM.querySelector(selector);
  if (!row) {
    // The states of these lines are asked for once they are on screen.
    scrollDOM.scrollTop = view.lineBlockAt(head).top - scrollDOM.clientHeight / 3;
    return true;
  }
  // What matters of a loop lies below its head.
  if (wanted === resultPoint.peek()) scrollDOM.scrollTop = view.lineBlockAt(head).top - view.defaultLineHeight;
  reveal(scrollDOM, selector);
  if (focusWanted) row.querySelector<HTMLElement>(".point")?.focus({ preventScroll: true });
  focusWanted = false;
  wanted = null;
  return true;
});

/** Call it whenever the states have been drawn anew. */
export function catchUp(view: EditorView) {
  const place = outline.peek()?.points[wanted ?? -1]?.place;
  if (!place) return;
  isOurs = true;
  view.dispatch({ effects: EditorView.scrollIntoView(Math.min(place.from, view.state.doc.length)) });
}

/** After the editor has changed its size. */
export function followAgain(view: EditorView) {
  if (view.hasFocus) return;
  wanted = runPoint.peek() ?? askedPoint.peek() ?? activePoint.peek() ?? selectedPoint.peek() ?? resultPoint.peek();
  catchUp(view);
}

export function follow(view: EditorView) {
  function goTo(point: number | null) {
    if (point === null) return;
    wanted = point;
    catchUp(view);
  }
  step.subscribe(() => goTo(activePoint.peek()));
  resultPoint.subscribe((point) => view.hasFocus || goTo(point));
  for (const point of [activePoint, askedPoint, runPoint, selectedPoint]) point.subscribe(goTo);

  view.contentDOM.addEventListener("keydown", (event) => {
    const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const here = (event.target as HTMLElement).closest<HTMLElement>(".state")?.dataset.point;
    if (direction === undefined || here === undefined) return;
    event.preventDefault();
    const next = Number(here) + direction;
    if (!outline.peek()?.points[next]) return;
    focusWanted = true;
    selectedPoint.value = next;
  });
}
