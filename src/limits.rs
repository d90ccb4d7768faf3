//! Every size past which Nabla refuses or approximates. The table of `docs/limits.md` is made from this file.

/// Bytes of program text, also after a link is inflated.
pub const SOURCE_BYTES: usize = 2_000_000;
/// Depth of nested statements, and of an expression's tree.
pub const NESTING: usize = 1_000;
/// Depth of brackets.
pub const BRACKETS: usize = 400;
/// Digits in a literal.
pub const LITERAL_DIGITS: usize = 1_000;
/// Warnings about how a text was read; later ones are dropped.
pub const SYNTAX_WARNINGS: usize = 100;
/// Variables visible at one point.
pub const VARIABLES: usize = 2_000;
/// Points of a program: about one for each statement.
pub const POINTS: usize = 100_000;
/// The size of the control-flow graph: 16 for an operation, and 1 for each variable of each scope.
pub const GRAPH_SIZE: usize = 20_000_000;
/// Cells that the initialiser of an array may reach by filling up its rows.
pub const LISTED_CELLS: usize = 100_000;
/// Cells of an array that `--arrays cells` keeps apart; a longer array has one summary.
pub const ARRAY_CELLS: usize = 64;
/// Arrays that a step draws as strips.
pub const SHOWN_ARRAYS: usize = 8;
/// Bounds of the segments of one state; past it, the oldest are dropped.
pub const SEGMENT_BOUNDS: usize = 10;
/// Segments of one state, likewise.
pub const SEGMENTS: usize = 24;
/// Factors of a product.
pub const FACTORS: usize = 8;
/// Bits in a bound or a coefficient; a larger one is rounded outward.
pub const BOUND_BITS: u64 = 4_096;
/// Variables that one block of a relational state relates; past it, some relations are dropped.
pub const BLOCK_VARIABLES: usize = 128;
/// Vertices and rays, or faces, of one polyhedron; a larger one is weakened.
pub const POLYHEDRON_ROWS: usize = 1_024;
/// Units of work in one operation on polyhedra; the result of a costlier one is weakened.
pub const POLYHEDRON_WORK: usize = 2_000_000;
/// Unknowns of a system, once loops are unrolled and procedures copied.
pub const UNKNOWNS: usize = 400_000;
/// The largest `--max-steps`.
pub const STEPS: usize = 5_000_000;
/// Bits in a value of a concrete run.
pub const RUN_VALUE_BITS: u64 = 65_536;
/// States that `concrete` lists at once; a range that no operation has to list counts as one.
pub const CONCRETE_STATES: usize = 100_000;
/// Values in those states, over all their variables.
pub const CONCRETE_VALUES: usize = 1_000_000;
/// Units of work in one operation on them.
pub const CONCRETE_WORK: u64 = 20_000_000;
/// Members of a set in `value-sets`; a larger one is ⊤.
pub const VALUE_SET_MEMBERS: usize = 16;
/// Facts and disjuncts in one state of `predicates`.
pub const PREDICATE_SIZE: usize = 600;
/// Operations in an available or very busy expression; a larger one is left out.
pub const FLOW_OPERATIONS: usize = 100;
/// Nested calls in a concrete run.
pub const RUN_CALL_DEPTH: usize = 10_000;
/// Points that calling contexts may add to twice the program's own; past it, fewer are kept apart, with a notice.
pub const COPIED_POINTS: usize = 10_000;
/// Inequalities that `--thresholds auto` takes from the program's conditions.
pub const CONDITIONS: usize = 240;
/// Widenings at one loop head that spare what held on entry; later ones are the domain's alone.
pub const GUARDED_WIDENINGS: usize = 100;
/// The default `--max-steps`.
pub const DEFAULT_STEPS: usize = 100_000;
/// Steps of the default budget for each unknown, where that gives more.
pub const STEPS_PER_UNKNOWN: usize = 50;
/// Units of work in an analysis with the default budget: a few seconds.
pub const WORK: u64 = 200_000_000;
/// Work that each unknown adds to that budget.
pub const WORK_PER_UNKNOWN: u64 = 150_000;
/// Work that the default budget may reach in that way.
pub const LARGE_WORK: u64 = 600_000_000;
/// Steps of a concrete run, unless `--max-steps` says otherwise. Every failing run that a search finds fits.
pub const RUN_STEPS: usize = 1_000_000;
/// A search tries every input if there are no more than this.
pub const EXHAUSTIVE_RUNS: u64 = 10_000;
/// Choices in a failing run that a search reports.
pub const WITNESS_INPUTS: usize = 20_000;
/// Choices in one of the few runs on regular inputs that `prove` tries on a program with arrays.
pub const REGULAR_INPUTS: usize = 250_000;
/// Work on the backward proofs of alarms.
pub const REFINEMENT_WORK: u64 = 50_000_000;
/// Work on judging the written invariants of a program, or one answer to an `invariant` question.
pub const FLOYD_WORK: u64 = 30_000_000;
/// Of that, the work on one path through the code.
pub const OBLIGATION_WORK: u64 = 3_000_000;
/// Of that, the work on the analysis that stands in for the other loops.
pub const INVARIANT_WORK: u64 = 10_000_000;
/// Work on the answer to one Why?.
pub const BLAME_WORK: u64 = 50_000_000;
/// Work on the backward pass that guides the search for a failing run, and again on reading its states.
pub const GUIDANCE_WORK: u64 = 2_000_000;
/// Values in the states of an export, over all its points.
pub const EXPORTED_VALUES: usize = 1_000_000;
/// Cells in an exported table of iterates; later rounds are left out.
pub const EXPORTED_CELLS: usize = 10_000;
/// Steps in a trace that the page exports as JSON.
pub const EXPORTED_STEPS: usize = 200_000;
/// Steps that Continue may reach in the page, which keeps them all.
pub const PAGE_STEPS: usize = 1_000_000;
/// Work of one configuration in the search for a proof.
pub const RUNG_WORK: u64 = 12_000_000;
/// Work that each point of the program adds to that, up to the work of an analysis.
pub const RUNG_WORK_PER_POINT: u64 = 100_000;
/// How many times the work of one configuration that whole search may take, up to the largest default budget.
pub const LADDER_RUNGS: u64 = 6;
/// Work on trying every run, when no configuration proves a check.
pub const EXHAUSTION_WORK: u64 = 50_000_000;
/// `nabla interproc` iterates in other ways too if its first analysis took less work than this for each domain.
pub const PORTFOLIO_WORK: u64 = 150_000;
/// Work on one evaluation of a statement; past it, the state there is ⊤.
pub const STATEMENT_WORK: u64 = 30_000_000;
/// Bytes of the states in a report, with its trace.
pub const REPORT_BYTES: usize = 150_000_000;
/// Bytes of states in one view of the page; each later one gives way to a notice.
pub const VIEW_BYTES: usize = 8_000_000;
/// Work on the states of one view, likewise.
pub const VIEW_WORK: u64 = 100_000_000;
/// Rows or columns of a table, equations, or moments of a run that the page may ask for at once.
pub const VIEW_ROWS: usize = 500;
/// Steps that the page takes before it offers Continue, in an analysis with no widening; more in a large program.
pub const FIRST_STEPS: usize = 5_000;
/// Work on those steps.
pub const FIRST_WORK: u64 = 10_000_000;
/// Terms of an equation that the page writes out, and arguments of a term.
pub const SHOWN_TERMS: usize = 100;
/// Entries of a worklist that the working shows.
pub const SHOWN_QUEUE: usize = 200;
/// Expression trees that the working shows for one term.
pub const SHOWN_TREES: usize = 8;
/// Levels of such a tree.
pub const SHOWN_TREE_DEPTH: usize = 12;
/// Points of a graph that is drawn whole; a larger or more tangled one is shown in windows.
pub const GRAPH_POINTS: usize = 100;
/// Arrows drawn across the border of such a window.
pub const GRAPH_CROSSINGS: usize = 30;
/// Calls and returns drawn within it.
pub const GRAPH_CALLS: usize = 120;
/// Calling contexts in a drawn call graph.
pub const CALL_GRAPH_NODES: usize = 60;
/// Contexts of one point that a view lists at once.
pub const SHOWN_CONTEXTS: usize = 6;
/// Rows of a matrix that is shown: one for each variable of a zone, and two for each of an octagon.
pub const MATRIX_NODES: usize = 10;
/// Variables of a polyhedron whose generators are shown; a larger one is projected.
pub const GENERATOR_VARIABLES: usize = 6;
/// Work on projecting the states of a plot; past it, a state is drawn as its bounds.
pub const PLOT_WORK: usize = 600_000;
/// Dots or lines drawn for one region of integers, and a twentieth of those in a plot.
pub const PLOT_CELLS: usize = 1_600;
/// Steps for which a plot follows the long runs of a program, in all.
pub const PLOT_RUN_STEPS: usize = 200_000;
/// States of real runs in a plot; of more, an even sample is drawn.
pub const PLOT_RUN_STATES: usize = 1_500;
/// Marks of one kind in a picture exported for TikZ.
pub const TIKZ_MARKS: usize = 6_000;
/// Bytes of a guess in Predict.
pub const GUESS_BYTES: usize = 20_000;
/// Depth of connectives and brackets in a guess.
pub const GUESS_NESTING: usize = 32;
/// Work on deciding whether one state holds another, in Predict and Compare.
pub const INCLUSION_WORK: u64 = 4_000_000;
/// Work on comparing two analyses; later points are left uncompared.
pub const COMPARISON_WORK: u64 = 200_000_000;
/// Bytes of a lesson.
pub const LESSON_BYTES: usize = 500_000;
/// Programs in a lesson.
pub const LESSON_PROGRAMS: usize = 200;
/// Questions in a lesson.
pub const LESSON_QUESTIONS: usize = 500;
/// Depth of quotes, lists and emphasis in a lesson's prose.
pub const LESSON_NESTING: usize = 24;
/// Work on the analyses behind all the questions of a lesson.
pub const LESSON_WORK: u64 = 200_000_000;
/// Work on one of them, and on the analysis that marks an `options` answer.
pub const QUESTION_WORK: u64 = 20_000_000;
/// States in a `chain` question, and rounds or points in a `table`.
pub const QUESTION_ROWS: usize = 30;
/// Bytes of one answer.
pub const ANSWER_BYTES: usize = 50_000;
/// Bytes of an answer sheet.
pub const SHEET_BYTES: usize = 1_000_000;
/// Bytes of a user's definition of a domain.
pub const DEFINITION_BYTES: usize = 30_000;
/// `value` lines of such a domain.
pub const DOMAIN_VALUES: usize = 24;
/// Its rules.
pub const DOMAIN_RULES: usize = 600;
/// Parameters of one value.
pub const VALUE_PARAMETERS: usize = 4;
/// Operands in one rule or meaning.
pub const RULE_OPERANDS: usize = 200;
/// Depth of brackets and `if`s there.
pub const DEFINITION_NESTING: usize = 24;
/// Bits in a number that a rule computes.
pub const DEFINITION_BITS: u64 = 10_000;
/// Characters of a `shown`.
pub const SHOWN_CHARACTERS: usize = 40;
/// Ranges within congruence classes that one value may mean.
pub const MEANING_PARTS: usize = 32;
/// Their common period, if there are several.
pub const MEANING_PERIOD: i64 = 60;
/// Work on the derived tables of a finite domain; past it, they are computed on bounds.
pub const TABLE_WORK: u64 = 50_000_000;
/// Work on testing the laws of a definition.
pub const LAWS_WORK: u64 = 100_000_000;
/// Numbers of a definition around which its laws are tested.
pub const SAMPLED_CONSTANTS: usize = 24;
/// Runs tried for one that escapes the states of an unsound domain.
pub const ESCAPE_RUNS: u64 = 200;
/// Steps of each.
pub const ESCAPE_STEPS: usize = 5_000;
/// Bytes of an expression in the calculator.
pub const CALCULATION_BYTES: usize = 1_000;
/// Its opening brackets.
pub const CALCULATION_BRACKETS: usize = 60;
/// Its variables.
pub const CALCULATION_VARIABLES: usize = 8;
/// Work on the termination of all the loops and recursions of a program, and on its written measures.
pub const TERMINATION_WORK: u64 = 50_000_000;
/// Work on one attempt at a measure or a recurrent set.
pub const ATTEMPT_WORK: u64 = 5_000_000;
/// Paths through one turn of a loop; with more, its termination is left open.
pub const TURN_PATHS: usize = 512;
