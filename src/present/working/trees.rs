//! The expression trees of a step.

use std::collections::BTreeMap;

use super::evaluation::Evaluation;
use crate::analysis::{Origin, TermWorking};
use crate::domain::Tree;
use crate::limits;
use crate::present::answers::{ExpressionTree, Transfer};
use crate::present::wording::excerpt;

impl Evaluation<'_> {
    pub fn transfers(&self) -> Vec<Transfer> {
        let transfer = |term: &TermWorking| {
            let trees = self.telling_trees(term).into_iter().take(limits::SHOWN_TREES);
            let temporaries = self.temporaries(term);
            Transfer { code: self.code(term), trees: trees.map(|root| pruned(root, 0, &temporaries)).collect() }
        };
        self.shown_terms().iter().map(transfer).filter(|transfer| !transfer.trees.is_empty()).collect()
    }

    /// By name, the text that each temporary of the term's code stands for.
    fn temporaries(&self, term: &TermWorking) -> BTreeMap<&str, String> {
        let (Origin::Edge(point, _) | Origin::Call(point) | Origin::Failure(point)) =
            self.pass.equations.origin(term.term)
        else {
            return BTreeMap::new();
        };
        let program = self.subject.analysis.program();
        let temporaries = program.cfg.points[point].temporaries.iter();
        temporaries.map(|&(var, span)| (self.model().setup.name(var), excerpt(&program.source, span))).collect()
    }

    /// A sentence for each limit that the trees meet.
    pub fn omitted_trees(&self) -> Vec<String> {
        let terms = self.shown_terms();
        let mut sentences = Vec::new();
        if terms.iter().any(|term| self.telling_trees(term).len() > limits::SHOWN_TREES) {
            sentences.push(format!("Only the first {} trees of a term are shown.", limits::SHOWN_TREES));
        }
        if terms.iter().flat_map(|term| &term.trees).any(|tree| depth(tree) > limits::SHOWN_TREE_DEPTH) {
            sentences.push(format!("Only the first {} levels of a tree are shown.", limits::SHOWN_TREE_DEPTH));
        }
        sentences
    }

    /// Nothing is learnt from a lone leaf, a test of two numbers, a tree over ⊥, or a further pass that refines nothing.
    fn telling_trees<'t>(&self, term: &'t TermWorking) -> Vec<&'t Tree> {
        if self.source(term).is_some_and(|(_, input)| self.is_bottom(input)) {
            return Vec::new();
        }
        let mut trees: Vec<&Tree> = term.trees.iter().filter(|tree| !tree.children.is_empty()).collect();
        trees.retain(|tree| !compares_numbers(tree));
        trees.dedup_by(|later, earlier| refines_nothing(later) && has_same_shape(later, earlier));
        trees
    }
}

/// Such as 0 ≤ 2, in the check of `a[2]`.
fn compares_numbers(tree: &Tree) -> bool {
    tree.up.is_empty() && tree.children.iter().all(|child| child.label.parse::<i64>().is_ok())
}

fn pruned(node: &Tree, depth: usize, temporaries: &BTreeMap<&str, String>) -> ExpressionTree {
    let (up, down) = (node.up.clone(), node.down.clone());
    if depth == limits::SHOWN_TREE_DEPTH && !node.children.is_empty() {
        return ExpressionTree { label: "…".into(), up, down, children: Vec::new() };
    }
    let children = node.children.iter().map(|child| pruned(child, depth + 1, temporaries)).collect();
    let label = temporaries.get(node.label.as_str()).unwrap_or(&node.label).clone();
    ExpressionTree { label, up, down, children }
}

fn depth(tree: &Tree) -> usize {
    tree.children.iter().map(|child| 1 + depth(child)).max().unwrap_or(0)
}

fn refines_nothing(tree: &Tree) -> bool {
    tree.down.as_ref().is_none_or(|down| *down == tree.up) && tree.children.iter().all(refines_nothing)
}

fn has_same_shape(a: &Tree, b: &Tree) -> bool {
    a.label == b.label
        && a.children.len() == b.children.len()
        && a.children.iter().zip(&b.children).all(|(a, b)| has_same_shape(a, b))
}
