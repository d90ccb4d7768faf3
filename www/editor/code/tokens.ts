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

/** The comments and the quoted texts, in order. */
function* asidesOf(text: string, { comments, nests, quotes }: Dialect) {
  const patterns = quotes ? [...comments, quotes] : comments;
  const aside = new RegExp(patterns.map(({ source }) => source).join("|"), "g");
  for (let match; (match = aside.exec(text));) {
    if (nests && match[0].startsWith("/*")) aside.lastIndex = endOfNest(text, match.index);
    yield { from: match.index, to: aside.lastIndex, quoted: `"'`.includes(text.charAt(match.index)) };
  }
}

function endOfNest(text: string, from: number): number {
  let depth = 0;
  for (const { 0: mark, index } of text.slice(from).matchAll(/\/\*|\*\//g)) {
    depth += mark === "/*" ? 1 : -1;
    if (depth === 0) return from + index + mark.length;
  }
  return text.length;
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
  for (const { from, to, quoted } of asidesOf(text, dialect)) {
    if (to <= start) continue;
    wordsUpTo(from);
    read = to;
    if (!quoted) tokens.push({ from, to, kind: "comment" });
  }
  wordsUpTo(text.length);
  return tokens;
}

export const isBracket = (character: string) => character.length === 1 && BRACKETS.includes(character);

/** Where the bracket at `at` is closed or opened. Those in comments and quotes do not count. */
export function partnerOf(text: string, dialect: Dialect, at: number): number | null {
  const near = text.slice(0, at + REACH);
  let code = "";
  for (const { from, to } of asidesOf(near, dialect)) code += near.slice(code.length, from) + " ".repeat(to - from);
  code += near.slice(code.length);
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
