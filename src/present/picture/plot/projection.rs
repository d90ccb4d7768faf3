//! The projection of a formula on the plane of two variables.
//!
//! Other variables are eliminated by substitution, by Euclid's algorithm on congruences, and by Fourier–Motzkin.
//! The last is exact over the rationals. For an integer it is exact when one of each pair of bounds is a whole number
//! (Pugh's Omega test); otherwise the projection may be too large, and says so.

use itertools::Itertools;

use super::region::{AXES, Piece};
use super::system::{System, gather, tightened};
use crate::cfg::Variable;
use crate::math::{Constraint, Formula, Linear, Rational, Relation, Type, Var};

/// The terms that one conjunction's eliminations may go through.
const CONJUNCTION_WORK: usize = 60_000;
/// The work of drawing one piece, in the same units.
const PIECE_WORK: usize = 20;
/// The cases that a conjunction of disjunctions is multiplied out to.
const MOST_CASES: usize = 64;

pub struct Projection {
    /// Their union holds every pair of values that the formula allows.
    pub pieces: Vec<Piece>,
    pub fidelity: Fidelity,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fidelity {
    /// The projection holds no other pair.
    Exact,
    /// The other variables may rule some out.
    Loose,
    /// It is only the bounds of the two variables.
    Bounds,
}

/// The variable on each axis. An axis with none is left free.
pub type Plane = [Option<Var>; 2];

/// None if that takes more than this `work`.
pub fn project(formula: &Formula, plane: Plane, variables: &[Variable], work: usize) -> Option<Projection> {
    let mut projector = Projector { plane, variables, is_exact: true, conjunction_work: 0, work };
    let mut systems = Vec::new();
    let cases = projector.cases(formula);
    projector.work = work.checked_sub(PIECE_WORK * cases.len())?;
    for conjunction in cases {
        projector.conjunction_work = CONJUNCTION_WORK;
        systems.extend(projector.conjunction(conjunction)?);
    }
    systems.sort();
    systems.dedup();
    let pieces = systems.into_iter().filter_map(|system| projector.piece(system)).collect();
    Some(Projection { pieces, fidelity: if projector.is_exact { Fidelity::Exact } else { Fidelity::Loose } })
}

/// An inequality in which the variable being eliminated has the coefficient 1 or −1.
struct VariableBound {
    form: Linear,
    relation: Relation,
    /// The variable can take the value of this bound, so pairing it with another loses nothing.
    is_sharp: bool,
}

struct Projector<'a> {
    plane: Plane,
    variables: &'a [Variable],
    is_exact: bool,
    /// The work that is left for the conjunction at hand, and for them all.
    conjunction_work: usize,
    work: usize,
}

