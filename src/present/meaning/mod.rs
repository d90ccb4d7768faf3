//! Compares sets of states by what they mean, whatever the domain or the way they are written.
//!
//! A formula is satisfied by branch and bound: polyhedra and grids refute a case, and only a state that is checked
//! against the formula itself confirms one.

mod guess;
mod values;
mod words;

use std::rc::Rc;

pub use guess::{Guessed, read_guess};
pub use values::split;

use itertools::Itertools;

use crate::cfg::Variable;
use crate::domain::{Domain, Setup, State, combine, relational};
use crate::limits;
use crate::math::{Constraint, Formula, Interval, Linear, Rational, Relation, Type, Var};

/// How often a case is cut at a value, beyond once for each variable, before the search gives it up.
const DEEPEST_SPLIT: usize = 32;
/// A congruence with a modulus up to this is negated by listing the other residues.
const MOST_RESIDUES: i64 = 64;

/// Values for the variables that matter, sorted; any other may have any value.
pub type Valuation = Vec<(Var, Rational)>;

pub enum Inclusion {
    Holds,
    /// This state is in the first set and not in the second.
    Broken(Valuation),
    Undecided,
}

pub struct Judge {
    domain: Domain,
    setup: Rc<Setup>,
}

/// A part of the search: the states of `region` that satisfy the `open` formulas.
#[derive(Clone)]
struct Case<'a> {
    region: State,
    /// Disjunctions and disequalities, which a region cannot hold.
    open: Vec<&'a Formula>,
    /// How often it was cut at a variable's value.
    splits: usize,
}

impl Judge {
    pub fn new(variables: Rc<[Variable]>) -> Judge {
        let setup = Rc::new(Setup::new(variables));
        let factors = vec![relational::polyhedra(&setup), relational::grids(&setup)];
        Judge { domain: combine::product(factors, true, &setup), setup }
    }

    pub fn work(&self) -> u64 {
        self.setup.meter.work()
    }

    pub fn charge(&self, units: usize) {
        self.setup.meter.charge(units);
    }

    /// Whether every state of `inner` is one of `outer`.
    pub fn includes(&self, outer: &Formula, inner: &Formula) -> Inclusion {
        if outer == inner {
            return Inclusion::Holds;
        }
        let limit = self.work() + limits::INCLUSION_WORK;
        let mut answer = Inclusion::Holds;
        // Both lists tend to come in one order, so a search goes on from the last find.
        let has = |list: &[&Formula], from: &mut usize, wanted: &Formula| {
            let ahead = (0..list.len()).find(|ahead| list[(*from + ahead) % list.len()] == wanted);
            self.charge(ahead.unwrap_or(list.len()));
            ahead.inspect(|ahead| *from = (*from + ahead) % list.len()).is_some()
        };
        let (alternatives, given, mut cursors) = (disjuncts(outer), conjuncts(inner), [0, 0]);
        for part in disjuncts(inner) {
            if self.work() > limit {
                return Inclusion::Undecided;
            }
            if has(&alternatives, &mut cursors[0], part) {
                continue;
            }
            for wanted in conjuncts(outer) {
                if self.work() > limit {
                    return Inclusion::Undecided;
                }
                if has(&given, &mut cursors[1], wanted) {
                    continue;
                }
                match self.escape(part, wanted, limit) {
                    Inclusion::Holds => {}
                    Inclusion::Undecided => answer = Inclusion::Undecided,
                    broken => return broken,
                }
            }
        }
        answer
    }

    /// Looks for a state of `inner` outside `outer`.
    fn escape(&self, inner: &Formula, outer: &Formula, limit: u64) -> Inclusion {
        let goal = Formula::All(vec![inner.clone(), self.negation(outer)]);
        let mut vars = Vec::new();
        let atoms = survey(inner, &mut vars) + survey(outer, &mut vars);
        let vars = vars.into_iter().sorted().dedup().collect_vec();
        self.charge(atoms);
        let whole = Case { region: self.domain.top(), open: Vec::new(), splits: 0 };
        let (mut cases, mut answer) = (vec![self.assuming(&whole, &goal)], Inclusion::Holds);
        while let Some(mut case) = cases.pop() {
            if self.domain.is_empty(&case.region) {
                continue;
            }
            self.charge(20 * atoms + 100);
            if self.work() > limit {
                return Inclusion::Undecided;
            }
            let (model, first_choice) = self.sample(&case.region, &vars);
            let value_of = |var| model[model.partition_point(|entry| entry.0 < var)].1.clone();
            if inner.holds(&value_of) && !outer.holds(&value_of) {
                return Inclusion::Broken(model);
            }
            let broken = case.open.iter().position(|formula| !formula.holds(&value_of));
            match (broken.map(|index| case.open.swap_remove(index)), first_choice) {
                (Some(Formula::Holds(nonzero)), _) => {
                    cases.extend(self.signs(&case, &nonzero.form).into_iter().take(2))
                }
                (Some(choice), _) => cases.extend(self.alternatives(case, choice).into_iter().rev()),
                // The region is one state, and that is no way out.
                (None, None) => {}
                (None, Some(_)) if case.splits > vars.len() + DEEPEST_SPLIT => answer = Inclusion::Undecided,
                (None, Some(form)) => cases.extend(self.signs(&Case { splits: case.splits + 1, ..case }, &form)),
            }
        }
        answer
    }

