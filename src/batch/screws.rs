//! Twists and wrenches as elements of batches. The macro did not make them, so they have no kind.

use clifford_core::Real;
use clifford_core::batch::{Definite, Float, Item, Number, Shape};
use clifford_core::generated::Elementary;

/// The shape of a struct with two fields, which is that of the tuple of them.
macro_rules! shape {
    ($module:ident::$Name:ident { $first:ident: $First:ty, $second:ident: $Second:ty }) => {
        impl Definite for crate::$module::$Name<()> {}

        impl Shape for crate::$module::$Name<()> {
            type Of<V: Elementary> = crate::$module::$Name<V>;
            type Plain<T> = crate::$module::$Name<T>;
            const LEN: usize = <($First, $Second)>::LEN;

            #[inline(always)]
            fn lower<T: Real>(plain: Self::Plain<T>) -> Self::Of<T> {
                plain
            }

            #[inline(always)]
            fn raise<T: Real>(value: Self::Of<T>) -> Self::Plain<T> {
                value
            }

            #[inline(always)]
            fn slot<V: Elementary>(value: &Self::Of<V>, slot: usize) -> V {
                <($First, $Second) as Shape>::slot::<V>(&(value.$first, value.$second), slot)
            }

            #[inline(always)]
            fn from_slots<V: Elementary>(slot: impl FnMut(usize) -> V) -> Self::Of<V> {
                let ($first, $second) = <($First, $Second) as Shape>::from_slots(slot);
                crate::$module::$Name { $first, $second }
            }
        }

        impl<T: Float> Item<crate::$module::$Name<()>, T> for crate::$module::$Name<T> {
            clifford_core::__flat_item!(T);
        }
    };
}

#[cfg(feature = "pga2")]
shape!(pga2::Twist { angular: Number, linear: [Number; 2] });
#[cfg(feature = "pga2")]
shape!(pga2::Wrench { force: [Number; 2], torque: Number });
#[cfg(feature = "pga3")]
shape!(pga3::Twist { angular: [Number; 3], linear: [Number; 3] });
#[cfg(feature = "pga3")]
shape!(pga3::Wrench { force: [Number; 3], torque: [Number; 3] });
