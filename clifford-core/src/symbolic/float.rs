//! Arithmetic on formulas with floats.
//!
//! The value of a float is a fraction, and arithmetic on it is exact but for digits far past those
//! that are right. Each term also has a bound on the error that rounding has left in it, and a sum
//! that is no larger than its bound is zero. So every algorithm that tests for zero has the same
//! tolerance, and none knows of it.

use alloc::vec::Vec;
use core::f64::consts::LOG2_10;
use std::collections::HashMap;

use num_traits::{One, Zero};

use super::expr::Value;
use super::monomial::Monomial;
use super::polynomial::Polynomial;
use super::precision::{Decimal, Precision, log_sum};
use super::{Budget, Expr, Symbol, budget};
use crate::Error;

const NO_ERROR: f64 = f64::NEG_INFINITY;

/// The digits that are kept past those that are right.
const SPARE_DIGITS: usize = 16;

/// What makes a number a float.
#[derive(Clone, Copy)]
pub(super) struct Rounding {
    pub(super) precision: Precision,
    /// The binary logarithm of the bound.
    pub(super) error: f64,
}

impl Rounding {
    pub(super) fn is_exact(self) -> bool {
        self.error == NO_ERROR
    }

    /// The precision of what is made from both: the shorter, unless that has lost no digit.
    pub(super) fn with(self, other: Self, error: f64) -> Self {
        let rank = |x: &Self| match x.is_exact() {
            true => (1, -(x.precision.digits() as i64)),
            false => (0, x.precision.digits() as i64),
        };
        Self { error, ..core::cmp::min_by_key(self, other, rank) }
    }

    pub(super) fn worst(self, other: Self) -> Self {
        self.with(other, self.error.max(other.error))
    }

    /// That share of its digits, in bits.
    fn bits(self, share: f64) -> f64 {
        share * self.precision.digits() as f64 * LOG2_10
    }

    /// Bounds add up even where errors cancel, so in a long loop they would pass every value.
    /// They are held to the last three eighths of the digits, which is 1e-10 for a double.
    fn held_below(self, size: f64) -> Self {
        let right = self.bits(0.625).max(3.0);
        Self { error: self.error.min(size - right), ..self }
    }
}

fn joined(a: Option<Rounding>, b: Option<Rounding>, error: f64) -> Option<Rounding> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.with(b, error)),
        _ => a.or(b).map(|only| Rounding { error, ..only }),
    }
}

/// `value * unit`
#[derive(Clone)]
pub(super) struct Summand {
    /// A product of powers of variables.
    pub(super) unit: Expr,
    /// A fraction.
    pub(super) value: Expr,
    /// `None` if no float has gone into it.
    pub(super) rounding: Option<Rounding>,
}

impl Summand {
    fn error(&self) -> f64 {
        self.rounding.map_or(NO_ERROR, |rounding| rounding.error)
    }

    pub(super) fn coefficient(&self) -> Expr {
        total(Vec::from([Self { unit: Expr::one(), ..self.clone() }]))
    }

    fn times(&self, other: &Self, unit: Expr) -> Self {
        let (a, b) = (self.value.log_size(), other.value.log_size());
        let error = log_sum([a + other.error(), b + self.error(), self.error() + other.error()]);
        let zero = if a < b { self } else { other };
        let rounding = joined(self.rounding, other.rounding, error).map(|x| match a + b {
            // The bound of a zero grows by half of the digits at most, or it would swallow what is added next.
            NO_ERROR => Rounding { error: error.min(zero.error() + x.bits(0.5)), ..x },
            size => x.held_below(size),
        });
        Self { unit, value: &self.value * &other.value, rounding }
    }

