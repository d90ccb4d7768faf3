import { matchBrackets, StreamLanguage } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { expect, test } from "vitest";
import { DIALECTS, type Dialect } from "./dialects";
import { tokeniser } from "./tokens";

const language = (name: string) => StreamLanguage.define(tokeniser(DIALECTS[name] as Dialect));

/** The keywords and comments; a comment comes line by line. */
function read(name: string, text: string): string[] {
  const tokens: string[] = [];
  const cursor = language(name).parser.parse(text).cursor();
  while (cursor.next())
    if (cursor.name !== "string") tokens.push(`${cursor.name} ${text.slice(cursor.from, cursor.to)}`);
  return tokens;
}

function partner(text: string, at: number): number | undefined {
  const match = matchBrackets(EditorState.create({ doc: text, extensions: language("c") }), at, 1);
  return match?.matched ? match.end?.from : undefined;
}

test("a keyword is a whole word, in any case only in While", () => {
  expect(read("while", "IF iffy = x1 then 12")).toEqual(["keyword IF", "keyword then"]);
  expect(read("c", "#include <assert.h>")).toEqual(["keyword #include"]);
  expect(read("c", "#define IF 0x1f")).toEqual(["keyword #define"]);
});

test("a comment hides what is in it, and runs to the end if it is not closed", () => {
  expect(read("while", "# if /*\ndo (* 1\n*) 2")).toEqual([
    "comment # if /*",
    "keyword do",
    "comment (* 1",
    "comment *)",
  ]);
  expect(read("spl", "if /*/ then\nelse")).toEqual(["keyword if", "comment /*/ then", "comment else"]);
  expect(read("while", "while (*) do")).toEqual(["keyword while", "keyword do"]);
});

test("each spelling of While's keywords is one", () => {
  const words = ["elif", "elsif", "elseif", "downto", "in", "endwhile", "endfor"];
  expect(read("while", words.join(" "))).toEqual(words.map((word) => `keyword ${word}`));
});

test("block comments nest in Spl alone", () => {
  const text = "/* a /* b */ if */ do";
  expect(read("spl", text)).toEqual(["comment /* a /* b */ if */", "keyword do"]);
  expect(read("c", text)).toEqual(["comment /* a /* b */", "keyword if", "keyword do"]);
  expect(read("spl", "/* /* */ if")).toEqual(["comment /* /* */ if"]);
  expect(read("spl", "// /*\nif")).toEqual(["comment // /*", "keyword if"]);
});

test("in C, quotes hide comments, keywords and brackets, and a backslash continues a comment", () => {
  expect(read("c", 'printf("if http://a.b \\" /*"); return; // "')).toEqual(["keyword return", 'comment // "']);
  expect(read("c", `'"' if "open\ndo`)).toEqual(["keyword if", "keyword do"]);
  expect(read("c", "// a \\\nif\ndo")).toEqual(["comment // a \\", "comment if", "keyword do"]);
  expect(partner('f(":)")', 1)).toBe(6);
});

test("a bracket's partner is of its kind, and outside comments", () => {
  expect([partner("(a[0] /*)*/)", 0), partner("(]", 0), partner("(()", 0)]).toEqual([11, undefined, undefined]);
});

test("a percent sign opens a comment only where a statement could start, or on a line of its own", () => {
  expect(read("while", "% if % x := a % b % c; % do %")).toEqual(["comment % if %", "comment % do %"]);
  expect(read("while", "x := a\n% b\n% fi %")).toEqual(["comment % fi %"]);
});

test("TIP has its own keywords", () => {
  expect(read("tip", "output input; int")).toEqual(["keyword output", "keyword input"]);
});
