/** Inputs at and past the limits of `src/limits.rs`. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../tests/browser/site";
import { link, type Lab } from "./chromium";
import { follow, nabla, type Usage } from "./native";
import { times } from "./programs";
import { count, size, time, type Row, type Table } from "./table";

function limit(name: string): number {
  const digits = new RegExp(`const ${name}: \\w+ = ([\\d_]+);`).exec(readFileSync(join(ROOT, "src/limits.rs"), "utf8"));
  if (!digits?.[1]) throw new Error(`src/limits.rs has no ${name}`);
  return Number(digits[1].replaceAll("_", ""));
}

const [BYTES, NESTING, DIGITS] = [limit("SOURCE_BYTES"), limit("NESTING"), limit("LITERAL_DIGITS")];
const POINTS = limit("POINTS");
const [VARIABLES, BLOCK, STEPS] = [limit("VARIABLES"), limit("BLOCK_VARIABLES"), limit("STEPS")];
/** These leave a few levels for what stands around a nest and in its middle. */
const [DEEP, BRACKETED] = [NESTING - 5, limit("BRACKETS") - 5];

const wrap = (n: number, opening: string, middle: string, closing: string) =>
  opening.repeat(n) + middle + closing.repeat(n);
const chain = (n: number) => `x := ?;\n${times(n, (k) => `if (x == ${k}) { y := ${k} }`, "\nelse ")}`;
const casts = (n: number) => `var x:real; begin x = ${wrap(n, "cast_f (", "x", ")")}; end`;
const counters = (n: number) =>
  `${times(n, (k) => `v${k} := 0; while v${k} < 9 do`)}\nskip\n${times(n, (k) => `; v${n - k - 1}++ done`)}`;
const ranges = (n: number) => times(n, (k) => `v${k} := [0, ${k + 1}];`);
const filling = (bytes: number, line: string) => line.repeat(Math.floor(bytes / line.length));
const SQUARES = `x := 3;\n${"x := x * x;\n".repeat(40)}`;
const ENDLESS = "x := 0; while true do x := x + 1 done";

/** What the parser, the graph and the solver each go down into. */
const NESTS: [what: string, depth: number, program: (depth: number) => string][] = [
  ["nested parentheses", BRACKETED, (n) => `x := ${wrap(n, "(", "y", ")")}`],
  ["nested ranges", BRACKETED, (n) => `x := ${wrap(n, "[0, ", "y", "]")}`],
  ["nested casts in Spl", BRACKETED, casts],
  ["terms in a sum", DEEP, (n) => `y := [0, 1];\nx := y${" + y".repeat(n - 1)}`],
  ["nested products", BRACKETED, (n) => `y := [0, 1];\nassert ${wrap(n - 1, "y * (", "y", ")")} > 0`],
  ["negations", DEEP, (n) => `assume ${"not ".repeat(n)}x > 0`],
  ["conjuncts", DEEP, (n) => `assert ${times(n, (k) => `x > ${k}`, " and ")}`],
  ["nested tests", DEEP, (n) => wrap(n, "if x > 0 then\n", "x := x - 1\n", "fi\n")],
  ["nested loops", DEEP, (n) => wrap(n, "while ? do\n", "skip\n", "done\n")],
  ["arms of `else if`", DEEP, chain],
  [
    "nested calls in C",
    BRACKETED,
    (n) => `int f(int a) { return a + 1; }\nint main() { return ${wrap(n, "f(", "0", ")")}; }`,
  ],
  ["nested `?:` in C", DEEP, (n) => `int main() { int x = unknown(); return ${wrap(n, "x ? 1 : ", "0", "")}; }`],
];

/** By exit status. */
const ENDINGS = ["analysed", "analysed", "refused", "stopped"] as const;
type Ending = (typeof ENDINGS)[number];
/** A title, the endings that are right, the command's words and its program. */
type Trial = [string, Ending[], string, string];

