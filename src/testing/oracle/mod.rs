//! A second definition of the languages, straight on the syntax tree. It shares only arithmetic with the real one.

mod expressions;
mod numbers;

use std::collections::BTreeMap;

use crate::ast::{Block, Call, Declaration, DeclaredType, Expr, Loop, Procedure, Program, Statement, StatementKind};
use crate::cfg::CheckKind;
use crate::math::Rational;
use crate::options::{Semantics, Uninitialized};
use crate::source::Span;
use numbers::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Finished,
    Stopped,
    Failed(CheckKind),
    /// It ran out of inputs or of fuel, or met an irrational number or an unassigned result.
    Cut,
}

/// The assigned variables ahead of a simple statement. A variable that shadows another is primed.
pub type Snapshot = (Span, BTreeMap<String, Rational>);

/// Gives how the run ends, its snapshots, and how many inputs it leaves.
pub fn evaluate(
    program: &Program,
    semantics: Semantics,
    inputs: &[Rational],
    fuel: usize,
) -> (End, Vec<Snapshot>, usize) {
    let (globals, locals, trace) = Default::default();
    let mut oracle = Oracle { program, semantics, inputs, fuel, globals, locals, trace, seeking: None, result: None };
    let end = oracle.start().err().unwrap_or(End::Finished);
    (end, oracle.trace, oracle.inputs.len())
}

type Step<T> = Result<T, End>;

struct Cell<'a> {
    name: &'a str,
    ty: DeclaredType,
    value: Option<Rational>,
}

#[derive(PartialEq)]
enum Flow {
    /// To the next statement, which is skipped if a label is sought.
    Onward,
    Break,
    Continue,
    Return,
    Goto,
}

struct Oracle<'a> {
    program: &'a Program,
    semantics: Semantics,
    inputs: &'a [Rational],
    fuel: usize,
    globals: Vec<Cell<'a>>,
    /// Of the current call, the innermost last.
    locals: Vec<Cell<'a>>,
    result: Option<&'a Declaration>,
    /// The target of a `goto` under way.
    seeking: Option<&'a str>,
    trace: Vec<Snapshot>,
}

fn holds_label(statement: &Statement, label: &str) -> bool {
    let within = |block: &Block| block.statements.iter().any(|inner| holds_label(inner, label));
    statement.labels.iter().any(|own| own.text == label)
        || match &statement.kind {
            StatementKind::If(_, yes, no) => within(yes) || no.as_ref().is_some_and(within),
            StatementKind::Loop(inner) => within(&inner.body),
            StatementKind::Block(block) => within(block),
            _ => false,
        }
}

impl<'a> Oracle<'a> {
    fn start(&mut self) -> Step<()> {
        for Declaration { name, ty, value } in &self.program.globals {
            self.globals.push(Cell { name: &name.text, ty: ty.clone(), value: Some(Rational::ZERO) });
            if let Some(value) = value {
                self.assign(&name.text, value)?;
            }
        }
        self.body(&self.program.main)
    }

    fn body(&mut self, procedure: &'a Procedure) -> Step<()> {
        for local in &procedure.locals {
            self.declare(local)?;
        }
        self.block(&procedure.body).map(drop)
    }

