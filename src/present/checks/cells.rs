//! The arrays of a run, in words.

use itertools::Itertools;

use crate::cfg::{Action, Array, Cfg, CheckId, CheckKind, Cond, Expr, Piece, PointId};
use crate::concrete::{Ending, Memory, Replayed};
use crate::math::{Interval, Rational, Var};

/// Of a longer row, only so many cells at each end are written.
const CELLS_AT_AN_END: i64 = 8;

/// Each array at a point with its cells, as in `⟨7, ?, 0⟩`: `?` is unassigned.
pub fn arrays_at(cfg: &Cfg, point: PointId, values: &[Option<Rational>], memory: &Memory) -> Vec<(Var, String)> {
    let written = |array: &Array| {
        let contents = memory.get(&array.var)?;
        let cell = |index: &Rational| contents.get(index).map_or("?".into(), Rational::to_string);
        if array.lengths.is_empty() {
            let mut cells = contents.cells.iter().map(|(index, value)| format!("{index} ↦ {value}"));
            let first = cells.by_ref().take(2 * CELLS_AT_AN_END as usize).join(", ");
            return Some((array.var, format!("{{{first}{}}}", if cells.next().is_some() { ", …" } else { "" })));
        }
        Some((array.var, row(&array.first, &array.lengths_in(values), &cell)))
    };
    cfg.arrays.owners_at(point).filter_map(written).collect()
}

fn row(first: &Rational, lengths: &[Rational], cell: &dyn Fn(&Rational) -> String) -> String {
    let Some((length, inner)) = lengths.split_first() else { return cell(first) };
    let step = inner.iter().fold(Rational::ONE, |step, length| step * length);
    let item = |offset: Rational| row(&(first + offset * &step), inner, cell);
    // Rows of rows are cut shorter.
    let few = (CELLS_AT_AN_END >> (2 * inner.len().min(2))).max(1);
    let items: Vec<String> = match length.to_i64().filter(|&length| length <= 2 * few) {
        Some(length) => (0..length).map(|offset| item(offset.into())).collect(),
        None if inner.len() > 1 => vec![item(Rational::ZERO), "…".into()],
        None => {
            let last = (-few..0).map(|offset| item(length + Rational::from(offset)));
            (0..few).map(|offset| item(offset.into())).chain(["…".into()]).chain(last).collect()
        }
    };
    format!("⟨{}⟩", items.join(", "))
}

/// For a run that ends out of bounds: the index, and the first and the last that there are.
pub fn stray_index(cfg: &Cfg, ended: &Replayed) -> Option<[Rational; 3]> {
    let Ending::Failed(check) = ended.run.ending else { return None };
    let value = |expr: &Expr| {
        let known = |var: Var| ended.values[var.index()].clone().map_or(Interval::ALL, Interval::point);
        expr.bounds(&known).single().cloned()
    };
    for dimension in bounds_of(cfg, check)?.chunks(2) {
        let [Cond::Compare(first, _, index), Cond::Compare(_, _, end)] = dimension else { return None };
        let (first, index, end) = (value(first)?, value(index)?, value(end)?);
        if index < first || index >= end {
            return Some([index, first, end - Rational::ONE]);
        }
    }
    None
}

/// `first ≤ index` and `index < end`, for each dimension.
fn bounds_of(cfg: &Cfg, check: CheckId) -> Option<&[Cond]> {
    let mut bounds = None;
    cfg.walk(&mut |piece| match piece {
        Piece::Action(Action::Assert(id, Cond::And { operands, .. })) if *id == check => bounds = Some(&operands[..]),
        _ => {}
    });
    bounds.filter(|_| cfg.checks[check.0].kind == CheckKind::Index)
}
