//! Integers in a formula: an array with one for each lane, on which Rust's own operations run.

use super::{from_truth, to_truth};
use crate::elementary::Elementary;

/// `x` in each lane.
#[inline(always)]
pub fn spread<V: Elementary, X: Copy>(x: X) -> V::Each<X> {
    V::each(
        #[inline(always)]
        |_| x,
    )
}

/// What the one lane of a value holds.
#[inline(always)]
pub fn only<X: Copy>([x]: [X; 1]) -> X {
    x
}

/// `operation` in each lane.
#[inline(always)]
pub fn map<V: Elementary, X: Copy, Y: Copy>(
    a: V::Each<X>,
    operation: impl Fn(X) -> Y,
) -> V::Each<Y> {
    V::each(
        #[inline(always)]
        |lane| operation(a[lane]),
    )
}

/// The same, of two operands.
#[inline(always)]
pub fn zip<V: Elementary, X: Copy, Y: Copy>(
    a: V::Each<X>,
    b: V::Each<X>,
    operation: impl Fn(X, X) -> Y,
) -> V::Each<Y> {
    V::each(
        #[inline(always)]
        |lane| operation(a[lane], b[lane]),
    )
}

/// The lanes that are `true`.
#[inline(always)]
pub fn mask<V: Elementary>(truths: V::Each<bool>) -> V::Mask {
    to_truth(V::from_each(map::<V, _, _>(truths, |truth| if truth { 1.0 } else { 0.0 })))
}

/// `a` where `mask` is true, and `b` elsewhere.
#[inline(always)]
pub fn select<V: Elementary, X: Copy>(mask: V::Mask, a: V::Each<X>, b: V::Each<X>) -> V::Each<X> {
    let truths = V::to_each(from_truth(mask));
    V::each(
        #[inline(always)]
        |lane| core::hint::select_unpredictable(truths[lane] > 0.0, a[lane], b[lane]),
    )
}
