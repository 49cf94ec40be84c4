//! Identities proved for general elements, with a symbol for every coefficient.

use clifford_core::structure::*;
use clifford_core::symbolic::{Expr, Symmetry};
use clifford_core::{Algebra, Blade, Error, Form, Multivector};

fn general(name: &str, blades: impl Iterator<Item = Blade>) -> Multivector<Expr> {
    blades.enumerate().map(|(k, b)| (b, Expr::symbol(&format!("{name}{k}")).unwrap())).collect()
}

#[test]
fn general_elements_go_to_matrices_and_back() {
    for (p, q) in Classification::all(0..=5).map(Classification::signature) {
        let spinors = Spinors::new(p, q).unwrap();
        let [x, y] = ["x", "y"].map(|name| general(name, Blade::all(p + q)));
        let (algebra, matrix) = (spinors.algebra(), |x| spinors.to_matrix(x).unwrap());
        assert_eq!(spinors.from_matrix(&matrix(&x)).as_ref(), Ok(&x));
        let product = algebra.mul(&x, &y).unwrap();
        assert_eq!(matrix(&x).mul(&algebra, &matrix(&y)), Ok(matrix(&product)));
    }
    let pauli =
        Spinors::new(3, 0).unwrap().to_matrix::<Expr>(&"z*e1 + x*e2 + y*e3".parse().unwrap());
    assert_eq!(pauli.unwrap().to_string(), "[[z, x - y*e23], [x + y*e23, -z]]");
}

#[test]
fn octonions_are_a_moufang_composition_algebra_and_not_associative() {
    let o = Octonions::default();
    let [x, y, z] = ["x", "y", "z"].map(|name| general(name, Blade::all(7).take(8)));
    let m = |a: &_, b: &_| o.mul::<Expr>(a, b).unwrap();
    assert_eq!(m(&z, &m(&x, &m(&z, &y))), m(&m(&m(&z, &x), &z), &y));
    assert_eq!(m(&x, &m(&z, &m(&y, &z))), m(&m(&m(&x, &z), &y), &z));
    assert_eq!(m(&m(&z, &x), &m(&y, &z)), m(&m(&z, &m(&x, &y)), &z));
    assert_eq!(m(&m(&z, &x), &m(&y, &z)), m(&z, &m(&m(&x, &y), &z)));
    let norm = |a: &_| o.norm_squared::<Expr>(a).unwrap();
    assert_eq!(norm(&m(&x, &y)), norm(&x) * norm(&y));
    assert_eq!(norm(&x), x.terms().map(|(_, c)| c * c).sum());
    assert_eq!(m(&x, &o.inverse(&x).unwrap()), Multivector::scalar(1.into()));
    assert!(!o.associator(&x, &y, &z).unwrap().is_zero());
    assert!(o.associator(&x, &x, &z).unwrap().is_zero());
}

#[test]
fn a_quaternion_turns_by_twice_its_angle() {
    let parse = |text: &str| text.parse::<Expr>().unwrap();
    let turned =
        Quaternion::new(["1", "0", "0", "t"].map(parse)).rotate(["1", "0", "z"].map(parse));
    assert_eq!(turned, Some(["(1 - t^2)/(1 + t^2)", "2*t/(1 + t^2)", "z"].map(parse)));
}

#[test]
fn a_family_of_idempotents_is_primitive() {
    let plane = Algebra::<Expr>::signature(2, 0, 0).unwrap();
    let f = "1/2 + 1/2*e1 + t*e2 + t*e12".parse().unwrap();
    assert_eq!(is_primitive(&plane, &f), Ok(true));
    assert_eq!(left_ideal(&plane, &f).unwrap().len(), 2);
    let unknown = Algebra::new(Form::symbolic("g", 2, Symmetry::Symmetric).unwrap());
    assert_eq!(is_primitive(&unknown, &f), Err(Error::NoSignature));
    let extremes = ["1/10^400", "-10^400", "-1/10^400"].map(|text| text.parse::<Expr>().unwrap());
    assert_eq!(signature_of(&Form::diagonal(&extremes).unwrap()), Some((1, 2, 0)));
}
