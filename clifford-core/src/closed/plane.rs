//! The functions of `s + y` where `y y` is a scalar: circular, hyperbolic and null in one.
//!
//! They are written in the square of `y`, in which they are smooth. Near zero they are series, so
//! that no root of zero spoils a derivative.

use core::f64::consts::PI;

use super::precision::is_single;
use super::{real, takes_shortcuts};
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

/// The even and the odd terms of a polynomial in `z = u u` that is `(atan u - u) / u^3` in single
/// precision. It is the one of least relative error in `atan u` for `|u|` up to 1, which is 2e-8.
const ATAN_EVEN: [f64; 4] = [-0.333331527, -0.142110552, -0.0755221282, -0.0163679158];
const ATAN_ODD: [f64; 4] = [0.199937728, 0.10666004, 0.0432118423, 0.00292068899];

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

/// `y.atan2(x)` for finite arguments that are not both zero.
///
/// In single precision it is within two epsilons, and takes half of the time of the library's.
#[inline(always)]
pub fn arc_tangent<T: Real>(y: T, x: T) -> T {
    if !takes_shortcuts::<T>() || !is_single::<T>() {
        return y.atan2(x);
    }
    // The nearest axis, in half turns, and the tangent of the angle from it.
    let is_steep = y.abs() > x.abs();
    let level = if x < T::zero() { T::one() } else { T::zero() };
    let axis = if is_steep { real(0.5) } else { level };
    let u = (if is_steep { -x } else { y }) / (if is_steep { y } else { x });
    let z = u * u;
    let series = sum_series(ATAN_EVEN, z * z) + sum_series(ATAN_ODD, z * z) * z;
    (axis * real(PI)).copysign(y) + (u + u * z * series)
}

/// `k` with `log(scalar + y) = k y`, where `scalar^2 - square = 1`. `None` at or below -1.
#[inline(always)]
pub fn plane_log<T: Real>(scalar: T, square: T) -> Option<T> {
    let length = square.abs().sqrt();
    let k = if scalar > T::zero() && square.abs() <= real(SMALL_SINE) {
        sum_series(ASINH, square)
    } else if square < T::zero() {
        arc_tangent(length, scalar) * length.recip()
    } else {
        length.asinh() / length
    };
    // A shader may take every number to be finite, so the cut has a test of its own.
    ((scalar > T::zero() || square < T::zero()) && k.is_finite()).then_some(k)
}
