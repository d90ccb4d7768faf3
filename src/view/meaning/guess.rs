//! Reads a state as the page writes it, or as a condition: `x ∈ [1, +∞), y: POS`, `0 ≤ i ≤ n ∨ i = 2n`, `⊥`.

use std::collections::BTreeMap;

use super::{constraints_of, holds};
use crate::cfg::{Cfg, Cond, Expr, ExprKind, PointId};
use crate::math::{Comparison, Formula, Linear, Operator, Rational, Relation, Var};
use crate::source::{Diagnostic, Outcome};
use crate::syntax;

const LONGEST: usize = 20_000;
const DEEPEST: usize = 32;

/// The names of values, in lower case: the condition on a number `#` that each stands for, and whether it also
/// holds a variable that is unassigned.
const WORDS: &[(&str, &str, bool)] = &[
    ("⊥ bot bottom ∅ are {ωa} false unreachable", "false", false),
    ("err ine unassigned {ωi} {ωi,ωa}", "false", true),
    ("⊤ top true any maybeunassigned", "true", true),
    ("ini assigned ℤ z", "true", false),
    ("pos positive +", "# > 0", false),
    ("neg negative -", "# < 0", false),
    ("zero", "# = 0", false),
    ("posz", "# >= 0", false),
    ("negz", "# <= 0", false),
    ("nzero", "# != 0", false),
    ("even", "# % 2 = 0", false),
    ("odd", "(# - 1) % 2 = 0", false),
];

pub struct Guessed {
    /// As in a state's formula, a variable that is surely unassigned is left out.
    pub formula: Formula,
    /// For each variable given a value: whether it may hold a number, and whether it may be unassigned.
    pub assignment: BTreeMap<Var, [bool; 2]>,
}

impl Guessed {
    pub fn mentions(&self, var: Var) -> bool {
        let mut constraints = Vec::new();
        constraints_of(&self.formula, &mut constraints);
        constraints.iter().any(|constraint| constraint.form.vars().any(|other| other == var))
    }
}

pub fn read_guess(text: &str, cfg: &Cfg, point: PointId) -> Outcome<Guessed> {
    if text.len() > LONGEST {
        return Err(Diagnostic::general(format!("a guess has at most {LONGEST} bytes")));
    }
    let mut reader = Reader { cfg, point, assignment: BTreeMap::new() };
    let formula = reader.formula(&text.replace('−', "-").replace(char::is_whitespace, " "), 0)?;
    Ok(Guessed { formula, assignment: reader.assignment })
}

/// Splits at the separators outside all brackets. An interval may open with one kind and close with another.
pub fn split<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        depth += i32::from("([{⟨".contains(c)) - i32::from(")]}⟩".contains(c));
        if let Some(found) = separators.iter().find(|it| depth == 0 && at >= start && text[at..].starts_with(**it)) {
            parts.push(text[start..at].trim());
            start = at + found.len();
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// What stands between two brackets that match each other.
fn inside(text: &str, open: char, close: char) -> Option<&str> {
    let inner = text.strip_prefix(open)?.strip_suffix(close)?;
    let mut depth = 0;
    let stays_inside = |c| {
        depth += i32::from("([{⟨".contains(c)) - i32::from(")]}⟩".contains(c));
        depth >= 0
    };
    inner.chars().all(stays_inside).then_some(inner)
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || "_'′".contains(c)
}

struct Reader<'a> {
    cfg: &'a Cfg,
    point: PointId,
    assignment: BTreeMap<Var, [bool; 2]>,
}