    /// Drops digits, or a loop would double their number each round. Formulas keep more, since
    /// their common factors are found exactly.
    fn shorten(&mut self, is_alone: bool) {
        let (Some(rounding), Value::General(quotient)) = (&mut self.rounding, &self.value.value)
        else {
            return;
        };
        let kept = rounding.precision.digits() + SPARE_DIGITS;
        let lengths = [&quotient.numerator, &quotient.denominator()].map(Polynomial::bits);
        if lengths[0].min(lengths[1]) > kept * if is_alone { 16 } else { 128 } {
            self.value = Decimal::of(&self.value, kept).value();
            let lost = Precision::Digits(kept).error_at(self.value.log_size());
            rounding.error = log_sum([rounding.error, lost]);
        }
    }

    /// The factor of the unit that has symbols, and the constant one.
    fn split(&self) -> (Expr, Expr) {
        if self.unit.is_constant() {
            return (Expr::one(), self.unit.clone());
        }
        let (quotient, is_constant) =
            (self.unit.quotient(), |v| Expr::from(Symbol::from_id(v)).is_constant());
        let ([top], [bottom]) =
            (quotient.numerator.terms(), &quotient.denominator().terms().to_vec()[..])
        else {
            return (self.unit.clone(), Expr::one());
        };
        let part = |wanted: bool| {
            let part = |x: &(Monomial, dashu_int::IBig)| {
                let value = if wanted { x.1.clone() } else { 1.into() };
                Polynomial::term(x.0.filter(|v| is_constant(v) == wanted), value)
            };
            Expr::from_coprime(part(top), Some(part(bottom)))
        };
        (part(false), part(true))
    }
}

/// A formula term by term.
#[derive(Clone)]
pub(super) struct Float {
    pub(super) top: Vec<Summand>,
    /// `None` if the denominator is one term, which the units then hold.
    pub(super) bottom: Option<Vec<Summand>>,
}

impl Float {
    pub(super) fn of(x: &Expr) -> Self {
        if let Some(float) = x.float() {
            return float.clone();
        } else if x.is_number() {
            let only = Summand { unit: Expr::one(), value: x.exact(), rounding: None };
            return Self { top: Vec::from([only]), bottom: None };
        }
        let quotient = x.as_written();
        let denominator = quotient.denominator();
        let scale = Expr::from_polynomial(denominator.clone().into_owned()).content();
        let summands = |part: &Polynomial, below: &Monomial| {
            let summand = |(monomial, value): &(Monomial, dashu_int::IBig)| {
                let common = monomial.gcd(below);
                let [top, bottom] = [monomial, below]
                    .map(|x| Polynomial::term(x.div(&common).unwrap_or_default(), 1.into()));
                let value = Expr::from_polynomial(Polynomial::constant(value.clone())) / &scale;
                Summand {
                    unit: Expr::from_coprime(top, Some(bottom)).settled(),
                    value,
                    rounding: None,
                }
            };
            part.terms().iter().map(summand).collect()
        };
        match denominator.terms() {
            [only] => Self { top: summands(&quotient.numerator, &only.0), bottom: None },
            _ => {
                let [top, bottom] =
                    [&quotient.numerator, &*denominator].map(|x| summands(x, &Monomial::default()));
                Self { top, bottom: Some(bottom) }
            }
        }
    }

    fn summands(&self) -> impl Iterator<Item = &Summand> {
        self.top.iter().chain(self.bottom.iter().flatten())
    }

    /// The precision of the whole, and the largest error of a term as a share of that term.
    pub(super) fn relative(&self) -> Option<Rounding> {
        let relative = |x: &Summand| {
            let error = if x.value.is_zero() { NO_ERROR } else { x.error() - x.value.log_size() };
            Some(Rounding { error, ..x.rounding? })
        };
        self.summands().filter_map(relative).reduce(Rounding::worst)
    }

    /// Whether five eighths of the digits of the largest term may be wrong. Sums of products, whose
    /// bounds are held, get there only by cancelling.
    pub(super) fn is_worn(&self) -> bool {
        let size = self.top.iter().map(|x| x.value.log_size()).fold(NO_ERROR, f64::max);
        let mut roundings = self.top.iter().filter_map(|x| x.rounding);
        roundings.any(|x| x.error > size - x.bits(0.375))
    }

