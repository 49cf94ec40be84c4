//! Batches whose elements follow each other, and one element that stands for all.

use core::ops::Range;

use super::cursor::{Cursor, Mask};
use super::item::{Item, Required};
use super::views::{Extent, Options, Read, Write};
use super::{Float, Input, Output, Shape};

/// The first element of `len` scalars in `flat` that starts on a multiple of `bytes`, or as near
/// as any does. `bytes` is a power of two, of at most 16 scalars.
#[inline(always)]
pub(super) fn first_aligned<T>(flat: &[T], len: usize, bytes: usize) -> usize {
    let gap = flat.as_ptr().addr().wrapping_neg() % bytes / size_of::<T>();
    let twos = len.trailing_zeros();
    // Modulo 16, the cube of an odd number is its inverse.
    (gap >> twos) * (len >> twos).pow(3) % ((bytes / size_of::<T>()) >> twos).max(1)
}

/// A shared or a unique slice.
pub trait Slice<T>: AsRef<[T]> + Default + Send + Sync {
    fn cut(self, range: Range<usize>) -> Self;
}

impl<T: Sync> Slice<T> for &[T] {
    #[inline(always)]
    fn cut(self, range: Range<usize>) -> Self {
        &self[range]
    }
}

impl<T: Send + Sync> Slice<T> for &mut [T] {
    #[inline(always)]
    fn cut(self, range: Range<usize>) -> Self {
        &mut self[range]
    }
}

/// A reference to a slice, an array or a `Vec`.
pub trait Elements {
    /// The type of each element.
    type Element;
    /// `&[Element]` or `&mut [Element]`.
    type Slice;
    /// All the elements.
    fn slice(self) -> Self::Slice;
}

/// Elements one after another.
#[derive(Clone)]
struct Rows<B>(B);

impl<X: Sync> Extent for Rows<&[X]> {
    #[inline(always)]
    fn len(&self, _: usize) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn cut(self, range: Range<usize>) -> Self {
        Self(&self.0[range])
    }
}

impl<X: Send + Sync> Extent for Rows<&mut [X]> {
    #[inline(always)]
    fn len(&self, _: usize) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn cut(self, range: Range<usize>) -> Self {
        Self(&mut self.0[range])
    }
}

impl<S: Shape, T: Float, X: Item<S, T>> Read<S, T> for Rows<&[X]> {
    const IS_ROWS: bool = X::IS_FLAT;

    #[inline(always)]
    fn read<C: Cursor<T>, O: Shape>(&self, cursor: C, _: &O::Of<C::Value>) -> S::Of<C::Value> {
        X::load(cursor, cursor.block(self.0))
    }
}

impl<S: Shape, T: Float, X: Item<S, T>> Write<S, T> for Rows<&mut [X]> {
    const IS_ROWS: bool = X::IS_FLAT;
    const TAKES_NONE: bool = X::TAKES_NONE;
    const PARTS_WITHOUT_OLD: u32 = if X::TAKES_NONE { u32::MAX } else { 0 };

    fn split_at(self, middle: usize) -> (Self, Self) {
        let (first, second) = self.0.split_at_mut(middle);
        (Self(first), Self(second))
    }

    #[inline(always)]
    fn before_alignment(&self, bytes: usize) -> usize {
        if X::IS_FLAT { first_aligned(X::flat(self.0), S::LEN, bytes) } else { 0 }
    }

    #[inline(always)]
    fn old<C: Cursor<T>>(&self, cursor: C) -> S::Of<C::Value> {
        X::load(cursor, cursor.block(self.0))
    }

    #[inline(always)]
    fn write<C: Cursor<T>>(&mut self, cursor: C, value: &S::Of<C::Value>, is_some: Mask<C, T>) {
        X::store(cursor, cursor.block_mut(self.0), value, is_some);
    }
}

macro_rules! slices {
    ($($(#[$condition:meta])* [$($parameters:tt)*] $Container:ty,)*) => {$(
        $(#[$condition])*
        impl<'a, X, $($parameters)*> Elements for &'a $Container {
            type Element = X;
            type Slice = &'a [X];

            #[inline(always)]
            fn slice(self) -> &'a [X] {
                self
            }
        }

        $(#[$condition])*
        impl<'a, X, $($parameters)*> Elements for &'a mut $Container {
            type Element = X;
            type Slice = &'a mut [X];

            #[inline(always)]
            fn slice(self) -> &'a mut [X] {
                self
            }
        }

        $(#[$condition])*
        impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>, $($parameters)*> Input<S, T>
            for &$Container
        {
            #[inline(always)]
            fn view(self) -> impl Read<S, T> {
                Rows(self.slice())
            }
        }

        $(#[$condition])*
        impl<S: Shape, T: Float, X: Item<S, T>, $($parameters)*> Output<S, T> for &mut $Container {
            #[inline(always)]
            fn view(self) -> (impl Write<S, T>, Options) {
                (Rows(self.slice()), Options::default())
            }
        }
    )*};
}

slices! {
    [] [X],
    [const N: usize] [X; N],
    #[cfg(feature = "alloc")] [] alloc::vec::Vec<X>,
}

/// One value that stands for every element of an input. Work on it alone is done once.
#[derive(Clone, Copy, Debug)]
pub struct Splat<X>(pub X);

impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>> Input<S, T> for Splat<X> {
    #[inline(always)]
    fn view(self) -> impl Read<S, T> {
        self
    }
}

impl<X: Send + Sync> Extent for Splat<X> {}

impl<S: Shape, T: Float, X: Item<S, T>> Read<S, T> for Splat<X> {
    #[inline(always)]
    fn read<C: Cursor<T>, O: Shape>(&self, cursor: C, _: &O::Of<C::Value>) -> S::Of<C::Value> {
        S::from_slots(
            #[inline(always)]
            |slot| cursor.splat(self.0.slot(slot)),
        )
    }
}
