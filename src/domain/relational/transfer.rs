//! Assignments and tests on a product of blocks. They fail only as empty: what is too large is weakened.

use super::blocks::Blocks;
use super::enclosure::{Coset, Enclosure};
use super::linearize::Linearizer;
use super::shape::{Attempt, Failure, Shape, scratch, type_of};
use crate::cfg::{Atom, Expr, ExprKind};
use crate::domain::Setup;
use crate::math::{Class, Comparison, Constraint, Interval, Linear, Rational, Relation, Type, Var};

impl<S: Shape> Blocks<S> {
    /// Adds a constraint exactly as it is, if the shapes can hold its kind. It may be too large.
    pub fn impose(&mut self, constraint: &Constraint, setup: &Setup) -> Attempt<()> {
        self.add(constraint, false, setup)
    }

    fn add(&mut self, constraint: &Constraint, then_tighten: bool, setup: &Setup) -> Attempt<()> {
        let can_hold = match constraint.relation {
            Relation::Zero => true,
            Relation::NonZero => false,
            Relation::NonNegative | Relation::Positive => S::INEQUALITIES,
            Relation::MultipleOf(_) => S::CONGRUENCES,
        };
        match self.decides(constraint, setup) {
            Some(false) => Err(Failure::Empty),
            None if can_hold => self.update(&constraint.form, setup, &|shape, space| {
                let shape = shape.constrain(constraint, space)?;
                if then_tighten { shape.tighten(space) } else { Ok(shape) }
            }),
            _ => Ok(()),
        }
    }

    /// Adds what the shapes can use of a constraint, knowing that integer variables hold no fraction.
    pub fn assume(&mut self, constraint: &Constraint, setup: &Setup) -> Attempt<()> {
        let constraint = tightened(self.without_constants(&constraint.form, None, setup), &constraint.relation, setup)?;
        let Constraint { form, relation } = &constraint;
        match relation {
            Relation::NonZero if S::INEQUALITIES && self.decides(&constraint, setup).is_none() => {
                let sides = [form.clone(), -form].map(|side| Constraint::new(side, Relation::Positive));
                self.either(sides, setup, |blocks, side| blocks.assume(&side, setup))
            }
            Relation::MultipleOf(modulus) if S::INEQUALITIES && form.terms().len() == 1 => {
                let multiples = Class::multiples(modulus.clone());
                self.assume_all(&Constraint::within(form, &multiples.snap(&self.range(form, setup).hull)), setup)
            }
            _ => match self.add(&constraint, true, setup) {
                Err(Failure::TooLarge) => self.weak_constrain(&constraint, setup),
                outcome => outcome,
            },
        }
    }

    pub fn assume_all(&mut self, constraints: &[Constraint], setup: &Setup) -> Attempt<()> {
        constraints.iter().try_for_each(|constraint| self.assume(constraint, setup))
    }

    /// Puts in the values of the variables that have just one, so that their blocks stay apart.
    fn without_constants(&self, form: &Linear, except: Option<Var>, setup: &Setup) -> Linear {
        let mut terms = form.terms().to_vec();
        let mut constant = form.constant.clone();
        if terms.len() > 1 {
            terms.retain(|term| {
                let alone = self.find(term.0).filter(|block| block.vars.len() == 1 && except != Some(term.0));
                let range = alone.map(|block| block.shape.range(std::slice::from_ref(term), block.space(setup)).hull);
                let Some(value) = range.as_ref().and_then(Interval::single) else { return true };
                constant = &constant + value;
                false
            });
        }
        Linear::new(terms, constant)
    }

    /// Joins the outcomes of two cases.
    fn either<T>(&mut self, cases: [T; 2], setup: &Setup, apply: impl Fn(&mut Self, T) -> Attempt<()>) -> Attempt<()> {
        let outcomes = cases.into_iter().filter_map(|case| {
            let mut blocks = self.clone();
            apply(&mut blocks, case).ok().map(|()| blocks)
        });
        *self = outcomes.reduce(|a, b| a.join(&b, setup)).ok_or(Failure::Empty)?;
        Ok(())
    }

    /// Encloses the expression, in the states where its square roots exist.
    fn evaluate(&mut self, expr: &Expr, setup: &Setup) -> Attempt<Enclosure> {
        let mut radicands = Vec::new();
        expr.walk(&mut |node| {
            if let ExprKind::Sqrt(radicand) = node.kind() {
                radicands.push(radicand);
            }
        });
        for radicand in radicands {
            let value = Linearizer { blocks: self, setup }.enclose(radicand)?;
            self.compare(&value, Relation::NonNegative, radicand.ty(), setup)?;
        }
        Linearizer { blocks: self, setup }.enclose(expr)
    }

    pub fn assign(&mut self, var: Var, expr: &Expr, setup: &Setup) -> Attempt<()> {
        let value = self.evaluate(expr, setup)?;
        if let Enclosure::Exact(form) = &value
            && self.transform(var, form, setup)
        {
            return Ok(());
        }
        if !value.forms().iter().any(|form| form.vars().any(|read| read == var)) {
            self.forget(&|other| other == var, setup);
            return self.assume_all(&value.holds_of(&Linear::var(var)), setup);
        }
        let new = scratch(setup.ty(var));
        self.assume_all(&value.holds_of(&Linear::var(new)), setup)?;
        self.forget(&|other| other == var, setup);
        self.rename(&[(new, var)], setup);
        Ok(())
    }

