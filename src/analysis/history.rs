//! Looking back: the states after any step, and how a step was worked out.
//!
//! Steps are counted over all passes. "After n steps" shows the pass that step n belongs to.

use super::contexts::Context;
use super::driver::{Analysis, PassRun};
use crate::cfg::PointId;
use crate::domain::{State, Tree};
use crate::solver::{Step, TermId, Unknown};

pub struct Working {
    /// Those that counted in the step.
    pub terms: Vec<TermWorking>,
    /// The terms together, within the pass before.
    pub right_side: State,
    pub old: State,
}

pub struct TermWorking {
    pub term: TermId,
    /// The values of the unknowns that it reads.
    pub inputs: Vec<State>,
    pub trees: Vec<Tree>,
    pub value: State,
}

/// A point's state in one of its contexts.
pub struct ContextState {
    /// Such as "called from line 7" or "then on line 2".
    pub label: String,
    pub state: State,
}

impl PassRun {
    /// Empty without a trace.
    pub fn trace(&self) -> &[Step<State>] {
        self.solver.trace().map_or(&[], |trace| &trace.steps)
    }

    /// An unknown's value after `steps` steps of the analysis; without a trace, its latest.
    pub fn value(&self, unknown: Unknown, steps: usize) -> &State {
        match self.solver.trace() {
            Some(trace) => trace.value_after(unknown, steps.saturating_sub(self.first_step)),
            None => &self.solver.values()[unknown],
        }
    }

    /// A point's state, as a disjunction: one state for each iteration or branch that is kept apart and adds to the
    /// others. Calling contexts are joined. Never empty.
    pub fn parts(&self, point: PointId, steps: usize) -> Vec<State> {
        let lattice = self.equations.lattice();
        let path = |&unknown: &Unknown| self.equations.context(unknown).map(Context::path);
        let mut unknowns = self.equations.unknowns_at(point);
        unknowns.sort_by_key(path);
        let mut parts: Vec<State> = Vec::new();
        for same_path in unknowns.chunk_by(|a, b| path(a) == path(b)) {
            let part = self.joined(same_path, steps);
            // Comparing only with the neighbours keeps a long unrolling linear.
            if parts.last().is_none_or(|last| !lattice.leq(&part, last)) {
                while parts.pop_if(|last| lattice.leq(last, &part)).is_some() {}
                parts.push(part);
            }
        }
        parts
    }

    /// The join of the values of some unknowns: at least one.
    fn joined(&self, unknowns: &[Unknown], steps: usize) -> State {
        let mut all = self.value(unknowns[0], steps).clone();
        for &unknown in &unknowns[1..] {
            all = self.equations.lattice().join(&all, self.value(unknown, steps));
        }
        all
    }

    /// The join of a point's parts.
    pub fn state(&self, point: PointId, steps: usize) -> State {
        let lattice = self.equations.lattice();
        self.parts(point, steps)
            .into_iter()
            .reduce(|all, part| lattice.join(&all, &part))
            .unwrap_or_else(|| lattice.bottom())
    }

    /// The number of an unknown's last step among the first `steps` of the analysis.
    pub fn last_visit(&self, unknown: Unknown, steps: usize) -> Option<usize> {
        let visits = self.solver.trace()?.visits(unknown);
        let taken = visits.partition_point(|&index| self.first_step + index < steps);
        visits[..taken].last().map(|index| self.first_step + index + 1)
    }

    pub fn widens_at(&self, point: PointId) -> bool {
        let plan = self.solver.plan();
        plan.widens && self.equations.unknowns_at(point).into_iter().any(|unknown| plan.widening_points[unknown])
    }

    /// The terms that counted in one of its steps, which has this number.
    pub fn terms_counted(&self, number: usize, step: &Step<State>) -> Vec<TermId> {
        let counts = |&term: &TermId| self.solver.counts_at(term, number - self.first_step - 1, step.entering);
        self.equations.shape().terms_of(step.unknown).filter(counts).collect()
    }

    /// The worklist after one of its steps.
    pub fn queue(&self, step: &Step<State>) -> &[Unknown] {
        self.solver.trace().map_or(&[], |trace| &trace.queued[step.queue.clone()])
    }
}

impl Analysis {
    /// The index of the pass shown after `steps` steps.
    pub fn pass_index(&self, steps: usize) -> usize {
        if steps >= self.steps() {
            return self.passes.len() - 1;
        }
        self.passes.partition_point(|pass| pass.first_step < steps).saturating_sub(1)
    }

    pub fn pass_after(&self, steps: usize) -> &PassRun {
        &self.passes[self.pass_index(steps)]
    }

    /// The state of each context of a point, after `steps` steps. Empty unless the point has several.
    pub fn contexts(&self, point: PointId, steps: usize) -> Vec<ContextState> {
        let Some(numeric) = self.model.numeric() else { return Vec::new() };
        if numeric.graph.nodes_at[point].len() < 2 {
            return Vec::new();
        }
        let pass = self.pass_after(steps);
        let node_of = |&unknown: &Unknown| pass.equations.node(unknown);
        let mut unknowns = pass.equations.unknowns_at(point);
        unknowns.sort_by_key(node_of);
        let context_state = |same_node: &[Unknown]| {
            let node = node_of(&same_node[0])?;
            let label = numeric.graph.label(self.program(), node);
            Some(ContextState { label, state: pass.joined(same_node, steps) })
        };
        let by_node = unknowns.chunk_by(|a, b| node_of(a) == node_of(b));
        self.model.setup.meter.aside(|| by_node.filter_map(context_state).collect())
    }

    /// The step with this number, from 1, and its pass.
    pub fn step(&self, number: usize) -> Option<(&PassRun, &Step<State>)> {
        let pass = self.passes.iter().rfind(|pass| pass.first_step < number)?;
        Some((pass, pass.trace().get(number - pass.first_step - 1)?))
    }

    /// Evaluates a step's equation again, on the values that it read. That costs the analysis no budget.
    pub fn working(&self, number: usize) -> Option<Working> {
        let (pass, step) = self.step(number)?;
        let equations = &pass.equations;
        let shape = equations.shape();
        let bottom = equations.lattice().bottom();
        let mut values = vec![bottom.clone(); shape.size()];
        let mut work_out = |term: TermId| {
            let reads = &shape.terms[term].reads;
            for &read in reads {
                values[read] = pass.value(read, pass.first_step + step.reads_after).clone();
            }
            let (value, trees) = equations.replay(term, &values);
            TermWorking { term, inputs: reads.iter().map(|&read| values[read].clone()).collect(), trees, value }
        };
        self.as_in_step(number, || {
            let terms: Vec<_> = pass.terms_counted(number, step).into_iter().map(&mut work_out).collect();
            let values = terms.iter().map(|term| term.value.clone());
            let combined = values.reduce(|all, one| equations.combine(&all, &one)).unwrap_or(bottom);
            let right_side = equations.restrict(step.unknown, combined);
            Some(Working { terms, right_side, old: pass.value(step.unknown, number - 1).clone() })
        })
    }
}
