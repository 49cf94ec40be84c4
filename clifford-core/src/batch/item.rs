//! The types that batches store their elements as, and how each is flattened to its slots.

#![expect(unsafe_code, reason = "views rely on what an item says of its bytes")]

use bytemuck::Pod;

use super::items::Items;
use super::views::Views;
use super::{Definite, Fields, Float, Number, Shape, Stored};
use crate::generated::{Bare, Kind, Spec};

/// The [`Item::Presence`] of an item that always holds a value of its shape, as an input must.
#[derive(Debug)]
pub enum Required {}

/// What the bytes of an item are.
#[derive(Clone, Copy)]
pub enum Storage {
    /// Its slots in order, and nothing else.
    Numbers,
    /// Its slots in order, and then unused scalars.
    Padded,
    /// One `bool`.
    Truth,
    /// Only its own functions know.
    Opaque,
}

/// A type that stores one element of the shape `S`. A truth value is the slot 1 or 0.
///
/// # Safety
/// Only this library and its macros implement it. Views rely on its `STORAGE` and on `describe`.
#[diagnostic::on_unimplemented(message = "`{Self}` does not store a `{S}` over `{T}`")]
pub unsafe trait Item<S: Shape, T>: Stored {
    /// [`Required`], unless this is an `Option` around what the shape asks for.
    type Presence;
    /// Whether it can say that an element has no result.
    const TAKES_NONE: bool = false;
    /// Whether it is one integer.
    const IS_INTEGER: bool = false;
    /// What its bytes are.
    const STORAGE: Storage = Storage::Opaque;

    /// The item with the slots that `next` gives.
    fn from_slots(next: &mut impl FnMut() -> T) -> Self;
    /// Passes each slot to `put`.
    fn to_slots(&self, put: &mut impl FnMut(T));

    /// How it says that an element has no result, if it can.
    #[inline(always)]
    fn none() -> Option<Self> {
        None
    }

    /// Adds the views of `items`, which are of this type.
    #[inline(always)]
    fn describe(items: Items, views: &mut Views<'_>) {
        items.describe_whole::<S, T, Self>(views);
    }

    /// Its sum with the item whose slots `next` gives.
    #[inline(always)]
    fn plus(&self, next: &mut impl FnMut() -> T) -> Self
    where
        T: Float,
    {
        const { assert!(S::IS_REAL, "only integers, and values of nothing but floats, add up") };
        let mut slots = 0..;
        Self::from_slots(&mut || slot::<S, T, Self>(self, slots.next().unwrap_or(0)) + next())
    }
}

/// One slot of `item`. Where `wanted` is a constant, this is one read.
#[inline(always)]
pub fn slot<S: Shape, T: Float, X: Item<S, T>>(item: &X, wanted: usize) -> T {
    let (mut found, mut slot) = (T::zero(), 0);
    item.to_slots(&mut |value| {
        (found, slot) = (if slot == wanted { value } else { found }, slot + 1)
    });
    found
}

/// All `N` slots of `item`.
#[inline(always)]
pub fn flatten<S: Shape, T: Float, X: Item<S, T>, const N: usize>(item: &X) -> [T; N] {
    const { assert!(N == S::LEN) };
    let (mut slots, mut slot) = ([T::zero(); N], 0);
    item.to_slots(&mut |value| (slots[slot], slot) = (value, slot + 1));
    slots
}

/// The inverse of [`flatten`].
#[inline(always)]
pub fn assemble<S: Shape, T: Float, X: Item<S, T>, const N: usize>(slots: &[T; N]) -> X {
    const { assert!(N == S::LEN) };
    let mut slot = 0;
    X::from_slots(&mut || {
        slot += 1;
        slots[slot - 1]
    })
}

/// Each starts with the slots of its shape, and is nothing but the scalars `$T`.
macro_rules! flat {
    ($([$($parameters:tt)*] $Item:ty => $Shape:ty, $T:ty;)*) => {$(
        // SAFETY: as the caller of this macro says, and as far as the size can confirm.
        unsafe impl<$($parameters)*> $crate::batch::Item<$Shape, $T> for $Item {
            type Presence = $crate::batch::Required;
            const STORAGE: $crate::batch::item::Storage =
                $crate::batch::item::flat_storage::<$Shape, $T, Self>();

            #[inline(always)]
            fn from_slots(next: &mut impl FnMut() -> $T) -> Self {
                let mut item = core::mem::MaybeUninit::<Self>::zeroed();
                for slot in 0..const { $crate::batch::item::flat_len::<$Shape, $T, Self>() } {
                    // SAFETY: it has this scalar.
                    unsafe { item.as_mut_ptr().cast::<$T>().add(slot).write(next()) };
                }
                // SAFETY: any scalars make one.
                unsafe { item.assume_init() }
            }

            #[inline(always)]
            fn to_slots(&self, put: &mut impl FnMut($T)) {
                for slot in 0..const { $crate::batch::item::flat_len::<$Shape, $T, Self>() } {
                    // SAFETY: it has this scalar.
                    put(unsafe { core::ptr::from_ref(self).cast::<$T>().add(slot).read() });
                }
            }
        }
    )*};
}

