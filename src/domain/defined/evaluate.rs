//! The numbers and conditions of a rule, and the set of integers that a meaning stands for.

use itertools::Itertools;

use super::syntax::{Condition, Conditional, Function, Term};
use crate::domain::Meter;
use crate::limits;
use crate::math::{Bound, Class, Comparison, IntegerSet, Interval, Operator, Quotient, Rational};

/// Why a rule has no result, as in "it divides by zero".
pub type Fault = String;

/// The values of the parameters.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub parameters: &'a [Bound],
    pub meter: &'a Meter,
}

/// `factor` · n + `offset`.
struct Affine {
    factor: Rational,
    offset: Bound,
}

fn finite(bound: &Bound, fault: &str) -> Result<Rational, Fault> {
    bound.finite().cloned().ok_or_else(|| fault.to_owned())
}

/// 0 × ∞ is 0, and a number divided by ∞ is 0.
fn arithmetic(operator: Operator, a: &Bound, b: &Bound) -> Result<Bound, Fault> {
    if let (Bound::Finite(a), Bound::Finite(b)) = (a, b) {
        return operator.apply(a, b).map(Bound::from).ok_or_else(|| "it divides by zero".into());
    }
    match operator {
        Operator::Add if *a == -b => Err("it computes ∞ − ∞".into()),
        Operator::Add => Ok(a + b),
        Operator::Sub => arithmetic(Operator::Add, a, &-b),
        Operator::Mul => Ok(a * b),
        _ if *b == Bound::ZERO => Err("it divides by zero".into()),
        Operator::Div(_) if a.finite().is_some() => Ok(Bound::ZERO),
        Operator::Div(_) if b.finite().is_some() => Ok(a * b),
        Operator::Div(_) => Err("it computes ∞ / ∞".into()),
        Operator::Rem(_) => Err("it takes a remainder with ∞".into()),
    }
}

