//! Evaluation of an expression tree: forward from the leaves, then backward from a root that a test or a later
//! state has refined (Cousot's Faexp and Baexp; HC4-revise in constraint solving).

use super::{AnyDomain, Value};
use super::{Operand, Unary, machine, numbers};
use crate::cfg::{Expr, ExprKind, Requirement};
use crate::domain::{Setup, Tree};
use crate::limits::BOUND_BITS;
use crate::math::{Comparison, Interval, Type, Var};

pub struct Evaluation<'a> {
    domain: &'a AnyDomain,
    setup: &'a Setup,
    /// Operands come before their operator, so the last operand of a node is the node before it.
    nodes: Vec<Node<'a>>,
    has_reals: bool,
}

struct Node<'a> {
    expr: &'a Expr,
    /// The index of its first operand.
    first: usize,
    up: Value,
    down: Option<Value>,
}

impl<'a> Evaluation<'a> {
    pub fn new(domain: &'a AnyDomain, setup: &'a Setup) -> Self {
        Evaluation { domain, setup, nodes: Vec::with_capacity(8), has_reals: false }
    }

    /// Evaluates a tree, and returns the index of its root.
    pub fn forward(&mut self, expr: &'a Expr, read: &dyn Fn(Var) -> Value) -> usize {
        let mut first = None;
        for operand in expr.kind().operands() {
            let root = self.forward(operand, read);
            first.get_or_insert(root);
        }
        self.push(expr, first.unwrap_or_default(), read)
    }

    /// Apart from `forward`, so that a deep tree recurses with small frames.
    #[inline(never)]
    fn push(&mut self, expr: &'a Expr, first: usize, read: &dyn Fn(Var) -> Value) -> usize {
        let (domain, at) = (self.domain, self.nodes.len());
        let up = match expr.kind() {
            ExprKind::Const(value) => domain.alpha(&Interval::point(value.clone()), expr.ty()),
            ExprKind::Var(var) => read(*var),
            ExprKind::Choice(range) => domain.alpha(range, expr.ty()),
            ExprKind::Neg(_) => domain.unary(Unary::Neg, self.operand(first)),
            ExprKind::Round(rounding, _) => domain.unary(Unary::Round(*rounding), self.operand(first)),
            ExprKind::Sqrt(_) => domain.unary(Unary::Sqrt, self.operand(first)),
            ExprKind::Binary(operator, ..) => {
                self.shortened(domain.binary(*operator, self.operand(first), self.operand(at - 1)), expr.ty())
            }
            ExprKind::Bitwise(operator, ..) => self
                .shortened(machine::bitwise(domain, *operator, [self.operand(first), self.operand(at - 1)]), Type::Int),
            ExprKind::Wrap(ty, _) => machine::after_steps(domain, self.operand(first), &ty.wrapping_steps()),
            ExprKind::Require(requirement, ..) => self.required(requirement, self.operand(first)),
        };
        self.has_reals |= expr.ty() == Type::Real;
        self.nodes.push(Node { expr, first, up, down: None });
        at
    }

    fn required(&self, requirement: &Requirement, operand: Operand<Value>) -> Value {
        let domain = self.domain;
        let kept = match requirement {
            Requirement::Initialized => return numbers(domain, operand.value),
            // A division drops a zero divisor by itself.
            Requirement::NonZero | Requirement::Finite(_) => return operand.value.clone(),
            Requirement::Within(range) => domain.restrict(operand.value, range, operand.ty()),
            Requirement::Integral => domain.restrict(operand.value, &Interval::ALL, Type::Int),
        };
        if kept == *operand.value { kept } else { domain.join(&kept, &domain.failure()) }
    }

    /// Rounds outward a number past the limit.
    fn shortened(&self, value: Value, ty: Type) -> Value {
        if self.domain.bits(&value) <= BOUND_BITS {
            return value;
        }
        self.setup.note_long_number();
        self.domain.alpha(&self.domain.bounds(&value, ty).shortened(BOUND_BITS), ty)
    }

