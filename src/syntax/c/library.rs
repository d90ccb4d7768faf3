//! What C programs use without defining it. Headers are never opened, so their names are listed here.

use super::types::Widths;
use crate::ast::DeclaredType;
use crate::math::{IntegerType, Rational};

/// Macros that benchmarks take from a header of their own. Each is assumed with a warning.
pub const ASSUMED_MACROS: [(&str, i64); 1] = [("LARGE_INT", 1_000_000)];

/// Streams and null pointers. Like strings, they can only be passed to a function that is not defined.
pub const HANDLES: [&str; 7] = ["stdin", "stdout", "stderr", "NULL", "__func__", "__FUNCTION__", "__PRETTY_FUNCTION__"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Assert,
    Assume,
    Fail,
    Exit,
    /// It only evaluates its numeric arguments.
    Output,
    Scan,
    /// It gives any `int`, with a warning.
    Unmodelled,
    ReadCharacter,
    Clock,
    Rand,
    /// With the type that it works in.
    Abs(&'static str),
    /// Any value, or any between two ends.
    Unknown,
}

pub fn function(name: &str) -> Option<Function> {
    Some(match name {
        "assert" | "__VERIFIER_assert" => Function::Assert,
        "assume" | "__VERIFIER_assume" | "assume_abort_if_not" => Function::Assume,
        "reach_error" | "__VERIFIER_error" | "__assert_fail" => Function::Fail,
        "halt" | "abort" | "exit" | "_exit" | "_Exit" => Function::Exit,
        "printf" | "fprintf" | "puts" | "fputs" | "putchar" | "putc" | "fputc" | "perror" | "fflush" | "setbuf"
        | "print" | "print_all" | "srand" | "srandom" | "sleep" | "usleep" | "system" => Function::Output,
        "scanf" | "fscanf" | "scanf_s" => Function::Scan,
        "getchar" | "getc" | "fgetc" | "getch" => Function::ReadCharacter,
        "isalpha" | "isdigit" | "isalnum" | "isspace" | "isupper" | "islower" | "ispunct" | "isprint" | "isxdigit"
        | "toupper" | "tolower" | "atoi" => Function::Unmodelled,
        "time" | "clock" => Function::Clock,
        "rand" => Function::Rand,
        "abs" => Function::Abs("int"),
        "labs" => Function::Abs("long"),
        "llabs" => Function::Abs("long long"),
        "random" | "unknown" | "nondet" | "nondet_int" | "unknown_int" => Function::Unknown,
        _ => return None,
    })
}

/// Whether the function has its usual meaning even where the file defines it.
pub fn is_fixed(name: &str) -> bool {
    name.starts_with("__VERIFIER_nondet_")
        || matches!(
            name,
            "__VERIFIER_assert" | "__VERIFIER_assume" | "__VERIFIER_error" | "reach_error" | "assume_abort_if_not"
        )
}

/// The result of `__VERIFIER_nondet_` or `nondet_` with this ending.
pub fn nondeterministic(ending: &str, widths: Widths) -> Option<DeclaredType> {
    let words = match ending {
        "int" | "long" | "short" | "char" | "unsigned" => ending,
        "uint" => "unsigned",
        "ulong" => "unsigned long",
        "ushort" => "unsigned short",
        "uchar" => "unsigned char",
        "longlong" => "long long",
        "ulonglong" => "unsigned long long",
        "_Bool" => return Some(DeclaredType::Bool),
        _ => return type_named(ending, widths),
    };
    Some(widths.declared(widths.named(words.split(' '))))
}

/// The types of `<stdbool.h>`, `<stddef.h>`, `<stdint.h>` and `<time.h>`.
pub fn type_named(name: &str, widths: Widths) -> Option<DeclaredType> {
    if name == "bool" {
        return Some(DeclaredType::Bool);
    }
    let stem = name.strip_suffix("_t")?;
    let signed = !stem.starts_with('u');
    let long = widths.named(["long"]).bits;
    let ty = match stem {
        "size" => widths.size_t(),
        "ssize" | "ptrdiff" | "time" | "clock" => IntegerType { bits: long, signed },
        _ => {
            let bits = match stem.strip_prefix('u').unwrap_or(stem).strip_prefix("int")? {
                "8" | "_least8" | "_fast8" => 8,
                "16" | "_least16" => 16,
                "32" | "_least32" => 32,
                "64" | "_least64" | "_fast64" | "max" => 64,
                "ptr" | "_fast16" | "_fast32" => long,
                _ => return None,
            };
            IntegerType { bits, signed }
        }
    };
    Some(widths.declared(ty))
}

pub struct Constant {
    pub value: Rational,
    pub ty: IntegerType,
    pub header: &'static str,
}

pub fn rand_max(widths: Widths) -> Rational {
    IntegerType { bits: widths.int().bits.min(32), signed: true }.greatest()
}

pub fn constant(name: &str, widths: Widths) -> Option<Constant> {
    let (value, header) = match name {
        "true" => (1.into(), "stdbool.h"),
        "false" => (0.into(), "stdbool.h"),
        "EOF" => ((-1).into(), "stdio.h"),
        "EXIT_SUCCESS" => (0.into(), "stdlib.h"),
        "EXIT_FAILURE" => (1.into(), "stdlib.h"),
        "RAND_MAX" => (rand_max(widths), "stdlib.h"),
        "CHAR_BIT" => (8.into(), "limits.h"),
        _ => return limit(name, widths),
    };
    Some(Constant { value, ty: widths.int(), header })
}

/// `INT_MAX`, `UINT8_MAX` and their like.
fn limit(name: &str, widths: Widths) -> Option<Constant> {
    let (stem, end) = name.rsplit_once('_').filter(|_| name == name.to_ascii_uppercase())?;
    let words = match stem {
        "CHAR" | "SCHAR" => "char",
        "UCHAR" => "unsigned char",
        "SHRT" => "short",
        "USHRT" => "unsigned short",
        "INT" => "int",
        "UINT" => "unsigned",
        "LONG" => "long",
        "ULONG" => "unsigned long",
        "LLONG" => "long long",
        "ULLONG" => "unsigned long long",
        _ => "",
    };
    let (ty, header) = if words.is_empty() {
        (widths.stored(&type_named(&format!("{}_t", stem.to_ascii_lowercase()), widths)?), "stdint.h")
    } else {
        (widths.named(words.split(' ')), "limits.h")
    };
    let value = match end {
        "MAX" => ty.greatest(),
        "MIN" if ty.signed => ty.least(),
        _ => return None,
    };
    Some(Constant { value, ty: ty.promoted(widths.int()), header }).filter(|_| !matches!(stem, "TIME" | "CLOCK"))
}
