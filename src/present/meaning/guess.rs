//! Reads a state as the page writes it, or as a condition: `x ∈ [1, +∞), y: POS`, `0 ≤ i ≤ n ∨ i = 2n`, `⊥`.

use itertools::Itertools;

use super::values::{inside, read_value, split};
use super::words::Vocabulary;
use super::{holds, survey};
use crate::analysis::{Model, linear};
use crate::cfg::{Cfg, Cond, ExprKind, PointId};
use crate::math::{Comparison, Formula, Operator, Relation, Var};
use crate::source::{Diagnostic, Outcome};
use crate::{limits, syntax};

pub struct Guessed {
    /// As in a state's formula, a variable that is surely unassigned is left out.
    pub formula: Formula,
    /// By variable, if it is given a value: whether it may hold a number, and whether it may be unassigned.
    pub assignment: Vec<Option<[bool; 2]>>,
    /// The variables of the formula, sorted.
    pub mentioned: Vec<Var>,
}

pub fn read_guess(text: &str, model: &Model, point: PointId) -> Outcome<Guessed> {
    if text.len() > limits::GUESS_BYTES {
        return Err(Diagnostic::general(format!("a guess has at most {} bytes", limits::GUESS_BYTES)));
    }
    let (cfg, words) = (&model.program.cfg, Vocabulary::new(model, point));
    let mut reader = Reader { cfg, point, words, assignment: vec![None; cfg.variables.len()] };
    let formula = reader.formula(&text.replace('−', "-").replace(char::is_whitespace, " "), 0)?;
    let mut mentioned = Vec::new();
    survey(&formula, &mut mentioned);
    Ok(Guessed {
        formula,
        assignment: reader.assignment,
        mentioned: mentioned.into_iter().sorted().dedup().collect_vec(),
    })
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || "_'′".contains(c)
}

struct Reader<'a> {
    cfg: &'a Cfg,
    point: PointId,
    words: Vocabulary,
    assignment: Vec<Option<[bool; 2]>>,
}

impl Reader<'_> {
    fn formula(&mut self, text: &str, depth: usize) -> Outcome<Formula> {
        if depth > limits::GUESS_NESTING {
            return Err(Diagnostic::general(format!("a guess is nested at most {} deep", limits::GUESS_NESTING)));
        }
        // From the loosest connective to the tightest.
        for separators in [&[",", ";"][..], &["∨", "||", " or "], &["∧", "&&", " and "]] {
            if let parts @ [_, _, ..] = &split(text, separators)[..] {
                let parts = parts.iter().map(|part| self.formula(part, depth + 1)).collect::<Outcome<_>>()?;
                return Ok(if separators[0] == "∨" { Formula::Any(parts) } else { Formula::All(parts) });
            }
        }
        let text = text.trim();
        if ["⊥", "∅", "bot", "bottom", "unreachable"].contains(&text) {
            return Ok(Formula::FALSE);
        }
        if ["⊤", "top"].contains(&text) {
            return Ok(Formula::TRUE);
        }
        match (self.value(text), inside(text, '(', ')')) {
            (Some(condition), _) => self.condition(&condition),
            (None, Some(inner)) => self.formula(inner, depth + 1),
            (None, None) => self.condition(text),
        }
    }

    /// The condition that `x ∈ VALUE` or `(x, y) ∈ {…}` stands for. A variable alone in scope need not be named.
    fn value(&mut self, text: &str) -> Option<String> {
        let (cfg, scope) = (self.cfg, &self.cfg.points[self.point].scope);
        let name_of = |var: &Var| cfg.variables[var.index()].name.as_str();
        let (subject, rest) = match text.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
            Some(tuple) => tuple,
            None => text.split_at(text.find(|c| !is_name_char(c)).unwrap_or(text.len())),
        };
        let named = subject.split(',').map(|name| scope.iter().copied().find(|var| name_of(var) == name.trim()));
        let (vars, rest) = match named.collect::<Option<Vec<Var>>>() {
            Some(vars) => (
                vars,
                ["∈", ":", "↦", "=", "in ", "is ", ""].iter().find_map(|verb| rest.trim_start().strip_prefix(verb))?,
            ),
            None if scope.len() == 1 => (scope.to_vec(), text),
            None => return None,
        };
        let value = read_value(&self.words, &vars.iter().map(name_of).collect::<Vec<_>>(), rest)?;
        for (var, [assigned, unassigned]) in vars.into_iter().zip(value.assignment) {
            let known = self.assignment[var.index()].get_or_insert_default();
            *known = [known[0] || assigned, known[1] || unassigned];
        }
        Some(value.condition)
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

/// The states in which the condition has this truth value. None if it is not linear.
fn formula(condition: &Cond, truth: bool) -> Option<Formula> {
    Some(match condition {
        Cond::Bool(value) if *value == truth => Formula::TRUE,
        Cond::Bool(_) => Formula::FALSE,
        Cond::Not(inner) => formula(inner, !truth)?,
        Cond::And { operands, .. } | Cond::Or { operands, .. } => {
            let parts = operands.iter().map(|operand| formula(operand, truth)).collect::<Option<_>>()?;
            if condition.is_and() == truth { Formula::All(parts) } else { Formula::Any(parts) }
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
