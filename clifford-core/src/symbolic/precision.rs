//! The length of a float, and the rounding and printing of one number.

use alloc::format;
use alloc::string::{String, ToString};
use core::f64::consts::{LOG2_10, LOG10_2};

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::polynomial::Polynomial;
use super::{Expr, budget};

/// How many digits a float has. Its exponent is bounded only by [`Expr::MAX_BITS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    /// Those of an `f64`, about 16.
    Double,
    /// So many decimal digits.
    Digits(usize),
}

impl Precision {
    /// The number of decimal digits.
    pub fn digits(self) -> usize {
        match self {
            Self::Double => 16,
            Self::Digits(count) => count.max(1),
        }
    }

    /// The float nearest to a fraction. A double is the shortest decimal that leads to it.
    pub(super) fn round(self, number: &Expr) -> Decimal {
        let double = (self == Self::Double).then(|| number.to_f64()).flatten();
        let text = double.filter(|x| x.is_normal()).map(|x| format!("{x:e}"));
        let shortest = text.and_then(|text| {
            let (digits, exponent) = text.split_once('e')?;
            let places = digits.split_once('.').map_or(0, |parts| parts.1.len() as i64);
            let digits = digits.replace('.', "").parse().ok()?;
            Some(Decimal { digits, exponent: exponent.parse::<i64>().ok()? - places })
        });
        shortest.unwrap_or_else(|| Decimal::of(number, self.digits()))
    }

    /// The logarithm of the most that rounding changes a number by, from that of its size.
    pub(super) fn error_at(self, size: f64) -> f64 {
        match self {
            Self::Double if size.abs() < 1022.0 => size.floor() - 52.0,
            _ => ((size * LOG10_2 + 1e-9).floor() + 1.0 - self.digits() as f64) * LOG2_10 - 0.99,
        }
    }
}

/// `digits * 10^exponent`
pub(super) struct Decimal {
    digits: IBig,
    exponent: i64,
}

impl Decimal {
    /// A fraction to so many digits.
    pub(super) fn of(number: &Expr, digits: usize) -> Self {
        let (top, bottom) = number.to_integers().unwrap_or((IBig::ZERO, IBig::ONE));
        Self::of_ratio(top, bottom, digits)
    }

    /// Halves are rounded away from zero.
    pub(super) fn of_ratio(top: IBig, bottom: IBig, digits: usize) -> Self {
        let (sign, top) = (top.signum(), top.abs());
        let magnitude = (top.bit_len() as f64 - bottom.bit_len() as f64) * LOG10_2;
        let (ten, mut shift) = (IBig::from(10), digits as i64 + 1 - magnitude.floor() as i64);
        budget::spend(top.bit_len().max(bottom.bit_len()) / 16);
        let power = |exponent: i64| ten.pow(exponent.max(0) as usize);
        // With one bit and at least one digit too many, of which each round drops a digit.
        let (mut halves, limit) =
            ((top << 1) * power(shift) / (bottom * power(-shift)), ten.pow(digits) << 1);
        while halves >= limit {
            (halves, shift) = (halves / &ten, shift - 1);
        }
        Self { digits: ((halves + IBig::ONE) >> 1) * sign, exponent: -shift }
    }

    pub(super) fn value(&self) -> Expr {
        let integer = |x: IBig| Expr::from_polynomial(Polynomial::constant(x));
        let power = integer(IBig::from(10).pow(self.exponent.unsigned_abs() as usize));
        integer(self.digits.clone()) * if self.exponent < 0 { power.swapped() } else { power }
    }

    /// The text of a positive number. It always has a point, so that it reads back as a float.
    pub(super) fn text(&self, tex: bool) -> String {
        let all = self.digits.to_string();
        let (digits, point) = (all.trim_end_matches('0'), all.len() as i64 + self.exponent);
        let with_point = |place: usize| {
            let padded = format!("{digits:0<width$}", width = place + 1);
            format!("{}.{}", &padded[..place], &padded[place..])
        };
        match point {
            -9..=0 => format!("0.{}{digits}", "0".repeat(-point as usize)),
            1.. if point <= 21.max(digits.len() as i64) => with_point(point as usize),
            _ if tex => format!("{} \\cdot 10^{{{}}}", with_point(1), point - 1),
            _ => format!("{}E{}", with_point(1), point - 1),
        }
    }
}

impl Expr {
    /// The binary logarithm of the largest coefficient above the line, over that below it.
    pub(crate) fn log_scale(&self) -> f64 {
        let log = |part: &Polynomial| {
            part.terms().iter().map(|term| log_size(&term.1)).fold(0.0, f64::max)
        };
        let quotient = self.quotient();
        log(&quotient.numerator) - quotient.denominator.as_ref().map_or(0.0, log)
    }

    /// The binary logarithm of the size of a fraction.
    pub(super) fn log_size(&self) -> f64 {
        if let super::expr::Value::Small(top, bottom) = self.value {
            return (top as f64 / bottom as f64).abs().log2();
        }
        let log = |part: &Polynomial| part.as_constant().map_or(0.0, log_size);
        let quotient = self.quotient();
        log(&quotient.numerator) - quotient.denominator.as_ref().map_or(0.0, log)
    }
}

/// The binary logarithm of the size of an integer.
pub(super) fn log_size(x: &IBig) -> f64 {
    let dropped = x.bit_len().saturating_sub(64);
    (x >> dropped).to_f64().value().abs().log2() + dropped as f64
}

/// An upper bound on the logarithm of a sum, from those of its terms.
pub(super) fn log_sum<const N: usize>(logs: [f64; N]) -> f64 {
    let largest = logs.into_iter().fold(f64::NEG_INFINITY, f64::max);
    let shares = logs.into_iter().map(|log| (log - largest).exp2());
    if largest.is_finite() { largest + shares.sum::<f64>().log2() + 1e-6 } else { largest }
}
