//! An input whose elements are looked up in a table.

use core::marker::PhantomData;

use super::item::{Item, Required, Storage};
use super::items::Items;
use super::lookup::Lookup;
use super::views::Views;
use super::{Float, Input, Shape, Stored};
use crate::Error;
use crate::lanes::{Lanes, Supported, with_lanes};

/// The input whose element `i` is `table[indices[i]]`, such as the bone of each vertex.
///
/// The table is a slice, an array, a `Vec` or a `Soa`. The indices are `u8`, `u16` or `u32`. With
/// arrays of them, such as glTF's `[u16; 4]` joints, each element is an array of entries. Long runs of
/// equal indices are the fastest.
#[derive(Clone, Copy, Debug)]
pub struct Gather<'a, X, I> {
    table: Entries<'a, X>,
    indices: &'a [I],
}

/// What a [`Gather`] reads from.
pub trait Table<X> {
    fn entries(&self) -> Entries<'_, X>;
}

impl<X: Stored, B: AsRef<[X]> + ?Sized> Table<X> for B {
    #[inline(always)]
    fn entries(&self) -> Entries<'_, X> {
        let slice = self.as_ref();
        Entries::new(Items::from_first(slice.as_ptr()), slice.len())
    }
}

/// A [`Table`], while it is borrowed.
#[derive(Clone, Copy)]
pub struct Entries<'a, X> {
    items: Items,
    len: usize,
    borrow: PhantomData<&'a [X]>,
}

// SAFETY: it is a shared reference to the entries.
#[expect(unsafe_code, reason = "slices and columns are one type of table")]
unsafe impl<X: Sync> Send for Entries<'_, X> {}
// SAFETY: the same.
#[expect(unsafe_code, reason = "slices and columns are one type of table")]
unsafe impl<X: Sync> Sync for Entries<'_, X> {}

impl<X> Entries<'_, X> {
    #[inline(always)]
    pub(super) fn new(items: Items, len: usize) -> Self {
        Self { items, len, borrow: PhantomData }
    }
}

impl<X> core::fmt::Debug for Entries<'_, X> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{} entries", self.len)
    }
}

/// An unsigned integer, or an array of them.
///
/// Other crates cannot name this trait, so `flat` is known to give the same indices each time.
pub trait Indices: Copy + Eq + Sync {
    type Index: Copy + Into<u32>;

    fn flat(all: &[Self]) -> &[Self::Index];
    /// The largest of `all`, or zero.
    fn largest(all: &[Self::Index]) -> usize;
}

/// Indices that pick an `S` from a table whose entries are `X`.
pub trait Picks<X, S: Shape, T>: Indices {
    /// The shape of an entry.
    type Entry: Shape;
}

macro_rules! indices {
    ($($Index:ty)*) => {$(
        impl Indices for $Index {
            type Index = Self;

            #[inline(always)]
            fn flat(all: &[Self]) -> &[Self] {
                all
            }

            #[inline(never)]
            fn largest(all: &[Self]) -> usize {
                with_lanes!(f32, Supported::best(None), largest::<_, Self>(all)) as usize
            }
        }

        impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>> Picks<X, S, T> for $Index {
            type Entry = S;
        }
    )*};
}

indices!(u8 u16 u32);

impl<I: Indices<Index = I> + Into<u32>, const N: usize> Indices for [I; N] {
    type Index = I;

    #[inline(always)]
    fn flat(all: &[Self]) -> &[I] {
        all.as_flattened()
    }

    #[inline(always)]
    fn largest(all: &[I]) -> usize {
        I::largest(all)
    }
}

impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>, I, const N: usize> Picks<X, [S; N], T>
    for [I; N]
where
    Self: Indices,
{
    type Entry = S;
}

impl<'a, X, I: Indices> Gather<'a, X, I> {
    /// Checks the indices, so that no batch stops halfway.
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`] if one is past the end of `table`.
    pub fn new(table: &'a (impl Table<X> + ?Sized), indices: &'a [I]) -> Result<Self, Error> {
        let table = table.entries();
        check(indices, table.len).map(|()| Self { table, indices })
    }
}

/// Refuses an index that is past the end of a table of this length.
pub(super) fn check<I: Indices>(indices: &[I], len: usize) -> Result<(), Error> {
    let all = I::flat(indices);
    match I::largest(all) {
        index if index >= len && !all.is_empty() => Err(Error::IndexOutOfRange { index, len }),
        _ => Ok(()),
    }
}

#[inline(always)]
fn largest<V: Lanes, I: Copy + Default + Ord>(indices: &[I]) -> I {
    V::apart(
        #[inline(always)]
        || {
            let (mut largest, mut rest) = (I::default(), indices);
            while let [index, later @ ..] = rest {
                (largest, rest) = (if *index > largest { *index } else { largest }, later);
            }
            largest
        },
    )
}

impl<S: Shape, T: Float, X: Item<I::Entry, T>, I: Picks<X, S, T>> Input<S, T> for Gather<'_, X, I> {
    #[inline(always)]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        let step = const {
            assert!(size_of::<I>() / size_of::<I::Index>() <= u16::MAX as usize);
            (size_of::<I>() / size_of::<I::Index>()) as u16
        };
        let (indices, index_size) = (self.indices.as_ptr().cast(), size_of::<I::Index>() as u8);
        // An entry that is one view shares it with the other entries of its element.
        let count =
            if matches!(X::STORAGE, Storage::Numbers | Storage::Padded) { step.max(1) } else { 1 };
        views.measure(self.indices.len());
        for first in (0..step).step_by(count.into()) {
            let mut items = self.table.items;
            items.lookup = Some(Lookup { indices, index_size, step, first, count });
            X::describe(items, views);
        }
    }
}
