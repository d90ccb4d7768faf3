//! Implication between clauses, as far as Fourier–Motzkin elimination shows it. It may miss a proof, and never
//! invents one.

use super::Predicates;
use super::clause::{Clause, Definition};
use crate::logic::elimination::{self, opposite, solved_for, substituted};
use crate::math::{Constraint, Linear, Rational, Relation};

/// Redundant inequalities are sought only in a clause with at most this many ranges.
const MOST_COMPARED: usize = 10;

impl Predicates {
    fn inequalities(&self, clause: &Clause) -> Vec<Constraint> {
        let ranges = clause.ranges.iter().filter(|(form, span)| !self.is_equality(form, span));
        ranges.flat_map(|(form, span)| span.constraints(form, self.form_type(form))).collect()
    }

    fn refutes(&self, system: Vec<Constraint>) -> bool {
        elimination::refutes(system, |var| self.ty(var), |units| self.setup.meter.charge(units))
    }

    /// Without the inequalities that the others imply. None if they contradict one another.
    pub(super) fn without_redundancy(&self, mut clause: Clause) -> Option<Clause> {
        let mut system = self.inequalities(&clause);
        if system.len() < 3 || system.iter().all(|each| each.form.terms().len() == 1) {
            return Some(clause);
        }
        if self.refutes(system.clone()) {
            return None;
        }
        if clause.ranges.len() <= MOST_COMPARED {
            for at in (0..system.len()).rev() {
                let mut negated = system.clone();
                negated[at] = opposite(&system[at]);
                if self.refutes(negated) {
                    system.remove(at);
                }
            }
        }
        clause.ranges.retain(|form, span| self.is_equality(form, span));
        for (key, spans) in system.iter().filter_map(|each| self.keyed(each)) {
            clause.ranges.entry(key).and_modify(|span| *span = span.intersect(&spans[0])).or_insert(spans[0].clone());
        }
        Some(clause)
    }

    /// Whether `a` implies `b`, taking the bound variables of `a` as witnesses for those of `b`.
    pub(super) fn implies(&self, a: &Clause, b: &Clause) -> bool {
        self.setup.meter.charge(4 * b.size());
        let mut doubtful = Vec::new();
        for (form, span) in &b.ranges {
            match a.ranges.get(form) {
                Some(known) if known.is_within(span) => {}
                Some(known) if known.intersect(span).is_empty() => return false,
                _ => doubtful.push((form, span)),
            }
        }
        let ranges = doubtful.into_iter().flat_map(|(form, span)| span.constraints(form, self.form_type(form)));
        let mut goals = ranges.chain(b.others.iter().filter(|other| a.others.binary_search(other).is_err()).cloned());
        let solved = |form: &Linear| self.solved(a, form);
        let is_defined = |wanted: &Definition| {
            a.definitions.iter().any(|known| {
                known.function == wanted.function
                    && known.value == solved(&wanted.value)
                    && known.arguments.iter().cloned().eq(wanted.arguments.iter().map(solved))
            })
        };
        b.definitions.iter().all(|wanted| a.definitions.binary_search(wanted).is_ok() || is_defined(wanted))
            && goals.all(|goal| self.proves(a, Constraint::new(solved(&goal.form), goal.relation)))
    }

    /// The form without the variables that the clause's equalities give.
    fn solved(&self, clause: &Clause, form: &Linear) -> Linear {
        self.setup.meter.charge(20 * clause.size());
        let mut form = form.clone();
        for (key, span) in &clause.ranges {
            if let (Some(value), Some(var)) = (span.single(self.form_type(key)), key.vars().last()) {
                form = substituted(&form, var, &solved_for(&key.clone().shift(&-value), var));
            }
        }
        form
    }

    fn proves(&self, clause: &Clause, goal: Constraint) -> bool {
        if let Some(value) = goal.form.as_constant() {
            return goal.relation.holds(value);
        }
        let excludes = |more: &[Constraint]| self.refutes([&self.inequalities(clause), more].concat());
        let sides =
            |relation: Relation| [goal.form.clone(), -&goal.form].map(|form| Constraint::new(form, relation.clone()));
        match goal.relation {
            Relation::NonNegative | Relation::Positive => excludes(&[opposite(&goal)]),
            Relation::Zero => sides(Relation::Positive).into_iter().all(|side| excludes(&[side])),
            Relation::NonZero => {
                clause.others.contains(&self.normalized(&goal)) || excludes(&sides(Relation::NonNegative))
            }
            Relation::MultipleOf(_) => {
                let goal = self.normalized(&goal);
                goal.form.as_constant().map_or(clause.others.contains(&goal), Rational::is_zero)
            }
        }
    }
}
