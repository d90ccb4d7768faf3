//! The integer types of C and of its literals, for a target's widths.

use crate::ast::{DeclaredType, Expr, ExprKind};
use crate::limits;
use crate::math::{Int, IntegerType, Rational};
use crate::options::Target;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::refusals::too_many_digits;

#[derive(Clone, Copy)]
pub struct Widths {
    int: u32,
    long: u32,
}

impl Widths {
    pub fn of(target: &Target) -> Widths {
        Widths { int: target.int_bits, long: target.long_bits.max(target.int_bits) }
    }

    pub fn int(self) -> IntegerType {
        IntegerType { bits: self.int, signed: true }
    }

    /// The type of these words, such as `unsigned long`.
    pub fn named<'w>(self, words: impl IntoIterator<Item = &'w str>) -> IntegerType {
        let mut ty = self.int();
        let mut is_long = false;
        for word in words {
            match word {
                "unsigned" => ty.signed = false,
                "char" => ty.bits = 8,
                "short" => ty.bits = self.int.min(16),
                "long" if is_long => ty.bits = 64,
                "long" => {
                    ty.bits = self.long;
                    is_long = true;
                }
                _ => {}
            }
        }
        ty
    }

    pub fn size_t(self) -> IntegerType {
        self.named(["unsigned", "long"])
    }

    pub fn declared(self, ty: IntegerType) -> DeclaredType {
        if ty == self.int() { DeclaredType::Int } else { DeclaredType::Integer(ty) }
    }

    /// How a value of this type is stored.
    pub fn stored(self, ty: &DeclaredType) -> IntegerType {
        match ty {
            DeclaredType::Integer(ty) => *ty,
            DeclaredType::Bool => IntegerType { bits: 8, signed: false },
            _ => self.int(),
        }
    }

    /// A number that its type holds. A type that would be promoted is left out.
    pub fn literal(self, value: Rational, ty: IntegerType, span: Span) -> Expr {
        let number = Expr { kind: ExprKind::Number(value), span };
        if ty.promoted(self.int()) == self.int() {
            return number;
        }
        Expr { kind: ExprKind::Convert(DeclaredType::Integer(ty), Box::new(number)), span }
    }

    /// A literal has the first type that holds it, among those that its suffix and its base allow. None if none does.
    pub fn read_literal(self, text: &str, span: Span) -> Outcome<(Rational, Option<IntegerType>)> {
        let text = text.to_ascii_lowercase();
        let body = text.trim_end_matches(['u', 'l']);
        let (digits, radix) = match body.as_bytes() {
            [b'0', b'x', ..] => (&body[2..], 16),
            [b'0', b'b', ..] => (&body[2..], 2),
            [b'0', _, ..] => (body, 8),
            _ => (body, 10),
        };
        if digits.contains('.') || (radix == 10 && digits.contains('e')) {
            return Err(floating_point(span));
        }
        if digits.len() > limits::LITERAL_DIGITS {
            return Err(too_many_digits(span));
        }
        let suffix = &text[body.len()..];
        let is_number =
            digits.chars().all(|digit| digit.is_digit(radix)) && matches!(suffix.trim_matches('u'), "" | "l" | "ll");
        let Some(value) = Int::parse(digits, radix).filter(|_| is_number).map(Rational::from) else {
            let octal = if radix == 8 { ": a leading 0 makes it octal" } else { "" };
            return Err(Diagnostic::at(span, format!("this is not a number of C{octal}")));
        };
        let signs: &[bool] = match (suffix.contains('u'), radix) {
            (true, _) => &[false],
            (false, 10) => &[true],
            (false, _) => &[true, false],
        };
        let widths = [self.int, self.long, 64].into_iter().skip(suffix.matches('l').count());
        let mut types = widths.flat_map(|bits| signs.iter().map(move |&signed| IntegerType { bits, signed }));
        let ty = types.find(|ty| ty.range().contains(&value));
        Ok((value, ty))
    }
}

pub fn floating_point(span: Span) -> Diagnostic {
    Diagnostic::at(span, "floating-point numbers (`float`, `double`) are not supported in C: use an integer type")
}
