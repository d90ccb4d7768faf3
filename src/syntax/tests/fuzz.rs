//! Mutates programs and reads them. `NABLA_FUZZ_SECONDS` makes each test go on that long; `NABLA_FUZZ_SEED` varies it.

use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::lower;
use crate::options::Language;
use crate::source::{Diagnostic, Source};
use crate::syntax::{decode, detect, read, read_condition};

const QUICK_ROUNDS: usize = 4_000;

const WHILE: &[&str] = &[
    "var a : 1..9 ; a := [ 1 , 5 ] ; invariant a > 0 while a < 9 do if ? then a ++ elif * then break else b := a mod 2 fi done",
    "L : a , b := b , - a ; if ( 0 <= a < 4 & b <> 1 ) { goto L } else { print ( a , b ) } ; repeat input ( a ) until not a = 0",
    "begin for i := 1 to n do ( s += i * 2 ; continue ) ; do { -- s } while ( s > rand ( 0 , 3 ) or true ) ; assert s / n = 0 end",
    "for ( int i = 0 ; i < [ 0 ; +oo ] ; i ++ ) \n if i > 2 then \n skip \n else \n halt \n assume i ≥ 0.5",
    "% note % [ a := ]0 , 5[ ] ^1 ; decreases 2a , b \n do a > 0 -> [ a := abs ( a ) - 1 ] ² [] • b > 0 => a = 0 -> b := min ( a , b < 1 ) od",
    "1: if a = 0 goto 3 \n 2: assume a ≡ 1 (mod 2) , ( a , b ) ∈ { ( 1 , 2 ) } , b is odd \n 3: if a > 0 -> skip [] true -> goto 1 fi",
    "( a - 1 ) % 2 == 0 && a ∈ [ 1 , +∞ ) && ! ( 2 * b' >= 3a ) || false",
];
const SPL: &[&str] = &[
    "proc f ( a : int ) returns ( p : int , q : real ) var t : int ; begin ( p , q ) = f ( t ) ; q = sqrt_d,n ( a /_i 2 ) ; end \
     var x : int , r : real ; begin ( x , r ) = f ( x ) ; assert x != 0 ; end",
    "var x : int , r : real ; begin x = random ; while not x > 1/2 and brandom do if r == 1.e-3 or true then fail ; \
     else r = - cast r % 2 ; halt ; endif ; done ; assume x <= 0 ; skip ; end",
];
const C: &[&str] = &[
    "#include <a.h> \n #define N ( 1 + 2 ) \n extern int g ( char * ) ; unsigned u = 7u ; int f ( int n ) { return n ? f ( n - 1 ) : N ; } \
     int main ( void ) { int a = f ( 2 ) , b ; a += b = u ++ ; __VERIFIER_assert ( ! a || b < 0x1f ) ; return 0 ; }",
    "#define M( a , b ) a ## b + #a \n #if defined ( M ) && 1 << 2 > 3 \n typedef enum e { A , B = 'b' } t ; \n #elif A \n #else \n #endif \n \
     extern short h ; volatile int v ; char f ( t x ) { static long s = sizeof ( t ) ; switch ( x ^ ~ h ) { case A : s <<= 1 ; int y ; \
     default : break ; case B : v ++ ; } scanf ( \"%d\" , & s ) ; return ( uint8_t ) s % abs ( v ) | sizeof s ; }",
    "{ _Bool p = brand ; for ( int i = 0 ; i < 9 ; ++ i , p = 0 ) { if ( p && i % 2 ) continue ; else break ; } \
     L : do { int p = ( unsigned ) rand ( 0 , 3 ) ; printf ( \"%d\" , p / 2 ) ; } while ( unknown ( ) ) ; goto L ; }",
];
const TIP: &[&str] = &["f ( a , b ) { var r ; r = a / b ; while ( r > 0 ) { r = f ( r - 1 , input ) ; } return r ; } \
     main ( n ) { if ( n == 0 ) error n ; else { output - f ( n , 2 ) * 3 ; } return 0 ; }"];
