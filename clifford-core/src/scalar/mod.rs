//! What a coefficient must be able to do, in terms of the traits of `num-traits`.

pub(crate) mod formula;
mod parts;
pub(crate) mod probe;

use core::fmt::Debug;
use core::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{FromPrimitive, Inv, One, Zero};
use probe::Abilities;

/// A commutative scalar with `+`, `-` and `*`: enough for every product of an integer form.
///
/// Every type with `Zero`, `One` and `FromPrimitive` of `num-traits` and the operators has it:
/// floats, signed integers, rationals, complex and dual numbers, and `simba`'s SIMD lanes.
pub trait Ring:
    Clone
    + Debug
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + 'static
{
    /// The integer `value` as a scalar. One that does not fit follows the scalar's overflow rule.
    fn from_integer(value: i128) -> Self;

    /// Whether this is zero in every part, so that dropping it loses nothing.
    fn vanishes(&self) -> bool;

    /// Whether this is zero, apart from any derivatives.
    #[doc(hidden)]
    fn value_is_zero(&self) -> bool {
        self.vanishes()
    }

    /// What `FromPrimitive` makes of `value`; an integer truncates it.
    #[doc(hidden)]
    fn from_float(_value: f64) -> Option<Self> {
        None
    }

    /// `self other`. Generated code calls methods, which check faster than operators and clones.
    #[doc(hidden)]
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        self.clone() * other.clone()
    }

    /// `self + other`.
    #[doc(hidden)]
    #[inline(always)]
    fn plus(self, other: &Self) -> Self {
        self + other.clone()
    }

    /// `self - other`.
    #[doc(hidden)]
    #[inline(always)]
    fn minus(self, other: &Self) -> Self {
        self - other.clone()
    }

    /// `self + a b`. The lanes of the batch kernels fuse it.
    #[doc(hidden)]
    #[inline(always)]
    fn plus_product(self, a: &Self, b: &Self) -> Self {
        self + a.clone() * b.clone()
    }

    /// `self - a b`. The lanes of the batch kernels fuse it.
    #[doc(hidden)]
    #[inline(always)]
    fn minus_product(self, a: &Self, b: &Self) -> Self {
        self - a.clone() * b.clone()
    }
}

impl<T> Ring for T
where
    T: Clone + Debug + Zero + One + FromPrimitive + Sub<Output = T> + Neg<Output = T> + 'static,
{
    #[inline(always)]
    fn from_integer(value: i128) -> T {
        match value {
            0 => T::zero(),
            1 => T::one(),
            _ => T::from_i128(value).unwrap_or_else(|| by_doubling(value)),
        }
    }

    #[inline]
    fn value_is_zero(&self) -> bool {
        self.is_zero()
    }

    #[inline]
    fn from_float(value: f64) -> Option<T> {
        T::from_f64(value)
    }

    #[inline]
    fn vanishes(&self) -> bool {
        self.is_zero() && (!Abilities::of::<T>().may_hide_parts || parts::are_zero(self))
    }
}

/// A [`Ring`] with division. Integers lack it, so they do not compile with a fractional form.
///
/// Every ring with `Div` and `num_traits::Inv` has it.
pub trait Field: Ring + Div<Output = Self> {
    /// `numerator / denominator`, divided in this type and never through a float.
    #[inline(always)]
    fn from_ratio(numerator: i128, denominator: i128) -> Self {
        match denominator {
            1 => Self::from_integer(numerator),
            _ => Self::from_integer(numerator) / Self::from_integer(denominator),
        }
    }
}

impl<T: Ring + Div<Output = T> + Inv> Field for T {}

#[cold]
fn by_doubling<T: Clone + Zero + One + Neg<Output = T>>(value: i128) -> T {
    let digit = if value < 0 { -T::one() } else { T::one() };
    (0..i128::BITS).rev().fold(T::zero(), |sum, bit| {
        let doubled = sum.clone() + sum;
        if value.unsigned_abs() >> bit & 1 == 1 { doubled + digit.clone() } else { doubled }
    })
}

/// `-value` if `negative`, else `value`.
#[inline(always)]
pub(crate) fn signed<T: Ring>(negative: bool, value: T) -> T {
    if negative { -value } else { value }
}

/// `1 / value`, or `None` unless both are finite.
#[inline(always)]
pub fn reciprocal<T: Field>(value: T) -> Option<T> {
    if value.vanishes() {
        return None;
    }
    let inverse = T::from_integer(1) / value.clone();
    // Complex division squares its divisor, and gives zero if that overflows.
    if !Abilities::of::<T>().is_primitive() && inverse.value_is_zero() {
        return None;
    }
    // An infinity on either side makes this product, and so the difference, not a number.
    let one = inverse.clone() * value;
    (one.clone() - one).vanishes().then_some(inverse)
}
