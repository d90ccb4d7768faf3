//! The operators that a definition leaves out, worked out from the meanings: α ∘ f ∘ γ.
//!
//! Every result is checked to hold the set that it stands for, so these are sound even if the written `alpha` is not.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use itertools::Itertools;

use super::definition::Definition;
use super::value::Value;
use crate::domain::Setup;
use crate::domain::laws::{Operands, Rule};
use crate::domain::value_domain::inverse;
use crate::limits;
use crate::math::{Bound, Class, Comparison, IntegerSet, Interval, Operator, Progression, Rational, Type};

/// In a finite domain, the numbers up to this size and the residues modulo this are told apart. So its operators are the
/// best if its constants and its common period are no larger.
const FINEST: i64 = 12;
/// The work of an operator on two progressions.
const CASE_WORK: usize = 60;
const INTEGERS: (Type, Type) = (Type::Int, Type::Int);

/// An operator and the forms of its operands, and of its result if it runs backward.
type Key = (Operator, Vec<Option<usize>>);

pub struct Derived {
    pub definition: Rc<Definition>,
    pub setup: Rc<Setup>,
    /// The tables of a finite domain, filled as they are needed.
    tables: RefCell<HashMap<Key, [Value; 2]>>,
    /// The work that the tables may still take.
    table_work: Cell<u64>,
}

impl Derived {
    pub fn new(definition: Rc<Definition>, setup: Rc<Setup>) -> Derived {
        Derived { definition, setup, tables: RefCell::default(), table_work: Cell::new(limits::TABLE_WORK) }
    }

    /// Whether the derived operators are known to be the best.
    pub fn is_best(&self) -> bool {
        let parts = self.definition.named.iter().flat_map(|value| value.meaning().progressions()).collect_vec();
        let mut ends = parts.iter().flat_map(|part| [part.range().lo(), part.range().hi()]).filter_map(Bound::finite);
        let is_period = |period: i64| parts.iter().all(|part| Rational::from(period).is_multiple_of(part.step()));
        self.definition.is_finite() && ends.all(|end| end.abs() <= FINEST.into()) && (1..=FINEST).any(is_period)
    }

    pub fn holds(&self, value: &Value, set: &IntegerSet) -> bool {
        let parts = value.meaning().progressions().len();
        let period = if parts > 1 { value.meaning().period().to_i64().unwrap_or(1) as usize } else { 1 };
        self.setup.meter.charge(set.progressions().len() * parts * parts * period);
        set.is_within(value.meaning())
    }

    pub fn leq(&self, a: &Value, b: &Value) -> bool {
        a.is(b) || self.holds(b, a.meaning())
    }

    /// A least value without parameters that holds the set and lies below `above`, or else `above`.
    pub fn least_named(&self, set: &IntegerSet, above: &Value) -> Value {
        if set.is_empty() {
            return self.definition.bottom.clone();
        }
        let mut least = above;
        for value in &self.definition.named {
            if self.holds(value, set) && self.leq(value, least) {
                least = value;
            }
        }
        least.clone()
    }

    /// α of a set that `above` holds. The result is below `above`.
    pub fn abstraction(&self, set: &IntegerSet, above: &Value) -> Value {
        let least = self.least_named(set, above);
        if self.definition.is_finite() || self.holds_only(&least, set) {
            return least;
        }
        let applied = self.definition.apply(Rule::Alpha, &Operands::Range(set.bounds()), &self.setup.meter);
        match applied.and_then(|applied| applied.results.ok()?.pop()) {
            Some(value) if self.holds(&value, set) && self.leq(&value, &least) => value,
            _ => least,
        }
    }

    fn holds_only(&self, value: &Value, set: &IntegerSet) -> bool {
        value.meaning().progressions() == set.progressions()
    }

    pub fn join(&self, a: &Value, b: &Value) -> Value {
        if self.leq(a, b) {
            b.clone()
        } else if self.leq(b, a) {
            a.clone()
        } else {
            self.abstraction(&a.meaning().clone().union(b.meaning()), &self.definition.top)
        }
    }

