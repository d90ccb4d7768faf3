//! Sets of values: Miné's Cartesian abstraction, which keeps all that can be said of one variable at a time.
//! γ is the set itself, and the order is inclusion. A set with too many members is ⊤, so every chain is finite.

use std::collections::BTreeSet;
use std::rc::Rc;

use itertools::Itertools;

use super::{Operand, ShowValue, Unary, ValueDomain, inverse, lift, result_type};
use crate::domain::{Domain, Setup};
use crate::limits;
use crate::math::{Class, Comparison, Constraint, Formula, Interval, Linear, Operator, Rational, Relation, Type, Var};
use crate::solver::Lattice;

pub fn build(setup: &Rc<Setup>) -> Domain {
    lift(ValueSets { setup: setup.clone() }, setup)
}

struct ValueSets {
    setup: Rc<Setup>,
}

#[derive(Clone, PartialEq)]
enum Set {
    Finite(BTreeSet<Rational>),
    Anything,
}

impl FromIterator<Rational> for Set {
    fn from_iter<I: IntoIterator<Item = Rational>>(numbers: I) -> Set {
        let mut members = BTreeSet::new();
        for number in numbers {
            members.insert(number);
            if members.len() > limits::VALUE_SET_MEMBERS {
                return Set::Anything;
            }
        }
        Set::Finite(members)
    }
}

impl Set {
    /// The members that pass a test. ⊤ cannot list its own, and stays.
    fn filter(&self, keeps: impl Fn(&Rational) -> bool) -> Set {
        match self {
            Set::Finite(members) => members.iter().filter(|member| keeps(member)).cloned().collect(),
            Set::Anything => Set::Anything,
        }
    }
}

impl ValueSets {
    /// Every pair of members, if both sets are finite.
    fn pairs<'a>(&self, a: &'a Set, b: &'a Set) -> Option<Vec<(&'a Rational, &'a Rational)>> {
        let (Set::Finite(a), Set::Finite(b)) = (a, b) else { return None };
        self.setup.meter.charge(8 * a.len() * b.len());
        Some(a.iter().cartesian_product(b).collect())
    }
}

/// The first members of some pairs, and the second.
fn project(pairs: &[(&Rational, &Rational)]) -> [Set; 2] {
    [pairs.iter().map(|pair| pair.0.clone()).collect(), pairs.iter().map(|pair| pair.1.clone()).collect()]
}

impl Lattice for ValueSets {
    type Element = Set;

    fn bottom(&self) -> Set {
        Set::Finite(BTreeSet::new())
    }

    fn top(&self) -> Set {
        Set::Anything
    }

    fn leq(&self, a: &Set, b: &Set) -> bool {
        match (a, b) {
            (Set::Finite(a), Set::Finite(b)) => a.is_subset(b),
            (_, b) => *b == Set::Anything,
        }
    }

    fn join(&self, a: &Set, b: &Set) -> Set {
        match (a, b) {
            (Set::Finite(a), Set::Finite(b)) => a.union(b).cloned().collect(),
            _ => Set::Anything,
        }
    }

    fn meet(&self, a: &Set, b: &Set) -> Set {
        match a {
            Set::Finite(members) if *b != Set::Anything => b.filter(|member| members.contains(member)),
            Set::Finite(_) => a.clone(),
            Set::Anything => b.clone(),
        }
    }
}

impl ValueDomain for ValueSets {
    fn alpha(&self, range: &Interval, ty: Type) -> Set {
        let range = range.of_type(ty);
        match (range.lo().finite(), range.hi().finite()) {
            _ if range.is_empty() => self.bottom(),
            (Some(lo), Some(hi)) if ty == Type::Int || lo == hi => {
                let upward = std::iter::successors(Some(lo.clone()), |number| Some(number + Rational::ONE));
                upward.take_while(|number| number <= hi).collect()
            }
            _ => Set::Anything,
        }
    }

    fn bounds(&self, value: &Set, _: Type) -> Interval {
        let Set::Finite(members) = value else { return Interval::ALL };
        match (members.first(), members.last()) {
            (Some(least), Some(greatest)) => Interval::new(least.clone(), greatest.clone()),
            _ => Interval::EMPTY,
        }
    }

    fn formula(&self, value: &Set, var: Var, _: Type) -> Formula {
        let Set::Finite(members) = value else { return Formula::All(Vec::new()) };
        let equals = |member: &Rational| Constraint::new(Linear::var(var).shift(&-member), Relation::Zero);
        Formula::Any(members.iter().map(equals).map(Formula::Holds).collect())
    }