const ODDITIES: &[&str] = &[
    "\n",
    "\r",
    "\t",
    "/*",
    "*/",
    "(*",
    "*)",
    "//",
    "#",
    "\\",
    "\"",
    "'",
    "−",
    "ﬁ",
    "é",
    "\u{200b}",
    "\u{2028}",
    "∞",
    "0",
    "99999999999999999999",
    "end",
    "[w]",
    "...",
    "void",
    "struct",
    "#undef",
    "__attribute__",
    "\u{1f600}",
];

fn mutant(random: &mut Rng, seeds: &[&str]) -> Vec<u8> {
    let words_of = |random: &mut Rng, seeds: &[&str]| -> Vec<String> {
        seeds[random.usize(..seeds.len())].split(' ').map(|word| format!("{word} ")).collect()
    };
    let mut words = words_of(random, seeds);
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..=words.len());
        let range = at..words.len().min(at + random.usize(..4));
        let language = if random.bool() { seeds } else { [WHILE, SPL, C, TIP][random.usize(..4)] };
        let donor = words_of(random, language);
        let start = random.usize(..donor.len());
        let new = match random.u8(..6) {
            0 => Vec::new(),
            1 => vec![ODDITIES[random.usize(..ODDITIES.len())].to_owned()],
            2 => vec![words[range.clone()].concat().replace(' ', "")],
            3 => vec![words[range.clone()].concat(); random.usize(2..6)],
            _ => donor[start..donor.len().min(start + random.usize(1..8))].to_vec(),
        };
        words.splice(range, new);
    }
    let mut bytes = words.concat().into_bytes();
    let at = random.usize(..=bytes.len());
    match random.u8(..20) {
        0 => bytes.truncate(at),
        1 => bytes.insert(at, random.u8(..)),
        2 => {
            bytes = [0xff, 0xfe].into_iter().chain(bytes.iter().flat_map(|&byte| [byte, 0])).take(at * 2 + 1).collect()
        }
        _ => {}
    }
    bytes
}

/// Tells whether the bytes are a program. Nothing may panic, and every message must point into the text.
fn survives(bytes: &[u8], language: Language) -> bool {
    let Ok(text) = decode(bytes) else { return false };
    let source = Source::new(&text);
    let check = |diagnostic: &Diagnostic| {
        let span = diagnostic.span.expect("a mistake has a place");
        assert!(source.text().get(span.start..span.end).is_some(), "{diagnostic:?}");
        assert!(!diagnostic.message.contains("``") || text.contains('`'), "{diagnostic:?}");
    };
    detect(&source, None);
    if language == Language::While {
        read_condition(source.text()).err().iter().for_each(check);
    }
    let outcome = read(&source, language).and_then(|program| lower(&program, &source));
    outcome.as_ref().map_or_else(check, |cfg| cfg.warnings.iter().for_each(check));
    outcome.is_ok()
}

fn fuzz(language: Language, seeds: &[&str]) {
    let setting = |name| std::env::var(name).map_or(0, |value| value.parse().expect("a whole number"));
    let deadline = Instant::now() + Duration::from_secs(setting("NABLA_FUZZ_SECONDS"));
    let mut random = Rng::with_seed(setting("NABLA_FUZZ_SEED"));
    let (mut rounds, mut accepted) = (0, 0);
    while rounds < QUICK_ROUNDS || Instant::now() < deadline {
        let bytes = mutant(&mut random, seeds);
        let outcome = catch_unwind(|| survives(&bytes, language));
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("on {:?}", String::from_utf8_lossy(&bytes))));
        rounds += 1;
    }
    println!("{language:?}: {rounds} texts, {accepted} of them programs");
    assert!(accepted > rounds / 50, "too few mutants reach the lowering");
}

#[test]
fn fuzz_while() {
    fuzz(Language::While, WHILE);
}

#[test]
fn fuzz_spl() {
    fuzz(Language::Spl, SPL);
}

#[test]
fn fuzz_tip() {
    fuzz(Language::Tip, TIP);
}

#[test]
fn fuzz_c() {
    fuzz(Language::C, C);
}
