//! Types, and the declarations of variables, enumerators and names of types.

use super::library;
use super::scopes::{CReader, Global, MaybeVoid, Meaning};
use super::types::floating_point;
use crate::ast::{Declaration, DeclaredType, Expr, ExprKind, Name, StatementKind};
use crate::math::{IntegerType, Rational};
use crate::source::{Diagnostic, Outcome};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::refusals::unsupported;

/// Whether the type of a declaration or parameter has this word.
pub fn has_word(owner: Node<'_>, word: &str) -> bool {
    owner.find(Rule::c_type).is_some_and(|ty| ty.all(Rule::c_type_word).any(|child| child.text() == word))
}

impl<'a> CReader<'a> {
    /// The type that a declaration, parameter, function or cast starts with.
    pub fn type_of(&mut self, owner: Node<'a>) -> Outcome<MaybeVoid> {
        if let Some(pointer) = owner.find(Rule::c_pointer) {
            return Err(unsupported(pointer.span(), "pointers"));
        }
        let Some(node) = owner.find(Rule::c_type) else { return Ok(Some(DeclaredType::Int)) };
        if has_word(owner, "float") || has_word(owner, "double") {
            Err(floating_point(node.span()))
        } else if let Some(enumeration) = node.find(Rule::c_enum) {
            self.enumeration(enumeration)
        } else if let Some(name) = node.find(Rule::c_type_name) {
            self.named_type(name.text(), name)
        } else if has_word(owner, "void") {
            Ok(None)
        } else if has_word(owner, "_Bool") {
            Ok(Some(DeclaredType::Bool))
        } else {
            Ok(Some(self.widths.declared(self.widths.named(node.children().map(Node::text)))))
        }
    }

    fn named_type(&self, name: &str, node: Node<'a>) -> Outcome<MaybeVoid> {
        match (self.meaning(name), library::type_named(name, self.widths)) {
            (Some(Meaning::Type(ty)), _) => Ok(ty.clone()),
            (None, Some(ty)) => Ok(Some(ty)),
            _ => Err(Diagnostic::at(node.span(), format!("`{name}` is not a type here: declare it first"))),
        }
    }

    /// As in gcc, the type is `unsigned` unless an enumerator is negative, and each enumerator is an `int` if it fits.
    fn enumeration(&mut self, node: Node<'a>) -> Outcome<MaybeVoid> {
        let tag = format!("enum {}", node.find(Rule::c_name).map_or("", Node::text));
        if node.find(Rule::c_enumerator).is_none() {
            return self.named_type(&tag, node);
        }
        let int = self.widths.int();
        let mut ty = IntegerType { signed: false, ..int };
        let mut next = Rational::ZERO;
        let mut values = Vec::new();
        for enumerator in node.all(Rule::c_enumerator) {
            if let Some(value) = enumerator.find(Rule::c_value) {
                let value = self.number(value)?;
                next = self.required_constant(&value, "the value of an enumerator")?.0;
            }
            ty.signed |= next.is_negative();
            values.push(next.clone());
            let own = [int, ty].into_iter().find(|ty| ty.range().contains(&next));
            let too_large = || Diagnostic::at(enumerator.span(), "this enumerator does not fit in an `int`");
            self.bind(
                enumerator.get(Rule::c_name).text(),
                Meaning::Enumerator(next.clone(), own.ok_or_else(too_large)?),
            );
            next = next + Rational::ONE;
        }
        if !values.iter().all(|value| ty.range().contains(value)) {
            return Err(Diagnostic::at(node.span(), "these enumerators do not fit in one `int`"));
        }
        let ty = Some(self.widths.declared(ty));
        self.bind(&tag, Meaning::Type(ty.clone()));
        Ok(ty)
    }

