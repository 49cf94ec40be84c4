//! The scalar functions in lanes. `docs/batches.md` states the error of each.
//!
//! Each reduces its argument to a short interval, where a polynomial serves. Those are the fits of
//! least relative error, found by Remez's algorithm, with their highest power first.

pub(super) mod angles;
pub(super) mod exact;
pub(super) mod exponential;
pub(super) mod magnitude;
pub(super) mod powers;
pub(super) mod rounding;
pub(super) mod trigonometry;

use super::Bits;

/// A constant for `f32`, and the same for `f64`.
type ByPrecision<X> = [X; 2];

/// The coefficients of a polynomial.
type Polynomial = ByPrecision<&'static [f64]>;

const fn in_precision<T, X: Copy>(constant: ByPrecision<X>) -> X {
    constant[size_of::<T>() / 8]
}

const fn dyadic(numerator: i64, exponent: u32) -> f64 {
    numerator as f64 / (1_u128 << exponent) as f64
}

/// Adding this rounds to an integer, and leaves it in the lowest bits.
const ROUNDER: ByPrecision<f64> = [dyadic(3 << 22, 0), dyadic(3 << 51, 0)];

/// What the functions share.
trait Series: Bits {
    #[inline(always)]
    fn constant(value: ByPrecision<f64>) -> Self {
        Self::number(in_precision::<Self::Scalar, _>(value))
    }

    /// `self * factor + term`
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self::add_product(&term, &self, &factor)
    }

    /// `polynomial` at `self`, by Horner's rule.
    #[inline(always)]
    fn polynomial(self, polynomial: Polynomial) -> Self {
        let coefficients = in_precision::<Self::Scalar, _>(polynomial);
        let mut sum = Self::number(coefficients[0]);
        for &coefficient in &coefficients[1..] {
            sum = sum.mul_add(self, Self::number(coefficient));
        }
        sum
    }

    /// The integer nearest to `self * factor`, which is far below [`ROUNDER`].
    #[inline(always)]
    fn round_product(self, factor: f64) -> Self {
        self.mul_add(Self::number(factor), Self::constant(ROUNDER)) - Self::constant(ROUNDER)
    }
}

impl<V: Bits> Series for V {}