#[allow(unused_imports, reason = "only other crates' vectors need it")]
pub(super) use flat;

pub(super) const fn flat_len<S: Shape, T, X>() -> usize {
    assert!(size_of::<X>() >= S::LEN * size_of::<T>() && align_of::<X>() >= align_of::<T>());
    S::LEN
}

pub(super) const fn flat_storage<S: Shape, T, X>() -> Storage {
    match size_of::<X>() == flat_len::<S, T, X>() * size_of::<T>() {
        true => Storage::Numbers,
        false => Storage::Padded,
    }
}

flat! {
    [X: Fields<Field: Float> + Pod + Send + Sync] X => X::Shape, X::Field;
    // The coefficients of any type that has as many.
    [K: Kind<Of<T>: From<[T; N]>>, T: Float, const N: usize] [T; N] => K, T;
    [] f32 => Number, f32;
    [] f64 => Number, f64;
    [A: Spec, const GRADES: u32] f32 => Bare<A, GRADES>, f32;
    [A: Spec, const GRADES: u32] f64 => Bare<A, GRADES>, f64;
}

// SAFETY: it is one `bool`.
unsafe impl<T: Float> Item<bool, T> for bool {
    type Presence = Required;
    const STORAGE: Storage = Storage::Truth;

    #[inline(always)]
    fn from_slots(next: &mut impl FnMut() -> T) -> bool {
        next() > T::zero()
    }

    #[inline(always)]
    fn to_slots(&self, put: &mut impl FnMut(T)) {
        put(if *self { T::one() } else { T::zero() });
    }
}

// SAFETY: it claims nothing.
unsafe impl<T> Item<(), T> for () {
    type Presence = Required;

    fn from_slots(_: &mut impl FnMut() -> T) {}

    fn to_slots(&self, _: &mut impl FnMut(T)) {}
}

// SAFETY: an array is its items.
unsafe impl<S: Shape, T, X: Item<S, T, Presence = Required>, const N: usize> Item<[S; N], T>
    for [X; N]
{
    type Presence = Required;
    const STORAGE: Storage = match X::STORAGE {
        Storage::Numbers => Storage::Numbers,
        _ => Storage::Opaque,
    };

    #[inline(always)]
    fn from_slots(next: &mut impl FnMut() -> T) -> Self {
        core::array::from_fn(|_| X::from_slots(next))
    }

    #[inline(always)]
    fn to_slots(&self, put: &mut impl FnMut(T)) {
        for item in self {
            item.to_slots(put);
        }
    }

    #[inline(always)]
    fn describe(items: Items, views: &mut Views<'_>) {
        if const { matches!(X::STORAGE, Storage::Numbers) } || !items.is_in_columns() {
            return items.describe_whole::<[S; N], T, Self>(views);
        }
        for index in 0..N {
            X::describe(items.part(index * size_of::<X>(), index * X::ROOM), views);
        }
    }
}

/// The slots of what is in `option`, or zeros.
#[inline(always)]
fn value_slots<S: Shape, T: Float, X: Item<S, T>>(option: &Option<X>, put: &mut impl FnMut(T)) {
    option.as_ref().unwrap_or(&X::from_slots(&mut T::zero)).to_slots(put);
}

// SAFETY: it claims nothing.
unsafe impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>> Item<Option<S>, T>
    for Option<X>
{
    type Presence = Required;

    #[inline(always)]
    fn from_slots(next: &mut impl FnMut() -> T) -> Self {
        let item = X::from_slots(next);
        bool::from_slots(next).then_some(item)
    }

    #[inline(always)]
    fn to_slots(&self, put: &mut impl FnMut(T)) {
        value_slots::<S, T, X>(self, put);
        self.is_some().to_slots(put);
    }
}

/// The result of a function that returns an `Option`.
// SAFETY: it claims nothing.
unsafe impl<S: Definite, T: Float, X: Item<S, T, Presence = Required>> Item<S, T> for Option<X> {
    type Presence = Self;
    const TAKES_NONE: bool = true;

    #[inline(always)]
    fn from_slots(next: &mut impl FnMut() -> T) -> Self {
        Some(X::from_slots(next))
    }

    #[inline(always)]
    fn to_slots(&self, put: &mut impl FnMut(T)) {
        value_slots::<S, T, X>(self, put);
    }

    #[inline(always)]
    fn none() -> Option<Self> {
        Some(None)
    }
}
