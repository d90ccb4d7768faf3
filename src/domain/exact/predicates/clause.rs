//! One disjunct of a predicate: ∃k₁ … kₙ. a conjunction of linear constraints and non-linear definitions.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Predicates;
use crate::cfg::{Expr, ExprKind, Requirement};
use crate::domain::exact::span::Span;
use crate::math::{Bitwise, Constraint, Linear, Operator, Rational, Relation, Rounding, Type, Var};

/// A clause in normal form. Each equality has a variable that occurs nowhere else.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Clause {
    /// By form: its coefficients are whole and coprime, the last is positive, and it has no constant.
    pub ranges: BTreeMap<Linear, Span>,
    /// Disequalities and congruences; sorted, as the definitions are.
    pub others: Vec<Constraint>,
    pub definitions: Vec<Definition>,
}

/// `value` is a result of the function on the arguments.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Definition {
    pub value: Linear,
    pub function: Function,
    pub arguments: Vec<Linear>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Function {
    Binary(Operator),
    Bitwise(Bitwise),
    Round(Rounding),
    Sqrt,
}

/// A clause being written.
#[derive(Clone, Default)]
pub struct Draft {
    pub constraints: Vec<Constraint>,
    pub definitions: Vec<Definition>,
    /// Its bound variables have indices below this.
    pub bound: u32,
}

impl Clause {
    pub fn size(&self) -> usize {
        1 + self.ranges.len() + self.others.len() + self.definitions.len()
    }
}

impl Draft {
    pub fn require(&mut self, form: Linear, relation: Relation) {
        self.constraints.push(Constraint::new(form, relation));
    }

    pub fn forms(&mut self) -> impl Iterator<Item = &mut Linear> {
        let defined = self.definitions.iter_mut().flat_map(|each| each.arguments.iter_mut().chain([&mut each.value]));
        self.constraints.iter_mut().map(|constraint| &mut constraint.form).chain(defined)
    }

    pub fn vars(&mut self) -> Vec<Var> {
        self.forms().flat_map(|form| form.vars()).sorted().dedup().collect_vec()
    }

    pub fn rename(&mut self, image: &dyn Fn(Var) -> Var) {
        for form in self.forms().filter(|form| form.vars().any(|var| image(var) != var)) {
            let terms = form.terms().iter().map(|(var, factor)| (image(*var), factor.clone()));
            *form = Linear::new(terms, form.constant.clone());
        }
    }
}

impl Predicates {
    /// Bound variables are numbered past the program's, integers and reals in turn.
    pub(super) fn bound_index(&self, var: Var) -> Option<u32> {
        var.0.checked_sub(self.setup.variables.len() as u32).map(|past| past / 2)
    }

    pub(super) fn bound_var(&self, index: u32, ty: Type) -> Var {
        Var(self.setup.variables.len() as u32 + 2 * index + ty as u32)
    }

    /// Sorted.
    pub(super) fn bound_vars(&self, draft: &mut Draft) -> Vec<Var> {
        let mut vars = draft.vars();
        vars.retain(|var| self.bound_index(*var).is_some());
        vars
    }

    pub(super) fn fresh(&self, draft: &mut Draft, ty: Type) -> Var {
        draft.bound += 1;
        self.bound_var(draft.bound - 1, ty)
    }

    pub(super) fn ty(&self, var: Var) -> Type {
        match self.bound_index(var) {
            None => self.setup.ty(var),
            Some(index) if var == self.bound_var(index, Type::Int) => Type::Int,
            Some(_) => Type::Real,
        }
    }

    /// Of a form whose coefficients are whole.
    pub(super) fn form_type(&self, form: &Linear) -> Type {
        form.vars().map(|var| self.ty(var)).max().unwrap_or(Type::Int)
    }

    pub(super) fn linear_part(&self, clause: &Clause) -> Vec<Constraint> {
        let ranges = clause.ranges.iter().flat_map(|(form, span)| span.constraints(form, self.form_type(form)));
        ranges.chain(clause.others.iter().cloned()).collect()
    }

    pub(super) fn draft(&self, clause: &Clause) -> Draft {
        let definitions = clause.definitions.clone();
        let mut draft = Draft { constraints: self.linear_part(clause), definitions, bound: 0 };
        draft.bound = draft.vars().last().and_then(|var| self.bound_index(*var)).map_or(0, |index| index + 1);
        draft
    }

    /// Quantifies over these sorted variables, and gives the bound variable that stands for each.
    pub(super) fn quantify(&self, draft: &mut Draft, vars: &[Var]) -> Vec<Var> {
        let images: Vec<Var> = vars.iter().map(|var| self.fresh(draft, self.ty(*var))).collect();
        draft.rename(&|var| vars.binary_search(&var).map_or(var, |at| images[at]));
        images
    }

    /// The expression's value. Its choices and non-linear operations become bound variables of the draft.
    pub(super) fn term(&self, draft: &mut Draft, expr: &Expr) -> Linear {
        let (function, operands) = match expr.kind() {
            ExprKind::Const(value) => return Linear::constant(value.clone()),
            ExprKind::Var(var) => return Linear::var(*var),
            ExprKind::Neg(a) => return -self.term(draft, a),
            ExprKind::Binary(Operator::Add, a, b) => return self.term(draft, a) + self.term(draft, b),
            ExprKind::Binary(Operator::Sub, a, b) => return self.term(draft, a) - self.term(draft, b),
            ExprKind::Choice(range) => {
                let chosen = Linear::var(self.fresh(draft, expr.ty()));
                draft.constraints.extend(Constraint::within(&chosen, range));
                return chosen;
            }
            ExprKind::Require(requirement, _, a) => {
                let value = self.term(draft, a);
                match requirement {
                    Requirement::NonZero => draft.require(value.clone(), Relation::NonZero),
                    Requirement::Integral => draft.require(value.clone(), Relation::MultipleOf(Rational::ONE)),
                    Requirement::Within(range) => draft.constraints.extend(Constraint::within(&value, range)),
                    Requirement::Initialized | Requirement::Finite(_) => {}
                }
                return value;
            }
            ExprKind::Binary(operator, a, b) => (Function::Binary(*operator), vec![a, b]),
            ExprKind::Wrap(ty, a) => return self.term(draft, &a.after_steps(ty.wrapping_steps())),
            ExprKind::Bitwise(operator, a, b) => match expr.as_arithmetic() {
                Some(arithmetic) => return self.term(draft, &arithmetic),
                None => (Function::Bitwise(*operator), vec![a, b]),
            },
            ExprKind::Round(rounding, a) => (Function::Round(*rounding), vec![a]),
            ExprKind::Sqrt(a) => (Function::Sqrt, vec![a]),
        };
        let arguments = operands.into_iter().map(|operand| self.term(draft, operand)).collect();
        let value = Linear::var(self.fresh(draft, expr.ty()));
        draft.definitions.push(Definition { value: value.clone(), function, arguments });
        value
    }
}
