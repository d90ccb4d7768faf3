/** The commands whose versions in CodeMirror consult a syntax tree, and so would bring its framework for parsers. */

import { findClusterBreak, type ChangeSpec } from "@codemirror/state";
import type { Command, EditorView } from "@codemirror/view";
import { bracketsAtCaret } from "./highlighting";

const INDENT = "  ";

const indentOf = (text: string) => text.slice(0, text.length - text.trimStart().length);

function change(view: EditorView, userEvent: string, changes: ChangeSpec, caret?: number): boolean {
  const selection = caret === undefined ? undefined : { anchor: caret };
  view.dispatch({ changes, selection, userEvent, scrollIntoView: true });
  return true;
}

/** Keeps the indentation, leaves no line of spaces behind, and opens up a pair of brackets. */
export const breakLine: Command = (view) => {
  const { doc, selection } = view.state;
  const { from, to, empty } = selection.main;
  const line = doc.lineAt(from);
  const start = line.text.slice(0, from - line.from).trim() === "" ? line.from : from;
  const end = to + indentOf(doc.sliceString(to, doc.lineAt(to).to)).length;
  const fresh = `\n${indentOf(line.text)}`;
  const inPair = empty && ["()", "[]", "{}"].includes(doc.sliceString(from - 1, from + 1));
  const [before, after] = inPair ? [fresh + INDENT, fresh] : [fresh, ""];
  return change(view, "input", { from: start, to: end, insert: before + after }, start + before.length);
};

export const addLineBelow: Command = (view) => {
  const { to, text } = view.state.doc.lineAt(view.state.selection.main.to);
  const insert = `\n${indentOf(text)}`;
  return change(view, "input", { from: to, insert }, to + insert.length);
};

/** Backward among the spaces that start a line, it deletes a level of indentation. */
export function deleteCharacter(forward: boolean): Command {
  return (view) => {
    const { doc, selection } = view.state;
    const { from, to, empty, head } = selection.main;
    if (!empty) return change(view, "delete.selection", { from, to });
    const line = doc.lineAt(head);
    const column = head - line.from;
    let other = line.from + findClusterBreak(line.text, column, forward);
    if (other === head) other += forward ? 1 : -1;
    else if (!forward && /^ +$/.test(line.text.slice(0, column))) other -= (column - 1) % INDENT.length;
    if (other < 0 || other > doc.length) return false;
    const range = { from: Math.min(head, other), to: Math.max(head, other) };
    return change(view, forward ? "delete.forward" : "delete.backward", range);
  };
}

/** Shifts the selected lines by a level. */
export function indent(more: boolean): Command {
  return (view) => {
    const { doc, selection } = view.state;
    const { from, to, empty } = selection.main;
    const changes: ChangeSpec[] = [];
    for (let number = doc.lineAt(from).number; number <= doc.lineAt(empty ? to : to - 1).number; number++) {
      const { from, text } = doc.line(number);
      const level = text.startsWith("\t") ? 1 : Math.min(INDENT.length, indentOf(text).length);
      changes.push(more ? { from, insert: INDENT } : { from, to: from + level });
    }
    const set = view.state.changes(changes);
    view.dispatch({
      changes: set,
      selection: selection.map(set, 1),
      userEvent: more ? "input.indent" : "delete.dedent",
    });
    return true;
  };
}

export const goToPartner: Command = (view) => {
  const [, partner] = bracketsAtCaret(view.state);
  return partner !== undefined && change(view, "select", [], partner + 1);
};
