//! A vector register as a scalar.
//!
//! A debug build does not force the arithmetic inline. There each copy keeps its own temporaries, and
//! a long formula would overflow a thread's stack.

use core::fmt;
use core::ops::{Add, Div, Mul, Neg, Sub};

use bytemuck::Pod;
use fearless_simd::prelude::*;

use super::functions::{angles, exponential, magnitude, trigonometry};
use crate::elementary::Elementary;
use crate::{Field, Real, Ring};

/// The scalars that batches take: `f32` and `f64`.
pub trait Float: Real + Pod + Send + Sync + sealed::Sealed {
    #[doc(hidden)]
    type Vector<S: Simd>: SimdFloat<S, Element = Self, ByteVector = S::u8s>;
}

mod sealed {
    use crate::batch::{Item, Number, Required};

    pub trait Sealed:
        fearless_simd::SimdFloatElement + Item<Number, Self, Presence = Required>
    {
    }
    impl Sealed for f32 {}
    impl Sealed for f64 {}
}

impl Float for f32 {
    type Vector<S: Simd> = S::f32s;
}

impl Float for f64 {
    type Vector<S: Simd> = S::f64s;
}

/// One coefficient of as many elements as fit a register of the instruction set `S`.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd, T: Float>(pub T::Vector<S>);

impl<S: Simd, T: Float> Lanes<S, T> {
    pub const LEN: usize = <T::Vector<S>>::LEN;

    #[inline(always)]
    #[expect(unsafe_code, reason = "a formula makes its constants with no token at hand")]
    fn token() -> S {
        const { assert!(size_of::<S>() == 0) };
        // Asking the processor again would put a load and a branch on every constant in the loop.
        // SAFETY: a token has no bytes and stands for a processor feature. This type is private,
        // and reaches a formula only through a cursor that holds a real token of `S`.
        unsafe { core::mem::zeroed() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn splat(value: T) -> Self {
        Self(SimdBase::splat(Self::token(), value))
    }
}

impl<S: Simd, T: Float> fmt::Debug for Lanes<S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! lane_wise {
    ($($Op:ident $op:ident),*) => {$(
        impl<S: Simd, T: Float> $Op for Lanes<S, T> {
            type Output = Self;
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[cfg_attr(debug_assertions, inline)]
            fn $op(self, rhs: Self) -> Self {
                Self(self.0.$op(rhs.0))
            }
        }
    )*};
}

lane_wise!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd, T: Float> Neg for Lanes<S, T> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: Simd, T: Float> Ring for Lanes<S, T> {
    #[inline(always)]
    fn from_integer(value: i128) -> Self {
        Self::splat(T::from_integer(value))
    }

    #[inline(always)]
    fn vanishes(&self) -> bool {
        self.0.simd_eq(Self::from_integer(0).0).all_true()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn plus_product(self, a: &Self, b: &Self) -> Self {
        Self(a.0.mul_add(b.0, self.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn minus_product(self, a: &Self, b: &Self) -> Self {
        Self((-a.0).mul_add(b.0, self.0))
    }
}

impl<S: Simd, T: Float> Field for Lanes<S, T> {}

/// Each function is the one of its name in that module of `functions`.
macro_rules! kernels {
    ($($module:ident: $($name:ident($($argument:ident),*)),*;)*) => {$($(
        #[inline(always)]
        fn $name($($argument: Self),*) -> Self {
            $module::$name($($argument),*)
        }
    )*)*};
}

impl<S: Simd, T: Float> Elementary for Lanes<S, T> {
    type Mask = <T::Vector<S> as SimdBase<S>>::Mask;

    kernels! {
        trigonometry: sin(x), cos(x), tan(x);
        angles: asin(x), acos(x), atan(x), atan2(y, x);
        exponential: exp(x), ln(x), ln_1p(x), sinh(x), cosh(x), asinh(x);
        magnitude: balance(largest), hypot(x, y);
    }

    #[inline(always)]
    fn mask(value: bool) -> Self::Mask {
        SimdMask::splat(Self::token(), value)
    }

    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        mask.any_true()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn select(mask: Self::Mask, a: Self, b: Self) -> Self {
        Self(mask.select(a.0, b.0))
    }

    #[inline(always)]
    fn less(a: Self, b: Self) -> Self::Mask {
        a.0.simd_lt(b.0)
    }

    #[inline(always)]
    fn less_or_equal(a: Self, b: Self) -> Self::Mask {
        a.0.simd_le(b.0)
    }

    #[inline(always)]
    fn equal(a: Self, b: Self) -> Self::Mask {
        a.0.simd_eq(b.0)
    }

    #[inline(always)]
    fn number(value: f64) -> Self {
        Self::splat(T::number(value))
    }

    #[inline(always)]
    fn epsilon() -> Self {
        Self::splat(<T as Elementary>::epsilon())
    }

    #[inline(always)]
    fn min_positive_value() -> Self {
        Self::splat(<T as Elementary>::min_positive_value())
    }

    #[inline(always)]
    fn max_value() -> Self {
        Self::splat(<T as Elementary>::max_value())
    }

    #[inline(always)]
    fn sqrt(x: Self) -> Self {
        Self(x.0.sqrt())
    }

    #[inline(always)]
    fn abs(x: Self) -> Self {
        Self(x.0.abs())
    }

    #[inline(always)]
    fn signum(x: Self) -> Self {
        Self(x.0.is_nan().select(x.0, Self::from_integer(1).0.copysign(x.0)))
    }

    #[inline(always)]
    fn min(x: Self, y: Self) -> Self {
        Self(x.0.min_precise(y.0))
    }

    #[inline(always)]
    fn max(x: Self, y: Self) -> Self {
        Self(x.0.max_precise(y.0))
    }

    #[inline(always)]
    fn copysign(x: Self, sign: Self) -> Self {
        Self(x.0.copysign(sign.0))
    }

    #[inline(always)]
    fn sin_cos(x: Self) -> (Self, Self) {
        (Self::sin(x), Self::cos(x))
    }
}
