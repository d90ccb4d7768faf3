/** Makes a line as tall as the states that stand beside it, or above and below it. */

import type { Range } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";
import { slot } from "../slot";

/** In pixels, for the line that starts at `from`. */
export interface Room {
  from: number;
  above: number;
  beside: number;
}

class Spacer extends WidgetType {
  constructor(readonly height: number) {
    super();
  }

  override eq(other: Spacer) {
    return other.height === this.height;
  }

  override get estimatedHeight() {
    return this.height;
  }

  toDOM() {
    const spacer = document.createElement("div");
    spacer.style.height = `${this.height}px`;
    return spacer;
  }
}

const { field, set } = slot<Decoration>((field) => EditorView.decorations.from(field));
export const room = field;

/**
 * Gives each line the room it needs. Unless `afresh`, none shrinks: the code must not jump about from step to step.
 * Lines off screen keep what they have, so that scrolling back does not move them either.
 */
export function makeRoom(view: EditorView, needs: Room[], afresh: boolean, besideLines: boolean) {
  const before = view.state.field(field);
  const held = new Map<number, Room>();
  before.between(view.viewport.from, view.viewport.to, (from, _, { spec }) => {
    if (view.state.doc.lineAt(from).from === from) held.set(from, (spec as { room: Room }).room);
  });
  const kept = needs.map(({ from, above, beside }): Room => {
    const old = afresh ? undefined : held.get(from);
    return { from, above: Math.max(above, old?.above ?? 0), beside: Math.max(beside, old?.beside ?? 0) };
  });
  // Most states are no taller than their line, which can then be left as it is.
  const spare = besideLines ? view.defaultLineHeight + 1 : 0;
  const wanted = kept.filter(({ above, beside }) => above > 0 || beside > spare);
  const has = ({ from, above, beside }: Room) => held.get(from)?.above === above && held.get(from)?.beside === beside;
  if (wanted.length === held.size && wanted.every(has)) return;

  const { from: filterFrom, to: filterTo } = view.viewport;
  const others = before.update({ filter: () => false, filterFrom, filterTo });
  view.dispatch({ effects: set.of(others.update({ add: wanted.flatMap(decorate), sort: true })) });
}

function decorate(room: Room): Range<Decoration>[] {
  const line = Decoration.line({ room, attributes: { style: `--room: ${room.beside}px` } });
  const spacer = Decoration.widget({ room, widget: new Spacer(room.above), block: true, side: -1 });
  return (room.above > 0 ? [spacer, line] : [line]).map((decoration) => decoration.range(room.from));
}
