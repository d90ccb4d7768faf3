//! Segments: ranges of indices with symbolic bounds (Cousot, Cousot & Logozzo, 2011), each with a numeric state on
//! the scalars, a symbolic index k and the cell `a[k]` of every array (Halbwachs & Péron, 2008; Monniaux & Gonnord,
//! 2016). So a segment can say `a[k] ≤ best`, `b[k] = a[k]` or `a[k] = k`, and no length makes it larger.
//!
//! A state has *cuts*, which are linear forms such as `i + 1`, and a *segment* for each way in which k can lie below
//! or above them. It holds a memory if, for every k, the values of the scalars, of k and of the cells at k lie in the
//! state of k's segment. A segment that is left out is ⊥, so it holds no index. Cells outside an array's bounds are
//! never read, and may be taken to hold whatever suits.

mod access;
mod cuts;
mod hints;
mod order;
mod reduction;
mod scalars;
mod text;

use super::cells::Cells;
use super::layout::Kept;
use crate::cfg::{Cfg, Expr};
use crate::domain::{State, StateDomain};
use crate::math::{Linear, Operator, Rational, Var};
use crate::solver::Lattice;
use hints::Hints;

pub struct Segments {
    /// The domain of each segment's state. It keeps the arrays that have several dimensions.
    inner: Cells,
    /// k.
    index: Var,
    /// No array has a cell below this index, so k is at least this.
    least: Option<Rational>,
    hints: Hints,
}

#[derive(Clone)]
pub struct Element {
    /// What holds whatever k is.
    scalars: State,
    /// No two are equal; the oldest is first.
    cuts: Vec<Linear>,
    /// No two have the same sides. None is left in ⊥.
    segments: Vec<Segment>,
    /// How many of the widenings that led here took in new cuts or segments.
    growths: usize,
}

#[derive(Clone)]
struct Segment {
    /// By cut: whether k is at or above it.
    sides: Vec<bool>,
    state: State,
}

impl Segments {
    pub fn new(inner: Cells, index: Var, cfg: &Cfg) -> Segments {
        let segmented = inner.layout.arrays.values().filter(|(_, kept)| matches!(kept, Kept::Symbolic(_)));
        // An array without bounds gives None, which is the least.
        let firsts = segmented.map(|(array, _)| (!array.lengths.is_empty()).then(|| array.first.clone()));
        Segments { least: firsts.min().flatten(), inner, index, hints: Hints::of(cfg) }
    }

    fn k(&self) -> Expr {
        self.inner.setup.expr(self.index)
    }

    /// `a[k]`, if the array is kept as segments.
    fn cell_of(&self, array: Var) -> Option<Var> {
        match self.inner.layout.arrays.get(&array) {
            Some((_, Kept::Symbolic(cell))) => Some(*cell),
            _ => None,
        }
    }

    fn expr(&self, form: &Linear) -> Expr {
        let mut sum = Expr::constant(form.constant.clone());
        for (var, coefficient) in form.terms() {
            let term = Expr::binary(Operator::Mul, Expr::constant(coefficient.clone()), self.inner.setup.expr(*var));
            sum = Expr::binary(Operator::Add, sum, term);
        }
        sum
    }

    /// Without the segments that hold no index. Every k lies in some segment, so with none the state is ⊥.
    fn pruned(&self, mut element: Element) -> Element {
        element.segments.retain(|segment| !self.inner.is_empty(&segment.state));
        if element.segments.is_empty() || self.inner.is_empty(&element.scalars) { self.bottom() } else { element }
    }

    /// Applies an operation that changes no variable of a cut.
    fn map(&self, mut element: Element, operation: impl Fn(&State) -> State) -> Element {
        element.scalars = operation(&element.scalars);
        for segment in &mut element.segments {
            segment.state = operation(&segment.state);
        }
        self.pruned(element)
    }

    /// What a segment's state says without k and the cells at k.
    fn project(&self, state: &State) -> State {
        let is_symbolic = |var| var == self.index || self.cell_of(self.inner.layout.owner(var)) == Some(var);
        self.inner.numeric.forget(state, &is_symbolic)
    }
}
