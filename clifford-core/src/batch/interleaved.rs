//! Batches that are a part of each element of a slice: fields of structs, and padded vectors.

use core::marker::PhantomData;
use core::ops::{Index, Range};

use bytemuck::Pod;

use super::cursor::{Cursor, Mask};
use super::slices::{Elements, Slice};
use super::tuples::{first_slots, for_tuples};
use super::views::{Extent, Options, Read, Write};
use super::{Float, Input, Item, Output, Shape};

/// A batch of vectors that start with the coefficients, such as `Padded(&points)` for glam's `Vec3A`.
///
/// It wraps a shared or unique reference to a slice, an array or a `Vec`. The vectors are `Pod`,
/// and indexing them gives the scalar. Whatever follows the coefficients stays as it is.
#[derive(Clone, Copy, Debug)]
pub struct Padded<B>(pub B);

/// Some fields of each struct in a slice, as `fields!` gives them.
#[derive(Clone, Copy, Debug)]
pub struct Interleaved<B, V, P> {
    elements: B,
    places: P,
    element: PhantomData<V>,
}

/// Where an `S` lies in a `V`. A place has no bytes, so its offset is a constant once inlined.
pub trait Place<V: Pod, S: Shape, T: Float>: Copy + Send + Sync {
    /// How many scalars come before the first slot, if all slots follow each other.
    fn offset(self) -> Option<usize>;

    #[inline(always)]
    fn read<C: Cursor<T>>(self, cursor: C, block: &[V]) -> S::Of<C::Value> {
        let offset = self.offset().expect("a field lies inside its struct");
        cursor.gather::<S>(
            (offset, size_of::<V>() / size_of::<T>()),
            #[inline(always)]
            |lane| bytemuck::cast_slice(core::slice::from_ref(&block[lane])),
        )
    }

    #[inline(always)]
    fn write<C: Cursor<T>>(self, cursor: C, block: &mut [V], value: &S::Of<C::Value>) {
        let offset = self.offset().expect("a field lies inside its struct");
        write_at::<V, S, T, C>(cursor, offset, block, value);
    }
}

#[inline(always)]
fn write_at<V: Pod, S: Shape, T: Float, C: Cursor<T>>(
    cursor: C,
    offset: usize,
    block: &mut [V],
    value: &S::Of<C::Value>,
) {
    let width = size_of::<V>() / size_of::<T>();
    cursor.scatter::<S>((offset, width), bytemuck::cast_slice_mut(block), value);
}

/// The field of the type `X` that `F` finds. `As` is the shape that the user has named, if any.
pub struct Field<F, X, As>(F, PhantomData<fn() -> (X, As)>);

/// The shape of a [`Field`] is that of its type.
pub enum ByType {}

impl<F: Copy, X, As> Copy for Field<F, X, As> {}

impl<F: Copy, X, As> Clone for Field<F, X, As> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F, X, As> Field<F, X, As> {
    /// The same field, as a vector that starts with the coefficients of an `S`.
    #[inline(always)]
    pub fn starting_with<S>(self) -> Field<F, X, (S,)> {
        Field(self.0, PhantomData)
    }

    #[inline(always)]
    fn scalars_before<V: Pod, T>(self) -> Option<usize>
    where
        F: Fn(&V) -> &X,
    {
        let sample = V::zeroed();
        let field = core::ptr::from_ref(self.0(&sample)).addr();
        let bytes = field.wrapping_sub((&raw const sample).addr());
        (bytes < size_of::<V>()).then_some(bytes / size_of::<T>())
    }
}

impl<V: Pod, S: Shape, T: Float, X: Item<S, T> + Pod, F> Place<V, S, T> for Field<F, X, ByType>
where
    F: Fn(&V) -> &X + Copy + Send + Sync,
{
    #[inline(always)]
    fn offset(self) -> Option<usize> {
        self.scalars_before::<V, T>()
    }
}

impl<V: Pod, S: Shape, T: Float, X: Index<usize, Output = T>, F> Place<V, S, T>
    for Field<F, X, (S,)>
where
    F: Fn(&V) -> &X + Copy + Send + Sync,
{
    #[inline(always)]
    fn offset(self) -> Option<usize> {
        const { assert_room::<X, S, T>() };
        self.scalars_before::<V, T>()
    }
}

/// The start of a vector.
#[derive(Clone, Copy)]
struct Start;

impl<V: Pod, S: Shape, T: Float> Place<V, S, T> for Start {
    #[inline(always)]
    fn offset(self) -> Option<usize> {
        const { assert_room::<V, S, T>() };
        Some(0)
    }
}

const fn assert_room<X, S: Shape, T>() {
    assert!(size_of::<X>() >= S::LEN * size_of::<T>(), "the vector has too few coefficients");
}

