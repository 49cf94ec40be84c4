//! The types that batches store their elements as, and how each is flattened to its slots.

use bytemuck::Pod;

use super::{Definite, Fields, Number, Shape};
use crate::Real;
use crate::generated::{Bare, Kind, Spec};

/// The [`Item::Presence`] of an item that always holds a value of its shape, as an input must.
#[derive(Debug)]
pub enum Required {}

/// What the bytes of an item are.
#[derive(Clone, Copy)]
pub enum Storage {
    /// Its slots in order, and nothing else.
    Numbers,
    /// One `bool`.
    Truth,
    /// Only its own functions know.
    Opaque,
}

/// A type that stores one element of the shape `S`. A truth value is the slot 1 or 0.
///
/// Other crates cannot name this trait, so views may rely on its `STORAGE`.
#[diagnostic::on_unimplemented(message = "`{Self}` does not store a `{S}` over `{T}`")]
pub trait Item<S: Shape, T>: Copy + Send + Sync {
    /// [`Required`], unless this is an `Option` around what the shape asks for.
    type Presence;
    /// How it says that an element has no result, if it can.
    const NONE: Option<Self> = None;
    const STORAGE: Storage = Storage::Opaque;

    /// The item with the slots that `next` gives.
    fn from_slots(next: &mut impl FnMut() -> T) -> Self;
    /// Passes each slot to `put`.
    fn to_slots(&self, put: &mut impl FnMut(T));
}

/// Each is a `Pod` of nothing but the scalars `$T`.
macro_rules! flat {
    ($([$($parameters:tt)*] $Item:ty => $Shape:ty, $T:ty;)*) => {$(
        impl<$($parameters)*> Item<$Shape, $T> for $Item {
            type Presence = Required;
            const STORAGE: Storage = {
                assert!(size_of::<Self>() == <$Shape as Shape>::LEN * size_of::<$T>());
                Storage::Numbers
            };

            #[inline]
            fn from_slots(next: &mut impl FnMut() -> $T) -> Self {
                let mut item = [bytemuck::Zeroable::zeroed()];
                bytemuck::cast_slice_mut::<Self, $T>(&mut item).iter_mut().for_each(|x| *x = next());
                item[0]
            }

            #[inline]
            fn to_slots(&self, put: &mut impl FnMut($T)) {
                bytemuck::cast_slice(core::slice::from_ref(self)).iter().for_each(|&x| put(x));
            }
        }
    )*};
}

flat! {
    [X: Fields<Field: super::Float> + Pod + Send + Sync] X => X::Shape, X::Field;
    // The coefficients of any type that has as many.
    [K: Kind<Of<T>: From<[T; N]>>, T: super::Float, const N: usize] [T; N] => K, T;
    [] f32 => Number, f32;
    [] f64 => Number, f64;
    [A: Spec, const GRADES: u32] f32 => Bare<A, GRADES>, f32;
    [A: Spec, const GRADES: u32] f64 => Bare<A, GRADES>, f64;
}

impl<T: Real> Item<bool, T> for bool {
    type Presence = Required;
    const STORAGE: Storage = Storage::Truth;

    #[inline]
    fn from_slots(next: &mut impl FnMut() -> T) -> bool {
        next() > T::zero()
    }

    #[inline]
    fn to_slots(&self, put: &mut impl FnMut(T)) {
        put(if *self { T::one() } else { T::zero() });
    }
}

impl<T> Item<(), T> for () {
    type Presence = Required;

    fn from_slots(_: &mut impl FnMut() -> T) {}

    fn to_slots(&self, _: &mut impl FnMut(T)) {}
}

impl<S: Shape, T, X: Item<S, T, Presence = Required>, const N: usize> Item<[S; N], T> for [X; N] {
    type Presence = Required;
    const STORAGE: Storage = match X::STORAGE {
        Storage::Numbers => Storage::Numbers,
        _ => Storage::Opaque,
    };

    #[inline]
    fn from_slots(next: &mut impl FnMut() -> T) -> Self {
        core::array::from_fn(|_| X::from_slots(next))
    }

    #[inline]
    fn to_slots(&self, put: &mut impl FnMut(T)) {
        self.iter().for_each(|item| item.to_slots(put));
    }
}

impl<S: Shape, T: Real, X: Item<S, T, Presence = Required>> Item<Option<S>, T> for Option<X> {
    type Presence = Required;

    #[inline]
    fn from_slots(next: &mut impl FnMut() -> T) -> Self {
        let item = X::from_slots(next);
        bool::from_slots(next).then_some(item)
    }

    #[inline]
    fn to_slots(&self, put: &mut impl FnMut(T)) {
        self.unwrap_or_else(|| X::from_slots(&mut T::zero)).to_slots(put);
        self.is_some().to_slots(put);
    }
}

/// The result of a function that returns an `Option`.
impl<S: Definite, T: Real, X: Item<S, T, Presence = Required>> Item<S, T> for Option<X> {
    type Presence = Self;
    const NONE: Option<Self> = Some(None);

    #[inline]
    fn from_slots(next: &mut impl FnMut() -> T) -> Self {
        Some(X::from_slots(next))
    }

    #[inline]
    fn to_slots(&self, put: &mut impl FnMut(T)) {
        self.unwrap_or_else(|| X::from_slots(&mut T::zero)).to_slots(put);
    }
}
