//! What the page knows of an analysis whatever the step.

use itertools::Itertools;

use crate::analysis::code::is_loop_head;
use crate::cfg::PointId;
use crate::domain::catalog::{Build, SetProblem};
use crate::math::Var;
use crate::options::Pass;
use crate::present::answers::option_map;
use crate::present::answers::*;
use crate::present::picture::{has_generators, has_matrix};
use crate::present::points::describe_point;
use crate::present::subject::Subject;
use crate::present::wording::counted;
use crate::solver;
use crate::source::Span;

impl From<solver::Phase> for Phase {
    fn from(phase: solver::Phase) -> Phase {
        if phase == solver::Phase::Ascending { Phase::Ascending } else { Phase::Descending }
    }
}

impl From<solver::Operator> for Operator {
    fn from(operator: solver::Operator) -> Operator {
        match operator {
            solver::Operator::Assign | solver::Operator::Keep => Operator::Assign,
            solver::Operator::Join => Operator::Join,
            solver::Operator::Widen | solver::Operator::DualWiden => Operator::Widen,
            solver::Operator::Narrow => Operator::Narrow,
            solver::Operator::Meet | solver::Operator::Restore => Operator::Meet,
        }
    }
}

impl Subject {
    pub fn outline(&self) -> Outline {
        let analysis = &self.analysis;
        let cfg = self.cfg();
        let first = &analysis.passes[0];
        let on_cycles = first.equations.shape().graph.on_cycles();
        let mut is_jumped_back_to = vec![false; cfg.points.len()];
        if cfg.goto.is_some() {
            for (from, point) in cfg.points.iter().enumerate() {
                for edge in point.next.edges() {
                    is_jumped_back_to[edge.to] |= edge.to <= from;
                }
            }
        }
        let mut test_lines = vec![None; cfg.points.len()];
        for (from, point) in cfg.points.iter().enumerate() {
            if let Some(holds) = point.next.edges().first() {
                test_lines[holds.to] = test_lines[holds.to].or(self.test_line(from));
            }
        }
        let graph = analysis.model.numeric().map(|numeric| &numeric.graph);
        let point = |(point, at): (PointId, &crate::cfg::Point)| PointInfo {
            title: cfg.point_title(point),
            names: at.names.iter().map(ToString::to_string).collect(),
            description: self.describe(point),
            place: self.places.range(Span::new(at.offset, at.offset)),
            widening: first.widens_at(point),
            is_head: is_loop_head(cfg, point) || is_jumped_back_to[point],
            test_line: test_lines[point],
            on_cycle: first.equations.unknowns_at(point).into_iter().any(|unknown| on_cycles[unknown]),
        };
        Outline {
            language: analysis.program().language.name(),
            status: self.progress().status,
            steps: analysis.steps(),
            summary: self.ending(),
            nature: self.nature(),
            escape: self.analysis.escaping_run().map(|run| Escaped { point: run.point, values: run.values }),
            options: option_map(&analysis.model.options),
            variables: self.variable_names(),
            points: cfg.points.iter().enumerate().map(point).collect(),
            widens: first.solver.plan().widens,
            representation: self.representation(),
            has_contexts: graph.is_some_and(|graph| graph.nodes_at.iter().any(|nodes| nodes.len() > 1)),
            has_calls: graph.is_some_and(|graph| graph.calling_contexts.len() > 1),
            split: analysis.model.settings.split.clone(),
            checks: self.checks(),
            unreachable: self.unreachable(),
            summaries: (0..cfg.procedures.len()).filter_map(|procedure| self.summary(procedure)).collect(),
            warnings: cfg.warnings.iter().map(|warning| self.places.problem(warning.clone())).collect(),
            notices: analysis.model.setup.meter.notices(),
            timeline: self.timeline(),
        }
    }

