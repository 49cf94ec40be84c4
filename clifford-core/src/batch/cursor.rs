//! A place in a batch, and how the elements there become the scalars of a formula.

use fearless_simd::prelude::*;

use super::lanes::{Float, Lanes};
use super::{affine, transpose};
use crate::Ring;
use crate::generated::Kind;
use crate::real::Elementary;

/// Reads and writes the elements at one place of any batch.
pub trait Cursor<T>: Copy {
    /// One coefficient of those elements.
    type Value: Elementary + Copy;

    /// The same number for each element.
    fn splat(self, value: T) -> Self::Value;
    /// Reads the coefficient `slot` of elements that have `len` coefficients each.
    fn load(self, flat: &[T], len: usize, slot: usize) -> Self::Value;
    /// The inverse of [`Self::load`].
    fn store(self, flat: &mut [T], len: usize, slot: usize, value: Self::Value);
    /// Reads the elements whose coefficients `row` finds for the items of `indices` at this place.
    fn gather<'a, K: Kind, I: Eq>(
        self,
        indices: &[I],
        row: impl Fn(&I) -> &'a [T],
    ) -> K::Of<Self::Value>
    where
        T: 'a;

    /// Reads whole elements.
    #[inline(always)]
    fn load_rows<K: Kind>(self, flat: &[T]) -> K::Of<Self::Value> {
        K::from_fn(
            #[inline(always)]
            |slot| self.load(flat, K::LAYOUT.len, slot),
        )
    }

    /// The inverse of [`Self::load_rows`].
    #[inline(always)]
    fn store_rows<K: Kind>(self, flat: &mut [T], value: &K::Of<Self::Value>) {
        K::from_fn(
            #[inline(always)]
            |slot| self.store(flat, K::LAYOUT.len, slot, *K::get(value, slot)),
        );
    }

    /// Applies a matrix to short elements.
    #[inline(always)]
    fn affine<K: Kind>(self, rows: &affine::Rows<T>, x: &K::Of<Self::Value>) -> K::Of<Self::Value>
    where
        T: Copy,
    {
        affine_in_columns::<T, K, Self>(self, rows, x)
    }
}

/// Adds in the order of [`affine::in_memory_order`], so that both round alike.
#[inline(always)]
fn affine_in_columns<T: Copy, K: Kind, C: Cursor<T>>(
    cursor: C,
    rows: &affine::Rows<T>,
    x: &K::Of<C::Value>,
) -> K::Of<C::Value> {
    K::from_fn(
        #[inline(always)]
        |row| {
            let mut sum = cursor.splat(rows[row].0);
            K::from_fn(
                #[inline(always)]
                |term| {
                    let column = affine::column(row, term);
                    sum = sum.plus_product(&cursor.splat(rows[row].1[column]), K::get(x, column));
                },
            );
            sum
        },
    )
}

/// A full register of elements from `start` on.
#[derive(Clone, Copy)]
pub(super) struct Full<S> {
    pub simd: S,
    pub start: usize,
    /// Whether slices stay in memory's order, for a kernel that calls only [`Cursor::affine`].
    pub untransposed: bool,
}

impl<S: Simd, T: Float> Cursor<T> for Full<S> {
    type Value = Lanes<S, T>;

    #[inline(always)]
    fn splat(self, value: T) -> Lanes<S, T> {
        Lanes(SimdBase::splat(self.simd, value))
    }

    /// Only for columns: rows go through [`transpose`].
    #[inline(always)]
    fn load(self, column: &[T], _: usize, _: usize) -> Lanes<S, T> {
        Lanes(SimdBase::from_slice(self.simd, &column[self.start..self.start + Lanes::<S, T>::LEN]))
    }

    #[inline(always)]
    fn store(self, column: &mut [T], _: usize, _: usize, value: Lanes<S, T>) {
        value.0.store_slice(&mut column[self.start..self.start + Lanes::<S, T>::LEN]);
    }

