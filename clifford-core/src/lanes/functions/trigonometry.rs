//! The sine, the cosine and the tangent.
//!
//! An angle is reduced by whole quarter turns to within π/4. The functions share that work.

use core::f64::consts::FRAC_2_PI;

use super::{ByPrecision, Polynomial, ROUNDER, Series, dyadic, in_precision};
use crate::elementary::Elementary;
use crate::lanes::Bits;

/// Up to this angle, a count of quarter turns times each but the last part of π/2 is exact.
const LIMIT: ByPrecision<f64> = [4096.0, 1_048_576.0];

/// π/2 as a sum. The first two parts have no bit below an angle's, so they cancel exactly.
const QUARTER_TURN: ByPrecision<[f64; 4]> = [
    [dyadic(3217, 11), dyadic(-75, 24), dyadic(2184, 37), 2.563344068e-12],
    [
        dyadic(6_746_518_852, 32),
        dyadic(547_377, 53),
        dyadic(-3_852_311_759, 86),
        3.5215598651832e-27,
    ],
];

/// `(sin r - r) / r^3` in powers of `r^2`.
const SINE: Polynomial = [
    &[-1.9514632e-4, 8.33215564e-3, -0.166666552],
    &[
        1.5895904745119573e-10,
        -2.5050742307910533e-8,
        2.755731358761872e-6,
        -1.984126982949549e-4,
        8.333333333322005e-3,
        -0.1666666666666663,
    ],
];

/// `(cos r - 1) / r^2` in powers of `r^2`.
const COSINE: Polynomial = [
    &[2.44324128e-5, -1.38873095e-3, 4.16666456e-2, -0.5],
    &[
        -1.1358310498421204e-11,
        2.087569657273632e-9,
        -2.7557314148624544e-7,
        2.480158728874819e-5,
        -1.3888888888872895e-3,
        4.1666666666666595e-2,
        -0.5,
    ],
];

#[inline(always)]
pub fn sin<V: Bits>(angle: V) -> V {
    mended(angle, near_sin_cos(angle).0, Elementary::sin)
}

#[inline(always)]
pub fn cos<V: Bits>(angle: V) -> V {
    mended(angle, near_sin_cos(angle).1, Elementary::cos)
}

#[inline(always)]
pub fn tan<V: Bits>(angle: V) -> V {
    let (sine, cosine) = near_sin_cos(angle);
    mended(angle, sine / cosine, Elementary::tan)
}

#[inline(always)]
pub fn sin_cos<V: Bits>(angle: V) -> (V, V) {
    let (sine, cosine) = near_sin_cos(angle);
    (mended(angle, sine, Elementary::sin), mended(angle, cosine, Elementary::cos))
}

/// Right in the lanes that are within the limit. Infinity and NaN give NaN.
#[inline(always)]
fn near_sin_cos<V: Bits>(angle: V) -> (V, V) {
    let (magnitude, rounder) = (V::abs(angle), V::constant(ROUNDER));
    let rounded = magnitude.mul_add(V::number(FRAC_2_PI), rounder);
    let (quarters, mut rest) = (rounded - rounder, magnitude);
    for part in const { &in_precision::<V::Scalar, _>(QUARTER_TURN) } {
        rest = quarters.mul_add(V::number(-part), rest);
    }

    let square = rest * rest;
    let sine = square.polynomial(SINE).mul_add(square * rest, rest);
    let cosine = square.polynomial(COSINE).mul_add(square, V::number(1.0));

    // An odd quarter swaps the two, and a half turn negates both.
    let (sign, top) = (V::number(-0.0), 8 * size_of::<V::Scalar>() as u32 - 1);
    let (odd, half) = (rounded.shift_left(top), rounded.shift_left(top - 1));
    let swapped = V::less(odd.or(V::number(1.0)), V::number(0.0));
    let (sine, cosine) = (V::select(swapped, cosine, sine), V::select(swapped, sine, cosine));
    (sine.xor(half.xor(angle).and(sign)), cosine.xor(half.xor(odd).and(sign)))
}

/// `values`, with the scalar function in the lanes past the limit. The others keep their value,
/// so that no result depends on its neighbours.
#[inline(always)]
fn mended<V: Bits>(angle: V, values: V, function: fn(V::Scalar) -> V::Scalar) -> V {
    let is_huge = V::less(V::constant(LIMIT), V::abs(angle));
    if !V::any(is_huge) {
        return values;
    }
    V::select(is_huge, by_lane(angle, function), values)
}

#[cold]
#[inline(never)]
fn by_lane<V: Bits>(angle: V, function: fn(V::Scalar) -> V::Scalar) -> V {
    let angles = V::to_each(angle);
    V::from_each(V::each(|lane| Elementary::to_each(function(Elementary::number(angles[lane])))[0]))
}