impl Reader<'_> {
    fn formula(&mut self, text: &str, depth: usize) -> Outcome<Formula> {
        if depth > DEEPEST {
            return Err(Diagnostic::general("this guess is nested too deeply"));
        }
        let levels: [(&[&str], fn(_) -> _); 3] =
            [(&[",", ";"], Formula::All), (&["∨", "||", " or "], Formula::Any), (&["∧", "&&", " and "], Formula::All)];
        for (separators, combine) in levels {
            if let parts @ [_, _, ..] = &split(text, separators)[..] {
                return Ok(combine(parts.iter().map(|part| self.formula(part, depth + 1)).collect::<Outcome<_>>()?));
            }
        }
        let (text, scope) = (text.trim(), &self.cfg.points[self.point].scope);
        let (name, rest) = text.split_at(text.find(|c| !is_name_char(c)).unwrap_or(text.len()));
        let named = scope.iter().find(|var| self.cfg.variables[var.index()].name == name);
        let value = ["∈", ":", "↦", "=", "in ", "is ", ""].iter().find_map(|verb| rest.trim_start().strip_prefix(verb));
        if ["⊥", "∅", "bot", "bottom", "unreachable"].contains(&text) {
            return Ok(Formula::FALSE);
        }
        if ["⊤", "top"].contains(&text) {
            return Ok(Formula::TRUE);
        }
        // With one variable in scope, a value needs no name.
        let alone = scope.first().filter(|_| scope.len() == 1).map(|only| (only, text));
        if let Some(read) = named.zip(value).or(alone).and_then(|(&var, value)| self.value(var, value)) {
            return read;
        }
        match inside(text, '(', ')') {
            Some(inner) => self.formula(inner, depth + 1),
            None => self.condition(text),
        }
    }

    /// None if the text is not an abstract value.
    fn value(&mut self, var: Var, text: &str) -> Option<Outcome<Formula>> {
        let compact = text.to_lowercase().replace(' ', "");
        let factors = inside(&compact, '⟨', '⟩').map_or(vec![&*compact], |inner| split(inner, &[","]));
        let (mut conditions, mut assignment) = (Vec::new(), [true; 2]);
        for factor in factors {
            let parts: Vec<_> = split(factor, &["∪"]).into_iter().map(simple_value).collect::<Option<_>>()?;
            let numbers: Vec<&str> = parts.iter().map(|part| &*part.0).filter(|part| *part != "false").collect();
            assignment = [assignment[0] && !numbers.is_empty(), assignment[1] && parts.iter().any(|part| part.1)];
            conditions.push(format!("({})", numbers.join(" || ")));
        }
        self.assignment.insert(var, assignment);
        Some(match assignment {
            [false, unassigned] => Ok(if unassigned { Formula::TRUE } else { Formula::FALSE }),
            [true, _] => self.condition(&conditions.join(" && ").replace('#', &self.cfg.variables[var.index()].name)),
        })
    }

    fn condition(&self, text: &str) -> Outcome<Formula> {
        let congruence = text.split_once('≡').and_then(|(left, rest)| {
            let (right, modulus) = rest.split_once("mod")?;
            Some(format!(
                "(({left}) - ({})) % ({}) = 0",
                right.trim().trim_end_matches('('),
                modulus.trim_end_matches(')')
            ))
        });
        // 2x is 2 * x.
        let (mut explicit, mut in_number, mut in_name) = (String::new(), false, false);
        for c in congruence.as_deref().unwrap_or(text).chars() {
            explicit.extend((in_number && (c.is_alphabetic() || c == '_')).then_some('*'));
            in_name = is_name_char(c) && (in_name || !c.is_ascii_digit());
            in_number = c.is_ascii_digit() && !in_name;
            explicit.push(c);
        }
        let read = syntax::read_condition(&explicit).and_then(|tree| self.cfg.condition(&tree, self.point));
        let read = read.map_err(|error| Diagnostic::general(format!("cannot read `{text}`: {error}")))?;
        formula(&read, true)
            .ok_or_else(|| Diagnostic::general(format!("`{text}` is not linear, so it cannot be judged")))
    }
}

