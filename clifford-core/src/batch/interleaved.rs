//! Batches that are a part of each element of a slice: fields of structs, and padded vectors.

use core::marker::PhantomData;
use core::ops::Index;

use bytemuck::Pod;

use super::item::{Item, Required};
use super::items::Items;
use super::slices::Elements;
use super::views::{Layout, Spaced, Views};
use super::{Float, Input, Output, Shape};

/// A batch of vectors that start with the coefficients, such as `Padded(&points)` for `[f32; 4]`.
///
/// It wraps a shared or unique reference to a slice, an array or a `Vec`. The vectors are `Pod`,
/// and indexing them gives the scalar. Whatever follows the coefficients stays as it is.
#[derive(Clone, Copy, Debug)]
pub struct Padded<B>(pub B);

/// Some fields of each struct in a slice, as `fields!` gives them. `B` is the reference to the slice.
#[derive(Clone, Copy, Debug)]
pub struct Interleaved<B, P> {
    elements: Elsewhere,
    places: P,
    borrow: PhantomData<B>,
}

/// The elements of a slice, which the `B` of its [`Interleaved`] keeps borrowed.
#[derive(Clone, Copy, Debug)]
struct Elsewhere {
    first: *mut u8,
    size: usize,
    len: usize,
    is_dense: bool,
}

impl Elsewhere {
    #[inline(always)]
    fn of<V>(elements: *const [V], is_dense: bool) -> Self {
        Self {
            first: elements.cast_mut().cast(),
            size: size_of::<V>(),
            len: elements.len(),
            is_dense,
        }
    }

    #[inline(always)]
    fn describe<S: Shape, T: Float>(self, places: impl Place<S, T>, views: &mut Views<'_>) {
        let Self { first, size, len, is_dense } = self;
        views.measure(len);
        places.describe(Spaced { first, size, offset: 0, is_dense }, views);
    }
}

/// Where an `S` lies in an element.
pub trait Place<S: Shape, T: Float>: Copy {
    /// Adds the views of that part of `elements`.
    fn describe(self, elements: Spaced, views: &mut Views<'_>);
}

/// A field of the type `X`, by its offset. `As` is the shape that the user has named, if any.
pub struct Field<X, As>(usize, PhantomData<fn() -> (X, As)>);

/// The shape of a [`Field`] is that of its type.
pub enum ByType {}

impl<X, As> Copy for Field<X, As> {}

impl<X, As> Clone for Field<X, As> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<X, As> Field<X, As> {
    /// The same field, as a vector that starts with the coefficients of an `S`.
    #[inline(always)]
    pub fn starting_with<S>(self) -> Field<X, (S,)> {
        Field(self.0, PhantomData)
    }

    /// From the address of each element and that of its field. For a true field all of this is known
    /// when it is compiled, but a `Deref` may lead anywhere.
    #[inline(always)]
    fn found<V>(addresses: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut offsets = addresses.map(|(element, field)| field.wrapping_sub(element));
        let Some(first) = offsets.next() else { return Self(0, PhantomData) };
        let is_inside = size_of::<V>().checked_sub(first) >= Some(size_of::<X>());
        assert!(
            is_inside && offsets.all(|offset| offset == first),
            "a field lies inside its struct"
        );
        Self(first, PhantomData)
    }
}

impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>> Place<S, T> for Field<X, ByType> {
    #[inline(always)]
    fn describe(self, elements: Spaced, views: &mut Views<'_>) {
        X::describe(Items::spaced(Spaced { offset: self.0, ..elements }), views);
    }
}

/// What starts with some scalars.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no vector of `{T}`",
    note = "with `as`, a field must be `Pod` and have an index; a quaternion needs no `as`"
)]
pub trait Vector<T> {}

impl<T, X: Pod + Index<usize, Output = T>> Vector<T> for X {}

impl<S: Shape, T: Float, X: Vector<T>> Place<S, T> for Field<X, (S,)> {
    #[inline(always)]
    fn describe(self, elements: Spaced, views: &mut Views<'_>) {
        const {
            assert!(
                size_of::<X>() >= S::LEN * size_of::<T>(),
                "the vector has too few coefficients"
            );
        }
        views.push(Layout::Spaced(Spaced { offset: self.0, ..elements }), S::LEN);
    }
}

macro_rules! places {
    ($($i:tt $S:ident $P:ident),*) => {
        impl<T: Float, $($S: Shape, $P: Place<$S, T>),*> Place<($($S,)*), T> for ($($P,)*) {
            #[inline(always)]
            fn describe(self, elements: Spaced, views: &mut Views<'_>) {
                $(self.$i.describe(elements, views);)*
            }
        }

        impl<B, $($P),*> Interleaved<B, ($($P,)*)> {
            /// A batch for each field, so that one call can read some of them and write others.
            #[inline]
            pub fn split(self) -> ($(Interleaved<B, $P>,)*) {
                let elements = Elsewhere { is_dense: false, ..self.elements };
                ($(Interleaved { elements, places: self.places.$i, borrow: PhantomData },)*)
            }
        }
    };
}

crate::__for_tuples!(places);

