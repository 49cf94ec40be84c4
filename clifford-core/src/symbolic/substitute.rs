//! Giving values to symbols.

use alloc::collections::BTreeMap;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign, Word};

use super::monomial::Variable;
use super::polynomial::Polynomial;
use super::{Expr, Symbol, balanced};
use crate::dense::gauge::{Gauge, scaling};
use crate::scalar::{reciprocal, signed};
use crate::{Error, Field, Multivector, Ring};

impl Expr {
    /// Replaces, all at once, each symbol for which `value` gives something.
    /// Fails with [`Error::DivisionByZero`] if the denominator becomes zero.
    ///
    /// ```
    /// use clifford_core::symbolic::{Expr, Symbol};
    ///
    /// let (x, value) = (Symbol::new("x")?, "y + 1".parse::<Expr>()?);
    /// let result = "x^2 - y^2".parse::<Expr>()?.substitute(|s| (s == x).then(|| value.clone()))?;
    /// assert_eq!(result.to_string(), "2*y + 1");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn substitute(&self, mut value: impl FnMut(Symbol) -> Option<Self>) -> Result<Self, Error> {
        self.evaluate(|symbol| Some(value(symbol).unwrap_or_else(|| symbol.into())))
    }

    /// The value in any field, given one for each symbol.
    /// Fails with [`Error::NoValue`] or [`Error::DivisionByZero`].
    ///
    /// ```
    /// use clifford_core::symbolic::Expr;
    ///
    /// assert_eq!("1/(1 + x^2)".parse::<Expr>()?.evaluate(|_| Some(2.0)), Ok(0.2));
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn evaluate<T: Field>(
        &self,
        mut value: impl FnMut(Symbol) -> Option<T>,
    ) -> Result<T, Error> {
        let mut point = BTreeMap::new();
        for symbol in self.symbols() {
            point.insert(symbol.id(), value(symbol).ok_or(Error::NoValue(symbol))?);
        }
        let quotient = self.quotient();
        let Some(denominator) = &quotient.denominator else {
            return Ok(at(&quotient.numerator, &point, integer));
        };
        // Integers that overflow a float may still have a quotient that does not.
        let bits = denominator.bits();
        let rounds = bits > 16 && Gauge::<T>::new().is_some();
        let coefficient = |value: &IBig| if rounds { shrunk(value, bits) } else { integer(value) };
        let [numerator, denominator] =
            [&quotient.numerator, denominator].map(|part| at(part, &point, coefficient));
        reciprocal(denominator.clone()).ok_or(Error::DivisionByZero)?;
        Ok(numerator / denominator)
    }
}

impl Multivector<Expr> {
    /// [`Expr::substitute`] in each coefficient.
    pub fn substitute(&self, mut value: impl FnMut(Symbol) -> Option<Expr>) -> Result<Self, Error> {
        self.terms().map(|(blade, x)| Ok((blade, x.substitute(&mut value)?))).collect()
    }

    /// [`Expr::evaluate`] of each coefficient.
    pub fn evaluate<T: Field>(
        &self,
        mut value: impl FnMut(Symbol) -> Option<T>,
    ) -> Result<Multivector<T>, Error> {
        self.terms().map(|(blade, x)| Ok((blade, x.evaluate(&mut value)?))).collect()
    }
}

fn at<T: Ring>(
    polynomial: &Polynomial,
    point: &BTreeMap<Variable, T>,
    coefficient: impl Fn(&IBig) -> T,
) -> T {
    let terms = polynomial.terms().iter().map(|(monomial, value)| {
        monomial.factors().fold(coefficient(value), |product: T, (variable, exponent)| {
            product * power(&point[&variable], exponent)
        })
    });
    balanced(terms, |a, b| a + b).unwrap_or_else(|| T::from_integer(0))
}

fn power<T: Ring>(base: &T, exponent: u32) -> T {
    (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
        let square = power.clone() * power;
        if exponent >> bit & 1 == 1 { square * base.clone() } else { square }
    })
}

/// `value / 2^bits`, for a scalar that rounds.
fn shrunk<T: Field>(value: &IBig, bits: usize) -> T {
    let dropped = value.bit_len().saturating_sub(120);
    let exponent = (dropped as i64 - bits as i64).clamp(-1 << 20, 1 << 20);
    scaling(exponent as i32)(&integer(&(value >> dropped)))
}

fn integer<T: Ring>(value: &IBig) -> T {
    let (sign, words) = value.as_sign_words();
    let words = words.iter().rev().map(|&word| T::from_integer(word.into()));
    let magnitude = words.reduce(|high, word| high * T::from_integer(1 << Word::BITS) + word);
    signed(sign == Sign::Negative, magnitude.unwrap_or_else(|| T::from_integer(0)))
}
