//! Scaling by powers of two, which is exact.

use fearless_simd::prelude::*;

use crate::batch::lanes::{Float, Lanes};
use crate::elementary::Elementary;

#[inline(always)]
pub fn balance<S: Simd, T: Float>(largest: Lanes<S, T>) -> Lanes<S, T> {
    let (one, infinity) = (Lanes::<S, T>::number(1.0), Lanes::<S, T>::number(f64::INFINITY));
    let least = Lanes::<S, T>::min_positive_value();
    let clamped = largest.0.max(least.0).min((one / least).0);
    // Infinity has all the bits of the exponent and no others. Twice the bias less it negates it.
    let exponent = clamped.to_bits() & infinity.0.to_bits();
    let power = Lanes(SimdFloat::from_bits((one.0.to_bits() << 1) - exponent));
    let is_usable = Lanes::less(Lanes::number(0.0), largest) & Lanes::less(largest, infinity);
    Lanes::select(is_usable, power, one)
}

#[inline(always)]
pub fn hypot<S: Simd, T: Float>(x: Lanes<S, T>, y: Lanes<S, T>) -> Lanes<S, T> {
    let largest = Lanes::max(Lanes::abs(x), Lanes::abs(y));
    let scale = balance(largest);
    let (x, y) = (x * scale, y * scale);
    let length = Lanes::sqrt(x.mul_add(x, y * y)) / scale;
    // An infinite side decides, even beside NaN.
    Lanes::select(Lanes::equal(largest, Lanes::number(f64::INFINITY)), largest, length)
}
