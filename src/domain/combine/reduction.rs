//! How the factors of a product refine each other. They speak only in bounds, congruences and linear constraints,
//! so there is no rule for any pair of domains (Granger 1992).

use std::collections::{BTreeMap, BTreeSet};

use super::factors::{Product, Tuple};
use crate::cfg::{Atom, Expr, ExprKind};
use crate::domain::Fact;
use crate::math::{Class, Constraint, Linear, Operator, Quotient, Var};

/// Factors can refine each other for ever: x < y in one, y < x in another, and the bounds in a third.
const ROUNDS: usize = 6;

impl Product {
    pub fn reduced(&self, mut tuple: Tuple) -> Tuple {
        if !self.reduce {
            return tuple;
        }
        let mut told: Vec<Option<Vec<Constraint>>> = vec![None; tuple.len()];
        for _ in 0..ROUNDS {
            if self.has_empty_factor(&tuple) {
                break;
            }
            for (at, told) in told.iter_mut().enumerate() {
                told.get_or_insert_with(|| self.factors[at].constraints(&tuple[at]));
            }
            let news: Vec<_> = (0..tuple.len()).map(|at| self.news_for(at, &tuple, &told)).collect();
            for (at, news) in news.iter().enumerate().filter(|(_, news)| !news.is_empty()) {
                let refined = self.factors[at].constrain(&tuple[at], news);
                if !self.factors[at].leq(&tuple[at], &refined) {
                    tuple[at] = refined;
                    told[at] = None;
                }
            }
            if told.iter().all(Option::is_some) {
                break;
            }
        }
        if self.has_empty_factor(&tuple) { self.map(&tuple, &|factor, _| factor.bottom()) } else { tuple }
    }

    /// What the other factors know, and the bounds that follow from it for the factor `at`.
    fn news_for(&self, at: usize, tuple: &Tuple, told: &[Option<Vec<Constraint>>]) -> Vec<Constraint> {
        let own: BTreeSet<&Constraint> = told[at].iter().flatten().collect();
        let mut news = Vec::new();
        for (source, constraints) in told.iter().enumerate().filter(|(source, _)| *source != at) {
            let mut related = BTreeSet::new();
            for constraint in constraints.iter().flatten().filter(|constraint| !own.contains(constraint)) {
                self.setup.meter.charge(8);
                news.push(constraint.clone());
                if constraint.form.terms().len() > 1 {
                    related.extend(constraint.form.vars());
                } else if let Some((var, class)) = Class::solving(constraint) {
                    let bounds = self.factors[at].bounds(&tuple[at], var);
                    let snapped = class.snap(&bounds);
                    // A variable with no number may be unassigned; such a factor takes the congruence itself.
                    if snapped != bounds && !self.factors[at].tracks_initialization() {
                        news.extend(Constraint::within(&Linear::var(var), &snapped));
                    }
                }
            }
            // A factor leaves out the bounds that its relations imply, and the listener may not see them.
            for var in related {
                let bounds = self.factors[source].bounds(&tuple[source], var);
                if !self.factors[at].bounds(&tuple[at], var).is_within(&bounds) {
                    news.extend(Constraint::within(&Linear::var(var), &bounds));
                }
            }
        }
        news
    }

    /// The same expression, with what the shared bounds show: truncation is flooring where no operand is negative,
    /// and only a floored remainder is fixed by a congruence.
    pub fn informed(&self, tuple: &Tuple, expr: &Expr) -> Expr {
        let mut truncates = false;
        expr.walk(&mut |node| truncates |= floored(node).is_some());
        if self.reduce && truncates { self.with_floors(tuple, expr) } else { expr.clone() }
    }

    fn with_floors(&self, tuple: &Tuple, expr: &Expr) -> Expr {
        let expr = expr.map_operands(|operand| self.with_floors(tuple, operand));
        let is_natural = |operand: &Expr| operand.bounds(&|var| self.common_bounds(tuple, var)).lo().sign().is_ge();
        match floored(&expr) {
            Some((operator, a, b)) if is_natural(a) && is_natural(b) => Expr::binary(operator, a.clone(), b.clone()),
            _ => expr,
        }
    }

    pub fn informed_atom(&self, tuple: &Tuple, atom: &Atom) -> Atom {
        match atom {
            Atom::Compare(left, comparison, right) => {
                Atom::Compare(self.informed(tuple, left), *comparison, self.informed(tuple, right))
            }
            other => other.clone(),
        }
    }

    /// Drops each fact about one variable that another factor's facts imply.
    pub fn drop_implied(&self, tuple: &Tuple, facts: &mut [Vec<Fact>]) {
        // For each factor and variable, the constraints on that variable alone.
        let mut alone: BTreeMap<(usize, Var), Vec<Constraint>> = BTreeMap::new();
        for (at, (factor, state)) in self.parts(tuple).enumerate() {
            for constraint in factor.constraints(state) {
                if let [(var, _)] = constraint.form.terms() {
                    alone.entry((at, *var)).or_default().push(constraint);
                }
            }
        }
        let known = |at: usize, var: Var| {
            let mut known = Constraint::within(&Linear::var(var), &self.factors[at].bounds(&tuple[at], var));
            known.extend(alone.get(&(at, var)).into_iter().flatten().cloned());
            known
        };
        let mut is_dropped = vec![vec![false; self.setup.variables.len()]; tuple.len()];
        // The later factors go first, so that of two equal facts the first factor's notation stays.
        for (at, factor) in self.factors.iter().enumerate().rev() {
            facts[at].retain(|fact| {
                let [var] = fact.vars[..] else { return true };
                let heard_from = |source: usize| factor.constrain(&factor.top(), &known(source, var));
                let mut others = (0..tuple.len()).filter(|&other| other != at && !is_dropped[other][var.index()]);
                // Constraints may not tell all of a value: that its variable is assigned, or that it has a gap.
                let own = heard_from(at);
                let is_told =
                    !factor.tracks_initialization() && factor.value(&own, var) == factor.value(&tuple[at], var);
                let is_implied = is_told && others.any(|other| factor.leq(&heard_from(other), &own));
                is_dropped[at][var.index()] |= is_implied;
                !is_implied
            });
        }
    }
}

/// The flooring counterpart of a truncating operator, with its operands.
fn floored(expr: &Expr) -> Option<(Operator, &Expr, &Expr)> {
    match expr.kind() {
        ExprKind::Binary(Operator::Div(Quotient::Truncate), a, b) => Some((Operator::Div(Quotient::Floor), a, b)),
        ExprKind::Binary(Operator::Rem(Quotient::Truncate), a, b) => Some((Operator::Rem(Quotient::Floor), a, b)),
        _ => None,
    }
}
