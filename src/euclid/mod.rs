//! Plain coordinates, as the ready-made algebras take them in and hand them out.
//!
//! What several types or algebras share is here too, as generic functions that their methods call.
//!
//! `#[fuse]` reads this code and that of the ready-made modules as well, so both keep to what a
//! fused function may use. A function runs its straight formula, tests once whether that was in
//! range, and leaves extreme scales to a `#[cold]` function.
//!
//! That text also becomes shaders and C, which may have no NaN or infinity, and a coarse sine. So a
//! guard tests a divisor before it divides, and angles go through [`sin_cos`].
#![cfg_attr(not(all(feature = "pga2", feature = "pga3", feature = "cga3")), allow(dead_code))]

pub(crate) mod arc;
pub(crate) mod calculus;
pub(crate) mod columns;
pub(crate) mod coordinates;
pub(crate) mod group;
pub(crate) mod macros;
pub(crate) mod rotation;
pub(crate) mod stumpff;

use core::array;

use num_traits::Zero;

use crate::__private::functions::{arc_tangent, sum_series};
use crate::{Field, Real};

/// `value / 2`.
#[inline(always)]
pub(crate) fn half<T: Field>(value: T) -> T {
    value * T::from_ratio(1, 2)
}

/// The share of a quantity below which a difference is taken for rounding error.
#[inline(always)]
pub(crate) fn rounding<T: Real>() -> T {
    T::epsilon() * T::from_integer(8)
}

/// How far an entry of a matrix may be from that of a rotation.
#[inline(always)]
pub(crate) fn matrix_tolerance<T: Real>() -> T {
    T::from_ratio(1, 1000)
}

/// -1 for a negative `value`, and otherwise 1. As a factor it costs less than a branch.
#[inline(always)]
pub(crate) fn sign<T: Real>(value: T) -> T {
    if value < T::zero() { -T::one() } else { T::one() }
}

/// `value`, unless it is zero.
#[inline(always)]
pub(crate) fn nonzero<T: Real>(value: T) -> Option<T> {
    (!value.is_zero()).then_some(value)
}

// The series of `(sin x - x) / x³` and `(cos x - 1) / x²` in `x²`. They give every digit of an `f32`
// for `x²` up to 2.
const SINE: [f64; 5] = [-1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362880.0, -1.0 / 39916800.0];
const COSINE: [f64; 6] =
    [-1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40320.0, -1.0 / 3628800.0, 1.0 / 479001600.0];

/// The sine and the cosine. A GPU's own may be off by 2⁻¹¹ at any angle, which is all of a small
/// one. So single precision takes a series for those.
#[inline(always)]
pub(crate) fn sin_cos<T: Real>(angle: T) -> (T, T) {
    let (is_single, square) = (T::epsilon() > T::from_ratio(1, 1_000_000_000), angle * angle);
    if is_single && square <= T::from_integer(2) {
        let sin = angle + angle * square * sum_series(SINE, square);
        (sin, T::one() + square * sum_series(COSINE, square))
    } else {
        angle.sin_cos()
    }
}

#[inline(always)]
pub(crate) fn dot<T: Field, const N: usize>(a: [T; N], b: [T; N]) -> T {
    let mut sum = a[0].clone() * b[0].clone();
    for i in 1..N {
        sum = sum + a[i].clone() * b[i].clone();
    }
    sum
}

/// The share `t` of the way from `a` to `b`, which is exact at both ends.
#[inline(always)]
pub(crate) fn mix<T: Field, const N: usize>(a: [T; N], b: [T; N], t: T) -> [T; N] {
    let rest = T::from_integer(1) - t.clone();
    array::from_fn::<_, N, _>(|i| a[i].clone() * rest.clone() + b[i].clone() * t.clone())
}

/// A point between `a` and `b`, nearer to the heavier. The masses may cancel, or be zero.
#[inline(always)]
pub(crate) fn nearer_the_heavier<T: Field + Copy + Zero, const N: usize>(
    a: [T; N],
    mass_of_a: T,
    b: [T; N],
    mass_of_b: T,
) -> [T; N] {
    if mass_of_b.is_zero() {
        return a;
    }
    let (one, ratio) = (T::from_integer(1), mass_of_a / mass_of_b);
    mix(a, b, one / (one + ratio * ratio))
}

/// The largest magnitude in `v`. It may overlook a NaN.
#[inline(always)]
pub(crate) fn largest<T: Real, const N: usize>(v: [T; N]) -> T {
    v.into_iter().skip(1).fold(v[0].abs(), |most, x| if x.abs() > most { x.abs() } else { most })
}

#[inline(always)]
pub(crate) fn is_all_zero<T: Real, const N: usize>(v: [T; N]) -> bool {
    v.into_iter().all(|x| x.is_zero())
}

/// Whether a positive sum of products is clear of overflow, and has lost no digits to underflow.
#[inline(always)]
pub(crate) fn is_in_range<T: Real>(size: T) -> bool {
    size > T::min_positive_value() / T::epsilon() && size < T::max_value() * T::epsilon()
}

