//! The table of scalar functions, for single numbers and for the lanes of a batch.

#[cfg(any(feature = "alloc", feature = "simd"))]
use {
    crate::{Field, Real},
    core::ops::{BitAnd, BitOr, BitXor, Index, Not},
    num_traits::{Float, NumCast},
};

/// Whether `mul_add` of a `T` is one instruction. Without `std` it is a call of `libm`.
#[cfg(any(feature = "alloc", feature = "simd"))]
#[inline(always)]
fn has_fma<T: Real>() -> bool {
    cfg!(all(feature = "std", any(target_feature = "fma", target_arch = "aarch64")))
        && crate::scalar::probe::Abilities::of::<T>().is_float
}

macro_rules! scalar_functions {
    ($($name:ident($($argument:ident),*),)*) => {
        /// The name and the number of arguments of each scalar function of the fused language.
        pub const SCALAR_FUNCTIONS: &[(&str, usize)] =
            &[$((stringify!($name), <[&str]>::len(&[$(stringify!($argument)),*]))),*];

        /// What a fused function may do with a scalar. Every [`Real`] can, and so can the lanes of
        /// a batch.
        ///
        /// Arithmetic has functions of its own here, since they compile faster than operators.
        /// The commonest take references, which spares the compiler a copy of each register.
        #[cfg(any(feature = "alloc", feature = "simd"))]
        pub trait Elementary: Field + Copy {
            /// A truth value for each lane.
            type Mask: Copy
                + BitAnd<Output = Self::Mask>
                + BitOr<Output = Self::Mask>
                + BitXor<Output = Self::Mask>
                + Not<Output = Self::Mask>;
            /// An array with an `X` for each lane.
            type Each<X: Copy>: Copy + Index<usize, Output = X>;

            /// `value(lane)` for each lane.
            fn each<X: Copy>(value: impl FnMut(usize) -> X) -> Self::Each<X>;
            /// The number in each lane.
            fn to_each(x: Self) -> Self::Each<f64>;
            /// The number in each lane, rounded to this precision.
            fn from_each(each: Self::Each<f64>) -> Self;
            /// Runs `work` in a function of its own, which has this type's instructions. All that
            /// `work` does in lanes must be inlined into it.
            fn apart<R>(work: impl FnOnce() -> R) -> R;

            /// `a + b`
            fn sum(a: &Self, b: &Self) -> Self;
            /// `a - b`
            fn difference(a: &Self, b: &Self) -> Self;
            /// `a * b`
            fn product(a: &Self, b: &Self) -> Self;
            /// `a / b`
            fn quotient(a: &Self, b: &Self) -> Self;
            /// `a % b`
            fn remainder(a: Self, b: Self) -> Self;
            /// `-x`
            fn negated(x: &Self) -> Self;
            /// `sum + a * b`, rounded once or twice, whichever is faster.
            fn add_product(sum: &Self, a: &Self, b: &Self) -> Self;
            /// `sum - a * b`, rounded once or twice, whichever is faster.
            fn subtract_product(sum: &Self, a: &Self, b: &Self) -> Self;
            /// `a * b + c`, rounded once.
            fn fused_product(a: Self, b: Self, c: Self) -> Self;
            /// `numerator / denominator`, divided in this type.
            fn ratio(numerator: i128, denominator: i128) -> Self;

            /// `value` in each lane.
            fn mask(value: bool) -> Self::Mask;
            /// Whether `mask` is true in some lane.
            fn any(mask: Self::Mask) -> bool;
            /// `a` where `mask` is true, and `b` elsewhere.
            fn select(mask: Self::Mask, a: Self, b: Self) -> Self;
            /// `if a < b { a } else { b }`
            #[inline(always)]
            fn lesser(a: Self, b: Self) -> Self { Self::select(Self::less(a, b), a, b) }
            /// `if b < a { a } else { b }`
            #[inline(always)]
            fn greater(a: Self, b: Self) -> Self { Self::select(Self::less(b, a), a, b) }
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
            type Each<X: Copy> = [X; 1];

            #[inline(always)]
            fn each<X: Copy>(mut value: impl FnMut(usize) -> X) -> [X; 1] { [value(0)] }
            #[inline]
            fn to_each(x: T) -> [f64; 1] { [x.to_f64().unwrap_or(f64::NAN)] }
            #[inline]
            fn from_each([x]: [f64; 1]) -> T { Self::number(x) }
            #[inline(never)]
            fn apart<R>(work: impl FnOnce() -> R) -> R { work() }
            #[inline(always)]
            fn sum(a: &T, b: &T) -> T { *a + *b }
            #[inline(always)]
            fn difference(a: &T, b: &T) -> T { *a - *b }
            #[inline(always)]
            fn product(a: &T, b: &T) -> T { *a * *b }
            #[inline(always)]
            fn quotient(a: &T, b: &T) -> T { *a / *b }
            #[inline(always)]
            fn remainder(a: T, b: T) -> T { a % b }
            #[inline(always)]
            fn negated(x: &T) -> T { -*x }
            #[inline(always)]
            fn add_product(sum: &T, a: &T, b: &T) -> T {
                if has_fma::<T>() { Float::mul_add(*a, *b, *sum) } else { *sum + *a * *b }
            }
            #[inline(always)]
            fn subtract_product(sum: &T, a: &T, b: &T) -> T {
                if has_fma::<T>() { Float::mul_add(-*a, *b, *sum) } else { *sum - *a * *b }
            }
            #[inline(always)]
            fn fused_product(a: T, b: T, c: T) -> T { Float::mul_add(a, b, c) }
            #[inline(always)]
            fn ratio(numerator: i128, denominator: i128) -> T { T::from_ratio(numerator, denominator) }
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

// A new function is a row here and its kernel in `lanes::functions`.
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
    floor(x),
    ceil(x),
    round(x),
    trunc(x),
    exp2(x),
    exp_m1(x),
    log2(x),
    tanh(x),
    cbrt(x),
    powf(x, y),
}

/// `Field` for lanes, in terms of their `Elementary`. The operators must be in scope.
#[cfg(any(feature = "alloc", feature = "simd"))]
macro_rules! field {
    (@operator [$($generics:tt)*] $Lanes:ty, $Operator:ident $name:ident $function:ident $($other:ident)?) => {
        impl<$($generics)*> $Operator for $Lanes {
            type Output = Self;
            #[inline]
            fn $name(self $(, $other: Self)?) -> Self {
                Self::$function(&self $(, &$other)?)
            }
        }
    };
    ([$($generics:tt)*] $Lanes:ty) => {
        $crate::elementary::field!(@operator [$($generics)*] $Lanes, Add add sum other);
        $crate::elementary::field!(@operator [$($generics)*] $Lanes, Sub sub difference other);
        $crate::elementary::field!(@operator [$($generics)*] $Lanes, Mul mul product other);
        $crate::elementary::field!(@operator [$($generics)*] $Lanes, Div div quotient other);
        $crate::elementary::field!(@operator [$($generics)*] $Lanes, Neg neg negated);

        impl<$($generics)*> Ring for $Lanes {
            #[inline]
            fn from_integer(value: i128) -> Self {
                Self::ratio(value, 1)
            }

            #[inline]
            fn vanishes(&self) -> bool {
                !Self::any(!Self::equal(*self, Self::number(0.0)))
            }

            #[inline]
            fn plus_product(self, a: &Self, b: &Self) -> Self {
                Self::add_product(&self, a, b)
            }

            #[inline]
            fn minus_product(self, a: &Self, b: &Self) -> Self {
                Self::subtract_product(&self, a, b)
            }
        }

        impl<$($generics)*> Field for $Lanes {}
    };
}

#[cfg(any(feature = "alloc", feature = "simd"))]
pub(crate) use field;
