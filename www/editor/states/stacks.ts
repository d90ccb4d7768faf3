/** Which points stand at which of the lines that the editor has drawn. */

import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { useRef } from "preact/hooks";
import type { Outline } from "../../protocol";
import { activePoint } from "../../state/frame";
import { selectedPoint } from "../../state/scene";
import { useCatchingUp } from "../../ui/gradual";
import { anchors } from "../code/marks";

/** A program on one line would otherwise draw all its points at once. */
const MOST_ON_A_LINE = 60;
const NEW_IN_A_FRAME = 8;

/** The points of the line that starts at `from`. */
interface Stack {
  from: number;
  top: number;
  height: number;
  above: number[];
  beside: number[];
}

type KeyedStack = Stack & { key: number };

export const pointsOf = ({ above, beside }: Stack) => [...above, ...beside];

export function stacksOnScreen(view: EditorView, { points }: Outline): Stack[] {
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

/**
 * Keys that stay with the lines, so that an edit redraws only the states that it changes. The edit moves the lines but
 * not their points; the outline that follows it does the reverse.
 */
export function useKeyed(stacks: Stack[], doc: Text): KeyedStack[] {
  const last = useRef({ doc, stacks: [] as KeyedStack[] });
  const unused = useRef(0);
  const identity = (stack: Stack) => (doc === last.current.doc ? stack.from : pointsOf(stack)[0]);
  const keys = new Map(last.current.stacks.map((stack) => [identity(stack), stack.key]));
  const keyed = stacks.map((stack) => ({ ...stack, key: keys.get(identity(stack)) ?? unused.current++ }));
  last.current = { doc, stacks: keyed };
  return keyed;
}

/**
 * The stacks drawn last time, and the few new ones nearest the middle. The rest follow in the next frames.
 * A frame in which the editor's `geometry` has changed is busy enough already.
 */
export function useAdmitted(stacks: KeyedStack[], geometry: number): KeyedStack[] {
  const lastGeometry = useRef(geometry);
  const quota = geometry === lastGeometry.current ? NEW_IN_A_FRAME : 0;
  lastGeometry.current = geometry;
  const drawn = useRef(new Set<number>());
  const isNew = ({ key }: KeyedStack) => !drawn.current.has(key);
  const distance = (stack: KeyedStack) => Math.abs(stacks.indexOf(stack) - stacks.length / 2);
  const waiting = stacks
    .filter(isNew)
    .sort((a, b) => distance(a) - distance(b))
    .slice(quota);
  const admitted = stacks.filter((stack) => !waiting.includes(stack));
  drawn.current = new Set(admitted.map(({ key }) => key));
  useCatchingUp(waiting.length > 0);
  return admitted;
}
