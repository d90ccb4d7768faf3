//! The code of an edge as a plain list of what it reads and stores.

use crate::cfg::{Action, Cfg, Cond, Expr, Next, PointId};
use crate::math::Var;

#[derive(Clone)]
pub struct Effect {
    pub kind: EffectKind,
    /// Every run along the edge has it.
    pub is_sure: bool,
}

#[derive(Clone)]
pub enum EffectKind {
    Evaluate(Expr),
    /// As a call reads its arguments and the globals.
    Read(Var),
    Store(Var),
    /// The variable holds what no assignment of this procedure gave it.
    Declare(Var),
    /// Its scope ends.
    Clear(Var),
}

pub fn of_edge(cfg: &Cfg, from: PointId, index: usize) -> Vec<Effect> {
    let next = &cfg.points[from].next;
    let mut list = List { cfg, effects: Vec::new() };
    match next {
        Next::Run(actions, _) => list.actions(actions, true),
        Next::Branch(condition, _) => list.condition(condition, Some(index == 0), true),
        Next::Return | Next::Stop => {}
    }
    for &var in next.edges()[index].dropped.iter() {
        list.push(EffectKind::Clear(var), true);
    }
    list.effects
}

/// What happens before a procedure's entry.
pub fn of_entry(cfg: &Cfg, procedure: usize) -> Vec<Effect> {
    let mut list = List { cfg, effects: Vec::new() };
    for &var in cfg.points[cfg.procedures[procedure].entry].scope.iter() {
        list.push(EffectKind::Declare(var), true);
    }
    for &var in cfg.procedures[procedure].parameters.iter() {
        list.push(EffectKind::Store(var), true);
    }
    // `--pre` is no part of the program's text.
    for action in cfg.procedures[procedure].prologue.iter().filter(|action| !matches!(action, Action::Assume(_))) {
        list.actions(std::slice::from_ref(action), true);
    }
    list.effects
}

/// What is read after a point that no edge leaves: by the caller, or, if the program ends there, by its user.
pub fn of_exit(cfg: &Cfg, point: PointId, live_at_exit: &[String]) -> Vec<Effect> {
    let procedure = cfg.points[point].procedure;
    let returns = procedure != cfg.main && point == cfg.procedures[procedure].exit;
    let read: Vec<Var> = if returns {
        cfg.procedures[procedure].results.iter().chain(&cfg.globals).copied().collect()
    } else {
        let at_exit = cfg.points[cfg.procedures[cfg.main].exit].scope.iter().copied();
        let named = at_exit.filter(|var| live_at_exit.contains(&cfg.variables[var.index()].name));
        named.filter(|var| cfg.points[point].scope.contains(var)).collect()
    };
    read.into_iter().map(|var| Effect { kind: EffectKind::Read(var), is_sure: false }).collect()
}

struct List<'a> {
    cfg: &'a Cfg,
    effects: Vec<Effect>,
}

impl List<'_> {
    fn push(&mut self, kind: EffectKind, is_sure: bool) {
        self.effects.push(Effect { kind, is_sure });
    }

    fn actions(&mut self, actions: &[Action], is_sure: bool) {
        for action in actions {
            match action {
                Action::Skip | Action::Freeze { .. } => {}
                Action::Assign(var, value) => {
                    self.push(EffectKind::Evaluate(value.clone()), is_sure);
                    self.push(EffectKind::Store(*var), is_sure);
                }
                Action::Declare { var, .. } => self.push(EffectKind::Declare(*var), is_sure),
                Action::Evaluate(value) => self.push(EffectKind::Evaluate(value.clone()), is_sure),
                Action::Assume(condition) | Action::Assert(_, condition) => self.condition(condition, None, is_sure),
                Action::If(condition, yes, no) => {
                    self.condition(condition, None, is_sure);
                    self.actions(yes, false);
                    self.actions(no, false);
                }
                // The flow problems follow scalars only.
                Action::Array(access) => {
                    for operand in access.operands() {
                        self.push(EffectKind::Evaluate(operand.clone()), is_sure);
                    }
                    for &var in access.targets() {
                        self.push(EffectKind::Store(var), is_sure);
                    }
                }
                Action::Call(call) => {
                    let cfg = self.cfg;
                    for &var in call.arguments.iter().chain(&cfg.globals) {
                        self.push(EffectKind::Read(var), false);
                    }
                    for change in &cfg.procedures[call.procedure].changes {
                        self.push(EffectKind::Store(change.global), false);
                    }
                    for &var in call.results.iter() {
                        self.push(EffectKind::Store(var), is_sure);
                    }
                }
            }
        }
    }

    fn condition(&mut self, condition: &Cond, outcome: Option<bool>, is_sure: bool) {
        match condition {
            Cond::Bool(_) | Cond::Random => {}
            Cond::Compare(left, _, right) => {
                for side in [left, right] {
                    self.push(EffectKind::Evaluate(side.clone()), is_sure);
                }
            }
            Cond::Not(inner) => self.condition(inner, outcome.map(|truth| !truth), is_sure),
            Cond::After(actions, inner) => {
                self.actions(actions, is_sure);
                self.condition(inner, outcome, is_sure);
            }
            Cond::And { operands, strict } | Cond::Or { operands, strict } => {
                // A true `and` and a false `or` have tested every operand.
                let of_each = outcome.filter(|&truth| truth == condition.is_and());
                for (index, operand) in operands.iter().enumerate() {
                    self.condition(operand, of_each, is_sure && (index == 0 || *strict || of_each.is_some()));
                }
            }
        }
    }
}
