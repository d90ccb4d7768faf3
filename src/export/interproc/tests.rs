use super::{Invariant, Layout, Markup};
use crate::cfg::{Cfg, PointId};
use crate::math::{Constraint, Interval, Linear, Rational, Relation, Var};
use crate::options::Language;
use crate::source::Source;
use crate::syntax;

fn print(text: &str, markup: Markup, margin: usize, state: impl Fn(&Cfg, PointId) -> Invariant) -> String {
    let source = Source::new(text);
    let program = syntax::read(&source, Language::Spl).unwrap();
    let cfg = syntax::tests::lower(&program, &source).unwrap();
    let layout = Layout { program: &program, source: &source, cfg: &cfg, markup, margin, is_latin1: false };
    layout.annotated(true, &mut |point| state(&cfg, point))
}

fn constraint(terms: &[(u32, i64)], constant: i64, relation: Relation) -> Constraint {
    Constraint::new(Linear::new(terms.iter().map(|&(var, k)| (Var(var), k.into())), constant.into()), relation)
}

const COUNTER: &str = "var y:int, x:int;\nbegin\n\tx=0; /* é */ y=0;\n  while x<9 do\n    x=x+1;\n  done;\nend";

#[test]
fn reformats_every_statement() {
    let text = "proc f(a:int) returns (p:int, q:real) begin p=random; q=-(a+1)/_i,0(2*a)-(a-cast_f,n 0.25); end
var k:int, r:real; begin (k,r)=f(k);
if not(k<1 or brandom)and k!=-2 then fail; else halt; endif; assert true; skip; end";
    let expected = "Annotated program after forward analysis
proc f (a : int) returns (p : int, q : real) var ;
begin
  /* (L1 C43) top */
  p = [-inf; inf]; /* (L1 C53) top */
  q = -(a + 1) /_i,0 (2 * a) - (a - cast_f,n 1/4); /* (L1 C91) top */
end

var k : int, r : real;
begin
  /* (L2 C24) top */
  (k, r) = f(k); /* (L2 C36) top */
  if not (k < 1 or brandom) and k != -2 then
     /* (L3 C36) top */
     fail; /* (L3 C42) top */
  else
    /* (L3 C47) top */
    halt; /* (L3 C53) top */
  endif; /* (L3 C60) top */
  assert true; /* (L3 C73) top */
  skip; /* (L3 C79) top */
end

";
    assert_eq!(print(text, Markup::Text, 78, |_, _| Invariant::Constraints(Vec::new())), expected);
}

#[test]
fn the_point_before_a_loop_shows_its_head_at_a_column_in_bytes() {
    let out = print(COUNTER, Markup::Text, 78, |cfg, point| match point == cfg.find_point("head@4").unwrap() {
        true => Invariant::Bottom,
        false => Invariant::Constraints(Vec::new()),
    });
    assert!(out.contains("x = 0; /* (L3 C5) top */\n  y = 0; /* (L3 C19) bottom */"), "{out}");
    assert_eq!(out.matches("bottom").count(), 1);
}

#[test]
fn constraints_are_ordered_and_wrapped_whatever_the_markup() {
    let state = |_: &Cfg, _| {
        Invariant::Constraints(vec![
            constraint(&[(1, -1)], 10, Relation::NonNegative),
            constraint(&[(0, -1), (1, 3)], 1, Relation::Zero),
            constraint(&[(0, 1)], 0, Relation::NonZero),
            constraint(&[(0, 2)], 0, Relation::Positive),
            constraint(&[(1, 1)], -1, Relation::MultipleOf(4.into())),
        ])
    };
    let wide = print(COUNTER, Markup::Text, 78, state);
    assert!(wide.contains("/* (L2 C5) [|-3x+y-1=0; -x+10>=0; 2y>0; x-1=0 mod 4|] */"), "{wide}");
    let narrow = print(COUNTER, Markup::Text, 40, state);
    let wrapped = "  x = 0; /* (L3 C5)\n            [|-3x+y-1=0; -x+10>=0;\n              2y>0; x-1=0 mod 4|] */";
    assert!(narrow.contains(wrapped), "{narrow}");
    for markup in [Markup::Color, Markup::Html] {
        let (blue, red, plain) = markup.codes();
        let marked = print(COUNTER, markup, 40, state);
        assert!(marked.contains(&format!("/* {red}(L2 C5)")));
        assert_eq!(marked.replace(blue, "").replace(red, "").replace(plain, ""), narrow);
    }
    assert!(print(COUNTER, Markup::Text, 0, state).split_whitespace().eq(wide.split_whitespace()));
}

#[test]
fn bounds_are_rounded_outward() {
    let third = Rational::parse("1/3").unwrap();
    let bounds = vec![(Var(0), Interval::new(-&third, third)), (Var(1), Interval::at_least(10))];
    let out = print(COUNTER, Markup::Text, 200, |_, _| Invariant::Bounds(bounds.clone()));
    assert!(out.contains("[|x in [10.;+oo]; y in [-0.333333333334;0.333333333334]|]"), "{out}");
}
