//! Reads off the matrix of a versor's formula on short elements, by running it on unknowns.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::Float;
use super::affine::{MAX_LEN, Matrix};
use crate::generated::{Kind, Pair, Quotients, operations::Transformed};
use crate::{Field, Ring};

/// The matrix that the macro derived.
#[inline(always)]
pub(super) fn matrix<M: Pair<X>, X: Kind, T: Float>(versor: &[T], scale: T) -> Matrix<T> {
    let versor = M::from_fn(
        #[inline(always)]
        |slot| Linear::constant(versor[slot]),
    );
    let unknowns = X::from_fn(
        #[inline(always)]
        |slot| {
            let mut unknown = Linear([None; MAX_LEN + 1]);
            unknown.0[slot] = Some(T::one());
            unknown
        },
    );
    let image =
        M::transform_by_matrix::<_, Quotients>(&versor, &unknowns, &Linear::constant(scale));
    let mut rows = [(T::zero(), [T::zero(); MAX_LEN]); MAX_LEN];
    Transformed::<M, X>::from_fn(
        #[inline(always)]
        |slot| {
            let Linear(parts) = *Transformed::<M, X>::get(&image, slot);
            let [weights @ .., offset] = parts.map(|part| part.unwrap_or(T::zero()));
            rows[slot] = (offset, weights);
        },
    );
    rows
}

/// A weight for each unknown, and then a constant. Which are absent is known when this is compiled.
#[derive(Clone, Copy, Debug)]
struct Linear<T>([Option<T>; MAX_LEN + 1]);

impl<T: Float> Linear<T> {
    #[inline(always)]
    fn constant(value: T) -> Self {
        Self([None, None, None, None, Some(value)])
    }

    #[inline(always)]
    fn zip(self, other: Self, join: impl Fn(Option<T>, Option<T>) -> Option<T>) -> Self {
        let (Self(a), Self(b)) = (self, other);
        let [w, x, y, z] = [join(a[0], b[0]), join(a[1], b[1]), join(a[2], b[2]), join(a[3], b[3])];
        Self([w, x, y, z, join(a[MAX_LEN], b[MAX_LEN])])
    }

    /// Each part of `self` with the constant `other`.
    #[inline(always)]
    fn scale(self, other: Self, by: impl Fn(T, T) -> T) -> Self {
        self.zip(self, |part, _| Some(by(part?, other.0[MAX_LEN]?)))
    }
}

impl<T: Float> Add for Linear<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a.zip(b).map(|(a, b)| a + b).or(a).or(b))
    }
}

impl<T: Float> Neg for Linear<T> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.zip(self, |part, _| part.map(T::neg))
    }
}

impl<T: Float> Sub for Linear<T> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Float> Mul for Linear<T> {
    type Output = Self;
    /// The formula is linear, so one side is a constant.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        match self.0 {
            [None, None, None, None, _] => other.scale(self, T::mul),
            _ => self.scale(other, T::mul),
        }
    }
}

impl<T: Float> Div for Linear<T> {
    type Output = Self;
    #[inline(always)]
    fn div(self, constant: Self) -> Self {
        self.scale(constant, T::div)
    }
}

impl<T: Float> Ring for Linear<T> {
    #[inline(always)]
    fn from_integer(value: i128) -> Self {
        Self::constant(T::from_integer(value))
    }

    fn vanishes(&self) -> bool {
        self.0.iter().flatten().all(T::vanishes)
    }
}

impl<T: Float> Field for Linear<T> {}
