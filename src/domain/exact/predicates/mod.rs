//! The deductive semantics (Floyd 1967): an element is a predicate, γ gives its models, and the order is implication
//! as far as a small prover shows it. After `x := e`, P becomes ∃k. P[k/x] ∧ x = e[k/x].

mod clause;
mod prover;
mod simplify;
mod text;

use std::rc::Rc;

use itertools::Itertools;

use crate::cfg::{Atom, Expr};
use crate::domain::{Domain, Fact, Halt, Setup, Show, StateDomain, erase};
use crate::limits;
use crate::logic::elimination::substituted;
use crate::math::{Comparison, Constraint, Formula, Interval, Linear, Rational, Relation, Type, Var};
use crate::solver::Lattice;
use clause::{Clause, Draft};

/// A sorted disjunction.
type Predicate = Vec<Rc<Clause>>;

pub fn build(setup: &Rc<Setup>) -> Domain {
    erase(Predicates { setup: setup.clone() })
}

struct Predicates {
    setup: Rc<Setup>,
}

impl Predicates {
    fn fits(&self, size: usize) -> bool {
        let limit = limits::PREDICATE_SIZE;
        if size > limit {
            self.setup.meter.halt(Halt::Budget(format!("a predicate passed the limit of {limit} facts and disjuncts")));
        }
        size <= limit
    }

    fn finish(&self, clauses: Predicate) -> Predicate {
        let clauses = clauses.into_iter().sorted().dedup().collect_vec();
        let is_true = clauses.first().is_some_and(|first| **first == Clause::default());
        if is_true || !self.fits(clauses.iter().map(|clause| clause.size()).sum()) { self.top() } else { clauses }
    }

    /// Rewrites each disjunct. If several may come to say the same, `merges` compares them all.
    fn map(&self, predicate: &Predicate, merges: bool, rewrite: &dyn Fn(&mut Draft)) -> Predicate {
        let image = |clause: &Rc<Clause>| {
            let mut draft = self.draft(clause);
            rewrite(&mut draft);
            self.simplify(draft).map(Rc::new)
        };
        let clauses = self.finish(predicate.iter().filter_map(image).collect());
        if merges { self.join(&Vec::new(), &clauses) } else { clauses }
    }

    /// One clause for two that differ only in the range of one form, with no gap between the two ranges.
    fn merged(&self, a: &Clause, b: &Clause) -> Option<Clause> {
        let is_alike = a.ranges.keys().eq(b.ranges.keys()) && a.others == b.others && a.definitions == b.definitions;
        let mut differences = a.ranges.iter().zip(b.ranges.values()).filter(|((_, a), b)| a != b);
        let ((form, first), second) = differences.next()?;
        if !is_alike || differences.next().is_some() {
            return None;
        }
        let span = first.union(second)?;
        let mut merged = a.clone();
        if span == super::span::Span::ALL {
            merged.ranges.remove(form);
        } else {
            merged.ranges.insert(form.clone(), span);
        }
        Some(merged)
    }

    fn covers(&self, predicate: &Predicate, clause: &Rc<Clause>) -> bool {
        predicate.binary_search(clause).is_ok() || predicate.iter().any(|other| self.implies(clause, other))
    }

    /// The constraints on the program's variables alone.
    fn visible(&self, clause: &Clause) -> Vec<Constraint> {
        let is_free = |each: &Constraint| each.form.vars().all(|var| self.bound_index(var).is_none());
        self.linear_part(clause).into_iter().filter(is_free).collect()
    }
}

impl Lattice for Predicates {
    type Element = Predicate;

    fn bottom(&self) -> Predicate {
        Vec::new()
    }

    fn top(&self) -> Predicate {
        vec![Rc::default()]
    }

    fn leq(&self, a: &Predicate, b: &Predicate) -> bool {
        self.setup.meter.charge(20 * a.len());
        a.iter().all(|clause| self.covers(b, clause))
    }

    fn join(&self, a: &Predicate, b: &Predicate) -> Predicate {
        let mut all = a.clone();
        for mut clause in b.iter().cloned() {
            if self.covers(&all, &clause) {
                continue;
            }
            while let Some(merged) = all.iter().find_map(|other| self.merged(other, &clause).filter(|m| *m != *clause))
            {
                clause = Rc::new(merged);
            }
            all.retain(|other| !self.implies(other, &clause));
            all.insert(all.partition_point(|other| *other < clause), clause);
        }
        self.finish(all)
    }

