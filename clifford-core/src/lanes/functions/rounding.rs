//! Whole numbers and remainders, with Rust's bits.
//!
//! Only SSE2 needs `trunc`, `floor` and `ceil`. The other sets have instructions for them.

use super::exact::{Products, residue};
use super::{ByPrecision, Series};
use crate::elementary::Elementary;
use crate::lanes::Bits;

/// From here on, every number is whole.
const WHOLE: ByPrecision<f64> = [1.0 / f32::EPSILON as f64, 1.0 / f64::EPSILON];

/// Adding a half itself would round this very number up to 1.
const BELOW_HALF: ByPrecision<f64> = [0.5_f32.next_down() as f64, 0.5_f64.next_down()];

#[inline(always)]
fn one_if<V: Bits>(mask: V::Mask) -> V {
    V::select(mask, V::number(1.0), V::number(0.0))
}

#[inline(always)]
pub fn trunc<V: Bits>(x: V) -> V {
    let (size, whole) = (V::abs(x), V::constant(WHOLE));
    let rounder = V::select(V::less(size, whole), whole, V::number(0.0));
    let nearest = (size + rounder) - rounder;
    V::copysign(nearest - one_if(V::less(size, nearest)), x)
}

#[inline(always)]
pub fn floor<V: Bits>(x: V) -> V {
    let whole = trunc(x);
    whole - one_if(V::less(x, whole))
}

#[inline(always)]
pub fn ceil<V: Bits>(x: V) -> V {
    -floor(-x)
}

#[inline(always)]
pub fn round<V: Bits>(x: V) -> V {
    V::trunc(x + V::copysign(V::constant(BELOW_HALF), x))
}

#[inline(always)]
pub fn remainder<V: Products>(a: V, b: V) -> V {
    let (size, divisor) = (V::abs(a), V::abs(b));
    // The count is right or one too many. Either way, what is left is a float.
    let count = V::trunc(size / divisor);
    let rest = residue(size, count, divisor);
    let rest = V::select(V::less(rest, V::number(0.0)), rest + divisor, rest);
    // The divisor may be too large to multiply, even by zero.
    let values = V::copysign(V::select(V::less(size, divisor), size, rest), a);

    let is_huge = V::less(V::constant(WHOLE), count) | V::less(V::max_value() * V::epsilon(), size);
    if !V::any(is_huge) {
        return values;
    }
    by_lane(a, b)
}

#[cold]
#[inline(never)]
fn by_lane<V: Bits>(a: V, b: V) -> V {
    // A remainder is exact, so it is the same in either precision.
    let (a, b) = (V::to_each(a), V::to_each(b));
    V::from_each(V::each(|lane| Elementary::remainder(a[lane], b[lane])))
}
