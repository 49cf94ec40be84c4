//! The logarithm and the square root of a unit rotor `r + b + w`.
//!
//! The rotor is a product `(c1 + t1) (c2 + t2)` of turns or boosts in two commuting planes. So
//! `r = c1 c2`, `b = c2 t1 + c1 t2` and `w = t1 t2`, and `b b = a + 2 r w`. Its eigenvalues have the
//! cosines `r + sqrt q` and `r - sqrt q`. Where one of those is -1 or less, both functions have
//! their cut. Near it, a result is given only if it undoes to the rotor.

use super::exp::exp;
use super::plane::{ASINH, NEAR_CUT, SMALL_SINE, plane_log};
use super::precision::round_trip_bound;
use super::study::{
    Parts, Study, distinct_roots, half_of, half_square, inverse_root, study_series, study_times,
};
use super::{Bivector, Measured, real};
use crate::Real;

/// The principal logarithm of a unit rotor.
#[inline(always)]
pub fn log<T: Real, B: Bivector<T> + Measured<T>>(rotor: Parts<T, B>) -> Option<B> {
    let (r, b, w) = rotor;
    let q = B::quadvector_square(&w);
    let margin = r - real(NEAR_CUT);
    let is_clear_of_cut = margin > T::zero() && (q.vanishes() || margin * margin > q);
    if !is_clear_of_cut {
        log_near_cut(r, b, w)
    } else if q.vanishes() {
        log_of_screw(r, &b, w)
    } else {
        log_of_two_planes(r, &b, w)
    }
}

/// `asinh(b)`, as a series in `b b = a + 2 r w`.
#[inline(always)]
fn log_by_series<T: Real, B: Bivector<T>>(r: T, b: &B, a: T, w: B::Quadvector, q: T) -> B {
    let twice = r + r;
    let k = study_series(ASINH, a, if q.vanishes() { q } else { twice * twice * q });
    study_times(k, &(w * twice), b)
}

/// The flat case: a turn `r + t` and a slide `1 + n` along its axis.
///
/// With `log(r + t) = k t`, the logarithm is `k t + n`, where `b = t + r n` and `w b = a n`.
#[inline(always)]
fn log_of_screw<T: Real, B: Bivector<T>>(r: T, b: &B, w: B::Quadvector) -> Option<B> {
    let a = b.square();
    if a.abs() <= real(SMALL_SINE) && r > T::zero() {
        return Some(log_by_series(r, b, a, w, T::zero()));
    }
    let k = plane_log(r, a)?;
    // Towards -1, `w` is small, and `b ^ b = 2 r w` knows it better than its own digits do. This
    // mean of the two has the weights `r r` and `-a`, which add up to 1.
    let w = if a < T::zero() { b.wedge_square() * (r * real(0.5)) + w * -a } else { w };
    Some(study_times(Study { scalar: k, slope: (T::one() - k * r) / a }, &w, b))
}

/// [`log_of_screw`] near -1, where `k` is huge and must not meet the slide.
fn log_of_screw_near_cut<T: Real, B: Bivector<T>>(r: T, b: &B) -> Option<B> {
    let k = plane_log(r, b.square())?;
    let Some(along) = part_along_axis(b) else { return Some(b.clone() * k) };
    let turn = b.clone() + along.clone() * -T::one();
    // Once more, for what rounding left of the slide.
    let turn = turn.clone() + part_along_axis(&turn)? * -T::one();
    Some(turn * k + along * r.recip())
}

/// The null part of `b` that commutes with the rest: `(b ^ b) b / (2 a)`.
fn part_along_axis<T: Real, B: Bivector<T>>(b: &B) -> Option<B> {
    b.times(&(b.wedge_square() * (real::<T>(0.5) / b.square())))
}

