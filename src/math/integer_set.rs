//! Sets of integers that are finite unions of arithmetic progressions. Membership and inclusion are exact.

use std::fmt;

use itertools::Itertools;

use super::{Bound, Class, Constraint, Formula, Interval, Linear, Rational, Relation, Type, Var};

/// The members of a congruence class that lie in a range. It is never empty, and its ends are members.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progression {
    range: Interval,
    /// All the integers, if there is just one member; so equality is structural.
    class: Class,
}

impl Progression {
    /// `class` is a class of integers.
    pub fn new(range: &Interval, class: &Class) -> Option<Progression> {
        let range = if *class == Class::INTEGERS { range.of_type(Type::Int) } else { class.snap(range) };
        if range.is_empty() {
            return None;
        }
        let class = if range.single().is_some() { Class::INTEGERS } else { class.clone() };
        Some(Progression { range, class })
    }

    pub fn range(&self) -> &Interval {
        &self.range
    }

    /// The least class that holds it.
    pub fn class(&self) -> Class {
        self.range.single().map_or_else(|| self.class.clone(), |only| Class::point(only.clone()))
    }

    /// The distance between neighbours.
    pub fn step(&self) -> &Rational {
        self.class.modulus()
    }

    /// Its least member, or else its greatest, or else one near 0.
    pub fn anchor(&self) -> &Rational {
        self.range.lo().finite().or(self.range.hi().finite()).unwrap_or(self.class.residue())
    }

    /// The members from the anchor on.
    pub fn members(&self) -> impl Iterator<Item = Rational> {
        let descends = self.range.lo().finite().is_none() && self.range.hi().finite().is_some();
        let step = if descends { -self.step() } else { self.step().clone() };
        itertools::iterate(self.anchor().clone(), move |n| n + &step).take_while(|n| self.range.contains(n))
    }

    pub fn contains(&self, n: &Rational) -> bool {
        self.range.contains(n) && (self.class == Class::INTEGERS || self.class.contains(n))
    }

    pub fn within(&self, range: &Interval) -> Option<Progression> {
        Progression::new(&self.range.intersect(range), &self.class)
    }

    pub fn intersect(&self, other: &Progression) -> Option<Progression> {
        if other.class == Class::INTEGERS {
            return self.within(&other.range);
        }
        Progression::new(&self.range.intersect(&other.range), &self.class.intersect(&other.class)?)
    }

    fn is_within(&self, other: &Progression) -> bool {
        self.range.is_within(&other.range) && (other.class == Class::INTEGERS || self.class().is_within(&other.class))
    }

    /// The union, if both have one class and no member of it lies between them.
    fn merged(&self, other: &Progression) -> Option<Progression> {
        let reaches = |a: &Progression, b: &Progression| a.range.hi().map(|hi| hi + a.step()) >= *b.range.lo();
        if self.class != other.class || !reaches(self, other) || !reaches(other, self) {
            return None;
        }
        Progression::new(&self.range.hull(&other.range), &self.class)
    }

    fn constraints(&self, var: Var) -> Vec<Constraint> {
        let mut constraints = Constraint::within(&Linear::var(var), &self.range);
        if self.class != Class::INTEGERS {
            constraints.push(self.class.constraint(var));
        }
        constraints
    }
}

/// Its progressions may overlap, so one set can be written in several ways: compare sets with `is_within`.
#[derive(Clone, Debug, Default)]
pub struct IntegerSet(Vec<Progression>);

impl IntegerSet {
    pub fn all() -> IntegerSet {
        IntegerSet::of_range(&Interval::ALL)
    }

    pub fn of_range(range: &Interval) -> IntegerSet {
        IntegerSet::of_class(range, &Class::INTEGERS)
    }

    /// `class` is a class of integers.
    pub fn of_class(range: &Interval, class: &Class) -> IntegerSet {
        IntegerSet(Progression::new(range, class).into_iter().collect())
    }

    pub fn progressions(&self) -> &[Progression] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it is ℤ, written as one progression.
    pub fn is_all(&self) -> bool {
        matches!(&self.0[..], [only] if only.range == Interval::ALL && only.class == Class::INTEGERS)
    }

    pub fn contains(&self, n: &Rational) -> bool {
        self.0.iter().any(|part| part.contains(n))
    }

    pub fn bounds(&self) -> Interval {
        self.0.iter().fold(Interval::EMPTY, |hull, part| hull.hull(&part.range))
    }

    /// The least common multiple of its steps.
    pub fn period(&self) -> Rational {
        self.0.iter().fold(Rational::ONE, |period, part| &period * part.step() / period.gcd(part.step()))
    }

    pub fn insert(&mut self, mut new: Progression) {
        if self.0.iter().any(|old| new.is_within(old)) {
            return;
        }
        while let Some((at, merged)) = self.0.iter().enumerate().find_map(|(at, old)| Some((at, old.merged(&new)?))) {
            self.0.remove(at);
            new = merged;
        }
        self.0.retain(|old| !old.is_within(&new));
        let place = self.0.partition_point(|old| old.range.lo() <= new.range.lo());
        self.0.insert(place, new);
    }

    pub fn union(mut self, other: &IntegerSet) -> IntegerSet {
        for part in &other.0 {
            self.insert(part.clone());
        }
        self
    }

