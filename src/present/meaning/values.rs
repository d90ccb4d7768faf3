//! Abstract values, as the domains and the books write them: `[1, +∞)`, `POS`, `2ℤ + 1`, `{0, 2, …, 8}`.

use std::cmp::Ordering;

use itertools::Itertools;

use super::reader::Reader;
use super::syntax::{Node, Reading, Rule, quoted};
use super::words::Unassigned;
use crate::logic::{compare, elimination, multiple_of, sign};
use crate::math::{Comparison, Formula, Linear, Rational, Type, Var};

/// What a value is given to: usually a variable, but `x - y ∈ [0, 3]` is a fact too.
#[derive(Clone)]
pub struct Subject {
    pub form: Linear,
    /// The program's variables in it.
    pub vars: Vec<Var>,
}

impl Reader {
    pub(super) fn subject(&mut self, node: &Node) -> Reading<Subject> {
        self.mentioned.clear();
        let form = self.number(node)?;
        Ok(Subject { form, vars: self.mentioned.clone() })
    }

    /// Several in `(x, y) ∈ …`.
    pub(super) fn subjects(&mut self, node: &Node) -> Reading<Vec<Subject>> {
        let nodes = if node.rule == Rule::group { &node.children[..] } else { std::slice::from_ref(node) };
        nodes.iter().map(|node| self.subject(node)).collect()
    }

    /// The ℤ of `2ℤ + 1`.
    fn is_integers(&self, node: &Node) -> bool {
        ["ℤ", "Z"].contains(&node.text) && !self.names.contains_key(node.text)
    }

    /// Whether it stands for a set of numbers, rather than for one.
    pub(super) fn is_value(&self, node: &Node) -> bool {
        use Rule::*;
        let node = node.bare();
        let is_word = !self.names.contains_key(node.text) && node.rule != number && self.words.has(node.text);
        is_word
            || matches!(node.rule, interval | group | braces | factors | combination | range | one_sided | symbol)
            || node.has(&|node| self.is_integers(node))
    }

    /// The subjects, taken together, are a member of the value.
    pub(super) fn member(&mut self, subjects: &[Subject], value: &Node) -> Reading<Formula> {
        let value = value.bare();
        let parts = &value.children[..];
        match (value.rule, subjects) {
            (_, [subject]) if !self.names.contains_key(value.text) && self.words.has(value.text) => {
                self.word(subject, value.text)
            }
            (Rule::combination, _) => self.combination(subjects, value),
            (Rule::braces, _) => self.set(subjects, parts),
            (Rule::factors, _) => Ok(Formula::All(parts.iter().map(|part| self.member(subjects, part)).try_collect()?)),
            (_, [subject]) => {
                self.mentioned = subject.vars.clone();
                let fact = self.numbers(&subject.form, value)?;
                Ok(self.of_numbers(&self.mentioned, fact))
            }
            (Rule::group, _) if parts.len() == subjects.len() => {
                let cells = subjects.chunks(1).zip(parts);
                Ok(Formula::All(cells.map(|(subject, cell)| self.member(subject, cell)).try_collect()?))
            }
            _ => Err(format!("{} should be a tuple of {} values.", value.quoted(), subjects.len())),
        }
    }

    pub(super) fn word(&mut self, subject: &Subject, word: &str) -> Reading<Formula> {
        let meaning = self.words.meaning(word, &subject.form, self.terms.type_of(&subject.form));
        let (numbers, unassigned) = meaning.ok_or_else(|| self.unknown_name(word))?;
        if word == "ℕ" {
            self.note("ℕ is read with 0 in it.".into());
        }
        let number = self.of_numbers(&subject.vars, numbers.clone());
        let (Some(assignment), &[var]) = (&mut self.assignment, &subject.vars[..]) else {
            if unassigned == Unassigned::Yes && numbers == Formula::FALSE {
                return Err(format!(
                    "{} does not apply: these states do not say what is unassigned.",
                    quoted(word.trim())
                ));
            }
            return Ok(number);
        };
        if matches!(unassigned, Unassigned::Yes | Unassigned::Maybe) {
            assignment.allowed.insert(var);
        }
        Ok(match unassigned {
            Unassigned::No => number,
            Unassigned::Yes => Formula::Any(vec![number, assignment.is_assigned(var, false)]),
            Unassigned::Maybe => {
                assignment.optional.insert(var);
                Formula::TRUE
            }
            Unassigned::Unsaid => Formula::TRUE,
        })
    }

    /// `A ∪ B`, `A ∩ B`, `A \ B`.
    fn combination(&mut self, subjects: &[Subject], node: &Node) -> Reading<Formula> {
        let Ok(operator) = node.children.iter().skip(1).step_by(2).map(|each| each.rule).all_equal_value() else {
            return Err(format!("Use brackets to say which operation of {} comes first.", node.quoted()));
        };
        let mut sets: Vec<Formula> =
            node.children.iter().step_by(2).map(|set| self.member(subjects, set)).try_collect()?;
        if operator == Rule::without {
            for removed in &mut sets[1..] {
                *removed = self.terms.negation(removed);
            }
        }
        Ok(if operator == Rule::union { Formula::Any(sets) } else { Formula::All(sets) })
    }

    fn set(&mut self, subjects: &[Subject], members: &[Node]) -> Reading<Formula> {
        let mut alternatives = Vec::new();
        for (at, member) in members.iter().enumerate() {
            if member.rule == Rule::ellipsis {
                let fact = self.progression(subjects, &members[..at], &members[at + 1..])?;
                let vars = subjects.iter().flat_map(|subject| subject.vars.clone()).collect_vec();
                alternatives.push(self.of_numbers(&vars, fact));
            } else {
                alternatives.push(self.member(subjects, member)?);
            }
        }
        Ok(Formula::Any(alternatives))
    }

