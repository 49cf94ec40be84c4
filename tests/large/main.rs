//! Generated algebras whose products run in the dense kernels.

#[macro_use]
mod laws;

use clifford_algebra::{Algebra, Element, clifford_algebra};
use serde_json::Value;

const DENSE_TRIPLE_DIM: usize = 14;

signatures! { cl_0_1(0, 1, 0) cl_0_7(0, 7, 0) cl_9_0(9, 0, 0) cl_7_3_2(7, 3, 2) cl_9_9(9, 9, 0) }

clifford_algebra!(
    general,
    B = [
        [1, 4, 0, 3, 1, 4, -1, 3, -1],
        [-1, 3, 2, 2, 1, 1, 1, 2, 3],
        [-3, 0, -3, 4, -1, 2, 0, -1, 1],
        [-4, -4, -1, -1, -3, 1, 4, -1, 2],
        [-4, 1, 1, -1, -4, -3, 0, -1, 3],
        [-3, 1, 3, -2, -1, 3, 1, -4, 0],
        [1, -2, -2, -3, -3, -1, 1, -1, 2],
        [0, 3, 2, -1, 1, -2, 2, -3, 3],
        [-1, 2, -1, 1, -2, -3, -4, -1, 1]
    ]
);

#[test]
fn a_dense_form_of_nine_generators_matches_the_reference() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../clifford-core/tests/data/dense.json")).unwrap();
    let value = |key: &str| general::Multivector::from_fn(|i| cases[4][key][i].as_f64().unwrap());
    let (a, b) = (value("a"), value("b"));
    assert_eq!(&a * &b, value("product"));
    assert_eq!(&a ^ &b, value("wedge"));
    assert_eq!(a.left_contract(&b), value("left_contract"));
    assert_eq!(a.right_contract(&b), value("right_contract"));
    assert_eq!(a.reverse(), value("reverse_a"));
    assert_eq!(a.scalar_product(&b), value("product")[0]);
}

#[test]
fn a_squared_norm_is_the_scalar_part_of_a_product() {
    let a = cl_7_3_2::Multivector::from_fn(|i| (i % 7) as i64 - 3);
    assert_eq!(a.norm_squared(), (&a * a.reverse())[0]);
}

#[test]
fn types_on_the_heap_agree_with_the_run_time_algebra() {
    let algebra = Algebra::signature(7, 3, 2).unwrap();
    let coefficient = |i: usize| (i * i % 11) as f64 - 5.0;
    let whole = cl_7_3_2::Multivector::from_fn(coefficient);
    let (even, five) = (whole.even_part(), whole.grade5_part());
    let same = algebra.from_fn(coefficient).unwrap();
    let (a, b) = (same.even_part(), same.grade_part(5));
    assert!(algebra.mul(&a, &b) == Ok((&even * &five).to_runtime()));
    assert!(algebra.wedge(&b, &a) == Ok((&five ^ &even).to_runtime()));
    assert!(algebra.regressive(&a, &b) == Ok((&even & &five).to_runtime()));
    assert!(algebra.inner(&a, &b) == Ok((&even | &five).to_runtime()));
    assert!(algebra.dual(&b) == Ok(five.dual().to_runtime()));
}

#[test]
fn the_functions_of_eighteen_generators_fit_a_stack_of_two_megabytes() {
    let functions = || {
        // The pseudoscalar of Cl(9,9) squares to 1.
        let x = cl_9_9::Pseudoscalar::new(3.0) + 5.0;
        let close = |found: cl_9_9::Even<f64>, scalar: f64, last: f64| {
            let found = found.to_runtime();
            let found: Vec<f64> = found.terms().map(|term| *term.1).collect();
            matches!(found[..], [a, b] if (a - scalar).abs() + (b - last).abs() < 1e-15)
        };
        assert!(close(x.inverse().unwrap(), 5.0 / 16.0, -3.0 / 16.0));
        assert!(close(x.sqrt().unwrap(), 4.5f64.sqrt(), 0.5f64.sqrt()));
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(functions).unwrap().join().unwrap();
}
