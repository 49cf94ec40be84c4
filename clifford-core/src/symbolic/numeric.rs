//! The numeric value of a formula, to any number of digits and with a bound on its error.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::f64::consts::{LOG2_10, LOG10_2};

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_int::ops::{Abs, BitTest};
use dashu_int::{IBig, Sign};
use num_traits::{One, Zero};

use super::atom::Atom;
use super::monomial::Monomial;
use super::polynomial::{Polynomial, Term};
use super::sign::Known;
use super::{Budget, Expr, Symbol, budget};
use crate::{Error, Random};

type Float = FBig<HalfEven>;

/// A complex number that is off by at most `2^error`.
#[derive(Clone)]
struct Ball {
    re: Float,
    im: Float,
    error: f64,
}

/// `|x| < 2^size(x) <= 2 |x|`.
fn size(x: &Float) -> f64 {
    match x.repr().significand() {
        digits if digits.is_zero() => f64::NEG_INFINITY,
        digits => digits.clone().abs().bit_len() as f64 + x.repr().exponent() as f64,
    }
}

/// The logarithm of a sum, from those of its terms.
fn log_sum<const N: usize>(logs: [f64; N]) -> f64 {
    let largest = logs.into_iter().fold(f64::NEG_INFINITY, f64::max);
    let shares = logs.into_iter().map(|log| (log - largest).exp2());
    if largest.is_finite() { largest + shares.sum::<f64>().log2() + 1e-6 } else { largest }
}

impl Ball {
    /// Bounds on the logarithm of the centre's modulus.
    fn upper(&self) -> f64 {
        size(&self.re).max(size(&self.im)) + 0.5
    }

    fn lower(&self) -> f64 {
        self.upper() - 1.5
    }

    fn excludes_zero(&self) -> bool {
        self.lower() > self.error + 2.0
    }

    /// Whether `part` has so many correct bits.
    fn resolves(&self, part: &Float, bits: f64) -> bool {
        size(part) - 1.0 > self.error + bits
    }
}

/// Evaluates at one precision and one point. [`Error::Undecided`] asks for more bits.
struct Arithmetic {
    bits: usize,
    values: BTreeMap<u32, Ball>,
}

type Outcome = Result<Ball, Error>;

impl Arithmetic {
    fn new(bits: usize) -> Self {
        Self { bits, values: BTreeMap::new() }
    }

    fn float(&self, integer: impl Into<IBig>) -> Float {
        Float::from_parts(integer.into(), 0).with_precision(self.bits).value()
    }

    /// Adds the rounding of a few operations on numbers up to `2^scale`.
    fn ball(&self, re: Float, im: Float, error: f64, scale: f64) -> Ball {
        budget::spend(self.bits / 16);
        let [re, im] = [re, im].map(|part| part.with_precision(self.bits).value());
        Ball { re, im, error: log_sum([error, scale + 4.0 - self.bits as f64]) }
    }

    fn real(&self, value: Float) -> Ball {
        let scale = size(&value);
        self.ball(value, self.float(0), f64::NEG_INFINITY, scale)
    }

    fn add(&self, a: &Ball, b: &Ball) -> Ball {
        let scale = a.upper().max(b.upper());
        self.ball(&a.re + &b.re, &a.im + &b.im, log_sum([a.error, b.error]), scale)
    }

    fn mul(&self, a: &Ball, b: &Ball) -> Ball {
        let error = log_sum([a.upper() + b.error, b.upper() + a.error, a.error + b.error]);
        let (re, im) = (&a.re * &b.re - &a.im * &b.im, &a.re * &b.im + &a.im * &b.re);
        self.ball(re, im, error, a.upper() + b.upper())
    }

    fn reciprocal(&self, a: &Ball) -> Outcome {
        a.excludes_zero().then_some(()).ok_or(Error::Undecided)?;
        let norm = &a.re * &a.re + &a.im * &a.im;
        let error = a.error - 2.0 * a.lower() + 1.0;
        Ok(self.ball(&a.re / &norm, -(&a.im / &norm), error, -a.lower()))
    }

    fn exp(&self, a: &Ball) -> Outcome {
        if a.error > -2.0 {
            return Err(Error::Undecided);
        } else if size(&a.re) > Expr::MAX_BITS.ilog2().into() {
            return Err(Expr::TOO_MANY_BITS);
        }
        budget::spend(self.bits * 16);
        let (modulus, (sin, cos)) = (a.re.exp(), a.im.sin_cos());
        let scale = size(&modulus);
        Ok(self.ball(&modulus * cos, modulus * sin, scale + a.error + 1.0, scale))
    }

