//! Giving values to symbols.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign, Word};
use num_complex::Complex;
use num_traits::Zero;

use super::atom::Details;
use super::monomial::Variable;
use super::polynomial::{Polynomial, Term};
use super::{Budget, Expr, Symbol, balanced};
use crate::scalar::{reciprocal, signed};
use crate::scale::balance::scaling;
use crate::scale::ruler::Ruler;
use crate::{Error, Field, Multivector, Ring};

impl Expr {
    /// Replaces, all at once, each symbol for which `value` gives something.
    /// Fails with [`Error::DivisionByZero`] if the denominator becomes zero, and with
    /// [`Error::TooLarge`] past [`Self::MAX_DEGREE`] or [`Self::MAX_BITS`].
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
        Budget::new().run(|| {
            if !self.has_atoms() {
                return self
                    .evaluate(|symbol| Some(value(symbol).unwrap_or_else(|| symbol.into())));
            }
            let given = self.symbols().into_iter().filter_map(|x| Some((x, value(x)?)));
            self.replaced(&mut given.collect())
        })
    }

    /// `values` gains the atoms that change.
    fn replaced(&self, values: &mut BTreeMap<Symbol, Self>) -> Result<Self, Error> {
        for (symbol, details) in self.atoms() {
            let changes = details.symbols.iter().any(|inner| values.contains_key(inner));
            if changes && !values.contains_key(&symbol) {
                let value = details.atom.at(details.atom.argument().replaced(values)?)?;
                values.insert(symbol, value);
            }
        }
        let at =
            |x: &Self| x.map_variables(|v| Ok(values.get(&v).cloned().unwrap_or_else(|| v.into())));
        match at(self) {
            // `1/(1 + sqrt(x))` is stored over `1 - x`, and yet has a value at 1.
            Err(Error::DivisionByZero) if self.has_atoms() => at(&self.reciprocal()?)?.reciprocal(),
            outcome => outcome,
        }
    }

    /// Replaces each symbol and atom of the two polynomials.
    pub(super) fn map_variables(
        &self,
        mut change: impl FnMut(Symbol) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        let point = self.variables().into_iter().map(|v| Ok((v.id(), change(v)?)));
        let (point, quotient) = (point.collect::<Result<_, Error>>()?, self.quotient());
        let denominator = at(&quotient.denominator(), &point, integer);
        at::<Self>(&quotient.numerator, &point, integer).checked_div(&denominator)
    }

    pub(super) fn map_atoms(
        &self,
        mut change: impl FnMut(Symbol, &'static Details) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        if !self.has_atoms() {
            return Ok(self.clone());
        }
        self.map_variables(|v| {
            v.details().map_or_else(|| Ok(v.into()), |details| change(v, details))
        })
    }

    /// The real and imaginary parts, where `unit` squares to -1 and every other symbol is real.
    /// It fails as [`Self::substitute`] does.
    ///
    /// ```
    /// use clifford_core::symbolic::{Expr, Symbol};
    ///
    /// let z = "1/(x + I)".parse::<Expr>()?.to_complex(Symbol::new("I")?)?;
    /// assert_eq!([z.re, z.im], ["x/(x^2 + 1)".parse()?, "-1/(x^2 + 1)".parse()?]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn to_complex(&self, unit: Symbol) -> Result<Complex<Self>, Error> {
        Budget::new().run(|| {
            let quotient = self.quotient();
            let [a, b] = complex_parts(&quotient.numerator, unit.id());
            let [c, d] = complex_parts(&quotient.denominator(), unit.id());
            let (re, im, divisor) = match d.is_zero() {
                true => (a, b, c),
                false => (&a * &c + &b * &d, b * &c - a * &d, &c * &c + &d * &d),
            };
            Ok(Complex::new(re.checked_div(&divisor)?, im.checked_div(&divisor)?))
        })
    }

    /// The value in any field, given one for each symbol.
    /// Fails with [`Error::NoValue`], [`Error::DivisionByZero`] or, if a float overflows on the
    /// way, [`Error::NotFinite`]. A value with functions gives [`Error::NotRational`]: use
    /// [`Self::substitute`] and [`Self::rounded`] for it.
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
        if self.has_atoms() {
            return Err(Error::NotRational);
        }
        let mut point = BTreeMap::new();
        for symbol in self.symbols() {
            point.insert(symbol.id(), value(symbol).ok_or(Error::NoValue(symbol))?);
        }
        let (quotient, ruler) = (self.quotient(), Ruler::<T>::new());
        let finite = |x: T| match &ruler {
            Some(ruler) if ruler.size(&x).is_infinite() => Err(Error::NotFinite),
            _ => Ok(x),
        };
        let Some(denominator) = &quotient.denominator else {
            return finite(at(&quotient.numerator, &point, integer));
        };
        // Integers that overflow a float may still have a quotient that does not.
        let bits = denominator.bits();
        let rounds = bits > 16 && ruler.is_some();
        let coefficient = |value: &IBig| if rounds { shrunk(value, bits) } else { integer(value) };
        let [numerator, denominator] =
            [&quotient.numerator, denominator].map(|part| finite(at(part, &point, coefficient)));
        let (numerator, denominator) = (numerator?, denominator?);
        reciprocal(denominator.clone()).ok_or(Error::DivisionByZero)?;
        finite(numerator / denominator)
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

fn complex_parts(polynomial: &Polynomial, unit: Variable) -> [Expr; 2] {
    let mut by_power: BTreeMap<u32, Vec<Term>> = BTreeMap::new();
    for (monomial, value) in polynomial.terms() {
        let rest = (monomial.filter(|variable| variable != unit), value.clone());
        by_power.entry(monomial.exponent(unit)).or_default().push(rest);
    }
    let mut parts = [Expr::zero(), Expr::zero()];
    for (power, terms) in by_power {
        let factor = Expr::of_polynomial(Polynomial::new(terms));
        parts[power as usize % 2] += signed(power % 4 >= 2, factor);
    }
    parts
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
