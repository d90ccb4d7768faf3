//! Rewrites a clause into a shorter one that means the same: solves its equalities, computes what is constant, and
//! eliminates the quantifiers that can go exactly.

use itertools::Itertools;

use super::Predicates;
use super::clause::{Clause, Definition, Draft, Function};
use crate::domain::Halt;
use crate::domain::exact::span::Span;
use crate::limits;
use crate::logic::elimination::{resolvents, solved_for, substituted};
use crate::math::{Bitwise, Comparison, Constraint, Linear, Operator, Quotient, Rational, Relation, Type, Var};

impl Predicates {
    /// None if it is found unsatisfiable.
    pub(super) fn simplify(&self, mut draft: Draft) -> Option<Clause> {
        if !self.fits(draft.constraints.len() / 2 + draft.definitions.len()) {
            return Some(Clause::default());
        }
        loop {
            let terms: usize = draft.forms().map(|form| 1 + form.terms().len()).sum();
            let bits = draft.forms().map(|form| form.bits()).max().unwrap_or(0);
            self.setup.meter.charge((40 + bits as usize / 4) * (1 + terms));
            if bits > limits::BOUND_BITS {
                self.setup
                    .meter
                    .halt(Halt::Budget(format!("a number grew past the limit of {} bits", limits::BOUND_BITS)));
                return Some(Clause::default());
            }
            let equalities = self.solve(&mut draft)?;
            let clause = self.collect(&draft)?;
            let stated = draft.definitions.len();
            let has_new_equality =
                clause.ranges.iter().filter(|(form, span)| self.is_equality(form, span)).count() > equalities;
            draft = self.draft(&clause);
            for definition in std::mem::take(&mut draft.definitions) {
                unfold(definition, &mut draft);
            }
            if has_new_equality || draft.definitions.len() < stated || self.eliminate(&mut draft) {
                continue;
            }
            let bound = self.bound_vars(&mut draft);
            draft.rename(&|var| bound.binary_search(&var).map_or(var, |at| self.bound_var(at as u32, self.ty(var))));
            let clause = if bound.is_empty() { clause } else { self.collect(&draft)? };
            return self.without_redundancy(clause);
        }
    }

    pub(super) fn is_equality(&self, form: &Linear, span: &Span) -> bool {
        span.single(self.form_type(form)).is_some()
    }

    /// Gaussian elimination. An equality on a bound variable removes it; gives how many others there are.
    fn solve(&self, draft: &mut Draft) -> Option<usize> {
        let mut solved = 0;
        while let Some(at) = draft.constraints[solved..].iter().position(|each| each.relation == Relation::Zero) {
            let equality = draft.constraints.remove(solved + at).with_whole_numbers();
            let preference = |(var, factor): &&(Var, Rational)| {
                (self.bound_index(*var).map(|_| (self.ty(*var), factor.abs() == Rational::ONE)), *var)
            };
            let Some((var, _)) = equality.form.terms().iter().max_by_key(preference) else {
                if !equality.form.constant.is_zero() {
                    return None;
                }
                continue;
            };
            let value = solved_for(&equality.form, *var);
            self.setup.meter.charge(draft.constraints.len());
            for form in draft.forms().filter(|form| !form.coefficient(*var).is_zero()) {
                *form = substituted(form, *var, &value);
            }
            if self.bound_index(*var).is_none() {
                draft.constraints.insert(solved, equality);
                solved += 1;
            } else if self.ty(*var) == Type::Int {
                draft.require(value, Relation::MultipleOf(Rational::ONE));
            }
        }
        Some(solved)
    }

    /// The form as a key of [`Clause::ranges`], and where the constraint lets that key lie: two spans for ≠.
    pub(super) fn keyed(&self, Constraint { form, relation }: &Constraint) -> Option<(Linear, Vec<Span>)> {
        let is_reversed = form.terms().last()?.1.is_negative();
        let comparison = match relation {
            Relation::Zero => Comparison::Eq,
            Relation::NonNegative => Comparison::Ge,
            Relation::Positive => Comparison::Gt,
            Relation::NonZero => Comparison::Ne,
            Relation::MultipleOf(_) => return None,
        };
        let mut key = form.scale(&(Rational::from(if is_reversed { -1 } else { 1 }) / form.content()));
        let value = -std::mem::replace(&mut key.constant, Rational::ZERO);
        let comparison = if is_reversed { comparison.mirrored() } else { comparison };
        let spans = Span::compared(comparison, &value, self.form_type(&key)).collect();
        Some((key, spans))
    }

    /// A disequality, a congruence or a constant, with whole numbers. In a congruence, those of integers are reduced
    /// by the modulus.
    pub(super) fn normalized(&self, constraint: &Constraint) -> Constraint {
        let Constraint { form, relation } = constraint.with_whole_numbers();
        let form = if form.terms().last().is_some_and(|term| term.1.is_negative()) { -form } else { form };
        let Relation::MultipleOf(modulus) = &relation else { return Constraint::new(form, relation) };
        let residue = |value: &Rational| value.modulo(modulus);
        let term = |(var, factor): &(Var, Rational)| {
            (*var, if self.ty(*var) == Type::Int { residue(factor) } else { factor.clone() })
        };
        Constraint::new(Linear::new(form.terms().iter().map(term), residue(&form.constant)), relation.clone())
    }

