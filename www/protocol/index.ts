// Generated from src/protocol by `UPDATE=1 cargo test typescript`. Do not edit.
//
// A point is an index into `Outline.points`, and a check one into `Outline.checks`. Step 0 is the start and step k
// follows the k-th evaluation; where a step is optional, none means the result.

/** The module's `ask`. */
export type Ask = <Name extends keyof Calls>(name: Name, request: Calls[Name]["request"]) => Reply<Calls[Name]["answer"]>;

export interface Calls {
  /** The menus and the gallery. It never changes. */
  catalog: { request: Nothing; answer: Catalog };
  /** The value that each option has, and whether it applies. It answers for a broken program too. */
  configure: { request: Program; answer: Configuration };
  /** The text of an opened file, if it is one. */
  open: { request: FileContents; answer: FileText };
  /** The text to save, with the user's options in its first line. */
  save: { request: Program; answer: string };
  /** The user's options, with their points and lines renumbered after edits. */
  carry: { request: Edited; answer: { [key in string]: string } };
  /** Starts an analysis and runs its first slice. After an error the analysis before still answers. */
  start: { request: Program; answer: Progress };
  /** Runs one more slice, of some milliseconds. To cancel, stop asking. */
  run: { request: Nothing; answer: Progress };
  /** Continue: raises the budget of a stopped analysis and runs a slice. */
  extend: { request: Nothing; answer: Progress };
  /** All that does not depend on the step. Ask once the analysis is no longer running. */
  outline: { request: Nothing; answer: Outline };
  /** The states beside the code. */
  frame: { request: FrameRequest; answer: Frame };
  /** The step that a move leads to; the first or the last if there is no other. */
  seek: { request: Seek; answer: number };
  /** The user's options, with this point made a widening point or no longer one. */
  toggle: { request: AtPoint; answer: { [key in string]: string } };
  working: { request: WorkingRequest; answer: Working };
  equations: { request: Window; answer: Equations };
  table: { request: TableRequest; answer: Table };
  graph: { request: GraphRequest; answer: Graph };
  /** The call graph, with a node for each calling context. */
  calls: { request: GraphRequest; answer: CallGraph };
  /** A flow problem's kill and gen, and its sets at the entry and the exit of each block. */
  blocks: { request: BlocksRequest; answer: Blocks };
  /** A zone or an octagon, at one stage of its closure. */
  matrix: { request: MatrixRequest; answer: Matrix };
  generators: { request: PictureRequest; answer: Generators };
  /** Two variables as a region, or one against the rounds. */
  plot: { request: PictureRequest; answer: Picture };
  /** A measure along real runs, or a recurrent set with the run that enters it. */
  turns: { request: PictureRequest; answer: Picture };
  /** The Hasse diagram, with the chain climbed at a point. */
  lattice: { request: PictureRequest; answer: Picture };
  /** Empty unless the lattice of values is finite. */
  operators: { request: Nothing; answer: Array<OperatorTable> };
  /** The backward table of one of those operators, for one result. */
  backward: { request: BackwardRequest; answer: OperatorTable };
  /** How the domains abstract one another. */
  abstractions: { request: PictureRequest; answer: Picture };
  /** Works out an expression in the domain of the analysis. */
  calculate: { request: Expression; answer: Calculated };
  /** The texts that a user's domain can start from. */
  templates: { request: Nothing; answer: Array<Template> };
  /** The laws and the tables of a definition. The range of an error is in its text. */
  laws: { request: DefinitionText; answer: DefinitionReport };
  /** The definition, with the rule that gives one cell of a table these results. */
  cell: { request: CellEdit; answer: string };
  /** A document for pdflatex. */
  tikz: { request: Drawing; answer: string };
  /** Why? For a check that is not proved. */
  why: { request: AtCheck; answer: Why };
  /** Find a proof. It may take a second or two. */
  prove: { request: AtCheck; answer: Proof };
  /** The failing run of a check whose verdict is `fails`. */
  replay: { request: ReplayRequest; answer: Replay };
  /** Runs a slice of the other analysis: ask again, with the same options, while the answer is null. */
  compare: { request: CompareRequest; answer: Comparison | null };
  /** Predict: what to ask the room after this step; null after the last. */
  question: { request: AtStep; answer: Question | null };
  /** Judges a guess. An error means that it could not be read, and says how to write one. */
  judge: { request: Guess; answer: Judgement };
  /** Reads a lesson. Its faults are a part of the answer. */
  lesson: { request: LessonText; answer: Lesson };
  /** Marks one answer to a lesson's question. */
  mark: { request: Attempt; answer: AnswerMark };
  /** A right answer; null if Nabla finds none. It may take a second or two. */
  solution: { request: AtQuestion; answer: StudentAnswer | null };
  /** Marks sheets. Marks are remembered, so to show progress, ask for one sheet at a time and then for all. */
  marks: { request: SheetFiles; answer: ClassMarks };
  export: { request: ExportRequest; answer: Export };
  /** The fragment for a link, with its `#`. */
  link: { request: Link; answer: string };
  /** Reads a fragment, or a whole address from any copy of the page; null if it holds no link. */
  follow: { request: Address; answer: Link | null };
  /** The fragment for a link to a lesson, with its `#`. */
  lesson_link: { request: LessonLink; answer: string };
  /** Reads a link that has the field `lesson`. */
  follow_lesson: { request: Address; answer: LessonLink };
  /** The scene as a block of a lesson. */
  lesson_block: { request: Link; answer: string };
}

