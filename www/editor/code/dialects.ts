/** What the editor knows of each language. It only colours words: the analyser alone decides what a program means. */

export interface Dialect {
  title: string;
  keywords: string;
  anyCase?: boolean;
  comments: RegExp[];
  /** A block comment may hold others. */
  nests?: boolean;
  /** Quoted text, in which nothing is a comment, a keyword or a bracket. */
  quotes?: RegExp;
}

/** A comment that is not closed runs to the end. */
const BLOCK_COMMENT = /\/\*[^]*?(?:\*\/|$)/;
const LINE_COMMENT = /\/\/.*/;

export const DIALECTS: Record<string, Dialect> = {
  while: {
    title: "While",
    keywords:
      "if then elif elsif elseif else fi endif end while do od done endwhile for to downto endfor repeat until " +
      "break continue goto go skip assert assume invariant halt print write output input read int integer real " +
      "var begin and or not mod in true false rand random brandom",
    anyCase: true,
    comments: [LINE_COMMENT, BLOCK_COMMENT, /#.*/, /\(\*(?!\s*\))[^]*?(?:\*\)|$)/],
  },
  spl: {
    title: "Spl",
    keywords:
      "proc returns var int real begin end if then else endif while do done skip halt fail assume assert " +
      "and or not true false random brandom cast sqrt",
    comments: [LINE_COMMENT, BLOCK_COMMENT],
    nests: true,
  },
  c: {
    title: "C",
    keywords:
      "int unsigned signed long short char void bool _Bool const static extern if else while do for break continue " +
      "goto return assert assume true false #include #define",
    // A backslash carries a line comment on to the next line.
    comments: [/\/\/(?:.*\\\n)*.*/, BLOCK_COMMENT],
    quotes: /"(?:\\[^]|[^"\\\n])*"?|'\\?.'/,
  },
};
