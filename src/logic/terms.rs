//! Terms that are not linear, each named by a variable of its own.
//!
//! A polynomial is then a linear form over its monomials, which is its normal form: i·(i + 1) and i² + i are the same
//! form. A quotient or a maximum is a variable that an axiom pins down.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::cases::variables_of;
use super::elimination::opposite;
use crate::limits;
use crate::math::{Comparison, Constraint, Formula, Linear, Operator, Quotient, Rational, Relation, Type, Var};

/// A product of a higher degree, or with more monomials, is not multiplied out.
const HIGHEST_DEGREE: usize = 12;
const MOST_MONOMIALS: usize = 400;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Definition {
    /// Of two or more sorted variables, none of which is a product.
    Product(Vec<Var>),
    /// Rounded to an integer, unless it is exact.
    Quotient(Quotient, Linear, Linear),
    Maximum(Linear, Linear),
    /// A function of which only the name is known.
    Opaque(String, Vec<Linear>),
}

#[derive(Clone)]
pub struct Terms {
    /// By variable.
    types: Vec<Type>,
    names: BTreeMap<Definition, Var>,
    /// With its axiom.
    definitions: BTreeMap<Var, (Definition, Formula)>,
}

/// `left` ⋈ `right`.
pub fn compare(left: &Linear, comparison: Comparison, right: &Linear) -> Formula {
    let (form, relation) = match comparison {
        Comparison::Eq => (left - right, Relation::Zero),
        Comparison::Ne => (left - right, Relation::NonZero),
        Comparison::Ge => (left - right, Relation::NonNegative),
        Comparison::Gt => (left - right, Relation::Positive),
        Comparison::Le => (right - left, Relation::NonNegative),
        Comparison::Lt => (right - left, Relation::Positive),
    };
    Formula::Holds(Constraint::new(form, relation))
}

/// `form` ⋈ 0.
pub fn sign(form: &Linear, comparison: Comparison) -> Formula {
    compare(form, comparison, &Linear::constant(0))
}

pub fn multiple_of(form: Linear, modulus: Rational) -> Formula {
    Formula::Holds(Constraint::new(form, Relation::MultipleOf(modulus)))
}

impl Terms {
    /// Over variables of these types.
    pub fn new(types: impl IntoIterator<Item = Type>) -> Terms {
        Terms { types: types.into_iter().collect(), names: BTreeMap::new(), definitions: BTreeMap::new() }
    }

    pub fn types(&self) -> &[Type] {
        &self.types
    }

    /// A new variable, of which nothing is known.
    pub fn fresh(&mut self, ty: Type) -> Var {
        self.types.push(ty);
        Var(self.types.len() as u32 - 1)
    }

    pub fn type_of(&self, form: &Linear) -> Type {
        let is_whole = |(var, factor): &(Var, Rational)| self.types[var.index()] == Type::Int && factor.is_integer();
        if form.constant.is_integer() && form.terms().iter().all(is_whole) { Type::Int } else { Type::Real }
    }

    /// The variable for a definition. `axiom` is asked only the first time.
    fn name(&mut self, definition: Definition, ty: Type, axiom: impl FnOnce(&mut Terms, &Linear) -> Formula) -> Linear {
        if let Some(&var) = self.names.get(&definition) {
            return Linear::var(var);
        }
        let var = self.fresh(ty);
        let axiom = axiom(self, &Linear::var(var));
        self.names.insert(definition.clone(), var);
        self.definitions.insert(var, (definition, axiom));
        Linear::var(var)
    }

    /// The variables that name terms, in order.
    pub(super) fn defined(&self) -> impl Iterator<Item = Var> {
        self.definitions.keys().copied()
    }

    pub(super) fn definition(&self, var: Var) -> &Definition {
        &self.definitions[&var].0
    }

    /// Sorted: the variable alone, unless it names a product.
    pub(super) fn factors(&self, var: Var) -> Vec<Var> {
        match self.definitions.get(&var) {
            Some((Definition::Product(factors), _)) => factors.clone(),
            _ => vec![var],
        }
    }

    pub(super) fn degree(&self, form: &Linear) -> usize {
        form.vars().map(|var| self.factors(var).len()).max().unwrap_or(0)
    }

    /// The product of these sorted variables.
    pub(super) fn monomial(&mut self, factors: Vec<Var>) -> Linear {
        match factors[..] {
            [] => Linear::constant(1),
            [only] => Linear::var(only),
            _ => {
                let ty = factors.iter().map(|var| self.types[var.index()]).fold(Type::Int, Type::max);
                self.name(Definition::Product(factors), ty, |_, _| Formula::TRUE)
            }
        }
    }

    pub fn product(&mut self, a: &Linear, b: &Linear) -> Linear {
        let is_too_large = self.degree(a) + self.degree(b) > HIGHEST_DEGREE
            || a.terms().len() * b.terms().len() > MOST_MONOMIALS
            || a.bits() + b.bits() > limits::BOUND_BITS;
        if is_too_large {
            let ty = self.type_of(a).max(self.type_of(b));
            return self.opaque("*", vec![a.clone(), b.clone()], ty);
        }
        let mut terms = Vec::new();
        for ((x, p), (y, q)) in a.terms().iter().cartesian_product(b.terms()) {
            let factors = self.factors(*x).into_iter().merge(self.factors(*y)).collect();
            terms.extend(self.monomial(factors).vars().map(|var| (var, p * q)));
        }
        Linear::new(terms, -(&a.constant * &b.constant)) + a.scale(&b.constant) + b.scale(&a.constant)
    }

