//! Runs a grammar of `pest/` on a text.

pub mod mistakes;
mod tree;

pub use tree::{Node, Rule, Tree};

use crate::options::Language;
use crate::source::{Outcome, Source};
use crate::syntax::text::scrubbed::Scrubbed;

/// Fails with the first mistake that the grammar marks.
pub fn parse(source: &Source, text: Scrubbed, language: Language, root: Rule) -> Outcome<Tree<'_>> {
    text.check_brackets(language)?;
    let tree = Tree::new(source, text, language, root)?;
    let mistake = tree.nodes().find_map(|node| mistakes::explain(&tree, node));
    match mistake {
        Some(mistake) => Err(mistake),
        None => Ok(tree),
    }
}
