/** The column of code is narrow, so lines wrap. What wraps hangs under the line's own indentation. */

import { countColumn, type Range } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

/** In characters. A deeper indentation would leave no room for the code. */
const MOST = 12;
const EXTRA = 2;

export const hangingIndents = EditorView.decorations.of(({ state, viewport }) => {
  const lines: Range<Decoration>[] = [];
  for (let at = viewport.from; at <= viewport.to;) {
    const line = state.doc.lineAt(at);
    const indentation = countColumn(line.text, state.tabSize, Math.max(0, line.text.search(/\S/)));
    const style = `--hang: ${Math.min(indentation, MOST) + EXTRA}ch`;
    lines.push(Decoration.line({ attributes: { style } }).range(line.from));
    at = line.to + 1;
  }
  return Decoration.set(lines);
});
