/** The definition's text, with each counterexample under the rule that it breaks. */

import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { RangeSet } from "@codemirror/state";
import { Decoration, EditorView, lineNumbers, WidgetType } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import { keys } from "../editor/code/keys";
import { tokeniser } from "../editor/code/tokens";
import { slot } from "../editor/slot";
import type { TextRange } from "../protocol";
import { editDefinition, examine, examined, storeDefinition } from "./actions";
import { definition } from "./load";

const TYPING_PAUSE_MS = 150;

const language = StreamLanguage.define(
  tokeniser({
    title: "Domain",
    keywords: "domain value means shown when if then else and or not top bot",
    lineComments: ["//", "#"],
    blockComments: [
      [/^\/\*/, "*/"],
      [/^\(\*/, "*)"],
    ],
    quotes: /^"[^"]*"/,
  }),
);

const colours = tagHighlighter([
  { tag: tags.keyword, class: "code-keyword" },
  { tag: tags.comment, class: "code-comment" },
]);

type Kind = "mistake" | "counterexample" | "remark";

class Finding extends WidgetType {
  constructor(
    readonly kind: Kind,
    readonly text: string,
  ) {
    super();
  }

  override eq(other: Finding) {
    return other.kind === this.kind && other.text === this.text;
  }

  toDOM() {
    const note = document.createElement("div");
    note.className = `finding ${this.kind}`;
    for (const [index, part] of this.text.split("`").entries()) {
      note.appendChild(document.createElement(index % 2 ? "code" : "span")).textContent = part;
    }
    return note;
  }
}

const findings = slot<Decoration>((field) => EditorView.decorations.from(field));

function showFindings(view: EditorView) {
  const { text, report, problem } = examined.peek();
  const { doc } = view.state;
  if (text !== doc.toString()) return;
  const note = (kind: Kind, finding: { text: string; range: TextRange | null } | null) => {
    if (!finding) return [];
    const { from, to } = finding.range ?? { from: doc.length, to: doc.length };
    const widget = Decoration.widget({ widget: new Finding(kind, finding.text), block: true, side: 1 });
    const underlined =
      kind === "mistake" && from < to ? [Decoration.mark({ class: "code-error" }).range(from, to)] : [];
    return [...underlined, widget.range(doc.lineAt(Math.min(to, doc.length)).to)];
  };
  const notes = problem
    ? note("mistake", { text: problem.message, range: problem.range })
    : (report?.laws ?? []).flatMap((law) => [
        ...note("counterexample", law.counterexample),
        ...note("remark", law.remark),
      ]);
  view.dispatch({ effects: findings.set.of(RangeSet.of(notes, true)) });
}

/** Changes only what differs, so that the caret and the scroll stay. */
export function replaceText(view: EditorView, text: string) {
  const old = view.state.doc.toString();
  const shorter = Math.min(old.length, text.length);
  let start = 0;
  while (start < shorter && old[start] === text[start]) start++;
  let end = 0;
  while (end < shorter - start && old.at(-1 - end) === text.at(-1 - end)) end++;
  view.dispatch({ changes: { from: start, to: old.length - end, insert: text.slice(start, text.length - end) } });
}

/** Returns the editor, and what to call when it goes. */
export function mountDefinition(parent: HTMLElement): [EditorView, () => void] {
  let pause: ReturnType<typeof setTimeout> | undefined;
  /** The last text that came from the editor or went into it. */
  let known = definition.peek() ?? "";
  let isFollowing = false;

  const send = () => {
    clearTimeout(pause);
    pause = undefined;
    known = view.state.doc.toString();
    void editDefinition(known);
  };
  const view: EditorView = new EditorView({
    parent,
    doc: known,
    extensions: [
      lineNumbers(),
      keys,
      findings.field,
      language,
      syntaxHighlighting(colours),
      bracketMatching(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Definition", tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged || isFollowing) return;
        clearTimeout(pause);
        pause = setTimeout(send, TYPING_PAUSE_MS);
      }),
    ],
  });

  // A template, a file, a link or Back may bring another text.
  const unfollow = definition.subscribe((text) => {
    if (text === null) return;
    if (text !== known) {
      known = text;
      isFollowing = true;
      replaceText(view, text);
      isFollowing = false;
    }
    if (examined.peek().text === view.state.doc.toString()) showFindings(view);
    else if (pause === undefined) void examine(view.state.doc.toString());
  });
  const unmark = examined.subscribe(() => showFindings(view));

  const store = () => storeDefinition(view.state.doc.toString());
  addEventListener("beforeunload", store);

  const unmount = () => {
    removeEventListener("beforeunload", store);
    if (pause !== undefined) send();
    unfollow();
    unmark();
    view.destroy();
  };
  return [view, unmount];
}
