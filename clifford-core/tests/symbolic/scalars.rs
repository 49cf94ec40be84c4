//! The field of symbolic scalars.

use clifford_core::symbolic::{Budget, Expr, Symbol};
use clifford_core::{Error, Multivector, Ring};
use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{FromPrimitive, Zero};

use crate::{element, expr, general, mv};

type Outcome = Result<(), Error>;

/// A polynomial of up to `terms` terms that is not zero.
pub fn polynomial(rng: &mut Rng, variables: usize, terms: usize, digits: usize) -> Expr {
    let term = |_| {
        let number: String = (0..rng.usize(1..=digits)).map(|_| rng.char('1'..='9')).collect();
        let sign = Expr::from(if rng.bool() { 1 } else { -1 });
        let factors = (0..rng.usize(..4)).map(|_| expr(&format!("t{}", rng.usize(..variables))));
        factors.product::<Expr>() * expr(&number) * sign
    };
    Some((0..terms).map(term).sum::<Expr>()).filter(|sum| !sum.is_zero()).unwrap_or(1.into())
}

pub fn quotient(rng: &mut Rng) -> Expr {
    let [top, bottom] = [(); 2].map(|()| {
        let terms = rng.usize(1..4);
        polynomial(rng, 3, terms, 2)
    });
    top / bottom
}

#[test]
fn arithmetic_agrees_with_big_rationals_at_a_point() -> Outcome {
    let mut rng = Rng::with_seed(1);
    for _ in 0..30 {
        let point = [(); 3].map(|()| BigRational::new(rng.i64(..).into(), rng.i64(1..).into()));
        let at =
            |x: &Expr| x.evaluate(|s| Some(point[s.name()[1..].parse::<usize>().ok()?].clone()));
        let (a, b) = (quotient(&mut rng), quotient(&mut rng));
        let (x, y) = (at(&a)?, at(&b)?);
        assert_eq!(at(&(&a + &b))?, &x + &y);
        assert_eq!(at(&(&a - &b))?, &x - &y);
        assert_eq!(at(&(&a * &b))?, &x * &y);
        assert_eq!(at(&(&a / &b))?, &x / &y);
        assert_eq!(at(&a.pow(-2)?)?, x.pow(-2));
    }
    Ok(())
}

#[test]
fn numbers_are_canonical_at_the_edge_of_a_word() {
    let edges = [i64::MIN, i64::MIN + 1, -2, -1, 0, 1, 3, i64::MAX];
    let ratios = edges.iter().flat_map(|&a| [1, 2, i64::MAX, i64::MIN].map(|b| (a, b)));
    let both =
        |(a, b): (i64, i64)| (Expr::from(a) / Expr::from(b), BigRational::new(a.into(), b.into()));
    let numbers: Vec<(Expr, BigRational)> = ratios.map(both).collect();
    let same = |ours: Expr, theirs: BigRational| {
        assert_eq!(ours.to_string(), theirs.to_string());
        assert_eq!(ours, expr(&theirs.to_string()));
    };
    for (a, x) in &numbers {
        same(-a, -x);
        for (b, y) in &numbers {
            same(a + b, x + y);
            same(a - b, x - y);
            same(a * b, x * y);
            if !y.is_zero() {
                same(a / b, x / y);
            }
        }
    }
}

#[test]
fn equal_values_are_equal() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..100 {
        let [a, b, c] = [(); 3].map(|()| quotient(&mut rng));
        assert_eq!((&a + &b) * &c, &a * &c + &b * &c);
        assert_eq!((&a + &b) + &c, &a + (&b + &c));
        assert_eq!((&a * &b + &c) / &b - &c / &b, a);
        assert_eq!(a.numerator() / a.denominator(), a);
    }
}

/// `p` and `1 + k p` have no common factor, so all that can cancel is known.
fn cancel_common_factors(cases: u64, most_terms: usize) {
    for seed in 0..cases {
        let mut rng = Rng::with_seed(seed);
        let (variables, digits) = (rng.usize(1..9), [1, 1, 2, 45][rng.usize(..4)]);
        let [p, k, g, h] = [(); 4].map(|()| {
            let terms = rng.usize(1..most_terms);
            polynomial(&mut rng, variables, terms, digits)
        });
        let (q, common) = (Expr::from(1) + k * &p, &g * if rng.bool() { &g } else { &h });
        if !q.is_zero() {
            let reduced = (&p * &common) / (&q * &common);
            let parts = (reduced.numerator(), reduced.denominator());
            assert!(parts == (-&p, -&q) || parts == (p, q), "seed {seed}");
        }
    }
}

#[test]
fn common_factors_cancel() {
    cancel_common_factors(300, 6);
    let unlucky = "2305843009213693951"; // The first prime that is tried.
    let cases = [
        ("(x^12 - y^12)/(x^8 - y^8)", "(x^8 + x^4*y^4 + y^8)/(x^4 + y^4)"),
        ("(6*x^2*y + 6*x*y)/(4*x*y^2 - 4*x^3*y^2)", "-3/(2*x*y - 2*y)"),
        (
            &format!("(x + 1)*(x + y)/((x + 1 + {unlucky})*(x + y))"),
            "(x + 1)/(x + 2305843009213693952)",
        ),
        (&format!("({unlucky}*x + 1)*(x + 2)/(({unlucky}*x + 1)*(x + 3))"), "(x + 2)/(x + 3)"),
        (
            &format!("(x*y + {unlucky}*x + 1)*(x + y)/((x*y + {unlucky}*x + 1)*(x - y))"),
            "(x + y)/(x - y)",
        ),
        ("(x^4000 - 1)/(x^3000 - 1)", "(x^3000 + x^2000 + x^1000 + 1)/(x^2000 + x^1000 + 1)"),
    ];
    for (text, reduced) in cases {
        assert_eq!(expr(text).to_string(), reduced);
    }
}