/// A value without unions or spaces, as an entry of [`WORDS`].
fn simple_value(text: &str) -> Option<(String, bool)> {
    if let Some(&(_, condition, unassigned)) = WORDS.iter().find(|entry| entry.0.split(' ').any(|word| word == text)) {
        return Some((condition.into(), unassigned));
    }
    let number = |text: &str| Rational::parse(text.trim_start_matches('+')).map(|number| format!("({number})"));
    let side = |text: &str, comparison: &str| match text.trim_start_matches(['+', '-']) {
        "∞" | "oo" | "inf" => Some("true".to_owned()),
        _ => Some(format!("# {comparison} {}", number(text)?)),
    };
    let condition = if let Some(members) = inside(text, '{', '}') {
        let member = |member: &str| match member.split_once("..").or(member.split_once('…')) {
            Some((lo, hi)) => Some(format!("{} && {}", side(lo, ">=")?, side(hi, "<=")?)),
            None => Some(format!("# = {}", number(member)?)),
        };
        members.split(',').map(member).collect::<Option<Vec<_>>>()?.join(" || ")
    } else if let Some(ends) = text.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')'])) {
        let (lo, hi) = ends.split_once([',', ';'])?;
        let (above, below) =
            (if text.starts_with('[') { ">=" } else { ">" }, if text.ends_with(']') { "<=" } else { "<" });
        format!("{} && {}", side(lo, above)?, side(hi, below)?)
    } else if let Some((modulus, residue)) = text.split_once('ℤ') {
        format!("(# - {}) % {} = 0", number(if residue.is_empty() { "0" } else { residue })?, number(modulus)?)
    } else {
        let (comparison, bound) = text.split_at(text.find(|c| !"<>=!≤≥≠".contains(c))?);
        format!("# {} {}", if comparison.is_empty() { "=" } else { comparison }, number(bound)?)
    };
    Some((condition, false))
}

/// The states in which the condition has this truth value. None if it is not linear.
fn formula(condition: &Cond, truth: bool) -> Option<Formula> {
    Some(match condition {
        Cond::Bool(value) if *value == truth => Formula::TRUE,
        Cond::Bool(_) => Formula::FALSE,
        Cond::Not(inner) => formula(inner, !truth)?,
        Cond::Junction { unit, operands, .. } => {
            let parts = operands.iter().map(|operand| formula(operand, truth)).collect::<Option<_>>()?;
            if *unit == truth { Formula::All(parts) } else { Formula::Any(parts) }
        }
        Cond::Compare(left, comparison, right) => {
            let comparison = if truth { *comparison } else { comparison.negated() };
            if let ExprKind::Binary(Operator::Rem(_), dividend, modulus) = left.kind() {
                let modulus = linear(modulus)?.as_constant().filter(|modulus| modulus.is_positive())?.clone();
                let is_multiple = comparison == Comparison::Eq && right.literal()?.is_zero();
                return is_multiple.then_some(holds(linear(dividend)?, Relation::MultipleOf(modulus)));
            }
            let excess = linear(left)? - linear(right)?;
            match comparison {
                Comparison::Eq => holds(excess, Relation::Zero),
                Comparison::Ne => holds(excess, Relation::NonZero),
                Comparison::Ge => holds(excess, Relation::NonNegative),
                Comparison::Gt => holds(excess, Relation::Positive),
                Comparison::Le => holds(-excess, Relation::NonNegative),
                Comparison::Lt => holds(-excess, Relation::Positive),
            }
        }
        Cond::Random | Cond::After(..) => return None,
    })
}

/// A quotient of two numbers is a fraction, as states write it.
fn linear(expr: &Expr) -> Option<Linear> {
    let ExprKind::Binary(operator, left, right) = expr.kind() else {
        return match expr.kind() {
            ExprKind::Const(value) => Some(Linear::constant(value.clone())),
            ExprKind::Var(var) => Some(Linear::var(*var)),
            ExprKind::Neg(operand) => Some(-linear(operand)?),
            _ => None,
        };
    };
    let (left, right) = (linear(left)?, linear(right)?);
    match (operator, left.as_constant(), right.as_constant()) {
        (Operator::Add, ..) => Some(left + right),
        (Operator::Sub, ..) => Some(left - right),
        (Operator::Mul, Some(factor), _) => Some(right.scale(factor)),
        (Operator::Mul, _, Some(factor)) => Some(left.scale(factor)),
        (Operator::Div(_), Some(a), Some(b)) if !b.is_zero() => Some(Linear::constant(a / b)),
        _ => None,
    }
}
