//! C's arrays: their declarators and initialisers, their cells, and `sizeof`.

use super::declarations::has_word;
use super::scopes::{ArrayName, CReader, Meaning};
use crate::ast::{Arithmetic, Declaration, DeclaredType, Expr, ExprKind, FirstValues, Name, NewArray};
use crate::limits;
use crate::math::Rational;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::expression::value::{Shape, Value};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::refusals::unsupported;

fn number(value: impl Into<Rational>, span: Span) -> Expr {
    Expr { kind: ExprKind::Number(value.into()), span }
}

fn literal(length: &Option<Expr>) -> Option<Rational> {
    match &length.as_ref()?.kind {
        ExprKind::Number(length) => Some(length.clone()),
        _ => None,
    }
}

fn product(lengths: &[Option<Expr>]) -> Option<Rational> {
    lengths.iter().try_fold(Rational::ONE, |product, length| Some(product * literal(length)?))
}

impl<'a> CReader<'a> {
    /// By dimension, with each constant worked out.
    fn lengths(&mut self, declarator: Node<'a>) -> Outcome<Vec<Option<Expr>>> {
        let mut lengths = Vec::new();
        for brackets in declarator.all(Rule::c_brackets) {
            let length = brackets.find(Rule::c_value).map(|length| self.number(length)).transpose()?;
            if length.is_none() && !lengths.is_empty() {
                return Err(Diagnostic::at(brackets.span(), "only the first length of an array may be left out"));
            }
            lengths.push(length.map(|length| match self.constant(&length).value {
                Some(value) => number(value, length.span),
                None => length,
            }));
        }
        Ok(lengths)
    }

    fn bind_array(&mut self, name: &str, declaration: &Declaration, is_parameter: bool, is_global: bool) {
        let lengths = declaration.array().map(|array| array.lengths.iter().map(literal).collect()).unwrap_or_default();
        let array = ArrayName {
            text: declaration.name.text.clone(),
            ty: declaration.ty.clone(),
            lengths,
            is_parameter,
            is_global,
        };
        self.bind(name, Meaning::Array(array));
    }

    pub fn array_parameter(&mut self, node: Node<'a>, name: Name, ty: DeclaredType) -> Outcome<Declaration> {
        if has_word(node, "volatile") {
            return Err(unsupported(node.span(), "`volatile` arrays"));
        }
        let array = NewArray { first: Rational::ZERO, lengths: self.lengths(node)?, cells: FirstValues::Any };
        let value = Some(Expr { kind: ExprKind::Array(Box::new(array)), span: node.span() });
        let declaration = Declaration { name, ty, value };
        self.bind_array(&declaration.name.text, &declaration, true, false);
        Ok(declaration)
    }

    /// None for one that lives as long as the program, and so becomes a global.
    pub fn array_declaration(
        &mut self,
        node: Node<'a>,
        declarator: Node<'a>,
        ty: DeclaredType,
        is_in_function: bool,
    ) -> Outcome<Option<Declaration>> {
        let (name, span) = (declarator.get(Rule::c_name).name(), declarator.span());
        if let Some(word) = ["volatile", "typedef"].into_iter().find(|word| has_word(node, word)) {
            return Err(unsupported(span, &format!("`{word}` arrays")));
        }
        let is_global = !is_in_function || has_word(node, "static") || has_word(node, "extern");
        let mut lengths = self.lengths(declarator)?;
        let cells = match self.initialiser(declarator, &mut lengths)? {
            Some(listed) => FirstValues::Listed(listed),
            None if has_word(node, "extern") => FirstValues::Any,
            None if lengths[0].is_none() => {
                return Err(Diagnostic::at(span, "this array needs a length, or a list of its values"));
            }
            None if is_global => FirstValues::Listed(Vec::new()),
            None => FirstValues::Unassigned,
        };
        let array = NewArray { first: Rational::ZERO, lengths, cells };
        if is_global {
            for part in array.operands() {
                self.required_constant(part, "a length or a first value of a global or `static` array")?;
            }
        }
        let text = if is_in_function && has_word(node, "static") { self.static_name(&name) } else { name.text.clone() };
        let value = Some(Expr { kind: ExprKind::Array(Box::new(array)), span });
        let declaration = Declaration { name: Name { text, span: name.span }, ty, value };
        self.bind_array(&name.text, &declaration, false, is_global);
        if !is_global {
            return Ok(Some(declaration));
        }
        self.add_global(declaration, false);
        Ok(None)
    }

