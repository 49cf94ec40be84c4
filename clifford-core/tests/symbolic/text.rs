//! Parsing and printing.

use std::fmt::Display;
use std::str::FromStr;

use clifford_core::symbolic::{Expr, Index, IndexedMultivector, Symbol, reorder};
use clifford_core::text::{MAX_DEPTH, Notation};
use clifford_core::{Algebra, Blade, Error, Multivector, Ring};
use fastrand::Rng;
use num_complex::Complex;
use num_rational::BigRational;

use crate::scalars::quotient;
use crate::{expr, indexed, mv};

fn assert_round_trips<T: Ring + Display + FromStr + PartialEq>(
    mut value: impl FnMut(&mut Rng) -> T,
) {
    let mut rng = Rng::with_seed(1);
    for case in 0..200 {
        let mask = Blade::pseudoscalar([0, 2, 9, 12, 64][case % 5]).bits();
        let term = |_| (Blade::from_bits(rng.u64(..) & rng.u64(..) & mask), value(&mut rng));
        let a: Multivector<T> = (0..if mask < 4 { case % 2 } else { case % 4 }).map(term).collect();
        for text in [a.to_string(), a.to_text(Notation::Wedge)] {
            assert_eq!(text.parse().as_ref(), Ok(&a), "{text}");
        }
    }
}

#[test]
fn what_is_printed_parses_back() {
    assert_round_trips(|rng| [i64::MIN, -1, 1, 11, i64::MAX][rng.usize(..5)]);
    assert_round_trips(|rng| [f64::INFINITY, -1.0, 1e-300, rng.f64() - 0.5][rng.usize(..4)]);
    assert_round_trips(|rng| BigRational::new(rng.i8(..).into(), rng.i8(1..4).into()));
    assert_round_trips(|rng| Complex::new(rng.i64(-2..3), rng.i64(-2..3)));
    assert_round_trips(quotient);
    let mixed = indexed("(α - B[i,10])/(2*x_1)*eiwe_10we3 - ewwee/x^2 + eta*eZ - 1/2 + e_64");
    assert_eq!(mixed.terms().len(), 5);
    for notation in [Notation::Compact, Notation::Wedge] {
        assert_eq!(indexed(&mixed.to_text(notation)), mixed);
    }
}

#[test]
fn indices_come_in_any_order() {
    for text in ["e312", "e3we1we2", "-e21we3", "e2_3_1", "e_3we12", "e123 + e1we1"] {
        assert_eq!(text.parse(), Ok(Multivector::term(Blade::from_bits(7), 1)), "{text}");
        assert_eq!(mv(text).to_string(), "e123");
    }
    assert_eq!(mv("e_12we1 + e12 + e_12").to_string(), "e_12 + e12 - e1_12");
    assert_eq!(indexed("ekweiwej + eiwei + ejwe2").to_string(), "-e2wej + eiwejwek");
    assert_eq!(reorder(&mut [2, 1, 2].map(Index::Number)), None);
    assert_eq!(IndexedMultivector::monomial([Index::Number(0)]), Err(Error::GeneratorIndex));
}

#[test]
fn the_order_of_print_does_not_depend_on_the_first_use() {
    for [b, a] in [["late_b", "late_a"].map(expr), {
        let [a, b] = ["soon_a", "soon_b"].map(expr);
        [b, a]
    }] {
        let text = (&a * &b / (&b * &b - &a * &a + Expr::from(1))).to_string();
        assert_eq!(text.replace("late_", "").replace("soon_", ""), "-a*b/(a^2 - b^2 - 1)");
    }
}

#[test]
fn text_reads_as_people_type_it() {
    let pasted = "\u{feff} −2.5e−1 * e1\r\n\t+ - .5*e21 + 3.\n";
    assert_eq!(mv(pasted).to_string(), "3 - 1/4*e1 + 1/2*e12");
    assert_eq!(pasted.parse::<Multivector<f64>>().unwrap().to_string(), "3 - 0.25*e1 + 0.5*e12");
    assert_eq!(expr("-x^2 + 2^-1 - 8/2/2 + B[ 1, j ]*-1").to_string(), "-x^2 - B[1,j] - 3/2");
    assert_eq!(expr(&("-+".repeat(100_001) + "x")), expr("-x"));
}

#[test]
fn a_missing_star_makes_no_power_of_ten() {
    assert_eq!(fault::<Multivector<f64>>("1 - 0.5e12 + e3").0, 4);
    let powers = "2e3*e1 + 2E1 + 1e+1 + 1e10*e2";
    assert_eq!(mv(powers).to_string(), "30 + 2000*e1 + 10000000000*e2");
    assert_eq!(powers.parse::<Multivector<f64>>().unwrap().to_string(), mv(powers).to_string());
    assert_eq!(expr("2e1"), expr("20"));
}

