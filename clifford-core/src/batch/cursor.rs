//! A place in a batch, and how the elements there become the scalars of a formula.

use fearless_simd::prelude::*;

use super::lanes::{Float, Lanes};
use super::{Shape, affine, transpose};
use crate::Ring;
use crate::elementary::Elementary;
use crate::generated::Kind;

/// The most elements that a cursor covers.
pub(super) const MAX_LANES: usize = 16;

/// A truth value for each element at the cursor `C`.
pub type Mask<C, T> = <<C as Cursor<T>>::Value as Elementary>::Mask;

/// Reads and writes a *block*: the elements at one place of a batch, one for each lane.
pub trait Cursor<T>: Copy {
    /// One coefficient of those elements.
    type Value: Elementary;
    /// How many they are.
    const LANES: usize;

    /// The index of the first.
    fn start(self) -> usize;
    /// The same cursor at another place.
    fn at(self, start: usize) -> Self;
    /// The same number for each element.
    fn splat(self, value: T) -> Self::Value;
    /// A number for each element.
    fn by_lane(self, lane: impl Fn(usize) -> T) -> Self::Value;
    /// One element of `value`.
    fn element<K: Shape>(value: &K::Of<Self::Value>, lane: usize) -> K::Of<T>
    where
        T: Float;
    /// A bit for each lane, lowest first.
    fn bits(mask: Mask<Self, T>) -> u32;

    /// Reads this place of a slice with one scalar for each element.
    fn load(self, column: &[T]) -> Self::Value;
    /// The inverse of [`Self::load`].
    fn store(self, column: &mut [T], value: Self::Value);
    /// Reads a block of elements that follow each other.
    fn load_rows<K: Shape>(self, block: &[T]) -> K::Of<Self::Value>;
    /// The inverse of [`Self::load_rows`].
    fn store_rows<K: Shape>(self, block: &mut [T], value: &K::Of<Self::Value>);
    /// Reads the `K` at `offset` in the `width` scalars of `row(lane)`.
    fn gather<'a, K: Shape>(
        self,
        offset_and_width: (usize, usize),
        row: impl Fn(usize) -> &'a [T],
    ) -> K::Of<Self::Value>
    where
        T: 'a;
    /// Writes the `K` at `offset` in each `width` scalars of a block.
    fn scatter<K: Shape>(
        self,
        offset_and_width: (usize, usize),
        block: &mut [T],
        value: &K::Of<Self::Value>,
    );

    /// The block at this place of `all`.
    #[inline(always)]
    fn block<X>(self, all: &[X]) -> &[X] {
        &all[self.start()..self.start() + Self::LANES]
    }

    /// The block at this place of `all`, to write.
    #[inline(always)]
    fn block_mut<X>(self, all: &mut [X]) -> &mut [X] {
        &mut all[self.start()..self.start() + Self::LANES]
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

impl<S: Simd> Full<S> {
    /// `all`, with `one` in each lane whose bit is set in `lanes`.
    #[inline(always)]
    pub fn with_element<K: Shape, T: Float>(
        self,
        all: &K::Of<Lanes<S, T>>,
        lanes: u32,
        one: &K::Of<T>,
    ) -> K::Of<Lanes<S, T>> {
        let is_lane = SimdMask::from_bitmask(self.simd, lanes.into());
        K::from_slots(
            #[inline(always)]
            |slot| Lanes::select(is_lane, self.splat(K::slot::<T>(one, slot)), K::slot(all, slot)),
        )
    }
}

impl<S: Simd, T: Float> Cursor<T> for Full<S> {
    type Value = Lanes<S, T>;
    const LANES: usize = Lanes::<S, T>::LEN;

    #[inline(always)]
    fn start(self) -> usize {
        self.start
    }

    #[inline(always)]
    fn at(self, start: usize) -> Self {
        Self { start, ..self }
    }

    #[inline(always)]
    fn splat(self, value: T) -> Lanes<S, T> {
        Lanes(SimdBase::splat(self.simd, value))
    }

    #[inline(always)]
    fn by_lane(self, lane: impl Fn(usize) -> T) -> Lanes<S, T> {
        Lanes(SimdBase::from_fn(self.simd, lane))
    }

    #[inline(always)]
    fn element<K: Shape>(value: &K::Of<Lanes<S, T>>, lane: usize) -> K::Of<T> {
        K::from_slots::<T>(
            #[inline(always)]
            |slot| K::slot(value, slot).0[lane],
        )
    }

    #[inline(always)]
    fn bits(mask: Mask<Self, T>) -> u32 {
        mask.to_bitmask() as u32
    }

    #[inline(always)]
    fn load(self, column: &[T]) -> Lanes<S, T> {
        Lanes(SimdBase::from_slice(self.simd, Cursor::<T>::block(self, column)))
    }

    #[inline(always)]
    fn store(self, column: &mut [T], value: Lanes<S, T>) {
        value.0.store_slice(Cursor::<T>::block_mut(self, column));
    }

    #[inline(always)]
    fn load_rows<K: Shape>(self, block: &[T]) -> K::Of<Lanes<S, T>> {
        if const { K::LEN == 1 } {
            K::from_slots(
                #[inline(always)]
                |_| Lanes(SimdBase::from_slice(self.simd, block)),
            )
        } else if const { transpose::pays::<S, T, K>() } {
            let parts = transpose::load::<S, T, K>(self.simd, block);
            if self.untransposed { parts } else { transpose::to_columns::<S, T, K>(parts) }
        } else {
            self.gather::<K>(
                (0, K::LEN),
                #[inline(always)]
                |lane| &block[lane * K::LEN..][..K::LEN],
            )
        }
    }

    #[inline(always)]
    fn store_rows<K: Shape>(self, block: &mut [T], value: &K::Of<Lanes<S, T>>) {
        if const { K::LEN == 1 } {
            K::slot(value, 0).0.store_slice(block);
        } else if const { !transpose::pays::<S, T, K>() } {
            self.scatter::<K>((0, K::LEN), block, value);
        } else if self.untransposed {
            transpose::store::<S, T, K>(block, value);
        } else {
            transpose::store::<S, T, K>(block, &transpose::from_columns::<S, T, K>(value));
        }
    }

    #[inline(always)]
    fn gather<'a, K: Shape>(
        self,
        offset_and_width: (usize, usize),
        row: impl Fn(usize) -> &'a [T],
    ) -> K::Of<Lanes<S, T>> {
        transpose::gather::<S, T, K>(self.simd, offset_and_width, row)
    }

    #[inline(always)]
    fn scatter<K: Shape>(
        self,
        offset_and_width: (usize, usize),
        block: &mut [T],
        value: &K::Of<Lanes<S, T>>,
    ) {
        transpose::scatter::<S, T, K>(offset_and_width, block, value);
    }

    #[inline(always)]
    fn affine<K: Kind>(self, rows: &affine::Rows<T>, x: &K::Of<Lanes<S, T>>) -> K::Of<Lanes<S, T>> {
        match self.untransposed {
            true => affine::in_memory_order::<S, T, K>(rows, x),
            false => affine_in_columns::<T, K, Self>(self, rows, x),
        }
    }
}

