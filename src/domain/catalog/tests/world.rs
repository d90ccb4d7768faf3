//! A small universe in which γ can be enumerated: random states and expressions, and what they mean.

use std::rc::Rc;

use fastrand::Rng;

use crate::cfg::{Atom, CheckId, Expr, ExprKind, Requirement, Variable};
use crate::domain::{Declared, Domain, Setup, State};
use crate::math::{
    Bound, Comparison, Constraint, Direction, Format, Interval, Linear, Operator, Quotient, Rational, Relation,
    Rounding, Type, Var,
};

/// Two integers and a rational.
pub const VARS: [Var; 3] = [X, Y, R];
pub const X: Var = Var(0);
pub const Y: Var = Var(1);
pub const R: Var = Var(2);

pub const COMPARISONS: [Comparison; 6] =
    [Comparison::Eq, Comparison::Ne, Comparison::Lt, Comparison::Le, Comparison::Gt, Comparison::Ge];

pub const OPERATORS: [Operator; 8] = [
    Operator::Add,
    Operator::Sub,
    Operator::Mul,
    Operator::Div(Quotient::Truncate),
    Operator::Div(Quotient::Floor),
    Operator::Rem(Quotient::Truncate),
    Operator::Rem(Quotient::Floor),
    Operator::Div(Quotient::Exact),
];

pub type Point = [Rational; 3];

/// The seed chooses the thresholds and the bounds.
pub fn setup(seed: u64) -> Rc<Setup> {
    let variable = |(name, ty): (&str, Type)| Variable {
        name: name.to_owned(),
        ty,
        range: Interval::ALL,
        written: true,
        procedure: None,
    };
    let mut setup = Setup::new([("x", Type::Int), ("y", Type::Int), ("r", Type::Real)].map(variable).into());
    if seed % 3 == 1 {
        setup.thresholds = vec![half(-4), half(0), half(5), half(20)];
        setup.conditions = vec![Constraint::new(Linear::var(X) - Linear::var(Y), Relation::NonNegative)];
    }
    let (low, high) = (Bound::NegInf, Bound::PosInf);
    let bounds =
        [((-2).into(), 2.into()), (low.clone(), high.clone()), (1.into(), 0.into()), (0.into(), high), (low, 1.into())];
    setup.bounds = bounds[seed as usize % bounds.len()].clone();
    setup.tests = vec![(setup.expr(X), Expr::constant(0)), (setup.expr(X), setup.expr(Y))];
    Rc::new(setup)
}

pub fn half(halves: i64) -> Rational {
    Rational::from(halves) / Rational::from(2)
}

pub struct World {
    pub name: String,
    pub domain: Domain,
    pub setup: Rc<Setup>,
    pub random: Rng,
}

