//! A batch with one array for each coefficient.

use alloc::vec::Vec;
use core::fmt;

use super::tile::Grid;
use super::views::{Layout, Views};
use super::{Fields, Float, Input, Output, Shape};
use crate::Ring;
use crate::generated::{Element, Kind, Of};

const CACHE_LINE: usize = 64;

/// A batch with one array for each coefficient, which SIMD code reads with no shuffling.
///
/// Its length is fixed. Each array starts on a cache line.
pub struct Soa<X: Element> {
    len: usize,
    /// Never grows, so the aligned place in it stays the same.
    storage: Vec<X::Scalar>,
}

impl<X: Element<Scalar: Float>> Soa<X> {
    const LINE: usize = CACHE_LINE / size_of::<X::Scalar>();

    /// `len` elements whose stored coefficients are all zero.
    ///
    /// # Panics
    /// As `Vec` does, if they need more than `isize::MAX` bytes.
    pub fn zeroed(len: usize) -> Self {
        let size = Self::stride(len).saturating_mul(X::Kind::LAYOUT.len).saturating_add(Self::LINE);
        Self { len, storage: alloc::vec![Ring::from_integer(0); size] }
    }

    /// Five cache lines past a multiple of eight. An odd number keeps the arrays in different cache
    /// sets. One next to a multiple of 4 KB would make loads wait for stores that look alike.
    fn stride(len: usize) -> usize {
        ((len.div_ceil(Self::LINE) + 3).next_multiple_of(8) - 3).saturating_mul(Self::LINE)
    }

    fn start(&self) -> usize {
        self.storage.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<X::Scalar>()
    }

    /// `storage` is where that starts.
    #[inline]
    fn describe(&self, storage: *mut X::Scalar, views: &mut Views<'_>) {
        let stride = Self::stride(self.len) * size_of::<X::Scalar>();
        let grid = Grid { first: storage.wrapping_add(self.start()).cast(), stride };
        views.measure(self.len);
        views.push(Layout::Rows(grid), X::Kind::LAYOUT.len);
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The arrays, under the names of the fields: `soa.columns().x` is a slice.
    #[inline(always)]
    pub fn columns(&self) -> Of<X::Kind, &[X::Scalar]> {
        let (arrays, stride) = (&self.storage[self.start()..], Self::stride(self.len));
        X::Kind::from_fn(
            #[inline(always)]
            |slot| &arrays[slot * stride..][..self.len],
        )
    }

    /// The arrays to write to, under the names of the fields.
    #[inline(always)]
    pub fn columns_mut(&mut self) -> Of<X::Kind, &mut [X::Scalar]> {
        let (start, len) = (self.start(), self.len);
        let mut rest = &mut self.storage[start..];
        X::Kind::from_fn(
            #[inline(always)]
            |_| {
                let column;
                (column, rest) = core::mem::take(&mut rest).split_at_mut(Self::stride(len));
                &mut column[..len]
            },
        )
    }

    /// The element at `index`, or `None` past the end.
    pub fn get(&self, index: usize) -> Option<X> {
        (index < self.len).then(|| X::Kind::from_fn(|slot| self.storage[self.place(index, slot)]))
    }

    /// Puts `value` at `index` and returns what was there, or `None` past the end.
    pub fn replace(&mut self, index: usize, value: X) -> Option<X> {
        let old = self.get(index)?;
        for slot in 0..X::Kind::LAYOUT.len {
            let place = self.place(index, slot);
            self.storage[place] = *X::Kind::get(&value, slot);
        }
        Some(old)
    }

    fn place(&self, index: usize, slot: usize) -> usize {
        self.start() + slot * Self::stride(self.len) + index
    }

    /// The elements, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = X> + DoubleEndedIterator + '_ {
        (0..self.len).map(|index| X::Kind::from_fn(|slot| self.storage[self.place(index, slot)]))
    }

    fn from_elements(elements: impl ExactSizeIterator<Item = X>) -> Self {
        let mut soa = Self::zeroed(elements.len());
        elements.enumerate().for_each(|(index, value)| drop(soa.replace(index, value)));
        soa
    }
}

impl<X: Element<Scalar: Float> + Clone> From<&[X]> for Soa<X> {
    fn from(elements: &[X]) -> Self {
        Self::from_elements(elements.iter().cloned())
    }
}

impl<X: Element<Scalar: Float>> FromIterator<X> for Soa<X> {
    fn from_iter<I: IntoIterator<Item = X>>(elements: I) -> Self {
        Self::from_elements(Vec::from_iter(elements).into_iter())
    }
}

impl<X: Element<Scalar: Float>> Clone for Soa<X> {
    fn clone(&self) -> Self {
        Self::from_elements(self.iter())
    }
}

impl<X: Element<Scalar: Float> + PartialEq> PartialEq for Soa<X> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<X: Element<Scalar: Float> + fmt::Debug> fmt::Debug for Soa<X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<X: Element<Scalar: Float> + Fields> Input<X::Kind, X::Scalar> for &Soa<X> {
    #[inline]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        Soa::describe(self, self.storage.as_ptr().cast_mut(), views);
    }
}

impl<X: Element<Scalar: Float> + Fields> Output<X::Kind, X::Scalar> for &mut Soa<X> {
    #[inline]
    fn describe(&mut self, views: &mut Views<'_>) {
        let storage = self.storage.as_mut_ptr();
        Soa::describe(self, storage, views);
    }
}
