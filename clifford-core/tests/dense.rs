//! Dense products and inverses against independent values.

mod common;

use serde_json::Value;

#[test]
fn inverses_match_the_reference() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("data/products.json")).unwrap();
    for case in cases.iter().filter(|case| case.get("inverse_a").is_some()) {
        let inverse = common::algebra(case).inverse(&common::multivector(&case["a"]));
        let expected = &case["inverse_a"];
        assert_eq!(inverse.ok(), expected.is_object().then(|| common::multivector(expected)));
    }
}
