//! Grades a written state of a flow problem: a set, or a count.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::reader::Reader;
use super::syntax::{Node, Reading, Rule, parse, parse_set, plain, quoted};
use super::words::spelling;
use super::{Graded, RIGHT};
use crate::analysis::{Model, Problem};
use crate::cfg::PointId;
use crate::domain::State;
use crate::domain::catalog::{Build, SetProblem};
use crate::math::Bound;
use crate::present::answers::Grade;
use crate::present::wording::listed;
use crate::solver::System;

/// The tree of a member, so that spaces and needless brackets do not count. If `commutes`, a + b is b + a.
fn shape(node: &Node, commutes: bool) -> String {
    let node = node.bare();
    match (node.rule, &node.children[..]) {
        (Rule::sum | Rule::product, [first, rest @ ..]) => {
            let mut tree = shape(first, commutes);
            let mut operator = "*";
            for next in rest {
                if matches!(next.rule, Rule::plus | Rule::minus | Rule::times | Rule::over | Rule::remainder) {
                    operator = if next.rule == Rule::times { "*" } else { next.text };
                    continue;
                }
                let mut operands = [tree, shape(next, commutes)];
                if commutes && ["+", "*"].contains(&operator) {
                    operands.sort();
                }
                tree = format!("({})", operands.join(operator));
                operator = "*";
            }
            tree
        }
        // The books write the definition x@3 as (x, 3).
        (Rule::group, [variable, line]) => format!("{}@{}", variable.text, line.text),
        _ => node.text.replace(' ', ""),
    }
}

fn key(member: &str, commutes: bool) -> String {
    parse(&plain(member)).map_or_else(|_| member.replace(' ', ""), |node| shape(&node, commutes))
}

/// What may be a member at this point: each spelling, with the title under which it is shown.
fn universe(model: &Model, point: PointId) -> Vec<(String, String)> {
    let cfg = &model.program.cfg;
    let mut spellings = Vec::new();
    if let Problem::Sets(sets) = &model.problem {
        for item in [sets.lattice().top(), sets.lattice().bottom()].iter().flat_map(|all| sets.members(point, all)) {
            spellings.push((item.title.clone(), item.title.clone()));
            spellings.push((item.name.clone(), item.title.clone()));
        }
    }
    // A variable that is never read is no item, yet calling it live is a mistake to grade.
    if matches!(model.domains[0].build, Build::Sets(SetProblem::Live)) {
        let variables = cfg.variables.iter().filter(|variable| variable.written);
        spellings.extend(variables.map(|variable| (variable.name.clone(), variable.name.clone())));
    }
    spellings
}

/// The titles of the members, and whether the set was written as ⊥.
fn read_set(model: &Model, point: PointId, text: &str) -> Reading<(BTreeSet<String>, bool)> {
    let universe = universe(model, point);
    let titles_by = |commutes| -> BTreeMap<String, Vec<&String>> {
        universe.iter().map(|(text, title)| (key(text, commutes), title)).into_group_map().into_iter().collect()
    };
    let (exactly, loosely) = (titles_by(false), titles_by(true));
    let text = plain(text);
    let members = parse_set(&text)?;
    let mut written = BTreeSet::new();
    let mut is_bottom = false;
    for member in &members {
        let titles = exactly.get(&key(member, false)).or_else(|| loosely.get(&key(member, true)));
        match (titles.and_then(|titles| titles.iter().all_equal_value().ok()), &*spelling(member)) {
            (Some(title), _) => _ = written.insert(title.to_string()),
            (None, "∅" | "ø" | "empty" | "none") if members.len() == 1 => {}
            (None, "⊥" | "_|_" | "bot" | "bottom") if members.len() == 1 => is_bottom = true,
            (None, _) => return Err(format!("{} cannot be a member of these sets.", quoted(member))),
        }
    }
    Ok((written, is_bottom))
}

pub fn as_state(model: &Model, point: PointId, text: &str) -> Option<State> {
    let Problem::Sets(sets) = &model.problem else { return None };
    let (written, _) = read_set(model, point, text).ok()?;
    let size = sets.lattice().top().get::<FixedBitSet>().len();
    let set_of = |indices: Vec<usize>| {
        let mut set = FixedBitSet::with_capacity(size);
        set.extend(indices);
        State::new(set)
    };
    let is_written =
        |&index: &usize| sets.members(point, &set_of(vec![index])).iter().any(|item| written.contains(&item.title));
    Some(set_of((0..size).filter(is_written).collect()))
}

/// Where a fact must hold on `every_path`, fewer members are the safe side.
pub fn grade_set(model: &Model, point: PointId, parts: &[State], every_path: bool, text: &str) -> Reading<Graded> {
    let (written, is_bottom) = read_set(model, point, text)?;
    let truth: BTreeSet<String> = model.facts(point, parts).into_iter().map(|member| member.text).collect();
    let fault = |verb: &str, items: Vec<String>| (!items.is_empty()).then(|| format!("It {verb} {}.", listed(items)));
    let missing = fault("lacks", truth.difference(&written).map(|item| quoted(item)).collect());
    let extra = fault("adds", written.difference(&truth).map(|item| quoted(item)).collect());
    let (unsound, weaker) = if every_path { (extra, missing) } else { (missing, extra) };
    let (grade, sentence) = match (unsound, weaker) {
        (Some(fault), _) => (Grade::Unsound, fault),
        (None, Some(fault)) => (Grade::Weaker, fault),
        (None, None) => (Grade::Right, RIGHT.to_owned()),
    };
    let note = " ⊥ is read as the empty set, though this iteration starts from the full one.";
    Ok(Graded { grade, sentence: if is_bottom && every_path { sentence + note } else { sentence } })
}

pub fn read_count(model: &Model, text: &str) -> Reading<Bound> {
    let text = plain(text);
    let node = parse(&text)?;
    let mut reader = Reader::new(model, &[]);
    if reader.infinity(&node) == Some(Ordering::Greater) {
        return Ok(Bound::PosInf);
    }
    Ok(reader.constant(&node)?.into())
}

pub fn grade_count(model: &Model, count: &Bound, text: &str) -> Reading<Graded> {
    let written = read_count(model, text)?;
    let (grade, sentence) = match written.cmp(count) {
        Ordering::Equal => (Grade::Right, RIGHT),
        Ordering::Greater => (Grade::Weaker, "The count is smaller."),
        Ordering::Less => (Grade::Unsound, "The count is greater."),
    };
    Ok(Graded { grade, sentence: sentence.into() })
}
