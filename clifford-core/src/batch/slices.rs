//! Batches whose elements follow each other, and one element that stands for all.

use super::direct::{Form, Forms};
use super::item::{Item, Required, Storage};
use super::items::Items;
use super::views::Views;
use super::{Float, Input, Output, Shape};

/// A reference to a slice, an array or a `Vec`.
pub trait Elements {
    /// The type of each element.
    type Element;
    /// `&[Element]` or `&mut [Element]`.
    type Slice;
    /// All the elements.
    fn slice(self) -> Self::Slice;
}

const fn if_flat(storage: Storage, form: Form) -> Forms {
    if matches!(storage, Storage::Numbers) { Forms::one(form) } else { Forms::ROWS }
}

macro_rules! slices {
    ($($(#[$condition:meta])* [$($parameters:tt)*] $Container:ty,)*) => {$(
        $(#[$condition])*
        impl<'a, X, $($parameters)*> Elements for &'a $Container {
            type Element = X;
            type Slice = &'a [X];

            #[inline(always)]
            fn slice(self) -> &'a [X] {
                self
            }
        }

        $(#[$condition])*
        impl<'a, X, $($parameters)*> Elements for &'a mut $Container {
            type Element = X;
            type Slice = &'a mut [X];

            #[inline(always)]
            fn slice(self) -> &'a mut [X] {
                self
            }
        }

        $(#[$condition])*
        impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>, $($parameters)*> Input<S, T>
            for &$Container
        {
            const FORMS: Forms = if_flat(X::STORAGE, Form::Packed);

            #[inline(always)]
            fn describe<O: Shape>(&self, views: &mut Views<'_>) {
                views.measure(self.len());
                X::describe(Items::from_first(self.as_ptr()), views);
            }
        }

        $(#[$condition])*
        impl<S: Shape, T: Float, X: Item<S, T>, $($parameters)*> Output<S, T> for &mut $Container {
            const PARTS_WITHOUT_OLD: u32 = if X::TAKES_NONE { u32::MAX } else { 0 };
            const FORMS: Forms = match X::STORAGE {
                Storage::Truth => Forms::one(Form::Truths),
                other => if_flat(other, Form::Packed),
            };

            #[inline(always)]
            fn describe(&mut self, views: &mut Views<'_>) {
                views.measure(self.len());
                X::describe(Items::from_first(self.as_mut_ptr()), views);
            }
        }
    )*};
}

slices! {
    [] [X],
    [const N: usize] [X; N],
    #[cfg(feature = "alloc")] [] alloc::vec::Vec<X>,
}

/// One value that stands for every element of an input. Costly work on it alone is not repeated
/// for each element.
#[derive(Clone, Copy, Debug)]
pub struct Splat<X>(pub X);

impl<S: Shape, T: Float, X: Item<S, T, Presence = Required>> Input<S, T> for Splat<X> {
    const FORMS: Forms = if_flat(X::STORAGE, Form::Splat);

    #[inline(always)]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        let mut items = Items::from_first(&self.0);
        items.is_splat = true;
        X::describe(items, views);
    }
}
