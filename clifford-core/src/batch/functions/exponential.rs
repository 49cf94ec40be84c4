//! The exponential, the logarithm, and the hyperbolic functions that are made of them.

use core::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

use fearless_simd::prelude::*;

use super::{ByPrecision, Polynomial, ROUNDER, dyadic, in_precision};
use crate::batch::lanes::{Float, Lanes};
use crate::elementary::Elementary;

/// `ln 2` is the sum of these two. Any exponent times the first is exact.
const LN_2_HEAD: ByPrecision<f64> = [dyadic(22_713, 15), dyadic(1_524_246_769_572, 41)];
const LN_2_TAIL: ByPrecision<f64> = [1.4286068e-6, -1.7239444525614835e-13];

const EXPONENT_BIAS: ByPrecision<f64> = [127.0, 1023.0];
const FRACTION_BITS: ByPrecision<u32> = [23, 52];

/// Past this magnitude of its argument, the exponential is zero or infinite.
const SATURATED: ByPrecision<f64> = [110.0, 760.0];

/// `(exp r - 1 - r) / r^2` for `|r| <= ln 2 / 2`.
const EXP: Polynomial = [
    &[1.3814709e-3, 8.368785e-3, 4.1668393e-2, 0.1666652, 0.49999994],
    &[
        2.5000323242030813e-8,
        2.7630389430884573e-7,
        2.7557586384309374e-6,
        2.4801492734516758e-5,
        1.9841269505643376e-4,
        1.3888888943947742e-3,
        8.333333333495308e-3,
        4.16666666665291e-2,
        0.1666666666666641,
        0.5000000000000011,
    ],
];

/// `(sinh x - x) / x^3` in powers of `x^2`, for `|x| <= 1`.
const SINH: Polynomial = [
    &[2.8174397e-6, 1.9836066e-4, 8.3333505e-3, 0.16666667],
    &[
        7.759311843223106e-13,
        1.605724035321756e-10,
        2.505212339840791e-8,
        2.7557319155337675e-6,
        1.9841269841437678e-4,
        8.333333333333139e-3,
        0.16666666666666669,
    ],
];

/// `(atanh s - s) / s^3` in powers of `s^2`, for `|s| <= (√2 - 1) / (√2 + 1)`.
const ATANH: Polynomial = [
    &[0.1493654, 0.19988748, 0.33333388],
    &[
        7.398755758772183e-2,
        7.656951428949788e-2,
        9.091784877945992e-2,
        0.11111099237820868,
        0.14285714371633337,
        0.19999999999705534,
        0.33333333333333676,
    ],
];

/// `2^exponent`, for an integer that leaves it a normal number.
#[inline(always)]
fn power_of_two<S: Simd, T: Float>(exponent: Lanes<S, T>) -> Lanes<S, T> {
    let biased = exponent + (Lanes::constant(ROUNDER) + Lanes::constant(EXPONENT_BIAS));
    Lanes(SimdFloat::from_bits(biased.0.to_bits() << in_precision::<T, _>(FRACTION_BITS)))
}

/// `2^doublings exp x`, with no overflow before the last step.
#[inline(always)]
fn scaled_exp<S: Simd, T: Float>(x: Lanes<S, T>, doublings: f64) -> Lanes<S, T> {
    let limit = Lanes::constant(SATURATED);
    let x = Lanes::select(Lanes::less(limit, Lanes::abs(x)), Lanes::copysign(limit, x), x);
    // x = n ln 2 + r
    let n = x.round_product(LOG2_E);
    let r = n.mul_add(-Lanes::constant(LN_2_TAIL), n.mul_add(-Lanes::constant(LN_2_HEAD), x));
    let exp_r = r.polynomial(EXP).mul_add(r * r, r) + Lanes::number(1.0);
    // Two factors reach the subnormal numbers and infinity.
    let half = n.round_product(0.5);
    exp_r * power_of_two(half) * power_of_two(n - half + Lanes::number(doublings))
}

#[inline(always)]
pub fn exp<S: Simd, T: Float>(x: Lanes<S, T>) -> Lanes<S, T> {
    scaled_exp(x, 0.0)
}

#[inline(always)]
pub fn cosh<S: Simd, T: Float>(x: Lanes<S, T>) -> Lanes<S, T> {
    let rising = scaled_exp(Lanes::abs(x), -1.0);
    rising + Lanes::number(0.25) / rising
}