    pub fn intersect(&self, other: &IntegerSet) -> IntegerSet {
        if let ([a], [b]) = (&self.0[..], &other.0[..]) {
            return IntegerSet(a.intersect(b).into_iter().collect());
        }
        self.0.iter().cartesian_product(&other.0).filter_map(|(a, b)| a.intersect(b)).collect()
    }

    pub fn within(&self, range: &Interval) -> IntegerSet {
        IntegerSet(self.0.iter().filter_map(|part| part.within(range)).collect())
    }

    pub fn without(&self, n: &Rational) -> IntegerSet {
        let above = self.within(&Interval::at_least(n + Rational::ONE));
        self.within(&Interval::at_most(n - Rational::ONE)).union(&above)
    }

    /// If `other` has several progressions, this takes time in proportion to its period.
    pub fn is_within(&self, other: &IntegerSet) -> bool {
        self.0.iter().all(|part| other.holds(part))
    }

    pub fn holds(&self, part: &Progression) -> bool {
        if self.0.iter().any(|own| part.is_within(own)) {
            return true;
        }
        if self.0.len() < 2 || !self.contains(part.anchor()) {
            return false;
        }
        // Between two consecutive ends of its progressions the set is periodic, so one period decides.
        let period = self.period().to_i64().map_or(usize::MAX, |period| period as usize);
        let ends = self.0.iter().flat_map(|own| [own.range.lo().clone(), own.range.hi() + Bound::from(1)]);
        let starts = ends.chain([Bound::NegInf, Bound::PosInf]).sorted().dedup();
        let stretches = starts.tuple_windows().map(|(start, next)| Interval::new(start, next + Bound::from(-1)));
        let mut pieces = stretches.filter_map(|stretch| part.within(&stretch));
        pieces.all(|piece| piece.members().take(period).all(|n| self.contains(&n)))
    }

    /// Says exactly that the integer `var` is a member.
    pub fn formula(&self, var: Var) -> Formula {
        let cases = self.0.iter().map(|part| Formula::conjunction(part.constraints(var)));
        match self.convex_with_holes() {
            Some((_, holes)) if self.0.len() == holes.len() + 1 => Formula::conjunction(self.constraints(var)),
            _ => Formula::Any(cases.collect()),
        }
    }

    /// Constraints that every member satisfies: the bounds, the congruence, and each single number left out.
    pub fn constraints(&self, var: Var) -> Vec<Constraint> {
        let Some((hull, holes)) = self.convex_with_holes() else { return vec![Constraint::contradiction()] };
        let mut constraints = hull.constraints(var);
        for hole in holes {
            constraints.push(Constraint::new(Linear::var(var).shift(&-hole), Relation::NonZero));
        }
        constraints
    }

    /// The least progression around it. If all its parts have that step, also the members that alone part two of them.
    fn convex_with_holes(&self) -> Option<(Progression, Vec<Rational>)> {
        let class = self.0.iter().map(Progression::class).reduce(|a, b| a.hull(&b))?;
        let hull = Progression::new(&self.bounds(), &class)?;
        let mut holes = Vec::new();
        if self.0.iter().all(|part| part.range.single().is_some() || part.step() == hull.step()) {
            for (below, above) in self.0.iter().tuple_windows() {
                let Some(next) = below.range.hi().finite().map(|hi| hi + hull.step()) else { continue };
                if above.range.lo().finite() == Some(&(&next + hull.step())) && !self.contains(&next) {
                    holes.push(next);
                }
            }
        }
        Some((hull, holes))
    }
}

impl FromIterator<Progression> for IntegerSet {
    fn from_iter<I: IntoIterator<Item = Progression>>(parts: I) -> IntegerSet {
        let mut set = IntegerSet::default();
        for part in parts {
            set.insert(part);
        }
        set
    }
}

/// `{1, 3, 5}`, `{0, 1, …, 9}`, `{…, -2, -1}`, `{…, -2, 0, 2, …}`, `ℤ`.
impl fmt::Display for Progression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LISTED: usize = 5;
        let (anchor, step) = (self.anchor(), self.step());
        match (self.range.lo().finite(), self.range.hi().finite()) {
            (None, None) if self.class == Class::INTEGERS => write!(f, "ℤ"),
            (None, None) => write!(f, "{{…, {}, {anchor}, {}, …}}", anchor - step, anchor + step),
            (None, Some(hi)) => write!(f, "{{…, {}, {}, {hi}}}", hi - step - step, hi - step),
            (Some(_), None) => write!(f, "{{{}, …}}", self.members().take(3).join(", ")),
            (Some(lo), Some(hi)) if self.members().nth(LISTED).is_some() => {
                write!(f, "{{{lo}, {}, …, {hi}}}", lo + step)
            }
            (Some(_), Some(_)) => write!(f, "{{{}}}", self.members().join(", ")),
        }
    }
}

impl fmt::Display for IntegerSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let singles: Option<Vec<&Rational>> = self.0.iter().map(|part| part.range.single()).collect();
        match singles {
            _ if self.is_empty() => write!(f, "∅"),
            Some(members) => write!(f, "{{{}}}", members.iter().join(", ")),
            None => write!(f, "{}", self.0.iter().join(" ∪ ")),
        }
    }
}
