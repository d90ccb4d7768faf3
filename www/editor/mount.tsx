/** Sets up CodeMirror and ties it to the page's state. */

import { Compartment, EditorState } from "@codemirror/state";
import { EditorView, lineNumbers, placeholder } from "@codemirror/view";
import { computed } from "@preact/signals";
import { edit } from "../state/actions";
import { configuration, outline, problem } from "../state/analysis";
import { openings, source } from "../state/scene";
import { highlighting } from "./code/highlighting";
import { keys } from "./code/keys";
import { markOutline, markProblem, marks } from "./code/marks";
import { showStates, states } from "./states";

const language = computed(() => configuration.value?.language ?? "while");

/** The page has one editor, for as long as it lives. */
export function mountEditor(parent: HTMLElement): EditorView {
  const highlighter = new Compartment();

  const freshState = () =>
    EditorState.create({
      doc: source.value,
      extensions: [
        marks,
        lineNumbers(),
        states,
        keys,
        highlighter.of(highlighting(language.value)),
        placeholder("Type a program, or drop a file here."),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) edit(update.state.doc.toString(), update.changes.desc);
        }),
      ],
    });

  const view = new EditorView({ parent, state: freshState() });
  openings.subscribe(() => {
    if (view.state.doc.toString() === source.value) return;
    view.setState(freshState());
    view.scrollDOM.scrollTop = 0;
  });
  language.subscribe((name) => view.dispatch({ effects: highlighter.reconfigure(highlighting(name)) }));
  outline.subscribe((result) => view.dispatch({ effects: markOutline(view.state.doc, result) }));
  problem.subscribe((fault) => view.dispatch({ effects: markProblem(view.state.doc, fault) }));
  showStates(view, parent);
  return view;
}
