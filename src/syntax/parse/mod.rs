//! Runs a grammar of `pest/` on a text.

pub mod mistakes;
mod tree;

pub use tree::{Node, Rule, Tree};

use crate::options::Language;
use crate::source::{Outcome, Source};
use crate::syntax::text::decode::check_size;
use crate::syntax::text::scrub::Scrubbed;

/// Fails with the first mistake that the grammar marks.
pub fn parse(source: &Source, language: Language, root: Rule) -> Outcome<Tree<'_>> {
    check_size(source.text().len())?;
    let tree = Tree::new(source, Scrubbed::new(source.text(), language)?, language, root)?;
    let mistake = tree.nodes().find_map(|node| mistakes::explain(&tree, node));
    match mistake {
        Some(mistake) => Err(mistake),
        None => Ok(tree),
    }
}
