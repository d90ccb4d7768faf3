//! Values that are words. The catalog's finite lattices say what their own names mean.

use std::rc::Rc;

use super::values::Value;
use crate::analysis::Model;
use crate::cfg::PointId;
use crate::domain::value::{AbstractValue, numbers};
use crate::domain::{Domain, Setup, notation};
use crate::math::{Formula, Var};

/// What a person may write in any domain, in lower case: the condition on a number `#` that it stands for, and
/// whether it also holds a variable that is unassigned.
const PLAIN: &[(&str, Option<&str>, bool)] = &[
    ("⊥ bot bottom ∅ {ωa} unreachable", None, false),
    ("unassigned {ωi} {ωi,ωa}", None, true),
    ("⊤ top maybeunassigned", Some("true"), true),
    ("assigned any ℤ", Some("true"), false),
    ("positive +", Some("# > 0"), false),
    ("negative -", Some("# < 0"), false),
    ("even", Some("# % 2 = 0"), false),
    ("odd", Some("(# - 1) % 2 = 0"), false),
];

/// In lower case and without spaces. Unicode's tables of case would add much to the page's download.
pub fn spelling(text: &str) -> String {
    text.chars().filter(|&c| c != ' ').map(|c| if c == 'Ω' { 'ω' } else { c.to_ascii_lowercase() }).collect()
}

pub struct Vocabulary {
    setup: Rc<Setup>,
    scope: Rc<[Var]>,
    /// Those of the analysis first, since two may give one name to different values.
    domains: Vec<Domain>,
}

impl Vocabulary {
    pub fn new(model: &Model, point: PointId) -> Vocabulary {
        let (cfg, mut domains) = (&model.program.cfg, Vec::new());
        let setup = Rc::new(Setup::new(cfg.variables.clone()));
        for entry in model.domains.iter().chain(model.catalog.entries()) {
            domains.extend(entry.domain(&setup));
        }
        Vocabulary { setup, scope: cfg.points[point].scope.clone(), domains }
    }

    /// What a word, as [`spelling`] gives it, says of the variable with this name.
    pub fn value(&self, name: &str, word: &str) -> Option<Value> {
        let (numbers, unassigned) = match PLAIN.iter().find(|entry| entry.0.split(' ').any(|plain| plain == word)) {
            Some(&(_, numbers, unassigned)) => (numbers.map(|numbers| numbers.replace('#', name)), unassigned),
            None if word.starts_with(char::is_alphabetic) => self.named(name, word)?,
            None => return None,
        };
        let assignment = vec![[numbers.is_some(), unassigned]];
        Some(Value { condition: numbers.unwrap_or_else(|| unassigned.to_string()), assignment })
    }

    fn named(&self, name: &str, word: &str) -> Option<(Option<String>, bool)> {
        let var = *self.scope.iter().find(|&&var| self.setup.name(var) == name)?;
        let mut lattices = self.domains.iter().flat_map(|domain| domain.abstract_values(&domain.top(), var));
        lattices.find_map(|AbstractValue { domain, .. }| {
            let value = domain.elements()?.into_iter().find(|value| spelling(&domain.show(value)) == word)?;
            let (assigned, ty) = (numbers(&*domain, &value), self.setup.ty(var));
            let formula = Formula::conjunction(domain.constraints(&assigned, var, ty));
            let has_numbers = !domain.bounds(&assigned, ty).is_empty();
            let may_be_unassigned = domain.unassigned().is_some_and(|unassigned| domain.leq(&unassigned, &value));
            Some((has_numbers.then(|| notation::formula(&formula, &self.setup.variables)), may_be_unassigned))
        })
    }
}
