//! The sine, the cosine and the tangent.
//!
//! An angle is reduced by whole quarter turns to within π/4. The functions share that work, and the
//! compiler does it once for a formula that calls several.

use core::f64::consts::FRAC_2_PI;

use fearless_simd::prelude::*;

use super::{ByPrecision, Polynomial, ROUNDER, dyadic, in_precision};
use crate::batch::lanes::{Float, Lanes};
use crate::elementary::Elementary;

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
pub fn sin<S: Simd, T: Float>(angle: Lanes<S, T>) -> Lanes<S, T> {
    mended(angle, sin_cos(angle).0, Elementary::sin)
}

#[inline(always)]
pub fn cos<S: Simd, T: Float>(angle: Lanes<S, T>) -> Lanes<S, T> {
    mended(angle, sin_cos(angle).1, Elementary::cos)
}

#[inline(always)]
pub fn tan<S: Simd, T: Float>(angle: Lanes<S, T>) -> Lanes<S, T> {
    let (sine, cosine) = sin_cos(angle);
    mended(angle, sine / cosine, Elementary::tan)
}

/// Right in the lanes that are within the limit. Infinity and NaN give NaN.
#[inline(always)]
fn sin_cos<S: Simd, T: Float>(angle: Lanes<S, T>) -> (Lanes<S, T>, Lanes<S, T>) {
    let (magnitude, rounder) = (Lanes::abs(angle), Lanes::constant(ROUNDER));
    let rounded = magnitude.mul_add(Lanes::number(FRAC_2_PI), rounder);
    let (quarters, mut rest) = (rounded - rounder, magnitude);
    for part in const { &in_precision::<T, _>(QUARTER_TURN) } {
        rest = quarters.mul_add(Lanes::number(-part), rest);
    }

    let square = rest * rest;
    let sine = square.polynomial(SINE).mul_add(square * rest, rest).0;
    let cosine = square.polynomial(COSINE).mul_add(square, Lanes::number(1.0)).0;

    // An odd quarter swaps the two, and a half turn negates both.
    let (sign, top) = (Lanes::<S, T>::number(-0.0).0.to_bits(), 8 * size_of::<T>() as u32 - 1);
    let (odd, half) = (rounded.0.to_bits() << top, rounded.0.to_bits() << (top - 1));
    let swapped = odd.simd_eq(sign);
    let (sine, cosine) = (swapped.select(cosine, sine), swapped.select(sine, cosine));
    (
        Lanes(SimdFloat::from_bits(sine.to_bits() ^ ((half ^ angle.0.to_bits()) & sign))),
        Lanes(SimdFloat::from_bits(cosine.to_bits() ^ ((half ^ odd) & sign))),
    )
}

/// `values`, with the scalar function in the lanes past the limit. The others keep their value,
/// so that no result depends on its neighbours.
#[inline(always)]
fn mended<S: Simd, T: Float>(
    angle: Lanes<S, T>,
    values: Lanes<S, T>,
    function: fn(T) -> T,
) -> Lanes<S, T> {
    let is_huge = Lanes::less(Lanes::constant(LIMIT), Lanes::abs(angle));
    if !Lanes::<S, T>::any(is_huge) {
        return values;
    }
    let mut lanes = angle;
    each(lanes.0.as_mut_slice(), function);
    Lanes::select(is_huge, lanes, values)
}

#[cold]
#[inline(never)]
fn each<T: Copy>(lanes: &mut [T], function: fn(T) -> T) {
    lanes.iter_mut().for_each(|lane| *lane = function(*lane));
}
