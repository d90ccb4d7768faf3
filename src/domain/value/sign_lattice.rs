//! What the four lattices of signs share. An element is a set of five atoms: the three signs and two errors.
//! A lattice lists the sets that it has, and each operator is α ∘ f ∘ γ, worked out atom by atom.

use std::cmp::Ordering;

use super::{Operand, Unary, ValueDomain, result_type};
use crate::math::{Comparison, Constraint, Interval, Linear, Operator, Quotient, Rational, Relation, Type, Var};
use crate::solver::Lattice;

pub type Atoms = u8;

pub const NEG: Atoms = 1;
pub const ZERO: Atoms = 2;
pub const POS: Atoms = 4;
/// Ωi, the value of an unassigned variable.
pub const UNASSIGNED: Atoms = 8;
/// Ωa, the value of an operation that fails.
pub const FAILED: Atoms = 16;

pub const NUMBERS: Atoms = NEG | ZERO | POS;
pub const ERRORS: Atoms = UNASSIGNED | FAILED;

const SIGNS: [(Atoms, Ordering); 3] = [(NEG, Ordering::Less), (ZERO, Ordering::Equal), (POS, Ordering::Greater)];

pub struct SignLattice {
    /// Closed under intersection, and each after all those below it.
    pub elements: &'static [(&'static str, Atoms)],
    /// Whether a literal operand counts as itself, not as its sign.
    pub exact_literals: bool,
}

/// The numbers of one sign and type, or one literal.
struct Piece {
    sign: Atoms,
    closure: Interval,
    ty: Type,
    /// The closure has a 0 that the piece has not.
    is_open: bool,
}

impl Piece {
    fn all(value: Atoms, ty: Type) -> impl Iterator<Item = Piece> {
        [NEG, ZERO, POS].into_iter().filter(move |sign| value & sign != 0).map(move |sign| {
            let positive = Interval::at_least(i64::from(ty == Type::Int));
            let closure = match sign {
                NEG => -positive,
                POS => positive,
                _ => Interval::point(0),
            };
            Piece { sign, closure, ty, is_open: sign != ZERO && ty == Type::Real }
        })
    }

    fn unary(&self, operator: Unary) -> Atoms {
        let signs = signs(&operator.apply(&self.closure));
        if self.sign != ZERO && operator == Unary::Neg { signs & !ZERO } else { signs }
    }

    fn binary(&self, operator: Operator, other: &Piece) -> Atoms {
        let result = self.closure.apply(operator, &other.closure, (self.ty, other.ty));
        let ends_at_zero = result.lo().sign().is_eq() || result.hi().sign().is_eq();
        let misses_zero = match operator {
            Operator::Div(_) | Operator::Rem(_) if other.sign == ZERO => return FAILED,
            Operator::Add | Operator::Sub => ends_at_zero && (self.is_open || other.is_open),
            Operator::Mul | Operator::Div(Quotient::Exact) => self.sign != ZERO && other.sign != ZERO,
            _ => false,
        };
        let signs = signs(&result.of_type(result_type(operator, self.ty, other.ty)));
        if misses_zero { signs & !ZERO } else { signs }
    }
}

fn signs(range: &Interval) -> Atoms {
    let found = [range.lo().sign().is_lt(), range.contains(&Rational::ZERO), range.hi().sign().is_gt()];
    SIGNS.iter().zip(found).filter(|(_, found)| *found).map(|(sign, _)| sign.0).sum()
}

impl SignLattice {
    /// α: the least element that holds these atoms, of those that the lattice knows.
    fn least(&self, atoms: Atoms) -> Atoms {
        let known = atoms & self.top();
        self.elements.iter().map(|element| element.1).find(|element| element & known == known).unwrap_or(known)
    }

    fn pieces(&self, operand: Operand<Atoms>) -> Vec<Piece> {
        let literal = operand.literal().filter(|_| self.exact_literals).map(Interval::point);
        match literal {
            Some(closure) => vec![Piece { sign: signs(&closure), closure, ty: operand.ty(), is_open: false }],
            None => Piece::all(*operand.value, operand.ty()).collect(),
        }
    }

    /// The signs of the pairs of pieces that pass a test.
    fn keep(&self, a: Operand<Atoms>, b: Operand<Atoms>, passes: impl Fn(&Piece, &Piece) -> bool) -> [Atoms; 2] {
        let (mut kept, rights) = ([0, 0], self.pieces(b));
        for left in self.pieces(a) {
            for right in rights.iter().filter(|right| passes(&left, right)) {
                kept = [kept[0] | left.sign, kept[1] | right.sign];
            }
        }
        kept.map(|atoms| self.least(atoms))
    }
}

impl Lattice for SignLattice {
    type Element = Atoms;

