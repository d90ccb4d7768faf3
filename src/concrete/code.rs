//! The graph as flat instructions, so that a call in the middle of a condition needs no native stack.

use std::collections::{BTreeMap, BTreeSet};

use super::run::Address;
use crate::cfg::{
    Access, Action, Arrays, Call, Cfg, CheckId, Cond, Edge, Expr, ExprKind, Next, Piece, PointId, Variable,
};
use crate::math::{Comparison, Var};

/// A place in the code that a jump may name before its address is known.
#[derive(Clone, Copy)]
pub struct Label(usize);

impl Label {
    fn of_point(point: PointId) -> Label {
        Label(point)
    }
}

pub enum Instruction<'a> {
    Visit(PointId),
    Assign(Var, &'a Expr),
    /// Gives an unassigned variable its input.
    Read(Var),
    /// Assigns a choice that an assumption is about to compare with these expressions.
    Choose(Var, &'a Expr, Vec<(Comparison, &'a Expr)>),
    Unassign(&'a [Var]),
    /// Leaves every cell of an array unassigned.
    Discard(Var),
    Copy(Var, Var),
    Evaluate(&'a Expr),
    /// Goes to the first label if the condition, which holds no action, is true.
    Test(&'a Cond, [Label; 2]),
    Jump(Label),
    Call(&'a Call),
    Array(&'a Access),
    Return,
    Stop,
    Fail(CheckId),
}

pub struct Code<'a> {
    pub instructions: Vec<Instruction<'a>>,
    /// The first labels are the points, and the next the procedures.
    addresses: Vec<Address>,
    points: usize,
    arrays: &'a Arrays,
    /// The variables that take their input when they are declared, and not when they are first read.
    eager: Option<&'a [Variable]>,
    /// For an assignment to a temporary, the variable that its statement then copies it to.
    pub copied_to: BTreeMap<Address, Var>,
}

impl<'a> Code<'a> {
    pub fn new(cfg: &'a Cfg, is_eager: bool) -> Code<'a> {
        let points = cfg.points.len();
        let mut code = Code {
            instructions: Vec::new(),
            addresses: vec![0; points + cfg.procedures.len()],
            points,
            arrays: &cfg.arrays,
            eager: is_eager.then_some(&cfg.variables),
            copied_to: BTreeMap::new(),
        };
        for (index, procedure) in cfg.procedures.iter().enumerate() {
            code.place(Label(points + index));
            code.actions(&procedure.prologue);
            code.instructions.push(Instruction::Jump(Label::of_point(procedure.entry)));
        }
        for (id, point) in cfg.points.iter().enumerate() {
            code.place(Label::of_point(id));
            code.instructions.push(Instruction::Visit(id));
            match &point.next {
                Next::Return => code.instructions.push(Instruction::Return),
                Next::Stop => code.instructions.push(Instruction::Stop),
                Next::Run(actions, edge) => {
                    code.actions(actions);
                    code.edge(edge);
                }
                Next::Branch(cond, edges) => {
                    let labels = edges
                        .each_ref()
                        .map(|edge| if edge.dropped.is_empty() { Label::of_point(edge.to) } else { code.label() });
                    code.branch(cond, labels);
                    for (edge, label) in edges.iter().zip(labels).filter(|(edge, _)| !edge.dropped.is_empty()) {
                        code.place(label);
                        code.edge(edge);
                    }
                }
            }
        }
        code
    }

    #[inline]
    pub fn address(&self, label: Label) -> Address {
        self.addresses[label.0]
    }

    pub fn start_of(&self, procedure: usize) -> Address {
        self.addresses[self.points + procedure]
    }

    fn label(&mut self) -> Label {
        self.addresses.push(0);
        Label(self.addresses.len() - 1)
    }

    fn place(&mut self, label: Label) {
        self.addresses[label.0] = self.instructions.len();
    }

    fn edge(&mut self, edge: &'a Edge) {
        if !edge.dropped.is_empty() {
            self.instructions.push(Instruction::Unassign(&edge.dropped));
        }
        self.instructions.push(Instruction::Jump(Label::of_point(edge.to)));
    }

    fn actions(&mut self, actions: &'a [Action]) {
        // The address of the assignment that each variable has last had in these actions.
        let mut assigned_at = BTreeMap::new();
        for action in actions {
            match action {
                Action::Skip => {}
                Action::Assign(var, value) => {
                    if let ExprKind::Var(copied) = value.without_outer_checks().kind()
                        && let Some(&address) = assigned_at.get(copied)
                    {
                        self.copied_to.insert(address, *var);
                    }
                    assigned_at.insert(*var, self.instructions.len());
                    self.instructions.push(Instruction::Assign(*var, value));
                }
                Action::Declare { var, readable } => {
                    if self.arrays.find(*var).is_some() {
                        self.instructions.push(Instruction::Discard(*var));
                        continue;
                    }
                    self.instructions.push(Instruction::Unassign(action.targets()));
                    if *readable && self.eager.is_some_and(|variables| variables[var.index()].written) {
                        self.instructions.push(Instruction::Read(*var));
                    }
                }
                Action::Freeze { copy, of } => self.instructions.push(Instruction::Copy(*copy, *of)),
                Action::Evaluate(value) => self.instructions.push(Instruction::Evaluate(value)),
                Action::Call(call) => self.instructions.push(Instruction::Call(call)),
                Action::Array(access) => self.instructions.push(Instruction::Array(access)),
                Action::Assume(cond) => {
                    self.restrict_choices(cond);
                    self.unless(cond, Instruction::Stop);
                }
                Action::Assert(check, cond) => self.unless(cond, Instruction::Fail(*check)),
                Action::If(cond, yes, no) => {
                    let (if_so, if_not, end) = (self.label(), self.label(), self.label());
                    self.branch(cond, [if_so, if_not]);
                    for (label, actions) in [(if_so, yes), (if_not, no)] {
                        self.place(label);
                        self.actions(actions);
                        self.instructions.push(Instruction::Jump(end));
                    }
                    self.place(end);
                }
            }
        }
    }

    fn unless(&mut self, cond: &'a Cond, ending: Instruction<'a>) {
        let (holds, breaks) = (self.label(), self.label());
        self.branch(cond, [holds, breaks]);
        self.place(breaks);
        self.instructions.push(ending);
        self.place(holds);
    }

    fn branch(&mut self, cond: &'a Cond, [yes, no]: [Label; 2]) {
        match cond {
            Cond::Bool(truth) => self.instructions.push(Instruction::Jump(if *truth { yes } else { no })),
            Cond::Not(inner) => self.branch(inner, [no, yes]),
            Cond::After(actions, inner) => {
                self.actions(actions);
                self.branch(inner, [yes, no]);
            }
            Cond::And { operands, strict: false } => {
                for operand in operands {
                    let next = self.label();
                    self.branch(operand, [next, no]);
                    self.place(next);
                }
                self.instructions.push(Instruction::Jump(yes));
            }
            Cond::Or { operands, strict: false } => {
                for operand in operands {
                    let next = self.label();
                    self.branch(operand, [yes, next]);
                    self.place(next);
                }
                self.instructions.push(Instruction::Jump(no));
            }
            _ => self.instructions.push(Instruction::Test(cond, [yes, no])),
        }
    }

    /// `--pre` and `[0, n]` choose first and assume next. This tells each choice which values would be in vain.
    fn restrict_choices(&mut self, assumed: &'a Cond) {
        let mut is_plain = !assumed.has_actions();
        assumed.walk(&mut |piece| is_plain &= !matches!(piece, Piece::Expr(expr) if expr.has_checks()));
        let mut assumed_bounds = Vec::new();
        let mut pending = if is_plain { vec![assumed] } else { Vec::new() };
        while let Some(cond) = pending.pop() {
            match cond {
                Cond::And { operands, .. } => pending.extend(operands),
                Cond::Compare(left, comparison, right) => {
                    for (side, limit) in [(left, (*comparison, right)), (right, (comparison.mirrored(), left))] {
                        if let ExprKind::Var(var) = side.kind() {
                            assumed_bounds.push((*var, limit));
                        }
                    }
                }
                _ => {}
            }
        }
        let mut chosen_later = BTreeSet::new();
        for instruction in self.instructions.iter_mut().rev() {
            let Instruction::Assign(var, choice) = *instruction else { break };
            if !matches!(choice.kind(), ExprKind::Choice(_)) || !chosen_later.insert(var) {
                break;
            }
            let own = assumed_bounds.iter().filter(|limit| limit.0 == var).map(|limit| limit.1);
            let known = own.filter(|limit| limit.1.vars().iter().all(|var| !chosen_later.contains(var)));
            *instruction = Instruction::Choose(var, choice, known.collect());
        }
    }
}
