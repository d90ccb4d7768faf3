//! Operations on scalars. Each applies to every segment; a cut that mentions a variable follows it as it changes.

use itertools::Itertools;

use super::hints::{linear, substitute};
use super::{Element, Segments};
use crate::cfg::{Atom, Expr};
use crate::domain::{Declared, StateDomain};
use crate::math::{Comparison, Constraint, Formula, Interval, Linear, Rational, Relation, Type, Var};
use crate::solver::Lattice;

/// How many bounds on a variable may take its place in a cut.
const MOST_STAND_INS: usize = 3;

impl Segments {
    pub(super) fn linear(&self, element: &Element, expr: &Expr) -> Option<Linear> {
        linear(expr, &|operand, range| operand.bounds(&|var| self.bounds(element, var)).is_within(range))
    }

    /// Forms over the variables that stay: those that equal `var`, then those that bound it.
    fn stand_ins(&self, element: &Element, var: Var, dropped: &dyn Fn(Var) -> bool) -> (Option<Linear>, Vec<Linear>) {
        let kept = self.inner.forget(&element.scalars, &|other| other != var && dropped(other));
        let mut bounds = Vec::new();
        for constraint in self.inner.constraints(&kept) {
            let Constraint { form, relation } = constraint.with_whole_numbers();
            let coefficient = form.coefficient(var);
            if coefficient.abs() != Rational::ONE || form.vars().any(|var| self.inner.setup.ty(var) != Type::Int) {
                continue;
            }
            let solved = Linear::var(var) - form.scale(&coefficient);
            match relation {
                Relation::Zero => return (Some(solved), Vec::new()),
                Relation::NonNegative => bounds.push(solved),
                _ => {}
            }
        }
        // A relation says more than a constant does.
        bounds.sort_by_key(|bound| bound.as_constant().is_some());
        bounds.truncate(MOST_STAND_INS);
        (None, bounds)
    }

    /// The same state with no cut on these variables. After `while i < n`, `[0, i)` becomes `[0, n)`.
    pub(super) fn release(&self, element: &Element, dropped: &dyn Fn(Var) -> bool) -> Element {
        let mut element = element.clone();
        let vars: Vec<Var> = element.cuts.iter().flat_map(Linear::vars).filter(|&var| dropped(var)).unique().collect();
        for var in vars {
            let (equal, bounds) = self.stand_ins(&element, var, dropped);
            let on_var = element.cuts.iter().filter(|cut| !cut.coefficient(var).is_zero());
            for cut in on_var.cloned().collect_vec() {
                if !element.cuts.contains(&cut) || self.merge_if_idle(&mut element, &cut) {
                    continue;
                }
                if let Some(equal) = &equal {
                    self.rewrite(&mut element, &cut, &substitute(&cut, var, equal));
                    continue;
                }
                let mut new = bounds.iter().map(|bound| substitute(&cut, var, bound)).collect_vec();
                new.retain(|cut| !element.cuts.contains(cut));
                for cut in &new {
                    self.split(&mut element, cut);
                }
                self.merge(&mut element, &cut);
                self.merge_idle(&mut element, &new);
                self.shrink(&mut element, &[]);
            }
        }
        element
    }

    /// `var := var + step`: what was below `i + 1` is below `i`.
    fn advance(&self, element: &Element, var: Var, step: &Linear, value: &Expr) -> Element {
        let mut element = element.clone();
        let old_value = &Linear::var(var) - step;
        for cut in &mut element.cuts {
            *cut = substitute(cut, var, &old_value);
        }
        let mut element = self.map(element, |state| self.inner.assign(state, var, value));
        for cut in element.cuts.clone() {
            if !cut.coefficient(var).is_zero() && !self.hints.borders_access(&cut) {
                self.merge(&mut element, &cut);
            }
        }
        element
    }