    pub fn meet(&self, a: &Value, b: &Value) -> Value {
        if self.leq(a, b) {
            a.clone()
        } else if self.leq(b, a) {
            b.clone()
        } else {
            self.abstraction(&self.common(a, b), a)
        }
    }

    pub fn common(&self, a: &Value, b: &Value) -> IntegerSet {
        let pairs = a.meaning().progressions().len() * b.meaning().progressions().len();
        self.setup.meter.charge(20 * pairs + pairs * pairs);
        a.meaning().intersect(b.meaning())
    }

    pub fn opposite(&self, a: &Value) -> Value {
        let opposite = |part: &Progression| Progression::new(&-part.range(), &part.class().scale(&(-1).into()));
        self.abstraction(&a.meaning().progressions().iter().filter_map(opposite).collect(), &self.definition.top)
    }

    /// What is left of each operand if the comparison holds.
    pub fn compare(&self, comparison: Comparison, a: &Value, b: &Value) -> [Value; 2] {
        let passing = |own: &Value, comparison: Comparison, other: &Value| {
            let (set, others) = (own.meaning(), other.meaning().bounds());
            match comparison {
                Comparison::Eq => self.common(own, other),
                Comparison::Ne => others.single().map_or_else(|| set.clone(), |only| set.without(only)),
                Comparison::Le => set.within(&Interval::at_most(others.hi().clone())),
                Comparison::Lt => set.within(&Interval::at_most(others.hi() + Bound::from(-1))),
                Comparison::Ge => set.within(&Interval::at_least(others.lo().clone())),
                Comparison::Gt => set.within(&Interval::at_least(others.lo() + Bound::from(1))),
            }
        };
        [self.abstraction(&passing(a, comparison, b), a), self.abstraction(&passing(b, comparison.mirrored(), a), b)]
    }

    /// For an operator on integers.
    pub fn binary(&self, operator: Operator, a: &Value, b: &Value) -> Value {
        let top = &self.definition.top;
        let by_table = self.tabulated((operator, vec![a.form(), b.form()]), |deadline| {
            let mut candidates = self.definition.named.iter().collect_vec();
            let mut has_result = false;
            for (left, right) in self.cases(a).iter().cartesian_product(&self.cases(b)) {
                let results = self.image(operator, left, right, deadline)?;
                has_result |= !results.is_empty();
                candidates.retain(|candidate| self.holds(candidate, &results));
                if candidates.is_empty() && has_result {
                    break;
                }
            }
            let least =
                candidates.into_iter().fold(top, |least, value| if self.leq(value, least) { value } else { least });
            let result = if has_result { least } else { &self.definition.bottom };
            Some([result.clone(), result.clone()])
        });
        if let Some([result, _]) = by_table {
            return result;
        }
        let bounds = a.meaning().bounds().apply(operator, &b.meaning().bounds(), INTEGERS);
        self.abstraction(&IntegerSet::of_range(&bounds), top)
    }

    /// The parts of two integer operands that can give a member of `result`.
    pub fn binary_backward(&self, operator: Operator, a: &Value, b: &Value, result: &Value) -> [Value; 2] {
        let by_table = self.tabulated((operator, vec![a.form(), b.form(), result.form()]), |deadline| {
            let mut lefts = IntegerSet::default();
            let mut rights = IntegerSet::default();
            for (left, right) in self.cases(a).iter().cartesian_product(&self.cases(b)) {
                if !self.image(operator, left, right, deadline)?.intersect(result.meaning()).is_empty() {
                    lefts.insert(left.clone());
                    rights.insert(right.clone());
                }
            }
            Some([self.least_named(&lefts, a), self.least_named(&rights, b)])
        });
        by_table.unwrap_or_else(|| {
            let [lefts, rights, results] = [a, b, result].map(|value| value.meaning().bounds());
            let [lefts, rights] = inverse::binary(operator, &lefts, &rights, INTEGERS, &results);
            [self.abstraction(&a.meaning().within(&lefts), a), self.abstraction(&b.meaning().within(&rights), b)]
        })
    }