    #[inline(always)]
    fn gather<'a, K: Kind, I: Eq>(
        self,
        indices: &[I],
        row: impl Fn(&I) -> &'a [T],
    ) -> K::Of<Lanes<S, T>> {
        let indices = &indices[self.start..self.start + Lanes::<S, T>::LEN];
        // Neighbours often share an entry, and then nothing needs a shuffle.
        if indices[1..] == indices[..indices.len() - 1] {
            let shared = row(&indices[0]);
            return K::from_fn(
                #[inline(always)]
                |slot| self.splat(shared[slot]),
            );
        }
        transpose::gather::<S, T, K>(
            self.simd,
            #[inline(always)]
            |lane| row(&indices[lane]),
        )
    }

    #[inline(always)]
    fn load_rows<K: Kind>(self, flat: &[T]) -> K::Of<Lanes<S, T>> {
        let rows = &flat[self.start * K::LAYOUT.len..][..Lanes::<S, T>::LEN * K::LAYOUT.len];
        if const { transpose::pays::<S, T, K>() } {
            let parts = transpose::load::<S, T, K>(self.simd, rows);
            return if self.untransposed { parts } else { transpose::to_columns::<S, T, K>(parts) };
        }
        K::from_fn(
            #[inline(always)]
            |slot| Lanes(SimdBase::from_fn(self.simd, |lane| rows[lane * K::LAYOUT.len + slot])),
        )
    }

    #[inline(always)]
    fn store_rows<K: Kind>(self, flat: &mut [T], value: &K::Of<Lanes<S, T>>) {
        let rows = &mut flat[self.start * K::LAYOUT.len..][..Lanes::<S, T>::LEN * K::LAYOUT.len];
        if const { transpose::pays::<S, T, K>() } {
            return match self.untransposed {
                true => transpose::store::<S, T, K>(rows, value),
                false => {
                    transpose::store::<S, T, K>(rows, &transpose::from_columns::<S, T, K>(value))
                }
            };
        }
        for (lane, row) in rows.chunks_exact_mut(K::LAYOUT.len).enumerate() {
            K::from_fn(
                #[inline(always)]
                |slot| row[slot] = K::get(value, slot).0[lane],
            );
        }
    }

    #[inline(always)]
    fn affine<K: Kind>(self, rows: &affine::Rows<T>, x: &K::Of<Lanes<S, T>>) -> K::Of<Lanes<S, T>> {
        match self.untransposed {
            true => affine::in_memory_order::<S, T, K>(rows, x),
            false => affine_in_columns::<T, K, Self>(self, rows, x),
        }
    }
}

/// `count` elements, fewer than a register holds. They too are computed in lanes, so a
/// result does not depend on its place in the batch. Spare lanes repeat the first element.
#[derive(Clone, Copy)]
pub(super) struct Tail<S> {
    pub simd: S,
    pub start: usize,
    pub count: usize,
}

impl<S: Simd, T: Float> Cursor<T> for Tail<S> {
    type Value = Lanes<S, T>;

    #[inline(always)]
    fn splat(self, value: T) -> Lanes<S, T> {
        Lanes(SimdBase::splat(self.simd, value))
    }

    #[inline(always)]
    fn load(self, flat: &[T], len: usize, slot: usize) -> Lanes<S, T> {
        let strided = &flat[self.start * len + slot..];
        let mut lanes = self.splat(strided[0]);
        copy_strided(strided, len, &mut lanes.0.as_mut_slice()[..self.count], 1);
        lanes
    }

    #[inline(always)]
    fn store(self, flat: &mut [T], len: usize, slot: usize, value: Lanes<S, T>) {
        copy_strided(
            &value.0.as_slice()[..self.count],
            1,
            &mut flat[self.start * len + slot..],
            len,
        );
    }

    #[inline(always)]
    fn gather<'a, K: Kind, I: Eq>(
        self,
        indices: &[I],
        row: impl Fn(&I) -> &'a [T],
    ) -> K::Of<Lanes<S, T>> {
        let indices = &indices[self.start..][..self.count];
        transpose::gather::<S, T, K>(
            self.simd,
            #[inline(always)]
            |lane| row(indices.get(lane).unwrap_or(&indices[0])),
        )
    }
}

/// Out of line, or each coefficient of each kernel would carry its own loop.
#[inline(never)]
fn copy_strided<T: Copy>(from: &[T], from_step: usize, to: &mut [T], to_step: usize) {
    to.iter_mut()
        .step_by(to_step)
        .zip(from.iter().step_by(from_step))
        .for_each(|(to, from)| *to = *from);
}

/// The one element at this index, for formulas that are too large to inline.
#[derive(Clone, Copy)]
pub(super) struct Single(pub usize);

impl<T: Float> Cursor<T> for Single {
    type Value = T;

    #[inline(always)]
    fn splat(self, value: T) -> T {
        value
    }

    #[inline(always)]
    fn load(self, flat: &[T], len: usize, slot: usize) -> T {
        flat[self.0 * len + slot]
    }

    #[inline(always)]
    fn store(self, flat: &mut [T], len: usize, slot: usize, value: T) {
        flat[self.0 * len + slot] = value;
    }

    #[inline(always)]
    fn gather<'a, K: Kind, I: Eq>(self, indices: &[I], row: impl Fn(&I) -> &'a [T]) -> K::Of<T> {
        K::from_fn(|slot| row(&indices[self.0])[slot])
    }
}
