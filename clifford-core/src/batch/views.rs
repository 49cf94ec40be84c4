//! What counts as a batch, and how the engine sees each sort.

use core::marker::PhantomData;
use core::ops::Range;

use bytemuck::Pod;

use super::engine::{self, Kernel, Options};
use super::{Cursor, Float};
use crate::Error;
use crate::generated::{Bare, Element, Kind, Spec};

/// A batch to read: `&[X]`, `&[X; N]`, `&Vec<X>`, `&Soa<X>`, [`Columns`], [`Splat`] or
/// [`Gather`](super::Gather).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a batch of `{K}` over `{T}`",
    note = "pass `&slice`, `&soa` or `Splat(value)` of a type with named fields over `f32` or `f64`"
)]
pub trait Input<K: Kind, T> {
    #[doc(hidden)]
    fn view(self) -> impl Read<K, T> + Clone;
}

/// A batch to write: `&mut [X]`, `&mut [X; N]`, `&mut Vec<X>`, `&mut Soa<X>` or [`Columns`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a batch to write `{K}` over `{T}` into",
    note = "pass `&mut slice` or `&mut soa` of the type that the operation returns"
)]
pub trait Output<K: Kind, T: Float>: Sized {
    #[doc(hidden)]
    const IS_PARALLEL: bool = false;

    #[doc(hidden)]
    fn view(self) -> (impl Write<K, T>, Options);

    #[doc(hidden)]
    #[inline(always)]
    fn run<F: Kernel<T, Output = K>>(
        self,
        kernel: F,
        inputs: impl Views<F::Inputs, T>,
    ) -> Result<(), Error> {
        let (output, options) = self.view();
        #[cfg(feature = "rayon")]
        if const { Self::IS_PARALLEL } {
            return engine::run_in_parallel(options, kernel, inputs, output);
        }
        engine::run(options, kernel, inputs, output)
    }
}

/// An element of a batch: a generated type with named fields, or a plain scalar.
pub trait Item<K, T>: Pod + Send + Sync {}

impl<X: Element + Pod + Send + Sync> Item<X::Kind, X::Scalar> for X {}
impl<A: Spec, const GRADES: u32> Item<Bare<A, GRADES>, f32> for f32 {}
impl<A: Spec, const GRADES: u32> Item<Bare<A, GRADES>, f64> for f64 {}

/// Elements of the kind `K` that can be read.
pub trait Read<K: Kind, T>: Send + Sync + Sized {
    /// `expected`, or a length that differs from it.
    fn len(&self, expected: usize) -> usize;
    /// The elements in `range`.
    fn cut(self, range: Range<usize>) -> Self;
    fn read<C: Cursor<T>>(&self, cursor: C) -> K::Of<C::Value>;

    /// Whether the elements lie one after another.
    #[inline(always)]
    fn is_rows(&self) -> bool {
        false
    }
}

/// Elements of the kind `K` that can be written too.
pub trait Write<K: Kind, T>: Read<K, T> {
    fn split_at(self, middle: usize) -> (Self, Self);
    /// How many elements come before the first that is aligned for a register of `bytes`.
    fn before_alignment(&self, bytes: usize) -> usize;
    fn write<C: Cursor<T>>(&mut self, cursor: C, value: &K::Of<C::Value>);
}

