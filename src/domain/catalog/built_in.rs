//! The domains that come with Nabla, in the order of the menus.

use super::entry::Group::{Exact, Flow, NonRelational, Relational, WithErrors};
use super::entry::Trait::{Bounds, Erratic, Nonlinear, Thresholds, Widens};
use super::entry::{Build, Entry, SetProblem};
use crate::domain::defined;
use crate::domain::exact::{predicates, states};
use crate::domain::relational;
use crate::domain::value::{
    bounded_intervals, congruences, constants, error_intervals, intervals, parity, reachability, sign_domains,
    value_sets,
};

pub fn entries() -> Vec<Entry> {
    vec![
        Entry::numeric("reachability", "Reachability", NonRelational, reachability::build)
            .summary("Only whether control can get to a point."),
        Entry::numeric("constants", "Constants", NonRelational, constants::build)
            .summary("The value of each variable that can have just one."),
        Entry::numeric("zero-nonzero", "Zero and non-zero", NonRelational, defined::zero_nonzero)
            .summary("Whether each variable is 0 or ≠ 0."),
        Entry::numeric("three-signs", "Three signs", NonRelational, defined::three_signs)
            .summary("Whether each variable is −, 0 or +."),
        Entry::numeric("signs", "Signs", NonRelational, sign_domains::signs)
            .summary("Whether each variable is 0, ≥ 0 or ≤ 0."),
        Entry::numeric("extended-signs", "Extended signs", NonRelational, sign_domains::extended_signs)
            .summary("Every set of signs, with < 0, > 0 and ≠ 0."),
        Entry::numeric("parity", "Parity", NonRelational, parity::build)
            .summary("Whether each variable is even or odd."),
        Entry::numeric("congruences", "Congruences", NonRelational, congruences::build)
            .summary("A class aℤ + b for each variable."),
        Entry::numeric("intervals", "Intervals", NonRelational, intervals::build)
            .summary("A lower and an upper bound on each variable.")
            .traits(&[Widens, Thresholds]),
        Entry::numeric("bounded-intervals", "Bounded intervals", NonRelational, bounded_intervals::build)
            .summary("Int(m, n): the constants, and the intervals whose finite bounds lie from m to n.")
            .traits(&[Widens, Thresholds, Bounds]),
        Entry::numeric("value-sets", "Sets of values", NonRelational, value_sets::build)
            .summary("The Cartesian abstraction: the set of values of each variable, while it is small."),
        Entry::numeric("init-signs", "Initialisation and signs", WithErrors, sign_domains::init_signs)
            .summary("Cousot's NEG, ZERO and POS, and whether each variable is assigned."),
        Entry::numeric("error-signs", "Errors and signs", WithErrors, sign_domains::error_signs)
            .summary("Every set of signs, with the two kinds of error told apart."),
        Entry::numeric("error-intervals", "Errors and intervals", WithErrors, error_intervals::build)
            .summary("An interval for each variable, with the errors that it may hold.")
            .traits(&[Widens, Thresholds]),
        Entry::numeric("zones", "Zones", Relational, relational::zones)
            .summary("Bounds on variables and on their differences: x − y ≤ c.")
            .traits(&[Widens, Thresholds]),
        Entry::numeric("octagons", "Octagons", Relational, relational::octagons)
            .summary("Bounds on variables, their differences and their sums: ±x ± y ≤ c.")
            .traits(&[Widens, Thresholds]),
        Entry::numeric("polyhedra", "Polyhedra", Relational, relational::polyhedra)
            .summary("Any linear inequalities, strict or not: 2x + 3y ≤ z.")
            .traits(&[Widens, Thresholds, Erratic]),
        Entry::numeric("equalities", "Affine equalities", Relational, relational::equalities)
            .summary("Karr's linear equalities: 3x + 2y = 10."),
        Entry::numeric("grids", "Grids", Relational, relational::grids)
            .summary("Granger's linear equalities and congruences: x + 2y ≡ 2 (mod 4).")
            .traits(&[Widens]),
        Entry::numeric("concrete", "Sets of states", Exact, states::build)
            .summary("The collecting semantics: every reachable state, listed, for programs whose inputs have ranges."),
        Entry::numeric("predicates", "Predicates", Exact, predicates::build)
            .summary("Floyd's strongest postconditions: exact formulas, which a loop may grow for ever.")
            .traits(&[Nonlinear]),
        Entry::new("available-expressions", "Available expressions", Flow, Build::Sets(SetProblem::Available))
            .summary("Expressions computed on every path to a point: forward, a greatest fixpoint."),
        Entry::new("very-busy-expressions", "Very busy expressions", Flow, Build::Sets(SetProblem::VeryBusy)).summary(
            "Expressions that every path from a point computes before they change: backward, a greatest fixpoint.",
        ),
        Entry::new("live-variables", "Live variables", Flow, Build::Sets(SetProblem::Live))
            .summary("Variables that may be read before they are assigned again: backward, a least fixpoint."),
        Entry::new("reaching-definitions", "Reaching definitions", Flow, Build::Sets(SetProblem::Reaching))
            .summary("Assignments whose value may still be in its variable: forward, a least fixpoint."),
        Entry::new("dominators", "Dominators", Flow, Build::Sets(SetProblem::Dominators))
            .summary("Points that every path to a point goes through: forward, a greatest fixpoint."),
        Entry::new("frequencies", "Frequencies", Flow, Build::Frequencies)
            .summary("How often each point is expected to run, by Kirchhoff's law.")
            .traits(&[Widens]),
    ]
}