    /// Only a value that is known to be real may lie on the cut.
    fn ln(&mut self, x: &Expr) -> Outcome {
        let mut a = self.value(x)?;
        let is_real = Known::of(x) >= Known::Real;
        let is_off_cut = a.resolves(&a.im, 1.0)
            || a.resolves(&a.re, 1.0) && a.re.repr().significand().sign() == Sign::Positive;
        if !a.excludes_zero() || !is_real && !is_off_cut {
            return Err(Error::Undecided);
        } else if is_real {
            a.im = self.float(0);
        }
        budget::spend(self.bits * 16);
        let re = (&a.re * &a.re + &a.im * &a.im).ln() / self.float(2);
        let scale = size(&re).max(2.0);
        Ok(self.ball(re, a.im.atan2(&a.re), a.error - a.lower() + 1.0, scale))
    }

    fn variable(&mut self, id: u32) -> Outcome {
        if let Some(known) = self.values.get(&id) {
            return Ok(known.clone());
        }
        let symbol = Symbol::from_id(id);
        let value = match symbol.details().map(|details| &details.atom) {
            None if symbol.is_pi() => self.real(Float::pi(self.bits)),
            Some(atom) if atom.is_unit() => {
                Ball { re: self.float(0), im: self.float(1), error: f64::NEG_INFINITY }
            }
            Some(atom @ Atom::Root { base, .. }) => {
                let (logarithm, share) = (self.ln(base)?, self.value(&atom.scale())?);
                self.exp(&self.mul(&logarithm, &share))?
            }
            Some(Atom::Abs(x)) => {
                let Ball { re, error, .. } = self.value(x)?;
                Ball { re: re.abs(), im: self.float(0), error }
            }
            Some(atom @ Atom::Exp { .. }) => {
                let exponent = self.value(&atom.argument())?;
                self.exp(&exponent)?
            }
            Some(Atom::Ln(x)) => self.ln(x)?,
            None | Some(Atom::Shown(..)) => return Err(Error::NoValue(symbol)),
        };
        self.values.insert(id, value.clone());
        Ok(value)
    }

    fn polynomial(&mut self, polynomial: &Polynomial) -> Outcome {
        let mut sum = self.real(self.float(0));
        for (monomial, coefficient) in polynomial.terms() {
            let mut term = self.real(self.float(coefficient.clone()));
            for (variable, exponent) in monomial.factors() {
                let base = self.variable(variable)?;
                let power = (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
                    let square = self.mul(&power, &power);
                    if exponent >> bit & 1 == 1 { self.mul(&square, &base) } else { square }
                });
                term = self.mul(&term, &power);
            }
            sum = self.add(&sum, &term);
        }
        Ok(sum)
    }

    fn value(&mut self, x: &Expr) -> Outcome {
        let quotient = x.quotient();
        let numerator = self.polynomial(&quotient.numerator)?;
        let Some(denominator) = &quotient.denominator else { return Ok(numerator) };
        let denominator = self.polynomial(denominator)?;
        Ok(self.mul(&numerator, &self.reciprocal(&denominator)?))
    }
}

/// The bits that are added, in turn, against cancellation.
const GUARD_BITS: [usize; 3] = [96, 512, 2048];

/// The sign of a real constant, if its digits show it.
pub(super) fn sign(x: &Expr) -> Option<Ordering> {
    GUARD_BITS.into_iter().find_map(|bits| {
        let ball =
            Arithmetic::new(bits).value(x).ok().filter(|ball| ball.resolves(&ball.re, 1.0))?;
        Some(ball.re.repr().significand().cmp(&IBig::ZERO))
    })
}

/// Whether `x` is certainly not zero at one of a few real points, of every sign and several sizes.
pub(super) fn is_nonzero_somewhere(x: &Expr) -> bool {
    let symbols: Vec<Symbol> = x.symbols().into_iter().filter(|symbol| !symbol.is_pi()).collect();
    let mut random = Random::new(0);
    let tries = if symbols.is_empty() { GUARD_BITS.into() } else { Vec::from([160; 12]) };
    tries.into_iter().enumerate().any(|(round, bits)| {
        let mut arithmetic = Arithmetic::new(bits);
        for symbol in &symbols {
            let is_negative = round == 1 || round > 1 && random.bits() & 1 == 1;
            let digits = (random.bits() >> 34 | 1) as i64 * if is_negative { -1 } else { 1 };
            let value = Float::from_parts(digits.into(), -30 + 2 * (round as isize / 3));
            arithmetic.values.insert(symbol.id(), arithmetic.real(value));
        }
        arithmetic.value(x).is_ok_and(|ball| ball.excludes_zero())
    })
}

impl Expr {
    /// The most digits that [`Self::rounded`] gives.
    pub const MAX_DIGITS: usize = 2000;

