//! Statements. Each starts at the last point made and ends by making its `after`, so points follow the source.
//!
//! `statements` recurses once for each level of a nest, and a browser's stack is small. So what it calls on the way is
//! marked `inline(never)`, to keep its frame small.

use std::collections::{HashMap, HashSet};

use super::loops::Exits;
use super::points::OpenEdge;
use super::{Builder, NODE_SIZE};
use crate::ast::{self, Block, Name, Statement, StatementKind};
use crate::cfg::{Action, CheckKind, Next, Piece, PointId, PointKind};
use crate::math::Var;
use crate::source::{Diagnostic, Outcome, Span, suggestion};

/// The jumps of one procedure, which wait for their targets.
#[derive(Default)]
pub(super) struct Jumps<'a> {
    /// The labels that some `goto` names.
    pub wanted: HashSet<&'a str>,
    labels: HashMap<&'a str, PointId>,
    gotos: Vec<(OpenEdge, &'a Name)>,
    pub returns: Vec<OpenEdge>,
    /// Where `return` stores.
    pub result: Option<Var>,
    /// The innermost last.
    pub loops: Vec<Exits>,
    /// The names in the declarations that `--pre` has moved to the entry.
    pub hoisted: HashSet<Span>,
}

impl<'a> Builder<'a> {
    pub(super) fn statements(&mut self, statements: &'a [Statement]) -> Outcome<()> {
        for statement in statements {
            match &statement.kind {
                // With nothing to run before its head, a loop gives that point its labels.
                StatementKind::Loop(inner) if inner.init.is_empty() => {}
                _ => self.label(statement)?,
            }
            match &statement.kind {
                StatementKind::If(cond, yes, no) => self.branch(cond, yes, no.as_ref(), statement.span)?,
                StatementKind::Switch(subject, cases) => self.switch(subject, cases, statement.span)?,
                StatementKind::Loop(inner) => self.loop_statement(inner, statement)?,
                StatementKind::Block(block) if !block.statements.is_empty() => self.nested(block, statement.span)?,
                _ => self.simple(statement)?,
            }
        }
        Ok(())
    }

    /// Tells whether a variable's scope ends with the block.
    pub(super) fn block(&mut self, block: &'a Block) -> Outcome<bool> {
        let outer = self.open_scope();
        self.statements(&block.statements)?;
        Ok(self.close_scope(outer))
    }

    fn nested(&mut self, block: &'a Block, span: Span) -> Outcome<()> {
        if self.block(block)? {
            let leaving = self.leave(self.here(), Span::default());
            return self.arrive([leaving], PointKind::After, span, span.end).map(drop);
        }
        self.name_here(PointKind::After, span);
        Ok(())
    }

    fn label(&mut self, statement: &'a Statement) -> Outcome<()> {
        if statement.labels.iter().any(|label| self.jumps.wanted.contains(label.text.as_str())) {
            let leaving = self.leave(self.here(), Span::default());
            self.arrive([leaving], PointKind::Head, statement.span, statement.span.start)?;
        }
        self.label_here(&statement.labels)
    }

    pub(super) fn label_here(&mut self, labels: &'a [Name]) -> Outcome<()> {
        for label in labels {
            if self.jumps.labels.insert(&label.text, self.here()).is_some() {
                return Err(Diagnostic::at(
                    label.span,
                    format!("the label `{}` is used twice: rename one", label.text),
                ));
            }
            self.labels.push((label.text.clone(), self.here()));
        }
        Ok(())
    }

    fn branch(&mut self, cond: &'a ast::Expr, yes: &'a Block, no: Option<&'a Block>, span: Span) -> Outcome<()> {
        let [if_so, if_not] = self.fork(self.here(), cond)?;
        self.arrive([if_so], PointKind::Then, span, yes.start)?;
        self.block(yes)?;
        let first = self.leave(self.here(), Span::default());
        self.arrive([if_not], PointKind::Else, span, no.map_or(span.end, |no| no.start))?;
        if let Some(no) = no {
            self.block(no)?;
        }
        let second = self.leave(self.here(), Span::default());
        self.arrive([first, second], PointKind::After, span, span.end).map(drop)
    }

    #[inline(never)]
    fn simple(&mut self, statement: &'a Statement) -> Outcome<()> {
        let (from, span) = (self.here(), statement.span);
        self.effects(statement)?;
        let leaving = self.leave(from, span);
        let outside = |word: &str| Diagnostic::at(span, format!("this `{word}` is not inside a loop"));
        match &statement.kind {
            StatementKind::Halt => self.points[from].next = Next::Stop,
            StatementKind::Break => self.jumps.loops.last_mut().ok_or_else(|| outside("break"))?.breaks.push(leaving),
            StatementKind::Continue => {
                let innermost = self.jumps.loops.iter_mut().rfind(|exits| !exits.is_switch);
                innermost.ok_or_else(|| outside("continue"))?.ends.push(from);
            }
            StatementKind::Return(_) => self.jumps.returns.push(leaving),
            StatementKind::Goto(label) => {
                self.goto.get_or_insert(span);
                self.jumps.gotos.push((leaving, label));
            }
            _ => return self.arrive([leaving], PointKind::After, span, span.end).map(drop),
        }
        self.arrive([], PointKind::After, span, span.end).map(drop)
    }

