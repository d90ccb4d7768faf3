/** What the editor knows of each language. It only colours words: the analyser alone decides what a program means. */

export interface Dialect {
  title: string;
  keywords: string;
  anyCase?: boolean;
  comments: RegExp[];
}

/** A comment that is not closed runs to the end. */
const C_COMMENTS = [/\/\/.*/, /\/\*[^]*?(?:\*\/|$)/];

export const DIALECTS: Record<string, Dialect> = {
  while: {
    title: "While",
    keywords:
      "if then else fi endif end while do od done for to repeat until break continue goto go skip assert assume " +
      "invariant halt print input int var begin and or not mod true false rand random brandom",
    anyCase: true,
    comments: [...C_COMMENTS, /#.*/, /\(\*(?!\s*\))[^]*?(?:\*\)|$)/],
  },
  spl: {
    title: "Spl",
    keywords:
      "proc returns var int real begin end if then else endif while do done skip halt fail assume assert " +
      "and or not true false random brandom cast sqrt",
    comments: C_COMMENTS,
  },
  c: {
    title: "C",
    keywords:
      "int unsigned signed long short char void bool _Bool const static extern if else while do for break continue " +
      "goto return assert assume true false #include #define",
    comments: C_COMMENTS,
  },
};
