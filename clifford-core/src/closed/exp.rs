//! The exponential of a bivector `b`, whose square is `a + w`.
//!
//! Near zero it is a series in that square. Where the squares of the two planes of `b` differ, it
//! is the product of their exponentials. Where those are close or complex, it is the sum of the
//! exponentials in the two halves of the algebra.

use super::plane::{COSH, SINH, plane_exp, small_angle, sum_series};
use super::precision::invertible;
use super::study::{Parts, Study, distinct_roots, half_of, half_square, study_series, study_times};
use super::{Bivector, Measured, real};
use crate::Real;

/// `exp(b)`.
#[inline(always)]
pub fn exp<T: Real, B: Bivector<T> + Measured<T>>(b: &B) -> Parts<T, B> {
    match exp_scaled(b, T::one()) {
        Some(rotor) => rotor,
        None => exp_huge(b.clone()),
    }
}

/// `exp(b)` where the fourth power of `b` overflows, or NaN if `b` is not finite.
#[cold]
fn exp_huge<T: Real, B: Bivector<T> + Measured<T>>(b: B) -> Parts<T, B> {
    let scale = invertible(b.largest());
    match exp_scaled(&(b.clone() * scale.recip()), scale) {
        Some(rotor) => rotor,
        None => (T::nan(), b.clone() * T::nan(), b.wedge_square() * T::nan()),
    }
}

/// `exp(scale b)`, or `None` unless the fourth power of `b` is finite.
#[inline(always)]
pub fn exp_scaled<T: Real, B: Bivector<T>>(b: &B, scale: T) -> Option<Parts<T, B>> {
    let (a, w) = (b.square(), b.wedge_square());
    let q = B::quadvector_square(&w);
    let (scaled_a, scaled_q) = (a * scale * scale, q * scale * scale * scale * scale);
    let limit = small_angle::<T>();
    if squared_radius(scaled_a, scaled_q) <= limit * limit {
        return Some(exp_by_series(&(b.clone() * scale), scaled_a, w * scale * scale, scaled_q));
    }
    if !squared_radius(a, q).is_finite() {
        return None;
    }
    // The squares of the two planes have the sum `a` and the product `q / 4`.
    Some(match distinct_roots(a, q * real(0.25)) {
        Some((large, small)) => exp_by_planes(b, w, large, small, scale),
        None => exp_by_halves(b, w, q.sqrt(), scale),
    })
}

/// A bound on the squares of `a + sqrt q` and `a - sqrt q`, the eigenvalues of `a + w`.
#[inline(always)]
fn squared_radius<T: Real>(a: T, q: T) -> T {
    if q.vanishes() { a * a } else { (a * a + q.abs()) * real(2.0) }
}

/// `exp(b) = C(b b) + S(b b) b`, with the series `C` of [`COSH`] and `S` of [`SINH`].
#[inline(always)]
fn exp_by_series<T: Real, B: Bivector<T>>(b: &B, a: T, w: B::Quadvector, q: T) -> Parts<T, B> {
    let sinh = study_series(SINH, a, q);
    let cosh = if q.vanishes() {
        // The derivative of `C` is `S / 2`.
        Study { scalar: sum_series(COSH, a), slope: sinh.scalar * real(0.5) }
    } else {
        study_series(COSH, a, q)
    };
    (cosh.scalar, study_times(sinh, &w, b), w * cosh.slope)
}

/// `(c1 + s1 b1) (c2 + s2 b2)`, for the planes `b1` and `b2` with the squares `large` and `small`.
///
/// The planes are never formed: `b = b1 + b2`, `w = 2 b1 b2` and `w b / 2 = small b1 + large b2`.
#[inline(always)]
fn exp_by_planes<T: Real, B: Bivector<T>>(
    b: &B,
    w: B::Quadvector,
    large: T,
    small: T,
    scale: T,
) -> Parts<T, B> {
    let (c1, s1) = plane_exp(large, scale);
    let (c2, s2) = if small.vanishes() { (T::one(), scale) } else { plane_exp(small, scale) };
    let slope = (c1 * s2 - s1 * c2) / (large - small);
    let k = Study { scalar: s1 * c2 - slope * small, slope: slope * real(0.5) };
    (c1 * c2, study_times(k, &w, b), w * (s1 * s2 * real(0.5)))
}

/// The sum of the exponentials in the halves `(1 + w / root) / 2` and `(1 - w / root) / 2`.
#[inline]
fn exp_by_halves<T: Real, B: Bivector<T>>(
    b: &B,
    w: B::Quadvector,
    root: T,
    scale: T,
) -> Parts<T, B> {
    let (c1, b1) = exp_in_half(b, &w, root, scale);
    let (c2, b2) = exp_in_half(b, &w, -root, scale);
    ((c1 + c2) * real(0.5), b1 + b2, w * ((c1 - c2) * real(0.5) / root))
}

/// The scalar and the bivector of `exp(scale b)` in the half where `w` is `root`.
fn exp_in_half<T: Real, B: Bivector<T>>(b: &B, w: &B::Quadvector, root: T, scale: T) -> (T, B) {
    let mut half = half_of(b, w, root);
    // A large angle in the other half leaks rounding errors into this one, which would spoil the
    // norm. A second projection removes them, unless they are all that there is.
    let leak = root.abs().sqrt() * T::epsilon();
    let size = half_square(&half).abs();
    let is_only_leak = size > T::zero() && size <= leak * leak * real(64.0);
    if is_only_leak && leak * scale > real(1e-3) {
        half = half * T::zero();
    } else if leak * scale > T::epsilon() * real(16.0) {
        half = half_of(&half, w, root);
    }
    let (cosh, sinh) = plane_exp(half_square(&half), scale);
    (cosh, half * sinh)
}
