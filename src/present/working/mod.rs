//! The working of one step: its equation, each transfer, the join, then ∇ or Δ.

mod equations;
mod sentence;

use crate::analysis::facts::{common, keep, texts};
use crate::analysis::{self, PassRun, TermWorking};
use crate::cfg::PointId;
use crate::domain::{Fact, State, Tree};
use crate::limits;
use crate::options::Iteration;
use crate::present::answers::*;
use crate::present::rounds::bare_value;
use crate::present::subject::Subject;
use crate::solver::{Operator, Step, Unknown};
use crate::source::Outcome;
use equations::{Math, enclosed, joined, token};

/// Past this many, the facts that every state of a working shares are written as "…".
const SHARED_FACTS: usize = 2;

/// Writes the states of one working.
struct Writer<'a> {
    subject: &'a Subject,
    shared: Vec<Fact>,
}

impl<'a> Writer<'a> {
    fn new(subject: &'a Subject, states: &[(PointId, &State)]) -> Self {
        let model = &subject.analysis.model;
        let holds_runs = |state: &State| model.numeric().is_some_and(|numeric| !numeric.domain.is_bottom(state));
        let all = states.iter().filter(|(_, state)| holds_runs(state) && subject.overrun().is_none());
        let all: Vec<_> = all.map(|&(point, state)| model.facts(point, std::slice::from_ref(state))).collect();
        let shared = common(&all);
        let hides_all = all.iter().all(|facts| facts.len() == shared.len());
        Writer { subject, shared: if shared.len() > SHARED_FACTS && !hides_all { shared } else { Vec::new() } }
    }

    /// An operand is in parentheses if it needs them.
    fn text(&self, point: PointId, state: &State, is_operand: bool) -> Math {
        let (model, parts) = (&self.subject.analysis.model, std::slice::from_ref(state));
        let (text, is_compound) = if let Some(notice) = self.subject.overrun() {
            (notice, false)
        } else if model.numeric().is_none() {
            (model.text(point, parts), false)
        } else if let Some(value) = bare_value(model, point, parts) {
            let is_compound = value.contains(' ') && value.contains(['∪', 'ℤ']);
            (value, is_compound)
        } else {
            let mut facts = model.facts(point, parts);
            let count = facts.len();
            keep(&mut facts, &self.shared, false);
            let mut own = texts(&facts);
            own.extend((facts.len() < count).then_some("…"));
            let text = own.join(", ");
            let is_compound = text.contains(' ');
            (text, is_compound)
        };
        self.subject.count_shown(&text);
        if is_operand && is_compound { enclosed(token(Role::State, text)) } else { token(Role::State, text) }
    }

    fn state(&self, point: PointId, state: &State) -> Math {
        self.text(point, state, false)
    }

    fn operand(&self, point: PointId, state: &State) -> Math {
        self.text(point, state, true)
    }
}

fn then(right: Math) -> Line {
    Line { left: Vec::new(), relation: "=", right }
}

fn tree(node: &Tree, depth: usize) -> ExpressionTree {
    let is_cut = depth == limits::SHOWN_TREE_DEPTH && !node.children.is_empty();
    let children = node.children.iter().filter(|_| !is_cut).map(|child| tree(child, depth + 1)).collect();
    let label = if is_cut { "…".into() } else { node.label.clone() };
    ExpressionTree { label, up: node.up.clone(), down: node.down.clone(), children }
}

impl Subject {
    pub fn working(&self, request: &WorkingRequest) -> Outcome<Working> {
        let (analysis, until) = (&self.analysis, self.clamp(request.step));
        let selected = request.point.map(|point| self.point(point)).transpose()?;
        let pass = analysis.pass_after(until);
        let number = match (selected, request.step) {
            (Some(point), _) => {
                let unknowns = pass.equations.unknowns_at(point).into_iter();
                unknowns.filter_map(|unknown| pass.last_visit(unknown, until)).max()
            }
            (None, Some(_)) => Some(until),
            (None, None) => self.most_telling_step(),
        };
        let worked = number.and_then(|number| Some((number, analysis.step(number)?, analysis.working(number)?)));
        Ok(match worked {
            Some((number, (pass, step), working)) => self.worked_out(number, pass, step, &working),
            None => self.unevaluated(pass, selected),
        })
    }

    /// The first ∇; without one, the first join that adds something; else the last step.
    fn most_telling_step(&self) -> Option<usize> {
        let pass = self.analysis.last_pass();
        let first = |wanted| pass.trace().iter().position(|step| step.changed && step.operator == wanted);
        let index = first(Operator::Widen).or_else(|| first(Operator::Join)).or(pass.trace().len().checked_sub(1))?;
        Some(pass.first_step + index + 1)
    }

    fn unevaluated(&self, pass: &PassRun, point: Option<PointId>) -> Working {
        let unknown = point.and_then(|point| pass.equations.unknowns_at(point).first().copied());
        let start = self.text(pass, point.unwrap_or_default(), 0);
        let (title, sentence) = match point {
            Some(point) => (
                format!("Point {}, {}", self.cfg().point_title(point), self.describe(point)),
                format!("This equation has not been evaluated yet, so the state is still {start}."),
            ),
            None => (
                "Before the first step".into(),
                format!("The states start at {start}; each step evaluates one equation."),
            ),
        };
        let lines = unknown.map(|unknown| self.equation(pass, unknown)).into_iter().collect();
        Working { step: None, point, title, lines, sentence, transfers: Vec::new(), queue: None }
    }

