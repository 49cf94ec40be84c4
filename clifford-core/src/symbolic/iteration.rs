//! Functions of a multivector of constants, to any number of digits.
//!
//! Each is computed twice, with more digits the second time, until the two results agree. So a
//! badly conditioned element costs time, and never digits.

use core::f64::consts::{LOG2_10, LOG10_2};

use num_traits::One;

use super::float::{Float, Rounding};
use super::precision::log_sum;
use super::{Budget, Expr, Function, Precision};
use crate::{Algebra, Error, Form, Multivector};

type Element = Multivector<Expr>;
type Outcome = Result<Element, Error>;

/// The digits that are added, in turn.
const GUARD_DIGITS: [usize; 5] = [10, 24, 64, 160, 400];

impl Algebra<Expr> {
    /// The exponential of constants, as exact decimals with so many digits of the largest.
    pub fn exp_rounded(&self, a: &Element, digits: usize) -> Outcome {
        let floats = self.function_rounded(&Function::Exp, a, Precision::Digits(digits))?;
        Ok(floats.map(Expr::exact))
    }

    /// `function` of constants, in floats. They have this precision, or that of a shorter float
    /// among the operands. A coefficient that cancels to nothing beside the largest is left out.
    ///
    /// Fails with [`Error::NoValue`] for a symbol, and with [`Error::NoPrincipalValue`] for a root
    /// or a logarithm of an element with an eigenvalue that is negative.
    ///
    /// ```
    /// use clifford_core::Algebra;
    /// use clifford_core::symbolic::{Expr, Function, Precision};
    ///
    /// let (plane, root) = (Algebra::<Expr>::signature(2, 0, 0)?, Function::Power("1/2".parse()?));
    /// let half = plane.function_rounded(&root, &"e12".parse()?, Precision::Digits(5))?;
    /// assert_eq!(half.to_string(), "0.70711 + 0.70711*e12");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn function_rounded(
        &self,
        function: &Function,
        a: &Element,
        precision: Precision,
    ) -> Outcome {
        self.check(a)?;
        Expr::check_digits(precision.digits())?;
        let exponent = if let Function::Power(exponent) = function { Some(exponent) } else { None };
        let inputs = || self.inputs(a).chain(exponent);
        if let Some(symbol) = inputs().flat_map(Expr::symbols).find(|symbol| !symbol.is_pi()) {
            return Err(Error::NoValue(symbol));
        }
        let given =
            inputs().filter_map(|x| x.float().and_then(Float::relative)).filter(|x| !x.is_exact());
        let given = given.reduce(Rounding::worst);
        let shorter = given.map(|x| x.precision).filter(|x| x.digits() < precision.digits());
        let precision = shorter.unwrap_or(precision);
        Budget::new().run(|| {
            // The iterations divide. Only a formula gives the root of a zero divisor.
            let is_singular =
                *function != Function::Exp && self.inverse(a) == Err(Error::NotInvertible);
            let value = match is_singular {
                true => self.function_exact(function, a).map_err(|_| Error::NoPrincipalValue)?,
                false => self.until_stable(function, a, precision.digits())?,
            };
            // Each coefficient is off by the operands' share of the largest.
            let largest = largest(&value)?;
            let float = |(blade, x): (_, Expr)| {
                let excess = 1.0 + largest - x.log_modulus()?;
                let share = given.map(|given| Rounding { precision, error: given.error + excess });
                let blur = share.map_or_else(Expr::one, |share| Expr::one().spread(share, true));
                Ok((blade, x.rounded_to(precision)? * blur))
            };
            value.into_iter().map(float).collect()
        })
    }

    fn until_stable(&self, function: &Function, a: &Element, digits: usize) -> Outcome {
        let mut last: Option<Element> = None;
        let mut failures = 0;
        for guard in GUARD_DIGITS {
            let value = match Iteration::new(self, digits + guard)?.apply(function, a) {
                // Rounding may have made an eigenvalue negative or zero.
                Err(Error::NoPrincipalValue | Error::NotInvertible) if failures < 2 => {
                    failures += 1;
                    continue;
                }
                Err(Error::NotInvertible) => break,
                value => value?,
            };
            if let Some(last) = &last {
                let (change, right) = (&value - last, (digits + 2) as f64 * LOG2_10);
                let floor = largest(&value)? - right;
                let (mut kept, mut is_stable) = (Element::zero(), true);
                for (blade, x) in value.terms() {
                    let (size, moved) =
                        (x.log_modulus()?, change.coefficient(blade).log_modulus()?);
                    if moved <= size - right {
                        kept += Element::term(blade, x.clone());
                    } else {
                        // Noise changes in its first digit, and a small value in a later one.
                        is_stable &= size < floor && moved > size - 8.0;
                    }
                }
                if is_stable {
                    return Ok(kept);
                }
            }
            last = Some(value);
        }
        Err(Error::NoPrincipalValue)
    }
}

/// The binary logarithm of the largest coefficient.
fn largest(x: &Element) -> Result<f64, Error> {
    x.terms().try_fold(f64::NEG_INFINITY, |most, term| Ok(most.max(term.1.log_modulus()?)))
}

/// Arithmetic on exact decimals of one length.
struct Iteration {
    algebra: Algebra<Expr>,
    digits: usize,
    /// The logarithm of a bound on the size of a generator.
    reach: f64,
}

