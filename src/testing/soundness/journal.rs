//! All that one real run reads, computes and stores, in order.
//!
//! The interpreter reports the points that it passes and how each test comes out. The code in between follows.

use std::collections::VecDeque;

use fastrand::Rng;

use crate::analysis::Program;
use crate::cfg::{Action, Call, Cond, Expr, ExprKind, Next, PointId};
use crate::concrete::{Choice, Driver, Ending, Machine, ordinary};
use crate::math::{Rational, Var};

const STEPS: usize = 120;

pub enum Event {
    Visit(PointId),
    Compute(Expr),
    Read(Var),
    /// With the line that is running in each activation under way, by its number.
    Store(Var, Vec<(usize, usize)>),
    /// The variable is declared anew, or its scope ends.
    Clear(Var),
    End,
}

/// The events, each with the number of its activation, up to the last point that the run reached.
pub fn journal(program: &Program, live_at_exit: &[String], random: &mut Rng) -> Vec<(usize, Event)> {
    let mut witness = Witness { random, points: VecDeque::new(), outcomes: VecDeque::new() };
    Machine::new(&program.cfg).execute(&mut witness, STEPS);
    let mut scribe = Scribe { program, live_at_exit, witness, events: Vec::new(), stack: Vec::new(), activations: 0 };
    if scribe.procedure(program.cfg.main).is_none() {
        while scribe.events.pop_if(|(_, event)| !matches!(event, Event::Visit(_))).is_some() {}
    }
    assert!(scribe.witness.points.is_empty(), "the journal ends before the run");
    scribe.events
}

struct Witness<'a> {
    random: &'a mut Rng,
    points: VecDeque<PointId>,
    outcomes: VecDeque<bool>,
}

impl Driver for Witness<'_> {
    fn choose(&mut self, choice: &Choice) -> Result<Rational, Ending> {
        ordinary(self.random, choice.viable, choice.ty).ok_or(Ending::Stopped)
    }

    fn visit(&mut self, point: PointId, _: &[Option<Rational>]) -> bool {
        self.points.push_back(point);
        true
    }

    fn tested(&mut self, _: usize, outcome: bool, _: Option<(&Rational, &Rational)>) {
        self.outcomes.push_back(outcome);
    }
}

/// Its methods give None where the run ended.
struct Scribe<'a> {
    program: &'a Program,
    live_at_exit: &'a [String],
    witness: Witness<'a>,
    events: Vec<(usize, Event)>,
    /// The number of each activation under way, and its line.
    stack: Vec<(usize, usize)>,
    activations: usize,
}

impl Scribe<'_> {
    fn note(&mut self, event: Event) {
        self.events.push((self.stack.last().unwrap().0, event));
    }

    fn store(&mut self, var: Var) {
        self.note(Event::Store(var, self.stack.clone()));
    }

    fn procedure(&mut self, index: usize) -> Option<()> {
        let Program { cfg, source, .. } = self.program;
        let procedure = &cfg.procedures[index];
        self.activations += 1;
        self.stack.push((self.activations, source.line_of(procedure.span.start)));
        for &var in &procedure.parameters {
            self.store(var);
        }
        for action in &procedure.prologue {
            // A global's first value counts for the line of its declaration.
            let global = cfg.globals.iter().position(|global| action.targets().contains(global));
            let span = global.map_or(procedure.span, |at| cfg.global_spans[at]);
            self.stack.last_mut()?.1 = source.line_of(span.start);
            self.actions(std::slice::from_ref(action))?;
        }
        let mut point = procedure.entry;
        loop {
            assert_eq!(self.witness.points.pop_front()?, point, "the journal strays from the run");
            self.note(Event::Visit(point));
            self.stack.last_mut()?.1 = source.line_of(cfg.points[point].code.start);
            let edge = match &cfg.points[point].next {
                Next::Run(actions, edge) => self.actions(actions).map(|()| edge)?,
                Next::Branch(condition, edges) => &edges[usize::from(!self.condition(condition)?)],
                Next::Return | Next::Stop => break,
            };
            for &var in &edge.dropped {
                self.note(Event::Clear(var));
            }
            point = edge.to;
        }
        let halts = matches!(cfg.points[point].next, Next::Stop);
        if halts && index != cfg.main {
            return None;
        }
        for &var in procedure.results.iter().filter(|_| index != cfg.main) {
            self.note(Event::Read(var));
        }
        if index == cfg.main && point == procedure.exit {
            for &var in cfg.points[point].scope.iter() {
                if self.live_at_exit.contains(&cfg.variables[var.index()].name) {
                    self.note(Event::Read(var));
                }
            }
        }
        self.note(Event::End);
        self.stack.pop().map(drop)
    }

    fn actions(&mut self, actions: &[Action]) -> Option<()> {
        for action in actions {
            match action {
                Action::Skip | Action::Freeze { .. } => {}
                Action::Array(_) => return None,
                Action::Assign(var, value) => {
                    self.evaluate(value);
                    self.store(*var);
                }
                Action::Declare { var, .. } => self.note(Event::Clear(*var)),
                Action::Evaluate(value) => self.evaluate(value),
                Action::Assume(condition) | Action::Assert(_, condition) => self.condition(condition)?.then_some(())?,
                Action::If(condition, yes, no) => {
                    let taken = if self.condition(condition)? { yes } else { no };
                    self.actions(taken)?;
                }
                Action::Call(Call { procedure, arguments, results, .. }) => {
                    for &var in arguments {
                        self.note(Event::Read(var));
                    }
                    self.procedure(*procedure)?;
                    for &var in results {
                        self.store(var);
                    }
                }
            }
        }
        Some(())
    }

    fn evaluate(&mut self, expr: &Expr) {
        expr.walk(&mut |node| match node.kind() {
            ExprKind::Var(var) => self.note(Event::Read(*var)),
            _ => self.note(Event::Compute(node.clone())),
        });
    }

    fn condition(&mut self, condition: &Cond) -> Option<bool> {
        match condition {
            Cond::Bool(truth) => Some(*truth),
            Cond::Not(inner) => self.condition(inner).map(|truth| !truth),
            Cond::After(actions, inner) => self.actions(actions).and_then(|()| self.condition(inner)),
            Cond::And { operands, strict: false } | Cond::Or { operands, strict: false } => {
                let deciding = !condition.is_and();
                for operand in operands {
                    if self.condition(operand)? == deciding {
                        return Some(deciding);
                    }
                }
                Some(!deciding)
            }
            // The interpreter reports a strict junction as one test. All that it may evaluate counts as evaluated.
            _ => {
                condition.walk(&mut |piece| {
                    if let crate::cfg::Piece::Expr(expr) = piece {
                        self.evaluate(expr);
                    }
                });
                self.witness.outcomes.pop_front()
            }
        }
    }
}