    fn worked_out(&self, number: usize, pass: &PassRun, step: &Step<State>, working: &analysis::Working) -> Working {
        let (equations, point) = (&pass.equations, pass.equations.point(step.unknown));
        let mut states = vec![(point, &working.old), (point, &step.value), (point, &working.right_side)];
        let shown = &working.terms[..working.terms.len().min(limits::SHOWN_TERMS)];
        for term in shown {
            let reads = equations.shape().terms[term.term].reads.iter().map(|&read| equations.point(read));
            states.extend(reads.zip(&term.inputs).take(1).chain([(point, &term.value)]));
        }
        let writer = Writer::new(self, &states);
        let transfers = shown.iter().filter_map(|term| self.transfer(&writer, pass, point, term));
        let queue = pass.queue(step).iter().take(limits::SHOWN_QUEUE).map(|&unknown| equations.point(unknown));
        Working {
            step: Some(number),
            point: Some(point),
            title: format!("Step {number}: point {}, {}", self.cfg().point_title(point), self.describe(point)),
            lines: self.derivation(&writer, pass, step, working),
            sentence: self.sentence(pass, step, working) + &omissions(shown, pass.queue(step)),
            transfers: transfers.collect(),
            queue: (self.analysis.model.settings.iteration == Iteration::Worklist).then(|| queue.collect()),
        }
    }

    fn derivation(
        &self,
        writer: &Writer,
        pass: &PassRun,
        step: &Step<State>,
        working: &analysis::Working,
    ) -> Vec<Line> {
        let (equations, point) = (&pass.equations, pass.equations.point(step.unknown));
        let operand = |state: &State| writer.operand(point, state);
        let (name, previous_pass) = (self.unknown(pass, 'X', step.unknown), equations.previous_pass(step.unknown));
        let mut lines = vec![self.equation(pass, step.unknown)];
        if working.terms.len() < equations.shape().terms_of(step.unknown).len() {
            let term = |at: usize| self.term(pass, working.terms[at].term);
            let right = self.right_side(
                pass,
                working.terms.len(),
                &term,
                previous_pass.map(|_| self.unknown(pass, 'Y', step.unknown)),
            );
            lines.push(Line {
                left: name.clone(),
                relation: if step.operator == Operator::Assign { "←" } else { "⊒" },
                right,
            });
        }
        if working.terms.len() > 1 || previous_pass.is_some() {
            let value = |at: usize| operand(&working.terms[at].value);
            lines.push(then(self.right_side(pass, working.terms.len(), &value, previous_pass.map(operand))));
        }
        lines.push(then(writer.state(point, &working.right_side)));
        let (old, new) = (&working.old, &working.right_side);
        let (sign, other) = match step.operator {
            Operator::Assign => return lines,
            Operator::Join => (equations.combiner().replace('+', "⊔"), new.clone()),
            Operator::Widen => ("∇".into(), equations.lattice().join(old, new)),
            Operator::Narrow => ("Δ".into(), equations.lattice().meet(old, new)),
            Operator::Meet => ("⊓".into(), new.clone()),
            Operator::Keep | Operator::Restore => {
                lines.push(Line {
                    left: name,
                    relation: if step.changed { "←" } else { "stays" },
                    right: writer.state(point, &step.value),
                });
                return lines;
            }
        };
        lines.push(Line { left: name, relation: "←", right: joined(&[operand(old), operand(&other)], &sign) });
        lines.push(then(writer.state(point, &step.value)));
        lines
    }

    /// None for a term that only passes a state on.
    fn transfer(&self, writer: &Writer, pass: &PassRun, point: PointId, term: &TermWorking) -> Option<Transfer> {
        let reads = &pass.equations.shape().terms[term.term].reads;
        if pass.equations.code(term.term).is_empty() || reads.is_empty() && term.trees.is_empty() {
            return None;
        }
        let input = |(&read, state): (&Unknown, &State)| Line {
            left: self.unknown(pass, 'X', read),
            relation: "=",
            right: writer.state(pass.equations.point(read), state),
        };
        let output = Line { left: self.term(pass, term.term), relation: "=", right: writer.state(point, &term.value) };
        Some(Transfer {
            lines: reads.iter().zip(&term.inputs).take(limits::SHOWN_TERMS).map(input).chain([output]).collect(),
            trees: telling_trees(term).into_iter().take(limits::SHOWN_TREES).map(|root| tree(root, 0)).collect(),
        })
    }
}

/// A further pass over a condition that changes nothing shows nothing new.
fn telling_trees(term: &TermWorking) -> Vec<&Tree> {
    let mut trees: Vec<&Tree> = term.trees.iter().collect();
    trees.dedup_by(|later, earlier| is_idle(later) && has_same_shape(later, earlier));
    trees
}

/// A sentence for each limit that the working meets.
fn omissions(terms: &[TermWorking], queue: &[Unknown]) -> String {
    let most_trees = terms.iter().map(|term| telling_trees(term).len()).max().unwrap_or(0);
    let deepest = terms.iter().flat_map(|term| &term.trees).map(depth).max().unwrap_or(0);
    let mut text = String::new();
    for (count, limit, items) in [
        (queue.len(), limits::SHOWN_QUEUE, "entries of the worklist"),
        (most_trees, limits::SHOWN_TREES, "trees of a term"),
        (deepest, limits::SHOWN_TREE_DEPTH, "levels of a tree"),
    ] {
        if count > limit {
            text += &format!(" Only the first {limit} {items} are shown.");
        }
    }
    text
}

fn depth(tree: &Tree) -> usize {
    tree.children.iter().map(|child| 1 + depth(child)).max().unwrap_or(0)
}

fn is_idle(tree: &Tree) -> bool {
    tree.down.as_ref().is_none_or(|down| *down == tree.up) && tree.children.iter().all(is_idle)
}

fn has_same_shape(a: &Tree, b: &Tree) -> bool {
    a.label == b.label
        && a.children.len() == b.children.len()
        && a.children.iter().zip(&b.children).all(|(a, b)| has_same_shape(a, b))
}
