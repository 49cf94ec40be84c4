//! Giving values to symbols.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign, Word};
use num_complex::Complex;
use num_traits::{One, Zero};

use super::atom::{Atom, Details};
use super::float::{Float, Rounding};
use super::monomial::Variable;
use super::notes::Provisos;
use super::polynomial::{Polynomial, Term};
use super::{Budget, Expr, Symbol, balanced};
use crate::scalar::{reciprocal, signed};
use crate::scale::balance::scaling;
use crate::scale::ruler::Ruler;
use crate::{Error, Field, Multivector, Ring};

pub(super) type Values = BTreeMap<Symbol, Expr>;

/// What becomes of 0/0.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum AtPole {
    Limit,
    Fail,
}

impl Atom {
    fn replaced(&self, values: &Values, at_pole: AtPole) -> Result<Expr, Error> {
        let argument = self.argument();
        match (argument.replaced(values, at_pole), self) {
            // `x^y` is held as `exp(y*ln(x))`, and has a value at `x = 0`.
            (Err(Error::NotFinite), Self::Exp { .. }) => {
                let power = argument.atoms().into_iter().find_map(|(v, details)| {
                    let Self::Ln(base) = &details.atom else { return None };
                    let exponent = argument.checked_div(&v.into()).ok()?;
                    (!exponent.variables().contains(&v)).then_some((base, exponent))
                });
                let (base, exponent) = power.ok_or(Error::NotFinite)?;
                base.replaced(values, at_pole)?.power(&exponent.replaced(values, at_pole)?)
            }
            (argument, _) => self.at(argument?),
        }
    }
}

impl Expr {
    /// Replaces, all at once, each symbol for which `value` gives something.
    ///
    /// Where a formula with functions becomes 0/0, as `sin(r)/r` in an exponential does, it takes
    /// its limit, unless the divisor was [written](Self::over) or directions give different limits.
    /// Fails with [`Error::DivisionByZero`] at a pole, with [`Error::NotReal`] if the formula was
    /// simplified for a real symbol that gets another value, as `abs(z)^2` is, and with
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
            if !self.has_atoms() && !self.notes.is_some() {
                return self
                    .evaluate(|symbol| Some(value(symbol).unwrap_or_else(|| symbol.into())));
            }
            let Provisos { real, divisors } = self.provisos().cloned().unwrap_or_default();
            let mut symbols = BTreeSet::from_iter(self.symbols());
            symbols.extend(self.condition_symbols());
            let values: Values = symbols.into_iter().filter_map(|x| Some((x, value(x)?))).collect();
            let mut provisos = Provisos::default();
            for symbol in real {
                match values.get(&symbol) {
                    Some(x) if x.is_complex() => return Err(Error::NotReal(symbol)),
                    Some(x) => provisos.real.extend(x.symbols().into_iter().filter(|x| !x.is_pi())),
                    None => provisos.real.push(symbol),
                }
            }
            let mut at_pole = AtPole::Limit;
            for divisor in divisors {
                match divisor.replaced(&values, AtPole::Limit) {
                    Ok(x) if x.is_literal_zero() => at_pole = AtPole::Fail,
                    Ok(x) if !x.is_constant() => provisos.divisors.push(x.exact()),
                    _ => {}
                }
            }
            Ok(self
                .clone()
                .without_provisos()
                .replaced(&values, at_pole)?
                .provided(provisos.into()))
        })
    }

    pub(super) fn replaced(&self, values: &Values, at_pole: AtPole) -> Result<Self, Error> {
        let is_given = |x: &Self| x.symbols().iter().any(|v| values.contains_key(v));
        if !is_given(self) {
            return Ok(self.clone());
        } else if let Some(rounding) = self.rounding_at(values) {
            // Sines are differences of exponentials, which must not be rounded one by one.
            let exact: Values = values.iter().map(|(&v, x)| (v, x.exact())).collect();
            let float = Float::of(self);
            let fixed = float.top.iter().filter(|x| float.bottom.is_none() && !is_given(&x.unit));
            let fixed: Self = fixed.map(|x| x.coefficient() * &x.unit).sum();
            let image =
                (self.exact() - fixed.exact()).with_exact_atoms()?.replaced(&exact, at_pole)?;
            let rounded = image.rounded_to(rounding.precision)?;
            let image = rounded * Self::one().spread(rounding, true) + fixed;
            return Ok(values.values().fold(image, Self::heeding));
        }
        let mut images = values.clone();
        let direct = self.atoms().into_iter().filter(|atom| is_given(&atom.0.into())).try_for_each(
            |(v, details)| {
                images.insert(v, details.atom.replaced(values, at_pole)?);
                Ok(())
            },
        );
        let image = |v: Symbol| match images.get(&v) {
            Some(image) => Ok(image.clone()),
            // The terms of a float have their own powers of an atom.
            None => match v.details() {
                Some(details) if is_given(&v.into()) => details.atom.replaced(values, at_pole),
                _ => Ok(v.into()),
            },
        };
        match direct.and_then(|()| self.map_variables(image)) {
            Err(Error::DivisionByZero) if at_pole == AtPole::Limit && self.has_atoms() => {
                Ok(self.with_exact_atoms()?.limit(values)?.like(self))
            }
            outcome => outcome,
        }
    }

    /// That of the floats which meet in its functions, if those become constants.
    fn rounding_at(&self, values: &Values) -> Option<Rounding> {
        let mut atoms = self.atoms();
        atoms.retain(|atom| atom.1.symbols.iter().any(|v| values.contains_key(v)));
        let is_fixed = |v: &Symbol| v.is_pi() || values.get(v).is_some_and(Self::is_constant);
        atoms.iter().all(|atom| atom.1.symbols.iter().all(is_fixed)).then_some(())?;
        let inner = atoms
            .iter()
            .flat_map(|atom| &atom.1.symbols)
            .filter_map(|v| values.get(v)?.float()?.relative());
        let inner = inner
            .chain(atoms.iter().filter_map(|atom| atom.1.atom.argument().rounding_inside()))
            .reduce(Rounding::worst)?;
        let outer = self.symbols().into_iter().filter_map(|v| values.get(&v)?.float()?.relative());
        Some(outer.chain(self.float().and_then(Float::relative)).fold(inner, Rounding::worst))
    }

    /// That of its floats, with those inside its functions.
    fn rounding_inside(&self) -> Option<Rounding> {
        let inner =
            self.atoms().into_iter().filter_map(|atom| atom.1.atom.argument().rounding_inside());
        inner.chain(self.float().and_then(Float::relative)).reduce(Rounding::worst)
    }

    /// With fractions for all those floats.
    fn with_exact_atoms(&self) -> Result<Self, Error> {
        if self.exact().rounding_inside().is_none() {
            return Ok(self.exact());
        }
        self.exact().map_atoms(|_, x| x.atom.at(x.atom.argument().with_exact_atoms()?))
    }

    /// Replaces each symbol and atom of the two polynomials.
    pub(super) fn map_variables(
        &self,
        mut change: impl FnMut(Symbol) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        let Some(float) = self.float() else { return self.map_exact(&mut change) };
        Self::map_units(float, |unit| unit.map_exact(&mut change))
    }

    fn map_exact(
        &self,
        change: &mut dyn FnMut(Symbol) -> Result<Self, Error>,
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