impl World {
    pub fn new(name: String, domain: Domain, setup: Rc<Setup>, seed: u64) -> World {
        World { name, domain, setup, random: Rng::with_seed(seed) }
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.u32(..items.len() as u32) as usize].clone()
    }

    pub fn show(&self, state: &State) -> String {
        self.domain.facts(state, &VARS).into_iter().map(|fact| fact.text).collect::<Vec<_>>().join(", ")
    }

    /// γ, as a test on points.
    pub fn gamma(&self, state: &State) -> impl Fn(&Point) -> bool + use<> {
        let formula = self.domain.formula(state);
        move |point| formula.holds(&|var| point[var.index()].clone())
    }

    /// The points of γ near the origin.
    pub fn members(&self, state: &State) -> Vec<Point> {
        let plane = (-4..=4).flat_map(|x| (-3..=3).map(move |y| (x, y)));
        let points = plane.flat_map(|(x, y): (i64, i64)| [-3, 0, 1, 4].map(|r| [x.into(), y.into(), half(r)]));
        points.filter(self.gamma(state)).collect()
    }

    pub fn declared(&self, var: Var, readable: bool) -> Declared {
        Declared { var, readable, any_value: Expr::choice(&Interval::ALL, self.setup.ty(var)) }
    }

    /// Every variable holds some number.
    pub fn anything(&self) -> State {
        VARS.iter().fold(self.domain.top(), |state, &var| self.domain.declare(&state, &self.declared(var, true)))
    }

    /// α of one point.
    pub fn at(&self, point: &Point) -> State {
        let set = |state, var: &Var| self.domain.assign(&state, *var, &Expr::constant(point[var.index()].clone()));
        VARS.iter().fold(self.domain.top(), set)
    }

    /// A few points joined, or everything; then cut or freed a little.
    pub fn state(&mut self) -> State {
        let mut state = if self.random.u8(..3) == 0 { self.anything() } else { self.domain.bottom() };
        for _ in 0..self.random.u8(1..5) {
            let point =
                [self.random.i64(-4..=4).into(), self.random.i64(-3..=3).into(), half(self.pick(&[-3, 0, 1, 4]))];
            state = self.domain.join(&state, &self.at(&point));
        }
        for _ in 0..self.random.u8(..3) {
            let (var, constraint) = (self.pick(&VARS), self.constraint());
            state = match self.random.u8(..3) {
                0 => self.domain.declare(&state, &self.declared(var, true)),
                _ => self.domain.constrain(&state, &[constraint]),
            };
        }
        state
    }

    pub fn constraint(&mut self) -> Constraint {
        let terms: Vec<_> =
            (0..self.random.u8(1..3)).map(|_| (self.pick(&VARS), self.pick(&[-2, -1, -1, 1, 1, 3]).into())).collect();
        let modulus = Relation::MultipleOf(half(self.pick(&[2, 3, 4, 6, 8])));
        let at_least = Relation::NonNegative;
        let relation =
            self.pick(&[Relation::Zero, at_least.clone(), at_least, Relation::Positive, Relation::NonZero, modulus]);
        Constraint::new(Linear::new(terms, self.random.i64(-3..=3).into()), relation)
    }

    /// An expression whose type fits `ty`.
    pub fn expr(&mut self, ty: Type, depth: u8) -> Expr {
        let expr = match self.random.u8(if depth == 0 { 0..6 } else { 2..20 }) {
            0 => {
                let lo = self.random.i64(-3..=2);
                let ty = self.pick(&[Type::Int, ty]);
                Expr::choice(&Interval::new(lo, lo + self.random.i64(1..3)), ty)
            }
            1 if ty == Type::Real => Expr::constant(half(self.random.i64(-5..=5))),
            1 | 2 => Expr::constant(self.random.i64(-3..=4)),
            3..=5 => {
                let var = self.pick(if ty == Type::Int { &VARS[..2] } else { &VARS });
                self.setup.expr(var)
            }
            6 => self.expr(ty, depth - 1).negate(),
            7 => {
                let format = self.pick(&[Format::Integer, Format::Integer, Format::Single]);
                let directions =
                    [Direction::Nearest, Direction::Zero, Direction::Up, Direction::Down, Direction::Either];
                self.expr(Type::Real, depth - 1).round(Rounding { format, direction: self.pick(&directions) })
            }
            8 => self.expr(ty, depth - 1).sqrt(),
            9 => {
                let requirement = self.pick(&[Requirement::NonZero, Requirement::Within(Interval::new(-1, 3))]);
                self.expr(ty, depth - 1).require(requirement, CheckId(0))
            }
            _ => {
                let (operator, operands) = (self.pick(&OPERATORS), self.pick(&[ty, ty, Type::Int, Type::Real]));
                Expr::binary(operator, self.expr(operands, depth - 1), self.expr(operands, depth - 1))
            }
        };
        if expr.ty() > ty { expr.require(Requirement::Integral, CheckId(0)) } else { expr }
    }

    pub fn atom(&mut self) -> Atom {
        let (ty, depth) = (self.pick(&[Type::Int, Type::Int, Type::Real]), self.random.u8(..3));
        match self.random.u8(..10) {
            0 => Atom::Integral(self.expr(Type::Real, depth), self.random.bool()),
            _ => Atom::Compare(self.expr(ty, depth), self.pick(&COMPARISONS), self.expr(ty, depth / 2)),
        }
    }
}

/// Values that the expression can take: all, but for a rational choice and an irrational root.
pub fn values(expr: &Expr, point: &Point) -> Vec<Rational> {
    match expr.kind() {
        ExprKind::Const(value) => vec![value.clone()],
        ExprKind::Var(var) => vec![point[var.index()].clone()],
        ExprKind::Choice(range) => {
            let fits = |value: &Rational| range.contains(value) && (expr.ty() == Type::Real || value.is_integer());
            (-8..=8).map(half).filter(fits).collect()
        }
        ExprKind::Neg(a) => values(a, point).into_iter().map(|a| -a).collect(),
        ExprKind::Binary(operator, a, b) => {
            let rights = values(b, point);
            values(a, point).iter().flat_map(|a| rights.iter().filter_map(|b| operator.apply(a, b))).collect()
        }
        ExprKind::Bitwise(operator, a, b) => {
            let rights = values(b, point);
            values(a, point).iter().flat_map(|a| rights.iter().filter_map(|b| operator.apply(a, b))).collect()
        }
        ExprKind::Wrap(ty, a) => values(a, point).iter().map(|a| ty.wrap(a)).collect(),
        ExprKind::Round(rounding, a) => {
            values(a, point).iter().flat_map(|a| <[_; 2]>::from(rounding.apply(a))).collect()
        }
        ExprKind::Sqrt(a) => {
            let roots = values(a, point).into_iter().filter(|a| !a.is_negative()).map(|a| a.sqrt_bounds(8));
            roots.filter(|(lo, hi)| lo == hi).map(|root| root.0).collect()
        }
        ExprKind::Require(requirement, _, a) => {
            values(a, point).into_iter().filter(|a| requirement.admits(a)).collect()
        }
    }
}

pub fn can_hold(atom: &Atom, point: &Point) -> bool {
    match atom {
        Atom::Compare(left, comparison, right) => {
            let rights = values(right, point);
            values(left, point).iter().any(|a| rights.iter().any(|b| comparison.holds(a.cmp(b))))
        }
        Atom::Integral(expr, is_whole) => values(expr, point).iter().any(|value| value.is_integer() == *is_whole),
        Atom::Initialized(_, is_assigned) => *is_assigned,
    }
}

pub fn updated(point: &Point, var: Var, value: Rational) -> Point {
    let mut point = point.clone();
    point[var.index()] = value;
    point
}
