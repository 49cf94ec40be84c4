//! The tolerances of every function, and what they need to know of a scalar's precision and range.
//!
//! Each applies to sizes, never to raw coefficients. docs/functions.md lists them for users.

use super::real;
use crate::Real;

/// A scalar whose epsilon is above this has single precision. Any other has double precision.
pub const SINGLE_EPSILON: f64 = 1e-10;

/// Whether `T` has single precision.
#[inline(always)]
pub fn is_single<T: Real>() -> bool {
    T::epsilon() > real(SINGLE_EPSILON)
}

/// The most by which a logarithm or a root may miss its argument when undone, as a share of the
/// argument's size: half of the digits.
#[inline(always)]
pub fn round_trip_bound<T: Real>(epsilon: T) -> T {
    epsilon.sqrt()
}

/// An element whose condition number passes this has no inverse. Its matrix has so many `rows`.
pub fn condition_limit(epsilon: f64, rows: f64) -> f64 {
    1.0 / (4.0 * rows * epsilon)
}

/// A squared norm `a + w` is a zero divisor once `a a - w w` is within so many rounding errors of
/// `a a`.
pub const ZERO_DIVISOR: f64 = 16.0;

/// The closed form of an inverse stands if its divisor is at least this share of the terms that add
/// up to it. Otherwise the general route decides.
#[inline(always)]
pub fn least_divisor(single: bool) -> f64 {
    if single { 1e-3 } else { 1e-6 }
}

/// The share of a size below which elimination takes what is left for rounding error.
#[cfg(feature = "alloc")]
pub fn elimination_tolerance(single: bool) -> f64 {
    if single { 1e-4 } else { 1e-10 }
}

/// Whether this sum of squares is finite, and has lost no digit to underflow.
#[inline(always)]
pub fn is_sum_in_range<T: Real>(sum: T) -> bool {
    sum >= T::min_positive_value() / T::epsilon() && sum <= T::max_value()
}

/// The number nearest to `size` that is normal, as is its reciprocal.
#[inline(always)]
pub fn invertible<T: Real>(size: T) -> T {
    size.max(T::min_positive_value()).min(T::min_positive_value().recip())
}
