//! Scaling by powers of two, which is exact.

use super::Series;
use crate::lanes::Bits;

#[inline(always)]
pub fn balance<V: Bits>(largest: V) -> V {
    let (one, infinity) = (V::number(1.0), V::number(f64::INFINITY));
    let least = V::min_positive_value();
    let clamped = V::select(V::less(least, largest), largest, least);
    let clamped = V::select(V::less(clamped, one / least), clamped, one / least);
    // Infinity has all the bits of the exponent and no others. Twice the bias less it negates it.
    let power = one.add_bits(one).subtract_bits(clamped.and(infinity));
    let is_usable = V::less(V::number(0.0), largest) & V::less(largest, infinity);
    V::select(is_usable, power, one)
}

#[inline(always)]
pub fn hypot<V: Bits>(x: V, y: V) -> V {
    let largest = V::max(V::abs(x), V::abs(y));
    let scale = balance(largest);
    let (x, y) = (x * scale, y * scale);
    let length = V::sqrt(x.mul_add(x, y * y)) / scale;
    // An infinite side decides, even beside NaN.
    V::select(V::equal(largest, V::number(f64::INFINITY)), largest, length)
}
