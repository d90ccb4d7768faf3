/** Colours the code on screen, and the brackets at the caret. CodeMirror's own way brings a framework for parsers. */

import { Facet, Prec, RangeSet, type EditorState, type Extension } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { DIALECTS, type Dialect } from "./dialects";
import { isBracket, partnerOf, tokensOf } from "./tokens";

const dialect = Facet.define<Dialect | undefined, Dialect | undefined>({ combine: ([first]) => first });
const mark = (kind: string) => Decoration.mark({ class: `code-${kind}` });

class Colours {
  decorations;

  constructor(view: EditorView) {
    this.decorations = colour(view);
  }

  update({ view, state, startState, docChanged, viewportChanged }: ViewUpdate) {
    if (docChanged || viewportChanged || state.facet(dialect) !== startState.facet(dialect)) {
      this.decorations = colour(view);
    }
  }
}

function colour({ state, visibleRanges }: EditorView) {
  const language = state.facet(dialect);
  if (!language) return Decoration.none;
  const marks = visibleRanges.flatMap((range) =>
    tokensOf(state.sliceDoc(0, range.to), language, range.from).map(({ from, to, kind }) =>
      mark(kind).range(Math.max(from, range.from), to),
    ),
  );
  return RangeSet.of(marks);
}

/** The places of a bracket beside the caret and of its partner; or none. */
export function bracketsAtCaret(state: EditorState): number[] {
  const [language, { empty, head }] = [state.facet(dialect), state.selection.main];
  if (!language || !empty) return [];
  for (const at of [head - 1, head]) {
    const partner = isBracket(state.sliceDoc(at, at + 1)) ? partnerOf(state.sliceDoc(), language, at) : null;
    if (partner !== null) return [at, partner];
  }
  return [];
}

const colours = ViewPlugin.fromClass(Colours, { decorations: ({ decorations }) => decorations });
const brackets = EditorView.decorations.compute(["doc", "selection", dialect], (state) => {
  const marks = bracketsAtCaret(state).map((at) => mark("bracket").range(at, at + 1));
  return RangeSet.of(marks, true);
});

export function highlighting(language: string): Extension {
  return [dialect.of(DIALECTS[language]), Prec.high(colours), brackets];
}