    /// None for an infinite domain, and once the tables have taken too much work.
    fn tabulated(&self, key: Key, find: impl FnOnce(u64) -> Option<[Value; 2]>) -> Option<[Value; 2]> {
        if !self.definition.is_finite() {
            return None;
        }
        if let Some(known) = self.tables.borrow().get(&key) {
            return Some(known.clone());
        }
        // A table is filled once, whoever asks first, so it has a limit of its own and costs the analysis nothing.
        let meter = &self.setup.meter;
        let found = meter.aside(|| {
            let deadline = meter.work() + self.table_work.get();
            let found = find(deadline);
            self.table_work.set(deadline.saturating_sub(meter.work()));
            found
        });
        match &found {
            Some(values) => drop(self.tables.borrow_mut().insert(key, values.clone())),
            None => meter
                .notice(format!("the tables of `{}` are too costly, so it computes on bounds", self.definition.name)),
        }
        found
    }

    /// Splits a meaning into progressions of one sign, on which the operators are regular: each small number alone, and the
    /// others by their residues.
    fn cases(&self, value: &Value) -> Vec<Progression> {
        let parts = self.definition.named.iter().flat_map(|value| value.meaning().progressions()).collect_vec();
        let ends = parts.iter().flat_map(|part| [part.range().lo(), part.range().hi()]).filter_map(Bound::finite);
        let small =
            ends.filter_map(|end| end.abs().to_i64()).filter(|end| *end <= FINEST + 1).max().unwrap_or(0).max(1);
        let is_period = |period: &i64| parts.iter().all(|part| Rational::from(*period).is_multiple_of(part.step()));
        let period = (1..=FINEST).find(is_period).unwrap_or(1);

        let mut grid =
            (-small..=small).filter_map(|n| Progression::new(&Interval::point(n), &Class::INTEGERS)).collect_vec();
        for (tail, residue) in
            [Interval::at_most(-small - 1), Interval::at_least(small + 1)].iter().cartesian_product(0..period)
        {
            grid.extend(Progression::new(tail, &Class::new(period.into(), residue.into())));
        }
        let cases = value.meaning().progressions().iter().cartesian_product(&grid);
        cases.filter_map(|(part, cell)| part.intersect(cell)).collect()
    }

    /// A set that holds `x operator y` for each x and y of two cases. None once the meter passes `deadline`.
    fn image(&self, operator: Operator, a: &Progression, b: &Progression, deadline: u64) -> Option<IntegerSet> {
        let meter = &self.setup.meter;
        let words = (a.range().bits().max(b.range().bits()).max(a.step().bits()).max(b.step().bits()) / 64) as usize;
        meter.charge(CASE_WORK * (1 + words * words));
        if meter.work() > deadline {
            return None;
        }
        let bounds = a.range().apply(operator, b.range(), INTEGERS);
        let class = match (operator, b.range().single().and_then(Rational::to_i64)) {
            (Operator::Add, _) => a.class().plus(&b.class()),
            (Operator::Sub, _) => a.class().plus(&b.class().scale(&(-1).into())),
            (Operator::Mul, _) => a.class().times(&b.class()),
            (_, Some(divisor)) if (-FINEST - 1..=FINEST + 1).contains(&divisor) => {
                meter.charge(CASE_WORK * divisor.unsigned_abs() as usize);
                return Some(divided(operator, a, divisor, &bounds));
            }
            (Operator::Div(_), _) => Class::INTEGERS,
            (Operator::Rem(_), _) => a.class().plus(&b.class().times(&Class::INTEGERS)),
        };
        Some(IntegerSet::of_class(&bounds, &class))
    }
}

/// Dividends of one sign that lie |d| steps apart have one remainder by d, and quotients that lie one step apart.
fn divided(operator: Operator, dividends: &Progression, divisor: i64, bounds: &Interval) -> IntegerSet {
    let result = |dividend: Rational| {
        let result = operator.apply(&dividend, &divisor.into())?;
        let step = if matches!(operator, Operator::Div(_)) { dividends.step().clone() } else { Rational::ZERO };
        Progression::new(bounds, &Class::new(step, result))
    };
    dividends.members().take(divisor.unsigned_abs() as usize).filter_map(result).collect()
}