    /// Emits what a statement does apart from moving control.
    pub(super) fn effects(&mut self, statement: &'a Statement) -> Outcome<()> {
        self.spend(NODE_SIZE)?;
        match &statement.kind {
            StatementKind::Declare(declarations) => {
                for declaration in declarations {
                    self.declaration(declaration)?;
                }
                Ok(())
            }
            StatementKind::Assign(names, values) => match (&names[..], &values[..]) {
                ([name], [value]) => self.assign(name, value).map(drop),
                _ => self.parallel(names, values),
            },
            StatementKind::Call(names, call) if names.is_empty() => self.call_for_effects(call),
            StatementKind::Call(names, call) => self.targets(names).and_then(|vars| self.call_into(&vars, call)),
            StatementKind::Evaluate(values) => self.discard_all(values),
            StatementKind::Assume(cond) => self.test(cond).and_then(|cond| self.emit(Action::Assume(cond))),
            StatementKind::Assert(cond) => self.assertion(cond, statement.span, None),
            StatementKind::Return(Some(value)) => match self.jumps.result {
                Some(result) => self.assign_to(result, value),
                None if matches!(value.kind, ast::ExprKind::Number(_)) => Ok(()),
                None => self.discard(value),
            },
            _ => Ok(()),
        }
    }

    pub(super) fn assertion(&mut self, cond: &'a ast::Expr, span: Span, invariant_of: Option<PointId>) -> Outcome<()> {
        let check = self.check(CheckKind::Assertion, span);
        self.checks[check.0].invariant_of = invariant_of;
        let cond = self.test(cond)?;
        self.emit(Action::Assert(check, cond))
    }

    fn declaration(&mut self, declaration: &'a ast::Declaration) -> Outcome<()> {
        if self.jumps.hoisted.contains(&declaration.name.span) {
            return Ok(());
        }
        let var = self.declare(declaration)?;
        match &declaration.value {
            Some(value) if self.program.implicit_variables => self.assign_to(var, value),
            Some(value) => self.first_assignment(var, value),
            None if self.program.implicit_variables => Ok(()),
            None => self.emit(self.leave_unassigned(var)),
        }
    }

    /// In `int x = x + 1`, the new `x` is in scope, and is read while it is unassigned.
    fn first_assignment(&mut self, var: Var, value: &'a ast::Expr) -> Outcome<()> {
        let start = self.actions.len();
        self.assign_to(var, value)?;
        let mut is_read = false;
        for action in &self.actions[start..] {
            action.walk(&mut |piece| match piece {
                Piece::Expr(expr) => is_read |= expr.vars().contains(&var),
                Piece::Action(Action::Call(call)) => is_read |= call.arguments.contains(&var),
                _ => {}
            });
        }
        if is_read {
            self.actions.insert(start, self.leave_unassigned(var));
        }
        Ok(())
    }

    fn targets(&mut self, names: &'a [Name]) -> Outcome<Vec<Var>> {
        let mut seen = HashSet::new();
        let target = |name: &'a Name| match self.resolve(&name.text, name.span)? {
            var if seen.insert(var) => Ok(var),
            _ => Err(Diagnostic::at(name.span, format!("`{}` would get two values at once", name.text))),
        };
        names.iter().map(target).collect()
    }

    fn parallel(&mut self, names: &'a [Name], values: &'a [ast::Expr]) -> Outcome<()> {
        let targets = self.targets(names)?;
        for (&var, value) in targets.iter().zip(values) {
            let value = self.value_for(&self.declared(var), value, value.span)?;
            self.held.push(value);
        }
        self.evaluate_held(|_, _| false)?;
        self.held.reverse();
        for var in targets {
            let value = self.release();
            self.emit(Action::Assign(var, value.expr))?;
        }
        Ok(())
    }

    /// A jump into a scope leaves the variables whose declarations it passes unassigned.
    pub(super) fn resolve_gotos(&mut self) -> Outcome<()> {
        for (leaving, label) in std::mem::take(&mut self.jumps.gotos) {
            let Some(&to) = self.jumps.labels.get(label.text.as_str()) else {
                let hint = suggestion(&label.text, self.labels.iter().map(|known| known.0.as_str()));
                return Err(Diagnostic::at(label.span, format!("there is no label `{}` to go to{hint}", label.text)));
            };
            self.connect(leaving, to);
            let entered = self.only_in_scope_at(to, leaving.from)?;
            let declared: Vec<Action> = entered.into_iter().map(|var| self.leave_unassigned(var)).collect();
            if let Next::Run(actions, _) = &mut self.points[leaving.from].next
                && !declared.is_empty()
            {
                *actions = declared;
            }
        }
        Ok(())
    }
}
