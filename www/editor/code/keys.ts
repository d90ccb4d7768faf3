/** The editor's keys: the usual ones of each platform. CodeMirror's ready list needs a syntax tree; see `commands.ts`. */

import * as stock from "@codemirror/commands";
import { EditorState } from "@codemirror/state";
import { keymap, type Command, type KeyBinding } from "@codemirror/view";
import { layout } from "../../state/scene";
import { addLineBelow, breakLine, deleteCharacter, goToPartner, indent } from "./commands";

const MOVES: KeyBinding[] = [
  { key: "ArrowLeft", run: stock.cursorCharLeft, shift: stock.selectCharLeft },
  { key: "ArrowRight", run: stock.cursorCharRight, shift: stock.selectCharRight },
  { key: "ArrowUp", run: stock.cursorLineUp, shift: stock.selectLineUp },
  { key: "ArrowDown", run: stock.cursorLineDown, shift: stock.selectLineDown },
  { key: "Mod-ArrowLeft", mac: "Alt-ArrowLeft", run: stock.cursorGroupLeft, shift: stock.selectGroupLeft },
  { key: "Mod-ArrowRight", mac: "Alt-ArrowRight", run: stock.cursorGroupRight, shift: stock.selectGroupRight },
  { key: "Alt-ArrowLeft", mac: "Ctrl-ArrowLeft", run: stock.cursorGroupLeft, shift: stock.selectGroupLeft },
  { key: "Alt-ArrowRight", mac: "Ctrl-ArrowRight", run: stock.cursorGroupRight, shift: stock.selectGroupRight },
  { key: "Home", run: stock.cursorLineBoundaryBackward, shift: stock.selectLineBoundaryBackward },
  { key: "End", run: stock.cursorLineBoundaryForward, shift: stock.selectLineBoundaryForward },
  { key: "Mod-Home", run: stock.cursorDocStart, shift: stock.selectDocStart },
  { key: "Mod-End", run: stock.cursorDocEnd, shift: stock.selectDocEnd },
  { mac: "Cmd-ArrowLeft", run: stock.cursorLineBoundaryBackward, shift: stock.selectLineBoundaryBackward },
  { mac: "Cmd-ArrowRight", run: stock.cursorLineBoundaryForward, shift: stock.selectLineBoundaryForward },
  { mac: "Cmd-ArrowUp", run: stock.cursorDocStart, shift: stock.selectDocStart },
  { mac: "Cmd-ArrowDown", run: stock.cursorDocEnd, shift: stock.selectDocEnd },
  { mac: "Ctrl-ArrowUp", run: stock.cursorPageUp, shift: stock.selectPageUp },
  { mac: "Ctrl-ArrowDown", run: stock.cursorPageDown, shift: stock.selectPageDown },
  { mac: "Ctrl-b", run: stock.cursorCharLeft, shift: stock.selectCharLeft },
  { mac: "Ctrl-f", run: stock.cursorCharRight, shift: stock.selectCharRight },
  { mac: "Ctrl-p", run: stock.cursorLineUp, shift: stock.selectLineUp },
  { mac: "Ctrl-n", run: stock.cursorLineDown, shift: stock.selectLineDown },
  { mac: "Ctrl-a", run: stock.cursorLineStart, shift: stock.selectLineStart },
  { mac: "Ctrl-e", run: stock.cursorLineEnd, shift: stock.selectLineEnd },
  { mac: "Ctrl-v", run: stock.cursorPageDown },
  { key: "Shift-Mod-\\", run: goToPartner },
  { key: "Mod-a", run: stock.selectAll },
  { key: "Alt-l", mac: "Ctrl-l", run: stock.selectLine },
];

const EDITS: KeyBinding[] = [
  { key: "Enter", run: breakLine, shift: breakLine },
  { key: "Mod-Enter", run: addLineBelow },
  { key: "Backspace", run: deleteCharacter(false), shift: deleteCharacter(false) },
  { key: "Delete", run: deleteCharacter(true) },
  { key: "Mod-Backspace", mac: "Alt-Backspace", run: stock.deleteGroupBackward },
  { key: "Mod-Delete", mac: "Alt-Delete", run: stock.deleteGroupForward },
  { key: "Shift-Mod-k", run: stock.deleteLine },
  { key: "Alt-ArrowUp", run: stock.moveLineUp, shift: stock.copyLineUp },
  { key: "Alt-ArrowDown", run: stock.moveLineDown, shift: stock.copyLineDown },
  { key: "Mod-[", run: indent(false) },
  { key: "Mod-]", run: indent(true) },
  { key: "Mod-/", run: stock.toggleLineComment },
  { mac: "Cmd-Backspace", run: stock.deleteLineBoundaryBackward },
  { mac: "Cmd-Delete", run: stock.deleteLineBoundaryForward },
  { mac: "Ctrl-h", run: deleteCharacter(false) },
  { mac: "Ctrl-d", run: deleteCharacter(true) },
  { mac: "Ctrl-k", run: stock.deleteToLineEnd },
  { mac: "Ctrl-o", run: stock.splitLine },
  { mac: "Ctrl-t", run: stock.transposeChars },
];

/** PageUp and PageDown are a clicker's, unless the user is editing a program too long for the pane. */
function paging(command: Command): Command {
  return (view) =>
    layout.value !== "present" && view.scrollDOM.scrollHeight > view.scrollDOM.clientHeight && command(view);
}

const leave: Command = (view) => {
  view.contentDOM.blur();
  return true;
};

export const keys = [
  stock.history(),
  EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
  keymap.of([
    { key: "Escape", run: leave },
    { key: "PageUp", run: paging(stock.cursorPageUp), shift: stock.selectPageUp },
    { key: "PageDown", run: paging(stock.cursorPageDown), shift: stock.selectPageDown },
    ...[...MOVES, ...EDITS].map((binding) => ({ ...binding, preventDefault: true })),
    ...stock.historyKeymap,
  ]),
];
