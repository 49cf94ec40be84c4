//! The symbolic scalar.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::sync::Arc;
use alloc::vec::Vec;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use num_traits::{One, Zero};

use super::budget::{Budget, Charge};
use super::monomial::{MAX_EXPONENT, Monomial};
use super::notes::Notes;
use super::polynomial::Polynomial;
use super::{Symbol, power};
use crate::Error;

/// An exact scalar: a quotient of polynomials in [`Symbol`]s with rational coefficients of any size.
///
/// It is always expanded and in lowest terms, so `==` decides equality. Clones share their terms.
/// It may also hold [roots](Self::sqrt), [exponentials](Self::exp), sines and logarithms; then
/// [`Self::equals`] says which identities are found. A coefficient is a float only after
/// [`Self::to_float`] or [`Self::as_float`]; text gives none.
/// Symbols are real, and a value whose form rests on that [refuses](Self::substitute) others.
/// What `Display` writes parses back to the same value; see [`text`](crate::text).
///
/// ```
/// use clifford_core::symbolic::Expr;
///
/// let (x, y) = (Expr::symbol("x")?, Expr::symbol("y")?);
/// let quotient = (&x * &x - &y * &y) / (&x + &y);
/// assert_eq!(quotient, x - y);
/// assert_eq!("0.5 * alpha / B[1,2]".parse::<Expr>()?.to_string(), "alpha/(2*B[1,2])");
/// # Ok::<(), clifford_core::Error>(())
/// ```
///
/// # Panics
/// Like those of an integer, the operators panic on division by zero and on overflow: here, a
/// power of one symbol above [`Expr::MAX_DEGREE`]. Under a [`Budget`](super::Budget) both are errors.
#[derive(Clone)]
pub struct Expr {
    pub(super) value: Value,
    pub(super) notes: Notes,
    /// For the place that it takes in a collection.
    _charge: Charge,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Value {
    /// Every rational that fits: in lowest terms, with a positive denominator.
    Small(i64, i64),
    General(Arc<Quotient>),
}

/// The parts have no common factor, and the denominator's first term is positive.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Quotient {
    pub(super) numerator: Polynomial,
    /// `None` for 1.
    pub(super) denominator: Option<Polynomial>,
}

impl Quotient {
    pub(super) fn denominator(&self) -> Cow<'_, Polynomial> {
        self.denominator.as_ref().map_or_else(|| Cow::Owned(Polynomial::constant(1)), Cow::Borrowed)
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = &Polynomial> {
        core::iter::once(&self.numerator).chain(&self.denominator)
    }
}

impl Expr {
    /// The highest power of one symbol.
    pub const MAX_DEGREE: u32 = MAX_EXPONENT;

    /// The longest integer that text, [`Self::pow`] or work under a budget may give.
    pub const MAX_BITS: usize = 1 << 20;

    pub(super) const DEGREE_TOO_HIGH: Error =
        Error::TooLarge { what: "factors of one symbol", limit: Self::MAX_DEGREE as u64 };

    pub(super) const TOO_MANY_BITS: Error =
        Error::TooLarge { what: "bits in an integer", limit: Self::MAX_BITS as u64 };

    #[inline]
    pub(super) fn new(value: Value) -> Self {
        Self { value, notes: Notes::default(), _charge: Charge::new(96) }
    }

    /// From parts with no common factor.
    pub(super) fn from_coprime(numerator: Polynomial, denominator: Option<Polynomial>) -> Self {
        let (numerator, denominator) = match denominator {
            Some(denominator) if denominator.leads_negative() => (-numerator, Some(-denominator)),
            _ => (numerator, denominator),
        };
        let denominator = denominator.filter(|d| !d.is_one() && !numerator.is_zero());
        let small = |part: &Polynomial| i64::try_from(part.as_constant()?).ok();
        Self::new(match (small(&numerator), denominator.as_ref().map_or(Some(1), small)) {
            (Some(numerator), Some(denominator)) => Value::Small(numerator, denominator),
            _ => Value::General(Arc::new(Quotient { numerator, denominator })),
        })
    }

