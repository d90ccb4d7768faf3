//! What the reader of C knows of each name at the current place.

use std::collections::{BTreeMap, BTreeSet};

use super::types::Widths;
use crate::ast::{Declaration, DeclaredType};
use crate::math::{IntegerType, Rational};
use crate::options::Target;
use crate::source::{Outcome, Span};
use crate::syntax::parse::{Node, Rule, Tree};
use crate::syntax::reader::Reader;

/// None is `void`.
pub type MaybeVoid = Option<DeclaredType>;

#[derive(Clone)]
pub enum Meaning {
    Local(DeclaredType),
    /// A global, or a `static` local: its index in [`CReader::globals`].
    Global(usize),
    Volatile(DeclaredType),
    Array(ArrayName),
    /// The `argv` of `main`.
    Pointer,
    Enumerator(Rational, IntegerType),
    Type(MaybeVoid),
}

#[derive(Clone)]
pub struct ArrayName {
    /// Its name in the tree.
    pub text: String,
    /// Of a cell.
    pub ty: DeclaredType,
    /// By dimension; None where it is not a constant.
    pub lengths: Vec<Option<Rational>>,
    pub is_parameter: bool,
    pub is_global: bool,
}

pub struct Global {
    pub declaration: Declaration,
    /// It has only been declared `extern` so far.
    pub is_external: bool,
    pub is_used: bool,
}

pub struct CReader<'a> {
    pub reader: Reader<'a>,
    pub widths: Widths,
    /// What each name may mean, the innermost last. The tag of an `enum e` is the name `enum e`.
    meanings: BTreeMap<String, Vec<Meaning>>,
    /// The names of each open scope, from the file's inward.
    scopes: Vec<Vec<String>>,
    pub globals: Vec<Global>,
    /// Each global's index, by its name in the tree.
    pub global_indices: BTreeMap<String, usize>,
    /// The places at which a global is named, with its name in the tree.
    pub global_uses: BTreeSet<(Span, String)>,
    /// How often the file declares each name, in any scope.
    pub declaration_counts: BTreeMap<&'a str, usize>,
    /// The functions that have a body somewhere in the file.
    pub defined: BTreeSet<&'a str>,
    /// The result of each function declared so far, or why it cannot be read.
    pub results: BTreeMap<&'a str, Outcome<MaybeVoid>>,
    /// The one being read.
    pub function: &'a str,
}

impl<'a> CReader<'a> {
    pub fn new(tree: &'a Tree<'a>, target: &Target) -> CReader<'a> {
        let mut declaration_counts = BTreeMap::new();
        for node in tree.nodes().filter(|node| matches!(node.rule(), Rule::c_declarator | Rule::c_parameter)) {
            if let Some(name) = node.find(Rule::c_name) {
                *declaration_counts.entry(name.text()).or_default() += 1;
            }
        }
        let functions = tree.roots().filter(|node| node.rule() == Rule::c_function);
        CReader {
            reader: Reader::new(tree),
            widths: Widths::of(target),
            meanings: BTreeMap::new(),
            scopes: vec![Vec::new()],
            globals: Vec::new(),
            global_indices: BTreeMap::new(),
            global_uses: BTreeSet::new(),
            declaration_counts,
            defined: functions.map(|header| header.get(Rule::c_name)).map(Node::text).collect(),
            results: BTreeMap::new(),
            function: "main",
        }
    }

    pub fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.meanings.get(name)?.last()
    }

    pub fn bind(&mut self, name: &str, meaning: Meaning) {
        self.meanings.entry(name.to_owned()).or_default().push(meaning);
        self.scopes.last_mut().expect("the file's scope stays open").push(name.to_owned());
    }

    pub fn open_scope(&mut self) {
        self.scopes.push(Vec::new());
    }

    /// A `}` too many closes nothing.
    pub fn close_scope(&mut self) {
        if self.scopes.len() > 1 {
            for name in self.scopes.pop().unwrap_or_default() {
                self.meanings.entry(name).or_default().pop();
            }
        }
    }

    /// By its name in the tree, which for a `static` one may not be the name that is written.
    pub fn array_named(&self, name: &str) -> Option<&ArrayName> {
        let written = self.meaning(name).into_iter();
        let renamed =
            self.meanings.values().filter_map(|meanings| meanings.last()).filter(|_| self.meaning(name).is_none());
        written.chain(renamed).find_map(|meaning| match meaning {
            Meaning::Array(array) if array.text == name => Some(array),
            _ => None,
        })
    }

    /// Of a variable, by its name in the tree.
    pub fn type_of_variable(&self, name: &str) -> DeclaredType {
        match (self.meaning(name), self.global_indices.get(name)) {
            (Some(Meaning::Local(ty) | Meaning::Array(ArrayName { ty, .. })), _) => ty.clone(),
            (_, Some(&index)) => self.globals[index].declaration.ty.clone(),
            _ => DeclaredType::Int,
        }
    }
}
