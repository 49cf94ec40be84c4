//! What the closed forms need to know of the scalar's precision and range.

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
pub fn round_trip_bound<T: Real>() -> T {
    T::epsilon().sqrt()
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
