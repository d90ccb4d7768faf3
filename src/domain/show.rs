//! How a domain writes its states. No analysis depends on it.

use std::collections::HashSet;

use itertools::Itertools;

use super::StateDomain;
use super::value_domain::AbstractValue;
use crate::cfg::{Atom, Expr};
use crate::math::Var;

pub trait Show: StateDomain {
    /// The state as a person would write it, one fact an item, in a stable order; none if nothing is known, and
    /// `⊥` alone for the least element. The state constrains no variable outside `scope`, which is sorted.
    fn facts(&self, state: &Self::Element, scope: &[Var]) -> Vec<Fact>;

    /// The value of one variable, in the domain's notation.
    fn value(&self, state: &Self::Element, var: Var) -> String {
        self.bounds(state, var).to_string()
    }

    /// The value of one variable in each non-relational factor.
    fn abstract_values(&self, _state: &Self::Element, _var: Var) -> Vec<AbstractValue> {
        Vec::new()
    }

    /// The state that says only that `var` has the value written so, in the domain's own notation.
    fn read(&self, _var: Var, _text: &str) -> Option<Self::Element> {
        None
    }

    /// How the domain works out an operation, if it goes by the expression's tree.
    fn explain(&self, _state: &Self::Element, _operation: Operation<'_, Self::Element>) -> Option<Tree> {
        None
    }
}

/// One part of a state's text: `x ∈ [1, 9]`, `0 ≤ i ≤ n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub text: String,
    /// The variables it speaks of.
    pub vars: Vec<Var>,
}

impl Fact {
    /// The one fact of a least element.
    pub fn bottom() -> Fact {
        Fact { text: "⊥".to_owned(), vars: Vec::new() }
    }

    /// The facts of a union of states, given those of each: first what all say, then the rest as one disjunction.
    /// Every disjunction that Nabla prints is made here.
    pub fn disjunction(cases: Vec<Vec<Fact>>) -> Vec<Fact> {
        let Some(first) = cases.first() else { return vec![Fact::bottom()] };
        let mut common = first.clone();
        for case in &cases[1..] {
            let texts: HashSet<&str> = case.iter().map(|fact| fact.text.as_str()).collect();
            common.retain(|fact| texts.contains(fact.text.as_str()));
        }
        let common_texts: HashSet<String> = common.iter().map(|fact| fact.text.clone()).collect();

        let mut disjuncts = Vec::new();
        for mut case in cases {
            case.retain(|fact| !common_texts.contains(&fact.text));
            if case.is_empty() {
                // This case holds all the others.
                return common;
            }
            let mut disjunct = Fact::joined(&Fact::conjunction(case.clone()), " ∧ ");
            // A quantifier would reach to the end of the disjunction.
            if case.len() > 1 || disjunct.text.starts_with('∃') {
                disjunct.text = format!("({})", disjunct.text);
            }
            disjuncts.push(disjunct);
        }
        let disjuncts = disjuncts.into_iter().unique_by(|disjunct| disjunct.text.clone()).collect_vec();
        common.push(Fact::joined(&disjuncts, " ∨ "));
        Fact::conjunction(common)
    }

    /// Facts that hold together. Beside another fact, a disjunction gets parentheses.
    pub fn conjunction(mut facts: Vec<Fact>) -> Vec<Fact> {
        if facts.len() > 1 {
            for fact in facts.iter_mut().filter(|fact| fact.is_disjunction()) {
                fact.text = format!("({})", fact.text);
            }
        }
        facts
    }

    fn joined(facts: &[Fact], connective: &str) -> Fact {
        Fact {
            text: facts.iter().map(|fact| &fact.text).join(connective),
            vars: facts.iter().flat_map(|fact| fact.vars.iter().copied()).sorted().dedup().collect(),
        }
    }

    /// Whether it has a ∨ outside all brackets.
    fn is_disjunction(&self) -> bool {
        let mut depth = 0;
        for symbol in self.text.chars() {
            match symbol {
                '(' | '[' => depth += 1,
                ')' | ']' => depth -= 1,
                '∨' if depth <= 0 => return true,
                _ => {}
            }
        }
        false
    }
}

pub enum Operation<'a, Element> {
    Assign(Var, &'a Expr),
    /// With the state after the assignment.
    AssignBackward(Var, &'a Expr, &'a Element),
    Guard(&'a Atom),
}

impl<'a, Element> Operation<'a, Element> {
    /// The same operation in a domain whose states are parts of these.
    pub fn map<Part>(self, part: impl FnOnce(&'a Element) -> &'a Part) -> Operation<'a, Part> {
        match self {
            Operation::Assign(var, value) => Operation::Assign(var, value),
            Operation::AssignBackward(var, value, after) => Operation::AssignBackward(var, value, part(after)),
            Operation::Guard(atom) => Operation::Guard(atom),
        }
    }
}

impl<Element> Clone for Operation<'_, Element> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Element> Copy for Operation<'_, Element> {}

/// An expression with the abstract values that an operation gave its nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    /// An operator, a variable or a literal.
    pub label: String,
    /// The value computed from the leaves; empty for a comparison.
    pub up: String,
    /// The value refined from the root, if the operation refines.
    pub down: Option<String>,
    pub children: Vec<Tree>,
}
