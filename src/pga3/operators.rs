//! The operators of twists and wrenches, which are those of their elements in the algebra.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::{Twist, Wrench};
use crate::Field;
use crate::euclid::macros::impl_screw;

impl_screw!(Twist);

impl<T: Field> Add for Twist<T> {
    type Output = Self;
    #[inline]
    fn add(self, rhs: Self) -> Self {
        Self::from_element(self.element() + rhs.element())
    }
}

impl<T: Field> Sub for Twist<T> {
    type Output = Self;
    #[inline]
    fn sub(self, rhs: Self) -> Self {
        Self::from_element(self.element() - rhs.element())
    }
}

impl<T: Field> Neg for Twist<T> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::from_element(-self.element())
    }
}

impl<T: Field> Mul<T> for Twist<T> {
    type Output = Self;
    #[inline]
    fn mul(self, rhs: T) -> Self {
        Self::from_element(self.element() * rhs)
    }
}

impl<T: Field> Div<T> for Twist<T> {
    type Output = Self;
    #[inline]
    fn div(self, rhs: T) -> Self {
        Self::from_element(self.element() / rhs)
    }
}

impl Mul<Twist<f32>> for f32 {
    type Output = Twist<f32>;
    #[inline]
    fn mul(self, rhs: Twist<f32>) -> Twist<f32> {
        rhs * self
    }
}

impl Mul<Twist<f64>> for f64 {
    type Output = Twist<f64>;
    #[inline]
    fn mul(self, rhs: Twist<f64>) -> Twist<f64> {
        rhs * self
    }
}

impl_screw!(Wrench);

impl<T: Field> Add for Wrench<T> {
    type Output = Self;
    #[inline]
    fn add(self, rhs: Self) -> Self {
        Self::from_element(self.element() + rhs.element())
    }
}

impl<T: Field> Sub for Wrench<T> {
    type Output = Self;
    #[inline]
    fn sub(self, rhs: Self) -> Self {
        Self::from_element(self.element() - rhs.element())
    }
}

impl<T: Field> Neg for Wrench<T> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::from_element(-self.element())
    }
}

impl<T: Field> Mul<T> for Wrench<T> {
    type Output = Self;
    #[inline]
    fn mul(self, rhs: T) -> Self {
        Self::from_element(self.element() * rhs)
    }
}

impl<T: Field> Div<T> for Wrench<T> {
    type Output = Self;
    #[inline]
    fn div(self, rhs: T) -> Self {
        Self::from_element(self.element() / rhs)
    }
}

impl Mul<Wrench<f32>> for f32 {
    type Output = Wrench<f32>;
    #[inline]
    fn mul(self, rhs: Wrench<f32>) -> Wrench<f32> {
        rhs * self
    }
}

impl Mul<Wrench<f64>> for f64 {
    type Output = Wrench<f64>;
    #[inline]
    fn mul(self, rhs: Wrench<f64>) -> Wrench<f64> {
        rhs * self
    }
}
