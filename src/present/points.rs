//! Points in words.

use crate::analysis::Program;
use crate::cfg::{PointId, PointKind};

/// Such as "the head of {which} loop on line 2".
pub fn describe_point(program: &Program, point: PointId) -> String {
    let at = &program.cfg.points[point];
    let name = at.names.iter().min_by_key(|name| name.kind == PointKind::After);
    let Some(name) = name else { return format!("on line {}", program.source.line_of(at.offset)) };
    let line = name.line.unwrap_or_default();
    let procedure = &program.cfg.procedures[at.procedure].name;
    let which = if name.is_alone { "the".to_owned() } else { format!("the {}", ordinal(name.ordinal)) };
    match name.kind {
        PointKind::Entry if name.line.is_none() => "the start of the program".into(),
        PointKind::Exit if name.line.is_none() => "the end of the program".into(),
        PointKind::Entry => format!("the start of {procedure}"),
        PointKind::Exit => format!("the end of {procedure}"),
        PointKind::Head => format!("the head of {which} loop on line {line}"),
        PointKind::Body => format!("the start of the body of {which} loop on line {line}"),
        PointKind::Then => format!("where {which} test on line {line} holds"),
        PointKind::Else => format!("where {which} test on line {line} fails"),
        PointKind::After => format!("after {which} statement on line {line}"),
    }
}

/// 1st, 2nd, 3rd, 4th, and so on.
fn ordinal(number: usize) -> String {
    let ending = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}
