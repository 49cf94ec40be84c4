//! The linear operators of a `Screw`, which is a twist or a wrench with `LEN` coordinates.

use core::array;
use core::iter::Sum;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use bytemuck::{Pod, Zeroable};

use super::{LEN, Screw};
use crate::Field;

impl<T: Field> Screw<T> {
    #[inline(always)]
    fn each(self, change: impl Fn(T) -> T) -> Self {
        Self::from(<[T; LEN]>::from(self).map(change))
    }

    #[inline(always)]
    fn each_with(self, other: Self, join: impl Fn(T, T) -> T) -> Self {
        let (a, b) = (<[T; LEN]>::from(self), <[T; LEN]>::from(other));
        Self::from(array::from_fn::<_, LEN, _>(|i| join(a[i].clone(), b[i].clone())))
    }
}

impl<T: Field> Add for Screw<T> {
    type Output = Self;
    #[inline]
    fn add(self, rhs: Self) -> Self {
        self.each_with(rhs, |a, b| a + b)
    }
}

impl<T: Field> Sub for Screw<T> {
    type Output = Self;
    #[inline]
    fn sub(self, rhs: Self) -> Self {
        self.each_with(rhs, |a, b| a - b)
    }
}

impl<T: Field> Neg for Screw<T> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        self.each(|x| -x)
    }
}

impl<T: Field> Mul<T> for Screw<T> {
    type Output = Self;
    #[inline]
    fn mul(self, rhs: T) -> Self {
        self.each(|x| x * rhs.clone())
    }
}

impl Mul<Screw<f32>> for f32 {
    type Output = Screw<f32>;
    #[inline]
    fn mul(self, rhs: Screw<f32>) -> Screw<f32> {
        rhs * self
    }
}

impl Mul<Screw<f64>> for f64 {
    type Output = Screw<f64>;
    #[inline]
    fn mul(self, rhs: Screw<f64>) -> Screw<f64> {
        rhs * self
    }
}

impl<T: Field> Div<T> for Screw<T> {
    type Output = Self;
    #[inline]
    fn div(self, rhs: T) -> Self {
        self.each(|x| x / rhs.clone())
    }
}

impl<T: Field> AddAssign for Screw<T> {
    #[inline]
    fn add_assign(&mut self, rhs: Self) {
        *self = self.clone() + rhs;
    }
}

impl<T: Field> SubAssign for Screw<T> {
    #[inline]
    fn sub_assign(&mut self, rhs: Self) {
        *self = self.clone() - rhs;
    }
}

impl<T: Field> MulAssign<T> for Screw<T> {
    #[inline]
    fn mul_assign(&mut self, rhs: T) {
        *self = self.clone() * rhs;
    }
}

impl<T: Field> DivAssign<T> for Screw<T> {
    #[inline]
    fn div_assign(&mut self, rhs: T) {
        *self = self.clone() / rhs;
    }
}

impl<T: Field> Sum for Screw<T> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        let zero = Self::from(array::from_fn::<_, LEN, _>(|_| T::from_integer(0)));
        terms.fold(zero, |sum, term| sum + term)
    }
}

// SAFETY: it is a `repr(C)` struct of nothing but `T`s and arrays of them.
#[allow(unsafe_code)]
unsafe impl<T: Zeroable> Zeroable for Screw<T> {}
// SAFETY: as above, and such a struct has no padding.
#[allow(unsafe_code)]
unsafe impl<T: Pod> Pod for Screw<T> {}