#[doc(hidden)]
#[macro_export]
macro_rules! __fields {
    (&mut $elements:expr, $($($field:ident).+ $(as $($Type:ident)::+)?),+ $(,)?) => {{
        let mut slice = $crate::__fields!(@ &mut $elements);
        // The compiler refuses a field that is named twice.
        slice.are_apart(|element| _ = ($(&mut element$(.$field)+,)+));
        #[allow(unused_parens)]
        let places = ($(
            slice.field_mut(|element| &mut element$(.$field)+)$(.starting_with::<$($Type)::+<()>>())?
        ),+);
        slice.at(places)
    }};
    (@ $elements:expr) => {{
        #[allow(unused_imports)]
        use $crate::batch::Padding as _;
        $crate::batch::Slice::new($elements).with_density()
    }};
    ($elements:expr, $($($field:ident).+ $(as $($Type:ident)::+)?),+ $(,)?) => {{
        let slice = $crate::__fields!(@ $elements);
        #[allow(unused_parens)]
        let places = ($(
            slice.field(|element| &element$(.$field)+)$(.starting_with::<$($Type)::+<()>>())?
        ),+);
        slice.at(places)
    }};
}

/// The steps of `fields!`, on the slice `B` of `V`s.
pub struct Slice<B, V> {
    elements: B,
    is_dense: bool,
    element: PhantomData<V>,
}

/// Answers where the method of that name for a `Pod` does not.
pub trait Padding: Sized {
    /// Its elements may have padding.
    #[inline(always)]
    fn with_density(self) -> Self {
        self
    }
}

impl<B, V> Padding for Slice<B, V> {}

impl<B, V: Pod> Slice<B, V> {
    /// Its elements have no padding.
    #[inline(always)]
    pub fn with_density(self) -> Self {
        Self { is_dense: true, ..self }
    }
}

/// A reference to structs whose fields may be used as a shared reference finds them.
#[diagnostic::on_unimplemented(
    message = "these structs are not `Pod`, so `fields!` must borrow them itself",
    note = "write `fields!(&mut *structs, ..)`"
)]
pub trait Readable {}

impl<V> Readable for &[V] {}
#[diagnostic::do_not_recommend]
impl<V: Pod> Readable for &mut [V] {}

/// A shared or unique reference to a slice, as a pointer with its rights.
pub trait Reference<V>: core::ops::Deref<Target = [V]> {
    fn pointer(self) -> *const [V];
}

impl<V> Reference<V> for &[V] {
    #[inline(always)]
    fn pointer(self) -> *const [V] {
        self
    }
}

impl<V> Reference<V> for &mut [V] {
    #[inline(always)]
    fn pointer(self) -> *const [V] {
        core::ptr::from_mut(self)
    }
}

fn address<X>(value: &X) -> usize {
    core::ptr::from_ref(value).addr()
}

#[allow(missing_docs, reason = "only `fields!` calls these")]
impl<B: Reference<V>, V> Slice<B, V> {
    #[inline(always)]
    pub fn new(elements: impl Elements<Element = V, Slice = B>) -> Self {
        Self { elements: elements.slice(), is_dense: false, element: PhantomData }
    }

    /// Any bytes of a `Pod` may be used, so there it does not matter where the later fields lie.
    #[inline(always)]
    fn checked(&self) -> usize {
        if self.is_dense { 1 } else { usize::MAX }
    }

    #[inline(always)]
    pub fn are_apart(&self, _: impl Fn(&mut V)) {}

    #[inline(always)]
    pub fn field<X>(&self, find: impl Fn(&V) -> &X) -> Field<X, ByType>
    where
        B: Readable,
    {
        Field::found::<V>(
            self.elements
                .iter()
                .take(self.checked())
                .map(|element| (address(element), address(find(element)))),
        )
    }

    #[inline(always)]
    pub fn field_mut<X>(&mut self, find: impl Fn(&mut V) -> &mut X) -> Field<X, ByType>
    where
        B: core::ops::DerefMut,
    {
        let checked = self.checked();
        Field::found::<V>(
            self.elements
                .iter_mut()
                .take(checked)
                .map(|element| (address(element), address(find(element)))),
        )
    }

    #[inline(always)]
    pub fn at<P>(self, places: P) -> Interleaved<B, P> {
        Interleaved {
            elements: Elsewhere::of(self.elements.pointer(), self.is_dense),
            places,
            borrow: PhantomData,
        }
    }
}

impl<S: Shape, T: Float, B, P: Place<S, T>> Input<S, T> for Interleaved<B, P> {
    #[inline(always)]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        self.elements.describe(self.places, views);
    }
}

impl<S: Shape, T: Float, V, P: Place<S, T>> Output<S, T> for Interleaved<&mut [V], P> {
    #[inline(always)]
    fn describe(&mut self, views: &mut Views<'_>) {
        self.elements.describe(self.places, views);
    }
}

impl<'a, S: Shape, T: Float, V: Vector<T> + 'a, B: ?Sized> Input<S, T> for Padded<&'a B>
where
    &'a B: Elements<Element = V, Slice = &'a [V]>,
{
    #[inline(always)]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        Elsewhere::of(self.0.slice(), true)
            .describe::<S, T>(Field::<V, (S,)>(0, PhantomData), views);
    }
}

impl<'a, S: Shape, T: Float, V: Vector<T>, B: ?Sized + AsMut<[V]>> Output<S, T>
    for Padded<&'a mut B>
where
    &'a mut B: Elements<Element = V>,
{
    #[inline(always)]
    fn describe(&mut self, views: &mut Views<'_>) {
        let elements = Elsewhere::of(B::as_mut(self.0).pointer(), true);
        elements.describe::<S, T>(Field::<V, (S,)>(0, PhantomData), views);
    }
}
