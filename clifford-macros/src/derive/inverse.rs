//! Inverses in closed form, where multiplying by involutions of an element leaves a scalar.

use clifford_core::Blade;

use super::evaluator::{Evaluator, Outcome, Value};
use crate::simplify::Scaled;

impl Evaluator<'_> {
    /// An `adjugate` and a scalar with `x adjugate = scalar`, if one of the known ways gives them.
    pub fn adjugate(&mut self, x: &Value) -> Outcome<Option<(Value, Scaled)>> {
        let reverse = self.reverse(x)?;
        if x.unit {
            return Ok(Some((reverse, self.norm_squared(x)?)));
        }
        let mut partial = Vec::new();
        for factor in [reverse.involute(), reverse] {
            let product = self.mul(x, &factor)?;
            match product.as_scalar() {
                Some(scalar) => return Ok(Some((factor, scalar))),
                None => partial.push((factor, product)),
            }
        }
        for (factor, product) in partial {
            // A scalar plus a part whose square is a scalar inverts like a complex number.
            let conjugate = product.signed(|blade| blade != Blade::SCALAR);
            if let Some(scalar) = self.mul(&product, &conjugate)?.as_scalar() {
                return Ok(Some((self.mul(&factor, &conjugate)?, scalar)));
            }
        }
        Ok(None)
    }
}