const TRIALS: Trial[] = [
  [`${size(BYTES)} of assignments`, ["analysed"], "analyze", filling(BYTES, "total := total + 1234567;\n")],
  [`${size(5 * BYTES)} of them`, ["refused"], "analyze", filling(5 * BYTES, "total := total + 1234567;\n")],
  [`${count(POINTS)} points on one line, each with a check`, ["analysed"], "analyze", "x:=y/z;".repeat(POINTS - 1)],
  ["one more", ["refused"], "analyze", "x:=y/z;".repeat(POINTS)],
  [`${size(BYTES)} of the shortest statements`, ["refused"], "analyze", `{int a;${filling(BYTES - 8, "a;")}}`],
  ["300 arms of `else if`", ["analysed"], "analyze", chain(300)],
  ...NESTS.map(([what, , nest]): Trial => {
    return [`${count(50 * NESTING)} ${what}`, ["analysed", "refused"], "analyze", nest(50 * NESTING)];
  }),
  [`${DEEP} nested counting loops`, ["analysed", "stopped"], "analyze", counters(DEEP)],
  [`${BRACKETED} alarms in one expression`, ["analysed", "stopped"], "analyze --analysis fb", casts(BRACKETED)],
  [`a literal of ${count(DIGITS)} digits`, ["analysed"], "analyze", `x := ${"7".repeat(DIGITS)}; y := x * x`],
  ["a literal of a million digits", ["refused"], "analyze", `x := ${"7".repeat(1e6)}`],
  [`${count(VARIABLES)} variables`, ["analysed"], "analyze", ranges(VARIABLES)],
  [`${count(10 * VARIABLES)} variables`, ["refused"], "analyze", ranges(10 * VARIABLES)],
  [
    `${2 * BLOCK} related variables in octagons`,
    ["analysed", "stopped"],
    "analyze --domain octagons",
    `v0 := ?;\n${times(2 * BLOCK, (k) => `v${k + 1} := v${k} + [0, 1];`)}`,
  ],
  [
    "a polyhedron with 2³⁰ vertices",
    ["analysed"],
    "analyze --domain polyhedra",
    `${ranges(30)}\nassume ${times(30, (k) => `v${k}`, " + ")} <= 200`,
  ],
  ["3 nested loops unrolled 20 times", ["analysed"], "analyze --unroll 20", counters(3)],
  ["12 nested loops unrolled 20 times", ["refused"], "analyze --unroll 20", counters(12)],
  ["12 nested loops, `structural`", ["analysed", "stopped"], "analyze --iteration structural", counters(12)],
  ["a diverging Kleene iteration", ["stopped"], "analyze --iteration jacobi --widening none", ENDLESS],
  [`the same for ${count(STEPS)} steps`, ["stopped"], `analyze --widening none --max-steps ${STEPS}`, ENDLESS],
  ["an endless loop in `concrete`", ["stopped"], "analyze --domain concrete", ENDLESS],
  ["10¹² states in `concrete`", ["stopped"], "analyze --domain concrete", "x := [1, 1000000] * [1, 1000000]"],
  [
    "100 branches in `predicates`",
    ["analysed", "stopped"],
    "analyze --domain predicates",
    "if x > y then x := x - y else y++ fi;\n".repeat(100),
  ],
  ["`x := x * x` forty times", ["analysed"], "analyze", SQUARES],
  ["the same in polyhedra", ["analysed"], "analyze --domain polyhedra", SQUARES],
  ["the same under `nabla run`", ["stopped"], "run", SQUARES],
  ["an endless loop under `nabla run`", ["stopped"], "run", ENDLESS],
  ["endless recursion under `nabla run`", ["stopped"], "run", "int f(int a) { return f(a); } int main() { f(0); }"],
];

function judge(title: string, expected: Ending[], usage: Usage): Row {
  const ending = ENDINGS[usage.status ?? -1];
  const isNamed = ending !== "refused" || /limit|more than/.test(usage.messages);
  const told = ending ?? (usage.time === Infinity ? "hung" : "crashed");
  return {
    cells: [title, isNamed ? told : "refused with no limit named", time(usage.time), size(usage.memory)],
    target: `${expected.join(" or ")}, < 5 s, < 1 GB`,
    met: ending !== undefined && expected.includes(ending) && isNamed && usage.time < 5000 && usage.memory < 1e9,
  };
}

export async function limits(): Promise<Table> {
  const rows: Row[] = [];
  for (const [title, expected, command, program] of TRIALS) {
    rows.push(judge(title, expected, await nabla(command.split(" "), program)));
  }
  rows.push(judge("a link that inflates to 200 MB", ["refused"], await follow(link(" ".repeat(200e6)))));
  return { columns: ["input", "ending", "time", "peak memory"], rows };
}

/** Opens a program in the page, and shows it in every view. */
async function complaints(lab: Lab, fragment: string): Promise<string[]> {
  const tab = await lab.open(fragment);
  try {
    for (const view of await tab.page.getByRole("tab").all()) {
      await view.dispatchEvent("click");
      await tab.page.evaluate(() => stopwatch.settled());
    }
    return await tab.complaints();
  } finally {
    await tab.close();
  }
}

export async function stack(lab: Lab): Promise<Table> {
  const rows: Row[] = [];
  for (const [what, depth, nest] of NESTS) {
    const found = await complaints(lab, link(nest(depth), { analysis: "fb", step: 3 })).catch((error) => [`${error}`]);
    const ending = found[0]?.split("\n")[0]?.slice(0, 100) ?? "shown";
    rows.push({ cells: [`${depth} ${what}`, ending], target: "shown", met: found.length === 0 });
  }
  return { columns: ["input", "ending"], rows };
}
