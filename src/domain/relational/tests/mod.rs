//! Random states over two or three variables, and their points on a small lattice.

mod enumeration;
mod examples;

use std::rc::Rc;

use fastrand::Rng;

use crate::cfg::{Atom, Expr, ExprKind, Variable};
use crate::domain::{Domain, Setup, State};
use crate::math::{
    Comparison, Constraint, Direction, Format, Interval, Linear, Operator, Quotient, Rational, Relation, Rounding,
    Type, Var,
};

type Builder = fn(&Rc<Setup>) -> Domain;
type Point = Vec<Rational>;

const DOMAINS: [(&str, Builder); 5] = [
    ("zones", super::zones),
    ("octagons", super::octagons),
    ("polyhedra", super::polyhedra),
    ("equalities", super::equalities),
    ("grids", super::grids),
];

/// Variables named x, y, z, then x3, x4, ….
fn setup(types: &[Type]) -> Setup {
    let variable = |(at, ty): (usize, &Type)| Variable {
        name: ["x", "y", "z"].get(at).map_or_else(|| format!("x{at}"), |name| name.to_string()),
        ty: *ty,
        range: Interval::ALL,
        written: true,
        procedure: None,
    };
    Setup::new(types.iter().enumerate().map(variable).collect())
}

fn form(coefficients: &[i64], constant: i64) -> Linear {
    Linear::new((0..).map(Var).zip(coefficients.iter().map(|value| Rational::from(*value))), constant.into())
}

fn expr_of(form: &Linear, setup: &Setup) -> Expr {
    form.terms().iter().fold(Expr::constant(form.constant.clone()), |sum, (var, coefficient)| {
        Expr::binary(
            Operator::Add,
            sum,
            Expr::binary(Operator::Mul, Expr::constant(coefficient.clone()), setup.expr(*var)),
        )
    })
}

/// Some of an expression's values at a point: the ends of each choice.
fn values(expr: &Expr, point: &Point) -> Vec<Rational> {
    let of = |operand| values(operand, point).into_iter();
    match expr.kind() {
        ExprKind::Const(value) => vec![value.clone()],
        ExprKind::Var(var) => vec![point[var.index()].clone()],
        ExprKind::Choice(range) => [range.lo(), range.hi()].iter().filter_map(|end| end.finite().cloned()).collect(),
        ExprKind::Neg(a) => of(a).map(|a| -a).collect(),
        ExprKind::Binary(operator, a, b) => {
            of(a).flat_map(|a| of(b).filter_map(move |b| operator.apply(&a, &b))).collect()
        }
        ExprKind::Bitwise(operator, a, b) => {
            of(a).flat_map(|a| of(b).filter_map(move |b| operator.apply(&a, &b))).collect()
        }
        ExprKind::Wrap(ty, a) => of(a).map(|a| ty.wrap(&a)).collect(),
        ExprKind::Round(rounding, a) => of(a).flat_map(|a| <[_; 2]>::from(rounding.apply(&a))).collect(),
        ExprKind::Sqrt(a) => {
            let roots = of(a).filter(|a| !a.is_negative()).map(|a| a.sqrt_bounds(0));
            roots.filter(|(lo, hi)| lo == hi).map(|root| root.0).collect()
        }
        ExprKind::Require(requirement, _, a) => of(a).filter(|a| requirement.admits(a)).collect(),
    }
}

fn can_hold(atom: &Atom, point: &Point) -> bool {
    match atom {
        Atom::Compare(a, comparison, b) => {
            values(a, point).iter().any(|a| values(b, point).iter().any(|b| comparison.holds(a.cmp(b))))
        }
        Atom::Integral(a, wanted) => values(a, point).iter().any(|a| a.is_integer() == *wanted),
        Atom::Initialized(..) => true,
    }
}

fn satisfies(constraints: &[Constraint], point: &Point) -> bool {
    constraints.iter().all(|constraint| constraint.holds(|var| point[var.index()].clone()))
}

struct World {
    name: &'static str,
    setup: Rc<Setup>,
    domain: Domain,
    rng: Rng,
    /// The integers from −3 to 3 in each dimension, or for a real variable the halves from −2 to 2.
    lattice: Vec<Point>,
}

impl World {
    fn new(name: &'static str, setup: Setup, seed: u64) -> World {
        let lattice = setup.variables.iter().take(3).fold(vec![Point::new()], |points, variable| {
            let (most, step) = if variable.ty == Type::Int { (3, 1) } else { (4, 2) };
            let axis = move || (-most..=most).map(move |at| Rational::new(at.into(), step.into()));
            points.iter().flat_map(|point| axis().map(move |value| [&point[..], &[value]].concat())).collect()
        });
        let setup = Rc::new(setup);
        let build = DOMAINS.iter().find(|entry| entry.0 == name).expect("a relational domain").1;
        World { name, domain: build(&setup), setup, rng: Rng::with_seed(seed), lattice }
    }

