//! Outputs that take the results one by one, in order: at indices, or as indices.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use core::marker::PhantomData;

use super::gather::{Indices, Picks, check};
use super::item::{Item, Required};
use super::views::{Layout, Results, Views};
use super::{Float, Output, Shape};
use crate::Error;

/// The output that puts the result `i` into `table[indices[i]]`, such as the force on a particle.
///
/// The indices are those of a [`Gather`](super::Gather): with arrays of them, each result is an array.
/// Results go in in order, so where an index repeats the last one is stored, and sums are added from
/// the first to the last. A `None` is skipped. A call with this output stays on one thread.
///
/// ```
/// use clifford_core::batch::Scatter;
///
/// let mut totals = [0.0_f32; 3];
/// assert!(Scatter::add(&mut totals, &[[0_u32, 1], [1, 2]]).is_ok());
/// assert!(Scatter::store(&mut totals, &[3_u8]).is_err());
/// ```
#[derive(Debug)]
pub struct Scatter<'a, B: ?Sized, X, I, const ADDS: bool> {
    table: &'a mut B,
    indices: &'a [I],
    entry: PhantomData<X>,
}

/// What a [`Scatter`] writes to: a slice, an array, a `Vec` or a `Soa`.
pub trait TableMut<X> {
    fn length(&mut self) -> usize;
    fn update(&mut self, index: usize, new: impl FnOnce(&X) -> X);
}

impl<X, B: AsMut<[X]> + ?Sized> TableMut<X> for B {
    #[inline(always)]
    fn length(&mut self) -> usize {
        self.as_mut().len()
    }

    #[inline(always)]
    fn update(&mut self, index: usize, new: impl FnOnce(&X) -> X) {
        let entry = &mut self.as_mut()[index];
        *entry = new(entry);
    }
}

impl<'a, B: TableMut<X> + ?Sized, X, I: Indices> Scatter<'a, B, X, I, false> {
    /// Each result replaces its entry.
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`] if an index is past the end of `table`.
    pub fn store(table: &'a mut B, indices: &'a [I]) -> Result<Self, Error> {
        check(indices, table.length()).map(|()| Self { table, indices, entry: PhantomData })
    }
}

impl<'a, B: TableMut<X> + ?Sized, X, I: Indices> Scatter<'a, B, X, I, true> {
    /// Each result is added to its entry, number by number. Integers wrap.
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`] if an index is past the end of `table`.
    pub fn add(table: &'a mut B, indices: &'a [I]) -> Result<Self, Error> {
        check(indices, table.length()).map(|()| Self { table, indices, entry: PhantomData })
    }
}

impl<S: Shape, T: Float, B: TableMut<X> + ?Sized, X, I: Picks<X, S, T>, const ADDS: bool>
    Output<S, T> for Scatter<'_, B, X, I, ADDS>
where
    X: Item<I::Entry, T, Presence = Required>,
{
    const PARTS_WITHOUT_OLD: u32 = u32::MAX;

    #[inline]
    fn describe(&mut self, views: &mut Views<'_>) {
        let take: unsafe fn(*mut (), usize, Results) = |this, start, results| {
            // SAFETY: the view has this pointer, and only one thread uses it.
            let Self { table, indices, .. } = unsafe { &mut *this.cast::<Self>() };
            let table = &mut **table;
            for (element, indices) in indices[start..][..results.count].iter().enumerate() {
                // SAFETY: there is a result for this element, with an entry for each of its indices.
                if !unsafe { results.is_missing::<T>(element) } {
                    // SAFETY: the same.
                    let next = &mut unsafe { results.slots::<T>(element) };
                    for &index in I::flat(core::slice::from_ref(indices)) {
                        let new = |old: &X| {
                            if const { ADDS } { old.plus(next) } else { X::from_slots(next) }
                        };
                        table.update(index.into() as usize, new);
                    }
                }
            }
        };
        views.measure(self.indices.len());
        views.push(Layout::Sink { target: core::ptr::from_mut(self).cast(), take }, S::LEN);
    }
}

/// The output that is set to the indices of the elements whose result is `true`, in order.
///
/// They are fit for a [`Gather`](super::Gather). The `Vec` grows if it must, and a call with this
/// output stays on one thread.
#[cfg(feature = "alloc")]
#[derive(Debug)]
pub struct Which<'a>(pub &'a mut alloc::vec::Vec<u32>);

#[cfg(feature = "alloc")]
impl<T: Float> Output<bool, T> for Which<'_> {
    const PARTS_WITHOUT_OLD: u32 = u32::MAX;

    #[inline]
    fn describe(&mut self, views: &mut Views<'_>) {
        let take: unsafe fn(*mut (), usize, Results) = |found, start, results| {
            // SAFETY: the view has this pointer, and only one thread uses it.
            let found = unsafe { &mut *found.cast::<alloc::vec::Vec<u32>>() };
            // Each index is written, and kept or not, since a branch would often be mispredicted.
            let mut len = if start == 0 { 0 } else { found.len() };
            found.resize(len + results.count, 0);
            for element in 0..results.count {
                found[len] = (start + element) as u32;
                // SAFETY: there is a result for this element.
                len += usize::from(unsafe {
                    !results.is_missing::<T>(element) && results.slots::<T>(element)() > T::zero()
                });
            }
            found.truncate(len);
        };
        views.longest = u32::MAX as usize;
        views.push(Layout::Sink { target: core::ptr::from_mut(self.0).cast(), take }, 1);
    }
}