export type Address = { text: string, };

export type AnswerMark = { mark: Standing,
/**
 * With code between backquotes.
 */
why: string,
/**
 * 1 if it is right, the share of cells without a slip for a table, and otherwise 0.
 */
credit: number, };

export type ArrowKind = "flow" | "call" | "return";

export type AtCheck = { check: number, };

export type AtPoint = { point: number, };

export type AtQuestion = { lesson: string,
/**
 * Its name.
 */
question: string, };

export type AtStep = { step: number, };

export type Attempt = { lesson: string, question: string, answer?: StudentAnswer | null, };

export type BackwardRequest = {
/**
 * An index into the answer of `operators`.
 */
table: number,
/**
 * The operator's result: an index into that table's columns.
 */
result: number, };

export type Block = {
/**
 * Its label: the point just before it.
 */
point: number, line: number, code: string, kill: string, generated: string,
/**
 * Empty if hidden.
 */
entry: string, exit: string,
/**
 * The step applied it.
 */
active: boolean,
/**
 * For reaching definitions: those that it makes, and the variables that it reads.
 */
definitions: Array<string>, uses: Array<Use>, };

/**
 * A window on the statements and tests of a flow problem.
 */
export type Blocks = {
/**
 * How the sets of a block are related, and those of neighbours.
 */
equations: Array<string>,
/**
 * What is assumed of calls, where that shows.
 */
note: string | null, total: number, first: number, blocks: Array<Block>, };

export type BlocksRequest = { step?: number | null,
/**
 * Predict: leave out what the next steps will compute.
 */
hideLater?: boolean | null,
/**
 * Without this, the window is placed around `point`, or else around the step's.
 */
first?: number | null, point?: number | null, count: number, };

export type Calculated = { text: string,
/**
 * The variables of the picture: one for a number line, two for a plane, none if there is no picture.
 */
axes: Array<string>,
/**
 * The least and the greatest coordinate on each axis.
 */
ends: [number, number],
/**
 * The listed set or the operands, then the result.
 */
sets: Array<PointSet>, };

export type CallArrow = { from: number, to: number,
/**
 * Such as "lines 7, 8".
 */
text: string, };

/**
 * The first node is the main program.
 */
export type CallGraph = { nodes: Array<CallNode>, arrows: Array<CallArrow>,
/**
 * The node that the step was in.
 */
active: number | null, omission: string | null, };

/**
 * A procedure in one calling context.
 */
export type CallNode = { name: string,
/**
 * Such as "called from line 7"; empty if all its calls share it.
 */
label: string, entry: PointState, exit: PointState, };

export type Catalog = { version: string, groups: Array<DomainGroup>, options: Array<OptionInfo>, courses: Array<Course>,
/**
 * In the order of a course. The first screen shows the one named `firstExample`.
 */
examples: Array<ExampleInfo>, firstExample: string,
/**
 * The longest program, in bytes.
 */
sourceLimit: number, };

export type Cell = {
/**
 * The state at the end of the round; empty if hidden.
 */
text: string,
/**
 * Its facts, with those that the round made marked.
 */
facts: Array<FactView>,
/**
 * The point's last step in the round; null if the round passed it by.
 */
step: number | null, changed: boolean,
/**
 * ∇ or Δ (or ⊓), if it changed the state.
 */
operator: Operator | null,
/**
 * It holds the step asked for.
 */
current: boolean,
/**
 * It comes after the step asked for.
 */
later: boolean, };

export type CellEdit = { text: string,
/**
 * Such as "add".
 */
rule: string, operands: Array<string>,
/**
 * None takes the cell's own rule away.
 */
results: Array<string>, };

export type CheckInfo = {
/**
 * Such as "Assertion" or "No overflow".
 */
title: string,
/**
 * The text checked, on one line.
 */
code: string, range: TextRange,
/**
 * The point just before it.
 */
point: number, verdict: Verdict,
/**
 * What the verdict means here.
 */
sentence: string,
/**
 * For a written `invariant`.
 */
invariant: InvariantStatus | null,
/**
 * For a check of termination or of a written measure. No domain has a say in its verdict.
 */
repetition: RepetitionInfo | null, };

