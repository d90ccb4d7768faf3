//! The values and the numbers on which the laws are tested.

use itertools::Itertools;

use crate::domain::value_domain::ValueDomain;
use crate::math::{Bound, Class, Interval, Rational, Type, Var};

/// Every pair of the first so many values is tested.
const SIMPLE_VALUES: usize = 26;
/// And so many random pairs of all the values.
const RANDOM_PAIRS: usize = 500;
/// How many members near 0 stand for a value of an infinite lattice, beside its extremes.
const SMALL_MEMBERS: usize = 3;

pub struct Sample<Value> {
    pub value: Value,
    /// Some integers of its γ, the simplest first.
    pub members: Vec<Rational>,
}

pub struct Samples<Value> {
    pub values: Vec<Sample<Value>>,
    /// Indices of `values`.
    pub pairs: Vec<(usize, usize)>,
    /// The numbers that the domain's own rules mention.
    pub constants: Vec<Rational>,
}

/// Orders numbers as a person would try them: 0, 1, −1, 2, ….
pub fn simplicity(n: &Rational) -> (Rational, bool) {
    (n.abs(), n.is_negative())
}

/// Small numbers, a few large ones, and those around each constant and its opposite.
pub fn numbers_around(constants: &[Rational]) -> Vec<Rational> {
    let mut numbers: Vec<Rational> = (0..=7).chain([100, 1001, 1 << 31]).map(Rational::from).collect();
    for constant in constants {
        numbers.extend((-1..=1).map(|offset| constant + Rational::from(offset)));
    }
    numbers.into_iter().flat_map(|n| [-&n, n]).sorted_by_key(simplicity).dedup().collect()
}

impl<Value: Clone + PartialEq> Samples<Value> {
    /// `values` come simplest first. The seed is fixed, so a domain always gets the same report.
    pub fn new<D>(domain: &D, values: Vec<Value>, constants: Vec<Rational>) -> Samples<Value>
    where
        D: ValueDomain<Element = Value> + ?Sized,
    {
        let numbers = numbers_around(&constants);
        let is_finite = domain.elements().is_some();
        let mut samples: Vec<Sample<Value>> = Vec::new();
        for value in values {
            if value == domain.bottom() || samples.iter().any(|sample| sample.value == value) {
                continue;
            }
            let mut members = members(domain, &value, &numbers);
            if !is_finite && members.len() > SMALL_MEMBERS {
                let extremes = members.split_off(SMALL_MEMBERS).into_iter().minmax().into_option();
                members.extend(extremes.into_iter().flat_map(<[Rational; 2]>::from).dedup());
            }
            samples.push(Sample { value, members });
        }
        let simple = if is_finite { samples.len() } else { samples.len().min(SIMPLE_VALUES) };
        let mut pairs = (0..simple).cartesian_product(0..simple).collect_vec();
        if simple < samples.len() {
            let mut random = fastrand::Rng::with_seed(0);
            let mut any = || random.u32(..samples.len() as u32) as usize;
            pairs.extend((0..RANDOM_PAIRS).map(|_| (any(), any())));
        }
        Samples { values: samples, pairs, constants }
    }

    /// For a domain that can only be asked for α of a range or of a class.
    pub fn of_abstractions<D: ValueDomain<Element = Value> + ?Sized>(domain: &D) -> Samples<Value> {
        let values = domain.elements().unwrap_or_else(|| {
            let classes = (2..=6).flat_map(|modulus| (0..modulus).map(move |at| Class::new(modulus.into(), at.into())));
            let of_classes = classes.map(|class| domain.restrict_to_class(&domain.top(), &class, Type::Int));
            ranges(&[]).iter().map(|range| domain.alpha(range, Type::Int)).interleave(of_classes).collect()
        });
        Samples::new(domain, values, Vec::new())
    }
}

/// Ranges between simple numbers and the infinities, then those that end at or beside a constant.
pub fn ranges(constants: &[Rational]) -> Vec<Interval> {
    let simple = [0, 1, -1, 2, -2, 3, 7, -100].map(Bound::from).into_iter().chain([Bound::NegInf, Bound::PosInf]);
    let simple = simple.collect_vec();
    let mut ranges =
        simple.iter().cartesian_product(&simple).map(|(a, b)| Interval::new(a.clone(), b.clone())).collect_vec();
    for n in numbers_around(constants).into_iter().map(Bound::from) {
        for other in [n.clone(), &n + Bound::from(1), Bound::ZERO, Bound::NegInf, Bound::PosInf] {
            ranges.push(Interval::new((&n).min(&other).clone(), (&n).max(&other).clone()));
        }
    }
    ranges.into_iter().filter(|range| !range.is_empty()).unique().collect()
}

/// The members among these numbers, and those next to the value's own bounds and residue.
fn members<D: ValueDomain + ?Sized>(domain: &D, value: &D::Element, numbers: &[Rational]) -> Vec<Rational> {
    let constraints = domain.constraints(value, Var(0), Type::Int);
    let class = constraints.iter().find_map(Class::solving).map_or(Class::INTEGERS, |(_, class)| class);
    let bounds = domain.bounds(value, Type::Int);
    let mut candidates = numbers.to_vec();
    for anchor in [bounds.lo().finite(), bounds.hi().finite(), Some(class.residue())].into_iter().flatten() {
        candidates.extend((-2..=2).map(|steps| anchor + class.modulus() * Rational::from(steps)));
    }
    candidates.retain(|n| domain.contains(value, n));
    candidates.into_iter().sorted_by_key(simplicity).dedup().collect()
}
