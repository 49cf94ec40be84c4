//! A batch with one array for each number of its elements.

#![expect(unsafe_code, reason = "the columns of a struct have many types")]

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

use bytemuck::Zeroable;

use super::gather::{Entries, Table};
use super::item::{Item, Required};
use super::items::Items;
use super::scatter::TableMut;
use super::stored::room;
use super::sweep::Line;
use super::views::Views;
use super::{Fields, Float, Input, Output, Shape, Stored};
use crate::generated::{Element, Kind, Of};

/// A batch with one array for each number of its elements, which SIMD code reads with no shuffling.
///
/// It holds anything that a fused function can take. Its length is fixed.
pub struct Soa<X: Stored> {
    len: usize,
    /// Each column has room for [`Self::capacity`] leaves.
    columns: Vec<MaybeUninit<Line>>,
    elements: PhantomData<X>,
}

impl<X: Stored> Soa<X> {
    /// So many of its widest leaves fill a cache line.
    const LINE: usize =
        size_of::<Line>() / if align_of::<X>() < 8 || X::ROOM % 8 != 0 { 4 } else { 8 };

    /// `len` elements whose stored numbers are all zero.
    ///
    /// # Panics
    /// As `Vec` does, if they need more than `isize::MAX` bytes.
    pub fn zeroed(len: usize) -> Self
    where
        X: Zeroable,
    {
        Self::unset(len)
    }

    /// Its bytes are zeros, which may be no `X`.
    fn unset(len: usize) -> Self {
        let lines = Self::capacity(len).saturating_mul(X::ROOM).div_ceil(size_of::<Line>());
        Self { len, columns: alloc::vec![MaybeUninit::zeroed(); lines], elements: PhantomData }
    }

    /// Five cache lines past a multiple of eight. An odd number keeps the arrays in different cache
    /// sets. One next to a multiple of 4 KB would make loads wait for stores that look alike.
    #[inline(always)]
    fn capacity(len: usize) -> usize {
        ((len.div_ceil(Self::LINE) + 3).next_multiple_of(8) - 3).saturating_mul(Self::LINE)
    }

    #[inline(always)]
    fn items(&self) -> Items {
        Items::columns(self.columns.as_ptr().cast_mut().cast(), Self::capacity(self.len))
    }

    /// Passes on the offset of each leaf of an element in the columns, that in an `X`, and its size.
    #[inline(always)]
    fn leaves(len: usize, index: usize, mut visit: impl FnMut(usize, usize, usize)) {
        let mut column = 0;
        X::leaves(0, &mut |offset, size| {
            visit(column + index * room(size), offset, size);
            column += Self::capacity(len) * room(size);
        });
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The element at `index`, or `None` past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<X> {
        (index < self.len).then(|| self.read(index))
    }

    #[inline]
    fn read(&self, index: usize) -> X {
        assert!(index < self.len);
        let mut value = MaybeUninit::<X>::uninit();
        let (from, to) = (self.columns.as_ptr().cast::<u8>(), value.as_mut_ptr().cast::<u8>());
        // SAFETY: the columns have each leaf of this element, and those make a value.
        unsafe {
            Self::leaves(self.len, index, |place, offset, size| {
                to.add(offset).copy_from_nonoverlapping(from.add(place), size);
            });
            value.assume_init()
        }
    }

    #[inline]
    fn write(&mut self, index: usize, value: X) {
        assert!(index < self.len);
        let value = MaybeUninit::new(value);
        let (from, to) = (value.as_ptr().cast::<u8>(), self.columns.as_mut_ptr().cast::<u8>());
        // SAFETY: the columns have room for each leaf of this element.
        Self::leaves(self.len, index, |place, offset, size| unsafe {
            to.add(place).copy_from_nonoverlapping(from.add(offset), size);
        });
    }

    /// Puts `value` at `index` and returns what was there, or `None` past the end.
    #[inline]
    pub fn replace(&mut self, index: usize, value: X) -> Option<X> {
        self.get(index).inspect(|_| self.write(index, value))
    }

    /// The elements, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = X> + DoubleEndedIterator + '_ {
        (0..self.len).map(|index| self.read(index))
    }
}

impl<X: Stored + Element<Scalar: Float> + Fields> Soa<X> {
    const HAS_SCALAR_COLUMNS: () = assert!(X::ROOM == X::Kind::LAYOUT.len * size_of::<X::Scalar>());

    /// The arrays, under the names of the fields: `soa.columns().x` is a slice.
    #[inline(always)]
    pub fn columns(&self) -> Of<X::Kind, &[X::Scalar]> {
        let ((), first) = (Self::HAS_SCALAR_COLUMNS, self.columns.as_ptr().cast::<X::Scalar>());
        X::Kind::from_fn(
            #[inline(always)]
            // SAFETY: each coefficient has a column of scalars.
            |slot| unsafe {
                core::slice::from_raw_parts(first.add(slot * Self::capacity(self.len)), self.len)
            },
        )
    }

    /// The arrays to write to, under the names of the fields.
    #[inline(always)]
    pub fn columns_mut(&mut self) -> Of<X::Kind, &mut [X::Scalar]> {
        let ((), first) = (Self::HAS_SCALAR_COLUMNS, self.columns.as_mut_ptr().cast::<X::Scalar>());
        X::Kind::from_fn(
            #[inline(always)]
            // SAFETY: each coefficient has a column of its own.
            |slot| unsafe {
                core::slice::from_raw_parts_mut(
                    first.add(slot * Self::capacity(self.len)),
                    self.len,
                )
            },
        )
    }
}

impl<X: Stored + Clone> From<&[X]> for Soa<X> {
    fn from(elements: &[X]) -> Self {
        let mut soa = Self::unset(elements.len());
        elements.iter().enumerate().for_each(|(index, value)| soa.write(index, value.clone()));
        soa
    }
}

impl<X: Stored> FromIterator<X> for Soa<X> {
    fn from_iter<I: IntoIterator<Item = X>>(elements: I) -> Self {
        let elements = Vec::from_iter(elements);
        let mut soa = Self::unset(elements.len());
        elements.into_iter().enumerate().for_each(|(index, value)| soa.write(index, value));
        soa
    }
}

impl<X: Stored> Clone for Soa<X> {
    fn clone(&self) -> Self {
        Self { columns: self.columns.clone(), ..*self }
    }
}

impl<X: Stored + PartialEq> PartialEq for Soa<X> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<X: Stored + fmt::Debug> fmt::Debug for Soa<X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>> Input<S, T> for &Soa<X> {
    #[inline(always)]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        views.measure(self.len);
        X::describe(self.items(), views);
    }
}

impl<S: Shape, T: Float, X: Item<S, T>> Output<S, T> for &mut Soa<X> {
    const PARTS_WITHOUT_OLD: u32 = if X::TAKES_NONE { u32::MAX } else { 0 };

    #[inline(always)]
    fn describe(&mut self, views: &mut Views<'_>) {
        views.measure(self.len);
        X::describe(
            Items::columns(self.columns.as_mut_ptr().cast(), Soa::<X>::capacity(self.len)),
            views,
        );
    }
}

impl<X: Stored> Table<X> for Soa<X> {
    #[inline(always)]
    fn entries(&self) -> Entries<'_, X> {
        Entries::new(self.items(), self.len)
    }
}

impl<X: Stored> TableMut<X> for Soa<X> {
    #[inline(always)]
    fn length(&mut self) -> usize {
        self.len
    }

    #[inline(always)]
    fn update(&mut self, index: usize, new: impl FnOnce(&X) -> X) {
        self.write(index, new(&self.read(index)));
    }
}