    /// With a zero divisor the result is some number.
    pub fn apply(&mut self, operator: Operator, a: &Linear, b: &Linear) -> Linear {
        match operator {
            Operator::Add => a + b,
            Operator::Sub => a - b,
            Operator::Mul => self.product(a, b),
            Operator::Div(rounding) => self.quotient(rounding, a, b),
            Operator::Rem(rounding) => {
                let quotient = self.quotient(rounding, a, b);
                a - self.product(&quotient, b)
            }
        }
    }

    fn quotient(&mut self, rounding: Quotient, a: &Linear, b: &Linear) -> Linear {
        use Comparison::{Eq, Ge, Gt, Le, Lt};
        if let Some(divisor) = b.as_constant().filter(|divisor| !divisor.is_zero()) {
            let exact = a.scale(&(Rational::ONE / divisor));
            if let Some(value) = exact.as_constant() {
                return Linear::constant(rounding.round(value));
            }
            if rounding == Quotient::Exact || self.type_of(&exact) == Type::Int {
                return exact;
            }
        }
        let ty = if rounding == Quotient::Exact { Type::Real } else { Type::Int };
        self.name(Definition::Quotient(rounding, a.clone(), b.clone()), ty, |terms, quotient| {
            let rest = a - terms.product(quotient, b);
            // The remainder is smaller than the divisor. It has the divisor's sign, or the dividend's if truncated.
            let up_to = |limit: &Linear| Formula::All(vec![sign(&rest, Ge), compare(&rest, Lt, limit)]);
            let down_to = |limit: &Linear| Formula::All(vec![sign(&rest, Le), compare(&rest, Gt, limit)]);
            let cases = match rounding {
                Quotient::Exact => vec![vec![sign(&rest, Eq)]],
                Quotient::Floor => vec![vec![up_to(b)], vec![down_to(b)]],
                Quotient::Truncate => vec![
                    vec![sign(a, Ge), Formula::Any(vec![up_to(b), up_to(&-b)])],
                    vec![sign(a, Lt), Formula::Any(vec![down_to(b), down_to(&-b)])],
                ],
            };
            Formula::Any(cases.into_iter().map(Formula::All).chain([sign(b, Eq)]).collect())
        })
    }

    pub fn maximum(&mut self, a: &Linear, b: &Linear) -> Linear {
        use Comparison::{Eq, Ge};
        let ty = self.type_of(a).max(self.type_of(b));
        self.name(Definition::Maximum(a.clone(), b.clone()), ty, |_, greater| {
            let is_one = Formula::Any(vec![compare(greater, Eq, a), compare(greater, Eq, b)]);
            Formula::All(vec![compare(greater, Ge, a), compare(greater, Ge, b), is_one])
        })
    }

    /// The result of a function that the logic knows nothing about. A formula with one may be refuted, but is
    /// never found satisfiable.
    pub fn opaque(&mut self, function: &str, arguments: Vec<Linear>, ty: Type) -> Linear {
        self.name(Definition::Opaque(function.to_owned(), arguments), ty, |_, _| Formula::TRUE)
    }

    pub(super) fn is_opaque(&self, var: Var) -> bool {
        matches!(self.definitions.get(&var), Some((Definition::Opaque(..), _)))
    }

    pub fn negation(&mut self, formula: &Formula) -> Formula {
        let constraint = match formula {
            Formula::All(parts) => return Formula::Any(parts.iter().map(|part| self.negation(part)).collect()),
            Formula::Any(parts) => return Formula::All(parts.iter().map(|part| self.negation(part)).collect()),
            Formula::Holds(constraint) => constraint,
        };
        match &constraint.relation {
            Relation::Zero => sign(&constraint.form, Comparison::Ne),
            Relation::NonZero => sign(&constraint.form, Comparison::Eq),
            Relation::NonNegative | Relation::Positive => Formula::Holds(opposite(constraint)),
            Relation::MultipleOf(modulus) => {
                let modulus = Linear::constant(modulus.clone());
                sign(&self.apply(Operator::Rem(Quotient::Floor), &constraint.form, &modulus), Comparison::Gt)
            }
        }
    }

    /// The variables that a formula depends on, through any definitions, and the axioms of those.
    pub(super) fn closure(&self, formula: &Formula) -> (BTreeSet<Var>, Vec<Formula>) {
        let mut found = BTreeSet::new();
        let mut axioms = Vec::new();
        let mut pending = variables_of(formula);
        while let Some(var) = pending.pop() {
            if found.insert(var)
                && let Some((_, axiom)) = self.definitions.get(&var)
            {
                pending.extend(self.factors(var));
                pending.extend(variables_of(axiom));
                axioms.push(axiom.clone());
            }
        }
        (found, axioms)
    }

    /// Whether the formula mentions no defined term.
    pub fn is_linear(&self, formula: &Formula) -> bool {
        variables_of(formula).iter().all(|var| !self.definitions.contains_key(var))
    }
}
