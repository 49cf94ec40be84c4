//! A batch with a slice for each coefficient.

use core::marker::PhantomData;
use core::ops::Range;

use super::cursor::{Cursor, Mask};
use super::slices::{Slice, first_aligned};
use super::views::{Extent, Options, Read, Write};
use super::{Float, Input, Output, Shape};
use crate::generated::{Kind, Of};

/// A batch in arrays of your own, one for each coefficient: `Columns(Vector::new(xs, ys, zs))`,
/// with slices `&[T]` to read or `&mut [T]` to write.
#[derive(Clone, Copy, Debug)]
pub struct Columns<X>(pub X);

/// A generated type with named fields, over anything.
pub trait Fields: Sized {
    /// The type of each field.
    type Field;
    /// Its kind.
    type Kind: Kind<Of<Self::Field> = Self>;
    /// The field at `slot`.
    fn field(&mut self, slot: usize) -> &mut Self::Field;
}

struct ColumnView<X, T>(X, PhantomData<T>);

impl<X: Clone, T> Clone for ColumnView<X, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<X: Fields<Field: Slice<T>> + Send + Sync, T: Float> Extent for ColumnView<X, T> {
    #[inline(always)]
    fn len(&self, expected: usize) -> usize {
        let mut found = expected;
        X::Kind::from_fn(
            #[inline(always)]
            |slot| {
                let len = X::Kind::get::<X::Field>(&self.0, slot).as_ref().len();
                found = if len == expected { found } else { len };
            },
        );
        found
    }

    #[inline(always)]
    fn cut(mut self, range: Range<usize>) -> Self {
        let columns = X::Kind::from_fn(
            #[inline(always)]
            |slot| core::mem::take(self.0.field(slot)).cut(range.clone()),
        );
        Self(columns, PhantomData)
    }
}

impl<X: Fields<Field: Slice<T>>, T: Float> ColumnView<X, T> {
    #[inline(always)]
    fn load<C: Cursor<T>>(&self, cursor: C) -> Of<X::Kind, C::Value> {
        X::Kind::from_fn(
            #[inline(always)]
            |slot| cursor.load(X::Kind::get::<X::Field>(&self.0, slot).as_ref()),
        )
    }
}

impl<'a, X: Fields<Field = &'a [T]> + Clone + Send + Sync, T: Float> Read<X::Kind, T>
    for ColumnView<X, T>
{
    #[inline(always)]
    fn read<C: Cursor<T>, O: Shape>(
        &self,
        cursor: C,
        _: &O::Of<C::Value>,
    ) -> Of<X::Kind, C::Value> {
        self.load(cursor)
    }
}

impl<'a, X: Fields<Field = &'a mut [T]> + Send + Sync, T: Float> Write<X::Kind, T>
    for ColumnView<X, T>
{
    fn split_at(mut self, middle: usize) -> (Self, Self) {
        let first = X::Kind::from_fn(|slot| {
            let (first, second) = core::mem::take(self.0.field(slot)).split_at_mut(middle);
            *self.0.field(slot) = second;
            first
        });
        (Self(first, PhantomData), self)
    }

    #[inline(always)]
    fn before_alignment(&self, bytes: usize) -> usize {
        first_aligned(X::Kind::get::<X::Field>(&self.0, 0), 1, bytes)
    }

    #[inline(always)]
    fn old<C: Cursor<T>>(&self, cursor: C) -> Of<X::Kind, C::Value> {
        self.load(cursor)
    }

    #[inline(always)]
    fn write<C: Cursor<T>>(&mut self, cursor: C, value: &Of<X::Kind, C::Value>, _: Mask<C, T>) {
        X::Kind::from_fn(
            #[inline(always)]
            |slot| cursor.store(self.0.field(slot), *X::Kind::get(value, slot)),
        );
    }
}

impl<'a, X: Fields<Field = &'a [T]> + Clone + Send + Sync, T: Float> Input<X::Kind, T>
    for Columns<X>
{
    #[inline(always)]
    fn view(self) -> impl Read<X::Kind, T> {
        ColumnView(self.0, PhantomData)
    }
}

impl<'a, X: Fields<Field = &'a mut [T]> + Send + Sync, T: Float> Output<X::Kind, T> for Columns<X> {
    #[inline(always)]
    fn view(self) -> (impl Write<X::Kind, T>, Options) {
        (ColumnView(self.0, PhantomData), Options::default())
    }
}
