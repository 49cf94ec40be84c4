//! An input whose elements are looked up in a table.

use core::ops::Range;

use super::lanes::Float;
use super::views::{Item, Read};
use super::{Cursor, Input};
use crate::Error;
use crate::generated::Kind;

/// The input whose element `i` is `table[indices[i]]`, such as the bone of each vertex.
///
/// The indices are `u8`, `u16` or `u32`. Long runs of one index are the fastest.
#[derive(Clone, Copy, Debug)]
pub struct Gather<'a, X, I> {
    table: &'a [X],
    indices: &'a [I],
}

/// An unsigned integer.
pub trait Index: Copy + Default + Ord + Into<u32> + Sync {
    #[inline(always)]
    fn place(self) -> usize {
        self.into() as usize
    }
}

impl Index for u8 {}
impl Index for u16 {}
impl Index for u32 {}

impl<'a, X, I: Index> Gather<'a, X, I> {
    /// Checks the indices, so that no batch stops halfway.
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`] if one is past the end of `table`.
    pub fn new(table: &'a [X], indices: &'a [I]) -> Result<Self, Error> {
        let index = fearless_simd::dispatch!(super::engine::level(), _ => largest(indices)).place();
        if index >= table.len() && !indices.is_empty() {
            return Err(Error::IndexOutOfRange { index, len: table.len() });
        }
        Ok(Self { table, indices })
    }
}

#[inline(always)]
fn largest<I: Index>(indices: &[I]) -> I {
    let mut largest = I::default();
    for &index in indices {
        largest = largest.max(index);
    }
    largest
}

impl<K: Kind, T: Float, X: Item<K, T>, I: Index> Input<K, T> for Gather<'_, X, I> {
    #[inline]
    fn view(self) -> impl Read<K, T> + Clone {
        self
    }
}

impl<K: Kind, T: Float, X: Item<K, T>, I: Index> Read<K, T> for Gather<'_, X, I> {
    #[inline(always)]
    fn len(&self, _: usize) -> usize {
        self.indices.len()
    }

    #[inline(always)]
    fn cut(self, range: Range<usize>) -> Self {
        Self { table: self.table, indices: &self.indices[range] }
    }

    #[inline(always)]
    fn read<C: Cursor<T>>(&self, cursor: C) -> K::Of<C::Value> {
        let table = self.table;
        cursor.gather::<K, I>(
            self.indices,
            #[inline(always)]
            move |index: &I| bytemuck::cast_slice(core::slice::from_ref(&table[index.place()])),
        )
    }
}
