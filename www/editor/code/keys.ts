/** The editor's keys: CodeMirror's own, but for those that the page needs. */

import {
  cursorPageDown,
  cursorPageUp,
  defaultKeymap,
  history,
  historyKeymap,
  selectPageDown,
  selectPageUp,
} from "@codemirror/commands";
import { indentService } from "@codemirror/language";
import { keymap, type Command } from "@codemirror/view";
import { layout } from "../../state/scene";

/** PageUp and PageDown are a clicker's, unless the user is editing a program too long for the pane. */
function paging(command: Command): Command {
  return (view) =>
    layout.value !== "present" && view.scrollDOM.scrollHeight > view.scrollDOM.clientHeight && command(view);
}

const leave: Command = (view) => {
  view.contentDOM.blur();
  return true;
};

/** A new line is indented as the one that it leaves, and one level more inside a pair of brackets. */
const indentation = indentService.of((context, at) => {
  const own = context.countColumn(/^\s*/.exec(context.state.doc.lineAt(at).text)?.[0] ?? "");
  const isInPair = ["()", "[]", "{}"].includes(context.state.sliceDoc(at - 1, at + 1));
  return isInPair ? own + context.unit : own;
});

export const keys = [
  history(),
  indentation,
  keymap.of([
    { key: "Escape", run: leave },
    { key: "PageUp", run: paging(cursorPageUp), shift: selectPageUp },
    { key: "PageDown", run: paging(cursorPageDown), shift: selectPageDown },
    ...defaultKeymap.filter(({ key }) => key !== "PageUp" && key !== "PageDown"),
    ...historyKeymap,
  ]),
];