    fn collect(&self, draft: &Draft) -> Option<Clause> {
        let mut clause = Clause {
            definitions: draft.definitions.iter().cloned().sorted().dedup().collect_vec(),
            ..Clause::default()
        };
        let mut constraints: Vec<&Constraint> = draft.constraints.iter().collect();
        // A disequality may trim a range, so it comes after them.
        constraints.sort_by_key(|constraint| constraint.relation == Relation::NonZero);
        for constraint in constraints {
            if let Some((key, mut spans)) = self.keyed(constraint) {
                if let Some(known) = clause.ranges.get(&key) {
                    spans = spans.iter().map(|span| span.intersect(known)).collect();
                }
                spans.retain(|span| !span.is_empty());
                if spans.len() < 2 {
                    clause.ranges.insert(key, spans.pop()?);
                    continue;
                }
            }
            let other = self.normalized(constraint);
            match other.form.as_constant() {
                Some(value) if other.relation.holds(value) => {}
                Some(_) => return None,
                None => clause.others.push(other),
            }
        }
        clause.others = clause.others.into_iter().sorted().dedup().collect_vec();
        Some(clause)
    }

    /// Removes one bound variable, if one can go.
    fn eliminate(&self, draft: &mut Draft) -> bool {
        self.bound_vars(draft).into_iter().any(|var| self.eliminate_var(draft, var))
    }

    fn eliminate_var(&self, draft: &mut Draft, var: Var) -> bool {
        let mentions = |form: &Linear| !form.coefficient(var).is_zero();
        let uses = draft.forms().filter(|form| mentions(form)).count();
        self.setup.meter.charge(2 * (draft.constraints.len() + draft.definitions.len()));
        if let Some(at) = draft.definitions.iter().position(|each| uses == 1 && each.value == Linear::var(var)) {
            let Definition { function, mut arguments, .. } = draft.definitions.remove(at);
            // All that remains of an unused result is that it exists.
            if matches!(function, Function::Bitwise(operator) if operator.is_shift()) {
                draft.constraints.extend(Constraint::within(&arguments[1], &Bitwise::shift_counts()));
            }
            let relation = match function {
                Function::Binary(Operator::Div(_) | Operator::Rem(_)) => Some(Relation::NonZero),
                Function::Sqrt => Some(Relation::NonNegative),
                _ => None,
            };
            if let (Some(last), Some(relation)) = (arguments.pop(), relation) {
                draft.require(last, relation);
            }
            return true;
        }
        let own: Vec<&Constraint> = draft.constraints.iter().filter(|each| mentions(&each.form)).collect();
        let Some(shadow) = self.shadow(&own, var).filter(|_| own.len() == uses) else { return false };
        draft.constraints.retain(|each| !mentions(&each.form));
        draft.constraints.extend(shadow);
        true
    }

    /// Constraints without `var` that hold exactly when some value of it meets these (Pugh's exact shadow).
    fn shadow(&self, own: &[&Constraint], var: Var) -> Option<Vec<Constraint>> {
        let is_real = self.ty(var) == Type::Real;
        if let [Constraint { form, relation: Relation::MultipleOf(modulus) }] = own {
            let rest = substituted(form, var, &Linear::constant(0));
            let congruence = Constraint::new(rest, Relation::MultipleOf(modulus.gcd(&form.coefficient(var))));
            return Some(if is_real { Vec::new() } else { vec![congruence] });
        }
        let is_inequality = |each: &&Constraint| matches!(each.relation, Relation::NonNegative | Relation::Positive);
        let (lower, upper): (Vec<&Constraint>, Vec<_>) =
            own.iter().copied().filter(is_inequality).partition(|each| each.form.coefficient(var).is_positive());
        if lower.is_empty() || upper.is_empty() {
            return own.iter().all(|each| is_inequality(each) || each.relation == Relation::NonZero).then(Vec::new);
        }
        let are_units =
            |side: &[&Constraint]| side.iter().all(|each| each.form.coefficient(var).abs() == Rational::ONE);
        let is_whole = own.iter().all(|each| self.form_type(&each.form) == Type::Int);
        let is_exact = is_real || (is_whole && (are_units(&lower) || are_units(&upper)));
        let is_short = lower.len() * upper.len() <= own.len();
        (is_exact && is_short && own.iter().all(is_inequality)).then(|| resolvents(&lower, &upper, var))
    }
}

/// Adds the definition, as a linear constraint if its arguments allow.
fn unfold(definition: Definition, draft: &mut Draft) {
    let Definition { value, function, arguments } = &definition;
    let constants: Vec<Option<&Rational>> = arguments.iter().map(Linear::as_constant).collect();
    let if_one = |(lo, hi): (Rational, Rational)| (lo == hi).then(|| Linear::constant(lo));
    let result = match (*function, &constants[..]) {
        (Function::Binary(Operator::Div(_) | Operator::Rem(_)), [_, Some(divisor)]) if divisor.is_zero() => {
            return draft.constraints.push(Constraint::contradiction());
        }
        (Function::Sqrt, [Some(square)]) if square.is_negative() => {
            return draft.constraints.push(Constraint::contradiction());
        }
        (Function::Binary(operator), [Some(a), Some(b)]) => operator.apply(a, b).map(Linear::constant),
        (Function::Binary(Operator::Mul), [Some(factor), None]) => Some(arguments[1].scale(factor)),
        (Function::Binary(Operator::Mul), [None, Some(factor)]) => Some(arguments[0].scale(factor)),
        (Function::Binary(Operator::Div(Quotient::Exact)), [None, Some(divisor)]) => {
            Some(arguments[0].scale(&(Rational::ONE / *divisor)))
        }
        (Function::Bitwise(operator), [Some(a), Some(b)]) => match operator.apply(a, b) {
            Some(result) => Some(Linear::constant(result)),
            None => return draft.constraints.push(Constraint::contradiction()),
        },
        (Function::Round(rounding), [Some(exact)]) => if_one(rounding.apply(exact)),
        (Function::Sqrt, [Some(square)]) => if_one(square.sqrt_bounds(0)),
        _ => None,
    };
    match result {
        Some(result) => draft.require(value - result, Relation::Zero),
        None => draft.definitions.push(definition),
    }
}
