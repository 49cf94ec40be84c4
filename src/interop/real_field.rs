//! nalgebra's `RealField` as a [`Real`](crate::Real).

use core::fmt;
use core::num::FpCategory;
use core::ops::{Add, Div, Mul, Neg, Rem, Sub};

use nalgebra::{ComplexField, RealField};
use num_traits::{Float, FromPrimitive, Inv, Num, NumCast, One, ToPrimitive, Zero};

/// Makes a [`Real`](crate::Real) of a scalar that has nalgebra's `RealField` but not num-traits'
/// `Float`, as the numbers of num-dual do. Only methods with a root or a sine need it.
///
/// The scalar is taken to have the range of `f32` or `f64`, whichever has its epsilon.
///
/// ```
/// # #[cfg(feature = "pga3")] {
/// use clifford_algebra::{AsReal, pga3::Motor};
///
/// // Call it with a dual number, and it gives the derivative too.
/// fn height<T: nalgebra::RealField + Copy>(angle: T) -> T {
///     let [zero, one] = [T::zero(), T::one()].map(AsReal);
///     let turn = Motor::from_axis_angle([zero, zero, one], AsReal(angle));
///     turn.transform_point([one, zero, zero])[1].0
/// }
/// assert!((height(0.5_f64) - 0.5_f64.sin()).abs() < 1e-15);
/// # }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[repr(transparent)]
pub struct AsReal<T>(pub T);

impl<T: RealField + Copy> AsReal<T> {
    fn constant(value: f64) -> Self {
        Self(nalgebra::convert(value))
    }

    /// Without any derivatives.
    fn value(self) -> f64 {
        nalgebra::convert_unchecked(self.0)
    }

    fn by_precision(single: f32, double: f64) -> Self {
        Self::constant(if Self::epsilon().value() > 1e-10 { single.into() } else { double })
    }
}

impl<T: fmt::Display> fmt::Display for AsReal<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! operators {
    ($($Op:ident $op:ident),*) => {$(
        impl<T: RealField> $Op for AsReal<T> {
            type Output = Self;
            #[inline]
            fn $op(self, rhs: Self) -> Self {
                Self(self.0.$op(rhs.0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div, Rem rem);

impl<T: RealField> Neg for AsReal<T> {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<T: RealField> Inv for AsReal<T> {
    type Output = Self;
    fn inv(self) -> Self {
        Self(self.0.recip())
    }
}

impl<T: RealField> Zero for AsReal<T> {
    fn zero() -> Self {
        Self(T::zero())
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

impl<T: RealField> One for AsReal<T> {
    fn one() -> Self {
        Self(T::one())
    }
}

impl<T: RealField> Num for AsReal<T> {
    type FromStrRadixErr = T::FromStrRadixErr;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        T::from_str_radix(text, radix).map(Self)
    }
}

impl<T: RealField> FromPrimitive for AsReal<T> {
    fn from_i64(value: i64) -> Option<Self> {
        T::from_i64(value).map(Self)
    }

    fn from_u64(value: u64) -> Option<Self> {
        T::from_u64(value).map(Self)
    }

    fn from_f64(value: f64) -> Option<Self> {
        T::from_f64(value).map(Self)
    }
}

impl<T: RealField + Copy> ToPrimitive for AsReal<T> {
    fn to_i64(&self) -> Option<i64> {
        self.value().to_i64()
    }

    fn to_u64(&self) -> Option<u64> {
        self.value().to_u64()
    }

    fn to_f64(&self) -> Option<f64> {
        Some(self.value())
    }
}

impl<T: RealField + Copy> NumCast for AsReal<T> {
    fn from<N: ToPrimitive>(number: N) -> Option<Self> {
        number.to_f64().map(Self::constant)
    }
}

/// Methods that `$Trait` has under the same names.
macro_rules! forward {
    ($Trait:ident: $($name:ident($($argument:ident),*))*) => {$(
        #[inline]
        fn $name(self, $($argument: Self),*) -> Self {
            Self($Trait::$name(self.0, $($argument.0),*))
        }
    )*};
}

/// Methods that look at the value alone.
macro_rules! of_value {
    ($($name:ident -> $Output:ty,)*) => {$(
        fn $name(self) -> $Output {
            Float::$name(self.value())
        }
    )*};
}

/// Constants, from their value in `f32` and `f64`.
macro_rules! constants {
    ($($name:ident)*) => {$(
        fn $name() -> Self {
            Self::by_precision(<f32 as Float>::$name(), <f64 as Float>::$name())
        }
    )*};
}

impl<T: RealField + Copy> Float for AsReal<T> {
    constants!(nan infinity neg_infinity neg_zero min_value min_positive_value max_value);
    forward!(ComplexField:
        floor() ceil() round() trunc() fract() abs() recip() sqrt() cbrt() mul_add(a, b) hypot(other)
        exp() exp2() exp_m1() ln() ln_1p() log2() log10() log(base) powf(exponent)
        sin() cos() tan() asin() acos() atan() sinh() cosh() tanh() asinh() acosh() atanh());
    forward!(RealField: min(other) max(other) atan2(other));
    of_value! {
        is_nan -> bool,
        is_infinite -> bool,
        is_finite -> bool,
        is_normal -> bool,
        is_sign_positive -> bool,
        is_sign_negative -> bool,
        classify -> FpCategory,
        integer_decode -> (u64, i16, i8),
    }

    fn epsilon() -> Self {
        Self(T::default_epsilon())
    }

    fn signum(self) -> Self {
        Self::constant(Float::signum(self.value()))
    }

    fn powi(self, exponent: i32) -> Self {
        Self(self.0.powi(exponent))
    }

    fn abs_sub(self, other: Self) -> Self {
        Float::max(self - other, Self::zero())
    }

    fn sin_cos(self) -> (Self, Self) {
        let (sin, cos) = self.0.sin_cos();
        (Self(sin), Self(cos))
    }
}
