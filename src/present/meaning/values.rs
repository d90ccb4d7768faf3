//! Abstract values as the domains write them, turned into conditions: `[1, +∞)`, `POS`, `2ℤ + 1`, `{0, 2, …, 8}`.

use super::words::{Vocabulary, spelling};
use crate::math::Rational;

const DEEPEST: usize = 8;

/// What a value says of one variable, or a set of tuples of several.
pub struct Value {
    /// As in a state's formula, a variable that is surely unassigned is left out.
    pub condition: String,
    /// By variable: whether it may hold a number, and whether it may be unassigned.
    pub assignment: Vec<[bool; 2]>,
}

/// None if the text is not a value for so many variables.
pub fn read_value(words: &Vocabulary, names: &[&str], text: &str) -> Option<Value> {
    value(words, names, &spelling(text), 0)
}

fn nesting(c: char) -> i32 {
    i32::from("([{⟨".contains(c)) - i32::from(")]}⟩".contains(c))
}

/// Splits at the separators outside all brackets. An interval may open with one kind and close with another.
pub fn split<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        depth += nesting(c);
        if let Some(found) = separators.iter().find(|it| depth == 0 && at >= start && text[at..].starts_with(**it)) {
            parts.push(text[start..at].trim());
            start = at + found.len();
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// What stands between two brackets that match each other.
pub fn inside(text: &str, open: char, close: char) -> Option<&str> {
    let (inner, mut depth) = (text.strip_prefix(open)?.strip_suffix(close)?, 0);
    let stays_inside = |c| {
        depth += nesting(c);
        depth >= 0
    };
    inner.chars().all(stays_inside).then_some(inner)
}

fn value(words: &Vocabulary, names: &[&str], text: &str, depth: usize) -> Option<Value> {
    (depth < DEEPEST).then_some(())?;
    let each = |parts: &[&str], read: &dyn Fn(usize, &str) -> Option<Value>| {
        parts.iter().enumerate().map(|(at, part)| read(at, part)).collect::<Option<Vec<_>>>()
    };
    let inner = |_, part: &str| value(words, names, part, depth + 1);
    if let &[name] = names
        && let Some(value) = words.value(name, text)
    {
        return Some(value);
    }
    if let parts @ [_, _, ..] = &split(text, &["∪"])[..] {
        return Some(union(each(parts, &inner)?));
    }
    if let Some(factors) = inside(text, '⟨', '⟩') {
        let factors = each(&split(factors, &[","]), &inner)?;
        let all = |case: usize| factors.iter().all(|factor| factor.assignment[0][case]);
        return Some(Value { assignment: vec![[all(0), all(1)]; names.len()], condition: joined(&factors, " && ") });
    }
    if let Some(members) = inside(text, '{', '}') {
        let members = split(members, &[","]);
        let member = |at: usize, member: &str| match member {
            "…" | "..." => {
                progression(names, [members.get(at.checked_sub(2)?)?, members[at - 1], members.get(at + 1)?])
            }
            member => inner(at, member),
        };
        return Some(union(each(&members, &member)?));
    }
    let &[name] = names else {
        let cells = Some(split(inside(text, '(', ')')?, &[","])).filter(|cells| cells.len() == names.len())?;
        let cells = each(&cells, &|at, cell| value(words, &names[at..=at], cell, depth + 1))?;
        return Some(Value {
            assignment: cells.iter().map(|cell| cell.assignment[0]).collect(),
            condition: joined(&cells, " && "),
        });
    };
    Some(Value { condition: numbers(name, text)?, assignment: vec![[true, false]] })
}

fn joined(values: &[Value], connective: &str) -> String {
    values.iter().map(|value| format!("({})", value.condition)).collect::<Vec<_>>().join(connective)
}

/// Of at least one value. Where a variable may hold a number, the condition is that on its numbers.
fn union(mut values: Vec<Value>) -> Value {
    let any = |index: usize| [0, 1].map(|case| values.iter().any(|value| value.assignment[index][case]));
    let assignment: Vec<_> = (0..values[0].assignment.len()).map(any).collect();
    values.retain(|value| !matches!((&value.assignment[..], &assignment[..]), ([[false, _]], [[true, _]])));
    Value { condition: joined(&values, " || "), assignment }
}

fn number(text: &str) -> Option<Rational> {
    Rational::parse(text.strip_prefix('+').unwrap_or(text))
}

/// The members from the first to the last, in steps as from the first to the second.
fn progression(names: &[&str], members: [&str; 3]) -> Option<Value> {
    let tuple = |text: &str| {
        let cells = inside(text, '(', ')').unwrap_or(text).split(',').map(number).collect::<Option<Vec<_>>>();
        cells.filter(|cells| cells.len() == names.len())
    };
    let (first, second, last) = (tuple(members[0])?, tuple(members[1])?, tuple(members[2])?);
    let step = |index: usize| &second[index] - &first[index];
    let way = |index: usize| format!("({} - ({}))", names[index], first[index]);
    let lead = (0..names.len()).find(|&index| !step(index).is_zero())?;
    let (lo, hi) = ((&first[lead]).min(&last[lead]), (&first[lead]).max(&last[lead]));
    let mut condition = format!("({lo}) <= {} <= ({hi}) && {} % ({}) = 0", names[lead], way(lead), step(lead).abs());
    for index in 0..names.len() {
        condition += &format!(" && {} * ({}) = {} * ({})", way(index), step(lead), way(lead), step(index));
    }
    Some(Value { condition, assignment: vec![[true, false]; names.len()] })
}

/// An interval, a congruence class, a sign or a number.
fn numbers(name: &str, text: &str) -> Option<String> {
    let side = |text: &str, comparison: &str| match text.trim_start_matches(['+', '-']) {
        "∞" | "oo" | "inf" if text.starts_with('-') == comparison.starts_with('>') => Some("true".to_owned()),
        _ => Some(format!("{name} {comparison} ({})", number(text)?)),
    };
    if let Some(ends) = text.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')'])) {
        let (lo, hi) = ends.split_once([',', ';'])?;
        let (above, below) =
            (if text.starts_with('[') { ">=" } else { ">" }, if text.ends_with(']') { "<=" } else { "<" });
        Some(format!("{} && {}", side(lo, above)?, side(hi, below)?))
    } else if let Some((lo, hi)) = text.split_once("..") {
        Some(format!("{} && {}", side(lo, ">=")?, side(hi, "<=")?))
    } else if let Some((modulus, residue)) = text.split_once('ℤ') {
        let residue = if residue.is_empty() { Rational::ZERO } else { number(residue)? };
        Some(format!("({name} - ({residue})) % ({}) = 0", number(modulus)?))
    } else {
        let (comparison, bound) = text.split_at(text.find(|c| !"<>=!≤≥≠".contains(c))?);
        Some(format!("{name} {} ({})", if comparison.is_empty() { "=" } else { comparison }, number(bound)?))
    }
}