impl Scope<'_> {
    pub fn number(self, term: &Term) -> Result<Bound, Fault> {
        let result = match term {
            Term::Number(number) => number.clone(),
            Term::Parameter(index) => self.parameters[*index].clone(),
            Term::Member => return Err("`n` has no value here".into()),
            Term::Negate(operand) => -self.number(operand)?,
            Term::Binary(operator, left, right) => arithmetic(*operator, &self.number(left)?, &self.number(right)?)?,
            Term::Call(function, arguments) => self.call(*function, arguments)?,
            Term::If(conditional) => self.number(self.branch(conditional)?)?,
        };
        let bits = result.finite().map_or(0, Rational::bits);
        let words = (bits / 64) as usize;
        self.meter.charge(2 + 16 * words + words * words);
        if bits > limits::DEFINITION_BITS {
            return Err(format!("it computes a number of more than {} bits", limits::DEFINITION_BITS));
        }
        Ok(result)
    }

    fn call(self, function: Function, arguments: &[Term]) -> Result<Bound, Fault> {
        let mut result = self.number(&arguments[0])?;
        for argument in &arguments[1..] {
            let next = self.number(argument)?;
            result = match function {
                Function::Min => result.min(next),
                Function::Max | Function::Abs => result.max(next),
                Function::Gcd => {
                    finite(&result, "it takes a gcd of ∞")?.gcd(&finite(&next, "it takes a gcd of ∞")?).into()
                }
            };
        }
        Ok(if matches!(function, Function::Abs) { (-&result).max(result) } else { result })
    }

    /// The branch that is taken.
    pub fn branch<T>(self, conditional: &Conditional<T>) -> Result<&T, Fault> {
        for (test, branch) in &conditional.cases {
            if self.holds(test)? {
                return Ok(branch);
            }
        }
        Ok(&conditional.otherwise)
    }

    /// `and` and `or` read no more than they need.
    pub fn holds(self, condition: &Condition) -> Result<bool, Fault> {
        match condition {
            Condition::Constant(truth) => Ok(*truth),
            Condition::Not(operand) => Ok(!self.holds(operand)?),
            Condition::And(parts) => {
                parts.iter().map(|part| self.holds(part)).process_results(|mut all| all.all(|it| it))
            }
            Condition::Or(parts) => {
                parts.iter().map(|part| self.holds(part)).process_results(|mut all| all.any(|it| it))
            }
            Condition::If(conditional) => self.holds(self.branch(conditional)?),
            Condition::Chain(terms, comparisons) => {
                for ((left, right), comparison) in terms.iter().tuple_windows().zip(comparisons) {
                    if !comparison.holds(self.number(left)?.cmp(&self.number(right)?)) {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
        }
    }

    /// The integers `n` for which the condition has this truth value.
    pub fn solutions(self, condition: &Condition, truth: bool) -> Result<IntegerSet, Fault> {
        match condition {
            Condition::Constant(constant) => Ok(all_if(*constant == truth)),
            Condition::Not(operand) => self.solutions(operand, !truth),
            Condition::If(conditional) => self.solutions(self.branch(conditional)?, truth),
            Condition::And(parts) => self.combine(truth, parts.iter().map(|part| self.solutions(part, truth))),
            Condition::Or(parts) => self.combine(!truth, parts.iter().map(|part| self.solutions(part, truth))),
            Condition::Chain(terms, comparisons) => {
                let links = terms.iter().tuple_windows().zip(comparisons).map(|((left, right), comparison)| {
                    self.compared(left, if truth { *comparison } else { comparison.negated() }, right)
                });
                self.combine(truth, links)
            }
        }
    }

    /// The intersection or else the union. It stops at a part that decides, so `a != 0 and n % a = 0` never divides by 0.
    fn combine(
        self,
        intersects: bool,
        mut parts: impl Iterator<Item = Result<IntegerSet, Fault>>,
    ) -> Result<IntegerSet, Fault> {
        let mut set = parts.next().unwrap_or_else(|| Ok(all_if(intersects)))?;
        loop {
            let is_decided = if intersects { set.is_empty() } else { set.is_all() };
            if is_decided {
                return Ok(set);
            }
            let Some(part) = parts.next().transpose()? else { return Ok(set) };
            let pairs = set.progressions().len() * part.progressions().len();
            self.meter.charge(10 + 20 * pairs + pairs * pairs);
            set = if intersects { set.intersect(&part) } else { set.union(&part) };
            check_parts(&set)?;
        }
    }

    fn compared(self, left: &Term, comparison: Comparison, right: &Term) -> Result<IntegerSet, Fault> {
        if right.is_remainder() {
            return self.compared(right, comparison.mirrored(), left);
        }
        if let Term::Binary(Operator::Rem(_), dividend, divisor) = left
            && dividend.has_member()
        {
            return self.remainders(&self.affine(dividend)?, &self.number(divisor)?, comparison, &self.number(right)?);
        }
        let (left, right) = (self.affine(left)?, self.affine(right)?);
        match (left.offset.finite(), right.offset.finite()) {
            (Some(a), Some(b)) => Ok(solve(&(left.factor - right.factor), comparison, &(b - a))),
            _ => Ok(all_if(comparison.holds(left.offset.cmp(&right.offset)))),
        }
    }

    fn affine(self, term: &Term) -> Result<Affine, Fault> {
        match term {
            _ if !term.has_member() => Ok(Affine { factor: Rational::ZERO, offset: self.number(term)? }),
            Term::Negate(operand) => self.affine(operand).map(|it| Affine { factor: -it.factor, offset: -it.offset }),
            Term::Binary(Operator::Mul, left, right) => {
                let (scale, scaled) = if left.has_member() { (right, left) } else { (left, right) };
                let scale = finite(&self.number(scale)?, "it multiplies `n` by ∞")?;
                let Affine { factor, offset } = self.affine(scaled)?;
                if factor.bits() + scale.bits() > limits::DEFINITION_BITS {
                    return Err(format!("it computes a number of more than {} bits", limits::DEFINITION_BITS));
                }
                Ok(Affine { factor: factor * &scale, offset: offset * Bound::from(scale) })
            }
            Term::Binary(operator, left, right) => {
                let (a, b) = (self.affine(left)?, self.affine(right)?);
                let factor = if *operator == Operator::Sub { a.factor - b.factor } else { a.factor + b.factor };
                Ok(Affine { factor, offset: arithmetic(*operator, &a.offset, &b.offset)? })
            }
            _ => Ok(Affine { factor: Rational::ONE, offset: Bound::ZERO }),
        }
    }

    /// The solutions of `dividend % divisor ⋈ bound`. As in a program, a remainder has the sign of its dividend.
    fn remainders(
        self,
        dividend: &Affine,
        divisor: &Bound,
        comparison: Comparison,
        bound: &Bound,
    ) -> Result<IntegerSet, Fault> {
        let offset = finite(&dividend.offset, "it takes a remainder with ∞")?;
        let modulus = finite(divisor, "it takes a remainder with ∞")?.abs();
        let passes = |remainder: &Rational| comparison.holds(Bound::from(remainder.clone()).cmp(bound));
        let of_offset = Operator::Rem(Quotient::Truncate).apply(&offset, &modulus).ok_or("it divides by zero")?;
        if dividend.factor.is_zero() {
            return Ok(all_if(passes(&of_offset)));
        }
        let residues = match (comparison, modulus.to_i64()) {
            (Comparison::Eq, _) => bound.finite().map(|bound| bound.modulo(&modulus)).into_iter().collect_vec(),
            (_, Some(count)) if count <= limits::MEANING_PERIOD => (0..count).map(Rational::from).collect(),
            _ => return Err(format!("only `=` can test a remainder by more than {}", limits::MEANING_PERIOD)),
        };
        let mut set = IntegerSet::default();
        for residue in residues {
            self.meter.charge(200 + modulus.bits().pow(2) as usize / 16);
            let of_negative = if residue.is_zero() { Rational::ZERO } else { &residue - &modulus };
            let dividends = match (passes(&of_negative), passes(&residue)) {
                (true, true) => IntegerSet::all(),
                (true, false) => solve(&dividend.factor, Comparison::Lt, &-&offset),
                (false, true) => solve(&dividend.factor, Comparison::Ge, &-&offset),
                (false, false) => continue,
            };
            let class = Class::new(&modulus / &dividend.factor, (residue - &offset) / &dividend.factor);
            if let Some(class) = class.intersect(&Class::INTEGERS) {
                set = set.union(&IntegerSet::of_class(&dividends.bounds(), &class));
            }
        }
        check_parts(&set)?;
        Ok(set)
    }
}

fn all_if(truth: bool) -> IntegerSet {
    if truth { IntegerSet::all() } else { IntegerSet::default() }
}

/// The integers n with `factor` · n ⋈ `bound`.
fn solve(factor: &Rational, comparison: Comparison, bound: &Rational) -> IntegerSet {
    if factor.is_zero() {
        return all_if(comparison.holds(Rational::ZERO.cmp(bound)));
    }
    let root = bound / factor;
    let below = || IntegerSet::of_range(&Interval::at_most(root.ceil() - Rational::ONE));
    let above = || IntegerSet::of_range(&Interval::at_least(root.floor() + Rational::ONE));
    match if factor.is_negative() { comparison.mirrored() } else { comparison } {
        Comparison::Eq => IntegerSet::of_range(&Interval::point(root)),
        Comparison::Le => IntegerSet::of_range(&Interval::at_most(root)),
        Comparison::Ge => IntegerSet::of_range(&Interval::at_least(root)),
        Comparison::Lt => below(),
        Comparison::Gt => above(),
        Comparison::Ne => below().union(&above()),
    }
}

/// Inclusion in a set of several progressions takes time in proportion to their number and their period.
fn check_parts(set: &IntegerSet) -> Result<(), Fault> {
    match set.progressions().len() {
        parts if parts > limits::MEANING_PARTS => Err(format!("it means more than {} ranges", limits::MEANING_PARTS)),
        2.. if set.period() > limits::MEANING_PERIOD.into() => {
            Err(format!("it joins remainders whose common period is more than {}", limits::MEANING_PERIOD))
        }
        _ => Ok(()),
    }
}
