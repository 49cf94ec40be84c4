//! The functions of `s + y` where `y y` is a scalar: circular, hyperbolic and null in one.
//!
//! They are written in the square of `y`, in which they are smooth. Near zero they are series, so
//! that no root of zero spoils a derivative.

use super::gauge::real;
use crate::Real;

/// `cosh(sqrt z)`, for `|z|` up to [`SMALL_ANGLE`].
pub(super) const COSH: [f64; 7] = alternate_factorials(0);
/// `sinh(sqrt z) / sqrt z`, for `|z|` up to [`SMALL_ANGLE`].
pub(super) const SINH: [f64; 7] = alternate_factorials(1);
pub(super) const SMALL_ANGLE: f64 = 1.0 / 16.0;

/// `asinh(sqrt z) / sqrt z`, for `|z|` up to [`SMALL_SINE`].
pub(super) const ASINH: [f64; 8] = {
    let mut series = [1.0; 8];
    let mut k = 1;
    while k < series.len() {
        let odd = (2 * k - 1) as f64;
        series[k] = -series[k - 1] * odd * odd / ((odd + 1.0) * (odd + 2.0));
        k += 1;
    }
    series
};
pub(super) const SMALL_SINE: f64 = 1.0 / 256.0;

pub(super) const fn inverse_factorial(k: usize) -> f64 {
    if k == 0 { 1.0 } else { inverse_factorial(k - 1) / k as f64 }
}

const fn alternate_factorials<const N: usize>(first: usize) -> [f64; N] {
    let mut series = [0.0; N];
    let mut k = 0;
    while k < N {
        series[k] = inverse_factorial(first + 2 * k);
        k += 1;
    }
    series
}

#[inline(always)]
fn horner<T: Real, const N: usize>(series: [f64; N], z: T) -> T {
    series[..N - 1].iter().rev().fold(real(series[N - 1]), |sum: T, &k| sum * z + real(k))
}

/// `(c, s)` with `exp(scale y) = c + s y`, given the `square` of `y`.
#[inline]
pub(super) fn exp<T: Real>(square: T, scale: T) -> (T, T) {
    let z = square * scale * scale;
    if z.abs() <= real(SMALL_ANGLE) {
        return (horner(COSH, z), horner(SINH, z) * scale);
    }
    let length = square.abs().sqrt();
    let angle = length * scale;
    let (sine, cosine) =
        if square < T::zero() { angle.sin_cos() } else { (angle.sinh(), angle.cosh()) };
    (cosine, sine / length)
}

/// `k` with `log(scalar + y) = k y`, where `scalar^2 - square = 1`. `None` at or below -1.
#[inline]
pub(super) fn log<T: Real>(scalar: T, square: T) -> Option<T> {
    let length = square.abs().sqrt();
    if scalar > T::zero() && square.abs() <= real(SMALL_SINE) {
        Some(horner(ASINH, square))
    } else if square < T::zero() {
        Some(length.atan2(scalar) / length)
    } else {
        (scalar > T::zero()).then(|| length.asinh() / length)
    }
}
