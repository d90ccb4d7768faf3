//! One path through the code, run on symbols.
//!
//! A program variable's own symbol stands for its value where the path starts. Further symbols stand for choices,
//! quotients and whatever is not linear. Every variable's value is a linear form over the symbols.

use std::collections::BTreeMap;

use crate::cfg::{Cfg, PointId};
use crate::logic::elimination::{opposite, tightened};
use crate::logic::{Undecided, Valuation, Work, satisfy};
use crate::math::{Constraint, Formula, Interval, Linear, Operator, Rational, Relation, Type, Var};

pub type Decided<T> = Result<T, Undecided>;

/// The work of copying one fact or value.
const COPY_WORK: usize = 6;

/// The values of the variables that have been assigned.
#[derive(Clone, Default)]
pub struct Store(pub BTreeMap<Var, Linear>);

impl Store {
    pub fn read(&self, var: Var) -> Linear {
        self.0.get(&var).cloned().unwrap_or_else(|| Linear::var(var))
    }

    pub fn write(&mut self, var: Var, value: Linear) {
        self.0.insert(var, value);
    }

    /// The value here of a form over the program's variables.
    pub fn value(&self, form: &Linear) -> Linear {
        let term = |(var, factor): &(Var, Rational)| self.read(*var).scale(factor);
        form.terms().iter().map(term).fold(Linear::constant(form.constant.clone()), |sum, term| sum + term)
    }

    pub fn constraint(&self, constraint: &Constraint) -> Constraint {
        Constraint::new(self.value(&constraint.form), constraint.relation.clone())
    }
}

#[derive(Clone)]
pub struct Path {
    /// By symbol.
    pub types: Vec<Type>,
    /// What the symbols satisfy in a run that takes this path.
    pub facts: Vec<Constraint>,
    pub store: Store,
    /// The store where the path starts, and at the end of each turn.
    pub visits: Vec<Store>,
    /// The store each time that the loop's test has let a turn start.
    pub turn_starts: Vec<Store>,
    /// The tests on the way, and how each came out.
    pub tests: Vec<(PointId, bool)>,
    /// A run may have stopped, or stayed for ever, in some code that the path only sums up.
    pub is_doubtful: bool,
    /// The operations that symbols stand for, so that the same one gets the same symbol.
    pub operations: Vec<((Operator, Linear, Linear), Linear)>,
    /// A solution of the facts, if one is known. It spares most calls of the solver.
    model: Option<Valuation>,
}

/// `form` ≥ 0.
pub fn non_negative(form: Linear) -> Constraint {
    Constraint::new(form, Relation::NonNegative)
}

/// The formula must have no congruence but those modulo 2 on integers.
fn negation(formula: &Formula) -> Formula {
    let constraint = match formula {
        Formula::All(parts) => return Formula::Any(parts.iter().map(negation).collect()),
        Formula::Any(parts) => return Formula::All(parts.iter().map(negation).collect()),
        Formula::Holds(constraint) => constraint,
    };
    let form = constraint.form.clone();
    Formula::Holds(match &constraint.relation {
        Relation::Zero => Constraint::new(form, Relation::NonZero),
        Relation::NonZero => Constraint::new(form, Relation::Zero),
        Relation::NonNegative | Relation::Positive => opposite(constraint),
        Relation::MultipleOf(_) => Constraint::new(form.shift(&Rational::ONE), constraint.relation.clone()),
    })
}

pub fn holds_in(constraint: &Constraint, valuation: &Valuation) -> bool {
    constraint.holds(|var| valuation.get(&var).cloned().unwrap_or(Rational::ZERO))
}

impl Path {
    /// Before any code, with these variables within their ranges.
    pub fn new(cfg: &Cfg, variables: &[Var]) -> Path {
        let range = |&var: &Var| Constraint::within(&Linear::var(var), &cfg.variables[var.index()].range);
        Path {
            types: cfg.variables.iter().map(|variable| variable.ty).collect(),
            facts: variables.iter().flat_map(range).collect(),
            store: Store::default(),
            visits: vec![Store::default()],
            turn_starts: Vec::new(),
            tests: Vec::new(),
            is_doubtful: false,
            operations: Vec::new(),
            model: None,
        }
    }