fn fault<T: FromStr<Err = Error>>(text: &str) -> (usize, String) {
    match text.parse::<T>().err() {
        Some(Error::Parse { position, reason }) => (position, reason),
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn errors_give_the_position_and_the_cause() {
    let formulas = [
        ("", 0, "expected a number"),
        ("α + * 2", 4, "expected a number"),
        ("x + 2e1", 4, "write `2*e1`"),
        ("3e12*alpha", 0, "write `3*e12`"),
        ("1 + 2e1 * (x + y)", 4, "write `2*e1`"),
        ("2 e1", 2, "expected an operator"),
        ("(a + b", 6, "expected `)`"),
        ("x*e1we10", 2, "`e_10`"),
        ("e0", 0, "expected a monomial"),
        ("e1 * e2", 5, "needs a form"),
        ("e1 ^ e2", 3, "a wedge is written"),
        ("1/e1", 2, "only a scalar"),
        ("a/(b - b)", 2, "division by zero"),
        ("x^y", 2, "integer exponent"),
        ("x^4096", 2, "4095"),
        ("1e99999999999999999999", 0, "1048576"),
        ("B[1;2]", 3, "expected `,`"),
        ("B[1,]", 4, "expected an index"),
        ("1 + ei", 4, "IndexedMultivector"),
        ("x^4000*x^4000", 13, "4095"),
    ];
    for (text, position, cause) in formulas {
        let fault = fault::<Multivector<Expr>>(text);
        assert!(fault.0 == position && fault.1.contains(cause), "{text}: {fault:?}");
    }
    for (text, position) in
        [("", 0), ("1 +", 3), ("e1 + 0.5*e2", 5), ("2*x", 2), ("2*ei", 2), ("(1", 2)]
    {
        assert_eq!(fault::<Multivector<i64>>(text).0, position, "{text}");
    }
    let error = "x + e1".parse::<Expr>().unwrap_err();
    assert_eq!(error.to_string(), "at character 5: expected a scalar, not a monomial");
    for name in ["", "1x", "a b", "Id", "e1", "ei", "e1wej", "e0"] {
        assert_eq!(Symbol::new(name), Err(Error::SymbolName), "{name}");
    }
}

#[test]
fn nesting_and_expansion_are_limited() {
    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(expr(&nested(MAX_DEPTH)), expr("x"));
    let refusal = (MAX_DEPTH, "too many open parentheses; the limit is 64".into());
    assert_eq!(fault::<Expr>(&nested(100_000)), refusal);
    let factors: Vec<String> = (0..40).map(|k| format!("(p{k} + q{k})")).collect();
    assert!(fault::<Expr>(&factors.join("*")).1.contains("bytes of memory"));
}

#[test]
fn any_text_gives_a_value_or_an_error() {
    let pieces: Vec<&str> =
        "e w 1 2 0 _ i x Id e1 e2 + - − * / ^ ( ) [ ] , . é ²".split(' ').collect();
    let (mut rng, mut values) = (Rng::with_seed(2), 0);
    for _ in 0..30_000 {
        let text: String = (0..rng.usize(..8)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        if let Ok(value) = text.parse::<IndexedMultivector>() {
            assert_eq!(indexed(&value.to_string()), value, "{text}");
            values += 1;
        }
        if let Ok(value) = text.parse::<Multivector<i64>>() {
            assert_eq!(value.map(|&x| Expr::from(x)), mv(&text), "{text}");
        }
    }
    assert!(values > 1000);
}

#[test]
fn latex() -> Result<(), Error> {
    let a = indexed("1 - x - alpha^2/2*e1 + (g12 - B[1,j])*e2wej - (a + my_b)/c*e1_2_10");
    let expected = r"-x + 1 - \frac{1}{2} \alpha^{2} e_{1} + \left(-B_{1,j} + g_{12}\right) e_{2} \wedge e_{j} - \frac{a + \mathit{my\_b}}{c} e_{1} \wedge e_{2} \wedge e_{10}";
    assert_eq!(a.to_text(Notation::Latex), expected);
    let names = expr("x_1 + α*Ω_2*dθ").to_text(Notation::Latex);
    assert_eq!(names, r"\mathit{d{\theta}} {\Omega}_{2} {\alpha} + x_{1}");
    let ratios: Multivector<BigRational> = "-3/4*e1 - e2".parse()?;
    assert_eq!(ratios.to_text(Notation::Latex), r"-\frac{3}{4} e_{1} - e_{2}");
    let table = Algebra::<i64>::signature(0, 0, 1)?.table(Algebra::mul)?;
    let expected = "\\begin{array}{cc}\n1 & e_{1} \\\\\ne_{1} & 0\n\\end{array}";
    assert_eq!(table.to_text(Notation::Latex), expected);
    assert_eq!(table.get("e1".parse()?, Blade::SCALAR), Some(&"e1".parse()?));
    assert_eq!(table.get("e2".parse()?, Blade::SCALAR), None);
    Ok(())
}
