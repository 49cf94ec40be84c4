//! The numeric value of a formula, to any number of digits and with a bound on its error.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::cmp::Ordering;
use core::f64::consts::LOG2_10;

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_int::ops::{Abs, BitTest};
use dashu_int::{IBig, Sign};
use num_complex::Complex;
use num_traits::Zero;

use super::atom::Atom;
use super::monomial::Monomial;
use super::polynomial::{Polynomial, Term};
use super::precision::{Decimal, log_sum};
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

// A test for zero meets the same atoms again and again.
std::thread_local! {
    /// The value of each constant atom, with the most bits that have been computed.
    static CONSTANTS: RefCell<BTreeMap<u32, (usize, Ball)>> = const { RefCell::new(BTreeMap::new()) };
    /// The value of each atom at the fixed point, if a double can hold it.
    static SAMPLES: RefCell<BTreeMap<u32, Option<Complex<f64>>>> = const { RefCell::new(BTreeMap::new()) };
}

fn remember<T>(memory: &mut BTreeMap<u32, T>, id: u32, value: T) {
    const MAX_ATOMS: usize = 4096;
    if memory.len() == MAX_ATOMS {
        memory.clear();
    }
    memory.insert(id, value);
}

/// `|x| < 2^size(x) <= 2 |x|`.
fn size(x: &Float) -> f64 {
    match x.repr().significand() {
        digits if digits.is_zero() => f64::NEG_INFINITY,
        digits => digits.clone().abs().bit_len() as f64 + x.repr().exponent() as f64,
    }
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
    /// Whether a symbol with no value has that of the fixed point of samples.
    is_sampling: bool,
}

type Outcome = Result<Ball, Error>;

