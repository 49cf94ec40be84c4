//! Functions of a multivector in closed form, from its eigenvalues.
//!
//! `f(a)` is the polynomial in `a` that agrees with `f` at the roots of the minimal polynomial, and
//! with its derivatives at repeated ones. Newton's divided differences give that polynomial.

use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::sign::Known;
use super::{Budget, Expr, Families, Symbol};
use crate::structure::is_nilpotent;
use crate::{Algebra, Error, Multivector};

type Outcome = Result<Multivector<Expr>, Error>;

/// The work after which no formula is looked for.
const MAX_STEPS: u64 = 5_000_000;

/// A function for the Clifford product, with its principal value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// The exponential.
    Exp,
    /// The logarithm.
    Log,
    /// The power with this exponent.
    Power(Expr),
}

impl Function {
    /// The coefficient of this order in the series at `x`.
    fn taylor(&self, x: &Expr, order: i64) -> Result<Expr, Error> {
        let factorial: Expr = (1..=order).map(Expr::from).product();
        match self {
            Self::Exp => Ok(x.exp()? / factorial),
            Self::Log if order == 0 => x.ln(),
            Self::Log => Ok((-x).pow(-order)? / Expr::from(-order)),
            Self::Power(exponent) => {
                let falling: Expr = (0..order).map(|k| exponent - Expr::from(k)).product();
                Ok(x.power(exponent)? * x.pow(-order)? * falling / factorial)
            }
        }
    }
}

impl Algebra<Expr> {
    /// `function` of `a` as a formula, or [`Error::NoClosedForm`].
    ///
    /// It finds those of [`Self::exp_exact`], those of 1 plus a nilpotent element, and those of
    /// constants whose eigenvalues are fractions, but for two that a quadratic gives. A real
    /// element with a negative eigenvalue has [no principal](Error::NoPrincipalValue) root or
    /// logarithm.
    ///
    /// ```
    /// use clifford_core::Algebra;
    /// use clifford_core::symbolic::{Expr, Function};
    ///
    /// let log = Algebra::<Expr>::signature(2, 0, 0)?.function_exact(&Function::Log, &"1 + e12".parse()?)?;
    /// assert_eq!(log.to_string(), "1/2*ln(2) + 1/4*Pi*e12");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn function_exact(&self, function: &Function, a: &Multivector<Expr>) -> Outcome {
        self.check(a)?;
        Budget::new().run(|| {
            let excess = a - Multivector::scalar(Expr::one());
            if *function == Function::Exp {
                match self.exp_nilpotent(a).or_else(|_| self.exp_exact(a)) {
                    Err(Error::NoClosedForm) => {}
                    outcome => return outcome,
                }
            } else if is_nilpotent(self, &excess)? {
                let (mut sum, mut power, mut order) = (Multivector::zero(), a - &excess, 0);
                while !power.is_zero() {
                    sum += &power * function.taylor(&Expr::one(), order)?;
                    (power, order) = (self.mul(&power, &excess)?, order + 1);
                }
                return Ok(sum);
            }
            if !self.inputs(a).all(Expr::is_constant) {
                return Err(Error::NoClosedForm);
            }
            match Budget::new().steps(MAX_STEPS).run(|| self.eigenvalues(a)) {
                Err(Error::TooLarge { .. } | Error::Undecided) => Err(Error::NoClosedForm),
                roots => self.interpolate(function, a, &roots?),
            }
        })
    }

    /// The coefficients of `a` and the entries of the form.
    pub(super) fn inputs<'a>(&'a self, a: &'a Multivector<Expr>) -> impl Iterator<Item = &'a Expr> {
        let (dim, form) = (self.dim(), self.form());
        a.terms()
            .map(|term| term.1)
            .chain((0..dim * dim).filter_map(move |k| form.get(k / dim, k % dim)))
    }

    /// The roots of the minimal polynomial. Repeated ones are neighbours.
    fn eigenvalues(&self, a: &Multivector<Expr>) -> Result<Vec<Expr>, Error> {
        let (coefficients, x) = (self.minimal_polynomial(a)?, Symbol::new("x")?);
        let polynomial =
            coefficients.iter().rfold(Expr::zero(), |sum, next| sum * Expr::from(x) + next);
        let mut roots = Vec::new();
        for family in Families::search(core::slice::from_ref(&polynomial), &[x], false)?.families {
            let (_, root) = family.values.first().ok_or(Error::NoClosedForm)?;
            let mut slope = polynomial.clone();
            while !slope.is_zero()
                && slope.substitute(|v| (v == x).then(|| root.clone()))?.decide_zero()?
            {
                roots.push(root.clone());
                slope = slope.derivative(x)?;
            }
        }
        (roots.len() + 1 == coefficients.len()).then_some(roots).ok_or(Error::NoClosedForm)
    }

    fn interpolate(&self, function: &Function, a: &Multivector<Expr>, roots: &[Expr]) -> Outcome {
        let is_real = self.inputs(a).all(|x| Known::of(x) >= Known::Real);
        if *function != Function::Exp && is_real && roots.iter().any(|x| *x < Expr::zero()) {
            return Err(Error::NoPrincipalValue);
        }
        let taylor = |x, order| match function.taylor(x, order) {
            Err(Error::NotFinite | Error::DivisionByZero) => Err(Error::NoPrincipalValue),
            outcome => outcome,
        };
        let mut column = roots.iter().map(|x| taylor(x, 0)).collect::<Result<Vec<_>, _>>()?;
        let (mut sum, mut product) = (Multivector::zero(), Multivector::scalar(Expr::one()));
        for (order, root) in (1..).zip(roots) {
            sum += &product * column[0].clone();
            product = self.mul(&product, &(a - Multivector::scalar(root.clone())))?;
            let difference = |k: usize| match &roots[k + order] - &roots[k] {
                gap if gap.is_zero() => taylor(&roots[k], order as i64),
                gap => (&column[k + 1] - &column[k]).checked_div(&gap),
            };
            column = (0..roots.len() - order).map(difference).collect::<Result<_, _>>()?;
        }
        Ok(sum)
    }
}
