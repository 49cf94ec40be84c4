//! The inverses of the sine, the cosine and the tangent.
//!
//! Each result is some eighths of a turn, plus or minus a small angle that a series gives.

use super::{ByPrecision, Polynomial, Series, dyadic};
use crate::lanes::Bits;

/// π/4 is the sum of these two. Up to four times the first is exact.
const EIGHTH_HEAD: ByPrecision<f64> = [dyadic(1_647_099, 21), dyadic(884_279_719_003_555, 50)];
const EIGHTH_TAIL: ByPrecision<f64> = [1.5695824e-7, 3.061616997868383e-17];

/// `(atan t - t) / t^3` in powers of `t^2`, for `|t| <= 1/2`.
const ATAN: Polynomial = [
    &[-5.1414132e-2, 0.10165387, -0.14176139, 0.1999432, -0.33333236],
    &[
        1.0136589194873463e-2,
        -2.746443010833199e-2,
        4.188428779618298e-2,
        -5.1227266815727146e-2,
        5.8584699099994746e-2,
        -6.663837350391381e-2,
        7.692076692089908e-2,
        -9.090896434062519e-2,
        0.1111111066774503,
        -0.14285714276587622,
        0.1999999999990561,
        -0.33333333333332993,
    ],
];

/// `(asin s - s) / s^3` in powers of `s^2`, for `|s| <= 1/2`.
const ASIN: Polynomial = [
    &[4.2218618e-2, 2.4147583e-2, 4.54771e-2, 7.4952416e-2, 0.16666754],
    &[
        3.1958484063048645e-2,
        -1.6293358164478473e-2,
        1.9573441038007e-2,
        6.5110270324328645e-3,
        1.2173238221262287e-2,
        1.3884604869984923e-2,
        1.735977044599731e-2,
        2.2371753567919744e-2,
        3.038195932935767e-2,
        4.464285682352952e-2,
        7.500000000342985e-2,
        0.16666666666665383,
    ],
];

/// `eighths π/4 + lead (1 + square series(square))`, with the large terms and the small summed apart.
#[inline(always)]
fn angle<V: Bits>(eighths: V, lead: V, square: V, series: Polynomial) -> V {
    let tail = eighths * V::constant(EIGHTH_TAIL);
    let small = square.polynomial(series).mul_add(square * lead, tail);
    eighths.mul_add(V::constant(EIGHTH_HEAD), lead) + small
}

/// For a `size` past 1/2, `acos size = 2 asin s` with `s^2 = (1 - size) / 2`. This gives whether it
/// is past, and then `2 s` and `s^2`, or else `size` and its square.
#[inline(always)]
fn half_angle<V: Bits>(size: V) -> (V::Mask, V, V) {
    let half = V::number(0.5);
    let (is_steep, square) = (V::less(half, size), size.mul_add(-half, half));
    let lead = V::select(is_steep, V::number(2.0) * V::sqrt(square), size);
    (is_steep, lead, V::select(is_steep, square, size * size))
}

#[inline(always)]
pub fn asin<V: Bits>(x: V) -> V {
    let (is_steep, lead, square) = half_angle(V::abs(x));
    let eighths = V::select(is_steep, V::number(2.0), V::number(0.0));
    V::copysign(angle(eighths, V::select(is_steep, -lead, lead), square, ASIN), x)
}

#[inline(always)]
pub fn acos<V: Bits>(x: V) -> V {
    let (is_steep, lead, square) = half_angle(V::abs(x));
    let (lead, two) = (V::copysign(lead, x), V::number(2.0));
    let eighths = V::select(is_steep, two - V::copysign(two, x), two);
    angle(eighths, V::select(is_steep, lead, -lead), square, ASIN)
}

#[inline(always)]
pub fn atan<V: Bits>(x: V) -> V {
    atan2(x, V::number(1.0))
}

#[inline(always)]
pub fn atan2<V: Bits>(y: V, x: V) -> V {
    let (zero, one) = (V::number(0.0), V::number(1.0));
    let (width, height) = (V::abs(x), V::abs(y));
    let is_steep = V::less(width, height);
    let short = V::select(is_steep, width, height);
    let long = V::select(is_steep, height, width);

    // Past a slope of 1/2, measure from the diagonal. The halving keeps the sum finite.
    let is_diagonal = V::less(long, short + short) | V::less(V::max_value(), short);
    let scale = V::select(V::less(one, long), V::number(0.5), one);
    let rise = V::select(is_diagonal, (short - long) * scale, short);
    let run = V::select(is_diagonal, short.mul_add(scale, long * scale), long);
    // Two zeros, or two infinities, have no quotient.
    let slope = V::select(V::equal(short, long), zero, rise / run);
    let eighths = V::select(is_diagonal, one, zero);

    // Reflect in the diagonal, and then in the y axis.
    let is_left = V::less(V::copysign(one, x), zero);
    let eighths = V::select(is_steep, V::number(2.0) - eighths, eighths);
    let eighths = V::select(is_left, V::number(4.0) - eighths, eighths);
    let lead = V::select(is_steep ^ is_left, -slope, slope);
    V::copysign(angle(eighths, lead, slope * slope, ATAN), y)
}