impl Arithmetic {
    fn new(bits: usize) -> Self {
        Self { bits, values: BTreeMap::new(), is_sampling: false }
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

    fn root(&mut self, base: &Expr, index: u32) -> Outcome {
        let a = self.value(base)?;
        let is_positive =
            a.resolves(&a.re, 2.0) && a.re.repr().significand().sign() == Sign::Positive;
        if is_positive && index <= 16 && Known::of(base) >= Known::Real {
            budget::spend(self.bits);
            let root = a.re.nth_root(index as usize);
            let scale = size(&root);
            return Ok(self.ball(root, self.float(0), scale + a.error - a.lower() + 1.0, scale));
        }
        let (logarithm, index) = (self.ln(base)?, self.real(self.float(index)));
        self.exp(&self.mul(&logarithm, &self.reciprocal(&index)?))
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
        let known = CONSTANTS.with_borrow(|all| all.get(&id).filter(|x| x.0 >= self.bits).cloned());
        if let Some((_, ball)) = known {
            let scale = ball.upper();
            let ball = self.ball(ball.re, ball.im, ball.error, scale);
            return Ok(self.values.entry(id).or_insert(ball).clone());
        }
        let value = match symbol.details().map(|details| &details.atom) {
            None if symbol.is_pi() => self.real(Float::pi(self.bits)),
            Some(atom) if atom.is_unit() => {
                Ball { re: self.float(0), im: self.float(1), error: f64::NEG_INFINITY }
            }
            Some(Atom::Root { base, index }) => self.root(base, *index)?,
            Some(Atom::Abs(x)) => {
                let Ball { re, error, .. } = self.value(x)?;
                Ball { re: re.abs(), im: self.float(0), error }
            }
            Some(atom @ Atom::Exp { .. }) => {
                let exponent = self.value(&atom.argument())?;
                self.exp(&exponent)?
            }
            Some(Atom::Ln(x)) => self.ln(x)?,
            None if self.is_sampling => self.real(Float::from_parts(sample_digits(id).into(), -30)),
            None | Some(Atom::Shown(..)) => return Err(Error::NoValue(symbol)),
        };
        if symbol.details().is_some_and(|x| x.symbols.iter().all(|v| v.is_pi())) {
            CONSTANTS.with_borrow_mut(|all| remember(all, id, (self.bits, value.clone())));
        }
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
const GUARD_BITS: [usize; 4] = [96, 512, 2048, 8192];

/// A value in doubles at one fixed point. It only tells where a proof is worth looking for, or
/// that a value is far from a number.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) value: Complex<f64>,
    /// The sum of the sizes of its terms.
    pub(super) size: f64,
}

impl Sample {
    pub(super) fn is_near(self, number: f64) -> bool {
        (self.value - number).l1_norm() <= 1e-9 * self.size
    }

    pub(super) fn over(self, divisor: Self) -> Self {
        let modulus = divisor.value.l1_norm();
        let value = self.value / modulus / (divisor.value / modulus);
        Self { value, size: self.size / modulus * (divisor.size / modulus) }
    }
}

/// The value of a symbol at that point, from 1/2 to 3/2, in units of 2^-30.
fn sample_digits(id: u32) -> u64 {
    (1 << 29) + (Random::new(id.into()).bits() >> 34)
}

fn sample_of_variable(id: u32) -> Option<Complex<f64>> {
    let symbol = Symbol::from_id(id);
    if symbol.details().is_none() {
        let plain = sample_digits(id) as f64 / f64::from(1 << 30);
        return Some(if symbol.is_pi() { core::f64::consts::PI } else { plain }.into());
    } else if let Some(known) = SAMPLES.with_borrow(|all| all.get(&id).copied()) {
        return known;
    }
    let ball = Arithmetic { is_sampling: true, ..Arithmetic::new(128) }.variable(id).ok();
    let ball = ball.filter(|ball| ball.lower() > ball.error + 52.0);
    let value = ball.map(|x| Complex::new(x.re.to_f64().value(), x.im.to_f64().value()));
    SAMPLES.with_borrow_mut(|all| remember(all, id, value));
    value
}

/// `None` if a double overflows or underflows on the way.
pub(super) fn sample(polynomial: &Polynomial) -> Option<Sample> {
    let in_range = |x: Complex<f64>| (1e-280..1e280).contains(&x.l1_norm()).then_some(x);
    let mut sum = Sample { value: Complex::zero(), size: 0.0 };
    budget::spend(polynomial.terms().len());
    for (monomial, coefficient) in polynomial.terms() {
        let mut term = in_range(coefficient.to_f64().value().into())?;
        for (variable, exponent) in monomial.factors() {
            term = in_range(term * in_range(sample_of_variable(variable)?.powu(exponent))?)?;
        }
        (sum.value, sum.size) = (sum.value + term, sum.size + term.l1_norm());
    }
    Some(sum)
}

/// Whether the size of a constant is below `2^limit` or else above 0, if so many bits show either.
pub(super) fn is_below(polynomial: &Polynomial, limit: f64, bits: usize) -> Option<bool> {
    let ball = Arithmetic::new(bits).polynomial(polynomial).ok()?;
    let is_small = log_sum([ball.upper(), ball.error]) < limit;
    (is_small || ball.excludes_zero()).then_some(is_small)
}

/// The sign of a real constant, if its digits show it.
pub(super) fn sign(x: &Expr) -> Option<Ordering> {
    if let Some(rough) = x.sampled().filter(|x| x.value.re.abs() > 1e-9 * x.size) {
        return rough.value.re.partial_cmp(&0.0);
    }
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
    let tries = if symbols.is_empty() { GUARD_BITS[..3].into() } else { Vec::from([160; 12]) };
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

    pub(super) fn check_digits(digits: usize) -> Result<(), Error> {
        let too_many = Error::TooLarge { what: "digits", limit: Self::MAX_DIGITS as u64 };
        (digits <= Self::MAX_DIGITS).then_some(()).ok_or(too_many)
    }

    pub(super) fn sampled(&self) -> Option<Sample> {
        let quotient = self.quotient();
        let sample = sample(&quotient.numerator)?.over(sample(&quotient.denominator())?);
        (sample.value.is_finite() && sample.size.is_finite()).then_some(sample)
    }

    /// A rough value at one fixed point and the sum of the sizes of its terms, if doubles hold them.
    /// Equal values are close there, so a search among many need not compare all pairs.
    #[doc(hidden)]
    pub fn fingerprint(&self) -> Option<(f64, f64)> {
        self.sampled().map(|x| (x.value.re + 0.618 * x.value.im, x.size))
    }

    /// The binary logarithm of the modulus of a constant.
    pub(crate) fn log_modulus(&self) -> Result<f64, Error> {
        if self.is_number() {
            return Ok(self.log_size());
        }
        let [re, im] = self.rounded_parts(4)?.map(|part| 2.0 * part.log_size());
        Ok(log_sum([re, im]) / 2.0)
    }

    /// Replaces each constant factor of a term by a decimal of so many significant digits. Unlike
    /// that of [`Self::to_float`], the result is exact from then on.
    /// Fails with [`Error::Undecided`] for a constant that cannot be told from zero.
    ///
    /// ```
    /// use clifford_core::symbolic::Expr;
    ///
    /// assert_eq!("x*Pi + sqrt(2)".parse::<Expr>()?.rounded(5)?, "3.1416*x + 1.4142".parse()?);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn rounded(&self, digits: usize) -> Result<Self, Error> {
        Self::check_digits(digits)?;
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

    pub(super) fn rounded_constant(&self, digits: usize) -> Result<Self, Error> {
        let [re, im] = self.rounded_parts(digits)?;
        Ok(if im.is_zero() { re } else { re + im * Self::imaginary_unit() })
    }

    /// The real and the imaginary part of a constant. One that is lost beside the other is 0.
    pub(super) fn rounded_parts(&self, digits: usize) -> Result<[Self; 2], Error> {
        if self.is_number() {
            return Ok([Decimal::of(self, digits).value(), Self::zero()]);
        } else if self.decide_zero() == Ok(true) {
            return Ok([Self::zero(), Self::zero()]);
        }
        let exact = self.exact();
        let conjugate = exact.conjugated().ok();
        let is_zero = [conjugate == Some(-&exact), conjugate == Some(exact)];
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
                best = Ok([part(0, &ball.re)?, part(1, &ball.im)?]);
                if guard >= 2048 || (0..2).all(|k| is_resolved[k] || is_zero[k]) {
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
    Ok(Decimal::of_ratio(significand << up, IBig::ONE << down, digits).value())
}
