//! The sine and cosine of a vector register, to within 2.5 units in the last place.
//!
//! An angle is reduced by whole quarter turns to within π/4, where short polynomials serve. Both
//! functions share that work, and the compiler does it once for a formula that calls both.

use core::f64::consts::FRAC_2_PI;

use fearless_simd::prelude::*;

use super::lanes::Float;
use crate::real::Elementary;

/// The constants for one precision.
struct Approximation {
    /// Up to here, a count of quarter turns times each but the last part of π/2 is exact.
    limit: f64,
    /// Adding this rounds to an integer, and leaves it in the lowest bits.
    rounder: f64,
    /// π/2 as a sum. The first two parts have no bit below an angle's, so they cancel exactly.
    quarter_turn: [f64; 4],
    /// `(sin r - r) / r^3` in powers of `r^2`, highest first: the fit of least relative error.
    sine: &'static [f64],
    /// The same for `(cos r - 1) / r^2`.
    cosine: &'static [f64],
}

const fn dyadic(numerator: i64, exponent: u32) -> f64 {
    numerator as f64 / (1_u128 << exponent) as f64
}

const SINGLE: Approximation = Approximation {
    limit: 4096.0,
    rounder: dyadic(3 << 22, 0),
    quarter_turn: [dyadic(3217, 11), dyadic(-75, 24), dyadic(2184, 37), 2.563344068e-12],
    sine: &[-1.9514632e-4, 8.33215564e-3, -0.166666552],
    cosine: &[2.44324128e-5, -1.38873095e-3, 4.16666456e-2, -0.5],
};

const DOUBLE: Approximation = Approximation {
    limit: 1_048_576.0,
    rounder: dyadic(3 << 51, 0),
    quarter_turn: [
        dyadic(6_746_518_852, 32),
        dyadic(547_377, 53),
        dyadic(-3_852_311_759, 86),
        3.5215598651832e-27,
    ],
    sine: &[
        1.5895904745119573e-10,
        -2.5050742307910533e-8,
        2.755731358761872e-6,
        -1.984126982949549e-4,
        8.333333333322005e-3,
        -0.1666666666666663,
    ],
    cosine: &[
        -1.1358310498421204e-11,
        2.087569657273632e-9,
        -2.7557314148624544e-7,
        2.480158728874819e-5,
        -1.3888888888872895e-3,
        4.1666666666666595e-2,
        -0.5,
    ],
};

const fn approximation<T>() -> &'static Approximation {
    if size_of::<T>() == 4 { &SINGLE } else { &DOUBLE }
}

#[inline(always)]
pub(super) fn sin<S: Simd, T: Float>(angle: T::Vector<S>) -> T::Vector<S> {
    mended::<S, T>(angle, sin_cos::<S, T>(angle).0, Elementary::sin)
}

#[inline(always)]
pub(super) fn cos<S: Simd, T: Float>(angle: T::Vector<S>) -> T::Vector<S> {
    mended::<S, T>(angle, sin_cos::<S, T>(angle).1, Elementary::cos)
}

#[inline(always)]
fn splat<S: Simd, T: Float>(simd: S, value: f64) -> T::Vector<S> {
    SimdBase::splat(simd, T::from_float(value).unwrap_or(T::nan()))
}

#[inline(always)]
fn horner<S: Simd, T: Float>(coefficients: &[f64], x: T::Vector<S>) -> T::Vector<S> {
    let mut sum = splat::<S, T>(x.token(), coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum.mul_add(x, splat::<S, T>(x.token(), coefficient));
    }
    sum
}

/// Right in the lanes that are within the limit. Infinity and NaN give NaN.
#[inline(always)]
fn sin_cos<S: Simd, T: Float>(angle: T::Vector<S>) -> (T::Vector<S>, T::Vector<S>) {
    let (simd, constants) = (angle.token(), const { approximation::<T>() });
    let (magnitude, rounder) = (angle.abs(), splat::<S, T>(simd, constants.rounder));
    let rounded = magnitude.mul_add(splat::<S, T>(simd, FRAC_2_PI), rounder);
    let (quarters, mut rest) = (rounded - rounder, magnitude);
    for part in &constants.quarter_turn {
        rest = quarters.mul_add(splat::<S, T>(simd, -part), rest);
    }

    let square = rest * rest;
    let sine = horner::<S, T>(constants.sine, square).mul_add(square * rest, rest);
    let cosine = horner::<S, T>(constants.cosine, square).mul_add(square, splat::<S, T>(simd, 1.0));

    // An odd quarter swaps the two, and a half turn negates both.
    let (sign, top) = (splat::<S, T>(simd, -0.0).to_bits(), 8 * size_of::<T>() as u32 - 1);
    let (odd, half) = (rounded.to_bits() << top, rounded.to_bits() << (top - 1));
    let swapped = odd.simd_eq(sign);
    let (sine, cosine) = (swapped.select(cosine, sine), swapped.select(sine, cosine));
    (
        SimdFloat::from_bits(sine.to_bits() ^ ((half ^ angle.to_bits()) & sign)),
        SimdFloat::from_bits(cosine.to_bits() ^ ((half ^ odd) & sign)),
    )
}

/// `values`, with the scalar function in the lanes past the limit. The others keep their value,
/// so that no result depends on its neighbours.
#[inline(always)]
fn mended<S: Simd, T: Float>(
    angle: T::Vector<S>,
    values: T::Vector<S>,
    function: fn(T) -> T,
) -> T::Vector<S> {
    let is_huge = angle.abs().simd_gt(splat::<S, T>(angle.token(), approximation::<T>().limit));
    if !is_huge.any_true() {
        return values;
    }
    let mut lanes = angle;
    each(lanes.as_mut_slice(), function);
    is_huge.select(lanes, values)
}

#[cold]
#[inline(never)]
fn each<T: Copy>(lanes: &mut [T], function: fn(T) -> T) {
    lanes.iter_mut().for_each(|lane| *lane = function(*lane));
}