    fn callee(&self, call: &Call) -> &'a Procedure {
        self.program.procedures.iter().find(|each| each.name.text == call.procedure.text).expect("it is defined")
    }

    fn call(&mut self, call: &'a Call) -> Step<Vec<Option<Number>>> {
        let callee = self.callee(call);
        let mut frame = Vec::new();
        for (argument, Declaration { name, ty, .. }) in call.arguments.iter().zip(&callee.parameters) {
            frame.push(Cell { name: &name.text, ty: ty.clone(), value: Some(self.value_for(ty, argument)?) });
        }
        let callers_locals = std::mem::replace(&mut self.locals, frame);
        let callers_result = std::mem::replace(&mut self.result, callee.results.first());
        for result in &callee.results {
            self.declare(result)?;
        }
        self.count_step()?;
        self.body(callee)?;
        let mut results = Vec::new();
        for Declaration { name, ty, .. } in &callee.results {
            if self.semantics.uninitialized == Uninitialized::Any {
                self.read(&name.text)?;
            }
            results.push(self.cell(&name.text).value.clone().map(|value| self.typed(ty, value)));
        }
        self.locals = callers_locals;
        self.result = callers_result;
        Ok(results)
    }

    /// A variable that needs no declaration appears when it is first mentioned.
    fn cell(&mut self, name: &'a str) -> &mut Cell<'a> {
        if !self.globals.iter().chain(&self.locals).any(|cell| cell.name == name) {
            let cell = self.unassigned(name, self.default_type());
            self.globals.push(cell);
        }
        self.globals.iter_mut().chain(&mut self.locals).rfind(|cell| cell.name == name).expect("just made")
    }

    fn unassigned(&self, name: &'a str, ty: DeclaredType) -> Cell<'a> {
        let is_zero = self.semantics.uninitialized == Uninitialized::Zero;
        Cell { name, value: self.range(&ty).clamp(&Rational::ZERO).filter(|_| is_zero), ty }
    }

    fn declare(&mut self, Declaration { name, ty, value }: &'a Declaration) -> Step<()> {
        let cell = self.unassigned(&name.text, ty.clone());
        if self.program.implicit_variables { &mut self.globals } else { &mut self.locals }.push(cell);
        let value = value.as_ref().filter(|_| self.seeking.is_none());
        value.map_or(Ok(()), |value| self.assign(&name.text, value).map(drop))
    }

    fn block(&mut self, block: &'a Block) -> Step<Flow> {
        // How many locals there are ahead of each statement passed.
        let mut marks: Vec<usize> = Vec::new();
        let outer = self.locals.len();
        let mut flow = Flow::Onward;
        while let Some(statement) = block.statements.get(marks.len()) {
            marks.push(self.locals.len());
            flow = self.statement(statement)?;
            let target =
                block.statements.iter().position(|each| self.seeking.is_some_and(|label| holds_label(each, label)));
            match (&flow, target) {
                (Flow::Onward, _) => {}
                (Flow::Goto, Some(target)) if target < marks.len() => {
                    self.locals.truncate(marks[target]);
                    marks.truncate(target);
                }
                (Flow::Goto, Some(_)) => {}
                _ => break,
            }
        }
        self.locals.truncate(outer);
        Ok(flow)
    }

    fn statement(&mut self, statement: &'a Statement) -> Step<Flow> {
        self.seeking.take_if(|label| statement.labels.iter().any(|own| own.text == *label));
        let sought_in = |block: &Block, label| block.statements.iter().any(|inner| holds_label(inner, label));
        match (&statement.kind, self.seeking) {
            (StatementKind::Declare(_), Some(_)) => self.simple(statement),
            (_, Some(label)) if !holds_label(statement, label) => Ok(Flow::Onward),
            (StatementKind::If(cond, yes, no), seeking) => {
                let holds = seeking.map_or_else(|| self.truth(cond), |label| Ok(sought_in(yes, label)))?;
                if holds { Some(yes) } else { no.as_ref() }.map_or(Ok(Flow::Onward), |block| self.block(block))
            }
            (StatementKind::Loop(inner), _) => {
                let outer = self.locals.len();
                let flow = self.repeat(inner);
                self.locals.truncate(outer);
                flow
            }
            (StatementKind::Switch(subject, cases), _) => {
                let first = self.case_of(subject, cases)?.unwrap_or(cases.len());
                for statement in cases[first..].iter().flat_map(|case| &case.statements) {
                    match self.statement(statement)? {
                        Flow::Onward => {}
                        Flow::Break => break,
                        away => return Ok(away),
                    }
                }
                Ok(Flow::Onward)
            }
            (StatementKind::Block(block), _) => self.block(block),
            _ => {
                self.count_step()?;
                self.snapshot(statement);
                self.simple(statement)
            }
        }
    }

    fn count_step(&mut self) -> Step<()> {
        self.fuel = self.fuel.checked_sub(1).ok_or(End::Cut)?;
        Ok(())
    }

    fn snapshot(&mut self, statement: &Statement) {
        let mut values = BTreeMap::new();
        let cells: Vec<&Cell> = self.globals.iter().chain(&self.locals).filter(|cell| !cell.name.is_empty()).collect();
        for (index, cell) in cells.iter().enumerate() {
            let primes = "'".repeat(cells[..index].iter().filter(|outer| outer.name == cell.name).count());
            values.extend(cell.value.clone().map(|value| (format!("{}{primes}", cell.name), value)));
        }
        self.trace.push((statement.span, values));
    }

    fn repeat(&mut self, inner: &'a Loop) -> Step<Flow> {
        for init in &inner.init {
            if self.seeking.is_none() || matches!(init.kind, StatementKind::Declare(_)) {
                self.simple(init)?;
            }
        }
        loop {
            if self.seeking.is_none() {
                self.count_step()?;
                for invariant in &inner.claims.invariants {
                    self.assert(&invariant.0)?;
                }
                if !inner.tests_last && !self.truth(&inner.condition)? {
                    return Ok(Flow::Onward);
                }
            }
            match self.block(&inner.body)? {
                Flow::Onward | Flow::Continue => {}
                Flow::Break => return Ok(Flow::Onward),
                away => return Ok(away),
            }
            for step in &inner.step {
                self.simple(step)?;
            }
            if inner.tests_last && !self.truth(&inner.condition)? {
                return Ok(Flow::Onward);
            }
        }
    }

    fn assert(&mut self, cond: &'a Expr) -> Step<()> {
        self.truth(cond)?.then_some(()).ok_or(End::Failed(CheckKind::Assertion))
    }

    fn simple(&mut self, statement: &'a Statement) -> Step<Flow> {
        match &statement.kind {
            StatementKind::Declare(all) => {
                for each in all {
                    self.declare(each)?;
                }
            }
            StatementKind::Assign(names, values) if names.len() == 1 => drop(self.assign(&names[0].text, &values[0])?),
            StatementKind::Assign(names, values) => {
                let mut results = Vec::new();
                for (name, value) in names.iter().zip(values) {
                    let ty = self.cell(&name.text).ty.clone();
                    results.push(self.value_for(&ty, value)?);
                }
                for (name, value) in names.iter().zip(results) {
                    self.cell(&name.text).value = Some(value);
                }
            }
            StatementKind::Call(names, call) => {
                let results = self.call(call)?;
                for (name, result) in names.iter().zip(results) {
                    self.receive(&name.text, result)?;
                }
            }
            StatementKind::Evaluate(values) => {
                for value in values {
                    self.discard(value)?;
                }
            }
            StatementKind::Assume(cond) => self.truth(cond)?.then_some(()).ok_or(End::Stopped)?,
            StatementKind::Assert(cond) => self.assert(cond)?,
            StatementKind::Halt => return Err(End::Stopped),
            StatementKind::Break => return Ok(Flow::Break),
            StatementKind::Continue => return Ok(Flow::Continue),
            StatementKind::Goto(label) => {
                self.seeking = Some(&label.text);
                return Ok(Flow::Goto);
            }
            StatementKind::Return(value) => {
                match (value, self.result) {
                    (Some(value), Some(result)) => drop(self.assign(&result.name.text, value)?),
                    (Some(value), None) => self.discard(value)?,
                    (None, _) => {}
                }
                return Ok(Flow::Return);
            }
            _ => {}
        }
        Ok(Flow::Onward)
    }

    /// A result that was never assigned ends the comparison: copying it may or may not count as a read.
    fn receive(&mut self, name: &'a str, result: Option<Number>) -> Step<()> {
        self.store(name, result.ok_or(End::Cut)?).map(drop)
    }
}
