//! Finite orders.

use itertools::Itertools;

/// The edges of a Hasse diagram: the pairs (lower, upper) of `0..count` that a preorder puts strictly apart, with
/// nothing between them.
pub fn covers(count: usize, leq: impl Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    let below: Vec<Vec<bool>> = (0..count).map(|a| (0..count).map(|b| leq(a, b) && !leq(b, a)).collect()).collect();
    let is_cover = |&(a, b): &(usize, usize)| below[a][b] && !(0..count).any(|c| below[a][c] && below[c][b]);
    (0..count).cartesian_product(0..count).filter(is_cover).collect()
}
