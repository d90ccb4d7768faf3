//! Numbers, operators and constraints as SMT-LIB terms.

use crate::cfg::Cfg;
use crate::math::{Comparison, Constraint, Direction, Interval, Operator, Quotient, Rational, Relation, Type, Var};

/// Of sort `Int` or `Real`, as its type says.
#[derive(Clone)]
pub struct Number {
    pub text: String,
    pub ty: Type,
}

/// The number keeps it apart from every other variable and from SMT-LIB's own words.
pub fn symbol(cfg: &Cfg, var: Var) -> String {
    let name = cfg.variables[var.index()].name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    format!("{}{name}.{}", if name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" }, var.0)
}

pub fn query(title: &str, script: &str, claim: &str) -> String {
    format!("\n; {title}\n(push 1)\n{script}(assert {claim})\n(check-sat)\n(pop 1)\n")
}

pub fn sort(ty: Type) -> &'static str {
    if ty == Type::Int { "Int" } else { "Real" }
}

/// `(name …)` for an operator that takes two or more operands and has this unit.
pub fn fold(name: &str, unit: &str, operands: impl IntoIterator<Item = String>) -> String {
    let mut operands: Vec<String> = operands.into_iter().filter(|operand| operand != unit).collect();
    match operands.len() {
        0 => unit.to_owned(),
        1 => operands.remove(0),
        _ => format!("({name} {})", operands.join(" ")),
    }
}

pub fn all(operands: impl IntoIterator<Item = String>) -> String {
    fold("and", "true", operands)
}

pub fn any(operands: impl IntoIterator<Item = String>) -> String {
    fold("or", "false", operands)
}

fn literal(value: &Rational, ty: Type) -> String {
    match ty {
        _ if value.is_negative() => format!("(- {})", literal(&-value, ty)),
        Type::Int => value.to_string(),
        Type::Real if value.is_integer() => format!("{value}.0"),
        Type::Real => format!("(/ {}.0 {}.0)", value.numerator(), value.denominator()),
    }
}

impl Number {
    pub fn constant(value: &Rational) -> Number {
        let ty = if value.is_integer() { Type::Int } else { Type::Real };
        Number { text: literal(value, ty), ty }
    }

    /// The term in the given sort. A real is made an integer only once it is known to be whole.
    pub fn of(&self, ty: Type) -> String {
        match (self.ty, ty) {
            (Type::Int, Type::Real) => format!("(to_real {})", self.text),
            (Type::Real, Type::Int) => format!("(to_int {})", self.text),
            _ => self.text.clone(),
        }
    }

    pub fn compare(&self, comparison: Comparison, other: &Number) -> String {
        let name = match comparison {
            Comparison::Eq => "=",
            Comparison::Ne => "distinct",
            Comparison::Lt => "<",
            Comparison::Le => "<=",
            Comparison::Gt => ">",
            Comparison::Ge => ">=",
        };
        let ty = self.ty.max(other.ty);
        format!("({name} {} {})", self.of(ty), other.of(ty))
    }

    pub fn sign_is(&self, comparison: Comparison) -> String {
        self.compare(comparison, &Number::constant(&Rational::ZERO))
    }

    pub fn within(&self, range: &Interval) -> String {
        if range.is_empty() {
            return "false".into();
        }
        let sides = [(range.lo(), Comparison::Ge), (range.hi(), Comparison::Le)];
        all(sides.iter().filter_map(|(bound, side)| Some(self.compare(*side, &Number::constant(bound.finite()?)))))
    }

    /// Operands may be written several times, so they should be names. A divisor is known not to be zero.
    pub fn apply(&self, operator: Operator, other: &Number) -> Number {
        let ty = self.ty.max(other.ty);
        let (a, b) = (self.of(ty), other.of(ty));
        // `div` and `mod` are Euclidean: they truncate if the dividend is ≥ 0, and floor if the divisor is > 0.
        let text = match (operator, ty) {
            (Operator::Add | Operator::Sub | Operator::Mul, _) => format!("({} {a} {b})", operator.symbol()),
            (Operator::Div(Quotient::Exact), _) => {
                return Number {
                    text: format!("(/ {} {})", self.of(Type::Real), other.of(Type::Real)),
                    ty: Type::Real,
                };
            }
            (Operator::Div(Quotient::Truncate), Type::Int) => {
                format!("(ite (>= {a} 0) (div {a} {b}) (- (div (- {a}) {b})))")
            }
            (Operator::Rem(Quotient::Truncate), Type::Int) => {
                format!("(ite (>= {a} 0) (mod {a} {b}) (- (mod (- {a}) {b})))")
            }
            (Operator::Div(Quotient::Floor), Type::Int) => {
                format!("(ite (> {b} 0) (div {a} {b}) (div (- {a}) (- {b})))")
            }
            (Operator::Rem(Quotient::Floor), Type::Int) => {
                format!("(ite (> {b} 0) (mod {a} {b}) (- (mod (- {a}) (- {b}))))")
            }
            (Operator::Div(quotient), _) => {
                let direction = if quotient == Quotient::Floor { Direction::Down } else { Direction::Zero };
                return self.apply(Operator::Div(Quotient::Exact), other).to_integer(direction);
            }
            (Operator::Rem(quotient), _) => {
                let multiple = other.apply(Operator::Mul, &self.apply(Operator::Div(quotient), other));
                return self.apply(Operator::Sub, &multiple);
            }
        };
        Number { text, ty }
    }

    /// [`Direction::Either`] is a choice, which the caller makes.
    pub fn to_integer(&self, direction: Direction) -> Number {
        let x = self.of(Type::Real);
        let (floor, ceiling) = (format!("(to_int {x})"), format!("(- (to_int (- {x})))"));
        let text = match direction {
            Direction::Down | Direction::Either => floor,
            Direction::Up => ceiling,
            Direction::Zero => format!("(ite (>= {x} 0.0) {floor} {ceiling})"),
            Direction::Nearest => {
                let above = format!("(to_int (+ {x} 0.5))");
                format!("(ite (and (is_int (+ {x} 0.5)) (= (mod {above} 2) 1)) {floor} {above})")
            }
        };
        Number { text, ty: Type::Int }
    }
}

pub fn constraint(constraint: &Constraint, value_of: &dyn Fn(Var) -> Number) -> String {
    let Constraint { form, relation } = constraint.with_whole_numbers();
    if let Some(value) = form.as_constant() {
        return relation.holds(value).to_string();
    }
    let ty = form.vars().map(|var| value_of(var).ty).max().unwrap_or(Type::Int);
    let term = |(var, coefficient): &(Var, Rational)| match value_of(*var).of(ty) {
        value if *coefficient == Rational::ONE => value,
        value => format!("(* {} {value})", literal(coefficient, ty)),
    };
    let terms = form.terms().iter().map(term).chain([literal(&form.constant, ty)]);
    let sum = Number { text: fold("+", &literal(&Rational::ZERO, ty), terms), ty };
    match relation {
        Relation::Zero => sum.sign_is(Comparison::Eq),
        Relation::NonNegative => sum.sign_is(Comparison::Ge),
        Relation::Positive => sum.sign_is(Comparison::Gt),
        Relation::NonZero => sum.sign_is(Comparison::Ne),
        Relation::MultipleOf(modulus) if ty == Type::Int => format!("(= (mod {} {modulus}) 0)", sum.text),
        Relation::MultipleOf(modulus) => format!("(is_int (/ {} {modulus}.0))", sum.text),
    }
}
