use super::*;

fn number(text: &str) -> Rational {
    Rational::parse(text).unwrap()
}

#[test]
fn integers_cross_the_machine_word_both_ways() {
    let least = Int::from(i64::MIN);
    assert_eq!((-&least).to_string(), "9223372036854775808");
    assert_eq!(&least / Int::from(-1), -&least);
    assert_eq!(least.div_floor(&Int::from(-1)), -&least);
    assert_eq!(least.gcd(&Int::ZERO), -&least);
    let power = |base: i64, exponent| Int::from(base).pow(exponent);
    assert_eq!(power(-6, 201).gcd(&power(10, 150)), power(2, 150));
    assert_eq!(Int::ZERO.gcd(&power(-3, 101)), power(3, 101));
    assert_eq!(Int::from(-12).gcd(&power(3, 200)), Int::from(3));
    assert_eq!(-(-&least), least);
    assert!(-&least > Int::from(i64::MAX));
    assert_eq!(Rational::from(i64::MIN) / Rational::from(-1), number("9223372036854775808"));
}

#[test]
fn decimals_are_exact() {
    assert_eq!(number("0.3"), number("3/10"));
    assert_eq!(number("-1.e-3"), number("-1/1000"));
    assert_eq!(number(".5") + number("5."), number("11/2"));
    for bad in ["", ".", "1/0", "--1", "1_0", "1e9999", "x"] {
        assert_eq!(Rational::parse(bad), None, "{bad}");
    }
}

#[test]
fn rounding_agrees_with_the_hardware() {
    let nearest = |format, text| Rounding { format, direction: Direction::Nearest }.apply(&number(text)).0;
    for text in ["0.1", "-2.7", "16777217", "16777219", "1e-40", "123456.789"] {
        let single = f64::from(text.parse::<f32>().unwrap());
        assert_eq!(nearest(Format::Single, text), number(&format!("{single:.200}")), "{text}");
        assert_eq!(nearest(Format::Double, text), number(&format!("{:.400}", text.parse::<f64>().unwrap())), "{text}");
    }
    assert_eq!([nearest(Format::Integer, "2.5"), nearest(Format::Integer, "-3.5")], [2.into(), (-4).into()]);
}

#[test]
fn interval_arithmetic_holds_every_result_and_is_exact_on_points() {
    use {Operator::*, Quotient::*};
    let ends = || [Bound::NegInf, Bound::PosInf].into_iter().chain([-5, -2, -1, 0, 1, 3, 4].map(Bound::from));
    let intervals: Vec<_> = ends().flat_map(|lo| ends().map(move |hi| Interval::new(lo.clone(), hi))).collect();
    for (ty, grain) in [(Type::Int, "1"), (Type::Real, "1/2")] {
        let members = |of: &Interval| -> Vec<Rational> {
            (-11..=11).map(|k| Rational::from(k) * number(grain)).filter(|value| of.contains(value)).collect()
        };
        for operator in [Add, Sub, Mul, Div(Exact), Div(Truncate), Div(Floor), Rem(Truncate), Rem(Floor)] {
            for (a, b) in intervals.iter().flat_map(|a| intervals.iter().map(move |b| (a, b))) {
                let result = a.apply(operator, b, (ty, ty));
                let divisors = members(b);
                for x in members(a) {
                    for value in divisors.iter().filter_map(|y| operator.apply(&x, y)) {
                        assert!(result.contains(&value), "{a} {operator:?} {b} = {result} misses {value}");
                    }
                }
                if let (Some(x), Some(y)) = (a.single(), b.single()) {
                    assert_eq!(result, operator.apply(x, y).map_or(Interval::EMPTY, Interval::point));
                }
            }
        }
    }
}

#[test]
fn shortening_only_widens() {
    let (huge, fine) = (Rational::power_of_two(300), Rational::power_of_two(-300));
    for value in [huge.clone(), -huge, &fine + Rational::ONE, -fine] {
        let short = Interval::point(value.clone()).shortened(128);
        assert!(short.contains(&value) && short.bits() <= 128, "{short}");
    }
}