export type ClassMarks = { sheets: Array<MarkedSheet>,
/**
 * For each question in turn, its commonest first.
 */
common: Array<CommonAnswer>,
/**
 * The table of marks, for a spreadsheet.
 */
csv: string, };

export type Column = {
/**
 * The round's number.
 */
title: string,
/**
 * Such as "ascending, round 2".
 */
caption: string, phase: Phase,
/**
 * Its last step.
 */
step: number, };

/**
 * An answer that was weak or wrong, and how many sheets gave it.
 */
export type CommonAnswer = { question: string, answer: string, mark: Standing, count: number, };

export type CompareRequest = {
/**
 * Laid over the options of the main analysis: `{ domain: "concrete" }` changes only the domain.
 */
options: { [key in string]: string },
/**
 * The window of rows; row k is point k.
 */
first: number, count: number, };

export type ComparedPoint = { point: number,
/**
 * The main analysis's state.
 */
left: string, right: string,
/**
 * Of the left against the right.
 */
precision: Precision,
/**
 * When one side is `concrete`: α of the reachable set, in the other side's domain.
 */
alpha: string | null,
/**
 * With `alpha`: whether the domain, the computation, both or neither lose something here.
 */
loss: string | null, };

/**
 * The results of two analyses.
 */
export type Comparison = { leftTitle: string, rightTitle: string,
/**
 * One or two sentences on the whole.
 */
summary: string,
/**
 * The side that has the reachable sets, if just one does.
 */
exactSide: Hand | null, total: number, rows: Array<ComparedPoint>,
/**
 * The other analysis's verdict on each of `Outline.checks`; null where it has no such check.
 */
verdicts: Array<Verdict | null>, };

export type Configuration = {
/**
 * In the order of `Catalog.options`.
 */
options: Array<OptionValue>,
/**
 * The domains of the option `definition`.
 */
own: Array<DomainInfo>,
/**
 * The name of the course in force.
 */
course: string | null,
/**
 * Given or detected: "while", "spl" or "c".
 */
language: string, };

/**
 * A point's state in one context.
 */
export type ContextView = {
/**
 * Such as "called from line 7" or "then on line 2".
 */
label: string, facts: Array<FactView>, empty: boolean,
/**
 * The step evaluated it.
 */
active: boolean, };

export type Control = { "kind": "choice", values: Array<string>, } | { "kind": "count", least: number, most: number, } | { "kind": "flag" } | { "kind": "text", placeholder: string, };

export type Course = { name: string, title: string,
/**
 * What it stands for, as a command line.
 */
summary: string,
/**
 * Choosing the course makes these the user's options.
 */
options: { [key in string]: string },
/**
 * The domains that it teaches, to list first.
 */
domains: Array<string>, };

export type Dash = "solid" | "dashed" | "dotted";

export type DefinitionReport = {
/**
 * Of each domain in the text.
 */
names: Array<string>, summary: string, laws: Array<LawReport>,
/**
 * The rows and the columns of each table.
 */
operands: Array<string>,
/**
 * Of the first domain; none if it is infinite.
 */
tables: Array<RuleTable>, };

export type DefinitionText = { text: string, };

export type DomainGroup = { title: string, domains: Array<DomainInfo>, };

export type DomainInfo = {
/**
 * A value of the option `domain`; several joined by commas are a product.
 */
name: string, title: string, summary: string,
/**
 * Whether it can be a factor of a product.
 */
combines: boolean,
/**
 * Whether its ∇ is more than ⊔.
 */
widens: boolean, };

/**
 * A picture, in units of which a line of text takes about 18. The origin is at the top left.
 */
export type Drawing = { width: number, height: number,
/**
 * What it shows, for those who cannot see it.
 */
description: string,
/**
 * From back to front.
 */
shapes: Array<Shape>, };

/**
 * A stretch of the text before, and the stretch that took its place.
 */
export type Edit = { from: number, to: number, newFrom: number, newTo: number, };

export type Edited = {
/**
 * The present text, with options that still speak of the text `before`.
 */
program: Program, before: string,
/**
 * In order, and apart.
 */
edits: Array<Edit>, };

export type Equation = { point: number, line: Line, widening: boolean, };

export type Equations = { total: number,
/**
 * Such as "The least solution is sought, from ⊥ upward."
 */
caption: string, equations: Array<Equation>, };

export type Escaped = { point: number,
/**
 * Such as "q = 0, r = 1"; empty if no variable has a value yet.
 */
values: string, };

/**
 * What a step did.
 */
