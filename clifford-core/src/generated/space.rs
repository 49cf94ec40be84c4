//! A generated algebra as the kernels see it: constant tables, read into any scalar.

use core::marker::PhantomData;
use core::ops::Div;

use super::{Kind, Storage};
use crate::Ring;
use crate::dense::{Cache, Space};
use crate::form::{extreme_imbalance, imbalance};
use crate::products::Bilinear;

/// An exact constant: numerator and positive denominator.
pub type Ratio = (i128, i128);

/// What the macro knows of an algebra.
pub trait Spec: Sized + 'static {
    /// The number of generators.
    const DIM: usize;
    /// The form, row by row.
    const FORM: &'static [Ratio];
    /// Whether the form is diagonal.
    const DIAGONAL: bool;
    /// Whether the form is symmetric.
    const SYMMETRIC: bool;
    /// The user's names of the generators, if they gave any.
    const NAMES: Option<Names>;
    /// The kind of grade 0.
    type Scalar: Kind;
    /// Room for `2^DIM` coefficients.
    type Buffer<T: Ring>: Storage<T> + Clone;

    /// Where the kernels keep their plan for the form.
    fn cache() -> &'static Cache;
}

/// A blade's name is `prefix`, then its generators' labels with `separator` between them.
#[derive(Clone, Copy, Debug)]
pub struct Names {
    /// What all names start with.
    pub prefix: &'static str,
    /// What stands between two labels.
    pub separator: &'static str,
    /// One for each generator.
    pub labels: &'static [&'static str],
}

/// How exact constants reach the scalar `T`.
pub trait Constants<T: Ring>: 'static {
    /// `value / denominator`.
    fn divide(value: T, denominator: i128) -> T;

    /// `numerator / denominator`.
    #[inline(always)]
    fn ratio(numerator: i128, denominator: i128) -> T {
        Self::divide(T::from_integer(numerator), denominator)
    }
}

/// For code in which every denominator is 1, so that the scalar needs no division.
#[derive(Debug)]
pub enum Integers {}

impl<T: Ring> Constants<T> for Integers {
    #[inline(always)]
    fn divide(value: T, denominator: i128) -> T {
        debug_assert_eq!(denominator, 1);
        value
    }
}

/// For code with fractions.
#[derive(Debug)]
pub enum Quotients {}

impl<T: Ring + Div<Output = T>> Constants<T> for Quotients {
    #[inline(always)]
    fn divide(value: T, denominator: i128) -> T {
        if denominator == 1 { value } else { value / T::from_integer(denominator) }
    }
}

/// The [`Space`] of the algebra `A`, with constants made by `C`.
#[derive(Debug)]
pub struct Tables<A, C>(PhantomData<(A, C)>);

impl<A, C> Tables<A, C> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

impl<T: Ring, A: Spec, C: Constants<T>> Bilinear<T> for Tables<A, C> {
    #[inline]
    fn dim(&self) -> usize {
        A::DIM
    }

    #[inline]
    fn entry(&self, i: usize, j: usize) -> Option<T> {
        let (numerator, denominator) = A::FORM[i * A::DIM + j];
        (numerator != 0).then(|| C::ratio(numerator, denominator))
    }

    #[inline]
    fn is_diagonal(&self) -> bool {
        A::DIAGONAL
    }

    #[inline]
    fn is_symmetric(&self) -> bool {
        A::SYMMETRIC
    }
}

impl<T: Ring, A: Spec, C: Constants<T>> Space<T> for Tables<A, C> {
    type Buffer = A::Buffer<T>;
    const IS_EXTREME: bool = imbalance(A::FORM) > extreme_imbalance(size_of::<T>());

    #[inline]
    fn zeros(&self) -> Self::Buffer {
        Storage::from_fn(1 << A::DIM, |_| T::from_integer(0))
    }

    #[inline]
    fn cache(&self) -> Option<&Cache> {
        Some(A::cache())
    }
}