/// The length of `v`, even where its square would overflow or underflow.
#[inline(always)]
pub(crate) fn length<T: Real, const N: usize>(v: [T; N]) -> T {
    let square = dot(v, v);
    if is_in_range(square) || is_all_zero(v) { square.sqrt() } else { length_rescaled(v) }
}

#[cold]
fn length_rescaled<T: Real, const N: usize>(v: [T; N]) -> T {
    let scale = largest(v);
    let small = v.map(|x| x / scale);
    if scale.is_finite() { dot(small, small).sqrt() * scale } else { scale }
}

/// `v` at length 1, or `None` if it is zero or not finite.
#[inline(always)]
pub(crate) fn unit<T: Real, const N: usize>(v: [T; N]) -> Option<[T; N]> {
    let square = dot(v, v);
    if is_in_range(square) {
        let length = square.sqrt();
        Some(v.map(|x| x / length))
    } else if is_all_zero(v) {
        None
    } else {
        unit_rescaled(v)
    }
}

#[cold]
fn unit_rescaled<T: Real, const N: usize>(v: [T; N]) -> Option<[T; N]> {
    let scale = largest(v);
    let small = v.map(|x| x / scale);
    let length = dot(small, small).sqrt();
    length.is_finite().then(|| small.map(|x| x / length))
}

/// The angle from 0 to π between two vectors, or `None` if either has no direction.
///
/// `along` is their dot product, and `across_squared` the squared norm of their wedge. An arc
/// cosine of the first alone would lose half of the digits near 0 and π.
#[inline(always)]
pub(crate) fn angle<T: Real, const N: usize>(
    a: [T; N],
    b: [T; N],
    along: T,
    across_squared: T,
) -> Option<T> {
    if is_in_range(across_squared) && along.is_finite() {
        Some(arc_tangent(across_squared.sqrt(), along))
    } else {
        angle_rescaled(a, b)
    }
}

#[cold]
fn angle_rescaled<T: Real, const N: usize>(a: [T; N], b: [T; N]) -> Option<T> {
    let (a, b) = (unit(a)?, unit(b)?);
    let across = length(array::from_fn::<_, N, _>(|i| a[i] - b[i]));
    let along = length(array::from_fn::<_, N, _>(|i| a[i] + b[i]));
    Some(arc_tangent(across, along) * T::from_integer(2))
}

/// The point `weighted / weight` where two flats meet, or `None` if they are parallel.
///
/// `size` is about the product of their norms. If that is so extreme that the meet has lost
/// digits, the answer is that of `rescaled`.
#[inline(always)]
pub(crate) fn crossing<T: Real, const N: usize>(
    weighted: [T; N],
    weight: T,
    size: T,
    rescaled: impl FnOnce() -> Option<[T; N]>,
) -> Option<[T; N]> {
    if !is_in_range(size) {
        return rescaled();
    }
    if weight.abs() <= rounding::<T>() * size {
        return None;
    }
    let point = weighted.map(|x| x / weight);
    // A tiny weight may have taken the coordinates of a tiny point out of range.
    let has_digits = weight.abs() > T::epsilon() || is_in_range(largest(weighted));
    if has_digits && has_finite_sum(point) && weight.is_finite() { Some(point) } else { rescaled() }
}

/// The sine under which the directions from `corner` to `others`, which differ from it, count as
/// dependent.
///
/// It is how far the rounding of their coordinates can tilt them. But points that span a clear
/// angle are taken as they are, however coarse their coordinates, so it stops at `√epsilon`.
pub(crate) fn least_sine<T: Real, const N: usize>(corner: [T; 3], others: [[T; 3]; N]) -> T {
    let tilt = others.into_iter().fold(T::zero(), |tilt, other| {
        let distance = length(array::from_fn::<_, 3, _>(|i| other[i] - corner[i]));
        tilt + rounding::<T>() * (largest(corner).max(largest(other)) / distance)
    });
    tilt.min(T::epsilon().sqrt())
}

/// A vector at right angles to the unit vector `v`, of length at least 0.7.
#[inline]
pub(crate) fn perpendicular<T: Real>([x, y, z]: [T; 3]) -> [T; 3] {
    if x.abs() > z.abs() { [-y, x, T::zero()] } else { [T::zero(), -z, y] }
}

/// `value`, if all of its coefficients are finite.
#[inline(always)]
pub(crate) fn finite<T: Real, X: Copy, const N: usize>(value: X) -> Option<X>
where
    [T; N]: From<X>,
{
    let coefficients = <[T; N]>::from(value);
    (has_finite_sum(coefficients) || is_each_finite(coefficients)).then_some(value)
}

/// One test that shows every term to be finite, unless they are so large that the sum overflows.
#[inline(always)]
fn has_finite_sum<T: Real, const N: usize>(v: [T; N]) -> bool {
    v.into_iter().skip(1).fold(v[0], |sum, x| sum + x).is_finite()
}

#[cold]
#[inline]
fn is_each_finite<T: Real, const N: usize>(v: [T; N]) -> bool {
    v.into_iter().all(|x| x.is_finite())
}

/// `value`, if it is finite.
#[inline(always)]
pub(crate) fn finite_scalar<T: Real>(value: T) -> Option<T> {
    value.is_finite().then_some(value)
}
