//! The run-time algebra against independent values.

mod common;

use clifford_core::{Algebra, Blade, Error, Form, Multivector, Ring};
use num_complex::Complex;
use num_dual::Dual64;
use serde_json::Value;

fn term<T: Ring>(name: &str, value: T) -> Multivector<T> {
    Multivector::term(name.parse().unwrap(), value)
}

#[test]
fn products_match_the_reference() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("data/products.json")).unwrap();
    assert_eq!(cases.len(), 21);
    for case in &cases {
        let algebra = common::algebra(case);
        let value = |key: &str| common::multivector(&case[key]);
        let (a, b) = (value("a"), value("b"));
        assert_eq!(algebra.mul(&a, &b), Ok(value("product")));
        assert_eq!(&a ^ &b, value("wedge"));
        assert_eq!(algebra.left_contract(&a, &b), Ok(value("left_contract")));
        assert_eq!(algebra.right_contract(&a, &b), Ok(value("right_contract")));
        assert_eq!(algebra.reverse(&a), Ok(value("reverse_a")));
    }
}

#[test]
fn inner_product_is_the_lowest_grade_of_each_pair() {
    let mut rng = fastrand::Rng::with_seed(1);
    let algebra = Algebra::new(Form::from_fn(4, |_, _| rng.i64(-3..4)).unwrap());
    let [a, b] = [(); 2].map(|()| algebra.from_fn(|_| rng.i64(-3..4)).unwrap());
    let part = |(r, s): (usize, usize)| {
        algebra.mul(&a.grade_part(r), &b.grade_part(s)).unwrap().grade_part(r.abs_diff(s))
    };
    let expected = (0..25).map(|k| (k / 5, k % 5)).map(part).sum();
    assert_eq!(algebra.inner(&a, &b), Ok(expected));
}

#[test]
fn blades_come_by_grade_then_lexicographically() {
    let names: Vec<String> = Blade::all(3).map(|blade| blade.to_string()).collect();
    assert_eq!(names, ["Id", "e1", "e2", "e3", "e12", "e13", "e23", "e123"]);
    for dim in [0, 1, 7, 12] {
        let blades: Vec<Blade> = Blade::all(dim).collect();
        assert_eq!(blades.len(), 1 << dim);
        assert!(blades.is_sorted_by(|a, b| a < b));
        for (position, blade) in (0..).zip(blades) {
            assert_eq!(blade.position(dim), Some(position));
            assert_eq!(blade.to_string().parse(), Ok(blade));
        }
    }
    assert_eq!(Blade::of_grade(64, 63).count(), 64);
    assert_eq!(Blade::pseudoscalar(64).position(64), Some(u64::MAX));
}

#[test]
fn bad_names_are_refused() {
    for name in ["", "e", "e0", "e11", "e21", "e_", "e1_", "e_65", "x1", "e1x", "e_+1", "eé"] {
        assert_eq!(name.parse::<Blade>(), Err(Error::BladeName), "{name}");
    }
}

#[test]
fn sixty_four_generators_anticommute() {
    let algebra = Algebra::<i64>::signature(32, 32, 0).unwrap();
    let (first, last) = (algebra.generator(0).unwrap(), algebra.generator(63).unwrap());
    assert_eq!(algebra.product([&last, &first, &last]), Ok(first));
}

#[test]
fn bad_input_names_its_cause() {
    assert_eq!(
        Form::from_rows([vec![1, 0], vec![1]]),
        Err(Error::NotSquare { row: 1, len: 1, dim: 2 })
    );
    assert_eq!(
        Form::<i64>::signature(60, 5, 0),
        Err(Error::TooManyGenerators { dim: 65, limit: 64 })
    );
    let plane = Algebra::signature(1, 0, 1).unwrap();
    let (e2, e3) = (term("e2", 1.0), term("e3", 1.0));
    assert_eq!(plane.mul(&e2, &e3), Err(Error::UnknownGenerator { index: 2, dim: 2 }));
    assert_eq!(plane.transform(&e2, &e2), Err(Error::NotInvertible));
}

#[test]
fn a_derivative_survives_a_zero_value() {
    let line = Algebra::signature(1, 0, 0).unwrap();
    let product = line.mul(&term("e1", Dual64::new(0.0, 1.0)), &term("e1", Dual64::new(3.0, 0.0)));
    assert_eq!(product.unwrap().scalar_part().eps, 3.0);
}

#[test]
fn sums_print_as_written_by_hand() {
    assert_eq!(
        (term("e1", -1) + term("e12", i64::MIN)).to_string(),
        "-e1 - 9223372036854775808*e12"
    );
    assert_eq!(format!("{:.2}", term("Id", 1.0) + term("e2", -0.5)), "1.00 - 0.50*e2");
    assert_eq!(term("e1", Complex::new(-1, 2)).to_string(), "(-1+2i)*e1");
    assert_eq!(term("e1", Complex::new(-0.0, 0.0)).to_string(), "0");
}
