//! The types that batches store their elements as.

use bytemuck::Pod;

use super::cursor::{Cursor, Mask};
use super::{Definite, Float, Number, Shape};
use crate::generated::{Bare, Element, Kind, Spec};

/// The [`Item::Presence`] of an item that always holds a value of its shape, as an input must.
#[derive(Debug)]
pub enum Required {}

/// A type that stores one element of the shape `S`.
#[diagnostic::on_unimplemented(message = "`{Self}` does not store a `{S}` over `{T}`")]
pub trait Item<S: Shape, T>: Copy + Send + Sync {
    /// [`Required`], unless this is an `Option` around what the shape asks for.
    type Presence;
    /// Whether it can store that an element has no result.
    const TAKES_NONE: bool = false;
    /// Whether it is its slots and nothing else, so that [`Self::flat`] may be called.
    const IS_FLAT: bool;

    /// The item with these slots.
    fn from_slots(slot: impl Fn(usize) -> T) -> Self;

    /// The item for a result that may be missing.
    #[inline(always)]
    fn from_result(slot: impl Fn(usize) -> T, _is_some: bool) -> Self {
        Self::from_slots(slot)
    }

    /// One slot.
    #[inline(always)]
    fn slot(&self, slot: usize) -> T
    where
        T: Copy,
    {
        Self::flat(core::slice::from_ref(self))[slot]
    }

    /// The slots of all `items`.
    fn flat(_items: &[Self]) -> &[T] {
        unreachable!("the item is not flat")
    }

    /// The slots of all `items`, to write.
    fn flat_mut(_items: &mut [Self]) -> &mut [T] {
        unreachable!("the item is not flat")
    }

    /// Reads one item for each lane.
    #[inline(always)]
    fn load<C: Cursor<T>>(cursor: C, block: &[Self]) -> S::Of<C::Value>
    where
        T: Float,
    {
        if const { Self::IS_FLAT } {
            cursor.load_rows::<S>(Self::flat(block))
        } else {
            S::from_slots(
                #[inline(always)]
                |slot| cursor.by_lane(|lane| block[lane].slot(slot)),
            )
        }
    }

    /// Writes one item for each lane.
    #[inline(always)]
    fn store<C: Cursor<T>>(
        cursor: C,
        block: &mut [Self],
        value: &S::Of<C::Value>,
        is_some: Mask<C, T>,
    ) where
        T: Float,
    {
        if const { Self::IS_FLAT } {
            cursor.store_rows::<S>(Self::flat_mut(block), value);
        } else {
            let present = C::bits(is_some);
            for (lane, item) in block.iter_mut().enumerate() {
                let one = C::element::<S>(value, lane);
                *item =
                    Self::from_result(|slot| S::slot::<T>(&one, slot), present >> lane & 1 == 1);
            }
        }
    }
}

/// The body of an impl of [`Item`] for a `Pod` of nothing but scalars `$T`.
#[doc(hidden)]
#[macro_export]
macro_rules! __flat_item {
    ($T:ty) => {
        type Presence = $crate::batch::Required;
        const IS_FLAT: bool = true;

        #[inline(always)]
        fn from_slots(slot: impl Fn(usize) -> $T) -> Self {
            let mut item = [bytemuck::Zeroable::zeroed()];
            let scalars = bytemuck::cast_slice_mut::<Self, $T>(&mut item).iter_mut();
            scalars.enumerate().for_each(|(place, scalar)| *scalar = slot(place));
            item[0]
        }

        #[inline(always)]
        fn flat(items: &[Self]) -> &[$T] {
            bytemuck::cast_slice(items)
        }

        #[inline(always)]
        fn flat_mut(items: &mut [Self]) -> &mut [$T] {
            bytemuck::cast_slice_mut(items)
        }
    };
}

impl<X: Element<Scalar: Float> + Pod + Send + Sync> Item<X::Kind, X::Scalar> for X {
    __flat_item!(X::Scalar);
}

