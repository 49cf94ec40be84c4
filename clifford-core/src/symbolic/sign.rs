//! What is known of a value whatever real numbers its symbols are: whether it is real, and its sign.

use core::cmp::Ordering;

use dashu_int::Sign;
use num_traits::Zero;

use super::atom::Atom;
use super::monomial::Monomial;
use super::polynomial::Polynomial;
use super::{Expr, Symbol, numeric};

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
            Self::Nothing if !x.is_own_conjugate() => Self::Nothing,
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
            let plain = if symbol.is_positive() { Self::Positive } else { Self::Real };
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
    fn is_own_conjugate(&self) -> bool {
        let exact = self.exact();
        exact.conjugated().is_ok_and(|conjugate| conjugate.equals(&exact) == Ok(true))
    }

    /// Whether it is certainly not real. The root of a symbol may be.
    pub(super) fn is_complex(&self) -> bool {
        match self.is_constant() {
            true => Known::of(self) < Known::Real,
            false => self.exact().mirrored().is_ok_and(|x| x.equals(&self.exact()) == Ok(false)),
        }
    }
}
