//! Batches that are a part of each element of a slice: fields of structs, and padded vectors.

use core::marker::PhantomData;
use core::ops::Index;

use bytemuck::Pod;

use super::item::Item;
use super::slices::Elements;
use super::tuples::for_tuples;
use super::views::{Layout, Spaced, Views};
use super::{Float, Input, Output, Shape};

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

/// Where an `S` lies in a `V`.
pub trait Place<V: Pod, S: Shape, T: Float>: Copy + Send + Sync {
    /// Adds the views of that part of `elements`.
    fn describe(self, elements: *mut [V], views: &mut Views<'_>);
}

/// Adds the view of an `S` that starts `offset` bytes into each of `elements`.
#[inline]
fn push<V, S: Shape, T>(elements: *mut [V], offset: usize, views: &mut Views<'_>) {
    let size = size_of::<V>();
    let room = size.checked_sub(offset);
    assert!(room >= Some(S::LEN * size_of::<T>()), "a field lies inside its struct");
    views.measure(elements.len());
    views.push(Layout::Spaced(Spaced { first: elements.cast(), size, offset }), S::LEN);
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
    fn offset<V: Pod>(self) -> usize
    where
        F: Fn(&V) -> &X,
    {
        let sample = V::zeroed();
        let field = core::ptr::from_ref(self.0(&sample)).addr();
        field.wrapping_sub((&raw const sample).addr())
    }
}

impl<V: Pod, S: Shape, T: Float, X: Item<S, T> + Pod, F> Place<V, S, T> for Field<F, X, ByType>
where
    F: Fn(&V) -> &X + Copy + Send + Sync,
{
    #[inline]
    fn describe(self, elements: *mut [V], views: &mut Views<'_>) {
        push::<V, S, T>(elements, self.offset(), views);
    }
}

impl<V: Pod, S: Shape, T: Float, X: Index<usize, Output = T>, F> Place<V, S, T>
    for Field<F, X, (S,)>
where
    F: Fn(&V) -> &X + Copy + Send + Sync,
{
    #[inline]
    fn describe(self, elements: *mut [V], views: &mut Views<'_>) {
        const { assert_room::<X, S, T>() };
        push::<V, S, T>(elements, self.offset(), views);
    }
}

/// The start of a vector.
#[derive(Clone, Copy)]
struct Start;

impl<V: Pod, S: Shape, T: Float> Place<V, S, T> for Start {
    #[inline]
    fn describe(self, elements: *mut [V], views: &mut Views<'_>) {
        const { assert_room::<V, S, T>() };
        push::<V, S, T>(elements, 0, views);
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
            #[inline]
            fn describe(self, elements: *mut [V], views: &mut Views<'_>) {
                $(self.$i.describe(elements, views);)*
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

impl<S: Shape, T: Float, V: Pod + Send + Sync, P: Place<V, S, T>> Input<S, T>
    for Interleaved<&[V], V, P>
{
    #[inline]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        self.places.describe(core::ptr::from_ref(self.elements).cast_mut(), views);
    }
}

impl<S: Shape, T: Float, V: Pod + Send + Sync, P: Place<V, S, T>> Output<S, T>
    for Interleaved<&mut [V], V, P>
{
    #[inline]
    fn describe(&mut self, views: &mut Views<'_>) {
        self.places.describe(self.elements, views);
    }
}

impl<'a, S: Shape, T: Float, V, B: ?Sized> Input<S, T> for Padded<&'a B>
where
    &'a B: Elements<Element = V, Slice = &'a [V]>,
    V: Pod + Send + Sync + Index<usize, Output = T>,
{
    #[inline]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        Input::<S, T>::describe::<O>(&Interleaved::new(self.0).at(Start), views);
    }
}

impl<'a, S: Shape, T: Float, V, B: ?Sized + AsMut<[V]>> Output<S, T> for Padded<&'a mut B>
where
    &'a mut B: Elements<Element = V>,
    V: Pod + Send + Sync + Index<usize, Output = T>,
{
    #[inline]
    fn describe(&mut self, views: &mut Views<'_>) {
        Place::<V, S, T>::describe(Start, B::as_mut(self.0), views);
    }
}