/// The case of two planes, neither of which need be null.
#[inline]
fn log_of_two_planes<T: Real, B: Bivector<T>>(r: T, b: &B, w: B::Quadvector) -> Option<B> {
    // Towards -1, `w` is small, and `b ^ b = 2 r w` knows it better than its own digits do.
    let w = if r < real(-0.5) { b.wedge_square() * (real::<T>(0.5) / r) } else { w };
    let (a, q) = (b.square(), B::quadvector_square(&w));
    let squared_radius = (a * a + (r * r * q * real(4.0)).abs()) * real(2.0);
    if squared_radius <= real(SMALL_SINE * SMALL_SINE) && r > real(0.75) {
        return Some(log_by_series(r, b, a, w, q));
    }
    // The squares of `t1` and `t2` have the sum `a - 2 q` and the product `q`.
    let Some((large, small)) = distinct_roots(a - q - q, q) else {
        let root = q.sqrt();
        return Some(log_in_half(r, b, &w, root)? + log_in_half(r, b, &w, -root)?);
    };
    // The plane that turns less has a positive cosine, which makes the result the principal one.
    let (high, low) = if large > small { (large, small) } else { (small, large) };
    let c1 = (T::one() + high).sqrt();
    let c2 = r / c1;
    let (k1, k2) = (plane_log(c1, high)?, plane_log(c2, low)?);
    // `k1 t1 + k2 t2`, in terms of `b` and `w b = c1 low t1 + c2 high t2`.
    let gap = high - low;
    let scalar = k1 * c2 * (high / gap) - k2 * c1 * (low / gap);
    Some(study_times(Study { scalar, slope: (k2 * c2 - k1 * c1) / gap }, &w, b))
}

/// The logarithm in the half where `w` is `root`.
fn log_in_half<T: Real, B: Bivector<T>>(r: T, b: &B, w: &B::Quadvector, root: T) -> Option<B> {
    // The second projection removes the rounding errors that leaked in from the other half.
    let half = half_of(&half_of(b, w, root), w, root);
    let k = plane_log(r + root, half_square(&half))?;
    Some(half * k)
}

/// The logarithm near the cut, where rounding errors decide its axis, if it undoes to the rotor.
#[cold]
fn log_near_cut<T: Real, B: Bivector<T> + Measured<T>>(r: T, b: B, w: B::Quadvector) -> Option<B> {
    // The logarithm of a screw does not depend on its norm, which may have drifted.
    let (log, norm) = if B::quadvector_square(&w).vanishes() {
        (log_of_screw_near_cut(r, &b)?, (r * r - b.square()).sqrt())
    } else {
        (log_of_two_planes(r, &b, w)?, T::one())
    };
    let (undone_r, undone_b, _) = exp(&log);
    let miss = undone_b * -norm + b.clone();
    // A share of the bound, since the misses of several terms add up.
    let bound = round_trip_bound(T::epsilon()) * real(0.125);
    let floor = r.abs().max(T::one());
    let undoes = miss.all_finite()
        && (undone_r * norm - r).abs() <= bound * b.largest().max(floor)
        && b.relative_size(&miss, floor) <= bound
        // A huge logarithm undoes only by luck, and half of it is no root.
        && b.relative_size(&log, floor) * T::epsilon() <= bound;
    undoes.then_some(log)
}

/// The principal power of a unit rotor, if it has a logarithm.
#[inline(always)]
pub fn power<T: Real, B: Bivector<T> + Measured<T>>(
    rotor: Parts<T, B>,
    exponent: T,
) -> Option<Parts<T, B>> {
    Some(exp(&(log(rotor)? * exponent)))
}

/// The principal square root of a unit rotor `R`.
///
/// That is `1 + R` normalised, where `~(1 + R) (1 + R) = 2 (1 + r) + 2 w`.
#[inline(always)]
pub fn sqrt<T: Real, B: Bivector<T> + Measured<T>>(rotor: Parts<T, B>) -> Option<Parts<T, B>> {
    let (r, b, w) = rotor;
    let (h, q) = (T::one() + r, B::quadvector_square(&w));
    let is_far_from_zero_divisor = h > real(0.125) && (q.vanishes() || q < h * h * real(0.875));
    if !is_far_from_zero_divisor {
        return sqrt_by_log(r, b, w);
    }
    let root = inverse_root(h + h, q * real(4.0))?;
    let k = Study { scalar: root.scalar, slope: root.slope + root.slope };
    let scalar = if q.vanishes() { h * k.scalar } else { h * k.scalar + q * k.slope };
    let quadvector = w.clone() * (k.scalar + h * k.slope);
    Some((scalar, study_times(k, &w, &b), quadvector))
}

#[cold]
fn sqrt_by_log<T: Real, B: Bivector<T> + Measured<T>>(
    r: T,
    b: B,
    w: B::Quadvector,
) -> Option<Parts<T, B>> {
    power((r, b, w), real(0.5))
}