export type Event = { point: number,
/**
 * The points whose states it read.
 */
sources: Array<number>, operator: Operator, changed: boolean, phase: Phase, pass: number, backward: boolean, round: number,
/**
 * For a screen reader: the point and its new state.
 */
announcement: string, };

export type ExampleInfo = { name: string, title: string, chapter: string, description: string,
/**
 * Opening the example makes these the user's options.
 */
options: { [key in string]: string }, source: string, };

export type Export = { text: string, fileName: string, mediaType: string, };

export type ExportFormat = "latex" | "markdown" | "csv" | "dot" | "json" | "smt2";

export type ExportRequest = { format: ExportFormat,
/**
 * The table of iterates, in place of the annotated program. For JSON it adds the trace; DOT ignores it.
 */
table: boolean,
/**
 * The states at this step, or the table up to it. JSON and SMT-LIB always give the result.
 */
step?: number | null, };

export type Expression = { text: string, };

export type ExpressionTree = {
/**
 * An operator, a variable or a literal.
 */
label: string,
/**
 * The value computed from the leaves; empty for a comparison.
 */
up: string,
/**
 * The value refined from the root.
 */
down: string | null, children: Array<ExpressionTree>, };

export type FactList = { label: Array<Token>, part: Part, facts: Array<string>, };

export type FactView = { text: string,
/**
 * This step made it.
 */
changed: boolean,
/**
 * For a changed fact, what was known of its variables before.
 */
old: string | null, };

export type FileContents = {
/**
 * As the browser has decoded it.
 */
text: string, };

export type FileText = { text: string,
/**
 * Whether its first line sets options.
 */
hasOptions: boolean, };

export type Frame = {
/**
 * The step asked for, kept within the trace.
 */
step: number,
/**
 * Such as "ascending, round 2".
 */
caption: string,
/**
 * Null at step 0 and for the result.
 */
event: Event | null,
/**
 * Whether the states are the result of a complete analysis; otherwise they are iterates.
 */
settled: boolean, states: Array<PointState>, };

export type FrameRequest = { step?: number | null,
/**
 * Only the points shown on these lines, both included; all by default.
 */
firstLine?: number | null, lastLine?: number | null, };

/**
 * A polyhedron in both of its descriptions.
 */
export type Generators = {
/**
 * It has no drawing.
 */
picture: Picture, constraints: Array<string>,
/**
 * The variables, in the order of the coordinates.
 */
coordinates: Array<string>, vertices: Array<string>, rays: Array<string>, lines: Array<string>, };

export type Grade = "right" | "weaker" | "unsound";

/**
 * A window on the control-flow graph. Only `states`, `active` and `arrows[].active` depend on the step.
 */
export type Graph = {
/**
 * Its points are `first`, `first + 1`, and so on.
 */
first: number,
/**
 * The program's entry.
 */
start: number, nodes: Array<GraphNode>, states: Array<PointState>,
/**
 * One end of an arrow may lie outside the window.
 */
arrows: Array<GraphArrow>,
/**
 * Says how many arrows are left out, and for which limit.
 */
omission: string | null,
/**
 * The point that the step evaluated, and how.
 */
active: [number, Operator] | null,
/**
 * States flow against the arrows.
 */
backward: boolean, };

export type GraphArrow = { from: number, to: number, kind: ArrowKind, code: string,
/**
 * The step read a state through it.
 */
active: boolean,
/**
 * If it leaves a test that `split` can keep apart: the test's line.
 */
testLine: number | null, };

export type GraphNode = {
/**
 * For an entry, its procedure's name, if there are several.
 */
heading: string | null,
/**
 * About how many facts a state here has, and how many characters a long one. Neither depends on the states.
 */
size: number, factLength: number,
/**
 * How many contexts it shows apart; 0 if it shows the point's own state.
 */
contexts: number, };

export type GraphRequest = { step?: number | null,
/**
 * A large program is shown in a window around this point; by default, around the step's.
 */
around?: number | null,
/**
 * The nodes need room for their contexts.
 */
apart?: boolean | null, };

export type Guess = {
/**
 * As in `Question`.
 */
step: number, text: string, };

export type Hand = "left" | "right";

export type Highlight = { step: number, label: string, };

export type InvariantCondition = {
/**
 * Null if Nabla cannot decide.
 */
holds: boolean | null,
/**
 * A refutation gives its values.
 */
sentence: string, };

export type InvariantStatus = { inductive: boolean,
/**
 * In a few words, such as "Inductive, but too weak."
 */
summary: string,
/**
 * On entry, after a turn, and, if there are assertions to prove, whether it is enough for them.
 */
conditions: Array<InvariantCondition>, };

export type Judgement = { grade: Grade, sentence: string,
/**
 * The state that the analysis computes.
 */
answer: string, };

