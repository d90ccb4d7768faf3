/** A program's comments, keywords and brackets. */

import type { Dialect } from "./dialects";

export interface Token {
  from: number;
  to: number;
  kind: "comment" | "keyword";
}

const WORD = /#?[\p{L}\d_]+/gu;
/** Each opener, then its closer. */
const BRACKETS = "()[]{}";
/** A bracket's partner is sought this many characters away. */
const REACH = 10_000;

function commentsOf({ comments }: Dialect): RegExp {
  return new RegExp(comments.map(({ source }) => source).join("|"), "g");
}

/** Those that end after `start`, in order. The text before it only tells whether a comment is open there. */
export function tokensOf(text: string, dialect: Dialect, start = 0): Token[] {
  const keywords = new Set(dialect.keywords.split(" "));
  const tokens: Token[] = [];
  let read = start;
  function wordsUpTo(end: number) {
    for (const { 0: word, index } of text.slice(read, end).matchAll(WORD)) {
      if (!keywords.has(dialect.anyCase ? word.toLowerCase() : word)) continue;
      tokens.push({ from: read + index, to: read + index + word.length, kind: "keyword" });
    }
  }
  for (const { 0: comment, index } of text.matchAll(commentsOf(dialect))) {
    if (index + comment.length <= start) continue;
    wordsUpTo(index);
    read = index + comment.length;
    tokens.push({ from: index, to: read, kind: "comment" });
  }
  wordsUpTo(text.length);
  return tokens;
}

export const isBracket = (character: string) => character.length === 1 && BRACKETS.includes(character);

/** Where the bracket at `at` is closed or opened. Those in comments do not count. */
export function partnerOf(text: string, dialect: Dialect, at: number): number | null {
  const code = text.slice(0, at + REACH).replace(commentsOf(dialect), (comment) => " ".repeat(comment.length));
  const own = BRACKETS.indexOf(code[at] ?? " ");
  if (own < 0) return null;
  let depth = 0;
  for (let place = at; Math.abs(place - at) < REACH; place += own % 2 === 0 ? 1 : -1) {
    const met = BRACKETS.indexOf(code[place] ?? " ");
    if (met < 0) continue;
    depth += met % 2 === own % 2 ? 1 : -1;
    if (depth === 0) return met >> 1 === own >> 1 ? place : null;
  }
  return null;
}
