/** The built-in help. Text between backquotes is set as code. */

import { VIEWS } from "../views";

interface Topic {
  title: string;
  lead: string;
  entries: [term: string, meaning: string][];
}

export const TOPICS: Topic[] = [
  {
    title: "Keys",
    lead: "Escape leaves the editor, so that these keys step. Tab never stays in it.",
    entries: [
      ["`←` `→`", "Back and forward, by the stride chosen beside the buttons. With `Shift`, by round."],
      [
        "`PageUp` `PageDown`",
        "The same, from a clicker. In Present they go on to the neighbouring example, or slide of a lesson.",
      ],
      ["`[` `]`", "To the previous or the next ∇ or Δ."],
      ["`Home` `End`", "To the start, or to the result."],
      ["`Space`", "Play or pause."],
      ["`↑` `↓`", "Among the states beside the code, follow the point above or below. `Esc` lets go of it."],
      [`\`1\` … \`${VIEWS.length}\``, "Choose a view."],
      ["`+` `-` `0`", "After `Tab` to the Graph: zoom in, zoom out and fit. There the arrow keys pan."],
      ["`P`", "Present, or stop presenting."],
      ["`Ctrl ]` `Ctrl [`", "In the editor, indent the selected lines more or less."],
      ["`Ctrl /`", "In the editor, comment the selected lines out, or back in."],
      ["`Ctrl S`", "Save the program. To open one, drop it on the page; to open a link, paste it."],
    ],
  },
  {
    title: "Notation",
    lead: "Each circled number is a program point. Its state describes every run that gets there, once the iteration has ended; until then it is only an iterate.",
    entries: [
      ["⊥, ⊤", "No run is here; nothing is known."],
      ["⊔, ⊓", "Join: what holds on either path. Meet: what both say."],
      [
        "∇",
        "Widening gives up what keeps changing, so that the iteration ends. The ∇ beside a point turns it on or off there.",
      ],
      ["Δ", "Narrowing wins back some of what widening gave up."],
      ["⊏", "Is more precise than."],
      ["X₃, ⟦ ⟧", "The state at point 3; the effect of a statement or a condition on a state."],
      ["↑, ↓", "In an expression’s tree: a value computed from the leaves, and one refined from the root."],
      ["✓, –", "A check is proved; no run reaches it."],
      ["?, ✕", "A check may fail, as far as this analysis can tell; a real run breaks it."],
    ],
  },
  {
    title: "While",
    lead: "The spellings of the usual textbooks work, so most programs from slides can be pasted as they are.",
    entries: [
      ["Assignment", "`x := x + 1`, `x = 2`, `x++`, `x, y := y, x`"],
      ["Any value", "`x := ?`, `x := [0, 10]`, `x := ]0, +oo[`, `x := input`; as a condition, `?` or `*`"],
      ["Conditional", "`if x < 0 then … else … fi`, `if (x < 0) { … }`"],
      ["Loop", "`while i < n do … done`, `for i := 1 to n do … done`, `repeat … until b`, `break`, `goto L`"],
      ["Guards", "`if x < 0 -> … [] x > 0 -> … fi`, `do x > y -> … [] y > x -> … od`"],
      ["Labels", "`L: x := 1`, `[x := 1]^1`, `while [x > 0]² do`, `4: if x = 0 goto 7`"],
      ["Arithmetic", "`+ - * / %`, `abs`, `min`, `max`, on integers without bounds"],
      ["Arrays", "`int a[n]`, `var a : array[1..9]`, `a[i] := a[i - 1]`, `length(a)`"],
      ["Conditions", "`= != < <= > >=`, `0 <= x <= 10`, `and or not`, `=>`"],
      [
        "Claims",
        "`assert b` is checked; `assume b` keeps the runs where b holds; `invariant b` goes before a loop. Each takes a state as it is printed: `q = 2k, x ≡ 1 (mod 2)`",
      ],
      ["Measures", "`decreases n - i` before a loop claims that this is at least 0 and falls in every turn"],
      ["Comments", "`// …`, `/* … */`, `% … %`. A first line `// nabla: --domain octagons` sets options."],
    ],
  },
  {
    title: "C, Spl and TIP",
    lead: "The language is told from the text; the menu above the editor overrides it.",
    entries: [
      [
        "Spl",
        "Interproc’s language: `var x: int, y: real; begin … end`, `proc f(n: int) returns (r: int)`, `random`, `brandom`",
      ],
      [
        "C",
        "Every integer type, `enum`, `typedef`, bitwise operators, `switch`, arrays, functions and macros, as gcc means them on x86-64. `int` has no bounds until the option Integers gives it a width. No pointers, structs or floats.",
      ],
      [
        "Inputs in C",
        "`scanf`, `rand()`, `rand(a, b)`, `unknown()`, SV-COMP’s `__VERIFIER_nondet_int()`, and any function that is only declared",
      ],
      ["TIP", "`main(n) { var x; x = input; output x; if (x > n) error x; return 0; }`, without pointers and records"],
    ],
  },
];
