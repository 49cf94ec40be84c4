//! Sums and products together with what their rounding loses.

use super::{Series, dyadic, in_precision};
use crate::lanes::Bits;

/// What the exact products need to know of a register.
pub trait Products: Bits {
    /// Whether `add_product` rounds only once.
    const HAS_FMA: bool;
}

/// `x`, rounded to so many leading `bits` in each precision. It must be far from overflow.
#[inline(always)]
pub fn leading<V: Bits>(x: V, bits: [u32; 2]) -> V {
    let dropped = in_precision::<V::Scalar, _>([24 - bits[0], 53 - bits[1]]);
    let large = x * V::number(dyadic((1 << dropped) + 1, 0));
    large - (large - x)
}

/// Two parts of `x`, so short that the product of any two such parts is exact.
#[inline(always)]
pub fn halves<V: Bits>(x: V) -> (V, V) {
    let head = leading(x, [12, 26]);
    (head, x - head)
}

/// `a + b` and its error, where `a` is zero or the larger in magnitude.
#[inline(always)]
pub fn sum<V: Bits>(a: V, b: V) -> (V, V) {
    let sum = a + b;
    (sum, (a - sum) + b)
}

/// `a * b` and its error, for factors that are far from overflow.
#[inline(always)]
pub fn product<V: Products>(a: V, b: V) -> (V, V) {
    let product = a * b;
    if V::HAS_FMA {
        return (product, a.mul_add(b, -product));
    }
    let ((a_head, a_tail), (b_head, b_tail)) = (halves(a), halves(b));
    (product, a_head * b_head - product + a_head * b_tail + a_tail * b_head + a_tail * b_tail)
}

/// `sum - a * b`, where those nearly cancel.
#[inline(always)]
pub fn residue<V: Products>(sum: V, a: V, b: V) -> V {
    if V::HAS_FMA {
        return V::subtract_product(&sum, &a, &b);
    }
    let (product, error) = product(a, b);
    (sum - product) - error
}
