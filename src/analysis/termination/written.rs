//! A written measure: `decreases e, …` claims that each expression is at least 0 when a turn starts, and that the list
//! is lexicographically smaller when the next one does.

use super::path::{Decided, Path, Store, non_negative};
use super::walker::{Map, Walker};
use crate::cfg::{Expr, PointId};
use crate::logic::{Undecided, Work};
use crate::math::{Constraint, Formula, Linear, Relation};

/// Each path to the start of a first or a second turn, with what the measure claims there; and the paths refuted on
/// the way, which claim false.
pub fn claims(
    map: &Map,
    head: PointId,
    parts: &[Expr],
    invariant: &Formula,
    work: &Work,
) -> Decided<Vec<(Path, Formula)>> {
    let mut walker = Walker::new(map, head, None, work);
    let beginnings = walker.beginnings(invariant)?;
    let turns = walker.turn(beginnings)?;
    let first_starts = std::mem::take(&mut walker.walk.started);
    walker.turn(turns)?;
    let second_starts = std::mem::take(&mut walker.walk.started);

    walker.walk.escapes.clear();
    let mut claims = Vec::new();
    for path in first_starts {
        let stores = path.turn_starts.clone();
        for (path, values) in evaluate(&mut walker, path, parts, &stores)? {
            claims.push((path, Formula::conjunction(values.into_iter().map(non_negative))));
        }
    }
    for path in second_starts.into_iter().filter(|path| path.turn_starts.len() == 2) {
        let stores = path.turn_starts.clone();
        for (path, values) in evaluate(&mut walker, path, parts, &stores)? {
            let (earlier, later) = values.split_at(parts.len());
            claims.push((path, is_smaller(later, earlier)));
        }
    }
    // The measure itself may divide by zero.
    if !walker.walk.escapes.is_empty() {
        return Err(Undecided);
    }
    claims.extend(walker.walk.refuted.into_iter().map(|path| (path, Formula::FALSE)));
    Ok(claims)
}

/// The parts in each of the stores, one store after another.
fn evaluate(walker: &mut Walker, path: Path, parts: &[Expr], stores: &[Store]) -> Decided<Vec<(Path, Vec<Linear>)>> {
    let mut cases = vec![(path, Vec::new())];
    for store in stores {
        for part in parts {
            cases = walker.each(cases, |walker, (mut path, values): (Path, Vec<Linear>)| {
                path.store = store.clone();
                let extended = |(path, value)| (path, [&values[..], &[value]].concat());
                Ok(walker.value(path, part)?.into_iter().map(extended).collect())
            })?;
        }
    }
    Ok(cases)
}

fn is_smaller(later: &[Linear], earlier: &[Linear]) -> Formula {
    let fall = |at: usize, relation| Constraint::new(&earlier[at] - &later[at], relation);
    let first_at = |at: usize| {
        Formula::conjunction((0..at).map(|before| fall(before, Relation::Zero)).chain([fall(at, Relation::Positive)]))
    };
    Formula::Any((0..later.len()).map(first_at).collect())
}