export type LawFinding = { text: string,
/**
 * The rule at fault.
 */
range: TextRange | null, };

export type LawReport = { rule: string, law: string, written: boolean, counterexample: LawFinding | null,
/**
 * A sound result that is not the best.
 */
remark: LawFinding | null, };

export type Lesson = {
/**
 * Its first heading; empty if it has none.
 */
title: string, pages: Array<LessonPage>, programs: Array<LessonProgram>,
/**
 * Those without a fault.
 */
questions: Array<LessonQuestion>,
/**
 * In the order of their lines. The rest of a faulty lesson can still be shown.
 */
faults: Array<LessonFault>, };

export type LessonAlignment = "left" | "center" | "right";

export type LessonBlock = { "kind": "heading", level: number, content: Array<LessonInline>, } | { "kind": "paragraph", content: Array<LessonInline>, } | { "kind": "code", text: string, } | { "kind": "quote", blocks: Array<LessonBlock>, } | { "kind": "list", start: number | null, items: Array<Array<LessonBlock>>, } | { "kind": "table", alignments: Array<LessonAlignment>, rows: Array<Array<Array<LessonInline>>>, } | { "kind": "rule" } | { "kind": "program", index: number, } | { "kind": "definition", text: string, } | { "kind": "question", index: number, };

export type LessonFault = {
/**
 * In the lesson's text, from 1.
 */
line: number, message: string, };

export type LessonInline = { "kind": "text", text: string, } | { "kind": "code", text: string, } | { "kind": "maths", tex: string, display: boolean, } | { "kind": "emphasis", content: Array<LessonInline>, } | { "kind": "strong", content: Array<LessonInline>, } | { "kind": "link", address: string, content: Array<LessonInline>, } | { "kind": "break" };

/**
 * A link holds a lesson's text only if the lesson has neither a path nor a name.
 */
export type LessonLink = { text: string,
/**
 * Of a file beside the page.
 */
path?: string | null,
/**
 * The name of a lesson of the built-in course.
 */
builtIn?: string | null,
/**
 * From 0.
 */
page: number, present: boolean, };

export type LessonPage = {
/**
 * The text of the heading, which is also the first block. Empty for what comes before any heading.
 */
title: string, line: number, blocks: Array<LessonBlock>, };

/**
 * A `nabla` block, with the fields of a link.
 */
export type LessonProgram = {
/**
 * Of the opening fence.
 */
line: number, source: string, options: { [key in string]: string }, step: number | null, view: string | null, compare: { [key in string]: string } | null,
/**
 * The selected point, from 0.
 */
point: number | null, show: string | null, };

export type LessonQuestion = {
/**
 * Unique in the lesson: the key of its answer in a sheet.
 */
name: string, line: number, kind: QuestionKind,
/**
 * The program whose states and verdicts stay hidden while it is open.
 */
program: number | null, prompt: Array<LessonBlock>, hints: Array<Array<LessonBlock>>,
/**
 * What to give and in what form, with code between backquotes. It gives nothing away.
 */
instruction: string,
/**
 * The points that it is about, from 0: for a table, its columns.
 */
points: Array<number>,
/**
 * The title of each of those points.
 */
columns: Array<string>,
/**
 * For a `domain` question, the text that the answer begins from.
 */
start: string | null, };

export type LessonText = { lesson: string, };

/**
 * `left relation right`. Align lines on the relation; `left` is empty when a line goes on from the one above.
 */
export type Line = { left: Array<Token>, relation: string, right: Array<Token>, };

/**
 * All that a link holds.
 */
export type Link = { source: string,
/**
 * The user's options.
 */
options: { [key in string]: string },
/**
 * As in `Program`; only read, to settle the language.
 */
extension?: string | null,
/**
 * The built-in example that has this text; only written, for its title.
 */
example?: string | null, step?: number | null,
/**
 * A view's name in lower case.
 */
view?: string | null,
/**
 * "present", "predict" or "embed", or several joined by commas.
 */
mode?: string | null,
/**
 * As in `CompareRequest`.
 */
compare?: { [key in string]: string } | null,
/**
 * The selected point.
 */
point?: number | null,
/**
 * The variables that a picture shows, joined by commas.
 */
show?: string | null, };

export type Mark = { step: number, operator: Operator, };

export type MarkedSheet = { file: string, student: string,
/**
 * The sum of the credits.
 */
score: number,
/**
 * By question. Empty if the sheet cannot be read.
 */
marks: { [key in string]: AnswerMark },
/**
 * By question, those that are not blank, each on one line.
 */
answers: { [key in string]: string },
/**
 * Why the sheet cannot be read, or what in it was passed over.
 */
problem: string | null, };

