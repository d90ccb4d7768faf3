//! A small prover for linear facts, by Fourier–Motzkin elimination. It may miss a proof, and never invents one.

use itertools::Itertools;

use super::Predicates;
use super::clause::{Clause, substituted};
use crate::math::{Constraint, Linear, Rational, Relation, Var};

/// The prover gives up on a system that grows past this many inequalities.
const MOST_INEQUALITIES: usize = 48;

/// What each lower bound on `var` says together with each upper one.
pub fn resolvents(lower: &[&Constraint], upper: &[&Constraint], var: Var) -> Vec<Constraint> {
    let resolvent = |a: &Constraint, b: &Constraint| {
        let form = a.form.scale(&-b.form.coefficient(var)) + b.form.scale(&a.form.coefficient(var));
        let is_strict = [a, b].iter().any(|each| each.relation == Relation::Positive);
        Constraint::new(form, if is_strict { Relation::Positive } else { Relation::NonNegative })
    };
    lower.iter().flat_map(|a| upper.iter().map(move |b| resolvent(a, b))).collect()
}

fn opposite(inequality: &Constraint) -> Constraint {
    let is_strict = inequality.relation == Relation::Positive;
    Constraint::new(-&inequality.form, if is_strict { Relation::NonNegative } else { Relation::Positive })
}

impl Predicates {
    fn inequalities(&self, clause: &Clause) -> Vec<Constraint> {
        let ranges = clause.ranges.iter().filter(|(form, span)| !self.is_equality(form, span));
        ranges.flat_map(|(form, span)| span.constraints(form, self.form_type(form))).collect()
    }

    fn refutes(&self, mut system: Vec<Constraint>) -> bool {
        while system.len() <= MOST_INEQUALITIES {
            self.setup.meter.charge(60 * system.len());
            let mut tightened = Vec::new();
            for inequality in &system {
                match self.keyed(inequality) {
                    Some((key, spans)) => tightened.extend(spans[0].constraints(&key, self.form_type(&key))),
                    None if inequality.relation.holds(&inequality.form.constant) => {}
                    None => return true,
                }
            }
            let Some(var) = tightened.iter().flat_map(|each| each.form.vars()).max() else { return false };
            let side =
                |sign| tightened.iter().filter(|each| each.form.coefficient(var).sign() == sign).collect::<Vec<_>>();
            system = resolvents(&side(std::cmp::Ordering::Greater), &side(std::cmp::Ordering::Less), var);
            system.extend(side(std::cmp::Ordering::Equal).into_iter().cloned());
            system = system.into_iter().sorted().dedup().collect_vec();
        }
        false
    }

    /// Without the inequalities that the others imply. None if they contradict one another.
    pub(super) fn without_redundancy(&self, mut clause: Clause) -> Option<Clause> {
        const MOST_COMPARED: usize = 10;
        let mut system = self.inequalities(&clause);
        if system.len() < 3 || system.iter().all(|each| each.form.terms().len() == 1) {
            return Some(clause);
        }
        if self.refutes(system.clone()) {
            return None;
        }
        for at in (0..system.len()).rev().filter(|_| clause.ranges.len() <= MOST_COMPARED).collect::<Vec<_>>() {
            let mut doubted = system.clone();
            doubted[at] = opposite(&system[at]);
            if self.refutes(doubted) {
                system.remove(at);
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
        let is_defined = |wanted: &super::clause::Definition| {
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
        clause.ranges.iter().fold(form.clone(), |form, (key, span)| {
            let (Some(value), Some((var, factor))) = (span.single(self.form_type(key)), key.terms().last()) else {
                return form;
            };
            substituted(&form, *var, &(Linear::var(*var) - key.clone().shift(&-value).scale(&(Rational::ONE / factor))))
        })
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
