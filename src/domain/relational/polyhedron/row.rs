//! Rows of whole numbers with no common factor. Column 0 is a constraint's constant, or a generator's divisor.

use std::rc::Rc;

use crate::math::Int;

/// Shared, since most operations leave most rows as they are.
pub type Row = Rc<[Int]>;

/// The row with its common factor divided out.
pub fn primitive(entries: impl Iterator<Item = Int>) -> Row {
    let mut row: Row = entries.collect();
    let factor = gcd(&row);
    if let Some(entries) = Rc::get_mut(&mut row).filter(|_| factor > Int::ONE) {
        for entry in entries.iter_mut().filter(|entry| !entry.is_zero()) {
            *entry = &*entry / &factor;
        }
    }
    row
}

pub fn gcd(entries: &[Int]) -> Int {
    let mut gcd = Int::ZERO;
    for entry in entries.iter().filter(|entry| !entry.is_zero()) {
        gcd = gcd.gcd(entry);
        if gcd.is_one() {
            break;
        }
    }
    gcd
}

pub fn unit(column: usize, width: usize) -> Row {
    (0..width).map(|at| Int::from(i64::from(at == column))).collect()
}

pub fn negated(row: &[Int]) -> Row {
    row.iter().map(|entry| -entry).collect()
}

/// p · a − q · b.
pub fn combine(p: &Int, a: &[Int], q: &Int, b: &[Int]) -> Row {
    primitive(a.iter().zip(b).map(|(a, b)| a.times_minus(p, b, q)))
}

pub fn bits(row: &[Int]) -> u64 {
    row.iter().map(Int::bits).max().unwrap_or(0)
}

/// The dimensions with a non-zero entry.
pub fn support(row: &[Int]) -> impl Iterator<Item = usize> {
    (0..row.len() - 1).filter(|dimension| !row[dimension + 1].is_zero())
}

pub fn dot(a: &[Int], b: &[Int]) -> Int {
    let in_words = a.iter().zip(b).try_fold(0i64, |sum, (a, b)| match a.to_i64()? {
        0 => Some(sum),
        a => sum.checked_add(a.checked_mul(b.to_i64()?)?),
    });
    in_words.map_or_else(|| a.iter().zip(b).fold(Int::ZERO, |sum, (a, b)| sum + a * b), Int::from)
}

/// A set of row numbers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bits {
    /// Inline, so that a small system needs no allocation.
    first: u64,
    rest: Vec<u64>,
}

impl Bits {
    pub fn none(capacity: usize) -> Bits {
        Bits { first: 0, rest: vec![0; capacity.saturating_sub(1) / 64] }
    }

    pub fn of(capacity: usize, members: impl Iterator<Item = usize>) -> Bits {
        let mut bits = Bits::none(capacity);
        for member in members {
            bits.insert(member);
        }
        bits
    }

    /// The rows that are orthogonal to `row`.
    pub fn saturating(row: &[Int], rows: &[Row]) -> Bits {
        Bits::of(rows.len(), (0..rows.len()).filter(|at| dot(row, &rows[*at]).is_zero()))
    }

    pub fn words(&self) -> usize {
        1 + self.rest.len()
    }

    #[inline]
    pub fn insert(&mut self, member: usize) {
        let word = if member < 64 { &mut self.first } else { &mut self.rest[member / 64 - 1] };
        *word |= 1 << (member % 64);
    }

    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        let word = if member < 64 { self.first } else { self.rest[member / 64 - 1] };
        word >> (member % 64) & 1 == 1
    }

    pub fn count(&self) -> usize {
        self.count_common(self)
    }

    #[inline]
    pub fn count_common(&self, other: &Bits) -> usize {
        let rest = self.rest.iter().zip(&other.rest).map(|(a, b)| (a & b).count_ones());
        ((self.first & other.first).count_ones() + rest.sum::<u32>()) as usize
    }

    pub fn common(&self, other: &Bits) -> Bits {
        Bits { first: self.first & other.first, rest: self.rest.iter().zip(&other.rest).map(|(a, b)| a & b).collect() }
    }

    #[inline]
    pub fn is_within(&self, other: &Bits) -> bool {
        self.first & !other.first == 0 && self.rest.iter().zip(&other.rest).all(|(a, b)| a & !b == 0)
    }
}

/// The numbers of the sets that lie in no other; of equal sets, the first.
pub fn maximal(sets: &[Bits]) -> Vec<usize> {
    let is_covered = |at: usize| {
        let covers =
            |other: usize| other != at && sets[at].is_within(&sets[other]) && (other < at || sets[at] != sets[other]);
        (0..sets.len()).any(covers)
    };
    (0..sets.len()).filter(|at| !is_covered(*at)).collect()
}