macro_rules! places {
    ($($i:tt $S:ident $P:ident),*) => {
        impl<V: Pod, T: Float, $($S: Shape, $P: Place<V, $S, T>),*> Place<V, ($($S,)*), T>
            for ($($P,)*)
        {
            #[inline(always)]
            fn offset(self) -> Option<usize> {
                let (offset, first) = (self.0.offset()?, const { first_slots::<($($S,)*)>() });
                ($(self.$i.offset()? == offset + first[$i])&&*).then_some(offset)
            }

            #[inline(always)]
            fn read<C: Cursor<T>>(self, cursor: C, block: &[V]) -> ($($S::Of<C::Value>,)*) {
                ($(self.$i.read(cursor, block),)*)
            }

            /// Fields that follow each other take fewer stores as one.
            #[inline(always)]
            fn write<C: Cursor<T>>(self, cursor: C, block: &mut [V], value: &($($S::Of<C::Value>,)*)) {
                match self.offset() {
                    Some(offset) => write_at::<V, ($($S,)*), T, C>(cursor, offset, block, value),
                    None => { $(self.$i.write(cursor, block, &value.$i);)* }
                }
            }
        }
    };
}

for_tuples!(places);

#[doc(hidden)]
#[macro_export]
macro_rules! __fields {
    ($elements:expr, $($($field:ident).+ $(as $($Type:ident)::+)?),+ $(,)?) => {{
        let elements = $crate::batch::Interleaved::new($elements);
        #[allow(unused_parens)]
        let places = ($(
            elements.field(|element| &element$(.$field)+)$(.starting_with::<$($Type)::+<()>>())?
        ),+);
        elements.at(places)
    }};
}

/// The steps of `fields!`.
#[doc(hidden)]
impl<B, V> Interleaved<B, V, ()> {
    #[inline(always)]
    pub fn new(elements: impl Elements<Element = V, Slice = B>) -> Self {
        Self { elements: elements.slice(), places: (), element: PhantomData }
    }

    #[inline(always)]
    pub fn field<X, F: Fn(&V) -> &X>(&self, find: F) -> Field<F, X, ByType> {
        Field(find, PhantomData)
    }

    #[inline(always)]
    pub fn at<P>(self, places: P) -> Interleaved<B, V, P> {
        Interleaved { elements: self.elements, places, element: PhantomData }
    }
}

impl<B: Slice<V>, V: Send + Sync, P: Send + Sync> Extent for Interleaved<B, V, P> {
    #[inline(always)]
    fn len(&self, _: usize) -> usize {
        self.elements.as_ref().len()
    }

    #[inline(always)]
    fn cut(self, range: Range<usize>) -> Self {
        Self { elements: self.elements.cut(range), ..self }
    }
}

impl<S: Shape, T: Float, V: Pod + Send + Sync, P: Place<V, S, T>> Read<S, T>
    for Interleaved<&[V], V, P>
{
    #[inline(always)]
    fn read<C: Cursor<T>, O: Shape>(&self, cursor: C, _: &O::Of<C::Value>) -> S::Of<C::Value> {
        self.places.read(cursor, cursor.block(self.elements))
    }
}

impl<S: Shape, T: Float, V: Pod + Send + Sync, P: Place<V, S, T>> Write<S, T>
    for Interleaved<&mut [V], V, P>
{
    fn split_at(self, middle: usize) -> (Self, Self) {
        let (first, second) = self.elements.split_at_mut(middle);
        (Self { elements: first, ..self }, Self { elements: second, ..self })
    }

    #[inline(always)]
    fn old<C: Cursor<T>>(&self, cursor: C) -> S::Of<C::Value> {
        self.places.read(cursor, cursor.block(self.elements))
    }

    #[inline(always)]
    fn write<C: Cursor<T>>(&mut self, cursor: C, value: &S::Of<C::Value>, _: Mask<C, T>) {
        self.places.write(cursor, cursor.block_mut(self.elements), value);
    }
}

impl<S: Shape, T: Float, V: Pod + Send + Sync, P: Place<V, S, T>> Input<S, T>
    for Interleaved<&[V], V, P>
{
    #[inline(always)]
    fn view(self) -> impl Read<S, T> {
        self
    }
}

impl<S: Shape, T: Float, V: Pod + Send + Sync, P: Place<V, S, T>> Output<S, T>
    for Interleaved<&mut [V], V, P>
{
    #[inline(always)]
    fn view(self) -> (impl Write<S, T>, Options) {
        (self, Options::default())
    }
}

impl<'a, S: Shape, T: Float, V, B: ?Sized> Input<S, T> for Padded<&'a B>
where
    &'a B: Elements<Element = V, Slice = &'a [V]>,
    V: Pod + Send + Sync + Index<usize, Output = T>,
{
    #[inline(always)]
    fn view(self) -> impl Read<S, T> {
        Interleaved::new(self.0).at(Start)
    }
}

impl<'a, S: Shape, T: Float, V, B: ?Sized> Output<S, T> for Padded<&'a mut B>
where
    &'a mut B: Elements<Element = V, Slice = &'a mut [V]>,
    V: Pod + Send + Sync + Index<usize, Output = T>,
{
    #[inline(always)]
    fn view(self) -> (impl Write<S, T>, Options) {
        (Interleaved::new(self.0).at(Start), Options::default())
    }
}
