//! What a lifted domain learns from the constraints of other domains.

use super::{Lifted, Values};
use crate::cfg::{Atom, Expr};
use crate::domain::StateDomain;
use crate::domain::value::Operand;
use crate::domain::value::Value;
use crate::math::{Class, Comparison, Constraint, Interval, Operator, Quotient, Rational, Relation, Type, Var};

impl Lifted {
    /// A constraint speaks of numbers, so it never rules out that a variable is unassigned.
    pub(super) fn impose(&self, state: Values, constraint: &Constraint) -> Values {
        state.as_ref()?;
        match constraint.form.terms() {
            [] => state.filter(|_| constraint.relation.holds(&constraint.form.constant)),
            [(var, factor)] => {
                let value = self.read(&state, *var);
                let errors = self.domain.restrict(&value, &Interval::EMPTY, Type::Real);
                let kept = self.domain.join(&self.solutions(&value, *var, factor, constraint), &errors);
                self.write(state, *var, kept)
            }
            _ if constraint.form.vars().any(|var| self.may_be_unassigned(&self.read(&state, var))) => state,
            _ => self.guard(&state, &self.atom(constraint)),
        }
    }

    /// The numbers of `value` that satisfy a constraint whose only term is `factor` · `var`.
    fn solutions(&self, value: &Value, var: Var, factor: &Rational, constraint: &Constraint) -> Value {
        let (domain, ty) = (&*self.domain, self.setup.ty(var));
        let root = -&constraint.form.constant / factor;
        let side = Interval::half_line(factor, root.clone());
        let without_root = |value: &Value| {
            let (excluded, literal) = (domain.alpha(&Interval::point(root.clone()), Type::Real), root.clone());
            let excluded = Operand { value: &excluded, expr: &Expr::constant(literal) };
            let [kept, _] = domain.compare(Comparison::Ne, Operand { value, expr: &self.setup.expr(var) }, excluded);
            kept
        };
        match &constraint.relation {
            Relation::Zero => domain.restrict(value, &Interval::point(root.clone()), ty),
            Relation::NonNegative => domain.restrict(value, &side, ty),
            Relation::Positive => without_root(&domain.restrict(value, &side, ty)),
            Relation::NonZero => without_root(value),
            Relation::MultipleOf(modulus) => {
                let class = Some(Class::new(modulus / factor, root.clone()));
                let class = class.and_then(|class| match ty {
                    Type::Int => class.intersect(&Class::INTEGERS),
                    Type::Real => Some(class),
                });
                class.map_or_else(|| domain.bottom(), |class| domain.restrict_to_class(value, &class, ty))
            }
        }
    }

    fn atom(&self, constraint: &Constraint) -> Atom {
        let Constraint { form, relation } = constraint.with_whole_numbers();
        let term = |(var, factor): &(Var, Rational)| {
            Expr::binary(Operator::Mul, Expr::constant(factor.clone()), self.setup.expr(*var))
        };
        let mut terms: Vec<Expr> =
            form.terms().iter().map(term).chain([Expr::constant(form.constant.clone())]).collect();
        // A balanced sum stays shallow however many variables it has.
        while terms.len() > 1 {
            let sum = |pair: &[Expr]| pair.iter().cloned().reduce(|a, b| Expr::binary(Operator::Add, a, b));
            terms = terms.chunks(2).filter_map(sum).collect();
        }
        let sum = terms.remove(0);
        let (left, comparison) = match relation {
            Relation::Zero => (sum, Comparison::Eq),
            Relation::NonNegative => (sum, Comparison::Ge),
            Relation::Positive => (sum, Comparison::Gt),
            Relation::NonZero => (sum, Comparison::Ne),
            Relation::MultipleOf(modulus) => {
                (Expr::binary(Operator::Rem(Quotient::Floor), sum, Expr::constant(modulus)), Comparison::Eq)
            }
        };
        Atom::Compare(left, comparison, Expr::constant(0))
    }
}
