/** Tells CodeMirror a program's comments, keywords and quoted texts, line by line. */

import type { StreamParser, StringStream } from "@codemirror/language";
import type { Dialect } from "./dialects";

interface State {
  /** What closes each block comment that is open, the innermost last. */
  closers: string[];
  /** The line before was a comment that ended with a backslash. */
  continued: boolean;
  /** What came last, comments aside, lets a statement start. */
  atStatement: boolean;
}

const BEFORE_STATEMENT = /^(?:[;:{}(>]|do|then|else|begin|od|done|fi|end|skip)$/i;
const WORD = /^#?[\p{L}\d_]+/u;

export function tokeniser(dialect: Dialect): StreamParser<State> {
  const keywords = new Set(dialect.keywords.split(" "));

  function openBlock(stream: StringStream, state: State): boolean {
    const block = dialect.blockComments.find(([opener]) => stream.match(opener));
    if (block) state.closers.push(block[1]);
    return block !== undefined;
  }

  function skipBlock(stream: StringStream, state: State) {
    while (!stream.eol() && state.closers.length > 0) {
      if (stream.match(state.closers.at(-1) ?? "")) state.closers.pop();
      else if (!(dialect.nests && openBlock(stream, state))) stream.next();
    }
  }

  function openPercent(stream: StringStream, state: State): boolean {
    if (!dialect.percentComments || stream.peek() !== "%") return false;
    const fillsLine = stream.pos === stream.string.search(/\S/) && /^\s*%.*%\s*$/.test(stream.string);
    if (!state.atStatement && !fillsLine) return false;
    stream.next();
    state.closers.push("%");
    return true;
  }

  function token(stream: StringStream, state: State): string | null {
    const style = styleOfNext(stream, state);
    if (style !== "comment" && stream.current().trim() !== "")
      state.atStatement = BEFORE_STATEMENT.test(stream.current());
    return style;
  }

  function styleOfNext(stream: StringStream, state: State): string | null {
    if (state.closers.length > 0 || (!state.continued && (openBlock(stream, state) || openPercent(stream, state)))) {
      skipBlock(stream, state);
      return "comment";
    }
    if (state.continued || dialect.lineComments.some((opener) => stream.match(opener))) {
      stream.skipToEnd();
      state.continued = dialect.splices === true && stream.string.endsWith("\\");
      return "comment";
    }
    if (dialect.quotes && stream.match(dialect.quotes)) return "string";
    if (stream.match(WORD)) {
      const word = dialect.anyCase ? stream.current().toLowerCase() : stream.current();
      return keywords.has(word) ? "keyword" : null;
    }
    stream.next();
    return null;
  }

  return {
    token,
    startState: () => ({ closers: [], continued: false, atStatement: true }),
    blankLine: (state) => void (state.continued = false),
    languageData: { commentTokens: { line: "//" } },
  };
}
