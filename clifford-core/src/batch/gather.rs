//! An input whose elements are looked up in a table.

use bytemuck::Pod;

use super::item::Item;
use super::lanes::{Lanes, Supported, with_lanes};
use super::views::{Layout, Table, Views};
use super::{Float, Input, Shape};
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
    type Index: Copy;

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

        impl<S: Shape, T: Float, X: Item<S, T>> Picks<X, S, T> for $Index {
            type Entry = S;
        }
    )*};
}

indices!(u8 u16 u32);

impl<I: Indices<Index = I>, const N: usize> Indices for [I; N] {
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

impl<S: Shape, T: Float, X: Item<S, T>, I, const N: usize> Picks<X, [S; N], T> for [I; N]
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
    pub fn new(table: &'a [X], indices: &'a [I]) -> Result<Self, Error> {
        let all = I::flat(indices);
        let index = I::largest(all);
        if index >= table.len() && !all.is_empty() {
            return Err(Error::IndexOutOfRange { index, len: table.len() });
        }
        Ok(Self { table, indices })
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

impl<S: Shape, T: Float, X: Pod + Sync, I: Picks<X, S, T>> Input<S, T> for Gather<'_, X, I> {
    #[inline]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        const { assert!(size_of::<X>() == I::Entry::LEN * size_of::<T>()) };
        let table = Table {
            entries: self.table.as_ptr().cast_mut().cast(),
            indices: self.indices.as_ptr().cast(),
            index_size: size_of::<I::Index>() as u8,
            count: size_of::<I>() / size_of::<I::Index>(),
        };
        views.measure(self.indices.len());
        views.push(Layout::Table(table), S::LEN);
    }
}
