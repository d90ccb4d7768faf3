//! Lists of facts. A state may have thousands, so none is searched item by item.

use std::collections::BTreeSet;

use crate::domain::Fact;

/// Tells whether a list holds a fact.
pub struct Index<'a>(BTreeSet<&'a str>);

impl<'a> Index<'a> {
    pub fn new(facts: &'a [Fact]) -> Self {
        Index(texts(facts).into_iter().collect())
    }

    pub fn has(&self, fact: &Fact) -> bool {
        self.0.contains(&*fact.text)
    }
}

pub fn texts(facts: &[Fact]) -> Vec<&str> {
    facts.iter().map(|fact| &*fact.text).collect()
}

pub fn sentence(facts: &[Fact]) -> String {
    texts(facts).join(", ")
}

/// Keeps the facts that are among the others, or else those that are not.
pub fn keep(facts: &mut Vec<Fact>, others: &[Fact], are_among: bool) {
    let others = Index::new(others);
    facts.retain(|fact| others.has(fact) == are_among);
}

/// Those in every list, in the order of the first.
pub fn common(lists: &[Vec<Fact>]) -> Vec<Fact> {
    let Some((first, others)) = lists.split_first() else { return Vec::new() };
    let mut common = first.clone();
    for list in others {
        keep(&mut common, list, true);
    }
    common
}
