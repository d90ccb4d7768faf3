//! Where a widened bound stops. The thresholds are sorted.

use crate::math::{Bound, Rational};

/// The least threshold that is not below the bound, or +∞.
pub fn above(bound: &Bound, thresholds: &[Rational]) -> Bound {
    let at = thresholds.partition_point(|threshold| Bound::from(threshold.clone()) < *bound);
    thresholds.get(at).cloned().map_or(Bound::PosInf, Bound::from)
}

/// The greatest threshold that is not above the bound, or −∞.
pub fn below(bound: &Bound, thresholds: &[Rational]) -> Bound {
    let end = thresholds.partition_point(|threshold| Bound::from(threshold.clone()) <= *bound);
    thresholds[..end].last().cloned().map_or(Bound::NegInf, Bound::from)
}
