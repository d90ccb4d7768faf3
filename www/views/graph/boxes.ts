/** The text of a state in its box. */

import { box, fill, LINE_HEIGHT, measure, shape, TYPE_SIZE, wrap, type Xy } from "../../picture/shapes";
import type { FactView, GraphNode, PointState, Shape } from "../../protocol";
import { byInterest, cut } from "../kit";

export const NOTE_SIZE = 12.5;
/** Of a character of mathematics, on average. */
const CHARACTER_WIDTH = 6.9;
/** Facts narrower than this stand two to a line. */
const NARROW_FACT = 108;
const WIDEST = 260;
const MOST_LINES = 4;
const LINES_OF_A_CONTEXT = 2;
const LABEL_WIDTH = 190;

/** A fact, a line of a long one, or words: a label, or how many facts are left out. */
export interface Piece {
  text: string;
  changed: boolean;
  isNote?: boolean;
}

export const widthOf = ({ text, isNote }: Piece) => (isNote ? measure(text, "words", NOTE_SIZE) : measure(`${text} `));

/** The width and the lines of a state on the page. They do not change with the step, so the graph stays still. */
export function roomFor(node: GraphNode): Xy {
  const [width, lines] = roomForState(node);
  if (node.contexts === 0) return [width, lines];
  return [Math.max(width, LABEL_WIDTH), node.contexts * (1 + Math.min(lines, LINES_OF_A_CONTEXT))];
}

function roomForState({ size, factLength }: GraphNode): Xy {
  if (size === 0) return [40, 1];
  const width = Math.min(WIDEST, factLength * CHARACTER_WIDTH + 8);
  if (size === 1 || width >= NARROW_FACT) return [width, Math.min(size, MOST_LINES)];
  return [2 * width, Math.min(Math.ceil(size / 2), MOST_LINES)];
}

/** If the facts do not all fit, those that changed or differ from the state `above` do, and words count the rest. */
export function linesOf(facts: FactView[], [width, most]: Xy, above?: FactView[]): Piece[][] {
  const set = (pieces: Piece[]) => fill(pieces, width + 4, widthOf);
  // A set of states is one fact, and can run to megabytes.
  const longest = Math.floor((width / CHARACTER_WIDTH) * most);
  const length = facts.reduce((sum, { text }) => sum + text.length, 0);
  if (length <= 2 * longest) {
    const whole = set(piecesOf(facts, width));
    if (whole.length <= most) return whole;
  }

  const ranked = byInterest(facts, above);
  const withNote = (kept: FactView[]) => {
    const note = { text: `and ${facts.length - kept.length} more`, changed: false, isNote: true };
    return set([...piecesOf(kept, width), ...(kept.length < facts.length ? [note] : [])]);
  };
  const fits = (kept: FactView[]) => kept.every(({ text }) => text.length <= longest) && withNote(kept).length <= most;
  let count = 0;
  while (count < facts.length && fits(ranked.slice(0, count + 1))) count++;
  const [first] = ranked;
  if (count > 0 || !first) return withNote(ranked.slice(0, count));

  let shown = cut(first, longest);
  while (!fits([shown]) && shown.text.length > 12) shown = cut(first, shown.text.length);
  return withNote([shown]).slice(0, most);
}

function piecesOf(facts: FactView[], width: number): Piece[] {
  return facts.flatMap(({ text, changed }, at) => {
    const listed = at + 1 < facts.length ? `${text},` : text;
    return (measure(listed) > width ? wrap(listed, width) : [listed]).map((text) => ({ text, changed }));
  });
}

/** Each context under its label, with an equal share of the lines. A label that is too long loses its middle. */
export function linesOfContexts({ contexts, contextCount }: PointState, [width, most]: Xy): Piece[][] {
  const each = Math.max(1, Math.floor(most / contexts.length) - 1);
  return contexts.flatMap(({ label, facts }, at) => {
    const more = at === contexts.length - 1 && contextCount > contexts.length ? ` (of ${contextCount})` : "";
    let text = label + more;
    for (let half = label.length >> 1; half > 4 && measure(text, "words", NOTE_SIZE) > width; half--) {
      text = `${label.slice(0, half)}…${label.slice(-half)}${more}`;
    }
    const other = contexts[at === 0 ? 1 : at - 1]?.facts;
    return [[{ text, changed: false, isNote: true }], ...linesOf(facts, [width, each], other)];
  });
}

/** `start` is the left end of the first line. */
export function drawLines(lines: Piece[][], [left, top]: Xy, isEmpty: boolean): Shape[] {
  const shapes: Shape[] = [];
  for (const [row, line] of lines.entries()) {
    const y = top + row * LINE_HEIGHT;
    let x = left;
    for (const piece of line) {
      const { text } = piece;
      if (piece.changed) {
        const width = measure(text.replace(/,$/, ""));
        shapes.push(box("changed", 0, [x - 1, y - 8.5], [width + 2, 17], { fill: 1 }));
        shapes.push(shape("line", "muted", 1, [[x, y + 8.5], [x + width, y + 8.5]])); // prettier-ignore
      }
      if (piece.isNote) shapes.push(shape("words", "muted", NOTE_SIZE, [[x, y]], { text, anchor: -1 }));
      else shapes.push(shape("maths", isEmpty ? "muted" : "ink", TYPE_SIZE, [[x, y]], { text, anchor: -1 }));
      x += widthOf(piece);
    }
  }
  return shapes;
}
