//! Reads `data/*.json`: random cases computed by an independent exact implementation in Python.

use clifford_core::{Algebra, Blade, Form, Multivector};
use num_rational::BigRational;
use serde_json::Value;

pub fn number(text: &Value) -> BigRational {
    text.as_str().unwrap().parse().unwrap()
}

pub fn algebra(case: &Value) -> Algebra<BigRational> {
    let row = |row: &Value| row.as_array().unwrap().iter().map(number).collect::<Vec<_>>();
    Algebra::new(Form::from_rows(case["B"].as_array().unwrap().iter().map(row)).unwrap())
}

/// From an object such as `{"e1we2": "3/4"}`.
pub fn multivector(terms: &Value) -> Multivector<BigRational> {
    let blade = |name: &str| {
        let indices = name.split('w').filter_map(|part| part.strip_prefix('e'));
        Blade::from_bits(indices.map(|index| 1 << (index.parse::<u32>().unwrap() - 1)).sum())
    };
    terms.as_object().unwrap().iter().map(|(name, value)| (blade(name), number(value))).collect()
}
