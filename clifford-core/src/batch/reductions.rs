//! Outputs that keep one value for the whole batch.

use bytemuck::Pod;

use super::cursor::{Cursor, MAX_LANES, Mask};
use super::views::{Extent, Options, Write};
use super::{Float, Item, Number, Output, Shape};
use crate::elementary::Elementary;

/// The output that is set to the sum of all results. It skips each `None`.
///
/// The order of the additions depends on the instruction set and on `Parallel`, but not on the
/// number of threads.
#[derive(Debug)]
pub struct Sum<'a, X>(pub &'a mut X);

/// The output that is set to the index and the value of the least result, or to `None` if there is
/// none. It skips each `None` and NaN. Of equal results, the first wins.
#[derive(Debug)]
pub struct Least<'a, T>(pub &'a mut Option<(usize, T)>);

/// As [`Least`], for the greatest result.
#[derive(Debug)]
pub struct Greatest<'a, T>(pub &'a mut Option<(usize, T)>);

/// After so many additions in each lane, the lanes are added to the total and start from zero.
/// That keeps a long sum from growing until it no longer feels its terms.
const ADDITIONS_IN_A_LANE: u32 = 256;

struct Adding<'a, X> {
    /// Only the first of the views that threads share has it.
    result: Option<&'a mut X>,
    total: X,
    /// Room for the lanes of each slot, one slot after another.
    lanes: [X; MAX_LANES],
    additions: u32,
}

impl<'a, X: Pod> Adding<'a, X> {
    #[inline(always)]
    fn new(result: Option<&'a mut X>) -> Self {
        Self { result, total: X::zeroed(), lanes: [X::zeroed(); MAX_LANES], additions: 0 }
    }

    /// The total with the lanes added.
    fn sum<T: Float>(mut total: X, lanes: [X; MAX_LANES]) -> X {
        let columns = bytemuck::cast_slice::<X, T>(&lanes).chunks_exact(MAX_LANES);
        for (total, column) in scalars::<X, T>(&mut total).iter_mut().zip(columns) {
            *total += column.iter().sum::<T>();
        }
        total
    }
}

#[inline(always)]
fn scalars<X: Pod, T: Float>(item: &mut X) -> &mut [T] {
    bytemuck::cast_slice_mut(core::slice::from_mut(item))
}

impl<X: Send + Sync> Extent for Adding<'_, X> {}

impl<S: Shape, T: Float, X: Item<S, T> + Pod> Write<S, T> for Adding<'_, X> {
    const TAKES_NONE: bool = true;
    const IS_IDEMPOTENT: bool = false;
    const PARTS_WITHOUT_OLD: u32 = u32::MAX;

    fn split_at(self, _: usize) -> (Self, Self) {
        (self, Self::new(None))
    }

    #[inline(always)]
    fn write<C: Cursor<T>>(&mut self, cursor: C, value: &S::Of<C::Value>, is_some: Mask<C, T>) {
        let lanes = bytemuck::cast_slice_mut::<X, T>(&mut self.lanes);
        S::each_slot(
            #[inline(always)]
            |slot| {
                let term = C::Value::select(is_some, S::slot(value, slot), cursor.splat(T::zero()));
                let column = cursor.at(slot * MAX_LANES);
                column.store(lanes, column.load(lanes) + term);
            },
        );
        self.additions += 1;
        if self.additions == ADDITIONS_IN_A_LANE {
            let total = Self::sum::<T>(self.total, self.lanes);
            *self = Self { total, ..Self::new(self.result.take()) };
        }
    }

    fn absorb(&mut self, later: Self) {
        let mut later = Self::sum::<T>(later.total, later.lanes);
        let pairs = scalars::<X, T>(&mut self.total).iter_mut().zip(scalars::<X, T>(&mut later));
        pairs.for_each(|(total, later)| *total += *later);
    }

    fn finish(self) {
        if let Some(result) = self.result {
            *result = Self::sum::<T>(self.total, self.lanes);
        }
    }
}

impl<S: Shape, T: Float, X: Item<S, T> + Pod> Output<S, T> for Sum<'_, X> {
    #[inline(always)]
    fn view(self) -> (impl Write<S, T>, Options) {
        (Adding::new(Some(self.0)), Options::default())
    }
}

/// The best result so far. Few blocks improve on it, so most cost one comparison.
struct Searching<'a, T, const IS_GREATEST: bool> {
    /// Only the first of the views that threads share has it.
    result: Option<&'a mut Option<(usize, T)>>,
    /// The index in the whole batch at which this view starts.
    start: usize,
    index: usize,
    /// NaN until there is a result.
    best: T,
}

impl<'a, T: Float, const IS_GREATEST: bool> Searching<'a, T, IS_GREATEST> {
    #[inline(always)]
    fn new(result: Option<&'a mut Option<(usize, T)>>, start: usize) -> Self {
        Self { result, start, index: 0, best: T::nan() }
    }

    /// Where `value` is better than `best`, or either is NaN.
    #[inline(always)]
    fn may_beat<V: Elementary>(value: V, best: V) -> V::Mask {
        !if IS_GREATEST { V::less_or_equal(value, best) } else { V::less_or_equal(best, value) }
    }

    #[inline(always)]
    fn offer(&mut self, index: usize, value: T) {
        if Self::may_beat(value, self.best) && !value.is_nan() {
            (self.index, self.best) = (index, value);
        }
    }
}

impl<T: Float, const IS_GREATEST: bool> Extent for Searching<'_, T, IS_GREATEST> {}

impl<S: Shape, T: Float, const IS_GREATEST: bool> Write<S, T> for Searching<'_, T, IS_GREATEST> {
    const TAKES_NONE: bool = true;
    const PARTS_WITHOUT_OLD: u32 = u32::MAX;

    fn split_at(self, middle: usize) -> (Self, Self) {
        let later = Self::new(None, self.start + middle);
        (self, later)
    }

    #[inline(always)]
    fn write<C: Cursor<T>>(&mut self, cursor: C, value: &S::Of<C::Value>, is_some: Mask<C, T>) {
        let value = S::slot(value, 0);
        let mut candidates = C::bits(is_some & Self::may_beat(value, cursor.splat(self.best)));
        while candidates != 0 {
            let lane = candidates.trailing_zeros() as usize;
            self.offer(self.start + cursor.start() + lane, C::element::<Number>(&value, lane));
            candidates &= candidates - 1;
        }
    }

    fn absorb(&mut self, later: Self) {
        self.offer(later.index, later.best);
    }

    #[inline(always)]
    fn finish(self) {
        if let Some(result) = self.result {
            *result = (!self.best.is_nan()).then_some((self.index, self.best));
        }
    }
}

impl<S: Shape<Plain<T> = T>, T: Float> Output<S, T> for Least<'_, T> {
    #[inline(always)]
    fn view(self) -> (impl Write<S, T>, Options) {
        (Searching::<T, false>::new(Some(self.0), 0), Options::default())
    }
}

impl<S: Shape<Plain<T> = T>, T: Float> Output<S, T> for Greatest<'_, T> {
    #[inline(always)]
    fn view(self) -> (impl Write<S, T>, Options) {
        (Searching::<T, true>::new(Some(self.0), 0), Options::default())
    }
}