    pub(super) fn has_exact_bottom(&self) -> bool {
        self.bottom.iter().flatten().all(|x| x.rounding.is_none())
    }

    /// The reciprocal of the first coefficient below the line, if that is irrational. The two parts
    /// of a real quotient may share a complex factor, which would not cancel after rounding.
    fn scale(&self) -> Option<Expr> {
        let parts = Vec::from_iter(self.bottom.as_ref()?.iter().map(|x| (x.split(), &x.value)));
        let first =
            parts.iter().map(|x| &x.0.0).max_by_key(|unknown| alloc::format!("{unknown}"))?;
        let lead: Expr = parts.iter().filter(|x| x.0.0 == *first).map(|x| &x.0.1 * x.1).sum();
        (!lead.is_number()).then(|| lead.reciprocal().ok())?
    }

    fn into_expr(self) -> Expr {
        let (relative, has_exact_bottom) = (self.relative(), self.has_exact_bottom());
        let top = total(self.top);
        let Some(bottom) = self.bottom.filter(|_| !top.is_literal_zero()) else { return top };
        let value = top.exact() / total(bottom).exact();
        relative.map_or(value.clone(), |relative| value.spread(relative, has_exact_bottom))
    }
}

/// Adds like terms, and makes zero those that rounding can account for.
fn gathered(summands: impl IntoIterator<Item = Summand>) -> Vec<Summand> {
    let (mut all, mut places) = (Vec::<Summand>::new(), HashMap::new());
    for next in summands {
        let place = match all.first() {
            Some(first) if first.unit != next.unit => {
                *places.entry(next.unit.clone()).or_insert(all.len())
            }
            _ => 0,
        };
        let Some(sum) = all.get_mut(place) else {
            all.push(next);
            continue;
        };
        sum.rounding = joined(sum.rounding, next.rounding, log_sum([sum.error(), next.error()]));
        sum.value += next.value;
    }
    for sum in &mut all {
        let size = sum.value.log_size();
        if let Some(rounding) = sum.rounding.as_mut().filter(|x| size <= x.error) {
            (sum.value, rounding.error) = (Expr::zero(), log_sum([size, rounding.error]));
        }
    }
    all
}

fn product(a: &[Summand], b: &[Summand]) -> Vec<Summand> {
    let mut all = Vec::new();
    for (x, y) in a.iter().flat_map(|x| b.iter().map(move |y| (x, y))) {
        let unit = &x.unit * &y.unit;
        // As in `I*I`, the product of two units need not be one.
        match (unit.has_atoms() || x.unit.has_atoms()).then(|| Float::of(&unit)) {
            Some(Float { top, bottom: None }) => {
                let factor = x.times(y, Expr::one());
                all.extend(top.into_iter().map(|part| factor.times(&part, part.unit.clone())));
            }
            _ => all.push(x.times(y, unit.exact())),
        }
    }
    gathered(all)
}

