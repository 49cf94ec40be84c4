//! An `f32` whose sine and cosine are off by 2⁻¹¹, and that has no NaN and no infinity.

use std::num::FpCategory;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use num_traits::{Float, FromPrimitive, Inv, Num, NumCast, One, ToPrimitive, Zero};

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Coarse(pub f32);

const SINE_ERROR: f32 = 1.0 / 2048.0;

fn checked(value: f32) -> Coarse {
    assert!(value.is_finite(), "a device may give anything in place of {value}");
    Coarse(value)
}

/// Functions that are those of `f32`.
macro_rules! forward {
    ($($name:ident)+ ()) => { $(fn $name() -> Self { checked(<f32 as Float>::$name()) })+ };
    ($($name:ident)+ (self)) => { $(fn $name(self) -> Self { checked(self.0.$name()) })+ };
    ($($name:ident)+ (self, other)) => {
        $(fn $name(self, other: Self) -> Self { checked(Float::$name(self.0, other.0)) })+
    };
    ($($name:ident)+ -> $Result:ty) => { $(fn $name(self) -> $Result { Float::$name(self.0) })+ };
    ($($Trait:ident: $name:ident),+) => {$(
        impl $Trait for Coarse {
            type Output = Self;
            fn $name(self, other: Self) -> Self { checked(self.0.$name(other.0)) }
        }
    )+};
}

forward!(Add: add, Sub: sub, Mul: mul, Div: div, Rem: rem);

impl Neg for Coarse {
    type Output = Self;
    forward!(neg(self));
}

impl Inv for Coarse {
    type Output = Self;
    forward!(inv(self));
}

impl Zero for Coarse {
    fn zero() -> Self {
        Self(0.0)
    }
    fn is_zero(&self) -> bool {
        self.0 == 0.0
    }
}

impl One for Coarse {
    fn one() -> Self {
        Self(1.0)
    }
}

impl Num for Coarse {
    type FromStrRadixErr = <f32 as Num>::FromStrRadixErr;
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        f32::from_str_radix(text, radix).map(Self)
    }
}

impl ToPrimitive for Coarse {
    fn to_i64(&self) -> Option<i64> {
        self.0.to_i64()
    }
    fn to_u64(&self) -> Option<u64> {
        self.0.to_u64()
    }
    fn to_f64(&self) -> Option<f64> {
        self.0.to_f64()
    }
}

impl FromPrimitive for Coarse {
    fn from_i64(value: i64) -> Option<Self> {
        NumCast::from(value)
    }
    fn from_u64(value: u64) -> Option<Self> {
        NumCast::from(value)
    }
    fn from_f64(value: f64) -> Option<Self> {
        NumCast::from(value)
    }
}

impl NumCast for Coarse {
    fn from<N: ToPrimitive>(value: N) -> Option<Self> {
        value.to_f32().map(Self)
    }
}

impl Float for Coarse {
    forward!(nan infinity neg_infinity neg_zero min_value min_positive_value max_value epsilon ());
    forward!(floor ceil round trunc fract abs signum recip sqrt cbrt exp exp2 exp_m1 (self));
    forward!(ln ln_1p log2 log10 tan asin acos atan sinh cosh tanh asinh acosh atanh (self));
    forward!(powf log max min abs_sub hypot atan2 (self, other));
    forward!(is_nan is_infinite is_finite is_normal is_sign_positive is_sign_negative -> bool);
    forward!(classify -> FpCategory);
    forward!(integer_decode -> (u64, i16, i8));

    fn mul_add(self, a: Self, b: Self) -> Self {
        self * a + b
    }
    fn powi(self, power: i32) -> Self {
        checked(self.0.powi(power))
    }
    fn sin(self) -> Self {
        Self(self.0.sin() + SINE_ERROR)
    }
    fn cos(self) -> Self {
        Self(self.0.cos() - SINE_ERROR)
    }
    fn sin_cos(self) -> (Self, Self) {
        (self.sin(), self.cos())
    }
}
