//! Generated algebras whose products run in the dense kernels.

#[macro_use]
mod laws;

use clifford_algebra::clifford_algebra;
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