    pub(super) fn representation(&self) -> Option<Representation> {
        let model = &self.analysis.model;
        match model.domains[0].build {
            Build::Sets(SetProblem::Dominators) => None,
            Build::Sets(SetProblem::Reaching) => Some(Representation::Definitions),
            Build::Sets(_) => Some(Representation::KillAndGen),
            _ if has_generators(model) => Some(Representation::Generators),
            _ => has_matrix(model).then_some(Representation::Matrix),
        }
    }

    /// Each name once, in the order of the variables.
    fn variable_names(&self) -> Vec<String> {
        // The domain's variables include the index of segments, and cells such as `a[k]`.
        let written = self.analysis.model.setup.variables.iter().filter(|variable| variable.written);
        let arrays = self.cfg().arrays.list.iter().map(|array| &self.cfg().variables[array.var.index()]);
        written
            .chain(arrays)
            .map(|variable| &variable.name)
            .filter(|name| !name.contains('['))
            .unique()
            .cloned()
            .collect()
    }

    /// Such as "the head of the loop on line 2".
    pub fn describe(&self, point: PointId) -> String {
        describe_point(self.analysis.program(), point)
    }

    fn nature(&self) -> &'static str {
        let model = &self.analysis.model;
        if model.numeric().is_none() {
            "The solution."
        } else if model.may_be_unsound() {
            "Unsound domain: these states may leave out real runs."
        } else if !model.settings.passes.contains(&Pass::Backward) {
            "Invariants."
        } else if model.settings.post.is_some() {
            "Not invariants: they cover only the runs that end in the postcondition."
        } else {
            "Not invariants: they cover only the runs that fail."
        }
    }

    fn ending(&self) -> String {
        let analysis = &self.analysis;
        let settings = &analysis.model.settings;
        let steps = counted(analysis.steps(), "step");
        let rounds = counted(self.rounds().len(), "round");
        match &analysis.status {
            crate::analysis::Status::Running => format!("{steps} so far."),
            crate::analysis::Status::Complete => format!("Stable after {steps} in {rounds}."),
            crate::analysis::Status::OutOfRoom(reason) => format!("Stopped after {steps}: {reason}."),
            crate::analysis::Status::OutOfBudget if !settings.widening => {
                format!("No fixpoint after {steps}: without widening, the iterates may climb for ever.")
            }
            crate::analysis::Status::OutOfBudget => {
                format!("No fixpoint after {steps}: the states are still iterates.")
            }
        }
    }

    fn unreachable(&self) -> Vec<TextRange> {
        let (Some(states), Some(numeric)) = (self.analysis.invariants(), self.analysis.model.numeric()) else {
            return Vec::new();
        };
        let is_dead =
            |point: PointId| numeric.graph.nodes_at[point].iter().all(|&node| numeric.domain.is_empty(&states[node]));
        let points = self.cfg().points.iter().enumerate();
        let spans: Vec<Span> = points
            .filter(|(point, at)| at.code.start < at.code.end && is_dead(*point))
            .map(|(_, at)| at.code)
            .collect();
        spans.into_iter().sorted().dedup().map(|span| self.places.range(span)).collect()
    }

    fn summary(&self, index: usize) -> Option<Summary> {
        let analysis = &self.analysis;
        let cfg = self.cfg();
        let first = &analysis.passes[0];
        if index == cfg.main || !analysis.is_complete() || first.direction == Pass::Backward {
            return None;
        }
        let numeric = analysis.model.numeric()?;
        let procedure = &cfg.procedures[index];
        let names =
            |vars: &[Var]| vars.iter().map(|&var| analysis.model.setup.name(var)).collect::<Vec<_>>().join(", ");
        let call = format!("{}({})", procedure.name, names(&procedure.inputs));
        let facts = numeric.facts(&first.parts(procedure.exit, analysis.steps()), &numeric.summary_scope(index));
        Some(Summary {
            signature: match procedure.results.len() {
                0 => call,
                1 => format!("{} = {call}", names(&procedure.results)),
                _ => format!("({}) = {call}", names(&procedure.results)),
            },
            line: analysis.program().source.line_of(procedure.span.start),
            facts: facts.into_iter().map(|fact| fact.text).collect(),
        })
    }
}
