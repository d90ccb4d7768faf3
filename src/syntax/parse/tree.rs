//! What pest reads, kept as a flat list so that walking it needs no recursion.

use pest::{Parser, Token};

use crate::ast::Name;
use crate::options::Language;
use crate::source::{Diagnostic, Outcome, Source, Span};
use crate::syntax::text::scrubbed::Scrubbed;

#[derive(pest_derive::Parser)]
#[grammar = "pest/tokens.pest"]
#[grammar = "pest/while.pest"]
#[grammar = "pest/spl.pest"]
#[grammar = "pest/c.pest"]
#[grammar = "pest/tip.pest"]
struct Grammar;

pub struct Tree<'a> {
    pub source: &'a Source,
    pub language: Language,
    /// The rule that read the whole text.
    pub root: Rule,
    pub scrubbed: Scrubbed,
    /// In preorder.
    entries: Vec<Entry>,
}

struct Entry {
    rule: Rule,
    /// In the scrubbed text.
    start: u32,
    end: u32,
    /// The index after its last descendant.
    next: u32,
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl<'a> Tree<'a> {
    pub fn new(source: &'a Source, scrubbed: Scrubbed, language: Language, root: Rule) -> Outcome<Tree<'a>> {
        // The grammars match every text, so only pest's guard on the stack can refuse one.
        let pairs = Grammar::parse(root, &scrubbed.text)
            .map_err(|_| Diagnostic::general("too little of the stack is left to read the program"))?;
        let mut entries = Vec::new();
        let mut open = Vec::new();
        for token in pairs.tokens() {
            match token {
                Token::Start { rule: Rule::EOI, .. } | Token::End { rule: Rule::EOI, .. } => {}
                Token::Start { rule, pos } => {
                    open.push(entries.len());
                    entries.push(Entry { rule, start: pos.pos() as u32, end: 0, next: 0 });
                }
                Token::End { pos, .. } => {
                    let next = entries.len() as u32;
                    let entry = &mut entries[open.pop().expect("every node that ends has started")];
                    let text = scrubbed.text[entry.start as usize..pos.pos()].trim_ascii_end();
                    entry.end = entry.start + text.len() as u32;
                    entry.next = next;
                }
            }
        }
        Ok(Tree { source, language, root, scrubbed, entries })
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.entries.len()).map(|index| Node { tree: self, index })
    }

    pub fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.siblings(0, self.entries.len())
    }

    fn siblings(&self, mut index: usize, end: usize) -> impl Iterator<Item = Node<'_>> {
        std::iter::from_fn(move || {
            let node = (index < end).then_some(Node { tree: self, index })?;
            index = node.entry().next as usize;
            Some(node)
        })
    }
}

impl<'a> Node<'a> {
    fn entry(self) -> &'a Entry {
        &self.tree.entries[self.index]
    }

    pub fn rule(self) -> Rule {
        self.entry().rule
    }

    /// Where it starts and ends in the scrubbed text.
    pub fn range(self) -> std::ops::Range<usize> {
        self.entry().start as usize..self.entry().end as usize
    }

    pub fn text(self) -> &'a str {
        &self.tree.scrubbed.text[self.range()]
    }

    pub fn span(self) -> Span {
        self.tree.scrubbed.span(self.range().start, self.range().end)
    }

    pub fn name(self) -> Name {
        Name { text: self.text().to_owned(), span: self.span() }
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        self.tree.siblings(self.index + 1, self.entry().next as usize)
    }

    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        (self.index + 1..self.entry().next as usize).map(move |index| Node { index, ..self })
    }

    pub fn all(self, rule: Rule) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(move |child| child.rule() == rule)
    }

    pub fn find(self, rule: Rule) -> Option<Node<'a>> {
        self.all(rule).next()
    }

    /// A child that the grammar requires.
    pub fn get(self, rule: Rule) -> Node<'a> {
        self.find(rule).expect("the grammar requires this child")
    }

    pub fn first_child(self) -> Option<Node<'a>> {
        self.children().next()
    }

    /// The next child of `parent`.
    pub fn next_within(self, parent: Node<'a>) -> Option<Node<'a>> {
        self.tree.siblings(self.entry().next as usize, parent.entry().next as usize).next()
    }
}