    pub fn fork(&self, work: &Work) -> Decided<Path> {
        let values = self.store.0.len() * (1 + self.visits.len());
        work.spend(COPY_WORK * (self.facts.len() + values) + self.types.len() / 8 + 50)?;
        Ok(self.clone())
    }

    /// A new symbol, with any value in the range.
    pub fn unknown(&mut self, ty: Type, range: &Interval) -> Linear {
        self.types.push(ty);
        let symbol = Linear::var(Var(self.types.len() as u32 - 1));
        for bound in Constraint::within(&symbol, range) {
            self.add(bound);
        }
        symbol
    }

    /// Adds a fact, without asking whether the path is still feasible.
    pub fn add(&mut self, mut fact: Constraint) {
        match fact.form.as_constant() {
            Some(value) if fact.relation.holds(value) => return,
            None if matches!(fact.relation, Relation::NonNegative | Relation::Positive) => {
                fact = tightened(&fact, &|var| self.types[var.index()]);
            }
            _ => {}
        }
        self.model.take_if(|model| !holds_in(&fact, model));
        if !self.facts.contains(&fact) {
            self.facts.push(fact);
        }
    }

    /// False only if no run takes the path.
    pub fn is_feasible(&mut self, work: &Work) -> Decided<bool> {
        if self.model.is_none() {
            match satisfy(&Formula::conjunction(self.facts.clone()), &self.types, work) {
                Ok(None) => return Ok(false),
                Ok(model) => self.model = model,
                Err(Undecided) => work.spend(0)?,
            }
        }
        Ok(true)
    }

    /// The claim that some run takes the path and breaks the goal.
    fn breaking(&self, goal: &Formula) -> Formula {
        Formula::All(self.facts.iter().cloned().map(Formula::Holds).chain([negation(goal)]).collect())
    }

    /// True only if every run that takes the path meets the goal.
    pub fn implies(&self, goal: &Formula, work: &Work) -> Decided<bool> {
        work.spend(20)?;
        let value = |model: &Valuation, var| model.get(&var).cloned().unwrap_or(Rational::ZERO);
        if self.model.as_ref().is_some_and(|model| !goal.holds(&|var| value(model, var))) {
            return Ok(false);
        }
        if let Formula::Holds(Constraint { form, relation }) = goal
            && form.as_constant().is_some_and(|value| relation.holds(value))
        {
            return Ok(true);
        }
        match satisfy(&self.breaking(goal), &self.types, work) {
            Ok(counterexample) => Ok(counterexample.is_none()),
            Err(Undecided) => work.spend(0).map(|()| false),
        }
    }

    pub fn implies_non_negative(&self, form: Linear, work: &Work) -> Decided<bool> {
        self.implies(&Formula::Holds(non_negative(form)), work)
    }

    /// Bounds on a form, from the facts that speak of one symbol, or of that form alone.
    pub fn bounds(&self, form: &Linear) -> Interval {
        let by_symbols = form.bounds(|var| self.stated_bounds(&Linear::var(var)));
        by_symbols.intersect(&self.stated_bounds(form))
    }

    fn stated_bounds(&self, form: &Linear) -> Interval {
        let Some((first, own_factor)) = form.terms().first() else { return Interval::ALL };
        let mut bounds = Interval::ALL;
        for fact in &self.facts {
            // The fact says that factor · form + rest is zero, or at least zero.
            let factor = fact.form.coefficient(*first) / own_factor;
            if factor.is_zero() {
                continue;
            }
            let Some(limit) = (&fact.form - form.scale(&factor)).as_constant().map(|rest| -rest / &factor) else {
                continue;
            };
            bounds = bounds.intersect(&match fact.relation {
                Relation::Zero => Interval::point(limit),
                Relation::NonNegative | Relation::Positive => Interval::half_line(&factor, limit),
                Relation::NonZero | Relation::MultipleOf(_) => Interval::ALL,
            });
        }
        bounds
    }
}