    /// What dots stand for. The two members before them give the step, or the two after them if they come first.
    fn progression(&mut self, subjects: &[Subject], before: &[Node], after: &[Node]) -> Reading<Formula> {
        let mut point = |node: &Node| {
            let cells = if node.rule == Rule::group { &node.children[..] } else { std::slice::from_ref(node) };
            if cells.len() != subjects.len() {
                return Err(format!("{} should be a tuple of {} numbers.", node.quoted(), subjects.len()));
            }
            cells.iter().map(|cell| self.constant(cell)).collect::<Reading<Vec<Rational>>>()
        };
        let (start, step, end): (_, Vec<Rational>, _) = match (before, after) {
            ([.., first, second], _) | ([], [second, first, ..]) => {
                let start = point(second)?;
                let step = start.iter().zip(point(first)?).map(|(to, from)| to - from).collect();
                (start, step, after.first().filter(|_| !before.is_empty()).map(point).transpose()?)
            }
            ([first], [last, ..]) => (point(first)?, vec![Rational::ONE; subjects.len()], Some(point(last)?)),
            _ => return Err("Give two members beside the dots, as in `{0, 2, ..., 8}`.".into()),
        };
        let lead = step.iter().position(|by| !by.is_zero()).ok_or("The members before the dots must differ.")?;
        // How many steps the subjects are from the start.
        let turns = subjects[lead].form.clone().shift(&-&start[lead]).scale(&(Rational::ONE / &step[lead]));
        let mut facts = vec![multiple_of(turns.clone(), Rational::ONE), sign(&turns, Comparison::Ge)];
        for (at, subject) in subjects.iter().enumerate() {
            facts.push(compare(&subject.form, Comparison::Eq, &turns.scale(&step[at]).shift(&start[at])));
        }
        if let Some(end) = end {
            let last = (&end[lead] - &start[lead]) / &step[lead];
            let is_reached = (0..end.len()).all(|at| &start[at] + &step[at] * &last == end[at]);
            if !is_reached || !last.is_integer() || last.is_negative() {
                return Err(format!("Equal steps do not lead to {}.", after[0].quoted()));
            }
            facts.push(compare(&turns, Comparison::Le, &Linear::constant(last)));
        }
        if before.len() > 2 {
            self.note("The dots go on by the step between the two members before them.".into());
        }
        Ok(Formula::All(facts))
    }

    /// An interval, a congruence class, a sign or a number.
    fn numbers(&mut self, subject: &Linear, value: &Node) -> Reading<Formula> {
        match (value.rule, &value.children[..]) {
            (Rule::interval, [opening, lo, hi, closing]) => {
                self.interval(subject, (lo, opening.text == "["), (hi, closing.text == "]"))
            }
            (Rule::range, [lo, hi]) => self.interval(subject, (lo, true), (hi, true)),
            (Rule::group, [lo, hi]) => {
                let is_closed = value.text.starts_with('[');
                self.interval(subject, (lo, is_closed), (hi, is_closed))
            }
            (Rule::one_sided, [verb, signs @ .., bound]) => {
                let bound = self.number(bound)?;
                let bound = if signs.iter().any(|sign| sign.rule == Rule::minus) { -bound } else { bound };
                let comparison = verb.comparison().filter(|_| verb.rule != Rule::arrow).ok_or("Write `>=` for ≥.")?;
                Ok(compare(subject, comparison, &bound))
            }
            _ if value.has(&|node| self.is_integers(node)) => self.class(subject, value),
            (Rule::list | Rule::disjunction, _) => Err(format!("Write several values as a set: {}.", quoted("{1, 2}"))),
            _ => Ok(compare(subject, Comparison::Eq, &self.number(value)?)),
        }
    }

    /// Each end comes with whether it is closed.
    fn interval(&mut self, subject: &Linear, lo: (&Node, bool), hi: (&Node, bool)) -> Reading<Formula> {
        let lower = if lo.1 { Comparison::Ge } else { Comparison::Gt };
        let upper = if hi.1 { Comparison::Le } else { Comparison::Lt };
        let mut bounds = Vec::new();
        for (end, comparison, outward) in [(lo.0, lower, Ordering::Less), (hi.0, upper, Ordering::Greater)] {
            match self.infinity(end) {
                None => bounds.push(compare(subject, comparison, &self.number(end)?)),
                Some(order) if order == outward => {}
                Some(_) => {
                    return Err("An interval may start at `-oo` and end at `+oo`, not the other way round.".into());
                }
            }
        }
        Ok(Formula::All(bounds))
    }

    /// `aℤ + b`, read as a sum in which ℤ is a variable.
    fn class(&mut self, subject: &Linear, value: &Node) -> Reading<Formula> {
        let integer = self.terms.fresh(Type::Int);
        let outer_names = self.names.clone();
        for name in ["ℤ", "Z"] {
            self.names.entry(name.into()).or_insert(Linear::var(integer));
        }
        let form = self.term(value, true);
        self.names = outer_names;
        let form = form?;
        if form.vars().any(|var| var != integer) {
            return Err(format!("{} should be a class of numbers, such as `2Z+1`.", value.quoted()));
        }
        let offset = subject - elimination::substituted(&form, integer, &Linear::constant(0));
        let modulus = form.coefficient(integer).abs();
        Ok(if modulus.is_zero() { sign(&offset, Comparison::Eq) } else { multiple_of(offset, modulus) })
    }
}
