//! What reading a state needs to know, and what it finds on the way.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use itertools::Itertools;

use super::syntax::{Reading, parse, plain, quoted};
use super::words::Vocabulary;
use crate::analysis::Model;
use crate::cfg::Variable;
use crate::domain::catalog::Group;
use crate::logic::{Terms, sign};
use crate::math::{Comparison, Formula, Linear, Quotient, Type, Var};
use crate::options::Language;
use crate::source::suggestion;

/// Reads formulas over one list of variables, with one table of terms, so that they can be compared.
pub struct Reader {
    pub terms: Terms,
    /// How each text was read, where another reading is plausible.
    pub notes: Vec<String>,
    pub(super) variables: Rc<[Variable]>,
    /// Those that a text may name.
    pub(super) scope: Vec<Var>,
    pub(super) names: BTreeMap<String, Linear>,
    pub(super) words: Vocabulary,
    /// How `/` rounds between integers.
    pub(super) division: Quotient,
    /// Whether `%` is the program's, or the remainder of mathematics, which is never negative.
    pub(super) has_program_remainder: bool,
    /// Whether a text is one value, of no program's variable.
    pub(super) is_of_a_value: bool,
    /// The variable for each name that an ∃ binds, by the text of the whole ∃.
    pub(super) bound: BTreeMap<(String, String), Var>,
    /// The program's variables that the present fact names.
    pub(super) mentioned: Vec<Var>,
    /// None if every variable holds a number.
    pub(super) assignment: Option<Assignment>,
}

/// Which variables are unassigned, in a domain that tells.
#[derive(Default)]
pub(super) struct Assignment {
    /// For each variable, an integer that is positive when it is unassigned.
    pub flags: BTreeMap<Var, Var>,
    /// In a lattice with errors, saying nothing of a variable is ⊤. Elsewhere it says that the variable is assigned.
    silence_is_top: bool,
    /// Those that the text lets be unassigned.
    pub allowed: BTreeSet<Var>,
    /// Those that it calls `maybe unassigned`: other facts then speak of their number if they have one.
    pub optional: BTreeSet<Var>,
}

impl Reader {
    /// For conditions on the numbers that these variables of a program hold.
    pub fn new(model: &Model, scope: &[Var]) -> Reader {
        let cfg = &model.program.cfg;
        let reader = Reader::over(cfg.variables.clone(), scope, Vocabulary::new(&model.domains, &model.catalog));
        let is_spl = model.program.language == Language::Spl;
        Reader { division: if is_spl { Quotient::Exact } else { cfg.semantics.division.into() }, ..reader }
    }

    pub(super) fn over(variables: Rc<[Variable]>, scope: &[Var], words: Vocabulary) -> Reader {
        Reader {
            terms: Terms::new(variables.iter().map(|variable| variable.ty)),
            notes: Vec::new(),
            names: scope.iter().map(|&var| (variables[var.index()].name.clone(), Linear::var(var))).collect(),
            variables,
            scope: scope.to_vec(),
            words,
            division: Quotient::Truncate,
            has_program_remainder: false,
            is_of_a_value: false,
            bound: BTreeMap::new(),
            mentioned: Vec::new(),
            assignment: None,
        }
    }

    pub fn with_program_remainder(self) -> Reader {
        Reader { has_program_remainder: true, ..self }
    }

    /// Lets states say that these variables are unassigned.
    pub(super) fn with_assignment(mut self, model: &Model, scope: &[Var]) -> Reader {
        self.assignment = Some(Assignment {
            flags: scope.iter().map(|&var| (var, self.terms.fresh(Type::Int))).collect(),
            silence_is_top: model.domains.iter().any(|entry| entry.group == Group::WithErrors),
            ..Assignment::default()
        });
        self
    }

    /// The states that a text describes.
    pub fn read(&mut self, text: &str) -> Reading<Formula> {
        let text = plain(text);
        self.read_plain(&text).or_else(|why| {
            // A user's domain may show its values in a notation that no grammar foresees, such as `±3`.
            let named = self.words.with_own_values_named(&text);
            self.read_plain(&named).map_err(|_| why)
        })
    }

    fn read_plain(&mut self, text: &str) -> Reading<Formula> {
        let tree = parse(text)?;
        if let Some(assignment) = &mut self.assignment {
            assignment.allowed.clear();
            assignment.optional.clear();
        }
        let mut formula = self.state(&tree)?;
        if self.assignment.as_ref().is_some_and(|assignment| !assignment.optional.is_empty()) {
            // `x > 0, x maybe unassigned`: the second fact changes what the first one says.
            formula = self.state(&tree)?;
        }
        let Some(assignment) = self.assignment.as_ref().filter(|it| !it.silence_is_top) else { return Ok(formula) };
        let assigned = assignment.flags.keys().filter(|var| !assignment.allowed.contains(var));
        let assigned = assigned.map(|&var| assignment.is_assigned(var, true));
        Ok(Formula::All([formula].into_iter().chain(assigned).collect()))
    }

    /// A fact on the numbers that these variables hold. It says that they hold one.
    pub(super) fn of_numbers(&self, vars: &[Var], fact: Formula) -> Formula {
        let Some(assignment) = &self.assignment else { return fact };
        let (optional, sure): (Vec<Var>, Vec<Var>) = vars.iter().partition(|var| assignment.optional.contains(var));
        let excuses = optional.into_iter().map(|var| assignment.is_assigned(var, false));
        let fact = Formula::Any([fact].into_iter().chain(excuses).collect());
        Formula::All([fact].into_iter().chain(sure.into_iter().map(|var| assignment.is_assigned(var, true))).collect())
    }

    pub(super) fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub(super) fn unknown_name(&self, name: &str) -> String {
        let letters = name.chars().map(String::from).collect_vec();
        if letters.iter().all(|letter| self.names.contains_key(letter)) {
            return format!("There is no variable {} here: write {}.", quoted(name), quoted(&letters.join("*")));
        }
        let known = self.names.keys().map(String::as_str).chain(self.words.spellings());
        match suggestion(name, known) {
            hint if hint.is_empty() => format!("{} is no variable or value here.", quoted(name)),
            hint => format!("{} is no variable or value here{hint}", quoted(name)),
        }
    }
}

impl Assignment {
    pub fn is_assigned(&self, var: Var, truth: bool) -> Formula {
        sign(&Linear::var(self.flags[&var]), if truth { Comparison::Le } else { Comparison::Gt })
    }
}
