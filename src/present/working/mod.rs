//! The working of one step: its equation, each transfer, the join, then ∇ or Δ.
//!
//! It takes one of three forms. Single values stand in the equation itself (`derivation`). The variables of a
//! non-relational domain get a `table`. Any other state is a list of facts (`lists`).

mod arrays;
mod change;
mod derivation;
mod equations;
mod evaluation;
mod lists;
mod sentence;
mod table;
#[cfg(test)]
mod tests;
mod trees;

use crate::analysis::{PassRun, Problem};
use crate::cfg::PointId;
use crate::limits;
use crate::options::Iteration;
use crate::present::answers::*;
use crate::present::subject::Subject;
use crate::present::wording::glossary;
use crate::solver::{Operator, Unknown};
use crate::source::Outcome;
use equations::Names;
use evaluation::Evaluation;

impl Subject {
    pub fn working(&self, request: &WorkingRequest) -> Outcome<Working> {
        let selected = request.point.map(|point| self.point(point)).transpose()?;
        if request.step.is_none() {
            return Ok(self.result_working(selected));
        }
        let until = self.clamp(request.step);
        let pass = self.analysis.pass_after(until);
        let number = match selected {
            Some(point) => {
                let unknowns = pass.equations.unknowns_at(point).into_iter();
                unknowns.filter_map(|unknown| pass.last_visit(unknown, until)).max()
            }
            None => Some(until),
        };
        let Some((number, evaluation)) = number.and_then(|number| Some((number, Evaluation::of_step(self, number)?)))
        else {
            return Ok(self.unevaluated(pass, selected));
        };
        let when = if number == until { format!("Step {number}") } else { format!("Earlier, in step {number}") };
        Ok(Working { step: Some(number), ..evaluation.working(&when) })
    }

    /// The equation of the selected point, or else of the most telling one, on the last states.
    fn result_working(&self, selected: Option<PointId>) -> Working {
        let (pass, steps) = (self.analysis.last_pass(), self.analysis.steps());
        let first = |wanted| pass.trace().iter().position(|step| step.changed && step.operator == wanted);
        let unknown = match selected {
            Some(point) => {
                let copies = pass.equations.unknowns_at(point);
                let is_reached = |&&copy: &&Unknown| !pass.equations.lattice().is_bottom(pass.value(copy, steps));
                copies.iter().rfind(is_reached).or(copies.first()).copied()
            }
            None => {
                let last_change = || pass.trace().iter().rposition(|step| step.changed);
                let index = first(Operator::Widen).or_else(|| first(Operator::Join)).or_else(last_change);
                Some(index.map_or(Unknown(0), |index| pass.trace()[index].unknown))
            }
        };
        let Some(unknown) = unknown else { return self.unevaluated(pass, selected) };
        let highlight = first(Operator::Widen).map(|index| {
            let step = pass.first_step + index + 1;
            Highlight { step, label: format!("Go to the first ∇, in step {step}") }
        });
        let when = if self.analysis.is_complete() { "The result" } else { "The last iterate" };
        Working { highlight, ..Evaluation::of_result(self, unknown).working(when) }
    }

    fn unevaluated(&self, pass: &PassRun, point: Option<PointId>) -> Working {
        let blank = Working { point, ..Working::default() };
        let Some(point) = point else {
            let model = &self.analysis.model;
            let start = match &model.problem {
                Problem::Sets(sets) if sets.is_about_every_path() => "as the full set",
                Problem::Sets(_) => "as the empty set",
                Problem::Frequencies(_) => "at 0",
                Problem::Numeric(_) if model.settings.from_top && model.settings.passes.len() == 1 => "at ⊤",
                Problem::Numeric(_) => "at ⊥",
            };
            let sentence = format!("Every state starts {start}. Each step then evaluates one equation.");
            return Working { title: "Before the first step".into(), sentence, ..blank };
        };
        let title = format!("Point {}, {}", self.cfg().point_title(point), self.describe(point));
        let Some(&unknown) = pass.equations.unknowns_at(point).first() else {
            return Working { title, sentence: "No call leads to this point, so it has no equation.".into(), ..blank };
        };
        let start = self.text(pass, point, 0);
        Working {
            title,
            lines: vec![Names { subject: self, pass, round: None }.equation(unknown)],
            sentence: format!("This equation has not been evaluated yet, so the state is still {start}."),
            ..blank
        }
    }
}

impl Evaluation<'_> {
    fn working(&self, when: &str) -> Working {
        let (subject, point) = (self.subject, self.point);
        let mut title = format!("{when}: point {}, {}", subject.cfg().point_title(point), subject.describe(point));
        let node = self.pass.equations.node(self.unknown);
        let context = subject.contexts(point).into_iter().find(|context| context.node == node);
        let label = context.and_then(|context| subject.label(&context));
        if let Some(label) = &label {
            title += &format!("; {label}");
        }
        let mut working = Working {
            point: Some(point),
            title,
            sentence: self.sentence() + &self.updates(),
            strips: self.strips(),
            transfers: self.transfers(),
            ..Working::default()
        };
        if self.is_scalar() {
            working.lines = self.scalar_lines();
        } else if let Some((table, rest)) = self.table() {
            working.lines = self.symbolic_lines();
            working.table = Some(table);
            working.lists = rest;
        } else {
            working.lines = self.symbolic_lines();
            working.lines.extend(self.update_line());
            working.lists = self.lists();
        }

        let mut notes = self.omitted_trees();
        if let Some(step) = self.step.filter(|_| self.model().settings.iteration == Iteration::Worklist) {
            let queue = self.pass.queue(step);
            let shown = queue.iter().take(limits::SHOWN_QUEUE);
            working.queue = Some(shown.map(|&unknown| self.pass.equations.point(unknown)).collect());
            if queue.len() > limits::SHOWN_QUEUE {
                notes.push(format!("Only the first {} entries of the worklist are shown.", limits::SHOWN_QUEUE));
            }
        }
        if label.is_some() {
            notes.push("A raised number in brackets tells the contexts of a point apart.".into());
        }
        if self.round().is_some() {
            notes.push("A raised number is the round; each round reads only the one before.".into());
        }
        notes.extend(glossary::legend(self.model(), &texts(&working)));
        working.legend = notes.join(" ");
        working
    }
}

/// Every state and value that a working shows.
fn texts(working: &Working) -> Vec<&str> {
    let mut texts: Vec<&str> = Vec::new();
    texts.extend(working.lines.iter().flat_map(|line| &line.right).map(|token| token.text.as_str()));
    texts.extend(working.table.iter().flat_map(|table| &table.rows).flat_map(|row| &row.cells).map(String::as_str));
    texts.extend(working.lists.iter().flat_map(|list| &list.facts).map(String::as_str));
    let mut nodes: Vec<&ExpressionTree> = working.transfers.iter().flat_map(|transfer| &transfer.trees).collect();
    while let Some(node) = nodes.pop() {
        texts.push(&node.up);
        texts.extend(node.down.as_deref());
        nodes.extend(&node.children);
    }
    texts
}