    /// Every domain, over integers, reals and both, in two and three dimensions.
    fn all() -> impl Iterator<Item = World> {
        use Type::{Int, Real};
        let spaces: [&[Type]; 5] =
            [&[Int, Int], &[Int, Int, Int], &[Real, Real], &[Real, Real, Real], &[Real, Int, Int]];
        DOMAINS.into_iter().flat_map(move |(name, _)| spaces.map(|types| World::new(name, setup(types), 7)))
    }

    fn text(&self, state: &State) -> String {
        self.domain.facts(state, &[]).into_iter().map(|fact| fact.text).collect::<Vec<_>>().join(", ")
    }

    fn points(&self, state: &State) -> Vec<Point> {
        let constraints = self.domain.constraints(state);
        self.lattice.iter().filter(|point| satisfies(&constraints, point)).cloned().collect()
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    fn var(&mut self) -> Var {
        Var(self.rng.u32(..self.setup.variables.len() as u32))
    }

    fn form(&mut self) -> Linear {
        let coefficients: Vec<_> =
            (0..self.setup.variables.len()).map(|_| self.pick(&[-3, -2, -1, 0, 0, 1, 1, 2])).collect();
        form(&coefficients, self.rng.i64(-2..=4))
    }

    /// A constraint that the domain holds exactly.
    fn constraint(&mut self) -> Constraint {
        let (a, b) = (Linear::var(self.var()), Linear::var(self.var()));
        let constant = Rational::from(self.rng.i64(-2..=3));
        let (form, relation) = match self.name {
            "zones" => (self.pick(&[&a - &b, -&a, a]).shift(&constant), Relation::NonNegative),
            "octagons" => (self.pick(&[&a - &b, &a + &b, -&a - &b, -&a, a]).shift(&constant), Relation::NonNegative),
            "polyhedra" => (self.form(), self.pick(&[Relation::NonNegative, Relation::Positive])),
            "grids" => (self.form(), Relation::MultipleOf(self.rng.i64(1..=4).into())),
            _ => (self.form(), Relation::Zero),
        };
        Constraint::new(form, if self.rng.u8(..8) == 0 { Relation::Zero } else { relation })
    }

    fn constraints(&mut self) -> Vec<Constraint> {
        let most = if matches!(self.name, "equalities" | "grids") { 3 } else { 7 };
        (0..self.rng.usize(1..=most)).map(|_| self.constraint()).collect()
    }

    fn state(&mut self) -> State {
        let constraints = self.constraints();
        self.domain.constrain(&self.domain.top(), &constraints)
    }

    fn comparison(&mut self) -> Comparison {
        use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
        self.pick(&[Eq, Ne, Lt, Le, Gt, Ge])
    }

    fn expr(&mut self, depth: usize) -> Expr {
        let quotient = self.pick(&[Quotient::Exact, Quotient::Truncate, Quotient::Truncate, Quotient::Floor]);
        match self.rng.u8(..if depth == 0 { 5 } else { 16 }) {
            0 => Expr::constant(self.rng.i64(-4..=4)),
            1 => Expr::choice(&Interval::new(self.rng.i64(-2..=1), self.rng.i64(1..=3)), Type::Int),
            2..=4 => {
                let var = self.var();
                self.setup.expr(var)
            }
            5 => self.expr(depth - 1).negate(),
            6 => self.expr(depth - 1).sqrt(),
            7 | 8 => {
                use Direction::{Down, Either, Nearest, Up, Zero};
                let format = self.pick(&[Format::Integer, Format::Integer, Format::Single]);
                let direction = self.pick(&[Nearest, Zero, Up, Down, Either]);
                let divisor = Expr::constant(self.rng.i64(1..=3));
                Expr::binary(Operator::Div(Quotient::Exact), self.expr(depth - 1), divisor)
                    .round(Rounding { format, direction })
            }
            9 | 10 => {
                let operator = self.pick(&[Operator::Div(quotient), Operator::Rem(quotient)]);
                Expr::binary(operator, self.expr(depth - 1), Expr::constant(self.pick(&[-3, 2, 2, 3, 4])))
            }
            _ => {
                use Operator::{Add, Div, Mul, Rem, Sub};
                Expr::binary(
                    self.pick(&[Add, Sub, Mul, Mul, Div(quotient), Rem(quotient)]),
                    self.expr(depth - 1),
                    self.expr(depth - 1),
                )
            }
        }
    }

    /// A variable, and an expression that it can take.
    fn assignment(&mut self) -> (Var, Expr) {
        let (var, linear) = (self.var(), self.form());
        let value = if self.rng.u8(..3) == 0 { expr_of(&linear, &self.setup) } else { self.expr(2) };
        let down = Rounding { format: Format::Integer, direction: Direction::Down };
        (var, if value.ty() > self.setup.ty(var) { value.round(down) } else { value })
    }
}