/**
 * A zone or an octagon, at one stage of its closure.
 */
export type Matrix = {
/**
 * Its drawing is the constraint graph.
 */
picture: Picture, stages: Array<string>, stage: number,
/**
 * Whether the stage is that of ∇, which loosens entries where the others tighten them.
 */
widens: boolean,
/**
 * What the stage did.
 */
sentence: string,
/**
 * They head both the rows and the columns. None if there is no matrix; the picture's notes say why.
 */
nodes: Array<string>, entries: Array<Array<MatrixEntry>>, };

export type MatrixEntry = { text: string,
/**
 * What it was before, if the stage changed it.
 */
old: string | null,
/**
 * The constraint that it stands for; empty on the diagonal and for ∞.
 */
meaning: string, };

export type MatrixRequest = { picture: PictureRequest,
/**
 * An index into `Matrix.stages`. By default ∇ if the step widened here, and otherwise the closed matrix.
 */
stage?: number | null, };

export type Moment = { point: number, values: Array<RunValue>, };

export type Nothing = Record<symbol, never>;

/**
 * How a step combined the old state with the new one.
 */
export type Operator = "assign" | "join" | "widen" | "narrow" | "meet";

export type OperatorTable = { operator: string, caption: string,
/**
 * The left operands; none for a unary operator, which has one row.
 */
rows: Array<string>, columns: Array<string>, cells: Array<Array<string>>, };

export type OptionInfo = { name: string, title: string, help: string,
/**
 * Empty if the option is absent by default.
 */
default: string, control: Control, };

export type OptionValue = { name: string, value: string,
/**
 * The value if the user set none. When the user picks it, drop the option.
 */
inherited: string,
/**
 * Whether it has an effect on the chosen domain.
 */
applies: boolean, };

export type Outline = {
/**
 * "while", "spl" or "c".
 */
language: string, status: Status,
/**
 * The last step.
 */
steps: number,
/**
 * A line for the status bar: how it ended, or why it stopped and what would make it converge.
 */
summary: string,
/**
 * What the states are once it is complete, such as "Invariants."
 */
nature: string,
/**
 * In a user's unsound domain: a real run that a final state leaves out.
 */
escape: Escaped | null,
/**
 * The options in force: the user's, the comment's, and those that `strongest` chose.
 */
options: { [key in string]: string }, variables: Array<string>,
/**
 * In the order of the source.
 */
points: Array<PointInfo>,
/**
 * Whether ∇ toggles have an effect.
 */
widens: boolean, representation: Representation | null,
/**
 * Whether some point has several contexts, and whether there is a call graph.
 */
hasContexts: boolean, hasCalls: boolean,
/**
 * The lines of the tests whose branches are kept apart.
 */
split: Array<number>, checks: Array<CheckInfo>,
/**
 * Code that no run reaches. Show it, and the verdicts, when `Frame.settled`.
 */
unreachable: Array<TextRange>, summaries: Array<Summary>, warnings: Array<Problem>,
/**
 * Sound losses of precision that the user should know of.
 */
notices: Array<string>, timeline: Timeline, };

/**
 * The part that a column or a list plays in a step.
 */
export type Part = "operand" | "old" | "result" | "unchanged" | "kept" | "lost" | "gained";

export type Phase = "ascending" | "descending";

/**
 * What one point's states look like.
 */
export type Picture = { point: number,
/**
 * The labels of the point's contexts, if it has several, and the one that is shown alone.
 */
contexts: Array<string>, context: number | null,
/**
 * The variables that may be chosen, and those that are.
 */
variables: Array<string>, shown: Array<string>,
/**
 * What the state says of them.
 */
caption: string,
/**
 * What the drawing cannot show; or, if there is none, what would give one.
 */
notes: Array<string>, drawing: Drawing | null, };

export type PictureRequest = { step?: number | null,
/**
 * Predict: nothing may depend on what comes after `step`.
 */
hideLater?: boolean | null,
/**
 * By default, the head of the first loop.
 */
point?: number | null,
/**
 * An index into `Picture.contexts`; by default, all of them together.
 */
context?: number | null,
/**
 * Names of variables. Those that are not in scope are passed over.
 */
variables: Array<string>,
/**
 * The room for the picture, in its units.
 */
width: number, height: number, };

export type PointInfo = {
/**
 * What people see: its number, or its label.
 */
title: string,
/**
 * Such as "head@2".
 */
names: Array<string>,
/**
 * Such as "the head of the loop on line 2".
 */
description: string,
/**
 * Where its state is shown; an empty range.
 */
place: TextRange, widening: boolean,
/**
 * Whether it is the head of a loop, written with a keyword or with `goto`.
 */
isHead: boolean,
/**
 * If it is where a test holds, and `split` can keep the branches apart: the test's line.
 */
testLine: number | null,
/**
 * Whether it lies on a cycle, so that widening there makes sense.
 */
onCycle: boolean, };

