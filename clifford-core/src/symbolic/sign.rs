//! What is known of a value whatever real numbers its symbols are: its sign, and whether it is zero.

use core::cmp::Ordering;

use dashu_int::Sign;
use num_traits::Zero;

use super::atom::Atom;
use super::monomial::Monomial;
use super::polynomial::Polynomial;
use super::{Budget, Expr, Symbol, numeric};
use crate::Error;

/// Each implies those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Known {
    Nothing,
    Real,
    NonNegative,
    Positive,
}

impl Known {
    pub(super) fn of(x: &Expr) -> Self {
        let quotient = x.quotient();
        let [top, bottom] = [&quotient.numerator, &quotient.denominator()].map(Self::of_polynomial);
        match top.min(bottom) {
            Self::NonNegative | Self::Positive => top,
            Self::Nothing if x.conjugate().as_ref() != Ok(x) => Self::Nothing,
            _ if x.is_number() || !x.is_constant() => Self::Real,
            _ if numeric::sign(x) == Some(Ordering::Greater) => Self::Positive,
            _ => Self::Real,
        }
    }

    /// What the terms show, one by one.
    pub(super) fn of_polynomial(polynomial: &Polynomial) -> Self {
        let (mut least, mut most) = (Self::Positive, Self::NonNegative);
        for (monomial, value) in polynomial.terms() {
            let cap = if value.sign() == Sign::Negative { Self::Real } else { Self::Positive };
            let known = Self::of_monomial(monomial).min(cap);
            (least, most) = (least.min(known), most.max(known));
        }
        if least >= Self::NonNegative { most } else { least }
    }

    fn of_monomial(monomial: &Monomial) -> Self {
        let factor = |(variable, exponent): (u32, u32)| {
            let symbol = Symbol::from_id(variable);
            let plain = if symbol.is_pi() { Self::Positive } else { Self::Real };
            match symbol.details().map_or(plain, |details| details.known) {
                Self::Real if exponent % 2 == 0 => Self::NonNegative,
                known => known,
            }
        };
        monomial.factors().map(factor).min().unwrap_or(Self::Positive)
    }

    pub(super) fn of_atom(atom: &Atom) -> Self {
        match atom {
            Atom::Shown(..) => Self::Nothing,
            Atom::Abs(_) => Self::NonNegative,
            _ => match (atom, Self::of(&atom.argument())) {
                (_, Self::Nothing) => Self::Nothing,
                (Atom::Exp { .. }, _) => Self::Positive,
                (_, Self::Real) => Self::Nothing,
                (Atom::Ln(x), _) if *x > Expr::from(1) => Self::Positive,
                (Atom::Ln(_), _) => Self::Real,
                (_, known) => known,
            },
        }
    }
}

/// Two values are ordered if their difference is a real constant that can be told from zero, or if
/// the signs of its terms show it, as for `x^2 + 1` and 0.
impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let difference = self - other;
        if difference.is_zero() {
            Some(Ordering::Equal)
        } else if difference.is_number() {
            Some(if difference.is_written_negative() { Ordering::Less } else { Ordering::Greater })
        } else if Known::of(&difference) == Known::Positive {
            Some(Ordering::Greater)
        } else {
            (Known::of(&-difference) == Known::Positive).then_some(Ordering::Less)
        }
    }
}

impl Expr {
    /// Whether the two are equal for all real values of their symbols.
    ///
    /// `==` compares forms, and may miss an identity such as `sqrt(3 + 2*sqrt(2)) = 1 + sqrt(2)`.
    /// This gives `false` only with a proof, and otherwise [`Error::Undecided`]. The form is a proof
    /// for formulas of symbols, `Pi`, `sqrt(-1)`, real roots of small numbers, and exponential or
    /// trigonometric functions of polynomials without a constant term. For the others it looks for
    /// a point where the two differ by more than the error of their computation.
    ///
    /// ```
    /// use clifford_core::{Error, symbolic::Expr};
    ///
    /// let equal = |a: &str, b: &str| a.parse::<Expr>()?.equals(&b.parse()?);
    /// assert_eq!(equal("sin(2*x)", "2*sin(x)*cos(x)"), Ok(true));
    /// assert_eq!(equal("sqrt(x^2)", "x"), Ok(false));
    /// assert_eq!(equal("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"), Ok(true));
    /// assert_eq!(equal("(7 + 5*sqrt(2))^(1/3)", "1 + sqrt(2)"), Err(Error::Undecided));
    /// ```
    pub fn equals(&self, other: &Self) -> Result<bool, Error> {
        if self == other || !self.has_atoms() && !other.has_atoms() {
            return Ok(self == other);
        }
        Budget::new().run(|| {
            let difference = self - other;
            let is_size = |x: &Self| Known::of(x) >= Known::NonNegative;
            if difference.atoms().iter().all(|atom| is_independent(&atom.1.atom)) {
                Ok(difference.is_zero())
            } else if numeric::is_nonzero_somewhere(&difference) {
                Ok(false)
            } else if is_size(self) && is_size(other) && self * self == other * other {
                Ok(true)
            } else {
                Err(Error::Undecided)
            }
        })
    }
}

/// Whether such atoms have no relations but those that the canonical form applies. Real roots of
/// different primes have none (Besicovitch), nor have exponentials of different monomials (Ax).
fn is_independent(atom: &Atom) -> bool {
    match atom {
        // Trial division has shown a number of this size to be prime.
        Atom::Root { base, .. } => base.to_i64().is_some_and(|base| base < 1 << 32),
        Atom::Exp { kernel, .. } => {
            kernel.term_count() == 1
                && !kernel.is_constant()
                && kernel.atoms().iter().all(|inner| inner.1.atom.is_unit())
        }
        Atom::Shown(..) => true,
        Atom::Abs(_) | Atom::Ln(_) => false,
    }
}
