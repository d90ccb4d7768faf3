/** What the editor knows of each language. It only colours words: the analyser alone decides what a program means. */

type BlockComment = [opener: RegExp, closer: string];

export interface Dialect {
  title: string;
  keywords: string;
  anyCase?: boolean;
  lineComments: string[];
  /** A backslash carries a line comment on to the next line. */
  splices?: boolean;
  blockComments: BlockComment[];
  /** A block comment may hold others. */
  nests?: boolean;
  /** Quoted text, in which nothing is a comment, a keyword or a bracket. */
  quotes?: RegExp;
}

const C_BLOCK: BlockComment = [/^\/\*/, "*/"];

export const DIALECTS: Record<string, Dialect> = {
  while: {
    title: "While",
    keywords:
      "if then elif elsif elseif else fi endif end while do od done endwhile for to downto endfor repeat until " +
      "break continue goto go skip assert assume invariant halt print write output input read int integer real " +
      "var begin and or not mod in true false rand random brandom",
    anyCase: true,
    lineComments: ["//", "#"],
    // `(*)` is a condition that may go either way.
    blockComments: [C_BLOCK, [/^\(\*(?!\s*\))/, "*)"]],
  },
  spl: {
    title: "Spl",
    keywords:
      "proc returns var int real begin end if then else endif while do done skip halt fail assume assert " +
      "and or not true false random brandom cast sqrt",
    lineComments: ["//"],
    blockComments: [C_BLOCK],
    nests: true,
  },
  c: {
    title: "C",
    keywords:
      "int unsigned signed long short char void bool _Bool const static extern if else while do for break continue " +
      "goto return assert assume true false #include #define",
    lineComments: ["//"],
    splices: true,
    blockComments: [C_BLOCK],
    quotes: /^(?:"(?:\\.|[^"\\])*"?|'\\?.'|<[\w/]+\.h>)/,
  },
};