/// The coefficients of any type that has as many.
impl<K: Kind<Of<T>: From<[T; N]>>, T: Float, const N: usize> Item<K, T> for [T; N] {
    __flat_item!(T);
}

impl Item<Number, f32> for f32 {
    __flat_item!(f32);
}

impl Item<Number, f64> for f64 {
    __flat_item!(f64);
}

impl<A: Spec, const GRADES: u32> Item<Bare<A, GRADES>, f32> for f32 {
    __flat_item!(f32);
}

impl<A: Spec, const GRADES: u32> Item<Bare<A, GRADES>, f64> for f64 {
    __flat_item!(f64);
}

/// The bits of each byte, lowest first.
static BITS: [[bool; 8]; 256] = {
    let mut table = [[false; 8]; 256];
    let mut entry = 0;
    while entry < 8 * 256 {
        let (byte, bit) = (entry / 8, entry % 8);
        table[byte][bit] = byte >> bit & 1 == 1;
        entry += 1;
    }
    table
};

impl<T: Float> Item<bool, T> for bool {
    type Presence = Required;
    const IS_FLAT: bool = false;

    #[inline(always)]
    fn from_slots(slot: impl Fn(usize) -> T) -> bool {
        slot(0) > T::zero()
    }

    #[inline(always)]
    fn slot(&self, _: usize) -> T {
        T::from_integer((*self).into())
    }

    #[inline(always)]
    fn store<C: Cursor<T>>(_: C, block: &mut [bool], value: &Mask<C, T>, _: Mask<C, T>) {
        for (items, byte) in block.chunks_mut(8).zip(C::bits(*value).to_le_bytes()) {
            items.copy_from_slice(&BITS[usize::from(byte)][..items.len()]);
        }
    }
}

impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>, const N: usize> Item<[S; N], T>
    for [X; N]
{
    type Presence = Required;
    const IS_FLAT: bool = X::IS_FLAT && N > 0;

    #[inline(always)]
    fn from_slots(slot: impl Fn(usize) -> T) -> Self {
        core::array::from_fn(|index| X::from_slots(|place| slot(index * S::LEN + place)))
    }

    #[inline(always)]
    fn slot(&self, slot: usize) -> T {
        self[slot / S::LEN].slot(slot % S::LEN)
    }

    #[inline(always)]
    fn flat(items: &[Self]) -> &[T] {
        X::flat(items.as_flattened())
    }

    #[inline(always)]
    fn flat_mut(items: &mut [Self]) -> &mut [T] {
        X::flat_mut(items.as_flattened_mut())
    }
}

impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>> Item<Option<S>, T> for Option<X> {
    type Presence = Required;
    const IS_FLAT: bool = false;

    #[inline(always)]
    fn from_slots(slot: impl Fn(usize) -> T) -> Self {
        (slot(S::LEN) > T::zero()).then(|| X::from_slots(slot))
    }

    #[inline(always)]
    fn slot(&self, slot: usize) -> T {
        self.map_or(T::zero(), |item| if slot < S::LEN { item.slot(slot) } else { T::one() })
    }
}

/// The result of a function that returns an `Option`.
impl<S: Definite, T: Float, X: Item<S, T, Presence = Required>> Item<S, T> for Option<X> {
    type Presence = Self;
    const TAKES_NONE: bool = true;
    const IS_FLAT: bool = false;

    #[inline(always)]
    fn from_slots(slot: impl Fn(usize) -> T) -> Self {
        Some(X::from_slots(slot))
    }

    #[inline(always)]
    fn from_result(slot: impl Fn(usize) -> T, is_some: bool) -> Self {
        is_some.then(|| X::from_slots(slot))
    }

    #[inline(always)]
    fn slot(&self, slot: usize) -> T {
        self.map_or(T::zero(), |item| item.slot(slot))
    }
}
