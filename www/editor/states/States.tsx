/**
 * The column of states. It lies beside the editor's content, not in it, so that the caret, the clipboard and a screen
 * reader meet only the program. It draws the lines that the editor has drawn, and asks the editor for the room.
 */

import type { EditorView } from "@codemirror/view";
import { batch, type ReadonlySignal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Outline } from "../../protocol";
import { outline } from "../../state/analysis";
import { activePoint, firstLine, lastLine, settled } from "../../state/frame";
import { selectedPoint } from "../../state/scene";
import type { Columns } from "./columns";
import { anchors } from "../code/marks";
import { makeRoom } from "./room";
import { rowMaker } from "./rows";
import { StateRow } from "./StateRow";
import "./states.css";

/** A program on one line would otherwise draw all its points at once. */
const MOST_ON_A_LINE = 60;

interface Stack {
  from: number;
  top: number;
  height: number;
  above: number[];
  beside: number[];
}

interface StatesProps {
  view: EditorView;
  /** Changes whenever the editor has moved or drawn lines. */
  geometry: ReadonlySignal<number>;
  columns: ReadonlySignal<Columns>;
}

export function States({ view, geometry, columns }: StatesProps) {
  void geometry.value;
  const result = outline.value;
  const stacks = result ? stacksOnScreen(view, result) : [];
  const points = stacks.flatMap(({ above, beside }) => [...above, ...beside]);

  const [unfolded, setUnfolded] = useState<number[]>([]);
  const root = useRef<HTMLDivElement>(null);
  const measured = useRef<unknown[]>([]);
  const focusWanted = useRef(false);

  useLayoutEffect(() => {
    const lines = points.map((point) => result?.points[point]?.place.line ?? 1);
    batch(() => {
      if (lines.length === 0) return;
      firstLine.value = Math.min(...lines);
      lastLine.value = Math.max(...lines);
    });

    // Lines may shrink when one of these changes, and at the result; but not from one iterate to the next.
    const causes = [result, unfolded, columns.value];
    const afresh = settled.value || causes.some((cause, index) => cause !== measured.current[index]);
    measured.current = causes;
    const height = (stack: Element | undefined, part: number) => (stack?.children[part] as HTMLElement).offsetHeight;
    const needs = stacks.map(({ from }, index) => {
      const stack = root.current?.children[index];
      return { from, above: height(stack, 0), beside: height(stack, 1) };
    });
    makeRoom(view, needs, afresh);

    const wanted = focusWanted.current && root.current?.querySelector<HTMLElement>(".selected .point");
    if (wanted) {
      wanted.focus({ preventScroll: true });
      focusWanted.current = false;
    }
  });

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
  const row = (point: number) => <KeptRow key={point} row={rowAt(point)} onFold={onFold} />;

  return (
    <div ref={root} role="group" aria-label="States" onKeyDown={onKeyDown}>
      {stacks.map(({ top, height, above, beside }) => (
        <div key={above[0] ?? beside[0]} class="stack" style={{ top: `${top}px`, minHeight: `${height}px` }}>
          <div>{above.map(row)}</div>
          <div>{beside.map(row)}</div>
        </div>
      ))}
    </div>
  );
}

/** A step changes a row or two; the others are not drawn again. */
function KeptRow(props: Parameters<typeof StateRow>[0]) {
  return useMemo(() => <StateRow {...props} />, [JSON.stringify(props.row)]);
}

function stacksOnScreen(view: EditorView, { points }: Outline): Stack[] {
  const stacks = new Map<number, Stack>();
  const followed = [activePoint.value, selectedPoint.value];
  view.state.field(anchors.field).between(view.viewport.from, view.viewport.to, (at, _, { index }) => {
    const line = view.state.doc.lineAt(at);
    const { top, height } = view.lineBlockAt(line.from);
    const fresh = { from: line.from, top: top + view.documentPadding.top, height, above: [], beside: [] };
    const stack: Stack = stacks.get(line.from) ?? fresh;
    stacks.set(line.from, stack);
    // An entry comes before the statement on its line, where every other state is that of the line or follows it.
    const leads = points[index]?.names[0]?.startsWith("entry") && at - line.from <= line.text.search(/\S/);
    if (leads) stack.above.push(index);
    else if (stack.beside.length < MOST_ON_A_LINE || followed.includes(index)) stack.beside.push(index);
  });
  return [...stacks.values()].sort((a, b) => a.from - b.from);
}