    /// A test may empty the segment of one cell, as `a[i] ≠ x` does where `a[i] = x`. That cell exists, so only the
    /// states in which it lies in another segment are left.
    fn learn_from_cells(&self, mut element: Element) -> Element {
        for cut in element.cuts.clone() {
            if !element.cuts.contains(&cut.clone().shift(&Rational::ONE)) {
                continue;
            }
            let holders =
                element.segments.iter().filter(|segment| self.holds_index(&element, segment, &cut) == Some(true));
            let mut known = self.inner.join_all(holders.map(|segment| self.project(&segment.state)));
            if let Some(least) = &self.least {
                let least = Expr::constant(least.clone());
                known = self
                    .inner
                    .join(&known, &self.inner.compare(&element.scalars, self.expr(&cut), Comparison::Lt, least));
            }
            if !self.inner.leq(&element.scalars, &known) {
                element = self.map(element, |state| self.inner.meet(state, &known));
            }
        }
        element
    }
}

impl StateDomain for Segments {
    fn assign(&self, element: &Element, var: Var, value: &Expr) -> Element {
        let form = self.linear(element, value).filter(|_| self.inner.setup.ty(var) == Type::Int);
        if let Some(form) = form.as_ref().filter(|form| form.coefficient(var) == Rational::ONE) {
            return self.advance(element, var, &(form - &Linear::var(var)), value);
        }
        let released = self.release(element, &|other| other == var);
        let mut assigned = self.map(released, |state| self.inner.assign(state, var, value));
        if let Some(form) = form.filter(|form| form.coefficient(var).is_zero()) {
            self.add_cuts(&mut assigned, &self.hints.starts(var, &form));
        }
        self.pruned(assigned)
    }

    fn assign_backward(&self, before: &Element, var: Var, value: &Expr, after: &Element) -> Element {
        // Without cuts on the variable, k lies in the same segment before and after.
        let after = self.release(after, &|other| other == var);
        let back = |after: &_| self.inner.assign_backward(&before.scalars, var, value, after);
        self.meet(before, &self.map(after, back))
    }

    fn guard(&self, element: &Element, atom: &Atom) -> Element {
        let guarded = self.map(element.clone(), |state| self.inner.guard(state, atom));
        if guarded.segments.len() < element.segments.len() { self.learn_from_cells(guarded) } else { guarded }
    }

    fn forget(&self, element: &Element, dropped: &dyn Fn(Var) -> bool) -> Element {
        let mut left = self.map(self.release(element, dropped), |state| self.inner.forget(state, dropped));
        if self.inner.layout.arrays.keys().all(|&array| dropped(array)) {
            left = self.with_cuts(&left, &[]);
        }
        left
    }

    fn rename(&self, element: &Element, pairs: &[(Var, Var)]) -> Element {
        let is_source = |var| pairs.iter().any(|pair| pair.0 == var);
        let is_overwritten = |var| !is_source(var) && pairs.iter().any(|pair| pair.1 == var);
        let mut element = self.release(element, &is_overwritten);
        let image = |var| pairs.iter().find(|pair| pair.0 == var).map_or(var, |pair| pair.1);
        for cut in &mut element.cuts {
            let terms = cut.terms().iter().map(|(var, coefficient)| (image(*var), coefficient.clone()));
            *cut = Linear::new(terms, cut.constant.clone());
        }
        self.map(element, |state| self.inner.rename(state, pairs))
    }

    fn declare(&self, element: &Element, declared: &Declared) -> Element {
        self.map(self.release(element, &|var| var == declared.var), |state| self.inner.declare(state, declared))
    }

    fn tracks_initialization(&self) -> bool {
        self.inner.tracks_initialization()
    }

    fn constraints(&self, element: &Element) -> Vec<Constraint> {
        self.inner.constraints(&element.scalars)
    }

    fn constrain(&self, element: &Element, constraints: &[Constraint]) -> Element {
        self.map(element.clone(), |state| self.inner.constrain(state, constraints))
    }

    fn bounds(&self, element: &Element, var: Var) -> Interval {
        self.inner.bounds(&element.scalars, var)
    }

    fn formula(&self, element: &Element) -> Formula {
        self.inner.formula(&self.reduced_scalars(element))
    }
}