#[inline(always)]
pub fn sinh<S: Simd, T: Float>(x: Lanes<S, T>) -> Lanes<S, T> {
    let (size, square) = (Lanes::abs(x), x * x);
    let rising = scaled_exp(size, -1.0);
    let far = rising - Lanes::number(0.25) / rising;
    let near = square.polynomial(SINH).mul_add(square * size, size);
    Lanes::copysign(Lanes::select(Lanes::less(size, Lanes::number(1.0)), near, far), x)
}

/// `ln(2^doublings x) + correction`, for a tiny `correction` and any `x` that is not subnormal.
#[inline(always)]
fn scaled_ln<S: Simd, T: Float>(
    x: Lanes<S, T>,
    doublings: Lanes<S, T>,
    correction: Lanes<S, T>,
) -> Lanes<S, T> {
    let (zero, one) = (Lanes::number(0.0), Lanes::<S, T>::number(1.0));
    let infinity = Lanes::<S, T>::number(f64::INFINITY);
    let rounder = Lanes::<S, T>::constant(ROUNDER);

    // x = 2^n (1 + f), where 1 + f lies between √½ and √2.
    let (bits, one_bits) = (x.0.to_bits(), one.0.to_bits());
    let least = Lanes::<S, T>::number(FRAC_1_SQRT_2).0.to_bits();
    let exponent = (bits + (one_bits - least)) & infinity.0.to_bits();
    let f = Lanes(SimdFloat::from_bits(bits - exponent + one_bits)) - one;
    let biased = exponent >> in_precision::<T, _>(FRACTION_BITS) | rounder.0.to_bits();
    let n = Lanes(SimdFloat::from_bits(biased)) - (rounder + Lanes::constant(EXPONENT_BIAS));
    let n = n + doublings;

    // ln(1 + f) = 2 atanh s, and 2 s = f - h + s h. So the exact f leads, and s only corrects it.
    let (s, h) = (f / (f + Lanes::number(2.0)), Lanes::number(0.5) * f * f);
    let square = s * s;
    let series = square.polynomial(ATANH).mul_add(square + square, h);
    let small = s.mul_add(series, n.mul_add(Lanes::constant(LN_2_TAIL), correction));
    let value = n.mul_add(Lanes::constant(LN_2_HEAD), f - (h - small));

    let not_positive = Lanes::select(Lanes::equal(x, zero), -infinity, Lanes::number(f64::NAN));
    let positive = Lanes::select(Lanes::less(x, infinity), value, x);
    Lanes::select(Lanes::less(zero, x), positive, not_positive)
}

#[inline(always)]
pub fn ln<S: Simd, T: Float>(x: Lanes<S, T>) -> Lanes<S, T> {
    let (is_subnormal, zero) = (Lanes::less(x, Lanes::min_positive_value()), Lanes::number(0.0));
    let halvings = Lanes::select(is_subnormal, Lanes::number(64.0), zero);
    scaled_ln(x * power_of_two(halvings), -halvings, zero)
}

/// `ln(2^doublings (1 + x))`
#[inline(always)]
fn scaled_ln_1p<S: Simd, T: Float>(x: Lanes<S, T>, doublings: Lanes<S, T>) -> Lanes<S, T> {
    let sum = x + Lanes::number(1.0);
    let rounded_away = x - (sum - Lanes::number(1.0));
    scaled_ln(sum, doublings, rounded_away / sum)
}

#[inline(always)]
pub fn ln_1p<S: Simd, T: Float>(x: Lanes<S, T>) -> Lanes<S, T> {
    Lanes::copysign(scaled_ln_1p(x, Lanes::number(0.0)), x)
}

#[inline(always)]
pub fn asinh<S: Simd, T: Float>(x: Lanes<S, T>) -> Lanes<S, T> {
    let (size, square, one) = (Lanes::abs(x), x * x, Lanes::number(1.0));
    // |x| + √(x² + 1) - 1, with no cancellation.
    let excess = size + square / (one + Lanes::sqrt(square + one));
    // Before the square overflows, the root has long been |x|.
    let is_huge = Lanes::less(Lanes::number(dyadic(1 << 60, 0)), size);
    let doublings = Lanes::select(is_huge, one, Lanes::number(0.0));
    Lanes::copysign(scaled_ln_1p(Lanes::select(is_huge, size, excess), doublings), x)
}
