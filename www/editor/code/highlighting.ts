/** Colours the code, and the brackets at the caret. */

import { bracketMatching, StreamLanguage, syntaxHighlighting, type MatchResult } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Decoration } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import { DIALECTS } from "./dialects";
import { tokeniser } from "./tokens";

const classes = tagHighlighter([
  { tag: tags.keyword, class: "code-keyword" },
  { tag: tags.comment, class: "code-comment" },
]);

const bracket = Decoration.mark({ class: "code-bracket" });

function renderMatch({ matched, start, end }: MatchResult) {
  return matched && end ? [bracket.range(start.from, start.to), bracket.range(end.from, end.to)] : [];
}

export function highlighting(language: string): Extension {
  const dialect = DIALECTS[language];
  if (!dialect) return [];
  return [StreamLanguage.define(tokeniser(dialect)), syntaxHighlighting(classes), bracketMatching({ renderMatch })];
}
