//! `I`. Core computes with it as with any symbol, and each result is then brought to `a + b*I`.

use clifford_core::symbolic::{Expr, Symbol};

use super::{Outcome, Value};
use crate::mistake::Mistake;

pub const UNIT: &str = "I";

pub fn reduce(value: Value) -> Outcome {
    if !value.names().contains(UNIT) {
        return Ok(value);
    }
    let unit = Symbol::new(UNIT)?;
    value.map_forms(&|leaf| {
        leaf.map_coefficients(&|x| {
            let z = x.to_complex(unit)?;
            Ok(z.re + z.im * Expr::from(unit))
        })
    })
}

/// For work that tests for zero on the way, and so would miss that `I^2 + 1` is.
pub fn refuse<'a>(values: impl IntoIterator<Item = &'a Value>) -> Outcome<()> {
    if values.into_iter().any(|value| value.names().contains(UNIT)) {
        return Err(not_real());
    }
    Ok(())
}

pub fn not_real() -> Mistake {
    Mistake::new("this needs real coefficients, but `I` is the imaginary unit")
}
