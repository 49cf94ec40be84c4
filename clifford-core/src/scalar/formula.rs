//! What generic algorithms ask of a scalar that may be an `Expr`. Any other gives the plain answer.

use core::any::Any;

#[cfg(feature = "symbolic")]
use crate::symbolic::Expr;

/// `$answer`, if the scalar is a formula, and else `$plain`.
macro_rules! ask {
    ($scalar:ident, |$formula:ident| $answer:expr, $plain:expr) => {{
        #[cfg(feature = "symbolic")]
        if let Some($formula) = $scalar.downcast_ref::<Expr>() {
            return $answer;
        }
        _ = $scalar;
        $plain
    }};
}

/// The number of terms of a scalar that has symbols, or 0 for a number.
pub(crate) fn symbolic_terms(scalar: &dyn Any) -> usize {
    ask!(scalar, |x| if x.is_number() { 0 } else { x.term_count() }, 0)
}

/// The binary logarithm of the size of a formula that is a constant.
#[cfg(feature = "alloc")]
pub(crate) fn log_size(scalar: &dyn Any) -> Option<f64> {
    ask!(scalar, |x| x.is_constant().then(|| x.log_modulus().ok())?, None)
}

/// The same for a formula with names, where those are about 1 and no terms cancel.
#[cfg(feature = "alloc")]
pub(crate) fn log_scale(scalar: &dyn Any) -> Option<f64> {
    ask!(scalar, |x| Some(x.log_scale()), None)
}

/// The digits of a formula whose floats have been rounded.
#[cfg(feature = "alloc")]
pub(crate) fn rounded_digits(scalar: &dyn Any) -> Option<usize> {
    ask!(scalar, |x| x.is_rounded().then(|| Some(x.precision()?.digits()))?, None)
}

/// Whether this is a formula of floats that have cancelled. It is zero, but a sum in progress must
/// keep it for its bound on their errors: a later term may be the rest of what it has lost.
#[inline(always)]
pub(crate) fn is_rounded_zero(scalar: &dyn Any) -> bool {
    ask!(scalar, |x| x.is_literal_zero() && x.is_rounded(), false)
}

/// Whether this is a constant float, most of whose digits may be wrong.
#[cfg(feature = "alloc")]
pub(crate) fn is_worn(scalar: &dyn Any) -> bool {
    ask!(scalar, |x| x.is_worn(), false)
}

/// Leaves a doubt if a pivot has lost too many digits for the tests that follow it.
#[cfg(feature = "alloc")]
pub(crate) fn check_pivot(scalar: &dyn Any) {
    ask!(scalar, |x| x.doubt_if_worn(), {})
}

#[cfg(all(test, feature = "symbolic"))]
mod tests {
    use super::super::probe::{Abilities, half_for_long_sums, rounding_error};
    use super::*;

    #[test]
    fn formulas_are_exact_and_grow_in_long_sums() {
        let unbounded = Abilities { is_unbounded: true, ..Abilities::default() };
        assert_eq!((Abilities::of::<Expr>(), rounding_error::<Expr>()), (unbounded, None));
        let [one, sum]: [[Expr; 1]; 2] = ["1", "x + 1"].map(|text| [text.parse().unwrap()]);
        assert!(half_for_long_sums(&one, &one).is_some());
        assert_eq!((symbolic_terms(&sum[0]), half_for_long_sums(&sum, &sum)), (2, None));
    }
}
