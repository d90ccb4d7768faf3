//! The numbers that a program mentions: thresholds for a widening, and inputs worth trying in a search.

use itertools::Itertools;

use super::{Cfg, ExprKind, Piece};
use crate::math::{IntegerType, Interval, Rational};

impl Cfg {
    /// Its literals, and the ends of its choices and declared ranges; sorted.
    pub fn constants(&self) -> Vec<Rational> {
        fn add_ends(range: &Interval, found: &mut Vec<Rational>) {
            found.extend(range.lo().finite().cloned());
            found.extend(range.hi().finite().cloned());
        }
        let mut found = Vec::new();
        for variable in self.variables.iter() {
            add_ends(&variable.range, &mut found);
        }
        self.walk(&mut |piece| {
            let Piece::Expr(expr) = piece else { return };
            expr.walk(&mut |node| match node.kind() {
                ExprKind::Const(value) => found.push(value.clone()),
                ExprKind::Choice(range) => add_ends(range, &mut found),
                ExprKind::Wrap(ty, _) => found.extend(ty.wrapping_steps().into_iter().map(|(_, constant)| constant)),
                _ => {}
            });
        });
        found.into_iter().sorted().dedup().collect_vec()
    }

    /// The types that it wraps to; sorted.
    pub fn wrapping_types(&self) -> Vec<IntegerType> {
        let mut found = Vec::new();
        self.walk(&mut |piece| {
            let Piece::Expr(expr) = piece else { return };
            expr.walk(&mut |node| {
                if let ExprKind::Wrap(ty, _) = node.kind() {
                    found.push(*ty);
                }
            });
        });
        found.into_iter().sorted().dedup().collect_vec()
    }

    /// All its code, the prologues first.
    pub fn walk<'a>(&'a self, mut visit: &mut dyn FnMut(Piece<'a>)) {
        for action in self.procedures.iter().flat_map(|procedure| &procedure.prologue) {
            action.walk(&mut visit);
        }
        for point in &self.points {
            point.next.walk(&mut visit);
        }
    }
}