    fn meet(&self, a: &Predicate, b: &Predicate) -> Predicate {
        if self.leq(a, b) {
            return a.clone();
        }
        if self.leq(b, a) {
            return b.clone();
        }
        let mut all = Vec::new();
        for other in b.iter().map(|clause| self.draft(clause)) {
            all.extend(self.map(a, false, &|draft| {
                // The bound variables of the two clauses must stay apart.
                let mut other = other.clone();
                let past = draft.bound;
                other.rename(&|var| self.bound_index(var).map_or(var, |at| self.bound_var(at + past, self.ty(var))));
                draft.constraints.append(&mut other.constraints);
                draft.definitions.append(&mut other.definitions);
            }));
            if !self.fits(all.len()) {
                return self.top();
            }
        }
        self.join(&Vec::new(), &all)
    }

    fn is_bottom(&self, a: &Predicate) -> bool {
        a.is_empty()
    }
}

impl StateDomain for Predicates {
    fn assign(&self, predicate: &Predicate, var: Var, value: &Expr) -> Predicate {
        self.map(predicate, !value.vars().contains(&var), &|draft| {
            let value = self.term(draft, value);
            let old = self.quantify(draft, &[var])[0];
            draft.require(Linear::var(var) - substituted(&value, var, &Linear::var(old)), Relation::Zero);
        })
    }

    /// Hoare's rule: Q[e/x].
    fn assign_backward(&self, before: &Predicate, var: Var, value: &Expr, after: &Predicate) -> Predicate {
        let leading = self.map(after, true, &|draft| {
            let stored = self.quantify(draft, &[var])[0];
            let value = self.term(draft, value);
            draft.require(Linear::var(stored) - value, Relation::Zero);
        });
        self.meet(before, &leading)
    }

    fn guard(&self, predicate: &Predicate, atom: &Atom) -> Predicate {
        self.map(predicate, false, &|draft| match atom {
            Atom::Compare(left, comparison, right) => {
                let difference = self.term(draft, left) - self.term(draft, right);
                match comparison {
                    Comparison::Eq => draft.require(difference, Relation::Zero),
                    Comparison::Ne => draft.require(difference, Relation::NonZero),
                    Comparison::Lt => draft.require(-difference, Relation::Positive),
                    Comparison::Le => draft.require(-difference, Relation::NonNegative),
                    Comparison::Gt => draft.require(difference, Relation::Positive),
                    Comparison::Ge => draft.require(difference, Relation::NonNegative),
                }
            }
            Atom::Integral(value, true) => {
                let value = self.term(draft, value);
                draft.require(value, Relation::MultipleOf(Rational::ONE));
            }
            Atom::Integral(value, false) => {
                let fraction = self.term(draft, value) - Linear::var(self.fresh(draft, Type::Int));
                draft.require(Linear::constant(1) - &fraction, Relation::Positive);
                draft.require(fraction, Relation::Positive);
            }
            Atom::Initialized(..) => {}
        })
    }

    fn forget(&self, predicate: &Predicate, dropped: &dyn Fn(Var) -> bool) -> Predicate {
        let is_dropped = |var: &Var| self.bound_index(*var).is_none() && dropped(*var);
        if !predicate.iter().any(|clause| self.draft(clause).vars().iter().any(is_dropped)) {
            return predicate.clone();
        }
        self.map(predicate, true, &|draft| {
            let mut vars = draft.vars();
            vars.retain(is_dropped);
            self.quantify(draft, &vars);
        })
    }

    fn rename(&self, predicate: &Predicate, pairs: &[(Var, Var)]) -> Predicate {
        let image = |var: Var| pairs.iter().find(|pair| pair.0 == var).map_or(var, |pair| pair.1);
        self.map(predicate, false, &|draft| draft.rename(&image))
    }

    /// Those that every disjunct states.
    fn constraints(&self, predicate: &Predicate) -> Vec<Constraint> {
        let each = predicate.iter().map(|clause| self.visible(clause));
        let shared = each.reduce(|all, one| all.into_iter().filter(|constraint| one.contains(constraint)).collect());
        shared.unwrap_or_else(|| vec![Constraint::contradiction()])
    }

    fn constrain(&self, predicate: &Predicate, constraints: &[Constraint]) -> Predicate {
        self.map(predicate, false, &|draft| draft.constraints.extend_from_slice(constraints))
    }

    fn bounds(&self, predicate: &Predicate, var: Var) -> Interval {
        let of_clause = |clause: &Rc<Clause>| {
            clause.ranges.get(&Linear::var(var)).map_or(Interval::ALL, |span| span.hull(self.setup.ty(var)))
        };
        let alone = self.forget(predicate, &|other| other != var);
        alone.iter().map(of_clause).fold(Interval::EMPTY, |all, one| all.hull(&one))
    }

    /// Leaves out what is quantified or not linear, and so may hold more states than the predicate.
    fn formula(&self, predicate: &Predicate) -> Formula {
        Formula::Any(predicate.iter().map(|clause| Formula::conjunction(self.visible(clause))).collect())
    }
}

impl Show for Predicates {
    fn facts(&self, predicate: &Predicate, _scope: &[Var]) -> Vec<Fact> {
        self.describe(predicate)
    }
}
