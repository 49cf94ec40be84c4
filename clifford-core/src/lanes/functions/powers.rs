//! Real powers and the cube root.

use super::exact::{self, Products};
use super::exponential::{
    EXP, LN_2_HEAD, LN_2_TAIL, SATURATED, clamped, doubled, exponent_and_excess, or_limits_of_ln,
    power_of_two, reduced,
};
use super::{ByPrecision, Polynomial, Series};
use crate::lanes::Bits;

/// What 1/3 loses when it is rounded.
const THIRD_TAIL: ByPrecision<f64> = [-1.0 / (3 << 25) as f64, 1.0 / (3_u64 << 54) as f64];

/// `(atanh s - s - s^3 / 3) / s^5` in powers of `s^2`, for `|s| <= (√2 - 1) / (√2 + 1)`.
const ATANH_REST: Polynomial = [
    &[0.11709289, 0.14273567, 0.20000076],
    &[
        5.994429282822829e-2,
        5.837418534394036e-2,
        6.668158252229998e-2,
        7.692278447388805e-2,
        9.090909434983024e-2,
        0.11111111108769652,
        0.1428571428572255,
        0.1999999999999999,
    ],
];

/// The cube root of `1 + f`, which lies between √½ and √2, to a third of the digits.
const CBRT: Polynomial = [
    &[-0.10747694, 0.33870815, 0.99989074],
    &[
        2.6954994605503466e-2,
        -4.478229171078798e-2,
        6.228766330199674e-2,
        -0.11096409333534847,
        0.33332031347652746,
        0.999999013115284,
    ],
];

/// The cube root of `2^j`, for `j` of -1, 0 and 1.
const CBRT_OF_POWER: Polynomial = [&[2.6810787939486e-2, 0.233110261955387, 1.0]; 2];

/// `((1 + e)^(1/3) - 1) / e`, from the binomial series.
const CBRT_NEAR_ONE: Polynomial = [&[5.0 / 81.0, -1.0 / 9.0, 1.0 / 3.0]; 2];

/// `ln x` as a sum, with some ten bits more than a float has. A power multiplies its error by up
/// to the logarithm of the largest float.
#[inline(always)]
fn long_ln<V: Products>(x: V) -> (V, V) {
    let (n, f) = exponent_and_excess(x);
    // ln(1 + f) = 2 atanh s, where s = f / (2 + f).
    let (divisor, divisor_tail) = exact::sum(V::number(2.0), f);
    let reciprocal = V::number(1.0) / divisor;
    let s = f * reciprocal;
    let s_tail = (exact::residue(f, s, divisor) - s * divisor_tail) * reciprocal;

    // atanh s = s + s^3 weight
    let (square, square_tail) = exact::product(s, s);
    let (cube, cube_tail) = exact::product(square, s);
    let (weight, weight_tail) =
        exact::sum(V::number(1.0 / 3.0), square * square.polynomial(ATANH_REST));
    let (term, tail) = exact::product(cube, weight);
    let tail = square_tail.mul_add(s, cube_tail).mul_add(weight, tail);
    let tail = cube.mul_add(weight_tail + V::constant(THIRD_TAIL), tail);
    // The slope of atanh is 1 + s^2 + s^4 + ..
    let tail = square.mul_add(square, square).mul_add(s_tail, s_tail) + tail;
    let (atanh, lost) = exact::sum(s, term);

    let (head, lost_again) = exact::sum(n * V::constant(LN_2_HEAD), atanh + atanh);
    let tail = (tail + lost).mul_add(V::number(2.0), lost_again);
    (or_limits_of_ln(x, head), n.mul_add(V::constant(LN_2_TAIL), tail))
}

#[inline(always)]
pub fn powf<V: Products>(x: V, y: V) -> V {
    let (zero, one, size) = (V::number(0.0), V::number(1.0), V::abs(x));
    let (ln, ln_tail) = long_ln(size);
    let (exponent, tail) = exact::product(y, ln);
    let is_in_range = V::less(V::abs(exponent), V::constant(SATURATED));
    let tail = V::select(is_in_range, y.mul_add(ln_tail, tail), zero);

    // Only the last sum rounds by much, so a power that is a float comes out exactly.
    let (n, head, rest) = reduced(clamped(exponent, V::constant(SATURATED)));
    let (rest, r) = (rest + tail, head + (rest + tail));
    let (most, lost) = exact::sum(one, head);
    let power = doubled(most + r.polynomial(EXP).mul_add(r * r, rest + lost), n, 0.0);
    let power = V::select(V::equal(size, one), one, power);

    let (is_whole, half) = (V::equal(V::trunc(y), y), y * V::number(0.5));
    let is_odd = is_whole & !V::equal(V::trunc(half), half);
    let is_complex = V::less(x, zero) & V::less(size, V::number(f64::INFINITY)) & !is_whole;
    let power = V::select(is_odd, V::copysign(power, x), power);
    V::select(V::equal(y, zero), one, V::select(is_complex, V::number(f64::NAN), power))
}

#[inline(always)]
pub fn cbrt<V: Bits>(x: V) -> V {
    // |x| = 2^(3 k) rest, where rest = 2^j (1 + f).
    let size = V::abs(x);
    let (n, f) = exponent_and_excess(size);
    let k = n.round_product(1.0 / 3.0);
    let j = k.mul_add(V::number(-3.0), n);
    let rest = (f + V::number(1.0)) * power_of_two(j);

    // The guess is so short that its cube is exact.
    let guess = exact::leading(f.polynomial(CBRT) * j.polynomial(CBRT_OF_POWER), [8, 17]);
    let cube = guess * guess * guess;
    let excess = (rest - cube) / cube;
    let root = excess.polynomial(CBRT_NEAR_ONE).mul_add(guess * excess, guess);

    let is_usual = V::less(V::number(0.0), size) & V::less(size, V::number(f64::INFINITY));
    V::select(is_usual, V::copysign(root * power_of_two(k), x), x)
}
