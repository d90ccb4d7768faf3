//! Domains that users write. A definition is data: the meaning γ of each value, and any rules that its author chose to
//! give. The order is inclusion of meanings, and every other operator is derived. docs/own-domains.md has the notation.

mod definition;
mod derived;
mod evaluate;
mod examination;
mod grammar;
mod lattice;
mod notation;
mod syntax;
mod tables;
mod terms;
#[cfg(test)]
pub mod tests;
mod value;
mod written;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use itertools::Itertools;

pub use examination::Examination;

use super::laws::{Laws, Rule};
use super::value::lift;
use super::{Domain, Setup};
use crate::source::{Diagnostic, Outcome, Source};
use definition::Definition;
use lattice::Defined;

/// The texts that a new definition can start from, each with its title.
pub const TEMPLATES: [(&str, &str); 5] = [
    ("Zero and non-zero", include_str!("templates/zero.domain")),
    ("Three signs", include_str!("templates/signs.domain")),
    ("Parity", include_str!("templates/parity.domain")),
    ("Constants", include_str!("templates/constants.domain")),
    ("Ranges", include_str!("templates/ranges.domain")),
];

/// A domain that was read from a text.
pub struct OwnDomain {
    definition: Rc<Definition>,
    source: Rc<Source>,
    flaw: OnceCell<Option<Flaw>>,
}

/// Why an analysis in a domain proves nothing.
#[derive(Clone)]
pub struct Flaw {
    /// A sentence without its full stop.
    pub text: String,
    /// Whether its states may leave out runs.
    pub may_be_unsound: bool,
}

thread_local! {
    /// The page analyses with one definition at each keystroke, and its laws need testing only once.
    static LAST_READ: RefCell<(String, Vec<Rc<OwnDomain>>)> = RefCell::default();
}

impl OwnDomain {
    /// The domains of a text: at least one. The place of a mistake is in `Source::new(text)`.
    pub fn read(text: &str) -> Outcome<Vec<Rc<OwnDomain>>> {
        LAST_READ.with_borrow_mut(|(last_text, domains)| {
            if last_text != text || domains.is_empty() {
                let source = Rc::new(Source::new(text));
                let own = |definition| OwnDomain {
                    definition: Rc::new(definition),
                    source: source.clone(),
                    flaw: OnceCell::new(),
                };
                *domains = Definition::read(source.text())?.into_iter().map(own).map(Rc::new).collect();
                *last_text = text.to_owned();
            }
            Ok(domains.clone())
        })
    }

    /// A mistake in a definition, with its place in words: its span means nothing in the program.
    pub fn located(mistake: &Diagnostic, text: &str, title: &str) -> Diagnostic {
        let place = mistake.span.map(|span| Source::new(text).position(span.start));
        let place = place.map_or(String::new(), |at| format!(", line {}, column {}", at.line, at.column));
        Diagnostic::general(format!("in {title}{place}: {}", mistake.message))
    }

    /// The same definition, without its comments and its line breaks.
    pub fn on_one_line(text: &str) -> String {
        grammar::without_comments(text).split_whitespace().join(" ")
    }

    pub fn name(&self) -> &str {
        &self.definition.name
    }

    /// Whether its ∇ or its Δ is more than ⊔ or ⊓.
    pub fn widens(&self) -> bool {
        self.definition.writes(Rule::Widen) || self.definition.writes(Rule::Narrow)
    }

    pub fn build(&self, setup: &Rc<Setup>) -> Domain {
        lift(Defined::new(self.definition.clone(), setup.clone()), setup)
    }

    /// The samples on which its laws are tested, and its tables.
    pub fn examination(&self) -> Examination {
        Examination::new(&self.definition)
    }

    /// Fails if testing them takes too much work.
    pub fn laws(&self) -> Outcome<Laws> {
        self.examination().laws(true)
    }

    /// None if every law holds.
    pub fn flaw(&self) -> Option<&Flaw> {
        let find = || match self.examination().laws(false) {
            Ok(laws) => {
                let law = laws.broken().min_by_key(|law| !law.is_unsound)?;
                let counterexample = &law.counterexample.as_ref()?.text;
                let text = format!("`{}` breaks the law of `{}`: {counterexample}", self.name(), law.rule);
                Some(Flaw { text, may_be_unsound: law.is_unsound })
            }
            Err(Diagnostic { message, .. }) => Some(Flaw { text: message, may_be_unsound: true }),
        };
        self.flaw.get_or_init(find).as_ref()
    }

    /// The whole text, with a rule that gives one cell of a table these results. With none, the cell's own rule goes.
    pub fn with_cell(&self, rule: Rule, operands: &[String], results: &[String]) -> Outcome<String> {
        self.definition.with_cell(self.source.text(), rule, operands, results)
    }
}

pub fn zero_nonzero(setup: &Rc<Setup>) -> Domain {
    built_in(TEMPLATES[0].1, setup)
}

pub fn three_signs(setup: &Rc<Setup>) -> Domain {
    built_in(TEMPLATES[1].1, setup)
}

fn built_in(text: &str, setup: &Rc<Setup>) -> Domain {
    let definition = Definition::read(Source::new(text).text()).expect("a template can be read").remove(0);
    lift(Defined::new(Rc::new(definition), setup.clone()), setup)
}