impl Projector<'_> {
    fn spend(&mut self, terms: usize) -> Option<()> {
        self.conjunction_work = self.conjunction_work.checked_sub(terms)?;
        self.work = self.work.checked_sub(terms)?;
        Some(())
    }

    fn is_shown(&self, var: Var) -> bool {
        self.plane.contains(&Some(var))
    }

    fn is_integer(&self, var: Var) -> bool {
        self.variables[var.index()].ty == Type::Int
    }

    /// The disjunctive normal form.
    fn cases(&mut self, formula: &Formula) -> Vec<Vec<Constraint>> {
        match formula {
            Formula::Holds(constraint) => vec![vec![constraint.clone()]],
            Formula::Any(parts) => parts.iter().flat_map(|part| self.cases(part)).collect(),
            Formula::All(parts) => {
                let mut all = vec![Vec::new()];
                for part in parts {
                    let cases = self.cases(part);
                    if let [only] = &cases[..] {
                        for case in &mut all {
                            case.extend_from_slice(only);
                        }
                    } else if all.len() > 1 && all.len() * cases.len() > MOST_CASES {
                        // Leaving a conjunct out only makes the projection larger.
                        self.is_exact = false;
                    } else {
                        all = all.iter().cartesian_product(&cases).map(|(a, b)| [&a[..], b].concat()).collect();
                    }
                }
                all
            }
        }
    }

    /// Groups of constraints that share no variable with the plane matter only if they have no solution.
    fn conjunction(&mut self, constraints: Vec<Constraint>) -> Option<Vec<System>> {
        let shown: Vec<Var> = self.plane.into_iter().flatten().collect();
        let (near, mut rest) = connected(constraints, shown);
        while let Some(first) = rest.first().map(|constraint| constraint.form.vars().next()) {
            self.work = self.work.checked_sub(rest.len() / 16)?;
            let (group, others) = match first {
                Some(var) => connected(rest, vec![var]),
                None => (vec![rest.swap_remove(0)], rest),
            };
            if self.group(group)?.is_empty() {
                return Some(Vec::new());
            }
            rest = others;
        }
        self.group(near)
    }

    fn group(&mut self, constraints: Vec<Constraint>) -> Option<Vec<System>> {
        let mut vars = constraints.iter().flat_map(|constraint| constraint.form.vars()).sorted().dedup().collect_vec();
        vars.retain(|&var| !self.is_shown(var));
        let signs = |constraint: Constraint| match constraint.relation {
            Relation::NonZero => {
                let positive = |form| Formula::Holds(Constraint::new(form, Relation::Positive));
                Formula::Any(vec![positive(-&constraint.form), positive(constraint.form)])
            }
            _ => Formula::Holds(constraint),
        };
        let mut systems = Vec::new();
        for case in self.cases(&Formula::All(constraints.into_iter().map(signs).collect())) {
            let mut system = System::default();
            system.wholes.extend(vars.iter().filter(|&&var| self.is_integer(var)).map(|&var| Linear::var(var)));
            for constraint in case {
                match &constraint.relation {
                    Relation::MultipleOf(unit) => system.wholes.push(constraint.form.scale(&(Rational::ONE / unit))),
                    _ => system.sides.push(constraint),
                }
            }
            let mut hidden = vars.clone();
            while system.simplify() {
                let size = system.sides.iter().map(|side| side.form.terms().len()).sum::<usize>();
                self.spend(size + system.wholes.len())?;
                let Some(at) = (0..hidden.len()).min_by_key(|&at| system.pairs(hidden[at])) else {
                    systems.push(system);
                    break;
                };
                self.spend(system.pairs(hidden[at]) + hidden.len() * size / 16)?;
                self.eliminate(&mut system, hidden.swap_remove(at));
            }
        }
        Some(systems)
    }

    fn eliminate(&mut self, system: &mut System, var: Var) {
        // The value of `var` that makes the form zero.
        let root = |form: &Linear| Linear::var(var) - form.scale(&(Rational::ONE / form.coefficient(var)));
        if let Some(value) = system.equality(var).map(root) {
            return system.substitute(var, &value);
        }
        // From here on, `var` stands for the whole number that its one congruence is equal to.
        let congruence = gather(&mut system.wholes, var);
        if let Some(form) = &congruence {
            system.substitute(var, &(root(form) + Linear::var(var).scale(&(Rational::ONE / form.coefficient(var)))));
        }
        let mut lower = Vec::new();
        let mut upper = Vec::new();
        for side in std::mem::take(&mut system.sides) {
            if side.form.coefficient(var).is_zero() {
                system.sides.push(side);
                continue;
            }
            let is_integral = congruence.is_some() && side.form.vars().all(|v| v == var || self.is_integer(v));
            let side = if is_integral { tightened(&side) } else { side };
            let factor = side.form.coefficient(var);
            let is_sharp = congruence.is_none() || is_integral && factor.abs() == Rational::ONE;
            let form = side.form.scale(&(Rational::ONE / factor.abs()));
            let bounds = if factor.is_positive() { &mut lower } else { &mut upper };
            bounds.push(VariableBound { form, relation: side.relation, is_sharp });
        }
        for (low, high) in lower.iter().cartesian_product(&upper) {
            self.is_exact &= low.is_sharp || high.is_sharp;
            let relation = low.relation.clone().max(high.relation.clone());
            system.sides.push(Constraint::new(&low.form + &high.form, relation));
        }
    }

    /// Renames the variables to the axes.
    fn piece(&self, system: System) -> Option<Piece> {
        let axis = |var| AXES[usize::from(self.plane[0] != Some(var))];
        let renamed = |form: &Linear| {
            Linear::new(form.terms().iter().map(|(var, factor)| (axis(*var), factor.clone())), form.constant.clone())
        };
        let is_integral = |form: &Linear| form.vars().all(|var| self.is_integer(var));
        let side = |side: &Constraint| {
            let is_loose = side.relation == Relation::Positive && is_integral(&side.form);
            let side = if is_loose { tightened(side) } else { side.clone() };
            Constraint::new(renamed(&side.form), side.relation)
        };
        let follows_from_types = |form: &Linear| {
            is_integral(form) && form.constant.is_integer() && form.terms().iter().all(|term| term.1.is_integer())
        };
        let is_sparse = !system.wholes.iter().all(follows_from_types);
        let integers = self.plane.into_iter().flatten().filter(|&var| self.is_integer(var)).map(Linear::var);
        let mut wholes: Vec<Linear> =
            system.wholes.iter().cloned().chain(integers).map(|form| renamed(&form)).collect();
        let [second, first] = [AXES[1], AXES[0]].map(|axis| gather(&mut wholes, axis));
        if !wholes.iter().all(|form| form.constant.is_integer()) {
            return None;
        }
        Piece::new(system.sides.iter().map(side).collect(), first.into_iter().chain(second).collect(), is_sparse)
    }
}

/// The constraints that a chain of shared variables ties to these, and the others.
fn connected(mut rest: Vec<Constraint>, mut vars: Vec<Var>) -> (Vec<Constraint>, Vec<Constraint>) {
    let mut tied = Vec::new();
    let mut done = 0;
    while let Some(&var) = vars.get(done) {
        for constraint in rest.extract_if(.., |constraint| constraint.form.vars().any(|other| other == var)) {
            let new: Vec<Var> = constraint.form.vars().filter(|other| !vars.contains(other)).collect();
            vars.extend(new);
            tied.push(constraint);
        }
        done += 1;
    }
    (tied, rest)
}
