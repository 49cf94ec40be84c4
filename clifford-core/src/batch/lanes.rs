//! A vector register as a scalar.

use core::fmt;
use core::ops::{Add, Div, Mul, Neg, Sub};

use bytemuck::Pod;
use fearless_simd::prelude::*;

use super::trigonometry;
use crate::real::Elementary;
use crate::{Field, Real, Ring};

/// The scalars that batches take: `f32` and `f64`.
pub trait Float: Real + Pod + Send + Sync + sealed::Sealed {
    #[doc(hidden)]
    type Vector<S: Simd>: SimdFloat<S, Element = Self, ByteVector = S::u8s>;
}

mod sealed {
    pub trait Sealed: fearless_simd::SimdFloatElement {}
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
            #[inline(always)]
            fn $op(self, rhs: Self) -> Self {
                Self(self.0.$op(rhs.0))
            }
        }
    )*};
}

lane_wise!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd, T: Float> Neg for Lanes<S, T> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: Simd, T: Float> Ring for Lanes<S, T> {
    #[inline(always)]
    #[expect(unsafe_code, reason = "a formula makes its constants with no token at hand")]
    fn from_integer(value: i128) -> Self {
        const { assert!(size_of::<S>() == 0) };
        // Asking the processor again would put a load and a branch on every constant in the loop.
        // SAFETY: a token has no bytes and stands for a processor feature. This type is private,
        // and reaches a formula only through a cursor that holds a real token of `S`.
        let simd: S = unsafe { core::mem::zeroed() };
        Self(SimdBase::splat(simd, T::from_integer(value)))
    }

    #[inline(always)]
    fn vanishes(&self) -> bool {
        self.0.simd_eq(Self::from_integer(0).0).all_true()
    }

    #[inline(always)]
    fn plus_product(self, a: &Self, b: &Self) -> Self {
        Self(a.0.mul_add(b.0, self.0))
    }

    #[inline(always)]
    fn minus_product(self, a: &Self, b: &Self) -> Self {
        Self((-a.0).mul_add(b.0, self.0))
    }
}

impl<S: Simd, T: Float> Field for Lanes<S, T> {}

impl<S: Simd, T: Float> Elementary for Lanes<S, T> {
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn signum(self) -> Self {
        Self(self.0.is_nan().select(self.0, Self::from_integer(1).0.copysign(self.0)))
    }

    #[inline(always)]
    fn sin(self) -> Self {
        Self(trigonometry::sin::<S, T>(self.0))
    }

    #[inline(always)]
    fn cos(self) -> Self {
        Self(trigonometry::cos::<S, T>(self.0))
    }
}
