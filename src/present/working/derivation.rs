//! The lines of a step: its equation, and with a single value at each point, the whole calculation.

use super::equations::{Math, Names, enclosed, joined, plain, token};
use super::evaluation::Evaluation;
use crate::analysis::{Problem, TermWorking};
use crate::domain::State;
use crate::present::answers::{Line, Role};
use crate::present::rounds::bare_value;
use crate::solver::Operator;

/// The most characters of a set that is written into an equation.
const LONGEST_SET: usize = 40;

fn text_of(math: &Math) -> String {
    math.iter().map(|token| token.text.as_str()).collect()
}

/// Adds `= right`, unless the last line says just that.
fn go_on(lines: &mut Vec<Line>, right: Math) {
    if lines.last().is_none_or(|last| text_of(&last.right) != text_of(&right)) {
        lines.push(Line { left: Vec::new(), relation: "=", right });
    }
}

impl Evaluation<'_> {
    /// Whether every state here is short enough to stand in the equation, as on a slide: a count, a small set, or the
    /// value of the one variable that there is.
    pub fn is_scalar(&self) -> bool {
        let (model, cfg) = (self.model(), self.subject.cfg());
        match model.problem {
            Problem::Frequencies(_) => true,
            Problem::Sets(_) => {
                let is_short = |state: &State| model.text(self.point, std::slice::from_ref(state)).len() <= LONGEST_SET;
                let inputs = self.shown_terms().iter().flat_map(|term| &term.inputs);
                inputs.chain([&self.old, &self.right_side]).all(is_short)
            }
            Problem::Numeric(_) => {
                let has_same_variable = |term: &TermWorking| match self.source(term) {
                    Some((read, _)) => {
                        term.inputs.len() == 1 && cfg.shown(self.pass.equations.point(read)) == cfg.shown(self.point)
                    }
                    None => term.inputs.is_empty(),
                };
                let has_one_value = bare_value(model, self.point, std::slice::from_ref(&self.new)).is_some();
                has_one_value && self.terms.iter().all(has_same_variable)
            }
        }
    }

    /// The equation, then those of its terms that counted, if some did not.
    fn equation(&self) -> Vec<Line> {
        // Only an assignment makes the right-hand side the value of this round.
        let is_assignment = self.operator() == Operator::Assign;
        let left =
            if is_assignment { self.name() } else { Names { round: None, ..self.reads() }.unknown('X', self.unknown) };
        let mut lines = vec![Line { left: left.clone(), ..self.reads().equation(self.unknown) }];
        if self.terms.len() < self.pass.equations.shape().terms_of(self.unknown).count() {
            let right = self.symbolic_side(&|term| self.reads().term(term.term));
            lines.push(Line { left, relation: if is_assignment { "←" } else { "⊒" }, right });
        }
        lines
    }

    fn symbolic_side(&self, write: &dyn Fn(&TermWorking) -> Math) -> Math {
        let previous = self.pass.equations.previous_pass(self.unknown).map(|_| self.reads().unknown('Y', self.unknown));
        self.reads().right_side(self.terms.len(), &|at| write(&self.terms[at]), previous)
    }

    /// With the unknowns left as names, since a table or a list follows. Only ⊥ is written in.
    pub fn symbolic_lines(&self) -> Vec<Line> {
        let mut lines = self.equation();
        let term =
            |term: &TermWorking| if self.is_bottom(&term.value) { plain("⊥") } else { self.reads().term(term.term) };
        go_on(&mut lines, if self.is_bottom(&self.right_side) { plain("⊥") } else { self.symbolic_side(&term) });
        lines
    }

    /// Such as X₃ ← X₃ ∇ (X₃ ⊔ …), where the dots stand for the right-hand side.
    pub fn update_line(&self) -> Option<Line> {
        let sign = self.sign().filter(|_| self.has_changed())?;
        let old = self.reads().unknown('X', self.unknown);
        let other = match self.operator() {
            Operator::Widen => enclosed(joined(&[old.clone(), plain("…")], "⊔")),
            Operator::Restore => plain("its earlier value"),
            _ => plain("…"),
        };
        Some(Line { left: self.name(), relation: "←", right: joined(&[old, other], sign) })
    }

    /// The calculation with its values, if [`Evaluation::is_scalar`].
    pub fn scalar_lines(&self) -> Vec<Line> {
        let (names, lattice, count) = (self.reads(), self.pass.equations.lattice(), self.terms.len());
        let previous = self.pass.equations.previous_pass(self.unknown).map(|state| self.operand(state));
        let applied = |at: usize| match self.source(&self.terms[at]) {
            Some((_, input)) => names.applied(self.terms[at].term, self.operand(input)),
            None => self.operand(&self.terms[at].value),
        };
        let mut lines = self.equation();
        if count > 1 || previous.is_some() || self.terms.iter().any(|term| !self.code(term).is_empty()) {
            go_on(&mut lines, names.right_side(count, &applied, previous.clone()));
        }
        if count > 1 || previous.is_some() {
            go_on(&mut lines, names.right_side(count, &|at| self.operand(&self.terms[at].value), previous));
        }
        go_on(&mut lines, self.value(&self.right_side));

        let other = match self.operator() {
            Operator::Assign => return lines,
            Operator::Join | Operator::Meet | Operator::DualWiden => self.right_side.clone(),
            Operator::Widen => lattice.join(&self.old, &self.right_side),
            Operator::Narrow => lattice.meet(&self.old, &self.right_side),
            Operator::Keep | Operator::Restore => {
                let relation = if self.has_changed() { "←" } else { "stays" };
                lines.push(Line { left: self.name(), relation, right: self.value(&self.new) });
                return lines;
            }
        };
        let right = joined(&[self.operand(&self.old), self.operand(&other)], self.sign().unwrap_or_default());
        lines.push(Line { left: self.name(), relation: "←", right });
        go_on(&mut lines, self.value(&self.new));
        lines
    }

    fn value(&self, state: &State) -> Math {
        let (model, parts) = (self.model(), std::slice::from_ref(state));
        let write = || bare_value(model, self.point, parts).unwrap_or_else(|| model.text(self.point, parts));
        token(Role::State, self.subject.within_budget(&write))
    }

    /// In parentheses, if it has an operator of its own.
    fn operand(&self, state: &State) -> Math {
        let value = self.value(state);
        let text = text_of(&value);
        let is_compound = self.model().numeric().is_some() && text.contains(' ') && text.contains(['∪', 'ℤ']);
        if is_compound { enclosed(value) } else { value }
    }
}
