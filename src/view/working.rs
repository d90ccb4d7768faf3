//! The working of one step: its equation, each transfer, the join, then ∇ or Δ.

use super::equations::{Math, enclosed, joined, token};
use super::protocol::*;
use super::subject::Subject;
use crate::analysis::{self, PassRun, TermWorking};
use crate::cfg::PointId;
use crate::domain::{Fact, State, Tree};
use crate::options::Iteration;
use crate::report::rounds::bare_value;
use crate::solver::{Operator, Step};
use crate::source::Outcome;

/// Past this many, the facts that every state of a working shares are written as "…".
const SHARED_FACTS: usize = 2;
/// How much of a long worklist, of a long condition's comparisons and of a large tree is shown.
const LONGEST_QUEUE: usize = 200;
const MOST_TREES: usize = 8;
const DEEPEST_TREE: usize = 12;

/// Writes the states of one working.
struct Writer<'a> {
    subject: &'a Subject,
    shared: Vec<Fact>,
}

impl<'a> Writer<'a> {
    fn new(subject: &'a Subject, states: &[(PointId, &State)]) -> Self {
        let model = &subject.analysis.model;
        let holds_runs = |state: &State| model.numeric().is_some_and(|numeric| !numeric.domain.is_bottom(state));
        let all = states.iter().filter(|(_, state)| holds_runs(state));
        let all: Vec<_> = all.map(|&(point, state)| model.facts(point, std::slice::from_ref(state))).collect();
        let mut shared = all.first().cloned().unwrap_or_default();
        shared.retain(|fact| all.iter().all(|facts| facts.contains(fact)));
        let hides_all = all.iter().all(|facts| facts.len() == shared.len());
        Writer { subject, shared: if shared.len() > SHARED_FACTS && !hides_all { shared } else { Vec::new() } }
    }

    /// The text, and whether it needs no parentheses as an operand.
    fn text(&self, point: PointId, state: &State) -> (String, bool) {
        let (model, parts) = (&self.subject.analysis.model, std::slice::from_ref(state));
        if model.numeric().is_none() {
            return (model.text(point, parts), true);
        }
        if let Some(value) = bare_value(model, point, parts) {
            let is_atomic = !value.contains(' ') || !value.contains(['∪', 'ℤ']);
            return (value, is_atomic);
        }
        let (shared, own): (Vec<_>, Vec<_>) =
            model.facts(point, parts).into_iter().partition(|fact| self.shared.contains(fact));
        let rest = (!shared.is_empty()).then_some("…");
        let text = own.iter().map(|fact| &*fact.text).chain(rest).collect::<Vec<_>>().join(", ");
        let is_atomic = !text.contains(' ');
        (text, is_atomic)
    }

    fn state(&self, point: PointId, state: &State) -> Math {
        token(Role::State, self.text(point, state).0)
    }

    fn operand(&self, point: PointId, state: &State) -> Math {
        let (text, is_atomic) = self.text(point, state);
        if is_atomic { token(Role::State, text) } else { enclosed(token(Role::State, text)) }
    }
}

fn then(right: Math) -> Line {
    Line { left: Vec::new(), relation: "=", right }
}

fn tree(node: &Tree, depth: usize) -> ExpressionTree {
    let is_cut = depth == DEEPEST_TREE && !node.children.is_empty();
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
        for term in &working.terms {
            let reads = equations.shape().terms[term.term].reads.iter().map(|&read| equations.point(read));
            states.extend(reads.zip(&term.inputs).take(1).chain([(point, &term.value)]));
        }
        let writer = Writer::new(self, &states);
        let transfers = working.terms.iter().filter_map(|term| self.transfer(&writer, pass, point, term));
        let queue = pass.queue(step).iter().take(LONGEST_QUEUE).map(|&unknown| equations.point(unknown));
        Working {
            step: Some(number),
            point: Some(point),
            title: format!("Step {number}: point {}, {}", self.cfg().point_title(point), self.describe(point)),
            lines: self.derivation(&writer, pass, step, working),
            sentence: self.sentence(pass, step, working),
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
        let (name, ceiling) = (self.unknown(pass, 'X', step.unknown), equations.ceiling(step.unknown));
        let mut lines = vec![self.equation(pass, step.unknown)];
        if working.terms.len() < equations.shape().terms_of(step.unknown).len() {
            let terms = working.terms.iter().map(|term| self.term(pass, term.term)).collect();
            let right = self.right_side(pass, terms, ceiling.map(|_| self.unknown(pass, 'Y', step.unknown)));
            lines.push(Line {
                left: name.clone(),
                relation: if step.operator == Operator::Assign { "←" } else { "⊒" },
                right,
            });
        }
        if working.terms.len() > 1 || ceiling.is_some() {
            let values = working.terms.iter().map(|term| operand(&term.value)).collect();
            lines.push(then(self.right_side(pass, values, ceiling.map(operand))));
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
        lines.push(Line { left: name, relation: "←", right: joined([operand(old), operand(&other)], &sign) });
        lines.push(then(writer.state(point, &step.value)));
        lines
    }

    /// None for a term that only passes a state on.
    fn transfer(&self, writer: &Writer, pass: &PassRun, point: PointId, term: &TermWorking) -> Option<Transfer> {
        let reads = &pass.equations.shape().terms[term.term].reads;
        if pass.equations.code(term.term).is_empty() || reads.is_empty() && term.trees.is_empty() {
            return None;
        }
        let input = |(&read, state): (&usize, &State)| Line {
            left: self.unknown(pass, 'X', read),
            relation: "=",
            right: writer.state(pass.equations.point(read), state),
        };
        let output = Line { left: self.term(pass, term.term), relation: "=", right: writer.state(point, &term.value) };
        let mut trees: Vec<&Tree> = term.trees.iter().collect();
        // A further pass over a condition that changes nothing shows nothing new.
        trees.dedup_by(|later, earlier| is_idle(later) && has_same_shape(later, earlier));
        Some(Transfer {
            lines: reads.iter().zip(&term.inputs).map(input).chain([output]).collect(),
            trees: trees.into_iter().take(MOST_TREES).map(|root| tree(root, 0)).collect(),
        })
    }
}

fn is_idle(tree: &Tree) -> bool {
    tree.down.as_ref().is_none_or(|down| *down == tree.up) && tree.children.iter().all(is_idle)
}

fn has_same_shape(a: &Tree, b: &Tree) -> bool {
    a.label == b.label
        && a.children.len() == b.children.len()
        && a.children.iter().zip(&b.children).all(|(a, b)| has_same_shape(a, b))
}