    /// Assigns in place, if the form reads `var` and the shape has a short way.
    fn transform(&mut self, var: Var, form: &Linear, setup: &Setup) -> bool {
        if form.coefficient(var).is_zero() {
            return false;
        }
        let form = self.without_constants(form, Some(var), setup);
        self.update(&form, setup, &|shape, space| shape.transform(var, &form, space).ok_or(Failure::TooLarge)).is_ok()
    }

    /// Keeps the states from which the assignment can lead into `after`.
    pub fn assign_backward(&mut self, var: Var, expr: &Expr, after: &Blocks<S>, setup: &Setup) -> Attempt<()> {
        let new = scratch(setup.ty(var));
        let mut after = after.clone();
        after.rename(&[(var, new)], setup);
        *self = self.meet(&after, setup)?;
        let value = self.evaluate(expr, setup)?;
        self.assume_all(&value.holds_of(&Linear::var(new)), setup)?;
        self.forget(&|other| other == new, setup);
        Ok(())
    }

    pub fn guard(&mut self, atom: &Atom, setup: &Setup) -> Attempt<()> {
        match atom {
            Atom::Initialized(..) => Ok(()),
            Atom::Integral(expr, wanted) => self.guard_integral(expr, *wanted, setup),
            Atom::Compare(a, comparison, b) => {
                let (greater, less, relation) = match comparison {
                    Comparison::Eq => (a, b, Relation::Zero),
                    Comparison::Ne => (a, b, Relation::NonZero),
                    Comparison::Ge => (a, b, Relation::NonNegative),
                    Comparison::Gt => (a, b, Relation::Positive),
                    Comparison::Le => (b, a, Relation::NonNegative),
                    Comparison::Lt => (b, a, Relation::Positive),
                };
                let difference = self.evaluate(greater, setup)?.plus(self.evaluate(less, setup)?.negated());
                self.compare(&difference, relation, a.ty().max(b.ty()), setup)
            }
        }
    }

    fn guard_integral(&mut self, expr: &Expr, wanted: bool, setup: &Setup) -> Attempt<()> {
        let value = self.evaluate(expr, setup)?;
        let linearizer = Linearizer { blocks: self, setup };
        if !wanted {
            let whole = |class: Class| class.is_within(&Class::INTEGERS);
            let is_whole = expr.ty() == Type::Int || linearizer.residue(&value).is_some_and(whole);
            return if is_whole { Err(Failure::Empty) } else { Ok(()) };
        }
        linearizer.range(&value, &Interval::ALL, Type::Int)?;
        let Some(Coset { form, modulus }) = value.loosen().class else { return Ok(()) };
        self.assume(&Constraint::new(form, Relation::MultipleOf(modulus.gcd(&Rational::ONE))), setup)
    }

    /// Keeps the states in which a value of this type can stand in the relation to zero.
    fn compare(&mut self, value: &Enclosure, relation: Relation, ty: Type, setup: &Setup) -> Attempt<()> {
        let loose = match value {
            _ if relation == Relation::Positive && ty == Type::Int => {
                return self.compare(&value.clone().shift(Rational::from(-1)), Relation::NonNegative, ty, setup);
            }
            Enclosure::Exact(form) => return self.assume(&Constraint::new(form.clone(), relation), setup),
            Enclosure::Loose(_) if relation == Relation::NonZero => {
                let sides = [value.clone(), value.negated()];
                return self.either(sides, setup, |blocks, side| blocks.compare(&side, Relation::Positive, ty, setup));
            }
            Enclosure::Loose(_) if relation == Relation::Zero => {
                return self.assume_all(&value.holds_of(&Linear::constant(0)), setup);
            }
            Enclosure::Loose(loose) => loose,
        };
        // With one value left, the test is an equality: `x % 2 > 0` says that x is odd.
        if let Some(only) = (Linearizer { blocks: self, setup }).range(value, &Interval::at_least(0), ty)?.single() {
            let constraints = value.holds_of(&Linear::constant(only.clone()));
            return if relation.holds(only) { self.assume_all(&constraints, setup) } else { Err(Failure::Empty) };
        }
        loose.upper.iter().try_for_each(|upper| self.assume(&Constraint::new(upper.clone(), relation.clone()), setup))
    }
}

/// Over integers, 2x > 3 is x ≥ 2, and 2x = 3 has no solution.
fn tightened(form: Linear, relation: &Relation, setup: &Setup) -> Attempt<Constraint> {
    let is_whole = form.as_constant().is_none() && form.vars().all(|var| type_of(var, setup) == Type::Int);
    if !is_whole || matches!(relation, Relation::MultipleOf(_)) {
        return Ok(Constraint::new(form, relation.clone()));
    }
    let unit = form.content();
    let mut form = if unit == Rational::ONE { form } else { form.scale(&(Rational::ONE / unit)) };
    match relation {
        Relation::Zero if !form.constant.is_integer() => return Err(Failure::Empty),
        Relation::NonNegative => form.constant = form.constant.floor(),
        Relation::Positive => form.constant = form.constant.ceil() - Rational::ONE,
        _ => {}
    }
    Ok(Constraint::new(form, if *relation == Relation::Positive { Relation::NonNegative } else { relation.clone() }))
}