impl Iteration {
    fn new(algebra: &Algebra<Expr>, digits: usize) -> Result<Self, Error> {
        let entry =
            |i, j| algebra.form().get(i, j).map_or(Ok(0.into()), |x| x.rounded_constant(digits));
        let algebra = Algebra::new(Form::try_from_fn(algebra.dim(), entry)?);
        let zero = Element::zero();
        let reach = algebra
            .inputs(&zero)
            .try_fold(0.0, |sum, x| Ok::<_, Error>(log_sum([sum, x.log_modulus()?])))?
            / 2.0;
        Ok(Self { algebra, digits, reach })
    }

    fn round(&self, x: Element) -> Outcome {
        x.into_iter().map(|(blade, x)| Ok((blade, x.rounded_constant(self.digits)?))).collect()
    }

    fn mul(&self, a: &Element, b: &Element) -> Outcome {
        self.round(self.algebra.mul(a, b)?)
    }

    /// The logarithm of a bound on the eigenvalues.
    fn size(&self, x: &Element) -> Result<f64, Error> {
        x.terms().try_fold(f64::NEG_INFINITY, |sum, (blade, x)| {
            Ok(log_sum([sum, x.log_modulus()? + self.reach * blade.grade() as f64]))
        })
    }

    fn apply(&self, function: &Function, a: &Element) -> Outcome {
        match function {
            Function::Exp => self.exp(a),
            Function::Log => self.log(a),
            Function::Power(exponent) if exponent.exact() == Expr::one() / Expr::from(2) => {
                self.sqrt(a)
            }
            Function::Power(exponent) => {
                self.exp(&(self.log(a)? * exponent.rounded_constant(self.digits)?))
            }
        }
    }

    /// The sum of `first x^k` times the product of `ratio(1)` to `ratio(k)`, for a small `x`.
    fn series(&self, first: Element, x: &Element, ratio: impl Fn(i64) -> Expr) -> Outcome {
        let least = self.size(&first)? - self.digits as f64 * LOG2_10;
        let (mut sum, mut term) = (first.clone(), first);
        // The first terms of every grade are kept, however small.
        for order in 1.. {
            term = self.round(self.algebra.mul(&term, x)? * ratio(order))?;
            sum += &term;
            if term.is_zero() || order > self.algebra.dim() as i64 && self.size(&term)? < least {
                break;
            }
        }
        self.round(sum)
    }

    /// The series of a small share of `a`, squared again and again.
    fn exp(&self, a: &Element) -> Outcome {
        let halvings = (self.size(a)? + 4.0 + (self.digits as f64).sqrt() / 2.0).max(0.0) as usize;
        if halvings > 4096 {
            return Err(Error::TooLarge { what: "bits in an exponent", limit: 4096 });
        }
        let longer = Self {
            algebra: self.algebra.clone(),
            digits: self.digits + (halvings as f64 * LOG10_2) as usize,
            ..*self
        };
        let small = longer.round(a.map(Expr::exact) * Expr::from(2).pow(-(halvings as i64))?)?;
        let sum =
            longer.series(Element::scalar(Expr::one()), &small, |k| Expr::one() / Expr::from(k))?;
        (0..halvings).try_fold(sum, |x, _| longer.mul(&x, &x))
    }

    /// Denman and Beavers's iteration. A negative eigenvalue makes it wander and never settle.
    fn sqrt(&self, a: &Element) -> Outcome {
        let a = self.round(a.clone())?;
        // A start that is not a round number keeps an eigenvalue of -1 from landing on 0.
        let start =
            Expr::from(2).pow((largest(&a)? / 2.0) as i64)? * Expr::from(89) / Expr::from(97);
        let (mut root, mut inverse) = (a / (&start * &start), Element::scalar(Expr::one()));
        let mut is_close = false;
        // Any longer, and rounding errors would carry a negative eigenvalue off the axis.
        for _ in 0..(2 * self.digits).min(400) {
            let mean = |x: &Element, y: &Element| {
                self.round((x + self.algebra.inverse(y)?) / Expr::from(2))
            };
            let next = (mean(&root, &inverse)?, mean(&inverse, &root)?);
            let step = largest(&(&next.0 - &root))? - largest(&root)?;
            (root, inverse) = next;
            if is_close {
                return self.round(root * start);
            }
            is_close = step < -(self.digits as f64) * LOG2_10 / 2.0;
        }
        Err(Error::NoPrincipalValue)
    }

    /// Takes roots until `a` is near 1, and there `log a = 2 atanh((a - 1) / (a + 1))`.
    fn log(&self, a: &Element) -> Outcome {
        let (one, mut root) = (Element::scalar(Expr::one()), a.map(Expr::exact));
        for count in 0..64 {
            if self.size(&(&root - &one))? < -1.0 {
                let z = self.mul(
                    &self.round(&root - &one)?,
                    &self.algebra.inverse(&self.round(&root + &one)?)?,
                )?;
                let ratio = |k| Expr::from(2 * k - 1) / Expr::from(2 * k + 1);
                return Ok(self.series(z.clone(), &self.mul(&z, &z)?, ratio)?
                    * Expr::from(2).pow(count + 1)?);
            }
            root = self.sqrt(&root)?;
        }
        Err(Error::NoPrincipalValue)
    }
}
