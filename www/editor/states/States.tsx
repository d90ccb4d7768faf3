/**
 * The column of states. It lies beside the editor's content, not in it, so that the caret, the clipboard and a screen
 * reader meet only the program. It draws the lines that the editor has drawn, and asks the editor for the room.
 */

import type { EditorView } from "@codemirror/view";
import { batch, type ReadonlySignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { outline } from "../../state/analysis";
import { activePoint, firstLine, frameDue, frameOrigin, lastLine, settled, states } from "../../state/frame";
import { selectedPoint } from "../../state/scene";
import type { Columns } from "./columns";
import { makeRoom } from "./room";
import { rowMaker } from "./rows";
import { pointsOf, stacksOnScreen, useAdmitted, useKeyed } from "./stacks";
import { StateRow } from "./StateRow";
import "./states.css";

interface StatesProps {
  view: EditorView;
  /** Changes whenever the editor has moved or drawn lines. */
  geometry: ReadonlySignal<number>;
  columns: ReadonlySignal<Columns>;
}

export function States({ view, geometry, columns }: StatesProps) {
  const result = outline.value;
  const onScreen = useKeyed(result ? stacksOnScreen(view, result) : [], view.state.doc);
  // A line that has just come into view waits for its states, or it would be drawn twice.
  const ready = onScreen.filter((stack) => pointsOf(stack).some((point) => states.value.has(point)));
  const stacks = useAdmitted(ready, geometry.value);
  const points = stacks.flatMap(pointsOf);

  const [unfolded, setUnfolded] = useState<number[]>([]);
  const root = useRef<HTMLDivElement>(null);
  const measured = useRef<unknown[]>([]);
  const focusWanted = useRef(false);
  // A new outline numbers the points afresh, so the old states stay as they are drawn until the new ones come.
  const drawn = useRef<VNode | null>(null);
  const held = frameDue.value && drawn.current !== null;

  useLayoutEffect(() => {
    const lines = onScreen.flatMap(pointsOf).map((point) => result?.points[point]?.place.line ?? 1);
    batch(() => {
      if (lines.length === 0) return;
      firstLine.value = Math.min(...lines);
      lastLine.value = Math.max(...lines);
    });

    const wanted = focusWanted.current && root.current?.querySelector<HTMLElement>(".selected .point");
    if (wanted) {
      wanted.focus({ preventScroll: true });
      focusWanted.current = false;
    }
  });

  // Measuring makes the browser lay the page out, so it waits until the rest of the page has been drawn too.
  useLayoutEffect(() => {
    if (held) return;
    const { doc } = view.state;
    let current = true;
    queueMicrotask(() => current && view.state.doc === doc && askForRoom());
    return () => void (current = false);
  });

  function askForRoom() {
    const height = (stack: Element | undefined, part: number) => (stack?.children[part] as HTMLElement).offsetHeight;
    const needs = stacks.map(({ from }, index) => {
      const stack = root.current?.children[index];
      return { from, above: height(stack, 0), beside: height(stack, 1) };
    });
    // Measured all the same: the layout is then done here, and not in a frame that scrolls.
    if (stacks.length < onScreen.length) return;

    // Lines may shrink when one of these changes, and at the result; but not from one iterate to the next.
    const causes = [frameOrigin.value, unfolded, columns.value];
    const afresh = settled.value || causes.some((cause, index) => cause !== measured.current[index]);
    measured.current = causes;
    makeRoom(view, needs, afresh, !columns.value.stacked);
  }

  function onKeyDown(event: KeyboardEvent) {
    const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const here = (event.target as HTMLElement).closest<HTMLElement>(".state")?.dataset.point;
    if (direction === undefined || here === undefined) return;
    event.preventDefault();
    if (!result?.points[Number(here) + direction]) return;
    focusWanted.current = true;
    selectedPoint.value = Number(here) + direction;
  }

  const tabStop = [selectedPoint.value, activePoint.value].find((point) => points.includes(point ?? -1)) ?? points[0];
  const onFold = (point: number) =>
    setUnfolded((open) => (open.includes(point) ? open.filter((other) => other !== point) : [...open, point]));
  const rowAt = rowMaker(result, columns.value, unfolded, tabStop);
  const row = (point: number) => <KeptRow row={rowAt(point)} onFold={onFold} />;

  if (held) return drawn.current;
  drawn.current = (
    <div ref={root} role="group" aria-label="States" aria-busy={stacks.length < ready.length} onKeyDown={onKeyDown}>
      {stacks.map(({ key, top, height, above, beside }) => (
        <div key={key} class="stack" style={{ top: `${top}px`, minHeight: `${height}px` }}>
          <div>{above.map(row)}</div>
          <div>{beside.map(row)}</div>
        </div>
      ))}
    </div>
  );
  return drawn.current;
}

/** A step changes a row or two; the others are not drawn again. */
function KeptRow(props: Parameters<typeof StateRow>[0]) {
  return useMemo(() => <StateRow {...props} />, [JSON.stringify(props.row)]);
}