    /// None if nothing happens where it stands. Outside a function, its variables are global.
    pub fn declaration(&mut self, node: Node<'a>, is_in_function: bool) -> Outcome<Option<StatementKind>> {
        if let Some(pointer) = node.all(Rule::c_declarator).find_map(|declarator| declarator.find(Rule::c_pointer)) {
            return Err(unsupported(pointer.span(), "pointers"));
        }
        let ty = self.type_of(node)?;
        let mut locals = Vec::new();
        let mut lost_values = Vec::new();
        for declarator in node.all(Rule::c_declarator) {
            let name = declarator.get(Rule::c_name).name();
            let value = declarator.find(Rule::c_value);
            if let (Some(ty), Some(_)) = (&ty, declarator.find(Rule::c_brackets)) {
                locals.extend(self.array_declaration(node, declarator, ty.clone(), is_in_function)?);
                continue;
            }
            if let Some(cells) = declarator.find(Rule::c_cells) {
                return Err(Diagnostic::at(cells.span(), "only an array takes its values in braces"));
            }
            if has_word(node, "typedef") {
                if has_word(node, "volatile") {
                    return Err(Diagnostic::at(node.span(), "write `volatile` at each variable, not in a `typedef`"));
                }
                self.bind(&name.text, Meaning::Type(ty.clone()));
                continue;
            }
            let ty = ty.clone().ok_or_else(|| Diagnostic::at(node.span(), "a variable cannot be `void`: use `int`"))?;
            if has_word(node, "volatile") {
                self.bind(&name.text, Meaning::Volatile(ty));
                lost_values.extend(self.initial_value(value)?);
            } else if !is_in_function || has_word(node, "extern") {
                self.global(name, ty, value, has_word(node, "extern"))?;
            } else if has_word(node, "static") {
                self.static_local(name, ty, value)?;
            } else {
                self.bind(&name.text, Meaning::Local(ty.clone()));
                locals.push(Declaration { name, ty, value: self.initial_value(value)? });
            }
        }
        Ok(if !locals.is_empty() {
            Some(StatementKind::Declare(locals))
        } else if is_in_function && !lost_values.is_empty() {
            Some(StatementKind::Evaluate(lost_values))
        } else {
            None
        })
    }

    fn initial_value(&mut self, value: Option<Node<'a>>) -> Outcome<Option<Expr>> {
        value.map(|value| self.number(value)).transpose()
    }

    pub fn add_global(&mut self, declaration: Declaration, is_external: bool) -> usize {
        self.global_indices.insert(declaration.name.text.clone(), self.globals.len());
        self.globals.push(Global { declaration, is_external, is_used: false });
        self.globals.len() - 1
    }

    /// A global may be declared many times, with one type and at most one value.
    fn global(&mut self, name: Name, ty: DeclaredType, value: Option<Node<'a>>, is_external: bool) -> Outcome<()> {
        let index = match self.global_indices.get(&name.text) {
            Some(&index) => index,
            None => self.add_global(Declaration { name: name.clone(), ty: ty.clone(), value: None }, true),
        };
        self.bind(&name.text, Meaning::Global(index));
        let value = self.initial_value(value)?;
        let global = &mut self.globals[index];
        if global.declaration.ty != ty || (global.declaration.value.is_some() && value.is_some()) {
            return Err(Diagnostic::at(
                name.span,
                format!("`{}` is already declared: rename one of the two", name.text),
            ));
        }
        global.is_external &= is_external && value.is_none();
        global.declaration.value = value.or(global.declaration.value.take());
        Ok(())
    }

    /// Where the file has another variable of its name, the function's name goes in front.
    pub fn static_name(&self, name: &Name) -> String {
        let mut text = name.text.clone();
        if self.declaration_counts[text.as_str()] > 1 {
            text = format!("{}_{text}", self.function);
            if self.declaration_counts.contains_key(text.as_str()) || self.global_indices.contains_key(&text) {
                text = format!("{text}_{}", self.globals.len());
            }
        }
        text
    }

    /// It becomes a global.
    fn static_local(&mut self, name: Name, ty: DeclaredType, value: Option<Node<'a>>) -> Outcome<()> {
        let text = self.static_name(&name);
        let value = match self.initial_value(value)? {
            Some(value) => {
                let (number, own_type) = self.required_constant(&value, "the first value of a `static` variable")?;
                Some(self.widths.literal(number, own_type, value.span))
            }
            None => None,
        };
        let index = self.add_global(Declaration { name: Name { text, span: name.span }, ty, value }, false);
        self.bind(&name.text, Meaning::Global(index));
        Ok(())
    }

    /// One that another file defines starts with any value, and is left out unless it is used.
    pub fn take_globals(&mut self) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        for Global { mut declaration, is_external, is_used } in std::mem::take(&mut self.globals) {
            if is_external {
                declaration.value = Some(Expr { kind: ExprKind::Any, span: declaration.name.span });
            }
            if is_used || !is_external {
                declarations.push(declaration);
            }
        }
        declarations
    }
}
