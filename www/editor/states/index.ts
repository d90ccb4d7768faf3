/** The states beside the code. */

import { EditorView } from "@codemirror/view";
import { batch, computed } from "@preact/signals";
import { outline } from "../../state/analysis";
import { firstLine, frameDue, lastLine } from "../../state/frame";
import { layout, source } from "../../state/scene";
import { anchors } from "../code/marks";
import { blocks, placeRows } from "./blocks";
import { presentScale, shareWidth, widthsOf } from "./columns";
import { catchUp, follow, followAgain, following } from "./follow";
import { hangingIndents } from "./hanging";
import { columns, rows } from "./rows";
import "./states.css";

/** States are asked for by pages of so many lines, so that a little scrolling asks for nothing. */
const PAGE = 20;

const widths = computed(() => widthsOf(source.value));
/** A new outline numbers the points afresh, so the old states stay as they are until the new ones come. */
const rowsToDraw = computed(() => (frameDue.value ? null : rows.value));

export const states = [
  blocks,
  hangingIndents,
  following,
  EditorView.updateListener.of(({ view, state, startState, viewportChanged }) => {
    if (viewportChanged || state.field(anchors.field) !== startState.field(anchors.field)) askForStates(view);
  }),
];

/** `host` is the element around the editor. */
export function showStates(view: EditorView, host: HTMLElement) {
  rowsToDraw.subscribe((rows) => {
    if (!rows) return;
    view.dispatch({ effects: placeRows(view.state, rows, outline.peek()) });
    catchUp(view);
  });
  follow(view);

  const refit = () => view.requestMeasure({ key: host, read: widthInCharacters, write: shareOut });
  function shareOut(available: number) {
    const fit = shareWidth(widths.peek(), available, layout.peek() === "present");
    if (JSON.stringify(fit) === JSON.stringify(columns.peek())) return;
    host.style.setProperty("--code-columns", String(fit.code));
    // The editor takes no change while it measures.
    queueMicrotask(() => (columns.value = fit));
  }
  computed(() => [layout.value, widths.value] as const).subscribe(([layout, widths]) => {
    const scale = layout === "present" ? presentScale(widths) : 1;
    host.style.setProperty("--scale", String(scale));
    host.toggleAttribute("data-dense", scale < 1);
    refit();
  });
  new ResizeObserver(() => {
    refit();
    followAgain(view);
  }).observe(host);
}

/** It leaves room for a scroll bar whether or not there is one, or the two could bring each other about. */
function widthInCharacters({ scrollDOM, contentDOM, defaultCharacterWidth }: EditorView): number {
  return (scrollDOM.offsetWidth - contentDOM.offsetLeft) / defaultCharacterWidth - 1;
}

/** For the lines that the editor has drawn, by the numbers that they had when the program was analysed. */
function askForStates({ state, viewport }: EditorView) {
  let first = Infinity;
  let last = 0;
  state.field(anchors.field).between(viewport.from, viewport.to, (_from, _to, { index }) => {
    const line = outline.peek()?.points[index]?.place.line ?? 1;
    first = Math.min(first, line);
    last = Math.max(last, line);
  });
  if (last === 0) return;
  batch(() => {
    firstLine.value = Math.floor((first - 1) / PAGE) * PAGE + 1;
    lastLine.value = Math.ceil(last / PAGE) * PAGE;
  });
}
