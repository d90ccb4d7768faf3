//! Values that are words. The catalog's finite lattices say what their own names mean.

use std::rc::Rc;

use super::syntax::plain;
use crate::domain::Setup;
use crate::domain::catalog::{Catalog, Entry};
use crate::domain::value::{AnyDomain, Value, numbers};
use crate::logic::{elimination, multiple_of, sign};
use crate::math::{Comparison, Constraint, Formula, Linear, Rational, Type, Var};

/// What a value says about its variable being unassigned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unassigned {
    No,
    /// That is one of its members.
    Yes,
    /// `maybe unassigned`, which leaves the numbers to other facts.
    Maybe,
    /// ⊤, which says no more than silence.
    Unsaid,
}

/// The variable that a word's formulas speak of.
const IT: Var = Var(0);

/// What may stand between a variable and its value.
const VERBS: [&str; 7] = [":", "=", "∈", "↦", "->", " is", " in"];
/// In bytes.
const LONGEST_VALUE: usize = 120;

#[derive(Clone)]
struct Word {
    spelling: String,
    /// The numbers that it holds, as integers and as rationals.
    numbers: [Formula; 2],
    unassigned: Unassigned,
}

pub struct Vocabulary {
    /// The analysis's own lattices of values, which may have a notation of their own.
    own: Vec<Rc<AnyDomain>>,
    /// Where two are spelt alike, the first counts.
    words: Vec<Word>,
}

/// In lower case, without spaces or the hyphen of `non-negative`.
pub fn spelling(text: &str) -> String {
    text.to_lowercase().replace("non-", "non").replace(' ', "")
}

/// What a person may write in any domain.
fn plain_words() -> Vec<Word> {
    use Comparison::*;
    let it = Linear::var(IT);
    let table = [
        ("⊥ _|_ ∅ ø bot bottom empty unreachable ωa", Formula::FALSE, Unassigned::No),
        ("unassigned uninitialized uninitialised ωi", Formula::FALSE, Unassigned::Yes),
        ("maybeunassigned", Formula::TRUE, Unassigned::Maybe),
        ("⊤ t top any anything", Formula::TRUE, Unassigned::Unsaid),
        ("assigned ℚ ℝ", Formula::TRUE, Unassigned::No),
        ("ℤ z", multiple_of(it.clone(), Rational::ONE), Unassigned::No),
        ("+ pos positive strictlypositive", sign(&it, Gt), Unassigned::No),
        ("- neg negative strictlynegative", sign(&it, Lt), Unassigned::No),
        ("0+ nonneg nonnegative", sign(&it, Ge), Unassigned::No),
        ("0- nonpos nonpositive", sign(&it, Le), Unassigned::No),
        ("zero", sign(&it, Eq), Unassigned::No),
        ("± nonzero", sign(&it, Ne), Unassigned::No),
        ("ℕ nat", Formula::All(vec![sign(&it, Ge), multiple_of(it.clone(), Rational::ONE)]), Unassigned::No),
        ("even", multiple_of(it.clone(), 2.into()), Unassigned::No),
        ("odd", multiple_of(it.clone().shift(&Rational::ONE), 2.into()), Unassigned::No),
    ];
    let mut words = Vec::new();
    for (spellings, formula, unassigned) in table {
        let word = |text: &str| Word { spelling: text.into(), numbers: [formula.clone(), formula.clone()], unassigned };
        words.extend(spellings.split(' ').map(word));
    }
    words
}

fn lattices_of(entry: &Entry) -> Vec<Rc<AnyDomain>> {
    let Some(lifted) = entry.domain(&Rc::new(Setup::over(&[("it", Type::Int)]))) else { return Vec::new() };
    lifted.abstract_values(&lifted.top(), IT).into_iter().map(|value| value.domain).collect()
}

