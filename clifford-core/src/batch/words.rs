//! Integers in batches, and floats of the other precision. Each slot holds 32 of their bits.

#![expect(unsafe_code, reason = "views rely on what an item says of its bytes")]

use core::marker::PhantomData;

use super::item::{Item, Required, Storage};
use super::{Definite, Float, Shape, Value};

/// The shape of an `X` that is a field of a struct, in a function whose scalar is the other float.
#[derive(Debug)]
pub struct Bits<X>(PhantomData<X>);

/// A number as its bits.
pub trait Words: Copy {
    /// Its slots. A `usize` has two on every target.
    const LEN: usize;

    /// The bits, of which those above its own are of no matter.
    fn to_words(self) -> u64;
    /// The inverse of [`Self::to_words`].
    fn from_words(words: u64) -> Self;
}

macro_rules! words {
    ($($X:ty, $len:literal, $Shape:ty, [$($generics:tt)*] $T:ty, $to:expr, $from:expr, {$($own:tt)*})*) => {$(
        #[allow(clippy::unnecessary_cast, reason = "it is one cast for all widths")]
        impl Words for $X {
            const LEN: usize = $len;

            #[inline(always)]
            fn to_words(self) -> u64 {
                $to(self) as u64
            }

            #[inline(always)]
            fn from_words(words: u64) -> Self {
                $from(words as _)
            }
        }

        impl Definite for $Shape {}

        impl Shape for $Shape {
            type Plain<T> = $X;
            const LEN: usize = $len;
        }

        impl<$($generics)*> Value<$T> for $X {
            type Shape = $Shape;
        }

        // SAFETY: four bytes are a slot of `f32`.
        unsafe impl<$($generics)*> Item<$Shape, $T> for $X {
            type Presence = Required;
            const STORAGE: Storage = match ($len, size_of::<$X>(), size_of::<$T>()) {
                (1, 4, 4) => Storage::Numbers,
                _ => Storage::Opaque,
            };

            #[inline(always)]
            fn from_slots(next: &mut impl FnMut() -> $T) -> Self {
                let low = next();
                from_slots(low, if $len == 2 { next() } else { low })
            }

            #[inline(always)]
            fn to_slots(&self, put: &mut impl FnMut($T)) {
                put(to_slot(*self, 0));
                if $len == 2 {
                    put(to_slot(*self, 1));
                }
            }

            $($own)*
        }
    )*};
}

macro_rules! integers {
    ($($X:ty: $len:literal),*) => {
        words!($($X, $len, $X, [T: Float] T, core::convert::identity, core::convert::identity, {
            const IS_INTEGER: bool = true;

            #[inline(always)]
            fn plus(&self, next: &mut impl FnMut() -> T) -> Self {
                self.wrapping_add(Self::from_slots(next))
            }
        })*);
    };
}

integers!(u8: 1, u16: 1, u32: 1, u64: 2, usize: 2, i8: 1, i16: 1, i32: 1, i64: 2, isize: 2);

words! {
    f32, 1, Bits<f32>, [] f64, f32::to_bits, f32::from_bits, {}
    f64, 2, Bits<f64>, [] f32, f64::to_bits, f64::from_bits, {}
}

/// The slot with the lower `half` of the bits of `value`, or with the upper.
#[inline(always)]
pub fn to_slot<T: Float, X: Words>(value: X, half: usize) -> T {
    T::from_word((value.to_words() >> (32 * half)) as u32)
}

/// The inverse of [`to_slot`]. A number of one slot ignores `high`.
#[inline(always)]
pub fn from_slots<T: Float, X: Words>(low: T, high: T) -> X {
    X::from_words(u64::from(low.word()) | u64::from(high.word()) << 32)
}
