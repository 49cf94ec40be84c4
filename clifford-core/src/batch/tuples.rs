//! Tuples of shapes, of items, and of batches. The inputs of a kernel are one such tuple.

#![expect(unsafe_code, reason = "views rely on what an item says of its bytes")]

use core::mem::offset_of;

use super::direct::Forms;
use super::item::{Item, Required};
use super::items::Items;
use super::views::Views;
use super::{Definite, Float, Input, Output, Shape, Stored, Value};

impl<T> Input<(), T> for () {
    #[inline(always)]
    fn describe<O: Shape>(&self, _: &mut Views<'_>) {}
}

/// The forms of some parts, each with the number of its ports.
const fn joined(parts: &[(Forms, usize)]) -> Forms {
    match parts {
        [(first, ports), later @ ..] => first.then(*ports, joined(later)),
        [] => Forms::ROWS,
    }
}

/// Each part has an index, a shape `$S`, and an item or batch `$X`.
macro_rules! tuple {
    ($($i:tt $S:ident $X:ident),*) => {
        impl<$($S: Shape),*> Definite for ($($S,)*) {}

        impl<$($S: Shape),*> Shape for ($($S,)*) {
            type Plain<T> = ($($S::Plain<T>,)*);
            const LEN: usize = 0 $(+ $S::LEN)*;
            const PARTS: &'static [usize] = &[$($S::LEN),*];
            const PORTS: usize = 0 $(+ $S::PORTS)*;
            const IS_REAL: bool = $($S::IS_REAL)&&*;
        }

        // SAFETY: a tuple is its parts.
        unsafe impl<$($X: Stored),*> Stored for ($($X,)*) {
            const ROOM: usize = 0 $(+ $X::ROOM)*;
            const IS_DENSE: bool = size_of::<Self>() == 0 $(+ size_of::<$X>())* $(&& $X::IS_DENSE)*;

            #[inline(always)]
            fn leaves(offset: usize, visit: &mut impl FnMut(usize, usize)) {
                $($X::leaves(offset + offset_of!(Self, $i), visit);)*
            }
        }

        impl<T, $($X: Value<T>),*> Value<T> for ($($X,)*) {
            type Shape = ($($X::Shape,)*);
        }

        // SAFETY: the same.
        unsafe impl<T, $($S: Shape, $X: Item<$S, T, Presence = Required>),*> Item<($($S,)*), T>
            for ($($X,)*)
        {
            type Presence = Required;

            #[inline]
            fn from_slots(next: &mut impl FnMut() -> T) -> Self {
                ($($X::from_slots(next),)*)
            }

            #[inline]
            fn to_slots(&self, put: &mut impl FnMut(T)) {
                $(self.$i.to_slots(put);)*
            }

            #[inline(always)]
            fn describe(items: Items, views: &mut Views<'_>) {
                let mut _room = 0;
                $(
                    $X::describe(items.part(offset_of!(Self, $i), _room), views);
                    _room += $X::ROOM;
                )*
            }
        }

        impl<T, $($S: Shape, $X: Input<$S, T>),*> Input<($($S,)*), T> for ($($X,)*) {
            const PARTS_IN_PLACE: u32 = $($X::PARTS_IN_PLACE)|*;
            const FORMS: Forms = joined(&[$(($X::FORMS, $S::PORTS)),*]);

            #[inline(always)]
            fn describe<O: Shape>(&self, views: &mut Views<'_>) {
                $(self.$i.describe::<O>(views);)*
            }
        }

        impl<T: Float, $($S: Shape, $X: Output<$S, T>),*> Output<($($S,)*), T> for ($($X,)*) {
            const IS_PARALLEL: bool = $($X::IS_PARALLEL)||*;
            const PARTS_WITHOUT_OLD: u32 = $((($X::PARTS_WITHOUT_OLD != 0) as u32) << $i)|*;
            const FORMS: Forms = joined(&[$(($X::FORMS, $S::PORTS)),*]);

            #[inline(always)]
            fn describe(&mut self, views: &mut Views<'_>) {
                $(self.$i.describe(views);)*
            }
        }
    };
}

/// Calls the macro `$each` for each size of tuple.
#[doc(hidden)]
#[macro_export]
macro_rules! __for_tuples {
    ($each:ident) => {
        $crate::__for_tuples!($each [] 0 S0 X0 1 S1 X1 2 S2 X2 3 S3 X3 4 S4 X4 5 S5 X5 6 S6 X6 7 S7 X7 8 S8 X8
            9 S9 X9 10 S10 X10 11 S11 X11);
    };
    ($each:ident $all:tt) => {};
    ($each:ident [$($done:tt)*] $i:tt $S:ident $X:ident $($rest:tt)*) => {
        $each!($($done)* $i $S $X);
        $crate::__for_tuples!($each [$($done)* $i $S $X,] $($rest)*);
    };
}

crate::__for_tuples!(tuple);