/// Gives constants such as `Pi` their digits: all of them, or those beside a rounded number.
fn evaluated(
    summands: Vec<Summand>,
    wanted: Option<Precision>,
    scale: Option<&Expr>,
) -> Result<Vec<Summand>, Error> {
    let (mut groups, mut places) = (Vec::<(Expr, Vec<(Expr, Summand)>)>::new(), HashMap::new());
    for summand in summands {
        let (unknown, constant) = summand.split();
        let constant = scale.map_or(constant.clone(), |scale| constant * scale);
        let place = *places.entry(unknown.clone()).or_insert(groups.len());
        groups.extend((place == groups.len()).then(|| (unknown, Vec::new())));
        groups[place].1.push((constant, summand));
    }
    let (mut all, unit) = (Vec::new(), Expr::imaginary_unit());
    for (unknown, group) in groups {
        let mut known = group.iter().filter_map(|x| x.1.rounding).reduce(Rounding::worst);
        known.take_if(|x| x.is_exact());
        let precision = wanted.or(known.map(|x| x.precision));
        let is_irrational = scale.is_some() || group.iter().any(|x| !x.0.is_one() && x.0 != unit);
        let Some(precision) = precision.filter(|_| is_irrational) else {
            all.extend(group.into_iter().map(|x| x.1));
            continue;
        };
        let mut error = NO_ERROR;
        for (constant, summand) in group.iter().filter(|x| x.1.error() != NO_ERROR) {
            error = log_sum([error, summand.error() + constant.log_modulus()?]);
        }
        let sum: Expr = group.iter().map(|(constant, summand)| constant * &summand.value).sum();
        let digits = precision.digits() + SPARE_DIGITS;
        for (value, side) in sum.rounded_parts(digits)?.into_iter().zip([&Expr::one(), &unit]) {
            let error = log_sum([error, Precision::Digits(digits).error_at(value.log_size())]);
            let rounding =
                Some(Rounding { precision: known.map_or(precision, |x| x.precision), error });
            all.push(Summand { unit: &unknown * side, value, rounding });
        }
    }
    Ok(gathered(all))
}

/// The sum of unlike terms.
fn total(mut summands: Vec<Summand>) -> Expr {
    let has_constants =
        |x: &Summand| !x.unit.is_number() && x.split().1.variables().iter().any(|v| !v.is_unit());
    if summands.iter().any(|x| x.error() != NO_ERROR) && summands.iter().any(has_constants) {
        summands = evaluated(summands, None, None).unwrap_or_else(|error| budget::fail(error));
    }
    // A zero keeps its error, since a later sum may cancel against what it has lost.
    let is_zero = summands.iter().all(|x| x.value.is_zero());
    summands.retain(|x| if is_zero { x.unit.is_one() } else { !x.value.is_zero() });
    let is_alone = summands.iter().all(|x| x.unit.is_constant());
    summands.iter_mut().for_each(|x| x.shorten(is_alone));
    let value = summands.iter().map(|x| &x.unit * &x.value).sum::<Expr>().exact();
    match summands.iter().any(|x| x.rounding.is_some()) {
        true => value.with_float(Float { top: summands, bottom: None }),
        false => value,
    }
}

pub(super) fn add(a: &Expr, b: &Expr) -> Expr {
    let (a, b) = (Float::of(a), Float::of(b));
    let over = |top: Vec<Summand>, other: &Float| match &other.bottom {
        Some(bottom) => product(&top, bottom),
        None => top,
    };
    let bottom = bottoms(&a, &b);
    let top = gathered(over(a.top.clone(), &b).into_iter().chain(over(b.top.clone(), &a)));
    Float { top, bottom }.into_expr()
}

pub(super) fn mul(a: &Expr, b: &Expr) -> Expr {
    if [a, b].iter().any(|x| x.is_literal_zero() && !x.is_rounded()) {
        return Expr::zero();
    }
    let (a, b) = (Float::of(a), Float::of(b));
    Float { top: product(&a.top, &b.top), bottom: bottoms(&a, &b) }.into_expr()
}

fn bottoms(a: &Float, b: &Float) -> Option<Vec<Summand>> {
    match (&a.bottom, &b.bottom) {
        (Some(a), Some(b)) => Some(product(a, b)),
        (a, b) => a.as_ref().or(b.as_ref()).cloned(),
    }
}

pub(super) fn negated(x: &Expr, float: &Float) -> Expr {
    let mut float = float.clone();
    float.top.iter_mut().for_each(|summand| summand.value = -&summand.value);
    (-x.exact()).with_float(float)
}

impl Expr {
    /// The precision of its shortest float, or `None` if its coefficients are exact.
    #[inline]
    pub fn precision(&self) -> Option<Precision> {
        Some(self.float()?.relative()?.precision)
    }

