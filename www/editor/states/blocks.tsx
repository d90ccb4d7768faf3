/**
 * Puts the states into the editor as blocks between its lines. They are no part of the document, so the caret and the
 * clipboard meet only the program; and the browser lays them out with the code, so nothing overlaps.
 */

import { RangeSet, RangeValue, type EditorState, type Range, type StateEffect } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";
import { render } from "preact";
import type { Outline } from "../../protocol";
import { anchors } from "../code/marks";
import { slot } from "../slot";
import type { Row } from "./rows";
import { StateRow } from "./StateRow";

/** A row at its point's place. It moves with the text until the edited program has states of its own. */
class PlacedRow extends RangeValue {
  override startSide = -1;
  override endSide = -1;

  constructor(
    readonly row: Row,
    readonly isEntry: boolean,
  ) {
    super();
  }
}

/** The rows that stand before or after one line. */
class Block extends WidgetType {
  private readonly data: string;

  constructor(
    readonly rows: Row[],
    readonly side: "before" | "after",
  ) {
    super();
    this.data = JSON.stringify([side, rows]);
  }

  override eq(other: Block) {
    return other.data === this.data;
  }

  /** Most states fit beside their line, and add nothing to its height. */
  override get estimatedHeight() {
    return 0;
  }

  toDOM() {
    const element = document.createElement("div");
    element.className = `states ${this.side}`;
    this.draw(element);
    return element;
  }

  /** A step redraws a block in place, so that the focus stays in it. */
  override updateDOM(element: HTMLElement, _view: EditorView, old: this) {
    const isSame = old.side === this.side && old.rows[0]?.point === this.rows[0]?.point;
    if (isSame) this.draw(element);
    return isSame;
  }

  override destroy(element: HTMLElement) {
    render(null, element);
  }

  private draw(element: HTMLElement) {
    const beside = this.rows.filter((row) => !row.under);
    const under = this.rows.filter((row) => row.under);
    const group = (place: string, rows: Row[]) =>
      rows.length > 0 && (
        <div class={place}>
          {rows.map((row) => (
            <StateRow key={row.point} row={row} />
          ))}
        </div>
      );
    render([group("beside", beside), group("under", under)], element);
  }
}

const placed = slot<PlacedRow>((field) =>
  EditorView.decorations.compute([field, "doc"], (state) => blocksOf(state, state.field(field))),
);

/** Left to itself, a browser that types over a selection with blocks in it leaves a line break behind. */
const typingOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

export const blocks = [placed.field, typingOverSelection];

export function placeRows(state: EditorState, rows: Map<number, Row>, outline: Outline | null): StateEffect<unknown> {
  const ranges: Range<PlacedRow>[] = [];
  state.field(anchors.field).between(0, state.doc.length, (at, _, { index }) => {
    const row = rows.get(index);
    const isEntry = outline?.points[index]?.names[0]?.startsWith("entry") ?? false;
    if (row) ranges.push(new PlacedRow(row, isEntry).range(at));
  });
  return placed.set.of(RangeSet.of(ranges));
}

function blocksOf({ doc }: EditorState, rows: RangeSet<PlacedRow>) {
  const before = new Map<number, Row[]>();
  const after = new Map<number, Row[]>();
  rows.between(0, doc.length, (at, _, { row, isEntry }) => {
    const line = doc.lineAt(at);
    // An entry comes before the statement on its line. Every other state is that of the line, or follows it.
    const leads = isEntry && at - line.from <= line.text.search(/\S/);
    const [lines, position] = leads ? [before, line.from] : [after, line.to];
    lines.set(position, [...(lines.get(position) ?? []), row]);
  });
  const decorate = (lines: Map<number, Row[]>, side: "before" | "after") =>
    [...lines].map(([position, rows]) => {
      const spec = { widget: new Block(rows, side), block: true, side: side === "before" ? -1 : 1 };
      return Decoration.widget(spec).range(position);
    });
  return Decoration.set([...decorate(before, "before"), ...decorate(after, "after")], true);
}