#[test]
#[ignore = "exhaustive: cargo test --release -p clifford-core --features symbolic -- --ignored"]
fn many_common_factors_cancel() {
    cancel_common_factors(5000, 12);
}

#[test]
fn a_general_element_has_an_inverse() -> Outcome {
    assert_eq!(general(1).inverse(&mv("a + b*e1"))?, mv("(a - b*e1)/(a^2 - b^2*B[1,1])"));
    for dim in [2, 3] {
        let (algebra, x) = (general(dim), element("x", dim));
        let inverse = Budget::new().steps(100_000_000).run(|| algebra.inverse(&x))?;
        assert_eq!(algebra.mul(&x, &inverse)?, mv("Id"));
    }
    let (plane, x) = (general(2), element("x", 2));
    assert_eq!(plane.inverse(&plane.inverse(&x)?)?, x);
    Ok(())
}

#[test]
fn substitution_is_simultaneous() -> Outcome {
    let swap = |symbol: Symbol| match symbol.name() {
        "x" => Some(expr("y")),
        "y" => Some(expr("1/x")),
        _ => None,
    };
    assert_eq!(expr("(x - z)/y^2").substitute(swap)?, expr("(y - z)*x^2"));
    assert_eq!(mv("x*e1 + (y - 1)*e2").substitute(|_| Some(1.into()))?, mv("e1"));
    assert_eq!(expr("1/(x - y)").substitute(|_| Some(2.into())), Err(Error::DivisionByZero));
    assert_eq!(expr("1/x").evaluate(|_| Some(0.0)), Err(Error::DivisionByZero));
    assert_eq!(expr("B[1,2]").evaluate::<f64>(|_| None), Err(Error::NoValue("B[1,2]".parse()?)));
    assert_eq!(mv("x/4*e12").evaluate(|_| Some(3.0)), "0.75*e12".parse::<Multivector<f64>>());
    assert_eq!(
        format!("{:?}", expr("x10*x2/(B[2,1] + B[1,j])").symbols()),
        "[B[1,j], B[2,1], x2, x10]"
    );
    Ok(())
}

#[test]
fn numbers_convert_exactly() {
    assert_eq!(Expr::from_f64(0.1), Some(expr("1/10")));
    assert_eq!(Expr::from_f32(-2.5e20), Some(expr("-25*10^19")));
    assert_eq!(Expr::from_f64(f64::NAN), None);
    assert_eq!(Expr::from_integer(i128::MIN), expr("-2^127"));
    let mut rng = Rng::with_seed(3);
    for float in (0..500).map(|_| f64::from_bits(rng.u64(..))).filter(|x| x.is_normal()) {
        assert_eq!(Expr::from_f64(float).unwrap().to_f64(), Some(float));
    }
    let floats =
        ["0", "(10^400 + 1)/(3*10^400)", "-10^400", "10^-400", "x"].map(|x| expr(x).to_f64());
    assert_eq!(floats, [Some(0.0), Some(1.0 / 3.0), Some(f64::NEG_INFINITY), Some(0.0), None]);
    assert_eq!(["6/3", "1/2", "2^63"].map(|x| expr(x).to_i64()), [Some(2), None, None]);
}

#[test]
fn long_integers_give_a_float_if_their_quotient_fits() {
    let value = expr("(3*10^400*x - 1)/(4*10^400 + x)");
    assert!((value.evaluate(|_| Some(2.0f64)).unwrap() - 1.5).abs() < 1e-15);
    assert!((value.evaluate(|_| Some(-2.0f32)).unwrap() + 1.5).abs() < 1e-6);
    assert_eq!(expr("1/10^400").evaluate(|_| None), Ok(0.0));
}

#[test]
fn a_power_is_a_product_of_equal_factors() {
    let mut rng = fastrand::Rng::with_seed(11);
    for exponent in (0..40).map(|case| case % 6) {
        let base = quotient(&mut rng);
        assert_eq!(base.pow(exponent), Ok((0..exponent).map(|_| base.clone()).product()), "{base}");
    }
}

#[test]
fn a_substitution_past_a_limit_is_an_error() {
    for value in ["y^2", "2^1000"] {
        let result = expr("x^4000").substitute(|_| Some(expr(value)));
        assert!(matches!(result, Err(Error::TooLarge { .. })), "{value}");
    }
}

#[test]
fn a_symbol_can_be_the_imaginary_unit() -> Outcome {
    let unit = Symbol::new("I")?;
    for (text, re, im) in [
        ("(1 + I)^10", "0", "32"),
        ("(3 + 4*I)/(1 - 2*I)", "-1", "2"),
        ("(x + I*y)^3/2", "(x^3 - 3*x*y^2)/2", "(3*x^2*y - y^3)/2"),
        ("x/I^7 + I^4", "1", "x"),
        ("0", "0", "0"),
    ] {
        let z = expr(text).to_complex(unit)?;
        assert_eq!((z.re, z.im), (expr(re), expr(im)), "{text}");
    }
    assert_eq!(expr("1/(I^2 + 1)").to_complex(unit), Err(Error::DivisionByZero));
    Ok(())
}

#[test]
fn a_float_that_overflows_is_an_error() {
    for text in ["x^400 - x^399", "x^400/(x^400 + 1)", "1/x^400"] {
        assert_eq!(expr(text).evaluate(|_| Some(10.0)), Err(Error::NotFinite), "{text}");
    }
}