    pub fn operand(&self, at: usize) -> Operand<'_, Value> {
        Operand { value: &self.nodes[at].up, expr: self.nodes[at].expr }
    }

    /// Says that the node's value lies in `value`.
    pub fn refine(&mut self, at: usize, value: &Value) {
        let node = &self.nodes[at];
        let mut down = self.domain.meet(&node.up, value);
        if self.has_reals && node.expr.ty() == Type::Int {
            down = self.domain.restrict(&down, &Interval::ALL, Type::Int);
        }
        let is_too_long = self.domain.bits(&down) > BOUND_BITS;
        self.nodes[at].down = Some(if is_too_long { node.up.clone() } else { down });
    }

    /// A run goes on only if every operand is a number.
    fn refine_operand(&mut self, at: usize, value: &Value) {
        self.refine(at, &numbers(self.domain, value));
    }

    /// Refines a node to a value of a variable of this type.
    pub fn refine_as(&mut self, at: usize, value: &Value, ty: Type) {
        self.has_reals |= ty == Type::Real;
        self.refine(at, value);
    }

    pub fn compare(&mut self, left: usize, comparison: Comparison, right: usize) {
        let [a, b] = self.domain.compare(comparison, self.operand(left), self.operand(right));
        self.refine_operand(left, &a);
        self.refine_operand(right, &b);
    }

    /// Carries the refinements of the roots down to the leaves.
    pub fn backward(&mut self) {
        for at in (0..self.nodes.len()).rev() {
            let Node { expr, first, down: Some(result), .. } = &self.nodes[at] else { continue };
            let (domain, first) = (self.domain, *first);
            let unary = |operator| domain.unary_backward(operator, self.operand(first), result);
            let refined = match expr.kind() {
                ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Choice(_) => continue,
                ExprKind::Neg(_) => unary(Unary::Neg),
                ExprKind::Round(rounding, _) => unary(Unary::Round(*rounding)),
                ExprKind::Sqrt(_) => unary(Unary::Sqrt),
                ExprKind::Require(..) => result.clone(),
                ExprKind::Wrap(ty, _) => {
                    machine::before_steps(domain, self.operand(first), &ty.wrapping_steps(), result)
                }
                ExprKind::Bitwise(operator, ..) => {
                    let operands = [self.operand(first), self.operand(at - 1)];
                    let [a, b] = machine::bitwise_backward(domain, *operator, operands, result);
                    self.refine_operand(at - 1, &b);
                    a
                }
                ExprKind::Binary(operator, ..) => {
                    let [a, b] = domain.binary_backward(*operator, self.operand(first), self.operand(at - 1), result);
                    self.refine_operand(at - 1, &b);
                    a
                }
            };
            self.refine_operand(first, &refined);
        }
    }

    /// Each refined leaf, with its variable if it is one.
    pub fn leaves(&self) -> impl Iterator<Item = (Option<Var>, &Value)> {
        self.nodes.iter().filter_map(|node| match node.expr.kind() {
            ExprKind::Var(var) => Some((Some(*var), node.down.as_ref()?)),
            ExprKind::Const(_) | ExprKind::Choice(_) => Some((None, node.down.as_ref()?)),
            _ => None,
        })
    }

    /// The tree under a root. A check shows as its operand.
    pub fn tree(&self, root: usize) -> Tree {
        let mut trees: Vec<Tree> = Vec::new();
        for node in &self.nodes[..=root] {
            let label = match node.expr.kind() {
                ExprKind::Const(value) => value.to_string(),
                ExprKind::Var(var) => self.setup.name(*var).to_owned(),
                ExprKind::Choice(range) if *range == Interval::ALL => "?".to_owned(),
                ExprKind::Choice(range) => range.to_string(),
                ExprKind::Neg(_) => "-".to_owned(),
                ExprKind::Binary(operator, ..) => operator.symbol().to_owned(),
                ExprKind::Bitwise(operator, ..) => operator.symbol().to_owned(),
                ExprKind::Wrap(ty, _) => format!("({ty})"),
                ExprKind::Round(rounding, _) => format!("cast{}", rounding.suffix()),
                ExprKind::Sqrt(_) => "sqrt".to_owned(),
                ExprKind::Require(..) => continue,
            };
            let children = trees.split_off(trees.len() - node.expr.kind().operands().count());
            let down = node.down.as_ref().map(|down| self.domain.show(down));
            trees.push(Tree { label, up: self.domain.show(&node.up), down, children });
        }
        trees.pop().expect("every tree has a leaf")
    }
}