/// The one element at this index.
#[derive(Clone, Copy)]
pub(super) struct Single(pub usize);

impl<T: Float> Cursor<T> for Single {
    type Value = T;
    const LANES: usize = 1;

    #[inline(always)]
    fn start(self) -> usize {
        self.0
    }

    #[inline(always)]
    fn at(self, start: usize) -> Self {
        Self(start)
    }

    #[inline(always)]
    fn splat(self, value: T) -> T {
        value
    }

    #[inline(always)]
    fn by_lane(self, lane: impl Fn(usize) -> T) -> T {
        lane(0)
    }

    #[inline(always)]
    fn element<K: Shape>(value: &K::Of<T>, _: usize) -> K::Of<T> {
        K::from_slots::<T>(|slot| K::slot::<T>(value, slot))
    }

    #[inline(always)]
    fn bits(mask: bool) -> u32 {
        mask.into()
    }

    #[inline(always)]
    fn load(self, column: &[T]) -> T {
        column[self.0]
    }

    #[inline(always)]
    fn store(self, column: &mut [T], value: T) {
        column[self.0] = value;
    }

    #[inline(always)]
    fn load_rows<K: Shape>(self, block: &[T]) -> K::Of<T> {
        K::from_slots::<T>(|slot| block[slot])
    }

    #[inline(always)]
    fn store_rows<K: Shape>(self, block: &mut [T], value: &K::Of<T>) {
        K::each_slot(|slot| block[slot] = K::slot::<T>(value, slot));
    }

    #[inline(always)]
    fn gather<'a, K: Shape>(
        self,
        (offset, _): (usize, usize),
        row: impl Fn(usize) -> &'a [T],
    ) -> K::Of<T> {
        self.load_rows::<K>(&row(0)[offset..])
    }

    #[inline(always)]
    fn scatter<K: Shape>(self, (offset, _): (usize, usize), block: &mut [T], value: &K::Of<T>) {
        self.store_rows::<K>(&mut block[offset..], value);
    }
}