export type PointSet = { label: string, points: Array<Array<number>>, };

export type PointState = { point: number,
/**
 * Never empty: `⊤` and `⊥` are facts. Join them with ", "; when folding, keep the changed ones.
 */
facts: Array<FactView>,
/**
 * No run is here.
 */
empty: boolean,
/**
 * The whole state before, if this step changed it.
 */
old: string | null,
/**
 * How many contexts it has, if several; and the first few, or those around the step's.
 */
contextCount: number, contexts: Array<ContextView>, };

export type Precision = "more" | "less" | "equal" | "incomparable" | "unknown";

/**
 * An error or a warning, ready to show.
 */
export type Problem = { message: string,
/**
 * Null when the fault is not in the program's text.
 */
range: TextRange | null, };

export type Program = { source: string,
/**
 * Only those that the user set.
 */
options: { [key in string]: string },
/**
 * Of the opened file, without the dot: a hint of the language.
 */
extension?: string | null, };

export type Progress = { status: Status, steps: number, };

export type Proof = { verdict: Verdict, sentence: string,
/**
 * If a configuration settles the check: the user's options to set, in place of the present ones.
 */
options: { [key in string]: string } | null, };

export type Question = {
/**
 * The step whose state is to be guessed: the next one. Pass it to `judge`, and go to it to reveal.
 */
step: number, point: number, prompt: string,
/**
 * A placeholder that shows the notation and gives nothing away.
 */
hint: string, };

/**
 * A `chain` is answered with a list, a `table` with a list of rounds, and any other with text.
 */
export type QuestionKind = "state" | "chain" | "table" | "invariant" | "measure" | "input" | "options" | "value" | "domain";

export type RepetitionInfo = {
/**
 * A few words to stand at the loop's head, such as "ends: n - i falls".
 */
note: string | null,
/**
 * Whether `turns` can draw it.
 */
hasPicture: boolean, };

export type Replay = {
/**
 * Its choices in order, such as "n = 3, 1 on line 4"; empty if it makes none.
 */
inputs: string,
/**
 * The command that replays it in a terminal.
 */
command: string | null,
/**
 * What is wrong at the last moment.
 */
ending: string,
/**
 * How many moments the run has; the last is that of the failure.
 */
total: number, first: number, moments: Array<Moment>, };

export type ReplayRequest = { check: number,
/**
 * The first moment wanted; by default the window ends at the failure.
 */
first?: number | null, count: number, };

/**
 * What `ask` returns. It throws only if the module traps.
 */
export type Reply<T> = { "ok": T } | { "error": Problem };

/**
 * What the domain has to show, beyond its states.
 */
export type Representation = "matrix" | "generators" | "killAndGen" | "definitions";

export type Role = "plain" | "unknown" | "state" | "code" | "join" | "meet" | "widen" | "narrow";

export type Row = { point: number,
/**
 * Of its context, if it is not the whole point's.
 */
label: string | null,
/**
 * One for each column of the window.
 */
cells: Array<Cell>, };

export type RuleCell = {
/**
 * Two for a comparison.
 */
results: Array<string>, written: boolean, counterexample: string | null, remark: string | null, };

export type RuleTable = { rule: string, symbol: string,
/**
 * By row, then by column. "neg" has one row.
 */
cells: Array<Array<RuleCell>>, };

export type RunValue = { name: string,
/**
 * "?" until the variable has a value.
 */
value: string, changed: boolean, };

export type Seek = { step: number, by: Stride, backward: boolean,
/**
 * Count only the steps at this point.
 */
point?: number | null, };

/**
 * The cells from one index up to another, which is left out.
 */
export type Segment = { from: string, to: string,
/**
 * What holds of each; empty if nothing is known.
 */
text: string,
/**
 * The step made it.
 */
changed: boolean, };

export type Shape = { kind: ShapeKind, tone: Tone, points: Array<[number, number]>,
/**
 * The width of a stroke, the radius of a mark, or the size of type.
 */
size: number,
/**
 * The opacity of the filling. Text that has one stands on a patch of paper.
 */
fill: number, dash: Dash, text: string,
/**
 * The side of the text that is at its point: -1 for the left, 0 for the middle, 1 for the right.
 */
anchor: number, };

export type ShapeKind = "line" | "arrow" | "polygon" | "box" | "discs" | "rings" | "crosses" | "maths" | "code" | "words";

export type SheetFile = { name: string, text: string, };

export type SheetFiles = { lesson: string, sheets: Array<SheetFile>, };

export type Standing = "right" | "weak" | "wrong" | "unreadable" | "blank" | "undecided";