    fn restrict(&self, value: &Set, range: &Interval, ty: Type) -> Set {
        match value {
            Set::Finite(_) => {
                value.filter(|member| range.contains(member) && (ty == Type::Real || member.is_integer()))
            }
            Set::Anything => self.alpha(range, ty),
        }
    }

    fn restrict_to_class(&self, value: &Set, class: &Class, ty: Type) -> Set {
        let within_bounds = self.restrict(value, &class.snap(&Interval::ALL), ty);
        within_bounds.filter(|member| class.contains(member))
    }

    fn unary(&self, operator: Unary, a: Operand<Set>) -> Set {
        let image = |range: &Interval| self.alpha(&operator.apply(range), operator.ty(a.ty()));
        let Set::Finite(members) = a.value else { return image(&Interval::ALL) };
        let images = members.iter().map(|member| image(&Interval::point(member.clone())));
        images.fold(self.bottom(), |all, one| self.join(&all, &one))
    }

    fn binary(&self, operator: Operator, a: Operand<Set>, b: Operand<Set>) -> Set {
        if let Some(pairs) = self.pairs(a.value, b.value) {
            return pairs.into_iter().filter_map(|(x, y)| operator.apply(x, y)).collect();
        }
        let bounds = self.bounds(a.value, a.ty()).apply(operator, &self.bounds(b.value, b.ty()), (a.ty(), b.ty()));
        self.alpha(&bounds, result_type(operator, a.ty(), b.ty()))
    }

    fn unary_backward(&self, operator: Unary, a: Operand<Set>, result: &Set) -> Set {
        let wanted = self.bounds(result, operator.ty(a.ty()));
        let within_bounds = self.restrict(a.value, &inverse::unary(operator, &wanted), a.ty());
        within_bounds.filter(|member| {
            let image = operator.apply(&Interval::point(member.clone()));
            self.restrict(result, &image, Type::Real) != self.bottom()
        })
    }

    fn binary_backward(&self, operator: Operator, a: Operand<Set>, b: Operand<Set>, result: &Set) -> [Set; 2] {
        let types = (a.ty(), b.ty());
        let wanted = self.bounds(result, Type::Real);
        let [left, right] =
            inverse::binary(operator, &self.bounds(a.value, types.0), &self.bounds(b.value, types.1), types, &wanted);
        let operands = [self.restrict(a.value, &left, types.0), self.restrict(b.value, &right, types.1)];
        let Some(mut pairs) = self.pairs(&operands[0], &operands[1]) else { return operands };
        pairs.retain(|(x, y)| operator.apply(x, y).is_some_and(|z| self.contains(result, &z)));
        project(&pairs)
    }

    fn compare(&self, comparison: Comparison, a: Operand<Set>, b: Operand<Set>) -> [Set; 2] {
        let types = (a.ty(), b.ty());
        let [left, right] =
            inverse::compare(comparison, &self.bounds(a.value, types.0), &self.bounds(b.value, types.1), types);
        let operands = [self.restrict(a.value, &left, types.0), self.restrict(b.value, &right, types.1)];
        if comparison == Comparison::Eq {
            let common = self.meet(&operands[0], &operands[1]);
            return [common.clone(), common];
        }
        let Some(mut pairs) = self.pairs(&operands[0], &operands[1]) else { return operands };
        pairs.retain(|(x, y)| comparison.holds(x.cmp(y)));
        project(&pairs)
    }

    fn contains(&self, value: &Set, n: &Rational) -> bool {
        match value {
            Set::Finite(members) => members.contains(n),
            Set::Anything => true,
        }
    }

    fn is_whole(&self, value: &Set) -> bool {
        matches!(value, Set::Finite(members) if members.iter().all(Rational::is_integer))
    }

    fn bits(&self, value: &Set) -> u64 {
        let Set::Finite(members) = value else { return 0 };
        members.iter().map(Rational::bits).max().unwrap_or(0)
    }
}

impl ShowValue for ValueSets {
    fn show(&self, value: &Set) -> String {
        match value {
            Set::Finite(members) if members.is_empty() => "⊥".to_owned(),
            Set::Finite(members) => format!("{{{}}}", members.iter().join(", ")),
            Set::Anything => "⊤".to_owned(),
        }
    }

    fn fact(&self, name: &str, value: &Set) -> String {
        format!("{name} ∈ {}", self.show(value))
    }

    fn read(&self, text: &str) -> Option<Set> {
        let members = text.strip_prefix('{')?.strip_suffix('}')?.split(',');
        members.map(|member| Rational::parse(member.trim())).collect()
    }
}
