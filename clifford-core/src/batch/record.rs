//! Structs and enums in batches. A struct needs no `repr`: each field is a view of its own.

use core::marker::PhantomData;

use bytemuck::Pod;

use super::item::{Item, Required};
use super::{Definite, Fields, Float, Number, Shape};

/// The [`Shape`] of a struct or an enum `X` of a `#[fuse]` module, in a function over the scalar `T`.
#[derive(Debug)]
pub struct Record<X, T>(PhantomData<(X, T)>);

/// A type that a fused function over `T` can take, and so a field of a [`Record`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot go in or out of a fused function over `{T}`"
)]
pub trait Value<T>: Item<Self::Shape, T, Presence = Required> {
    /// Its shape there.
    type Shape: Shape;
    /// That shape's [`Shape::LEN`], [`Shape::PORTS`] and [`Shape::IS_REAL`].
    const FORM: (usize, usize, bool) = (Self::Shape::LEN, Self::Shape::PORTS, Self::Shape::IS_REAL);
}

impl<X: Value<T>, T: 'static> Definite for Record<X, T> {}

impl<X: Value<T>, T: 'static> Shape for Record<X, T> {
    type Plain<U> = X;
    const LEN: usize = X::FORM.0;
    const PORTS: usize = X::FORM.1;
    const IS_REAL: bool = X::FORM.2;
}

macro_rules! values {
    ($([$($parameters:tt)*] $Type:ty => $Shape:ty, $T:ty;)*) => {$(
        impl<$($parameters)*> Value<$T> for $Type {
            type Shape = $Shape;
        }
    )*};
}

values! {
    [X: Fields<Field: Float> + Pod + Send + Sync] X => <X as Fields>::Shape, X::Field;
    [] f32 => Number, f32;
    [] f64 => Number, f64;
    [T: Float] bool => bool, T;
    [T, X: Value<T>, const N: usize] [X; N] => [X::Shape; N], T;
    [T: Float, X: Value<T>] Option<X> => Option<X::Shape>, T;
}

/// Lets batches hold a struct, if they can hold its fields. Those must be listed in their order.
///
/// A bound under `for` may be false, and then there is no `impl`.
#[doc(hidden)]
#[macro_export]
macro_rules! __record {
    ([$($generics:tt)*] $Type:ty where [$($bounds:tt)*] { $($field:tt: $Field:ty),* $(,)? }) => {
        // SAFETY: a struct is its fields. `from_slots` compiles only if these are all, with these types.
        unsafe impl<$($generics)*> $crate::batch::Stored for $Type
        where $(for<'__any> $Field: $crate::batch::Stored,)*
            for<'__any> Self: ::core::marker::Send + ::core::marker::Sync + 'static, $($bounds)*
        {
            const ROOM: ::core::primitive::usize = 0 $(+ <$Field as $crate::batch::Stored>::ROOM)*;
            const IS_DENSE: ::core::primitive::bool =
                ::core::mem::size_of::<Self>() == 0 $(+ ::core::mem::size_of::<$Field>())*
                $(&& <$Field as $crate::batch::Stored>::IS_DENSE)*;

            #[inline(always)]
            fn leaves(
                _offset: ::core::primitive::usize,
                _visit: &mut impl ::core::ops::FnMut(::core::primitive::usize, ::core::primitive::usize),
            ) {
                $(<$Field as $crate::batch::Stored>::leaves(_offset + ::core::mem::offset_of!(Self, $field), _visit);)*
            }
        }

        impl<__T: $crate::batch::Float, $($generics)*> $crate::batch::Value<__T> for $Type
        where $(for<'__any> $Field: $crate::batch::Value<__T>,)* for<'__any> Self: $crate::batch::Stored, $($bounds)*
        {
            type Shape = $crate::batch::Record<Self, __T>;
            const FORM: (::core::primitive::usize, ::core::primitive::usize, ::core::primitive::bool) = (
                0 $(+ <$Field as $crate::batch::Value<__T>>::FORM.0)*,
                0 $(+ <$Field as $crate::batch::Value<__T>>::FORM.1)*,
                true $(&& <$Field as $crate::batch::Value<__T>>::FORM.2)*,
            );
        }

        // SAFETY: as above.
        unsafe impl<__T: $crate::batch::Float, $($generics)*>
            $crate::batch::Item<$crate::batch::Record<Self, __T>, __T> for $Type
        where $(for<'__any> $Field: $crate::batch::Value<__T>,)* for<'__any> Self: $crate::batch::Stored, $($bounds)*
        {
            type Presence = $crate::batch::Required;

            #[inline(always)]
            fn from_slots(_next: &mut impl ::core::ops::FnMut() -> __T) -> Self {
                Self { $($field: <$Field as $crate::batch::Item<<$Field as $crate::batch::Value<__T>>::Shape, __T>>::from_slots(_next)),* }
            }

            #[inline(always)]
            fn to_slots(&self, _put: &mut impl ::core::ops::FnMut(__T)) {
                $(<$Field as $crate::batch::Item<<$Field as $crate::batch::Value<__T>>::Shape, __T>>::to_slots(&self.$field, _put);)*
            }

            #[inline(always)]
            fn describe(_items: $crate::batch::Items, _views: &mut $crate::batch::Views<'_>) {
                let mut _room = 0;
                $(
                    let part = _items.part(::core::mem::offset_of!(Self, $field), _room);
                    <$Field as $crate::batch::Item<<$Field as $crate::batch::Value<__T>>::Shape, __T>>::describe(part, _views);
                    _room += <$Field as $crate::batch::Stored>::ROOM;
                )*
            }
        }
    };
}

/// Lets batches hold an enum without fields. Its slot is the place of the variant in this list.
#[doc(hidden)]
#[macro_export]
macro_rules! __variants {
    ($Type:ty { $($place:literal => $Variant:ident,)* _ => $Last:ident = $last:literal }) => {
        // SAFETY: it is one leaf, and a tag has no padding unless the enum is aligned further.
        unsafe impl $crate::batch::Stored for $Type {
            const IS_DENSE: ::core::primitive::bool = $last > 0 && ::core::mem::size_of::<Self>() == 1;
        }

        impl<__T: $crate::batch::Float> $crate::batch::Value<__T> for $Type {
            type Shape = $crate::batch::Record<Self, __T>;
            const FORM: (::core::primitive::usize, ::core::primitive::usize, ::core::primitive::bool) =
                (1, 1, false);
        }

        // SAFETY: it claims nothing.
        unsafe impl<__T: $crate::batch::Float> $crate::batch::Item<$crate::batch::Record<Self, __T>, __T> for $Type {
            type Presence = $crate::batch::Required;

            #[inline(always)]
            fn from_slots(next: &mut impl ::core::ops::FnMut() -> __T) -> Self {
                match <::core::primitive::u32 as $crate::batch::Item<::core::primitive::u32, __T>>::from_slots(next) {
                    $($place => Self::$Variant,)*
                    _ => Self::$Last,
                }
            }

            #[inline(always)]
            fn to_slots(&self, put: &mut impl ::core::ops::FnMut(__T)) {
                let place = match self {
                    $(Self::$Variant => $place,)*
                    Self::$Last => $last,
                };
                <::core::primitive::u32 as $crate::batch::Item<::core::primitive::u32, __T>>::to_slots(&place, put);
            }
        }
    };
}
