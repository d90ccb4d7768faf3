//! Every option, once. The command line, the page's menus and the manual are made from this table.

pub struct Spec {
    pub name: &'static str,
    pub title: &'static str,
    pub values: Values,
    /// Empty if the option is simply absent by default.
    pub default: &'static str,
    /// One sentence.
    pub help: &'static str,
    pub applies: Applies,
}

pub enum Values {
    OneOf(&'static [&'static str]),
    /// A whole number between these two.
    Count(usize, usize),
    Flag,
    /// With a placeholder that shows the form.
    Text(&'static str),
}

/// The domains on which an option has an effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Applies {
    Always,
    /// It changes what the program means, so concrete runs take it too.
    Semantics,
    Numeric,
    Widening,
    Thresholds,
    Bounds,
    Product,
    Reaching,
    Live,
    Frequencies,
}

macro_rules! registry {
    ($($name:literal $title:literal $applies:ident $values:expr, $default:literal, $help:literal;)*) => {
        &[$(Spec { name: $name, title: $title, values: $values, default: $default, help: $help, applies: Applies::$applies }),*]
    };
}

use Values::{Count, Flag, OneOf, Text};

/// After `auto`, in the order of [`super::Language`].
pub const LANGUAGES: &[&str] = &["auto", "while", "spl", "c", "tip"];

pub const REGISTRY: &[Spec] = registry! {
    "language" "Language" Semantics OneOf(LANGUAGES), "auto",
        "The program's language; auto tells it from the text, then from the file's extension.";
    "preset" "Course" Semantics OneOf(&["popl77", "cousot", "mine", "rival-yi", "padova", "interproc", "strongest"]), "",
        "A course's settings; an option given by hand wins over them.";
    "domain" "Domain" Always Text("NAME[,NAME…]"), "intervals",
        "The abstract domain; a list is a product.";
    "definition" "Definition" Always Text("TEXT"), "",
        "The text of a domain of your own, which domain then names; the command line also takes --domain PATH.domain.";
    "reduce" "Reduction" Product OneOf(&["mutual", "none"]), "mutual",
        "Whether the factors of a product refine each other.";
    "bounds" "Bounds" Bounds Text("M,N"), "-inf,inf",
        "The finite bounds that bounded-intervals may use; M > N leaves only the constants.";
    "partition" "Disjuncts" Numeric Count(1, 64), "1",
        "How many disjuncts a point may keep apart.";
    "arrays" "Arrays" Numeric OneOf(&["smash", "cells", "segments"]), "smash",
        "What is kept of an array: one summary of all its cells, each cell, or segments with symbolic bounds.";
    "iteration" "Iteration" Always OneOf(&["wto", "jacobi", "gauss-seidel", "worklist", "structural"]), "wto",
        "The order in which the equations are evaluated: wto (weak topological order) stabilises inner loops first, \
        jacobi and gauss-seidel go round by round, worklist revisits what changed, structural follows the syntax.";
    "widening" "Widening" Widening OneOf(&["standard", "none"]), "standard",
        "With none, iterates are only joined; under jacobi that is Kleene's sequence.";
    "widen-at" "Widening points" Widening Text("heads|all|POINT,…"), "heads",
        "Where to widen; every cycle needs one such point.";
    "thresholds" "Thresholds" Thresholds Text("none|auto|declared|5,15"), "none",
        "Values at which a widened bound may stop; auto takes the program's constants and conditions, declared the bounds of its declarations.";
    "delay" "Delay" Widening Count(0, 1_000_000), "0",
        "How many changes at a widening point are joined before widening starts.";
    "unroll" "Unrolling" Numeric Count(0, 10_000), "0",
        "How many first iterations of each loop are kept apart.";
    "context" "Calling contexts" Numeric Text("all|N"), "all",
        "Which calls of a procedure are kept apart: all, or those whose last N call sites differ.";
    "split" "Split tests" Numeric Text("LINE,…"), "",
        "Trace partitioning: the branches of these tests stay apart to the end of the loop body or procedure.";
    "narrowing" "Narrowing steps" Widening Count(0, 1_000_000_000), "5",
        "How often each widening point may be refined in a descent; 0 turns the descent off.";
    "descent" "Descent" Widening OneOf(&["narrowing", "meet"]), "narrowing",
        "The operator of the descent: Δ refines only bounds that widening gave up, ⊓ refines any.";
    "guided" "Guided" Widening Flag, "false",
        "Stabilises the branches taken so far before it opens new ones (Gopan & Reps).";
    "local-iterations" "Local iterations" Numeric Count(1, 1_000), "10",
        "How many times a condition may be applied to a state, each time refining the last.";
    "analysis" "Passes" Numeric Text("f|b|fb|fbf…"), "f",
        "Forward (f) and backward (b) passes, each within the result of the one before.";
    "start" "Start from" Numeric OneOf(&["bottom", "top"]), "bottom",
        "With top, the last pass descends toward a greatest fixpoint.";
    "approximation" "Approximation" Numeric OneOf(&["above", "below"]), "above",
        "With below, the last pass follows POPL’77's dual sequences to a lower bound of the fixpoint, which proves nothing.";
    "pre" "Precondition" Semantics Text("CONDITION"), "",
        "A condition that holds at entry.";
    "post" "Postcondition" Numeric Text("CONDITION"), "",
        "The condition at exit that a backward pass starts from, in place of the failures of the checks.";
    "integers" "Integers" Semantics OneOf(&["unbounded", "8", "16", "32", "64"]), "unbounded",
        "The width of integers (of int, in C) in bits; with a width, overflow is an error.";
    "data-model" "Data model" Semantics OneOf(&["lp64", "ilp32"]), "lp64",
        "The width of C's long: 64 bits with lp64, 32 with ilp32.";
    "macro" "Macros" Semantics Text("NAME=TEXT,…"), "",
        "Macros of C, as if defined before the first line; the option may be repeated, also as -D.";
    "numbers" "Numbers" Semantics OneOf(&["integers", "rationals"]), "integers",
        "The type of undeclared variables.";
    "division" "Division" Semantics OneOf(&["truncate", "floor", "natural"]), "truncate",
        "How integer division rounds; natural is an error unless the dividend is ≥ 0 and the divisor > 0.";
    "uninitialized" "Unassigned variables" Semantics OneOf(&["any", "zero", "error"]), "any",
        "What reading a variable before any assignment gives.";
    "termination" "Termination" Semantics Flag, "false",
        "Adds a check that each loop and each recursive procedure ends.";
    "points" "Points" Always OneOf(&["all", "compact"]), "all",
        "With compact, a point that only flows into a join is merged with that join.";
    "initial-definitions" "Initial definitions" Reaching Flag, "false",
        "Gives each variable the definition x@? until it is assigned: the textbook's (x, ?).";
    "live-at-exit" "Live at exit" Live Text("NAME,…"), "",
        "The variables that count as read when the program ends.";
    "probability" "Probabilities" Frequencies Text("LINE=Q,…"), "",
        "How likely the test on each line is true; any other is 1/2.";
    "max-steps" "Budget" Always Count(1, crate::limits::STEPS), "",
        "How many steps the analysis may take; by default 100,000, or 50 for each point if that is more.";
};
