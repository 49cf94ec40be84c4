//! The functions of `s + y` where `y y` is a scalar: circular, hyperbolic and null in one.
//!
//! They are written in the square of `y`, in which they are smooth. Near zero they are series, so
//! that no root of zero spoils a derivative.

use super::precision::is_single;
use super::real;
use crate::Real;

/// `cosh(sqrt z)`, the sum of `z^k / (2k)!`.
pub const COSH: [f64; 7] =
    [1.0, 1.0 / 2.0, 1.0 / 24.0, 1.0 / 720.0, 1.0 / 40320.0, 1.0 / 3628800.0, 1.0 / 479001600.0];

/// `sinh(sqrt z) / sqrt z`, the sum of `z^k / (2k + 1)!`.
pub const SINH: [f64; 7] = [
    1.0,
    1.0 / 6.0,
    1.0 / 120.0,
    1.0 / 5040.0,
    1.0 / 362880.0,
    1.0 / 39916800.0,
    1.0 / 6227020800.0,
];

/// The largest `|z|` at which [`COSH`] and [`SINH`] give every digit. In single precision that is
/// just past `(pi / 2)^2`, so it covers every rotation up to a half turn.
#[inline(always)]
pub fn small_angle<T: Real>() -> T {
    if is_single::<T>() { real(2.5) } else { real(1.0 / 16.0) }
}

/// `asinh(sqrt z) / sqrt z`, for `|z|` up to [`SMALL_SINE`].
pub const ASINH: [f64; 8] = [
    1.0,
    -1.0 / 6.0,
    3.0 / 40.0,
    -5.0 / 112.0,
    35.0 / 1152.0,
    -63.0 / 2816.0,
    231.0 / 13312.0,
    -143.0 / 10240.0,
];
pub const SMALL_SINE: f64 = 1.0 / 256.0;

/// `atanh(sqrt z) / sqrt z` in single precision, for `|z|` up to `tan^2(pi / 8)`.
const ATANH: [f64; 9] = [
    1.0,
    1.0 / 3.0,
    1.0 / 5.0,
    1.0 / 7.0,
    1.0 / 9.0,
    1.0 / 11.0,
    1.0 / 13.0,
    1.0 / 15.0,
    1.0 / 17.0,
];

/// An angle with a cosine below this is near pi, where the logarithm has its cut.
pub const NEAR_CUT: f64 = -0.98;

/// The sum of `series[k] z^k`, by Horner's rule.
#[inline(always)]
pub fn sum_series<T: Real, const N: usize>(series: [f64; N], z: T) -> T {
    let mut sum: T = real(series[N - 1]);
    for k in 1..N {
        sum = sum * z + real(series[N - 1 - k]);
    }
    sum
}

/// `(c, s)` with `exp(scale y) = c + s y`, given the `square` of `y`.
#[inline(always)]
pub fn plane_exp<T: Real>(square: T, scale: T) -> (T, T) {
    let z = square * scale * scale;
    if z.abs() <= small_angle::<T>() {
        return (sum_series(COSH, z), sum_series(SINH, z) * scale);
    }
    let length = square.abs().sqrt();
    let angle = length * scale;
    let (sine, cosine) =
        if square < T::zero() { angle.sin_cos() } else { (angle.sinh(), angle.cosh()) };
    (cosine, sine / length)
}

/// `k` with `log(scalar + y) = k y`, where `scalar^2 - square = 1`. `None` at or below -1.
#[inline(always)]
pub fn plane_log<T: Real>(scalar: T, square: T) -> Option<T> {
    let is_short_boost_or_turn = square + square <= scalar * scalar && scalar > real(NEAR_CUT);
    let k = if is_single::<T>() && is_short_boost_or_turn {
        log_by_bisection(scalar, square)
    } else {
        log_by_arcs(scalar, square)
    };
    k.is_finite().then_some(k)
}

/// [`plane_log`] with no branch and no call, in single precision.
///
/// Adding its modulus to `x + y` halves its angle. After three halvings the tangent `|y| / x` is
/// small, and the angle is a short series in it.
#[inline(always)]
fn log_by_bisection<T: Real>(scalar: T, square: T) -> T {
    let mut x = scalar;
    for _ in 0..3 {
        x = x + (x * x - square).sqrt();
    }
    let reciprocal = x.recip();
    sum_series(ATANH, square * reciprocal * reciprocal) * (reciprocal * real(8.0))
}

/// [`plane_log`] at any angle and in any precision, or NaN.
#[inline]
fn log_by_arcs<T: Real>(scalar: T, square: T) -> T {
    if scalar > T::zero() && square.abs() <= real(SMALL_SINE) {
        return sum_series(ASINH, square);
    }
    let length = square.abs().sqrt();
    if square < T::zero() {
        length.atan2(scalar) / length
    } else if scalar > T::zero() {
        length.asinh() / length
    } else {
        T::nan()
    }
}