    fn bottom(&self) -> Atoms {
        self.elements[0].1
    }

    fn top(&self) -> Atoms {
        self.elements[self.elements.len() - 1].1
    }

    fn leq(&self, a: &Atoms, b: &Atoms) -> bool {
        a & b == *a
    }

    fn join(&self, a: &Atoms, b: &Atoms) -> Atoms {
        self.least(a | b)
    }

    fn meet(&self, a: &Atoms, b: &Atoms) -> Atoms {
        a & b
    }
}

impl ValueDomain for SignLattice {
    fn alpha(&self, range: &Interval, ty: Type) -> Atoms {
        self.least(signs(&range.of_type(ty)))
    }

    fn bounds(&self, value: &Atoms, ty: Type) -> Interval {
        Piece::all(*value, ty).fold(Interval::EMPTY, |hull, piece| hull.hull(&piece.closure))
    }

    fn show(&self, value: &Atoms) -> String {
        self.elements.iter().find(|element| element.1 == *value).map_or("", |element| element.0).to_owned()
    }

    fn fact(&self, name: &str, value: &Atoms) -> String {
        let shown = self.show(value);
        match shown.strip_suffix('0') {
            Some("") => format!("{name} = 0"),
            Some(comparison) => format!("{name} {comparison} 0"),
            None => format!("{name}: {shown}"),
        }
    }

    fn constraints(&self, value: &Atoms, var: Var, _: Type) -> Vec<Constraint> {
        let form = Linear::var(var);
        vec![match [NEG, ZERO, POS].map(|sign| value & sign != 0) {
            [true, true, true] => return Vec::new(),
            [false, false, false] => Constraint::contradiction(),
            [false, true, false] => Constraint::new(form, Relation::Zero),
            [true, false, true] => Constraint::new(form, Relation::NonZero),
            [negative, zero, _] => {
                let relation = if zero { Relation::NonNegative } else { Relation::Positive };
                Constraint::new(if negative { -form } else { form }, relation)
            }
        }]
    }

    fn restrict(&self, value: &Atoms, range: &Interval, ty: Type) -> Atoms {
        self.least(value & (signs(&range.of_type(ty)) | ERRORS))
    }

    fn unary(&self, operator: Unary, a: Operand<Atoms>) -> Atoms {
        let fails = operator == Unary::Sqrt && a.value & NEG != 0;
        let errors = a.value & ERRORS | if fails { FAILED } else { 0 };
        self.least(self.pieces(a).iter().fold(errors, |atoms, piece| atoms | piece.unary(operator)))
    }

    /// Operands are evaluated from the left, and the first error is the result.
    fn binary(&self, operator: Operator, a: Operand<Atoms>, b: Operand<Atoms>) -> Atoms {
        let (mut atoms, rights) = (if *b.value == 0 { 0 } else { a.value & ERRORS }, self.pieces(b));
        for left in self.pieces(a) {
            atoms = rights.iter().fold(atoms | b.value & ERRORS, |atoms, right| atoms | left.binary(operator, right));
        }
        self.least(atoms)
    }

    fn unary_backward(&self, operator: Unary, a: Operand<Atoms>, result: &Atoms) -> Atoms {
        let is_root_of_negative = |piece: &Piece| operator == Unary::Sqrt && piece.sign == NEG;
        let gives = |piece: &Piece| piece.unary(operator) & result != 0 && !is_root_of_negative(piece);
        self.least(self.pieces(a).into_iter().filter(gives).map(|piece| piece.sign).sum())
    }

    fn binary_backward(&self, operator: Operator, a: Operand<Atoms>, b: Operand<Atoms>, result: &Atoms) -> [Atoms; 2] {
        self.keep(a, b, |left, right| left.binary(operator, right) & result & NUMBERS != 0)
    }

    fn compare(&self, comparison: Comparison, a: Operand<Atoms>, b: Operand<Atoms>) -> [Atoms; 2] {
        let wanted: Atoms = SIGNS.iter().filter(|sign| comparison.holds(sign.1)).map(|sign| sign.0).sum();
        self.keep(a, b, |left, right| left.binary(Operator::Sub, right) & wanted != 0)
    }

    fn bits(&self, _: &Atoms) -> u64 {
        0
    }

    fn unassigned(&self) -> Option<Atoms> {
        (self.top() & UNASSIGNED != 0).then(|| self.least(UNASSIGNED))
    }

    fn failure(&self) -> Atoms {
        self.least(FAILED)
    }

    fn is_strict(&self) -> bool {
        self.bottom() == 0
    }

    fn elements(&self) -> Option<Vec<Atoms>> {
        Some(self.elements.iter().map(|element| element.1).collect())
    }
}
