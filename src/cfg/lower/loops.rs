//! Loops. Each has a head of its own, where its written invariants are asserted.

use super::Builder;
use super::points::OpenEdge;
use crate::ast::{self, Loop, Statement};
use crate::cfg::pure::{Reader, mentioned_names};
use crate::cfg::{Expr, Measure, PointId, PointKind};
use crate::source::{Outcome, Span};

#[derive(Default)]
pub(super) struct Exits {
    /// A `continue` passes a `switch` by.
    pub is_switch: bool,
    pub breaks: Vec<OpenEdge>,
    /// The points at which an iteration ends: each `continue`, and the end of the body.
    pub ends: Vec<PointId>,
}

fn span_of(statements: &[Statement]) -> Span {
    statements.iter().map(|statement| statement.span).reduce(Span::to).unwrap_or_default()
}

impl<'a> Builder<'a> {
    pub(super) fn loop_statement(&mut self, inner: &'a Loop, statement: &'a Statement) -> Outcome<()> {
        let outer = self.open_scope();
        let (head, exits) = self.enter_loop(inner, statement)?;
        self.jumps.loops.push(exits);
        self.block(&inner.body)?;
        let exits = self.end_iterations(inner, head)?;
        self.close_scope(outer);
        self.arrive(exits, PointKind::After, statement.span, statement.span.end).map(drop)
    }

    /// Goes as far as the start of the body.
    #[inline(never)]
    fn enter_loop(&mut self, inner: &'a Loop, statement: &'a Statement) -> Outcome<(PointId, Exits)> {
        let span = statement.span;
        for statement in &inner.init {
            self.effects(statement)?;
        }
        let entering = self.leave(self.here(), span_of(&inner.init));
        let head = self.arrive([entering], PointKind::Head, span, span.start)?;
        if inner.init.is_empty() {
            self.label_here(&statement.labels)?;
        }
        for (cond, span) in &inner.claims.invariants {
            self.assertion(cond, *span, Some(head))?;
        }
        if let Some((parts, span)) = &inner.claims.measure {
            let parts = parts.iter().map(|part| self.measure_part(part)).collect::<Outcome<_>>()?;
            self.measures.push(Measure { head, span: *span, parts });
        }
        let mut exits = Exits::default();
        let into_body = if inner.tests_last {
            self.leave(
                head,
                inner.claims.invariants.iter().map(|invariant| invariant.1).reduce(Span::to).unwrap_or_default(),
            )
        } else {
            let [into_body, out] = self.fork(head, &inner.condition)?;
            exits.breaks.push(out);
            into_body
        };
        self.arrive([into_body], PointKind::Body, span, inner.body.start)?;
        Ok((head, exits))
    }

    fn measure_part(&mut self, part: &'a ast::Expr) -> Outcome<Expr> {
        let names = mentioned_names(part).into_iter();
        let vars = names.map(|name| self.resolve(name, part.span)).collect::<Outcome<Vec<_>>>()?;
        Reader::new(&self.variables, &vars, self.semantics).measure(part)
    }

    /// The step and a final test have no point, so each end of an iteration runs a copy. Gives the edges out of the loop.
    #[inline(never)]
    fn end_iterations(&mut self, inner: &'a Loop, head: PointId) -> Outcome<Vec<OpenEdge>> {
        let Exits { mut breaks, mut ends, .. } = self.jumps.loops.pop().unwrap_or_default();
        ends.push(self.here());
        let first_check = self.next_check;
        for from in ends {
            self.next_check = first_check;
            for statement in &inner.step {
                self.effects(statement)?;
            }
            let again = if inner.tests_last {
                let [again, out] = self.fork(from, &inner.condition)?;
                breaks.push(out);
                again
            } else {
                self.leave(from, if inner.step.is_empty() { self.points[from].code } else { span_of(&inner.step) })
            };
            self.connect(again, head);
        }
        Ok(breaks)
    }
}
