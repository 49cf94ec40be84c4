//! Approximate equality of generated types, coefficient by coefficient.

pub use approx::{AbsDiffEq, RelativeEq, UlpsEq};

use crate::__private::Kind;

/// Whether each two coefficients at the same place are close.
#[inline]
pub fn all<K: Kind, T>(a: &K::Of<T>, b: &K::Of<T>, close: impl Fn(&T, &T) -> bool) -> bool {
    (0..K::LAYOUT.len).all(|slot| close(K::get(a, slot), K::get(b, slot)))
}

/// Takes types that the calling module can name, each with a function like [`all`].
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_approx {
    ($($Type:ident: $all:expr,)*) => {$(
        impl<T> $crate::__private::approx::AbsDiffEq for self::$Type<T>
        where
            T: $crate::__private::approx::AbsDiffEq<Epsilon: ::core::clone::Clone>,
        {
            type Epsilon = T::Epsilon;

            fn default_epsilon() -> T::Epsilon {
                T::default_epsilon()
            }

            fn abs_diff_eq(&self, other: &Self, epsilon: T::Epsilon) -> bool {
                $all(self, other, |a, b| {
                    T::abs_diff_eq(a, b, epsilon.clone())
                })
            }
        }

        impl<T> $crate::__private::approx::RelativeEq for self::$Type<T>
        where
            T: $crate::__private::approx::RelativeEq<Epsilon: ::core::clone::Clone>,
        {
            fn default_max_relative() -> T::Epsilon {
                T::default_max_relative()
            }

            fn relative_eq(&self, other: &Self, epsilon: T::Epsilon, relative: T::Epsilon) -> bool {
                $all(self, other, |a, b| {
                    T::relative_eq(a, b, epsilon.clone(), relative.clone())
                })
            }
        }

        impl<T> $crate::__private::approx::UlpsEq for self::$Type<T>
        where
            T: $crate::__private::approx::UlpsEq<Epsilon: ::core::clone::Clone>,
        {
            fn default_max_ulps() -> u32 {
                T::default_max_ulps()
            }

            fn ulps_eq(&self, other: &Self, epsilon: T::Epsilon, ulps: u32) -> bool {
                $all(self, other, |a, b| {
                    T::ulps_eq(a, b, epsilon.clone(), ulps)
                })
            }
        }
    )*};
}