    /// Whether one of its floats has lost digits to rounding.
    pub fn is_rounded(&self) -> bool {
        self.float().is_some_and(|float| float.summands().any(|x| x.error() != NO_ERROR))
    }

    /// Rounds each constant factor of a term to a float.
    ///
    /// A term keeps its own precision, and one that no float has gone into stays exact. Each
    /// float has a bound on the error that rounding has left in it, and a sum that is within its
    /// bound is zero. The bound of a product is held to the last three eighths of its digits.
    /// Fails with [`Error::Undecided`] for a constant that cannot be told from zero.
    ///
    /// ```
    /// use clifford_core::symbolic::{Expr, Precision};
    ///
    /// let root = Expr::from(2).sqrt()?.to_float(Precision::Digits(5))?;
    /// assert_eq!((&root + "x/3".parse::<Expr>()?).to_string(), "1/3*x + 1.4142");
    /// assert_eq!((&root * &root).equals(&Expr::from(2)), Ok(true));
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn to_float(&self, precision: Precision) -> Result<Self, Error> {
        Self::check_digits(precision.digits())?;
        Budget::new().run(|| Ok(self.rounded_to(precision)?.heeding(self)))
    }

    pub(super) fn rounded_to(&self, precision: Precision) -> Result<Self, Error> {
        let float = match self.float() {
            None if self.is_constant() && !self.is_number() => {
                let whole = Summand { unit: self.exact(), value: Self::one(), rounding: None };
                Float { top: Vec::from([whole]), bottom: None }
            }
            None if self.has_atoms() => {
                // A denominator that was made rational has zeros that rounding would leave as poles.
                let inverse = (self.term_count() <= 32).then(|| self.reciprocal().ok()).flatten();
                match inverse.filter(|x| {
                    x.term_count() < self.term_count()
                        && self.denominator().term_count() > 1
                        && !x.has_root_below()
                }) {
                    Some(inverse) => return inverse.rounded_to(precision)?.reciprocal(),
                    None => Float::of(self),
                }
            }
            _ => Float::of(self),
        };
        let (scale, Float { top, bottom }) = (float.scale(), float);
        let round = |mut x: Summand| {
            let is_sign = matches!(x.value.to_i64(), Some(1 | -1)) && !x.unit.is_constant();
            if x.value.is_zero() || is_sign && x.rounding.is_none() {
                return x;
            }
            let is_shorter =
                |old: &Rounding| !old.is_exact() && old.precision.digits() < precision.digits();
            let precision = x.rounding.filter(is_shorter).map_or(precision, |old| old.precision);
            let (value, size) = (precision.round(&x.value).value(), x.value.log_size());
            let lost = if value == x.value { NO_ERROR } else { precision.error_at(size) };
            x.rounding = Some(Rounding { precision, error: log_sum([x.error(), lost]) });
            Summand { value, ..x }
        };
        let part = |part| {
            Ok(evaluated(part, Some(precision), scale.as_ref())?.into_iter().map(round).collect())
        };
        Ok(Float { top: part(top)?, bottom: bottom.map(part).transpose()? }.into_expr())
    }

