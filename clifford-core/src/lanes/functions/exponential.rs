//! The exponential, the logarithm, and the hyperbolic functions that are made of them.

use core::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use super::{ByPrecision, Polynomial, ROUNDER, Series, dyadic, exact, in_precision};
use crate::lanes::Bits;

/// `ln 2` is the sum of these two. Any exponent times the first is exact.
pub(super) const LN_2_HEAD: ByPrecision<f64> = [dyadic(22_713, 15), dyadic(1_524_246_769_572, 41)];
pub(super) const LN_2_TAIL: ByPrecision<f64> = [1.4286068e-6, -1.7239444525614835e-13];

/// `log2 e` is the sum of these two. The first has half of the digits.
const LOG2_E_HEAD: ByPrecision<f64> = [dyadic(2955, 11), dyadic(48_408_813, 25)];
const LOG2_E_TAIL: ByPrecision<f64> = [-1.7605286e-4, -1.0542692476429138e-8];

const EXPONENT_BIAS: ByPrecision<f64> = [127.0, 1023.0];
const FRACTION_BITS: ByPrecision<u32> = [23, 52];

/// Past this magnitude of its argument, the exponential is zero or infinite.
pub(super) const SATURATED: ByPrecision<f64> = [110.0, 760.0];

/// `(exp r - 1 - r) / r^2` for `|r| <= ln 2 / 2`.
pub(super) const EXP: Polynomial = [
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

/// `(tanh x - x) / x^3` in powers of `x^2`, for `|x| <= 0.625`.
const TANH: Polynomial = [
    &[-5.7049845e-3, 2.0639085e-2, -5.3739714e-2, 0.13331442, -0.3333328],
    &[
        -1.6072591390780115e-5,
        7.714441414948586e-5,
        -2.285642557851943e-4,
        5.863165639798414e-4,
        -1.4549588857365155e-3,
        3.591989175444321e-3,
        -8.863221002850233e-3,
        2.1869487576112942e-2,
        -5.396825393126857e-2,
        0.13333333333262093,
        -0.33333333333332854,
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
pub(super) fn power_of_two<V: Bits>(exponent: V) -> V {
    let biased = exponent + (V::constant(ROUNDER) + V::constant(EXPONENT_BIAS));
    biased.shift_left(in_precision::<V::Scalar, _>(FRACTION_BITS))
}

/// `x`, within `limit` of zero. It passes on a NaN.
#[inline(always)]
pub(super) fn clamped<V: Bits>(x: V, limit: V) -> V {
    V::select(V::less(limit, V::abs(x)), V::copysign(limit, x), x)
}

/// `x = n ln 2 + head + tail`, with a whole `n`, an exact `head` and a tiny `tail`.
#[inline(always)]
pub(super) fn reduced<V: Bits>(x: V) -> (V, V, V) {
    let n = x.round_product(LOG2_E);
    (n, n.mul_add(-V::constant(LN_2_HEAD), x), n * -V::constant(LN_2_TAIL))
}

/// `2^(n + more) x`. Two factors reach the subnormal numbers and infinity.
#[inline(always)]
pub(super) fn doubled<V: Bits>(x: V, n: V, more: f64) -> V {
    let half = n.round_product(0.5);
    x * power_of_two(half) * power_of_two(n - half + V::number(more))
}

#[inline(always)]
fn near_exp<V: Bits>(r: V) -> V {
    r.polynomial(EXP).mul_add(r * r, r) + V::number(1.0)
}

/// `2^doublings exp x`, with no overflow before the last step.
#[inline(always)]
fn scaled_exp<V: Bits>(x: V, doublings: f64) -> V {
    let (n, head, _) = reduced(clamped(x, V::constant(SATURATED)));
    doubled(near_exp(n.mul_add(-V::constant(LN_2_TAIL), head)), n, doublings)
}

#[inline(always)]
pub fn exp<V: Bits>(x: V) -> V {
    scaled_exp(x, 0.0)
}

#[inline(always)]
pub fn exp2<V: Bits>(x: V) -> V {
    let x = clamped(x, V::constant(SATURATED) * V::number(LOG2_E));
    let n = x.round_product(1.0);
    doubled(near_exp((x - n) * V::number(LN_2)), n, 0.0)
}

#[inline(always)]
pub fn exp_m1<V: Bits>(x: V) -> V {
    // Below this it rounds to -1.
    let least = V::number(-40.0);
    let within = V::select(V::less(x, least), least, clamped(x, V::constant(SATURATED)));
    let (n, head, tail) = reduced(within);
    let r = head + tail;
    // exp x - 1 = 2^n (1 - 2^-n + r + r^2 EXP), whose large terms may cancel.
    let (one, power) = (V::number(1.0), power_of_two(-V::min(n, V::number(64.0))));
    // Where `power` is the larger, this sum is exact or its 1 hardly counts.
    let (start, lost) = exact::sum(one, -power);
    let (most, lost_again) = exact::sum(start, head);
    let rest = r.polynomial(EXP).mul_add(r * r, tail + (lost + lost_again));
    V::copysign(doubled(most + rest, n, 0.0), x)
}

#[inline(always)]
pub fn tanh<V: Bits>(x: V) -> V {
    let (size, square, one) = (V::abs(x), x * x, V::number(1.0));
    let far = one - V::number(2.0) / (exp(size + size) + one);
    let near = square.polynomial(TANH).mul_add(square * size, size);
    V::copysign(V::select(V::less(size, V::number(0.625)), near, far), x)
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

/// `n` and `f` in `x = 2^n (1 + f)`, where `1 + f` lies between √½ and √2, for a normal `x`.
#[inline(always)]
fn parts_of_normal<V: Bits>(x: V) -> (V, V) {
    let (one, infinity, rounder) = (V::number(1.0), V::number(f64::INFINITY), V::constant(ROUNDER));
    let exponent = x.add_bits(one.subtract_bits(V::number(FRAC_1_SQRT_2))).and(infinity);
    let f = x.subtract_bits(exponent).add_bits(one) - one;
    let biased = exponent.shift_right(in_precision::<V::Scalar, _>(FRACTION_BITS)).or(rounder);
    (biased - (rounder + V::constant(EXPONENT_BIAS)), f)
}

/// The same for any positive and finite `x`.
#[inline(always)]
pub(super) fn exponent_and_excess<V: Bits>(x: V) -> (V, V) {
    let is_subnormal = V::less(x, V::min_positive_value());
    let halvings = V::select(is_subnormal, V::number(64.0), V::number(0.0));
    let (n, f) = parts_of_normal(x * power_of_two(halvings));
    (n - halvings, f)
}

/// `f - ln(1 + f) - correction`, for a tiny `correction`.
#[inline(always)]
fn shortfall<V: Bits>(f: V, correction: V) -> V {
    // ln(1 + f) = 2 atanh s, and 2 s = f - h + s h. So the exact f leads, and s only corrects it.
    let (s, h) = (f / (f + V::number(2.0)), V::number(0.5) * f * f);
    let square = s * s;
    h - s.mul_add(square.polynomial(ATANH).mul_add(square + square, h), correction)
}

/// `value` where `x` is positive and finite, and elsewhere what any logarithm of `x` is.
#[inline(always)]
pub(super) fn or_limits_of_ln<V: Bits>(x: V, value: V) -> V {
    let (zero, infinity) = (V::number(0.0), V::number(f64::INFINITY));
    let not_positive = V::select(V::equal(x, zero), -infinity, V::number(f64::NAN));
    let positive = V::select(V::less(x, infinity), value, x);
    V::select(V::less(zero, x), positive, not_positive)
}

/// `ln(2^n (1 + f)) + correction`, for a tiny `correction`.
#[inline(always)]
fn ln_of_parts<V: Bits>(n: V, f: V, correction: V) -> V {
    let correction = n.mul_add(V::constant(LN_2_TAIL), correction);
    n.mul_add(V::constant(LN_2_HEAD), f - shortfall(f, correction))
}

#[inline(always)]
pub fn ln<V: Bits>(x: V) -> V {
    let (n, f) = exponent_and_excess(x);
    or_limits_of_ln(x, ln_of_parts(n, f, V::number(0.0)))
}

#[inline(always)]
pub fn log2<V: Bits>(x: V) -> V {
    let (n, f) = exponent_and_excess(x);
    let (head, tail) = exact::halves(f);
    let (most, lost) = exact::sum(n, head * V::constant(LOG2_E_HEAD));
    let small = head.mul_add(V::constant(LOG2_E_TAIL), lost);
    let rest = (tail - shortfall(f, V::number(0.0))).mul_add(V::number(LOG2_E), small);
    or_limits_of_ln(x, most + rest)
}

/// `ln(2^doublings (1 + x))`
#[inline(always)]
fn scaled_ln_1p<V: Bits>(x: V, doublings: V) -> V {
    let sum = x + V::number(1.0);
    let rounded_away = x - (sum - V::number(1.0));
    let (n, f) = parts_of_normal(sum);
    or_limits_of_ln(sum, ln_of_parts(n + doublings, f, rounded_away / sum))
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
