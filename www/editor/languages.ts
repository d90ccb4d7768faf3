/** Highlighting. It only colours words: the analyser alone decides what a program means. */

import { HighlightStyle, StreamLanguage, syntaxHighlighting, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

interface Dialect {
  title: string;
  keywords: string;
  anyCase?: boolean;
  lineComment: RegExp;
  /** Each opener, with its closer. */
  blockComments: [RegExp, string][];
}

const C_COMMENT: [RegExp, string] = [/^\/\*/, "*/"];

export const DIALECTS: Record<string, Dialect> = {
  while: {
    title: "While",
    keywords:
      "if then else fi endif end while do od done for to repeat until break continue goto go skip assert assume " +
      "invariant halt print input int var begin and or not mod true false rand random brandom",
    anyCase: true,
    lineComment: /^(\/\/|#).*/,
    blockComments: [C_COMMENT, [/^\(\*(?!\s*\))/, "*)"]],
  },
  spl: {
    title: "Spl",
    keywords:
      "proc returns var int real begin end if then else endif while do done skip halt fail assume assert " +
      "and or not true false random brandom cast sqrt",
    lineComment: /^\/\/.*/,
    blockComments: [C_COMMENT],
  },
  c: {
    title: "C",
    keywords:
      "int unsigned signed long short char void bool _Bool const static extern if else while do for break continue " +
      "goto return assert assume true false #include #define",
    lineComment: /^\/\/.*/,
    blockComments: [C_COMMENT],
  },
};

const style = HighlightStyle.define([
  { tag: tags.keyword, class: "code-keyword" },
  { tag: tags.comment, class: "code-comment" },
  { tag: tags.number, class: "code-number" },
]);

export function highlighting(language: string): Extension {
  const dialect = DIALECTS[language];
  if (!dialect) return [];
  const keywords = new Set(dialect.keywords.split(" "));
  const parser = StreamLanguage.define<{ closer?: string }>({
    startState: () => ({}),
    languageData: { commentTokens: { line: "//" } },
    token(stream, state) {
      state.closer ??= dialect.blockComments.find(([opener]) => stream.match(opener))?.[1];
      if (state.closer !== undefined) {
        if (skipPast(stream, state.closer)) state.closer = undefined;
        return "comment";
      }
      if (stream.match(dialect.lineComment)) return "comment";
      if (stream.match(/^\d[\w.]*/)) return "number";
      if (!stream.match(/^#?[\p{L}_][\p{L}\d_]*/u)) stream.next();
      return keywords.has(dialect.anyCase ? stream.current().toLowerCase() : stream.current()) ? "keyword" : null;
    },
  });
  return [parser, syntaxHighlighting(style)];
}

/** Moves past the closer, or to the end of the line if it is not on it. */
function skipPast(stream: StringStream, closer: string): boolean {
  const found = Boolean(stream.skipTo(closer) && stream.match(closer));
  if (!found) stream.skipToEnd();
  return found;
}
