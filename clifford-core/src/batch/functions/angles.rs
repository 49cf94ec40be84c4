//! The inverses of the sine, the cosine and the tangent.
//!
//! Each result is some eighths of a turn, plus or minus a small angle that a series gives.

use fearless_simd::Simd;

use super::{ByPrecision, Polynomial, dyadic};
use crate::batch::lanes::{Float, Lanes};
use crate::elementary::Elementary;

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
fn angle<S: Simd, T: Float>(
    eighths: Lanes<S, T>,
    lead: Lanes<S, T>,
    square: Lanes<S, T>,
    series: Polynomial,
) -> Lanes<S, T> {
    let tail = eighths * Lanes::constant(EIGHTH_TAIL);
    let small = square.polynomial(series).mul_add(square * lead, tail);
    eighths.mul_add(Lanes::constant(EIGHTH_HEAD), lead) + small
}

type Mask<S, T> = <Lanes<S, T> as Elementary>::Mask;

/// For a `size` past 1/2, `acos size = 2 asin s` with `s^2 = (1 - size) / 2`. This gives whether it
/// is past, and then `2 s` and `s^2`, or else `size` and its square.
#[inline(always)]
fn half_angle<S: Simd, T: Float>(size: Lanes<S, T>) -> (Mask<S, T>, Lanes<S, T>, Lanes<S, T>) {
    let half = Lanes::number(0.5);
    let (is_steep, square) = (Lanes::less(half, size), size.mul_add(-half, half));
    let lead = Lanes::select(is_steep, Lanes::number(2.0) * Lanes::sqrt(square), size);
    (is_steep, lead, Lanes::select(is_steep, square, size * size))
}

#[inline(always)]
pub fn asin<S: Simd, T: Float>(x: Lanes<S, T>) -> Lanes<S, T> {
    let (is_steep, lead, square) = half_angle(Lanes::abs(x));
    let eighths = Lanes::select(is_steep, Lanes::number(2.0), Lanes::number(0.0));
    Lanes::copysign(angle(eighths, Lanes::select(is_steep, -lead, lead), square, ASIN), x)
}

#[inline(always)]
pub fn acos<S: Simd, T: Float>(x: Lanes<S, T>) -> Lanes<S, T> {
    let (is_steep, lead, square) = half_angle(Lanes::abs(x));
    let (lead, two) = (Lanes::copysign(lead, x), Lanes::number(2.0));
    let eighths = Lanes::select(is_steep, two - Lanes::copysign(two, x), two);
    angle(eighths, Lanes::select(is_steep, lead, -lead), square, ASIN)
}

#[inline(always)]
pub fn atan<S: Simd, T: Float>(x: Lanes<S, T>) -> Lanes<S, T> {
    atan2(x, Lanes::number(1.0))
}

#[inline(always)]
pub fn atan2<S: Simd, T: Float>(y: Lanes<S, T>, x: Lanes<S, T>) -> Lanes<S, T> {
    let (zero, one) = (Lanes::number(0.0), Lanes::number(1.0));
    let (width, height) = (Lanes::abs(x), Lanes::abs(y));
    let is_steep = Lanes::less(width, height);
    let short = Lanes::select(is_steep, width, height);
    let long = Lanes::select(is_steep, height, width);

    // Past a slope of 1/2, measure from the diagonal. The halving keeps the sum finite.
    let is_diagonal = Lanes::less(long, short + short) | Lanes::less(Lanes::max_value(), short);
    let scale = Lanes::select(Lanes::less(one, long), Lanes::number(0.5), one);
    let rise = Lanes::select(is_diagonal, (short - long) * scale, short);
    let run = Lanes::select(is_diagonal, short.mul_add(scale, long * scale), long);
    // Two zeros, or two infinities, have no quotient.
    let slope = Lanes::select(Lanes::equal(short, long), zero, rise / run);
    let eighths = Lanes::select(is_diagonal, one, zero);

    // Reflect in the diagonal, and then in the y axis.
    let is_left = Lanes::less(Lanes::copysign(one, x), zero);
    let eighths = Lanes::select(is_steep, Lanes::number(2.0) - eighths, eighths);
    let eighths = Lanes::select(is_left, Lanes::number(4.0) - eighths, eighths);
    let lead = Lanes::select(is_steep ^ is_left, -slope, slope);
    Lanes::copysign(angle(eighths, lead, slope * slope, ATAN), y)
}