/// The first element of `len` scalars in `flat` that starts on a multiple of `bytes`, or as near
/// as any does. `bytes` is a power of two, of at most 16 scalars.
#[inline(always)]
fn first_aligned<T>(flat: &[T], len: usize, bytes: usize) -> usize {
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

/// Elements one after another, as their scalars.
#[derive(Clone)]
struct Rows<S>(S);

impl<K: Kind, T, S: Slice<T>> Read<K, T> for Rows<S> {
    #[inline(always)]
    fn len(&self, _: usize) -> usize {
        self.0.as_ref().len() / K::LAYOUT.len
    }

    #[inline(always)]
    fn cut(self, range: Range<usize>) -> Self {
        Self(self.0.cut(range.start * K::LAYOUT.len..range.end * K::LAYOUT.len))
    }

    #[inline(always)]
    fn read<C: Cursor<T>>(&self, cursor: C) -> K::Of<C::Value> {
        cursor.load_rows::<K>(self.0.as_ref())
    }

    #[inline(always)]
    fn is_rows(&self) -> bool {
        true
    }
}

impl<K: Kind, T: Float> Write<K, T> for Rows<&mut [T]> {
    fn split_at(self, middle: usize) -> (Self, Self) {
        let (first, second) = self.0.split_at_mut(middle * K::LAYOUT.len);
        (Self(first), Self(second))
    }

    #[inline(always)]
    fn before_alignment(&self, bytes: usize) -> usize {
        first_aligned(self.0, K::LAYOUT.len, bytes)
    }

    #[inline(always)]
    fn write<C: Cursor<T>>(&mut self, cursor: C, value: &K::Of<C::Value>) {
        cursor.store_rows::<K>(self.0, value);
    }
}

macro_rules! slices {
    ($($(#[$condition:meta])* [$($parameters:tt)*] $Container:ty,)*) => {$(
        $(#[$condition])*
        impl<K: Kind, T: Float, X: Item<K, T>, $($parameters)*> Input<K, T> for &$Container {
            #[inline(always)]
            fn view(self) -> impl Read<K, T> + Clone {
                Rows(bytemuck::cast_slice::<X, T>(self))
            }
        }

        $(#[$condition])*
        impl<K: Kind, T: Float, X: Item<K, T>, $($parameters)*> Output<K, T> for &mut $Container {
            #[inline(always)]
            fn view(self) -> (impl Write<K, T>, Options) {
                (Rows(bytemuck::cast_slice_mut::<X, T>(self)), Options::default())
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

impl<K: Kind, T: Float, X: Item<K, T>> Input<K, T> for Splat<X> {
    #[inline(always)]
    fn view(self) -> impl Read<K, T> + Clone {
        self
    }
}

impl<K: Kind, T: Float, X: Item<K, T>> Read<K, T> for Splat<X> {
    #[inline(always)]
    fn len(&self, expected: usize) -> usize {
        expected
    }

    #[inline(always)]
    fn cut(self, _: Range<usize>) -> Self {
        self
    }

    #[inline(always)]
    fn read<C: Cursor<T>>(&self, cursor: C) -> K::Of<C::Value> {
        let scalars: &[T] = bytemuck::cast_slice(core::slice::from_ref(&self.0));
        K::from_fn(
            #[inline(always)]
            |slot| cursor.splat(scalars[slot]),
        )
    }
}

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

impl<X: Fields<Field: Slice<T>> + Send + Sync, T: Float> Read<X::Kind, T> for ColumnView<X, T> {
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

    #[inline(always)]
    fn read<C: Cursor<T>>(&self, cursor: C) -> <X::Kind as Kind>::Of<C::Value> {
        X::Kind::from_fn(
            #[inline(always)]
            |slot| cursor.load(X::Kind::get::<X::Field>(&self.0, slot).as_ref(), 1, 0),
        )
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
    fn write<C: Cursor<T>>(&mut self, cursor: C, value: &<X::Kind as Kind>::Of<C::Value>) {
        X::Kind::from_fn(
            #[inline(always)]
            |slot| cursor.store(self.0.field(slot), 1, 0, *X::Kind::get(value, slot)),
        );
    }
}

impl<'a, X: Fields<Field = &'a [T]> + Clone + Send + Sync, T: Float> Input<X::Kind, T>
    for Columns<X>
{
    #[inline(always)]
    fn view(self) -> impl Read<X::Kind, T> + Clone {
        ColumnView(self.0, PhantomData)
    }
}

impl<'a, X: Fields<Field = &'a mut [T]> + Send + Sync, T: Float> Output<X::Kind, T> for Columns<X> {
    #[inline(always)]
    fn view(self) -> (impl Write<X::Kind, T>, Options) {
        (ColumnView(self.0, PhantomData), Options::default())
    }
}

/// A list of kinds, as nested pairs that end in `()`.
pub trait Shape {
    /// One value of each.
    type Of<T>;
}

impl Shape for () {
    type Of<T> = ();
}

impl<K: Kind, Rest: Shape> Shape for (K, Rest) {
    type Of<T> = (K::Of<T>, Rest::Of<T>);
}

/// A [`Read`] for each kind of `S`, nested in the same way.
pub trait Views<S: Shape, T>: Clone + Send + Sync {
    fn len(&self, expected: usize) -> usize;
    fn cut(self, range: Range<usize>) -> Self;
    fn read<C: Cursor<T>>(&self, cursor: C) -> S::Of<C::Value>;
    fn are_rows(&self) -> bool;
}

impl<T> Views<(), T> for () {
    #[inline(always)]
    fn len(&self, expected: usize) -> usize {
        expected
    }

    #[inline(always)]
    fn cut(self, _: Range<usize>) {}

    #[inline(always)]
    fn read<C: Cursor<T>>(&self, _: C) {}

    #[inline(always)]
    fn are_rows(&self) -> bool {
        true
    }
}

impl<K: Kind, S: Shape, T, V: Read<K, T> + Clone, Rest: Views<S, T>> Views<(K, S), T>
    for (V, Rest)
{
    #[inline(always)]
    fn len(&self, expected: usize) -> usize {
        Some(self.0.len(expected)).filter(|&len| len != expected).unwrap_or(self.1.len(expected))
    }

    #[inline(always)]
    fn cut(self, range: Range<usize>) -> Self {
        (self.0.cut(range.clone()), self.1.cut(range))
    }

    #[inline(always)]
    fn read<C: Cursor<T>>(&self, cursor: C) -> (K::Of<C::Value>, S::Of<C::Value>) {
        (self.0.read(cursor), self.1.read(cursor))
    }

    #[inline(always)]
    fn are_rows(&self) -> bool {
        self.0.is_rows() && self.1.are_rows()
    }
}
