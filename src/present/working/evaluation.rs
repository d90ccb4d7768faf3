//! One evaluation of one equation: a step of the trace, or a second look at the result.

use super::equations::{Math, Names, operator, plain, token};
use crate::analysis::{Model, Origin, PassRun, TermWorking};
use crate::cfg::PointId;
use crate::domain::catalog::Group;
use crate::domain::{Fact, State};
use crate::limits;
use crate::options::Iteration;
use crate::present::answers::{Part, Role};
use crate::present::subject::Subject;
use crate::solver::{Operator, Step, TermId, Unknown};

pub struct Evaluation<'a> {
    pub subject: &'a Subject,
    pub pass: &'a PassRun,
    pub unknown: Unknown,
    pub point: PointId,
    /// None for the result.
    pub step: Option<&'a Step<State>>,
    /// Those that counted.
    pub terms: Vec<TermWorking>,
    /// The join of the terms, and that join within the result of the pass before.
    pub joined: State,
    pub right_side: State,
    pub old: State,
    pub new: State,
}

/// A state that an evaluation reads or computes: a column of its table.
pub struct Stage {
    pub head: Math,
    pub part: Part,
    /// Where the state belongs, which decides the variables that it shows.
    pub point: PointId,
    pub state: State,
}

impl<'a> Evaluation<'a> {
    pub fn of_step(subject: &'a Subject, number: usize) -> Option<Self> {
        let (pass, step) = subject.analysis.step(number)?;
        let working = subject.analysis.working(number)?;
        let evaluation = Evaluation::new(subject, pass, step.unknown, working.terms, working.old);
        Some(Evaluation { step: Some(step), new: step.value.clone(), ..evaluation })
    }

    /// Evaluates an equation of the last pass on the last states.
    pub fn of_result(subject: &'a Subject, unknown: Unknown) -> Self {
        let (pass, steps) = (subject.analysis.last_pass(), subject.analysis.steps());
        let shape = pass.equations.shape();
        let values: Vec<State> = shape.unknowns().map(|other| pass.value(other, steps).clone()).collect();
        let work_out = |term: TermId| {
            let (value, trees) = pass.equations.replay(term, &values);
            let inputs = shape.terms[term].reads.iter().map(|&read| values[read].clone()).collect();
            TermWorking { term, inputs, trees, value }
        };
        let terms = shape.terms_of(unknown).map(work_out).collect();
        Evaluation::new(subject, pass, unknown, terms, values[unknown].clone())
    }

    fn new(subject: &'a Subject, pass: &'a PassRun, unknown: Unknown, terms: Vec<TermWorking>, old: State) -> Self {
        let equations = &pass.equations;
        let values = terms.iter().map(|term| term.value.clone());
        let joined = values.reduce(|all, one| equations.combine(&all, &one));
        let joined = joined.unwrap_or_else(|| equations.lattice().bottom());
        let right_side = equations.restrict(unknown, joined.clone());
        let point = equations.point(unknown);
        Evaluation { subject, pass, unknown, point, step: None, terms, joined, right_side, new: old.clone(), old }
    }