    pub(super) fn from_polynomial(polynomial: Polynomial) -> Self {
        Self::from_coprime(polynomial, None)
    }

    pub(super) fn quotient(&self) -> Cow<'_, Quotient> {
        match &self.value {
            Value::General(quotient) => Cow::Borrowed(quotient),
            &Value::Small(numerator, denominator) => Cow::Owned(Quotient {
                numerator: Polynomial::constant(numerator),
                denominator: (denominator != 1).then(|| Polynomial::constant(denominator)),
            }),
        }
    }

    pub(super) fn into_quotient(self) -> Quotient {
        match self.value {
            Value::General(quotient) => Arc::unwrap_or_clone(quotient),
            Value::Small(..) => self.quotient().into_owned(),
        }
    }

    /// The number `digits * 10^exponent`.
    pub(crate) fn from_decimal(digits: &str, exponent: i64) -> Result<Self, Error> {
        // A digit is more than three bits.
        let digits = Some(digits).filter(|digits| digits.len() <= Self::MAX_BITS / 3);
        let integer: IBig = digits.and_then(|d| d.parse().ok()).ok_or(Self::TOO_MANY_BITS)?;
        Ok(Self::from_polynomial(Polynomial::constant(integer)) * Self::from(10).pow(exponent)?)
    }

    /// The symbol of this name; see [`Symbol::new`].
    pub fn symbol(name: &str) -> Result<Self, Error> {
        Symbol::new(name).map(Self::from)
    }

    /// `self / divisor`, or [`Error::DivisionByZero`].
    pub fn checked_div(&self, divisor: &Self) -> Result<Self, Error> {
        Ok(self * divisor.reciprocal()?)
    }

    pub(super) fn reciprocal(&self) -> Result<Self, Error> {
        match self.value {
            Value::Small(0, _) => Err(Error::DivisionByZero),
            _ if self.notes.is_some() => {
                Budget::new().run(|| Ok(self.exact().reciprocal()?.like(self).heeding(self)))
            }
            Value::Small(top, bottom) if top != i64::MIN => {
                Ok(Self::new(Value::Small(bottom * top.signum(), top.abs())))
            }
            _ if self.has_atoms() => Budget::new().run(|| self.rationalized_reciprocal()),
            _ => Ok(self.swapped()),
        }
    }

    /// The reciprocal of a value that is not zero. It is canonical if there is no root.
    pub(super) fn swapped(&self) -> Self {
        let quotient = self.quotient();
        Self::from_coprime(quotient.denominator().into_owned(), Some(quotient.numerator.clone()))
    }

    /// An integer power; `0^0` is 1. One that would pass [`Self::MAX_DEGREE`],
    /// [`Self::MAX_BITS`] or, by a low estimate, a gigabyte is refused at once.
    pub fn pow(&self, exponent: i64) -> Result<Self, Error> {
        let base = if exponent < 0 { Self::one().over(self)? } else { self.clone() };
        let exponent = exponent.unsigned_abs();
        if exponent == 0 {
            return Ok(Self::one());
        } else if base.has_atoms() || base.float().is_some() {
            if !base.is_constant() && base.quotient().parts().any(|part| part.terms().len() > 1) {
                base.quotient().parts().try_for_each(|part| power::check(part, exponent))?;
            }
            return Budget::new().run(|| Ok(base.repeated_product(exponent)));
        }
        let (source, base) = (&base, base.quotient());
        base.parts().try_for_each(|part| power::check(part, exponent))?;
        let power = |base: &Polynomial| power::power(base, exponent);
        let power =
            Self::from_coprime(power(&base.numerator), base.denominator.as_ref().map(power));
        let too_long = power.quotient().parts().any(|part| part.bits() > Self::MAX_BITS);
        if too_long { Err(Self::TOO_MANY_BITS) } else { Ok(power.heeding(source)) }
    }

    /// The numerator, a polynomial with integer coefficients or floats.
    pub fn numerator(&self) -> Self {
        if let Some(float) = self.float() {
            let [top, _] = self.float_parts(float);
            return top;
        }
        Self::of_polynomial(self.as_written().numerator.clone())
    }

    /// The denominator, a polynomial with integer coefficients whose first printed term is positive.
    pub fn denominator(&self) -> Self {
        if let Some(float) = self.float() {
            let [_, bottom] = self.float_parts(float);
            return bottom;
        }
        Self::of_polynomial(self.as_written().denominator().into_owned())
    }

    /// The number of terms in the numerator and, unless that is 1, the denominator.
    pub fn term_count(&self) -> usize {
        self.quotient().parts().map(|part| part.terms().len()).sum()
    }

    /// The symbols that occur, in order, with those inside functions.
    pub fn symbols(&self) -> Vec<Symbol> {
        if !self.has_atoms() {
            return self.variables();
        }
        let mut symbols = BTreeSet::new();
        for variable in self.variables() {
            symbols.extend(variable.details().map_or(&[variable][..], |details| &details.symbols));
        }
        symbols.into_iter().collect()
    }

    /// The symbols and atoms of the two polynomials, in order.
    pub(super) fn variables(&self) -> Vec<Symbol> {
        let quotient = self.quotient();
        let variables = quotient.parts().flat_map(|part| part.degrees().into_keys());
        variables.map(Symbol::from_id).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Whether this is a fraction or a float.
    pub fn is_number(&self) -> bool {
        match &self.value {
            Value::Small(..) => true,
            Value::General(quotient) => quotient.parts().all(|part| part.as_constant().is_some()),
        }
    }

    /// The symbol that this is, if it is no more than one.
    pub fn to_symbol(&self) -> Option<Symbol> {
        let (variable, _) = self.quotient().numerator.terms().first()?.0.factors().next()?;
        Some(Symbol::from_id(variable))
            .filter(|&symbol| !self.has_atoms() && *self == symbol.into())
    }

    /// The integer that this is, if it is one and fits.
    pub fn to_i64(&self) -> Option<i64> {
        match self.value {
            Value::Small(integer, 1) => Some(integer),
            _ => None,
        }
    }

    /// The numerator and the denominator, if this is a number.
    pub(super) fn to_integers(&self) -> Option<(IBig, IBig)> {
        let quotient = self.quotient();
        Some((
            quotient.numerator.as_constant()?.clone(),
            quotient.denominator().as_constant()?.clone(),
        ))
    }

    /// The nearest float, if this is a number.
    pub fn to_f64(&self) -> Option<f64> {
        let quotient = self.quotient();
        let numerator = quotient.numerator.as_constant()?;
        let (top, bottom) =
            (numerator.unsigned_abs(), quotient.denominator().as_constant()?.unsigned_abs());
        // A quotient of 64 bits or more, made odd if it is not exact, is rounded correctly.
        let shift = 65 + bottom.bit_len() as i64 - top.bit_len() as i64;
        let (top, bottom) = (top << shift.max(0) as usize, bottom << (-shift).max(0) as usize);
        let scaled = (&top / &bottom) | UBig::from(!(top % bottom).is_zero());
        let half = (-shift / 2).clamp(-1000, 1000);
        let scale = |exponent: i64| 2f64.powi(exponent.clamp(-1000, 1000) as i32);
        let magnitude = scaled.to_f64().value() * scale(half) * scale(-shift - half);
        Some(if numerator.sign() == Sign::Negative { -magnitude } else { magnitude })
    }
}

impl Default for Expr {
    fn default() -> Self {
        Self::zero()
    }
}

impl From<Symbol> for Expr {
    fn from(symbol: Symbol) -> Self {
        Self::from_polynomial(Polynomial::term(Monomial::new([(symbol.id(), 1)]), IBig::ONE))
    }
}

impl From<i64> for Expr {
    #[inline]
    fn from(integer: i64) -> Self {
        Self::new(Value::Small(integer, 1))
    }
}
