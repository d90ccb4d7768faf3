//! The verification conditions of a forward result, in SMT-LIB: one query for each edge, which is `unsat` exactly
//! when no run along that edge leaves the states.

mod arrays;
mod bits;
mod execution;
pub mod termination;
mod terms;

use std::collections::BTreeSet;

use execution::Execution;
use terms::{Number, all, any, query};

use crate::analysis::{ContextGraph, NodeId, Numeric};
use crate::cfg::{Action, Atom, Cfg, Next, Piece};
use crate::domain::State;
use crate::logic::variables_of;
use crate::math::{Formula, Var};

/// A node's state, as a defined predicate.
struct Invariant {
    name: String,
    /// Its parameters: the values of these variables, then whether those are assigned.
    values: Vec<Var>,
    flags: Vec<Var>,
}

struct Conditions<'a> {
    cfg: &'a Cfg,
    graph: &'a ContextGraph,
    /// The variables that may be unassigned, when reading one is an error.
    tracked: BTreeSet<Var>,
    /// By node.
    invariants: Vec<Invariant>,
}

/// `states` has one state for each node of the graph.
pub fn render(numeric: &Numeric, states: &[State]) -> String {
    let (cfg, graph) = (numeric.cfg(), &numeric.graph);
    let mut conditions = Conditions { cfg, graph, tracked: tracked(cfg), invariants: Vec::new() };
    let mut out = "; Every query is unsat exactly when these states are inductive.\n(set-logic ALL)\n".to_owned();
    for (node, state) in graph.ids().zip(states) {
        out += &conditions.define(node, numeric, state);
    }
    let main = graph.main();
    let mut start = Execution::new(&conditions, main.entry);
    start.actions(&cfg.procedures[main.procedure].prologue);
    let claim = start.breaks(&conditions.invariants[main.entry]);
    out += &query(&format!("start -> {}", conditions.invariants[main.entry].name), &start.script, &claim);
    out + &graph.ids().map(|node| conditions.queries(node)).collect::<String>()
}

fn tracked(cfg: &Cfg) -> BTreeSet<Var> {
    let (mut tracked, mut any_unreadable) = (BTreeSet::new(), false);
    let mut visit = |piece| match piece {
        Piece::Action(Action::Declare { var, readable: false }) => {
            any_unreadable = true;
            tracked.insert(*var);
        }
        Piece::Action(Action::Freeze { copy, .. }) => drop(tracked.insert(*copy)),
        Piece::Action(Action::Call(call)) => tracked.extend(&call.results),
        _ => {}
    };
    cfg.walk(&mut visit);
    if any_unreadable { tracked } else { BTreeSet::new() }
}

impl Conditions<'_> {
    fn symbol(&self, var: Var) -> String {
        terms::symbol(self.cfg, var)
    }

    fn define(&mut self, node: NodeId, numeric: &Numeric, state: &State) -> String {
        let (domain, point) = (&numeric.domain, self.graph.nodes[node].point);
        let siblings = &self.graph.nodes_at[point];
        let copy =
            if siblings.len() > 1 { format!(".{}", siblings.partition_point(|&n| n < node)) } else { String::new() };
        let is_local = |var: &Var| {
            self.cfg.variables[var.index()].procedure.is_none_or(|owner| owner == self.cfg.points[point].procedure)
        };
        let given = |var, assigned| domain.guard(state, &Atom::Initialized(var, assigned));
        // A variable that is surely assigned needs no case split; for any other, each case has its own numbers.
        let (mut flags, mut unsure) = (Vec::new(), Vec::new());
        for var in self.tracked.iter().copied().filter(is_local) {
            let cases = [true, false].map(|assigned| given(var, assigned));
            flags.push(var);
            unsure.extend((!domain.is_empty(&cases[1])).then_some((var, cases)));
        }
        let mut values = BTreeSet::new();
        let may_be_unassigned = |var| unsure.iter().any(|case| case.0 == var);
        let mut term = |state: &State| {
            if !self.cfg.arrays.is_empty() {
                return self.term_with_arrays(numeric.array_domain(), state, &may_be_unassigned, &mut values);
            }
            let formula = domain.formula(state);
            values.extend(variables_of(&formula));
            self.term(&formula, &may_be_unassigned, &|var| self.scalar(var))
        };
        let mut parts = vec![term(state)];
        parts.extend(flags.iter().filter(|&&var| !may_be_unassigned(var)).map(|&var| self.flag(var)));
        for (var, [assigned, unassigned]) in &unsure {
            parts.push(format!("(ite {} {} {})", self.flag(*var), term(assigned), term(unassigned)));
        }
        let typed = values.iter().map(|&var| format!("({} {})", self.symbol(var), self.sort_of(var)));
        let parameters: Vec<String> =
            typed.chain(flags.iter().map(|&var| format!("({} Bool)", self.flag(var)))).collect();
        let name = format!("X{}{copy}", point + 1);
        let definition = format!("(define-fun {name} ({}) Bool\n  {})\n", parameters.join(" "), all(parts));
        self.invariants.push(Invariant { name, values: values.into_iter().collect(), flags });
        definition
    }

    fn flag(&self, var: Var) -> String {
        self.symbol(var) + ".assigned"
    }

    fn scalar(&self, var: Var) -> Number {
        Number { text: self.symbol(var), ty: self.cfg.variables[var.index()].ty }
    }

    fn term(
        &self,
        formula: &Formula,
        may_be_unassigned: &dyn Fn(Var) -> bool,
        value_of: &dyn Fn(Var) -> Number,
    ) -> String {
        match formula {
            Formula::All(parts) => all(parts.iter().map(|part| self.term(part, may_be_unassigned, value_of))),
            Formula::Any(parts) => any(parts.iter().map(|part| self.term(part, may_be_unassigned, value_of))),
            Formula::Holds(constraint) => {
                let term = terms::constraint(constraint, value_of);
                match constraint.form.terms() {
                    // It speaks of the number that the variable holds, if it holds one.
                    [(var, _)] if may_be_unassigned(*var) => format!("(=> {} {term})", self.flag(*var)),
                    _ => term,
                }
            }
        }
    }

    /// Those of the edges that leave a node, into callees too.
    fn queries(&self, node: NodeId) -> String {
        let (from, at) = (&self.invariants[node], &self.graph.nodes[node]);
        let mut run = Execution::new(self, node);
        let given = run.holds(from);
        run.assume(given);
        let guards = match &self.cfg.points[at.point].next {
            Next::Return | Next::Stop => Vec::new(),
            Next::Run(actions, _) => {
                run.actions(actions);
                vec!["true".to_owned()]
            }
            Next::Branch(condition, _) => {
                let truth = run.truth(condition);
                vec![truth.clone(), format!("(not {truth})")]
            }
        };
        let title = |to: NodeId| format!("{} -> {}", from.name, self.invariants[to].name);
        let mut out = String::new();
        for (site, script, claim) in &run.entries {
            out += &query(&title(self.graph.callee(node, *site).entry), script, claim);
        }
        for (guard, &to) in guards.into_iter().zip(&at.successors) {
            let claim = all([guard, run.breaks(&self.invariants[to])]);
            out += &query(&title(to), &run.script, &claim);
        }
        out
    }
}
