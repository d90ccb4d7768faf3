import { expect, test } from "vitest";
import { DIALECTS, type Dialect } from "./dialects";
import { partnerOf, tokensOf } from "./tokens";

const dialect = (name: string) => DIALECTS[name] as Dialect;
const read = (name: string, text: string, start?: number) =>
  tokensOf(text, dialect(name), start).map(({ from, to, kind }) => `${kind} ${text.slice(from, to)}`);

test("a keyword is a whole word, in any case only in While", () => {
  expect(read("while", "IF iffy = x1 then 12")).toEqual(["keyword IF", "keyword then"]);
  expect(read("c", "#define IF 0x1f")).toEqual(["keyword #define"]);
});

test("a comment hides what is in it, and runs to the end if it is not closed", () => {
  expect(read("while", "# if /*\ndo (* 1\n*) 2")).toEqual(["comment # if /*", "keyword do", "comment (* 1\n*)"]);
  expect(read("spl", "if /*/ then\nelse")).toEqual(["keyword if", "comment /*/ then\nelse"]);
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
  expect(read("c", "// a \\\nif\ndo")).toEqual(["comment // a \\\nif", "keyword do"]);
  expect(partnerOf('f(":)")', dialect("c"), 1)).toBe(6);
});

test("a comment opened before the start still counts", () => {
  expect(read("c", "if /* a\nfor */ do", 8)).toEqual(["comment /* a\nfor */", "keyword do"]);
});

test("a bracket's partner is of its kind, and outside comments", () => {
  const partner = (text: string, at: number) => partnerOf(text, dialect("c"), at);
  expect([partner("(a[0] /*)*/)", 0), partner("(a[0] /*)*/)", 11), partner("(a[0] /*)*/)", 8)]).toEqual([11, 0, null]);
  expect([partner("(]", 0), partner("(()", 0)]).toEqual([null, null]);
});
