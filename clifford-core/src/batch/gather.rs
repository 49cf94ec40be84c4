//! An input whose elements are looked up in a table.

use core::ops::Range;

use bytemuck::Pod;

use super::cursor::Cursor;
use super::views::{Extent, Read};
use super::{Float, Input, Item, Shape, shape};
use crate::Error;

/// The input whose element `i` is `table[indices[i]]`, such as the bone of each vertex.
///
/// The indices are `u8`, `u16` or `u32`. With arrays of them, such as glTF's `[u16; 4]` joints,
/// each element is an array of entries. Long runs of equal indices are the fastest.
#[derive(Clone, Copy, Debug)]
pub struct Gather<'a, X, I> {
    table: &'a [X],
    indices: &'a [I],
}

/// An unsigned integer, or an array of them.
///
/// Other crates cannot name this trait, so `flat` is known to give the same indices each time.
pub trait Indices: Copy + Eq + Sync {
    type Index: Copy + Default + Ord + Into<u32>;

    fn flat(all: &[Self]) -> &[Self::Index];
}

/// Indices that pick an `S` from a table whose entries are `X`.
pub trait Picks<X, S: Shape, T>: Indices {
    /// The shape of an entry.
    type Entry: Shape;

    /// Puts together the entries for each index of an element.
    fn assemble<C: Cursor<T>>(
        entry: impl FnMut(usize) -> <Self::Entry as Shape>::Of<C::Value>,
    ) -> S::Of<C::Value>;
}

macro_rules! indices {
    ($($Index:ty)*) => {$(
        impl Indices for $Index {
            type Index = Self;

            #[inline(always)]
            fn flat(all: &[Self]) -> &[Self] {
                all
            }
        }

        impl<S: Shape, T: Float, X: Item<S, T>> Picks<X, S, T> for $Index {
            type Entry = S;

            #[inline(always)]
            fn assemble<C: Cursor<T>>(
                mut entry: impl FnMut(usize) -> S::Of<C::Value>,
            ) -> S::Of<C::Value> {
                entry(0)
            }
        }
    )*};
}

indices!(u8 u16 u32);

impl<I: Indices<Index = I> + Default + Ord + Into<u32>, const N: usize> Indices for [I; N] {
    type Index = I;

    #[inline(always)]
    fn flat(all: &[Self]) -> &[I] {
        all.as_flattened()
    }
}

impl<S: Shape, T: Float, X: Item<S, T>, I, const N: usize> Picks<X, [S; N], T> for [I; N]
where
    Self: Indices,
{
    type Entry = S;

    #[inline(always)]
    fn assemble<C: Cursor<T>>(entry: impl FnMut(usize) -> S::Of<C::Value>) -> [S::Of<C::Value>; N] {
        shape::array::<S, C::Value, N>(entry)
    }
}

impl<'a, X, I: Indices> Gather<'a, X, I> {
    /// Checks the indices, so that no batch stops halfway.
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`] if one is past the end of `table`.
    pub fn new(table: &'a [X], indices: &'a [I]) -> Result<Self, Error> {
        let all = I::flat(indices);
        let index =
            fearless_simd::dispatch!(crate::dispatch::level(), _ => largest(all)).into() as usize;
        if index >= table.len() && !all.is_empty() {
            return Err(Error::IndexOutOfRange { index, len: table.len() });
        }
        Ok(Self { table, indices })
    }
}

#[inline(always)]
fn largest<I: Copy + Default + Ord>(indices: &[I]) -> I {
    let mut largest = I::default();
    for &index in indices {
        largest = largest.max(index);
    }
    largest
}

impl<S: Shape, T: Float, X: Pod + Sync, I: Picks<X, S, T>> Input<S, T> for Gather<'_, X, I> {
    #[inline]
    fn view(self) -> impl Read<S, T> {
        self
    }
}

impl<X: Sync, I: Sync> Extent for Gather<'_, X, I> {
    #[inline(always)]
    fn len(&self, _: usize) -> usize {
        self.indices.len()
    }

    #[inline(always)]
    fn cut(self, range: Range<usize>) -> Self {
        Self { table: self.table, indices: &self.indices[range] }
    }
}

impl<X: Pod, I: Indices> Gather<'_, X, I> {
    /// The scalars of the entry for the index number `which` of `indices`.
    #[inline(always)]
    #[expect(unsafe_code, reason = "the indices were checked once for all")]
    fn entry<T: Pod>(&self, indices: &I, which: usize) -> &[T] {
        let index = I::flat(core::slice::from_ref(indices))[which].into() as usize;
        // A second check would cost skinning a fifth of its time.
        // SAFETY: `new` has checked every index, and `indices` is one of those elements.
        let entry = unsafe { self.table.get_unchecked(index) };
        bytemuck::cast_slice(core::slice::from_ref(entry))
    }
}

impl<S: Shape, T: Float, X: Pod + Sync, I: Picks<X, S, T>> Read<S, T> for Gather<'_, X, I> {
    #[inline(always)]
    fn read<C: Cursor<T>, O: Shape>(&self, cursor: C, _: &O::Of<C::Value>) -> S::Of<C::Value> {
        let indices = cursor.block(self.indices);
        // Neighbours often share their entries, and then nothing needs a shuffle.
        if const { C::LANES == 1 } || indices[1..] == indices[..C::LANES - 1] {
            return I::assemble::<C>(
                #[inline(always)]
                |which| {
                    let shared = self.entry(&indices[0], which);
                    I::Entry::from_slots(
                        #[inline(always)]
                        |slot| cursor.splat(shared[slot]),
                    )
                },
            );
        }
        I::assemble::<C>(
            #[inline(always)]
            |which| {
                cursor.gather::<I::Entry>(
                    (0, I::Entry::LEN),
                    #[inline(always)]
                    |lane| self.entry(&indices[lane], which),
                )
            },
        )
    }
}
