//! A whole file: functions with declarations between them, or else bare statements.

use super::calls::between;
use super::declarations::has_word;
use super::scopes::{CReader, Meaning};
use super::statements::opens_brace;
use crate::ast::{Declaration, Expr, Name, Procedure, Program};
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::refusals::unsupported;
use crate::syntax::statement::{entry, main_program};

/// How many nodes a function's body takes: up to the `}` that matches its `{`, or else to the next function.
fn body_length(nodes: &[Node<'_>]) -> usize {
    let mut depth = 0;
    for (index, &node) in nodes.iter().enumerate() {
        if node.rule() == Rule::c_function {
            return index;
        }
        depth += i32::from(opens_brace(node)) - i32::from(node.rule() == Rule::close_brace);
        if depth == 0 {
            return index + 1;
        }
    }
    nodes.len()
}

impl<'a> CReader<'a> {
    pub fn program(&mut self) -> Outcome<Program> {
        let tree = self.reader.tree;
        let nodes: Vec<Node<'a>> = tree.roots().collect();
        let mut functions = Vec::new();
        let main = if self.defined.is_empty() {
            main_program(self.body(&nodes, 0)?, Span::new(0, tree.source.text().len()))
        } else {
            let mut rest = &nodes[..];
            while let [node, after @ ..] = rest {
                rest = after;
                if node.rule() == Rule::c_function {
                    let (body, later) = after.split_at(body_length(after));
                    functions.push(self.function(*node, body)?);
                    rest = later;
                } else {
                    self.between_functions(*node)?;
                }
            }
            entry::take_main(&mut self.reader, &mut functions)?
        };
        for procedure in functions.iter().chain([&main]) {
            self.refuse_inner_checks(&procedure.body)?;
        }
        Ok(Program { globals: self.take_globals(), remainder_may_overflow: true, ..Program::new(functions, main) })
    }

    fn between_functions(&mut self, node: Node<'a>) -> Outcome<()> {
        let message = match node.rule() {
            Rule::semicolon => return Ok(()),
            Rule::c_prototype => {
                self.prototype(node);
                return Ok(());
            }
            Rule::c_declaration_statement => return self.declaration(node.get(Rule::c_declaration), false).map(drop),
            Rule::close_brace => "this `}` has nothing to close: remove it",
            Rule::open_brace => "this block is in no function: look for a `;` after a header, or move it into `main`",
            _ => "this statement is in no function: move it into `main`",
        };
        Err(Diagnostic::at(node.span(), message))
    }

    fn function(&mut self, header: Node<'a>, body: &[Node<'a>]) -> Outcome<Procedure> {
        let name = header.get(Rule::c_name).name();
        self.function = header.get(Rule::c_name).text();
        let result = self.type_of(header)?;
        self.results.insert(self.function, Ok(result.clone()));
        self.open_scope();
        let mut parameters = Vec::new();
        for parameter in header.all(Rule::c_parameter) {
            parameters.extend(self.parameter(parameter)?);
        }
        if let Some(argc) = parameters.first_mut().filter(|_| name.text == "main") {
            argc.value = Some(Expr { kind: between(0, None, argc.name.span), span: argc.name.span });
        }
        let span = body.last().map_or(header.span(), |last| header.span().to(last.span()));
        let body = self.body(body, header.span().end)?;
        self.close_scope();
        let unnamed = Name { text: String::new(), span: name.span };
        let results = result.map(|ty| Declaration { name: unnamed, ty, value: None }).into_iter().collect();
        Ok(Procedure { name, parameters, results, locals: Vec::new(), body, span })
    }

    /// None for `void`, and for the `argv` of `main`.
    fn parameter(&mut self, node: Node<'a>) -> Outcome<Option<Declaration>> {
        let name = node.find(Rule::c_name).map(Node::name);
        if node.text() == "..." {
            return Err(unsupported(node.span(), "variable numbers of arguments"));
        }
        if self.function == "main" && node.find(Rule::c_pointer).is_some() {
            if let Some(name) = name {
                self.bind(&name.text, Meaning::Pointer);
            }
            return Ok(None);
        }
        let Some(ty) = self.type_of(node)? else { return Ok(None) };
        let name = name.ok_or_else(|| Diagnostic::at(node.span(), "this parameter needs a name"))?;
        if node.find(Rule::c_brackets).is_some() {
            return self.array_parameter(node, name, ty).map(Some);
        }
        let meaning =
            if has_word(node, "volatile") { Meaning::Volatile(ty.clone()) } else { Meaning::Local(ty.clone()) };
        self.bind(&name.text, meaning);
        Ok(Some(Declaration { name, ty, value: None }))
    }
}