/// None for ⊤ and the numerals, which mean the same everywhere.
fn word_for(domain: &AnyDomain, value: &Value) -> Option<Word> {
    let name = domain.show(value);
    if name == "⊤" || Rational::parse(&name).is_some() {
        return None;
    }
    let held = numbers(domain, value);
    let formula = |ty| if domain.bounds(&held, ty).is_empty() { Formula::FALSE } else { domain.formula(&held, IT, ty) };
    let may_be_unassigned = domain.unassigned().is_some_and(|unassigned| domain.leq(&unassigned, value));
    Some(Word {
        spelling: spelling(&plain(&name)),
        numbers: [formula(Type::Int), formula(Type::Real)],
        unassigned: if may_be_unassigned { Unassigned::Yes } else { Unassigned::No },
    })
}

/// The names of a finite lattice.
fn words_of(domain: &AnyDomain) -> Vec<Word> {
    domain.elements().unwrap_or_default().iter().filter_map(|value| word_for(domain, value)).collect()
}

impl Vocabulary {
    /// The words of the analysis's own domains come first, since two lattices may give one name to different values.
    pub fn new(domains: &[Entry], catalog: &Catalog) -> Vocabulary {
        let own: Vec<Rc<AnyDomain>> = domains.iter().flat_map(lattices_of).collect();
        let mut words: Vec<Word> = own.iter().flat_map(|lattice| words_of(&**lattice)).collect();
        words.extend(plain_words());
        for lattice in catalog.entries().iter().flat_map(lattices_of) {
            words.extend(words_of(&*lattice));
        }
        Vocabulary { own, words }
    }

    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        self.words
            .iter()
            .map(|word| word.spelling.as_str())
            .filter(|spelling| spelling.len() > 2 && spelling.is_ascii())
    }

    fn find(&self, text: &str) -> Option<Word> {
        let text = text.trim();
        if let Some(word) = self.own.iter().find_map(|domain| word_for(&**domain, &domain.read(text)?)) {
            return Some(word);
        }
        // A small `z` or `t` is more likely a variable that is not in scope.
        if ["z", "t"].contains(&text) {
            return None;
        }
        let wanted = spelling(text);
        self.words.iter().find(|word| word.spelling == wanted).cloned()
    }

    /// The text with a new word in place of each value that is written as one of the analysis's lattices shows it.
    pub fn with_own_values_named(&mut self, text: &str) -> String {
        let mut named = String::new();
        let mut rest = text;
        while let Some(next) = rest.chars().next() {
            let before = named.trim_end();
            let may_be_value = before.is_empty() || VERBS.iter().any(|verb| before.ends_with(verb));
            if may_be_value && let Some((length, word)) = self.leading_value(rest) {
                let spelling = format!("$value{}", self.words.len());
                named += &format!(" {spelling}");
                self.words.push(Word { spelling, ..word });
                rest = &rest[length..];
            } else {
                named.push(next);
                rest = &rest[next.len_utf8()..];
            }
        }
        named
    }

    /// The longest start of the text that is one of the analysis's own values, with its length.
    fn leading_value(&self, text: &str) -> Option<(usize, Word)> {
        let ends = text.match_indices([',', ';', ' ', ')', '}']).map(|(at, _)| at).chain([text.len()]);
        let ends: Vec<usize> = ends.take_while(|&end| end <= LONGEST_VALUE).collect();
        let value_up_to = |end: usize| self.own.iter().find_map(|own| word_for(&**own, &own.read(&text[..end])?));
        let mut ends = ends.into_iter().rev().filter(|&end| !text[..end].ends_with(' '));
        ends.find_map(|end| Some((end, value_up_to(end)?)))
    }

    pub fn has(&self, text: &str) -> bool {
        self.find(text).is_some()
    }

    /// What a word says of a subject of this type.
    pub fn meaning(&self, text: &str, subject: &Linear, ty: Type) -> Option<(Formula, Unassigned)> {
        let word = self.find(text)?;
        Some((said_of(subject, &word.numbers[ty as usize]), word.unassigned))
    }
}

fn said_of(subject: &Linear, formula: &Formula) -> Formula {
    match formula {
        Formula::Holds(Constraint { form, relation }) => {
            Formula::Holds(Constraint::new(elimination::substituted(form, IT, subject), relation.clone()))
        }
        Formula::All(parts) => Formula::All(parts.iter().map(|part| said_of(subject, part)).collect()),
        Formula::Any(parts) => Formula::Any(parts.iter().map(|part| said_of(subject, part)).collect()),
    }
}
