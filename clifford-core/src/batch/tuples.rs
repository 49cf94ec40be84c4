//! Tuples of shapes, of items, and of batches. The inputs of a kernel are one such tuple.

use core::ops::Range;

use super::cursor::{Cursor, Mask};
use super::shape::part;
use super::views::{Extent, Options, Read, Write};
use super::{Definite, Float, Input, Item, Output, Required, Shape};
use crate::Real;
use crate::elementary::Elementary;

const MAX_PARTS: usize = 6;

/// The first slot of each part of the tuple `S`, and then the number of its slots.
pub(super) const fn first_slots<S: Shape>() -> [usize; MAX_PARTS + 1] {
    let (mut first, mut part) = ([0; MAX_PARTS + 1], 0);
    while part < S::PARTS.len() {
        first[part + 1] = first[part] + S::PARTS[part];
        part += 1;
    }
    first
}

impl<T> Input<(), T> for () {
    #[inline(always)]
    fn view(self) -> impl Read<(), T> {}
}

impl Extent for () {}

impl<T> Read<(), T> for () {
    #[inline(always)]
    fn read<C: Cursor<T>, O: Shape>(&self, _: C, _: &O::Of<C::Value>) {}
}

/// Each part has an index, a shape `$S`, and an item or batch `$X`.
macro_rules! tuple {
    ($($i:tt $S:ident $X:ident),*) => {
        impl<$($S: Shape),*> Definite for ($($S,)*) {}

        impl<$($S: Shape),*> Shape for ($($S,)*) {
            type Of<V: Elementary> = ($($S::Of<V>,)*);
            type Plain<T> = ($($S::Plain<T>,)*);
            const LEN: usize = 0 $(+ $S::LEN)*;
            const PARTS: &'static [usize] = &[$($S::LEN),*];

            #[inline]
            fn lower<T: Real>(plain: Self::Plain<T>) -> Self::Of<T> {
                ($($S::lower::<T>(plain.$i),)*)
            }

            #[inline]
            fn raise<T: Real>(value: Self::Of<T>) -> Self::Plain<T> {
                ($($S::raise::<T>(value.$i),)*)
            }

            #[inline(always)]
            fn slot<V: Elementary>(value: &Self::Of<V>, slot: usize) -> V {
                $(if slot < const { first_slots::<Self>()[$i + 1] } {
                    return $S::slot::<V>(&value.$i, slot - const { first_slots::<Self>()[$i] });
                })*
                crate::generated::out_of_range(slot, Self::LEN)
            }

            #[inline(always)]
            fn from_slots<V: Elementary>(mut slot: impl FnMut(usize) -> V) -> Self::Of<V> {
                ($(part::<$S, V>(const { first_slots::<Self>()[$i] }, &mut slot),)*)
            }
        }

        impl<T: Float, $($S: Shape, $X: Item<$S, T, Presence = Required>),*> Item<($($S,)*), T>
            for ($($X,)*)
        {
            type Presence = Required;
            const IS_FLAT: bool = false;

            #[inline(always)]
            fn from_slots(slot: impl Fn(usize) -> T) -> Self {
                let first = const { first_slots::<($($S,)*)>() };
                ($($X::from_slots(|place| slot(first[$i] + place)),)*)
            }

            #[inline(always)]
            fn slot(&self, mut slot: usize) -> T {
                $(match slot.checked_sub($S::LEN) {
                    Some(later) => slot = later,
                    None => return self.$i.slot(slot),
                })*
                crate::generated::out_of_range(slot, 0)
            }
        }

        impl<$($X: Extent),*> Extent for ($($X,)*) {
            #[inline(always)]
            fn len(&self, expected: usize) -> usize {
                $(if self.$i.len(expected) != expected {
                    return self.$i.len(expected);
                })*
                expected
            }

            #[inline(always)]
            fn cut(self, range: Range<usize>) -> Self {
                ($(self.$i.cut(range.clone()),)*)
            }
        }

        impl<T, $($S: Shape, $X: Input<$S, T>),*> Input<($($S,)*), T> for ($($X,)*) {
            #[inline(always)]
            fn view(self) -> impl Read<($($S,)*), T> {
                ($(self.$i.view(),)*)
            }
        }

        impl<T, $($S: Shape, $X: Read<$S, T>),*> Read<($($S,)*), T> for ($($X,)*) {
            const PARTS_IN_PLACE: u32 = $($X::PARTS_IN_PLACE)|*;

            #[inline(always)]
            fn read<C: Cursor<T>, O: Shape>(
                &self,
                cursor: C,
                old: &O::Of<C::Value>,
            ) -> ($($S::Of<C::Value>,)*) {
                ($(self.$i.read::<C, O>(cursor, old),)*)
            }
        }

        impl<T: Float, $($S: Shape, $X: Output<$S, T>),*> Output<($($S,)*), T> for ($($X,)*) {
            const IS_PARALLEL: bool = $($X::IS_PARALLEL)||*;

            #[inline(always)]
            fn view(self) -> (impl Write<($($S,)*), T>, Options) {
                let parts = ($(self.$i.view(),)*);
                let limit = [$(parts.$i.1.limit),*].into_iter().flatten().min();
                (($(parts.$i.0,)*), Options { limit })
            }
        }

        impl<T, $($S: Shape, $X: Write<$S, T>),*> Write<($($S,)*), T> for ($($X,)*) {
            const TAKES_NONE: bool = $($X::TAKES_NONE)&&*;
            const IS_IDEMPOTENT: bool = $($X::IS_IDEMPOTENT)&&*;
            const PARTS_WITHOUT_OLD: u32 = $((($X::PARTS_WITHOUT_OLD != 0) as u32) << $i)|*;

            fn split_at(self, middle: usize) -> (Self, Self) {
                let halves = ($(self.$i.split_at(middle),)*);
                (($(halves.$i.0,)*), ($(halves.$i.1,)*))
            }

            #[inline(always)]
            fn write<C: Cursor<T>>(
                &mut self,
                cursor: C,
                value: &($($S::Of<C::Value>,)*),
                is_some: Mask<C, T>,
            ) {
                $(self.$i.write(cursor, &value.$i, is_some);)*
            }

            #[inline(always)]
            fn old<C: Cursor<T>>(&self, cursor: C) -> ($($S::Of<C::Value>,)*) {
                ($(self.$i.old(cursor),)*)
            }

            #[inline(always)]
            fn before_alignment(&self, bytes: usize) -> usize {
                self.0.before_alignment(bytes)
            }

            fn absorb(&mut self, later: Self) {
                $(self.$i.absorb(later.$i);)*
            }

            #[inline(always)]
            fn finish(self) {
                $(self.$i.finish();)*
            }
        }
    };
}

/// Calls the macro `$each` for each size of tuple.
macro_rules! for_tuples {
    ($each:ident) => {
        $each!(0 S0 X0);
        $each!(0 S0 X0, 1 S1 X1);
        $each!(0 S0 X0, 1 S1 X1, 2 S2 X2);
        $each!(0 S0 X0, 1 S1 X1, 2 S2 X2, 3 S3 X3);
        $each!(0 S0 X0, 1 S1 X1, 2 S2 X2, 3 S3 X3, 4 S4 X4);
        $each!(0 S0 X0, 1 S1 X1, 2 S2 X2, 3 S3 X3, 4 S4 X4, 5 S5 X5);
    };
}

pub(super) use for_tuples;

for_tuples!(tuple);