    fn assuming<'a>(&self, case: &Case<'a>, formula: &'a Formula) -> Case<'a> {
        let (mut constraints, mut open) = (Vec::new(), case.open.clone());
        for part in conjuncts(formula) {
            match part {
                Formula::Holds(constraint) if constraint.relation != Relation::NonZero => {
                    constraints.push(constraint.clone())
                }
                _ => open.push(part),
            }
        }
        self.charge(open.len());
        Case { region: self.domain.constrain(&case.region, &constraints), open, splits: case.splits }
    }

    /// A case for each disjunct. Where it is cheap, each leaves out the states of those before it.
    fn alternatives<'a>(&self, mut rest: Case<'a>, choice: &'a Formula) -> Vec<Case<'a>> {
        let next = |part| {
            let case = self.assuming(&rest, part);
            if let Formula::Holds(opposite) = self.negation(part) {
                rest.region = self.domain.constrain(&rest.region, &[opposite]);
            }
            case
        };
        disjuncts(choice).into_iter().map(next).collect()
    }

    /// The cases in which the form is negative, positive and zero.
    fn signs<'a>(&self, case: &Case<'a>, form: &Linear) -> [Case<'a>; 3] {
        [(-form, Relation::Positive), (form.clone(), Relation::Positive), (form.clone(), Relation::Zero)].map(
            |(form, relation)| Case {
                region: self.domain.constrain(&case.region, &[Constraint::new(form, relation)]),
                ..case.clone()
            },
        )
    }

    /// A small state, likely but not sure to be in the region, and x − v for the first value v that was a choice.
    fn sample(&self, region: &State, vars: &[Var]) -> (Valuation, Option<Linear>) {
        let (mut region, mut model, mut first_choice) = (region.clone(), Valuation::new(), None);
        for &var in vars {
            let bounds = self.domain.bounds(&region, var).of_type(self.setup.ty(var));
            let mut tried = candidates(&bounds, self.setup.ty(var)).into_iter().map(|value| {
                let form = Linear::var(var).shift(&-&value);
                (self.domain.constrain(&region, &[Constraint::new(form.clone(), Relation::Zero)]), form, value)
            });
            let Some(first) = tried.next() else {
                model.push((var, Rational::ZERO));
                continue;
            };
            let feasible = |(fixed, ..): &(State, Linear, Rational)| !self.domain.is_empty(fixed);
            let (fixed, form, value) = if feasible(&first) { first } else { tried.find(feasible).unwrap_or(first) };
            if bounds.single().is_none() {
                first_choice.get_or_insert(form);
            }
            model.push((var, value));
            region = fixed;
        }
        (model, first_choice)
    }

    /// At least the states outside the formula: exactly those, but for a congruence with too many residues.
    fn negation(&self, formula: &Formula) -> Formula {
        let each = |parts: &[Formula]| parts.iter().map(|part| self.negation(part)).collect();
        let Constraint { form, relation } = match formula {
            Formula::All(parts) => return Formula::Any(each(parts)),
            Formula::Any(parts) => return Formula::All(each(parts)),
            Formula::Holds(constraint) => constraint.with_whole_numbers(),
        };
        match relation {
            Relation::Zero => holds(form, Relation::NonZero),
            Relation::NonZero => holds(form, Relation::Zero),
            Relation::NonNegative => holds(-form, Relation::Positive),
            Relation::Positive => holds(-form, Relation::NonNegative),
            Relation::MultipleOf(ref modulus) => match modulus.to_i64() {
                Some(modulus @ ..=MOST_RESIDUES) if form.vars().all(|var| self.setup.ty(var) == Type::Int) => {
                    let residue = |residue: i64| holds(form.clone().shift(&residue.into()), relation.clone());
                    Formula::Any((1..modulus).map(residue).collect())
                }
                _ => Formula::TRUE,
            },
        }
    }
}

fn holds(form: Linear, relation: Relation) -> Formula {
    Formula::Holds(Constraint::new(form, relation))
}

/// The value nearest to 0, then some beside it, since a bound may be strict or a congruence may rule it out.
fn candidates(bounds: &Interval, ty: Type) -> Vec<Rational> {
    let Some(nearest) = bounds.clamp(&Rational::ZERO) else { return Vec::new() };
    let mut values: Vec<Rational> = [0, 1, -1, 2, -2].into_iter().map(|by| &nearest + Rational::from(by)).collect();
    if let (Type::Real, Some(lo), Some(hi)) = (ty, bounds.lo().finite(), bounds.hi().finite()) {
        values.push((lo + hi) / Rational::from(2));
    }
    values.retain(|value| bounds.contains(value));
    values
}

fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    operands(formula, true)
}

fn disjuncts(formula: &Formula) -> Vec<&Formula> {
    operands(formula, false)
}

/// Of nested conjunctions, or of nested disjunctions.
fn operands(formula: &Formula, of_conjunction: bool) -> Vec<&Formula> {
    let (mut found, mut pending) = (Vec::new(), vec![formula]);
    while let Some(next) = pending.pop() {
        match next {
            Formula::All(parts) | Formula::Any(parts)
                if parts.len() == 1 || matches!(next, Formula::All(_)) == of_conjunction =>
            {
                pending.extend(parts.iter().rev());
            }
            _ => found.push(next),
        }
    }
    found
}

/// Adds the variables of a formula to the list, with repeats, and counts its constraints.
fn survey(formula: &Formula, vars: &mut Vec<Var>) -> usize {
    match formula {
        Formula::Holds(constraint) => {
            vars.extend(constraint.form.vars());
            1
        }
        Formula::All(parts) | Formula::Any(parts) => parts.iter().map(|part| survey(part, vars)).sum(),
    }
}
