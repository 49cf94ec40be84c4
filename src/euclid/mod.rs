//! Plain coordinates, as the ready-made algebras take them in and hand them out.
#![cfg_attr(
    not(all(feature = "pga2", feature = "pga3", feature = "cga3")),
    allow(dead_code, unused_imports, unused_macros)
)]

mod methods;
pub(crate) mod rotation;
mod slerp;
mod twists;

pub(crate) use methods::{group_methods, motor_methods, point_methods, same_coefficients};
pub(crate) use slerp::Slerp;
pub(crate) use twists::{linear_operators, twist_methods};

use crate::Real;

/// `value / 2`.
#[inline(always)]
pub(crate) fn half<T: Real>(value: T) -> T {
    value * T::from_ratio(1, 2)
}

/// The share of a quantity below which a difference is taken for rounding error.
#[inline(always)]
pub(crate) fn rounding<T: Real>() -> T {
    T::epsilon() * T::from_integer(8)
}

#[inline(always)]
pub(crate) fn dot<T: Real, const N: usize>(a: [T; N], b: [T; N]) -> T {
    (1..N).fold(a[0] * b[0], |sum, i| sum + a[i] * b[i])
}

#[inline(always)]
pub(crate) fn largest<T: Real, const N: usize>(v: [T; N]) -> T {
    v.into_iter().fold(T::zero(), |most, x| if x.abs() > most { x.abs() } else { most })
}

/// Whether a positive sum of products has neither overflowed nor lost digits to underflow.
#[inline(always)]
pub(crate) fn is_in_range<T: Real>(size: T) -> bool {
    size.is_finite() && size > T::min_positive_value() / T::epsilon()
}

/// The length of `v`, even where its square would overflow or underflow.
#[inline]
pub(crate) fn length<T: Real, const N: usize>(v: [T; N]) -> T {
    let square = dot(v, v);
    if is_in_range(square) { square.sqrt() } else { v.into_iter().fold(T::zero(), T::hypot) }
}

/// `v` at length 1, or `None` if it is zero or not finite.
#[inline]
pub(crate) fn unit<T: Real, const N: usize>(v: [T; N]) -> Option<[T; N]> {
    let v = if is_in_range(dot(v, v)) { v } else { v.map(|x| x / largest(v)) };
    let length = dot(v, v).sqrt();
    length.is_finite().then(|| v.map(|x| x / length))
}

/// The angle from 0 to π between two vectors, or `None` if either has no direction.
pub(crate) fn angle<T: Real, const N: usize>(a: [T; N], b: [T; N]) -> Option<T> {
    let (a, b) = (unit(a)?, unit(b)?);
    // An arc cosine would lose half of the digits near 0 and π.
    let diagonal = |sign: T| length::<T, N>(core::array::from_fn(|i| a[i] + sign * b[i]));
    Some(diagonal(-T::one()).atan2(diagonal(T::one())) * T::from_integer(2))
}

/// How far rounding the coordinates can tilt the directions from `corner` to `others`, in radians.
pub(crate) fn rounding_tilt<T: Real, const N: usize>(corner: [T; 3], others: [[T; 3]; N]) -> T {
    others.into_iter().fold(T::zero(), |tilt, other| {
        let distance = length::<T, 3>(core::array::from_fn(|i| other[i] - corner[i]));
        tilt + rounding::<T>() * largest(corner).max(largest(other)) / distance
    })
}

/// A vector at right angles to the unit vector `v`, of length at least 0.7.
pub(crate) fn perpendicular<T: Real>([x, y, z]: [T; 3]) -> [T; 3] {
    if x.abs() > z.abs() { [-y, x, T::zero()] } else { [T::zero(), -z, y] }
}

/// `value`, if all of its coefficients are finite.
#[inline]
pub(crate) fn finite<T: Real, X: Copy + Into<[T; N]>, const N: usize>(value: X) -> Option<X> {
    value.into().iter().all(|x| x.is_finite()).then_some(value)
}

/// `value`, if it is finite.
#[inline]
pub(crate) fn finite_scalar<T: Real>(value: T) -> Option<T> {
    value.is_finite().then_some(value)
}

/// How far an entry of a matrix may be from that of a rotation.
pub(crate) fn matrix_tolerance<T: Real>() -> T {
    T::from_ratio(1, 1000)
}