    /// The first cells, row by row. It fills in a first length that is left out.
    fn initialiser(&mut self, declarator: Node<'a>, lengths: &mut [Option<Expr>]) -> Outcome<Option<Vec<Expr>>> {
        let Some(node) = declarator.find(Rule::c_cells).or(declarator.find(Rule::c_value)) else { return Ok(None) };
        let span = node.span();
        let refusal = |message: &str| Err(Diagnostic::at(span, message));
        let row = product(&lengths[1..]).filter(Rational::is_positive);
        let Some(row) = row.filter(|_| lengths[0].is_none() || literal(&lengths[0]).is_some()) else {
            return refusal("only an array with a constant length of at least 1 can have first values");
        };
        let mut listed = Vec::new();
        if node.rule() == Rule::c_cells {
            self.list_cells(node, (lengths.len() == 2).then_some(&row), &mut listed)?;
        } else if lengths.len() == 1 && node.children().all(|child| child.rule() == Rule::c_text) {
            listed = self.characters(span)?;
            // The closing 0 is left out where there is no room for it.
            if literal(&lengths[0]) != Some(Rational::from(listed.len() as i64)) {
                listed.push(number(0, span));
            }
        } else {
            return refusal("the first values of an array stand in braces, as in `{1, 2}`");
        }
        let rows = (Rational::from(listed.len() as i64) / row).ceil();
        if literal(&lengths[0]).is_some_and(|length| length < rows) {
            return refusal("there are more values here than the array has cells");
        }
        lengths[0].get_or_insert(number(rows, span));
        Ok(Some(listed))
    }

    /// A row in braces of its own is filled up with zeros, once something follows it.
    fn list_cells(&mut self, node: Node<'a>, row: Option<&Rational>, listed: &mut Vec<Expr>) -> Outcome<()> {
        let mut row_end = 0;
        for item in node.children() {
            if row_end > limits::LISTED_CELLS {
                let message = format!("an initialiser may reach at most {} cells", limits::LISTED_CELLS);
                return Err(Diagnostic::at(node.span(), message));
            }
            listed.resize(listed.len().max(row_end), number(0, item.span()));
            if item.rule() == Rule::c_value {
                listed.push(self.number(item)?);
                continue;
            }
            let row = row.and_then(Rational::to_i64).and_then(|row| usize::try_from(row).ok());
            let Some(row) = row.filter(|&row| listed.len().is_multiple_of(row) && item.children().count() <= row)
            else {
                return Err(Diagnostic::at(item.span(), "these braces do not match a row of the array"));
            };
            row_end = listed.len().saturating_add(row);
            let start = listed.len();
            for value in item.children() {
                listed.push(self.number(value)?);
            }
            listed.resize(listed.len().max(start + 1), number(0, item.span()));
        }
        Ok(())
    }

    /// The codes of a string's characters. The grammar sees strings blanked, so they come from the source.
    fn characters(&self, span: Span) -> Outcome<Vec<Expr>> {
        let refusal = || Diagnostic::at(span, "write this as one plain string, or list its characters in braces");
        let written = self.reader.tree.source.slice(span);
        let mut bytes = written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).ok_or_else(refusal)?.bytes();
        let mut codes = Vec::new();
        while let Some(byte) = bytes.next() {
            let code = match byte {
                b'\\' => match bytes.next() {
                    Some(b'n') => b'\n',
                    Some(b't') => b'\t',
                    Some(same @ (b'\\' | b'"' | b'\'')) => same,
                    _ => return Err(refusal()),
                },
                b'"' => return Err(refusal()),
                _ => byte,
            };
            codes.push(number(i64::from(code), span));
        }
        Ok(codes)
    }

    pub fn element(&mut self, node: Node<'a>, indices: Vec<Value>) -> Outcome<Value> {
        let mut name = node.get(Rule::c_name).name();
        match self.meaning(&name.text).cloned() {
            Some(Meaning::Array(array)) => {
                name.text = array.text;
                if array.is_global {
                    self.global_uses.insert((name.span, name.text.clone()));
                }
            }
            Some(Meaning::Pointer) => return Err(unsupported(name.span, "pointers")),
            Some(_) => return Err(Diagnostic::at(name.span, format!("`{}` is not an array", name.text))),
            None => return Err(Diagnostic::at(name.span, format!("the array `{}` is not declared", name.text))),
        }
        self.reader.element(name, indices, node.span())
    }

    /// None unless the operand is an array or one of its rows.
    pub fn size_of_array(&self, operand: &Expr, span: Span) -> Outcome<Option<Value>> {
        let (name, indices) = match &operand.kind {
            ExprKind::Variable(name) => (name, 0),
            ExprKind::Element(element) => (&element.array.text, element.indices.len()),
            _ => return Ok(None),
        };
        let Some(array) = self.array_named(name).filter(|array| indices < array.lengths.len()) else { return Ok(None) };
        if array.is_parameter && indices == 0 {
            return Err(Diagnostic::at(span, "this is the size of a pointer, not of the array: pass its length too"));
        }
        let size_t = self.widths.size_t();
        let mut bytes = Rational::from(i64::from(self.widths.stored(&array.ty).bits / 8));
        let mut first = None;
        for (dimension, length) in array.lengths.iter().enumerate().skip(indices) {
            match length {
                Some(length) => bytes = bytes * length,
                None if dimension == 0 => first = Some(Name { text: name.clone(), span }),
                None => return Err(Diagnostic::at(span, "`sizeof` needs rows of a constant length")),
            }
        }
        let mut size = self.widths.literal(size_t.wrap(&bytes), size_t, span);
        if let Some(name) = first {
            let length = Expr { kind: ExprKind::Length(name), span };
            size = Expr { kind: ExprKind::Arithmetic(Arithmetic::Mul, None, Box::new(length), Box::new(size)), span };
        }
        Ok(Some(Shape::leaf(span).of(size.kind)))
    }
}