export type Status = "running" | "complete" | "stopped" | "exhausted";

/**
 * The steps after `from`, up to and including `to`.
 */
export type Stretch = { from: number, to: number, pass: number, backward: boolean, phase: Phase, };

export type Stride = "step" | "round" | "change" | "operator";

export type Strip = { name: string,
/**
 * It shows the state before the step.
 */
isOld: boolean, segments: Array<Segment>, };

export type StudentAnswer = string | Array<string> | Array<Array<string>>;

/**
 * What a procedure does, in the runs that return.
 */
export type Summary = {
/**
 * Such as "(r) = f(n)".
 */
signature: string, line: number, facts: Array<string>, };

/**
 * A window on points × rounds. Rows are counted in points, though a point may have several.
 */
export type Table = { rowCount: number, columnCount: number, firstRow: number, firstColumn: number,
/**
 * If the cells are bare values: whose.
 */
variable: string | null, columns: Array<Column>, rows: Array<Row>, };

export type TableRequest = { step?: number | null,
/**
 * Predict: leave out all that comes after `step`.
 */
hideLater?: boolean | null,
/**
 * Without these, the window is placed around the step's cell.
 */
firstRow?: number | null, firstColumn?: number | null,
/**
 * Without `first_column`, the window ends at the step's round, so that the one before is always in it.
 */
trailing?: boolean | null,
/**
 * A row for each context of a point that has several.
 */
apart?: boolean | null, rows: number, columns: number, };

export type Template = { title: string, text: string, };

/**
 * A stretch of the program. Offsets count UTF-16 units, with one for each line ending, as CodeMirror does.
 */
export type TextRange = { from: number, to: number,
/**
 * Of `from`, from 1.
 */
line: number, column: number, };

/**
 * A few hundred items at most, however long the trace.
 */
export type Timeline = {
/**
 * In order, without gaps.
 */
stretches: Array<Stretch>,
/**
 * The steps that end a round; empty if there are too many to draw.
 */
rounds: Array<number>,
/**
 * Where ∇ or Δ changed a state; thinned out if there are many.
 */
marks: Array<Mark>, };

/**
 * A run of mathematics. A line is its tokens' texts, one after another, spaces included.
 */
export type Token = { text: string, role: Role,
/**
 * For an unknown, its point.
 */
point: number | null, };

/**
 * The colours of the page's theme.
 */
export type Tone = "ink" | "muted" | "edge" | "rule" | "paper" | "accent" | "changed" | "join" | "widen" | "narrow";

export type Transfer = { code: string,
/**
 * One for each assignment or comparison, if the domain works by the expression's tree.
 */
trees: Array<ExpressionTree>, };

/**
 * A use-definition chain.
 */
export type Use = { variable: string,
/**
 * Those that may have given it its value.
 */
definitions: Array<string>, };

export type ValueColumn = { head: Array<Token>, part: Part, };

export type ValueRow = { name: string,
/**
 * By column; empty where the variable is not in scope.
 */
cells: Array<string>, };

export type ValueTable = { columns: Array<ValueColumn>, rows: Array<ValueRow>, };

export type Verdict = "proved" | "unreachable" | "possible" | "fails";

export type Why = {
/**
 * Where the needed fact was lost; null if no one step is to blame.
 */
step: number | null, point: number, sentence: string, };

export type Window = { first: number, count: number,
/**
 * The system of this step's pass; by default the last.
 */
step?: number | null, };

export type Working = {
/**
 * The step shown; null for the result, and if the point has not been evaluated yet.
 */
step: number | null, point: number | null,
/**
 * Such as "Step 6: point 3, the head of the loop on line 2".
 */
title: string,
/**
 * The equation. Where each state is a single value, also the values, the join, then ∇ or Δ.
 */
lines: Array<Line>,
/**
 * The variables that the step touches, in a non-relational domain.
 */
table: ValueTable | null,
/**
 * What the table leaves out; or, without one, the states or the constraints that changed.
 */
lists: Array<FactList>,
/**
 * What happened, in plain words.
 */
sentence: string,
/**
 * The arrays at the point.
 */
strips: Array<Strip>,
/**
 * The terms whose code has an expression to show.
 */
transfers: Array<Transfer>,
/**
 * The worklist after the step, next first; null under another strategy.
 */
queue: Array<number> | null,
/**
 * For the result: a step that is worth a look.
 */
highlight: Highlight | null,
/**
 * Notes on the notation, and on what is left out; often empty.
 */
legend: string, };

export type WorkingRequest = { step?: number | null,
/**
 * The selected point: its last evaluation up to the step is shown. By default, the step's own point, and
 * for the result the first point that was widened.
 */
point?: number | null, };
