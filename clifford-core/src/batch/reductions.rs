//! Outputs that keep one value for the whole batch.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use core::cmp::Ordering;

use bytemuck::Pod;

use super::item::{Item, Storage};
use super::tile::Grid;
use super::views::{Layout, View, Views};
use super::{Float, Output, Shape};
use crate::elementary::Elementary;
use crate::lanes::Lanes;

/// The output that is set to the sum of all results. It skips each `None`.
///
/// Its error does not grow with the length. The order of the additions depends on the instruction
/// set and on `Parallel`, but not on the number of threads.
#[derive(Debug)]
pub struct Sum<'a, X>(pub &'a mut X);

/// The output that is set to the index and the value of the least result, or to `None` if there is
/// none. It skips each `None` and NaN. Of equal results, the first wins.
#[derive(Debug)]
pub struct Least<'a, T>(pub &'a mut Option<(usize, T)>);

/// As [`Least`], for the greatest result.
#[derive(Debug)]
pub struct Greatest<'a, T>(pub &'a mut Option<(usize, T)>);

impl<S: Shape, T: Float, X: Item<S, T> + Pod> Output<S, T> for Sum<'_, X> {
    const PARTS_WITHOUT_OLD: u32 = u32::MAX;

    #[inline]
    fn describe(&mut self, views: &mut Views<'_>) {
        const { assert!(S::IS_REAL, "a `Sum` is of floats; cast an integer to one") };
        const { assert!(size_of::<X>() >= S::LEN * size_of::<T>()) };
        const {
            assert!(
                matches!(X::STORAGE, Storage::Numbers | Storage::Padded),
                "a `Sum` is of a number, an array or a type of the algebra"
            )
        };
        views.push(Layout::Sum((&raw mut *self.0).cast()), S::LEN);
    }
}

macro_rules! searches {
    ($($Name:ident $wins:ident),*) => {$(
        impl<S: Shape<Plain<T> = T>, T: Float> Output<S, T> for $Name<'_, T> {
            const PARTS_WITHOUT_OLD: u32 = u32::MAX;

            #[inline]
            fn describe(&mut self, views: &mut Views<'_>) {
                let found = (&raw mut *self.0).cast();
                views.push(Layout::Best { found, wins: Some(Ordering::$wins) }, 1);
            }
        }
    )*};
}

searches!(Least Less, Greatest Greater);

/// What a reduction has found for one slot so far.
#[derive(Clone, Copy, Default)]
pub struct Partial {
    value: f64,
    /// For a sum, what rounding has taken from `value`. For a search, one more than the index of
    /// the best, or zero if there is none. An `f64` counts further than any memory.
    rest: f64,
}

impl Partial {
    /// Knuth's sum, whose rounding error is exact.
    #[inline(always)]
    fn add(&mut self, term: f64) {
        let sum = self.value + term;
        let added = sum - self.value;
        self.rest += (self.value - (sum - added)) + (term - added);
        self.value = sum;
    }

    /// The error of a sum that is not finite is NaN.
    fn total(self) -> f64 {
        if self.rest.is_finite() { self.value + self.rest } else { self.value }
    }

    #[inline(always)]
    fn offer(&mut self, other: Self, wins: Option<Ordering>) {
        let is_better = wins.is_some() && other.value.partial_cmp(&self.value) == wins;
        if other.rest > 0.0 && (is_better || self.rest == 0.0 && !other.value.is_nan()) {
            *self = other;
        }
    }
}

