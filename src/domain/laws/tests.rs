//! Every built-in lattice of values obeys the laws, and each law can fail.

use std::rc::Rc;

use super::{Rule, of_built_in};
use crate::domain::Setup;
use crate::domain::catalog::Catalog;
use crate::domain::value_domain::{Operand, ShowValue, Unary, ValueDomain};
use crate::math::{Bound, Comparison, Interval, Operator, Type, Var};
use crate::solver::Lattice;

#[test]
fn every_lattice_of_values_obeys_them() {
    let setup = Rc::new(Setup::over(&[("x", Type::Int)]));
    let catalog = Catalog::built_in();
    let domains = catalog.entries().iter().filter_map(|entry| entry.domain(&setup));
    let lattices: Vec<_> = domains.flat_map(|domain| domain.abstract_values(&domain.top(), Var(0))).collect();
    assert!(lattices.len() > 10);
    for lattice in lattices {
        let laws = of_built_in(&*lattice.domain);
        assert!(laws.broken().next().is_none(), "{:?}", laws.broken().collect::<Vec<_>>());
    }
}

/// Intervals, with the named fault.
struct Faulty(&'static str);

impl Faulty {
    /// Drops the least number of a result, if this is the faulty operation.
    fn spoil(&self, operation: &str, result: Interval) -> Interval {
        if self.0 == operation { Interval::new(result.lo() + Bound::from(1), result.hi().clone()) } else { result }
    }
}

impl Lattice for Faulty {
    type Element = Interval;

    fn bottom(&self) -> Interval {
        Interval::EMPTY
    }

    fn top(&self) -> Interval {
        Interval::ALL
    }

    fn leq(&self, a: &Interval, b: &Interval) -> bool {
        match self.0 {
            "order beyond γ" => a.is_empty() || a.hi() <= b.hi(),
            "intransitive" => a.is_within(b) && !(*a == Interval::point(0) && *b == Interval::new(-1, 1)),
            _ => a.is_within(b),
        }
    }

    fn join(&self, a: &Interval, b: &Interval) -> Interval {
        self.spoil("join", a.hull(b))
    }

    fn meet(&self, a: &Interval, b: &Interval) -> Interval {
        if self.0 == "meet above b" { a.clone() } else { self.spoil("meet", a.intersect(b)) }
    }

    fn widen(&self, _: &Interval, new: &Interval) -> Interval {
        if matches!(self.0, "widen" | "endless") { self.spoil("widen", new.clone()) } else { Interval::ALL }
    }

    fn narrow(&self, _: &Interval, new: &Interval) -> Interval {
        self.spoil("narrow", new.clone())
    }
}

impl ValueDomain for Faulty {
    fn alpha(&self, range: &Interval, ty: Type) -> Interval {
        self.spoil("alpha", range.of_type(ty))
    }

    fn bounds(&self, value: &Interval, _: Type) -> Interval {
        value.clone()
    }

    fn unary(&self, _: Unary, a: Operand<Interval>) -> Interval {
        self.spoil("neg", -a.value)
    }

    fn binary(&self, operator: Operator, a: Operand<Interval>, b: Operand<Interval>) -> Interval {
        self.spoil(Rule::Arithmetic(operator).name(), a.value.apply(operator, b.value, (Type::Int, Type::Int)))
    }

    fn compare(&self, comparison: Comparison, a: Operand<Interval>, b: Operand<Interval>) -> [Interval; 2] {
        [a.value.clone(), self.spoil(Rule::Compare(comparison).name(), b.value.clone())]
    }
}

impl ShowValue for Faulty {
    fn show(&self, value: &Interval) -> String {
        value.to_string()
    }
}

fn counterexample(fault: &'static str, rule: &str) -> String {
    let laws = of_built_in(&Faulty(fault));
    let law = laws.broken().find(|law| law.rule == rule).unwrap_or_else(|| panic!("`{fault}` is not caught"));
    law.counterexample.clone().unwrap().text
}

#[test]
fn each_law_can_fail() {
    assert!(of_built_in(&Faulty("none")).broken().next().is_none());
    for rule in Rule::all() {
        counterexample(rule.name(), rule.name());
    }
    assert_eq!(counterexample("add", "add"), "[0, 0] + [0, 0] = ⊥, but 0 + 0 = 0");
    assert!(counterexample("endless", "widen").contains("[0, 0] ⊏ [0, 1] ⊏ [0, 2]"));
    assert!(counterexample("meet above b", "leq").contains("which is not below"));
    assert!(counterexample("order beyond γ", "leq").contains("only the first holds"));
    assert!(counterexample("intransitive", "leq").contains("but not [0, 0] ⊑ [-1, 1]"));
}
