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
  /** `% … %` is a comment where a statement could start, or where it fills its line. */
  percentComments?: boolean;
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
      "break continue goto go skip assert assume invariant decreases halt print write output input read int integer real " +
      "var begin and or not mod in true false rand random brandom abs min max",
    anyCase: true,
    percentComments: true,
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
      "int unsigned signed long short char void bool _Bool size_t int8_t int16_t int32_t int64_t uint8_t uint16_t " +
      "uint32_t uint64_t enum typedef sizeof const static extern volatile register inline if else while do for " +
      "switch case default break continue goto return assert assume true false " +
      "#include #define #undef #if #ifdef #ifndef #elif #else #endif #error #pragma",
    lineComments: ["//"],
    splices: true,
    blockComments: [C_BLOCK],
    quotes: /^(?:"(?:\\.|[^"\\])*"?|'(?:\\.\w*|.)'|<[\w/]+\.h>)/,
  },
  tip: {
    title: "TIP",
    keywords: "var if else while input output error return",
    lineComments: ["//"],
    blockComments: [C_BLOCK],
  },
};
