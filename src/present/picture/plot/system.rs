//! A conjunction of constraints, as the projection works on it.

use std::cmp::Ordering;

use crate::math::{Constraint, Linear, Rational, Relation, Var};

/// Equalities and inequalities, and forms whose values are whole numbers.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct System {
    pub sides: Vec<Constraint>,
    pub wholes: Vec<Linear>,
}

impl System {
    pub fn equality(&self, var: Var) -> Option<&Linear> {
        let equalities = self.sides.iter().filter(|side| side.relation == Relation::Zero);
        equalities.map(|side| &side.form).find(|form| !form.coefficient(var).is_zero())
    }

    /// About how many constraints eliminating the variable makes.
    pub fn pairs(&self, var: Var) -> usize {
        if self.equality(var).is_some() {
            return 0;
        }
        let count = |sign| self.sides.iter().filter(|side| side.form.coefficient(var).sign() == sign).count();
        1 + count(Ordering::Greater).saturating_mul(count(Ordering::Less))
    }

    pub fn substitute(&mut self, var: Var, value: &Linear) {
        let change = value - Linear::var(var);
        for form in self.sides.iter_mut().map(|side| &mut side.form).chain(&mut self.wholes) {
            *form = &*form + change.scale(&form.coefficient(var));
        }
    }

    /// Keeps the tightest inequality of each direction. False if a constraint without variables fails.
    pub fn simplify(&mut self) -> bool {
        let mut inequalities = Vec::new();
        for Constraint { form, relation } in std::mem::take(&mut self.sides) {
            match form.as_constant() {
                Some(value) if relation.holds(value) => {}
                Some(_) => return false,
                None if relation == Relation::Zero => self.sides.push(Constraint { form, relation }),
                None => inequalities.push(Constraint::new(form.scale(&(Rational::ONE / form.content())), relation)),
            }
        }
        // Forms are ordered by their terms, then by their constants; of two equal ones, the strict comes first.
        inequalities.sort_by(|a, b| a.form.cmp(&b.form).then(b.relation.cmp(&a.relation)));
        inequalities.dedup_by(|later, earlier| later.form.terms() == earlier.form.terms());
        self.sides.append(&mut inequalities);
        self.wholes.retain(|form| !form.as_constant().is_some_and(Rational::is_integer));
        self.wholes.iter().all(|form| form.as_constant().is_none())
    }
}

/// Combines the forms until at most one has the variable, and takes that one out.
pub fn gather(wholes: &mut Vec<Linear>, var: Var) -> Option<Linear> {
    let having: Vec<Linear> = wholes.extract_if(.., |form| !form.coefficient(var).is_zero()).collect();
    having.into_iter().reduce(|mut a, mut b| {
        while !b.coefficient(var).is_zero() {
            let remainder = &a - b.scale(&(a.coefficient(var) / b.coefficient(var)).floor());
            a = std::mem::replace(&mut b, remainder);
        }
        wholes.push(b);
        a
    })
}

/// The same inequality on integers, closed, with whole coefficients that share no factor.
pub fn tightened(side: &Constraint) -> Constraint {
    let mut form = side.form.scale(&(Rational::ONE / side.form.content()));
    let is_strict = side.relation == Relation::Positive;
    form.constant = if is_strict { form.constant.ceil() - Rational::ONE } else { form.constant.floor() };
    Constraint::new(form, Relation::NonNegative)
}
