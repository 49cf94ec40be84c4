//! An input whose elements are looked up in a table.

use core::ops::Range;

use fearless_simd::prelude::*;

use super::lanes::{Float, Lanes};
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

/// The coefficients that are loaded at once from an element of `len`: a power of two, up to 8.
const fn run<S: Simd, T: Float>(len: usize) -> usize {
    1 << (len | Lanes::<S, T>::LEN | 8).trailing_zeros()
}

/// Reads one register's worth of elements, whose coefficients are `row(0)`, `row(1)` and so on.
///
/// Runs of coefficients are loaded whole, and then sorted into one register for each coefficient.
#[inline(always)]
pub(super) fn load<'a, S: Simd, T: Float, K: Kind>(
    simd: S,
    row: impl Fn(usize) -> &'a [T],
) -> K::Of<Lanes<S, T>> {
    let width = const { run::<S, T>(K::LAYOUT.len) };
    let runs = K::from_fn(
        #[inline(always)]
        |slot| {
            let first = slot % width * (Lanes::<S, T>::LEN / width);
            let mut register = <T::Vector<S>>::splat(simd, T::zero());
            for (next, lanes) in register.as_mut_slice().chunks_exact_mut(width).enumerate() {
                lanes.copy_from_slice(&row(first + next)[slot - slot % width..][..width]);
            }
            Lanes(register)
        },
    );
    let runs = if width > 1 { unzip::<S, T, K>(width, &runs) } else { runs };
    let runs = if width > 2 { unzip::<S, T, K>(width, &runs) } else { runs };
    if width > 4 { unzip::<S, T, K>(width, &runs) } else { runs }
}

/// Moves the even lanes of each `width` registers to their front. Doing so `log2(width)` times
/// transposes them.
///
/// Shuffles written lane by lane would not do: the compiler turns them back into scalar loads.
#[inline(always)]
fn unzip<S: Simd, T: Float, K: Kind>(
    width: usize,
    runs: &K::Of<Lanes<S, T>>,
) -> K::Of<Lanes<S, T>> {
    K::from_fn(
        #[inline(always)]
        |slot| {
            let first = slot - slot % width + 2 * slot % width;
            let (a, b) = (K::get(runs, first).0, K::get(runs, first + 1).0);
            Lanes(if slot % width < width / 2 { a.unzip_low(b) } else { a.unzip_high(b) })
        },
    )
}
