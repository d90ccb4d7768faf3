//! The parts of a statement or an expression, in the order of the text.

use super::{Block, Expr, ExprKind, Statement, StatementKind};

impl Block {
    /// At any depth, each before those inside it.
    pub fn all_statements(&self) -> Vec<&Statement> {
        let mut all = Vec::new();
        let mut pending: Vec<&Statement> = self.statements.iter().rev().collect();
        while let Some(statement) = pending.pop() {
            all.push(statement);
            pending.extend(statement.inner_statements().into_iter().rev());
        }
        all
    }
}

impl Statement {
    fn inner_statements(&self) -> Vec<&Statement> {
        match &self.kind {
            StatementKind::If(_, yes, no) => {
                yes.statements.iter().chain(no.iter().flat_map(|no| &no.statements)).collect()
            }
            StatementKind::Loop(inner) => inner.init.iter().chain(&inner.step).chain(&inner.body.statements).collect(),
            StatementKind::Switch(_, cases) => cases.iter().flat_map(|case| &case.statements).collect(),
            StatementKind::Block(block) => block.statements.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// Those that it evaluates itself, without the ones of inner statements.
    pub fn expressions(&self) -> Vec<&Expr> {
        match &self.kind {
            StatementKind::Declare(declarations) => declarations.iter().flat_map(|each| &each.value).collect(),
            StatementKind::Assign(_, values) | StatementKind::Evaluate(values) => values.iter().collect(),
            StatementKind::Call(_, call) => call.arguments.iter().collect(),
            StatementKind::Assume(test) | StatementKind::Assert(test) | StatementKind::If(test, ..) => vec![test],
            StatementKind::Switch(subject, _) => vec![subject],
            StatementKind::Loop(inner) => vec![&inner.condition],
            StatementKind::Return(value) => value.iter().collect(),
            _ => Vec::new(),
        }
    }
}

impl Expr {
    pub fn operands(&self) -> Vec<&Expr> {
        use ExprKind::*;
        match &self.kind {
            Number(_) | Bool(_) | Variable(_) | Any | AnyBool | AnyOf(_) | Increment { .. } => Vec::new(),
            Between(low, high) => low.iter().chain(high.iter()).map(|end| &end.value).collect(),
            Convert(_, operand) | Negate(operand) | Complement(operand) | Abs(operand) | Not(operand) => vec![operand],
            Cast(_, operand) | Sqrt(_, operand) | Assign(_, operand) => vec![operand],
            Arithmetic(_, _, left, right) | RightFirst(_, left, right) => vec![left, right],
            Compare(first, links) => [&**first].into_iter().chain(links.iter().map(|link| &link.1)).collect(),
            Min(operands) | Max(operands) | Logic(_, operands) | Sequence(operands) => operands.iter().collect(),
            Conditional(parts) => parts.iter().collect(),
            Call(call) => call.arguments.iter().collect(),
            Array(array) => array.operands(),
            Element(element) => element.indices.iter().collect(),
            Store(store) => store.element.indices.iter().chain([&store.value]).collect(),
            Length(_) => Vec::new(),
        }
    }

    /// Itself and its operands, at any depth.
    pub fn all_nodes(&self) -> Vec<&Expr> {
        let mut all = Vec::new();
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            all.push(expr);
            pending.extend(expr.operands().into_iter().rev());
        }
        all
    }
}
