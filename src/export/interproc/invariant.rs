//! A state as Apron prints it: `[|x-1>=0; -x+y=0|]`.

use std::fmt::Write;

use crate::cfg::{Cfg, Variable};
use crate::math::{Bound, Constraint, Int, Interval, Rational, Relation, Type, Var};

/// Digits after the point in a bound of `-print_box`, which is rounded outward.
const DECIMALS: u32 = 12;

/// What to print at a point. It speaks only of the variables in scope there.
pub enum Invariant {
    Bottom,
    /// A disequality, which Interproc cannot write, is left out.
    Constraints(Vec<Constraint>),
    /// For `-print_box`.
    Bounds(Vec<(Var, Interval)>),
}

/// The text of one state, in the pieces between which a line may break.
pub struct Items<'a> {
    variables: &'a [Variable],
    /// Each variable's place in Apron's order: integers first, then by name.
    ranks: Vec<usize>,
    text: String,
    /// One space follows each piece but the last.
    starts: Vec<usize>,
}

impl<'a> Items<'a> {
    pub fn new(cfg: &'a Cfg) -> Self {
        let variables = &cfg.variables[..];
        let mut order: Vec<usize> = (0..variables.len()).collect();
        order.sort_by_key(|&index| (variables[index].ty != Type::Int, &variables[index].name));
        let mut ranks = vec![0; order.len()];
        for (rank, index) in order.into_iter().enumerate() {
            ranks[index] = rank;
        }
        Items { variables, ranks, text: String::new(), starts: Vec::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    pub fn get(&self, index: usize) -> &str {
        &self.text[self.starts[index]..self.starts.get(index + 1).map_or(self.text.len(), |next| next - 1)]
    }

    pub fn set(&mut self, invariant: Invariant) {
        self.text.clear();
        self.starts.clear();
        let is_bottom = matches!(invariant, Invariant::Bottom);
        match invariant {
            Invariant::Bottom => {}
            Invariant::Constraints(constraints) => {
                let is_equality = |constraint: &&Constraint| constraint.relation == Relation::Zero;
                let others = constraints.iter().filter(|constraint| !is_equality(constraint));
                for constraint in constraints.iter().filter(is_equality).chain(others) {
                    self.constraint(constraint);
                }
            }
            Invariant::Bounds(mut bounds) => {
                bounds.sort_by_key(|(var, _)| self.ranks[var.index()]);
                for (var, range) in bounds.iter().filter(|(_, range)| *range != Interval::ALL) {
                    self.start_item();
                    let low = decimal(range.lo(), Rational::floor);
                    let high = decimal(range.hi(), Rational::ceil);
                    let _ = write!(self.text, "{} in [{low};{high}]", self.variables[var.index()].name);
                }
            }
        }
        if self.starts.is_empty() {
            self.starts.push(0);
            self.text.push_str(if is_bottom { "bottom" } else { "top" });
        } else {
            self.text.push_str("|]");
        }
    }

    fn start_item(&mut self) {
        let is_first = self.starts.is_empty();
        self.text.push_str(if is_first { "[|" } else { "; " });
        self.starts.push(if is_first { 0 } else { self.text.len() });
    }

    fn constraint(&mut self, Constraint { form, relation }: &Constraint) {
        let sign = match relation {
            Relation::Zero | Relation::MultipleOf(_) => "=0",
            Relation::NonNegative => ">=0",
            Relation::Positive => ">0",
            Relation::NonZero => return,
        };
        self.start_item();
        let rank = |(var, _): &(Var, Rational)| self.ranks[var.index()];
        let mut sorted = Vec::new();
        let mut terms = form.terms();
        if !terms.is_sorted_by_key(rank) {
            sorted.extend_from_slice(terms);
            sorted.sort_by_key(rank);
            terms = &sorted;
        }
        // An equation's last variable is positive.
        let flips = sign == "=0" && terms.last().is_some_and(|(_, coefficient)| coefficient.is_negative());
        let named = terms.iter().map(|(var, coefficient)| (coefficient, self.variables[var.index()].name.as_str()));
        let constant = (terms.is_empty() || !form.constant.is_zero()).then_some((&form.constant, ""));
        for (index, (coefficient, name)) in named.chain(constant).enumerate() {
            if coefficient.is_negative() != flips {
                self.text.push('-');
            } else if index > 0 {
                self.text.push('+');
            }
            let _ = match coefficient.to_i64().map(i64::unsigned_abs) {
                Some(1) if !name.is_empty() => Ok(()),
                Some(small) => write!(self.text, "{small}"),
                None => write!(self.text, "{}", coefficient.abs()),
            };
            self.text.push_str(name);
        }
        self.text.push_str(sign);
        if let Relation::MultipleOf(modulus) = relation {
            let _ = write!(self.text, " mod {modulus}");
        }
    }
}

/// As OCaml writes a float: `10.`, `-2.5`, `+oo`.
fn decimal(bound: &Bound, round: fn(&Rational) -> Rational) -> String {
    let Some(value) = bound.finite() else { return if bound.sign().is_lt() { "-oo" } else { "+oo" }.to_owned() };
    let scaled = round(&(value * Rational::from(Int::from(10).pow(DECIMALS))));
    let digits = format!("{:0>width$}", scaled.abs().to_string(), width = DECIMALS as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - DECIMALS as usize);
    format!("{}{whole}.{}", if scaled.is_negative() { "-" } else { "" }, fraction.trim_end_matches('0'))
}