    /// The same value as a float that has lost no digit, as a decimal that is typed. What is
    /// computed from it is printed with this precision.
    ///
    /// ```
    /// use clifford_core::symbolic::{Expr, Precision};
    ///
    /// let half = "1/2".parse::<Expr>()?.as_float(Precision::Digits(3))?;
    /// assert_eq!((half / Expr::from(3)).to_string(), "0.167");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn as_float(&self, precision: Precision) -> Result<Self, Error> {
        Self::check_digits(precision.digits())?;
        let rounding = Rounding { precision, error: NO_ERROR };
        Budget::new().run(|| Ok(self.spread(rounding, true).heeding(self)))
    }

    /// The same value as a float that is off by as much as rounding to this precision leaves.
    pub fn as_rounded(&self, precision: Precision) -> Result<Self, Error> {
        Self::check_digits(precision.digits())?;
        let size = if self.is_number() && !self.is_zero() { self.log_size() } else { 0.0 };
        let rounding = Rounding { precision, error: precision.error_at(size) - size };
        Budget::new().run(|| Ok(self.spread(rounding, true).heeding(self)))
    }

    /// Gives at least this precision to the floats that have lost no digit, which are right to any.
    pub fn widened(&self, precision: Precision) -> Self {
        let Some(mut float) = self.float().cloned() else { return self.clone() };
        let all = float.top.iter_mut().chain(float.bottom.iter_mut().flatten());
        let exact = all
            .filter_map(|x| x.rounding.as_mut())
            .filter(|x| x.is_exact() && x.precision.digits() < precision.digits());
        exact.for_each(|rounding| rounding.precision = precision);
        self.clone().with_float(float)
    }

    /// Makes each term a float, whose error is a share of it.
    pub(super) fn spread(&self, relative: Rounding, has_exact_bottom: bool) -> Self {
        let mut float = Float::of(&self.exact());
        let below = float.bottom.iter_mut().flatten().filter(|_| !has_exact_bottom);
        for summand in float.top.iter_mut().chain(below) {
            let size = summand.value.log_size();
            let rounding = Rounding { error: relative.error + size, ..relative };
            summand.rounding = Some(rounding.held_below(size));
        }
        match float.bottom {
            None => total(float.top),
            Some(_) => self.exact().with_float(float),
        }
    }

    /// A value that was computed from the fractions of `source`, as a float if that is one.
    pub(super) fn like(&self, source: &Self) -> Self {
        match source.float().and_then(Float::relative) {
            Some(relative) => self.spread(relative, false).heeding(self),
            None => self.clone(),
        }
    }

    /// The image of a float under a map that keeps sums, quotients and real numbers.
    pub(super) fn map_units(
        float: &Float,
        mut change: impl FnMut(&Self) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        let mut part = |part: &[Summand]| {
            part.iter().map(|x| Ok(x.coefficient() * change(&x.unit)?)).sum::<Result<Self, Error>>()
        };
        let top = part(&float.top)?;
        float.bottom.as_ref().map_or(Ok(top.clone()), |bottom| top.checked_div(&part(bottom)?))
    }

    /// The numerator and the denominator of a float.
    pub(super) fn float_parts(&self, float: &Float) -> [Self; 2] {
        match &float.bottom {
            Some(bottom) => [total(float.top.clone()), total(bottom.clone())],
            None => {
                let denominator = self.exact().denominator();
                let monomial = &denominator / denominator.content();
                [self.clone().without_provisos() * &monomial, monomial]
            }
        }
    }

    /// `function` of a constant float. `slope` bounds the logarithm of the size of its derivative,
    /// from those of the argument and the result.
    pub(super) fn function_of_float(
        &self,
        float: &Float,
        function: impl FnOnce(&Self) -> Result<Self, Error>,
        slope: impl FnOnce(f64, f64) -> f64,
    ) -> Result<Self, Error> {
        let (image, Some(relative)) = (function(&self.exact())?, float.relative()) else {
            return Err(Error::Undecided);
        };
        let rounded = image.rounded_to(relative.precision)?;
        if relative.is_exact() || rounded.is_literal_zero() {
            return Ok(rounded);
        }
        let (size, result) = (self.log_modulus()?, rounded.log_modulus()?);
        let inherited = relative.error + size + slope(size, result);
        let worsen = |mut x: Summand| {
            let error = log_sum([x.error(), inherited]);
            x.rounding = Some(Rounding { error, ..relative }.held_below(x.value.log_size()));
            x
        };
        Ok(total(Float::of(&rounded).top.into_iter().map(worsen).collect()))
    }
}