    pub fn model(&self) -> &'a Model {
        &self.subject.analysis.model
    }

    /// The result counts as an assignment where its equation holds exactly.
    pub fn operator(&self) -> Operator {
        match self.step {
            Some(step) => step.operator,
            None if self.pass.equations.lattice().equal(&self.right_side, &self.new) => Operator::Assign,
            None => Operator::Keep,
        }
    }

    pub fn has_changed(&self) -> bool {
        self.step.is_some_and(|step| step.changed)
    }

    /// The sign of the operator that made the new state from the old one, if any did.
    pub fn sign(&self) -> Option<&'static str> {
        match self.operator() {
            Operator::Assign | Operator::Keep => None,
            Operator::Join if self.pass.equations.combiner() == "+" => Some("⊔"),
            Operator::Join => Some(self.pass.equations.combiner()),
            Operator::Widen => Some("∇"),
            Operator::DualWiden => Some("∇̃"),
            Operator::Narrow => Some("Δ"),
            Operator::Meet | Operator::Restore => Some("⊓"),
        }
    }

    /// Under Jacobi a step reads the round before its own, not the states on display, so unknowns name their round.
    pub fn round(&self) -> Option<usize> {
        let step = self.step.filter(|_| self.model().settings.iteration == Iteration::Jacobi)?;
        Some(step.round)
    }

    /// Names the unknowns as the step reads them.
    pub fn reads(&self) -> Names<'a> {
        Names { subject: self.subject, pass: self.pass, round: self.round().map(|round| round.saturating_sub(1)) }
    }

    /// The unknown as the step leaves it.
    pub fn name(&self) -> Math {
        Names { round: self.round(), ..self.reads() }.unknown('X', self.unknown)
    }

    pub fn code(&self, term: &TermWorking) -> String {
        self.pass.equations.code(term.term)
    }

    /// The unknown at the other end of the term's edge, and its state. None for a term that is no edge.
    pub fn source<'t>(&self, term: &'t TermWorking) -> Option<(Unknown, &'t State)> {
        let is_edge = matches!(self.pass.equations.origin(term.term), Origin::Edge(..));
        let read = self.pass.equations.shape().terms[term.term].reads.first().filter(|_| is_edge)?;
        Some((*read, &term.inputs[0]))
    }

    pub fn shown_terms(&self) -> &[TermWorking] {
        &self.terms[..self.terms.len().min(limits::SHOWN_TERMS)]
    }

    /// Whether it is the ⊥ of a numeric domain. The least set or count is a value like any other.
    pub fn is_bottom(&self, state: &State) -> bool {
        self.model().numeric().is_some() && self.pass.equations.lattice().is_bottom(state)
    }

    /// The terms that bring something.
    pub fn live_terms(&self) -> Vec<&TermWorking> {
        self.terms.iter().filter(|term| !self.is_bottom(&term.value)).collect()
    }

    /// The result of the pass before, if meeting it takes something away.
    pub fn cutting_pass(&self) -> Option<&'a State> {
        let previous = self.pass.equations.previous_pass(self.unknown)?;
        (!self.pass.equations.lattice().leq(&self.joined, &self.right_side)).then_some(previous)
    }

    /// Whether a state is one value for each variable, and nothing more.
    pub fn goes_by_values(&self) -> bool {
        let model = self.model();
        let by_values =
            model.domains.iter().all(|entry| matches!(entry.group, Group::NonRelational | Group::WithErrors));
        by_values && model.settings.partition == 1 && model.program.cfg.arrays.is_empty()
    }

    /// A state's facts, while the view has room for them.
    pub fn facts(&self, point: PointId, state: &State) -> Vec<Fact> {
        if let Some(text) = self.subject.over_budget() {
            return vec![Fact { text, vars: Vec::new() }];
        }
        let facts = self.model().facts(point, std::slice::from_ref(state));
        for fact in &facts {
            self.subject.charge_text(&fact.text);
        }
        facts
    }

    /// From the operands to the new state, each once. The derivation speaks for those that are ⊥.
    pub fn stages(&self) -> Vec<Stage> {
        let here =
            |head: Math, part: Part, state: &State| Stage { head, part, point: self.point, state: state.clone() };
        let mut stages = Vec::new();
        // A blocked term is worth a look only if it explains why nothing arrives.
        let is_blocked = self.is_bottom(&self.joined);
        let telling = self.terms.iter().filter(|term| is_blocked || !self.is_bottom(&term.value));
        // A join of many terms has room only for what they bring.
        let shows_inputs = self.live_terms().len() <= 2;
        for term in telling.take(limits::SHOWN_TERMS) {
            if let Some((read, input)) = self.source(term)
                && shows_inputs
                && !self.code(term).is_empty()
                && !self.is_bottom(input)
            {
                let point = self.pass.equations.point(read);
                stages.push(Stage { point, ..here(self.reads().unknown('X', read), Part::Operand, input) });
            }
            if !self.is_bottom(&term.value) {
                stages.push(here(self.short_name(term), Part::Operand, &term.value));
            }
        }
        let is_join = self.live_terms().len() > 1;
        if is_join {
            stages.push(here(token(Role::Join, self.pass.equations.combiner()), Part::Operand, &self.joined));
        }
        if let Some(previous) = self.cutting_pass() {
            stages.push(here(self.reads().unknown('Y', self.unknown), Part::Operand, previous));
            stages.push(here(token(Role::Meet, "⊓"), Part::Operand, &self.right_side));
        }
        match self.sign().filter(|_| self.has_changed()) {
            Some(sign) => {
                stages.push(here(plain("was"), Part::Old, &self.old));
                stages.push(here(operator(sign), Part::Result, &self.new));
            }
            None if self.is_bottom(&self.new) => {}
            None if self.operator() == Operator::Assign => {
                if let Some(last) = stages.last_mut() {
                    last.part = Part::Result;
                    if !is_join && self.cutting_pass().is_none() {
                        last.head = self.name();
                    }
                }
            }
            None => stages.push(here(self.name(), Part::Result, &self.new)),
        }
        stages
    }

    /// A term without its code, which the equation has.
    fn short_name(&self, term: &TermWorking) -> Math {
        match (self.source(term), self.pass.equations.origin(term.term)) {
            (Some((read, _)), _) if self.code(term).is_empty() => self.reads().unknown('X', read),
            (Some((read, _)), _) => [plain("⟦…⟧"), self.reads().unknown('X', read)].concat(),
            (None, Origin::Failure(_)) => plain("failures"),
            (None, Origin::Call(point)) => plain(&format!("call at {}", self.subject.cfg().point_title(point))),
            (None, _) => plain("start"),
        }
    }
}
