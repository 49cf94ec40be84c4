//! The table of scalar functions, for single numbers and for the lanes of a batch.

#[cfg(any(feature = "alloc", feature = "simd"))]
use {
    crate::{Field, Real},
    core::ops::{BitAnd, BitOr, BitXor, Not},
    num_traits::{Float, NumCast},
};

macro_rules! scalar_functions {
    ($($name:ident($($argument:ident),*),)*) => {
        /// The name and the number of arguments of each scalar function of the fused language.
        pub const SCALAR_FUNCTIONS: &[(&str, usize)] =
            &[$((stringify!($name), <[&str]>::len(&[$(stringify!($argument)),*]))),*];

        /// What a fused function may do with a scalar. Every [`Real`] can, and so can the lanes of
        /// a batch.
        #[cfg(any(feature = "alloc", feature = "simd"))]
        pub trait Elementary: Field + Copy {
            /// A truth value for each lane.
            type Mask: Copy
                + BitAnd<Output = Self::Mask>
                + BitOr<Output = Self::Mask>
                + BitXor<Output = Self::Mask>
                + Not<Output = Self::Mask>;

            /// `value` in each lane.
            fn mask(value: bool) -> Self::Mask;
            /// Whether `mask` is true in some lane.
            fn any(mask: Self::Mask) -> bool;
            /// `a` where `mask` is true, and `b` elsewhere.
            fn select(mask: Self::Mask, a: Self, b: Self) -> Self;
            /// `a < b`
            fn less(a: Self, b: Self) -> Self::Mask;
            /// `a <= b`
            fn less_or_equal(a: Self, b: Self) -> Self::Mask;
            /// `a == b`
            fn equal(a: Self, b: Self) -> Self::Mask;
            /// `value`, rounded to this precision.
            fn number(value: f64) -> Self;
            /// As `f64::sin_cos`.
            fn sin_cos(x: Self) -> (Self, Self);
            /// The power of two that brings the magnitude `largest` into `1..2`, or as near as one
            /// does whose reciprocal is a normal number too. It is 1 for zero, infinity and NaN.
            fn balance(largest: Self) -> Self;
            $(
                #[doc = concat!("As `num_traits::Float::", stringify!($name), "`.")]
                fn $name($($argument: Self),*) -> Self;
            )*
        }

        #[cfg(any(feature = "alloc", feature = "simd"))]
        impl<T: Real> Elementary for T {
            type Mask = bool;

            #[inline(always)]
            fn mask(value: bool) -> bool { value }
            #[inline(always)]
            fn any(mask: bool) -> bool { mask }
            #[inline(always)]
            fn select(mask: bool, a: T, b: T) -> T { if mask { a } else { b } }
            #[inline(always)]
            fn less(a: T, b: T) -> bool { a < b }
            #[inline(always)]
            fn less_or_equal(a: T, b: T) -> bool { a <= b }
            #[inline(always)]
            fn equal(a: T, b: T) -> bool { a == b }
            #[inline(always)]
            fn number(value: f64) -> T { <T as NumCast>::from(value).unwrap_or_else(T::nan) }
            #[inline(always)]
            fn sin_cos(x: T) -> (T, T) { Float::sin_cos(x) }
            #[inline(always)]
            fn balance(largest: T) -> T { crate::scale::balance::balance(&[largest]) }
            $(
                #[inline(always)]
                fn $name($($argument: T),*) -> T { Float::$name($($argument),*) }
            )*
        }
    };
}

// A new function is a row here and its kernel in `batch::functions`.
scalar_functions! {
    epsilon(),
    min_positive_value(),
    max_value(),
    sqrt(x),
    abs(x),
    signum(x),
    min(x, y),
    max(x, y),
    copysign(x, sign),
    sin(x),
    cos(x),
    tan(x),
    asin(x),
    acos(x),
    atan(x),
    atan2(y, x),
    exp(x),
    ln(x),
    ln_1p(x),
    sinh(x),
    cosh(x),
    asinh(x),
    hypot(x, y),
}