    /// Replaces each constant factor of a term by a decimal of so many significant digits.
    /// Fails with [`Error::Undecided`] for a constant that cannot be told from zero.
    ///
    /// ```
    /// use clifford_core::symbolic::Expr;
    ///
    /// assert_eq!("x*Pi + sqrt(2)".parse::<Expr>()?.rounded(5)?, "3.1416*x + 1.4142".parse()?);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn rounded(&self, digits: usize) -> Result<Self, Error> {
        if digits > Self::MAX_DIGITS {
            return Err(Error::TooLarge { what: "digits", limit: Self::MAX_DIGITS as u64 });
        }
        Budget::new().run(|| {
            if self.is_constant() {
                return self.rounded_constant(digits.max(1));
            }
            let quotient = self.quotient();
            let parts = [&quotient.numerator, &quotient.denominator()].map(by_unknown_part);
            // The scale of the two parts is free, and must not depend on the order of variables.
            let scale = match &parts[1][..] {
                [(_, only)] => only.clone(),
                _ => Self::of_polynomial(quotient.denominator().into_owned()).content(),
            };
            let [top, bottom] = parts.map(|terms| {
                let term = |(unknown, constant): (Self, Self)| {
                    Ok(unknown * constant.checked_div(&scale)?.rounded_constant(digits.max(1))?)
                };
                terms.into_iter().map(term).sum::<Result<Self, Error>>()
            });
            top?.checked_div(&bottom?)
        })
    }

    fn rounded_constant(&self, digits: usize) -> Result<Self, Error> {
        if let Some((top, bottom)) = self.to_integers() {
            return decimal(top, bottom, digits);
        }
        let conjugate = self.conjugate().ok();
        let is_zero = [conjugate == Some(-self), conjugate.as_ref() == Some(self)];
        let bits = digits as f64 * LOG2_10 + 16.0;
        let mut best = Err(Error::Undecided);
        for guard in GUARD_BITS {
            let ball = match Arithmetic::new(bits as usize + guard).value(self) {
                Err(Error::Undecided) => continue,
                ball => ball?,
            };
            let is_resolved = [&ball.re, &ball.im].map(|part| ball.resolves(part, bits));
            let part = |k: usize, part: &Float| match is_resolved[k] {
                true => float_to_decimal(part, digits),
                false => Ok(Self::zero()),
            };
            if is_resolved.contains(&true) {
                best = Ok(part(0, &ball.re)? + part(1, &ball.im)? * Self::imaginary_unit());
                if (0..2).all(|k| is_resolved[k] || is_zero[k]) {
                    break;
                }
            }
        }
        best
    }
}

/// The terms as pairs of a product with symbols, and its constant coefficient.
fn by_unknown_part(polynomial: &Polynomial) -> Vec<(Expr, Expr)> {
    let is_constant = |variable: u32| Expr::from(Symbol::from_id(variable)).is_constant();
    let mut groups: BTreeMap<Monomial, Vec<Term>> = BTreeMap::new();
    for (monomial, value) in polynomial.terms() {
        let constant = (monomial.filter(is_constant), value.clone());
        groups.entry(monomial.filter(|v| !is_constant(v))).or_default().push(constant);
    }
    let pair = |(monomial, terms)| {
        let unknown = Polynomial::term(monomial, IBig::ONE);
        (Expr::of_polynomial(unknown), Expr::of_polynomial(Polynomial::new(terms)))
    };
    groups.into_iter().map(pair).collect()
}

fn float_to_decimal(x: &Float, digits: usize) -> Result<Expr, Error> {
    let (significand, exponent) = (x.repr().significand(), x.repr().exponent());
    if exponent.unsigned_abs() > Expr::MAX_BITS {
        return Err(Expr::TOO_MANY_BITS);
    }
    let (up, down) = (exponent.max(0).unsigned_abs(), exponent.min(0).unsigned_abs());
    decimal(significand << up, IBig::ONE << down, digits)
}

/// `top / bottom` to so many digits, with halves rounded away from zero.
fn decimal(top: IBig, bottom: IBig, digits: usize) -> Result<Expr, Error> {
    let (sign, top) = (top.signum(), top.abs());
    let magnitude = (top.bit_len() as f64 - bottom.bit_len() as f64) * LOG10_2;
    let (ten, mut shift) = (IBig::from(10), digits as i64 + 1 - magnitude.floor() as i64);
    loop {
        budget::spend(top.bit_len().max(bottom.bit_len()) / 64);
        let power = |exponent: i64| ten.pow(exponent.max(0) as usize);
        let (above, below) = (&top * power(shift), &bottom * power(-shift));
        if &above / &below < ten.pow(digits) {
            let nearest = ((above << 1) + &below) / (below << 1);
            let nearest = Expr::from_polynomial(Polynomial::constant(nearest * sign));
            return Ok(nearest * (Expr::one() / Expr::from(10)).pow(shift)?);
        }
        shift -= 1;
    }
}
