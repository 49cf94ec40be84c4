//! The exponential, the logarithm, and the hyperbolic functions that are made of them.

use core::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

use super::{ByPrecision, Polynomial, ROUNDER, Series, dyadic, in_precision};
use crate::batch::lanes::Bits;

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
fn power_of_two<V: Bits>(exponent: V) -> V {
    let biased = exponent + (V::constant(ROUNDER) + V::constant(EXPONENT_BIAS));
    biased.shift_left(in_precision::<V::Scalar, _>(FRACTION_BITS))
}

/// `2^doublings exp x`, with no overflow before the last step.
#[inline(always)]
fn scaled_exp<V: Bits>(x: V, doublings: f64) -> V {
    let limit = V::constant(SATURATED);
    let x = V::select(V::less(limit, V::abs(x)), V::copysign(limit, x), x);
    // x = n ln 2 + r
    let n = x.round_product(LOG2_E);
    let r = n.mul_add(-V::constant(LN_2_TAIL), n.mul_add(-V::constant(LN_2_HEAD), x));
    let exp_r = r.polynomial(EXP).mul_add(r * r, r) + V::number(1.0);
    // Two factors reach the subnormal numbers and infinity.
    let half = n.round_product(0.5);
    exp_r * power_of_two(half) * power_of_two(n - half + V::number(doublings))
}

#[inline(always)]
pub fn exp<V: Bits>(x: V) -> V {
    scaled_exp(x, 0.0)
}

#[inline(always)]
pub fn cosh<V: Bits>(x: V) -> V {
    let rising = scaled_exp(V::abs(x), -1.0);
    rising + V::number(0.25) / rising
}

#[inline(always)]
pub fn sinh<V: Bits>(x: V) -> V {
    let (size, square) = (V::abs(x), x * x);
    let rising = scaled_exp(size, -1.0);
    let far = rising - V::number(0.25) / rising;
    let near = square.polynomial(SINH).mul_add(square * size, size);
    V::copysign(V::select(V::less(size, V::number(1.0)), near, far), x)
}

/// `ln(2^doublings x) + correction`, for a tiny `correction` and any `x` that is not subnormal.
#[inline(always)]
fn scaled_ln<V: Bits>(x: V, doublings: V, correction: V) -> V {
    let (zero, one) = (V::number(0.0), V::number(1.0));
    let infinity = V::number(f64::INFINITY);
    let rounder = V::constant(ROUNDER);

    // x = 2^n (1 + f), where 1 + f lies between √½ and √2.
    let exponent = x.add_bits(one.subtract_bits(V::number(FRAC_1_SQRT_2))).and(infinity);
    let f = x.subtract_bits(exponent).add_bits(one) - one;
    let biased = exponent.shift_right(in_precision::<V::Scalar, _>(FRACTION_BITS)).or(rounder);
    let n = biased - (rounder + V::constant(EXPONENT_BIAS));
    let n = n + doublings;

    // ln(1 + f) = 2 atanh s, and 2 s = f - h + s h. So the exact f leads, and s only corrects it.
    let (s, h) = (f / (f + V::number(2.0)), V::number(0.5) * f * f);
    let square = s * s;
    let series = square.polynomial(ATANH).mul_add(square + square, h);
    let small = s.mul_add(series, n.mul_add(V::constant(LN_2_TAIL), correction));
    let value = n.mul_add(V::constant(LN_2_HEAD), f - (h - small));

    let not_positive = V::select(V::equal(x, zero), -infinity, V::number(f64::NAN));
    let positive = V::select(V::less(x, infinity), value, x);
    V::select(V::less(zero, x), positive, not_positive)
}

#[inline(always)]
pub fn ln<V: Bits>(x: V) -> V {
    let (is_subnormal, zero) = (V::less(x, V::min_positive_value()), V::number(0.0));
    let halvings = V::select(is_subnormal, V::number(64.0), zero);
    scaled_ln(x * power_of_two(halvings), -halvings, zero)
}

/// `ln(2^doublings (1 + x))`
#[inline(always)]
fn scaled_ln_1p<V: Bits>(x: V, doublings: V) -> V {
    let sum = x + V::number(1.0);
    let rounded_away = x - (sum - V::number(1.0));
    scaled_ln(sum, doublings, rounded_away / sum)
}

#[inline(always)]
pub fn ln_1p<V: Bits>(x: V) -> V {
    V::copysign(scaled_ln_1p(x, V::number(0.0)), x)
}

#[inline(always)]
pub fn asinh<V: Bits>(x: V) -> V {
    let (size, square, one) = (V::abs(x), x * x, V::number(1.0));
    // |x| + √(x² + 1) - 1, with no cancellation.
    let excess = size + square / (one + V::sqrt(square + one));
    // Before the square overflows, the root has long been |x|.
    let is_huge = V::less(V::number(dyadic(1 << 60, 0)), size);
    let doublings = V::select(is_huge, one, V::number(0.0));
    V::copysign(scaled_ln_1p(V::select(is_huge, size, excess), doublings), x)
}