/// Takes in `count` results from `start` on. A `status` that is not zero skips its element.
///
/// # Safety
/// Each of the view's `rows` must have those results. They are overwritten.
#[inline(always)]
pub unsafe fn reduce<V: Lanes<Scalar = T>, T: Float>(
    view: &View,
    partials: &mut [Partial],
    (start, count): (usize, usize),
    rows: Grid,
    status: Option<&[T]>,
) {
    V::apart(
        #[inline(always)]
        move || {
            for (slot, partial) in partials.iter_mut().enumerate() {
                // SAFETY: the caller's.
                let row =
                    unsafe { core::slice::from_raw_parts_mut(rows.row(slot).cast::<T>(), count) };
                match view.layout {
                    Layout::Best { wins: wins @ Some(Ordering::Greater), .. } => {
                        search::<V, T, true>(partial, wins, start, row, status)
                    }
                    Layout::Best { wins, .. } => {
                        search::<V, T, false>(partial, wins, start, row, status)
                    }
                    _ => {
                        for (term, status) in row.iter_mut().zip(status.unwrap_or(&[])) {
                            *term = if status.is_zero() { *term } else { T::zero() };
                        }
                        partial.add(T::to_each(by_halves(row))[0]);
                    }
                }
            }
        },
    );
}

/// Adds in a balanced tree, so that each term is rounded only a few times.
#[inline(always)]
fn by_halves<T: Float>(mut terms: &mut [T]) -> T {
    while terms.len() > 1 {
        let (low, high) = terms.split_at_mut(terms.len().div_ceil(2));
        low.iter_mut().zip(high).for_each(|(low, high)| *low = *low + *high);
        terms = low;
    }
    terms[0]
}

/// Few registers improve on the best so far, so most cost one comparison.
#[inline(always)]
fn search<V: Lanes<Scalar = T>, T: Float, const IS_GREATEST: bool>(
    best: &mut Partial,
    wins: Option<Ordering>,
    start: usize,
    values: &[T],
    status: Option<&[T]>,
) {
    let (zero, status) = (V::number(0.0), status.map(|all| all[..values.len()].as_ptr()));
    let mut first = 0;
    while first < values.len() {
        let bar = V::number(if best.rest > 0.0 { best.value } else { f64::NAN });
        while first + V::LEN <= values.len() {
            // SAFETY: both rows have a register there.
            let load = |row: *const T| unsafe { V::load(row.wrapping_add(first).cast()) };
            let value = load(values.as_ptr());
            let mut may_win = !if IS_GREATEST {
                V::less_or_equal(value, bar)
            } else {
                V::less_or_equal(bar, value)
            };
            if let Some(status) = status {
                may_win = may_win & V::equal(load(status), zero);
            }
            if V::any(may_win) {
                break;
            }
            first += V::LEN;
        }
        for (index, &value) in values.iter().enumerate().skip(first).take(V::LEN) {
            // SAFETY: the status has as many elements.
            if status.is_none_or(|status| unsafe { *status.add(index) }.is_zero()) {
                let (value, rest) = (T::to_each(value)[0], (start + index + 1) as f64);
                best.offer(Partial { value, rest }, wins);
            }
        }
        first += V::LEN;
    }
}

/// Each slot of a reduction among `outputs`, with its layout.
fn slots(outputs: &[View]) -> impl Iterator<Item = (Layout, usize)> {
    let is_reduced = |view: &&View| matches!(view.layout, Layout::Sum(_) | Layout::Best { .. });
    outputs
        .iter()
        .filter(is_reduced)
        .flat_map(|view| (0..view.width).map(|slot| (view.layout, slot)))
}

/// Takes over what was found among later elements.
#[cfg(feature = "rayon")]
pub fn merge(outputs: &[View], early: &mut [Partial], late: &[Partial]) {
    for (((layout, _), early), &late) in slots(outputs).zip(early).zip(late) {
        if let Layout::Best { wins, .. } = layout {
            early.offer(late, wins);
        } else {
            early.add(late.value);
            early.rest += late.rest;
        }
    }
}

/// Hands over the results.
///
/// # Safety
/// The views must be valid, and of `T`s.
#[inline]
pub unsafe fn finish<T: Float>(outputs: &[View], partials: &[Partial]) {
    for (partial, (layout, slot)) in partials.iter().zip(slots(outputs)) {
        // SAFETY: the caller's.
        unsafe {
            match layout {
                Layout::Sum(total) => *total.cast::<T>().add(slot) = T::number(partial.total()),
                Layout::Best { found, .. } => {
                    let index = (partial.rest as usize).checked_sub(1);
                    *found.cast() = index.map(|index| (index, T::number(partial.value)));
                }
                _ => {}
            }
        }
    }
}
