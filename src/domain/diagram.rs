//! A lattice of values as a lecture draws it.

/// A Hasse diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagram {
    /// In the domain's notation, and in a good order from left to right. The first is ⊥ and the last is ⊤.
    pub elements: Vec<String>,
    /// Each (lower, upper) with none of the elements between them.
    pub covers: Vec<(usize, usize)>,
    /// Whether the lattice has more elements than these.
    pub is_window: bool,
    /// For each of the given states, the element that the variable has there, unless the window is too small for it.
    pub positions: Vec<Option<usize>>,
}

/// An operator of a finite lattice, on every pair of elements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OperatorTable {
    pub operator: String,
    /// The left operand of each row; none for a unary operator, which has one row.
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// By row. The cell of a comparison is the pair of refined operands.
    pub cells: Vec<Vec<String>>,
}

/// The pairs (lower, upper) of `0..count` that a preorder puts strictly apart, with nothing between them.
pub fn covers(count: usize, leq: impl Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    let below: Vec<Vec<bool>> = (0..count).map(|a| (0..count).map(|b| leq(a, b) && !leq(b, a)).collect()).collect();
    let pairs = (0..count).flat_map(|a| (0..count).map(move |b| (a, b)));
    pairs.filter(|&(a, b)| below[a][b] && !(0..count).any(|c| below[a][c] && below[c][b])).collect()
}
