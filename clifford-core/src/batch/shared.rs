//! What a formula calls to read the bits in its rows, and the slices that all of its elements share.

use super::item::{Item, slot};
use super::words::{self, Words};
use super::{Float, Shape};
use crate::lanes::Broadcast;

/// The number whose bits are in these slots, for each lane. A number of one slot ignores `high`.
#[inline(always)]
pub fn from_slots<T: Float, V: Broadcast<T>, X: Words>(low: V, high: V) -> V::Each<X> {
    V::each(
        #[inline(always)]
        |lane| words::from_slots(low.lane(lane), high.lane(lane)),
    )
}

/// One `half` of the inverse of [`from_slots`].
#[inline(always)]
pub fn to_slot<T: Float, V: Broadcast<T>, X: Words>(each: V::Each<X>, half: usize) -> V {
    V::from_lanes(
        #[inline(always)]
        |lane| words::to_slot(each[lane], half),
    )
}

/// One slot of `slice[index]`, or zero past the end. The formula sees to that case.
#[inline(always)]
pub fn item<S: Shape, T: Float, X: Item<S, T>>(slice: &[X], index: usize, wanted: usize) -> T {
    slice.get(index).map_or(T::zero(), |item| slot(item, wanted))
}

/// One slot of the item at the index of each lane, or of any item past the end.
#[inline(always)]
pub fn items<S: Shape, T: Float, X: Item<S, T>, V: Broadcast<T>>(
    slice: &[X],
    indices: V::Each<usize>,
    wanted: usize,
) -> V {
    let Some(last) = slice.len().checked_sub(1) else { return V::number(0.0) };
    V::from_lanes(
        #[inline(always)]
        |lane| slot(&slice[indices[lane].min(last)], wanted),
    )
}
