//! Inputs of the kinds that other libraries got wrong, with their exact values.

use clifford_algebra::{Blade, Element, clifford_algebra};
use num_rational::Rational64;

clifford_algebra!(space, signature = (3, 0));
clifford_algebra!(projective, signature = (3, 0, 1));

#[test]
fn off_diagonal_entries() {
    clifford_algebra!(plane, B = [[2, 1], [1, 3]], dim = 2);
    let (e1, e2) = (plane::Vector::<i64>::E1, plane::Vector::<i64>::E2);
    assert_eq!(e2 * e1 * e2, plane::Vector::new(-3, 2));
}

#[test]
fn non_symmetric_forms() {
    clifford_algebra!(plane, B = [[1, 2], [5, 3]]);
    let e12 = plane::Bivector::<i64>::E12;
    assert_eq!(e12.reverse().to_string(), "3 - e12");
    assert_eq!((e12 * e12).to_string(), "7 + 3*e12");
}

#[test]
fn literals_are_exact() {
    clifford_algebra!(decimal, B = [[0.5, 0], [0, -2.25]]);
    clifford_algebra!(mixed, B = [[-2, 0.5], [1 / 2, -1.]]);
    clifford_algebra!(forms, B = [[1_000, 1e-3], [1e-3, 2f64],],);
    type Q = Rational64;
    assert_eq!(decimal::Bivector::<Q>::E12 * decimal::Bivector::E12, Q::new(9, 8));
    assert_eq!(mixed::Bivector::<Q>::E12 * mixed::Bivector::E12, Q::new(-7, 4));
    assert_eq!(
        forms::Bivector::<Q>::E12 * forms::Bivector::E12,
        Q::new(1 - 2_000_000_000, 1_000_000)
    );
}

#[test]
fn long_decimals_fall_back_to_the_kernel() {
    // Products of three such entries overflow the macro's fractions.
    clifford_algebra!(
        fine,
        B = [[0.5000000000000001, 0, 0], [0, 2.0000000000000003, 0], [0, 0, 3.0000000000000007]]
    );
    let square = fine::Multivector::<f64>::E123 * fine::Multivector::E123;
    assert!((square.scalar + 3.0).abs() < 1e-14);
}

#[test]
fn integers_never_pass_through_floats() {
    clifford_algebra!(line, signature = (1, 0));
    clifford_algebra!(wide, B = [[9007199254740993]]);
    let x = line::Vector::new(94_906_267_i64);
    assert_eq!(x * x, 9_007_199_515_875_289);
    assert_eq!(wide::Vector::<i64>::E1 * wide::Vector::E1, 9_007_199_254_740_993);
}

#[test]
fn duals_with_a_null_generator() {
    use projective::{Bivector, Multivector, Pseudoscalar, Trivector};
    let x = Multivector::from_fn(|i| i as i64 + 1);
    assert_eq!(x.dual().undual(), x);
    assert_eq!(x & Pseudoscalar::E1234, x);
    assert_eq!(Trivector::<i64>::E123 & Trivector::E124, Bivector::E12);
}

#[test]
fn contractions_differ() {
    let (e1, e12) = (space::Vector::<i64>::E1, space::Bivector::E12);
    assert_eq!(e12.left_contract(e1), 0);
    assert_eq!(e1.left_contract(e12), space::Vector::E2);
}

#[test]
fn versors_that_are_not_unit() {
    let (versor, e1) = (2.0_f64 + space::Bivector::E12 * 2.0_f64, space::Vector::E1);
    assert_eq!(versor.transform(e1), Some(space::Vector::new(0.0, -1.0, 0.0)));
    assert_eq!(versor.sandwich(e1), space::Vector::new(0.0, -8.0, 0.0));
    assert_eq!((versor * 0.0).transform(e1), None);
    assert_eq!((versor * 1e200).transform(e1), Some(space::Vector::new(0.0, -1.0, 0.0)));
    assert_eq!(projective::Vector::<f64>::E4.transform(projective::Vector::E1), None);
}

#[test]
fn two_digit_indices() {
    clifford_algebra!(twelve, signature = (12, 0));
    let last = twelve::Vector::<i64>::E_12;
    let first_two = twelve::Vector::<i64>::E1 ^ twelve::Vector::E2;
    assert_eq!((last.e_12, first_two[0]), (1, 1));
    assert_eq!([last.to_string(), first_two.to_string()], ["e_12", "e12"]);
    assert_eq!(last.to_runtime().coefficient("e_12".parse().unwrap()), 1);
    assert_eq!("e12".parse(), Ok(Blade::from_bits(0b11)));
}

#[test]
fn the_zero_form_gives_the_grassmann_algebra() {
    clifford_algebra!(grassmann, B = [[0, 0], [0, 0]]);
    let product: grassmann::Bivector<i32> =
        grassmann::Vector::new(1, 2) * grassmann::Vector::new(3, 4);
    assert_eq!(product.e12, -2);
}
