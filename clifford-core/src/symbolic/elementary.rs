//! The elementary functions of an [`Expr`]. Each takes its principal value, and symbols are real.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;
use num_traits::{One, Zero};

use super::atom::{Atom, root_index};
use super::factors::primes;
use super::polynomial::Polynomial;
use super::sign::Known;
use super::{Budget, Expr, Symbol, budget};
use crate::Error;

type Outcome = Result<Expr, Error>;

/// Turns a limit that an operator meets into an error.
fn guarded(work: impl FnOnce() -> Outcome) -> Outcome {
    Budget::new().run(work)
}

impl Expr {
    /// `sqrt(-1)`. A symbol named `I` is no more than a symbol.
    pub fn imaginary_unit() -> Self {
        Atom::unit().into_expr().unwrap_or_else(|error| budget::fail(error))
    }

    /// The symbol `Pi`, whose value the functions know.
    pub fn pi() -> Self {
        Self::symbol("Pi").unwrap_or_else(|error| budget::fail(error))
    }

    /// Whether it has no symbol but `Pi`.
    pub fn is_constant(&self) -> bool {
        self.is_number() || self.symbols().into_iter().all(Symbol::is_pi)
    }

    /// Whether this is `I*Pi`.
    pub(super) fn is_half_turn(&self) -> bool {
        self.variables().iter().any(|v| v.is_pi()) && *self == Self::imaginary_unit() * Self::pi()
    }

    /// The principal square root. That of `x^2` is `abs(x)`.
    ///
    /// ```
    /// use clifford_core::symbolic::Expr;
    ///
    /// let root = "8*a^2 + 8*b^2".parse::<Expr>()?.sqrt()?;
    /// assert_eq!(root.to_string(), "2*sqrt(2)*sqrt(a^2 + b^2)");
    /// assert_eq!((&root * &root).to_string(), "8*a^2 + 8*b^2");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn sqrt(&self) -> Outcome {
        guarded(|| self.root(2))
    }

    /// The principal value of any power, which is `exp(exponent * ln(self))`.
    pub fn power(&self, exponent: &Self) -> Outcome {
        guarded(|| match exponent.to_fraction() {
            Some((numerator, 1)) => self.pow(numerator),
            Some((numerator, index)) => self.root(index)?.pow(numerator),
            None if self.is_zero() && exponent > &Self::zero() => Ok(Self::zero()),
            None if exponent.is_number() && exponent.denominator().is_one() => {
                Err(Error::TooLarge { what: "bits in an exponent", limit: 63 })
            }
            None => (exponent * self.ln()?).exp(),
        })
    }

    /// A number whose denominator can be the index of a root.
    fn to_fraction(&self) -> Option<(i64, u32)> {
        self.is_number().then_some(())?;
        Some((self.numerator().to_i64()?, root_index(&self.denominator()).ok()?))
    }

    pub(super) fn root(&self, index: u32) -> Outcome {
        let share = Self::one() / Self::from(i64::from(index));
        if self.is_zero() || self.is_one() {
            return Ok(self.clone());
        } else if Known::of(&-self) >= Known::NonNegative {
            return Ok((-self).root(index)? * half_turns(&share)?);
        } else if let Some(side @ (1 | -1)) = (-self * Self::imaginary_unit()).to_i64() {
            return half_turns(&(share * Self::from(side) / Self::from(2)));
        } else if self.is_number() {
            let power = |(prime, count): (Self, i64)| {
                let index = i64::from(index);
                let root = Atom::Root { base: prime.clone(), index: index as u32 }.into_expr()?;
                Ok(prime.pow(count.div_euclid(index))? * root.pow(count.rem_euclid(index))?)
            };
            return primes(self).into_iter().map(power).product();
        } else if let Some((positive, rest)) = self.split_positive() {
            return Ok(positive.root(index)? * rest.root(index)?);
        }
        match self.to_atom() {
            Some(atom @ Atom::Exp { .. }) if Known::of(self) == Known::Positive => {
                return (atom.argument() * share).exp();
            }
            Some(Atom::Root { base, index: inner }) if base.to_i64() != Some(-1) => {
                return base.root(root_index(&Self::from(i64::from(index) * i64::from(*inner)))?);
            }
            _ => {}
        }
        let inverse = self.swapped();
        if self.numerator().is_one() && Known::of(&inverse) >= Known::NonNegative {
            return inverse.root(index)?.reciprocal();
        } else if index == 2
            && let Some((base, rest)) = self.real_square_part()
        {
            return Ok(base.abs()? * rest.root(2)?);
        }
        Atom::Root { base: self.clone(), index }.into_expr()
    }

    /// `(s, r)` with `self = s^2 r`, for a real `s` that is no number.
    fn real_square_part(&self) -> Option<(Self, Self)> {
        let (base, rest) = self.square_part();
        let turned = (&base * Self::imaginary_unit(), -&rest);
        let is_useful = !base.is_number();
        [(base, rest), turned].into_iter().find(|x| is_useful && Known::of(&x.0) >= Known::Real)
    }

    /// A square root with as little as can be under the sign, whichever of the two that is.
    pub(super) fn either_root(&self) -> Outcome {
        let (base, rest) = self.real_square_part().unwrap_or_else(|| (Self::one(), self.clone()));
        match rest.is_written_negative() {
            true => Ok(base * Self::imaginary_unit() * (-rest).root(2)?),
            false => Ok(base * rest.root(2)?),
        }
    }

    /// Two factors other than 1, of which the first is not negative: roots and logarithms split there.
    fn split_positive(&self) -> Option<(Self, Self)> {
        let quotient = self.quotient();
        let mut candidates = Vec::new();
        if quotient.parts().all(|part| part.terms().len() == 1) {
            candidates.push(self.content());
            for (monomial, _) in quotient.numerator.terms() {
                let atoms = monomial.factors().filter(|factor| Symbol::is_atom_id(factor.0));
                let power = |(v, k): (u32, u32)| (Symbol::from_id(v), k);
                let mut atoms: Vec<_> = atoms.map(power).collect();
                atoms.sort();
                candidates.extend(atoms.into_iter().map(|(v, _)| Self::from(v)));
            }
        } else if self.has_exponentials() {
            // A cosine has a denominator here, but is not printed with one.
            return None;
        }
        let denominator = Self::of_polynomial(quotient.denominator().into_owned());
        candidates.extend([self.content(), denominator.swapped()]);
        let splits = |x: &Self| !x.is_one() && x != self && Known::of(x) >= Known::NonNegative;
        let factor = candidates.into_iter().find(splits)?;
        let rest = self.checked_div(&factor).ok()?;
        Some((factor, rest))
    }

    /// The atom that this is, if it is no more than one.
    pub(super) fn to_atom(&self) -> Option<&'static Atom> {
        let (symbol, details) = *self.atoms().first()?;
        (*self == symbol.into()).then_some(&details.atom)
    }

    /// The absolute value. It fails with [`Error::Undecided`] where [`Self::conjugate`] does.
    pub fn abs(&self) -> Outcome {
        guarded(|| match (Known::of(self), Known::of(&-self)) {
            (Known::NonNegative | Known::Positive, _) => Ok(self.clone()),
            (_, Known::NonNegative | Known::Positive) => Ok(-self),
            (Known::Nothing, _) => (self * self.conjugate()?).root(2),
            _ => match self.split_positive() {
                Some((positive, rest)) => Ok(positive * rest.abs()?),
                None if self.is_written_negative() => Atom::Abs(-self).into_expr(),
                None => Atom::Abs(self.clone()).into_expr(),
            },
        })
    }

    /// The exponential.
    ///
    /// ```
    /// use clifford_core::symbolic::Expr;
    ///
    /// let t = Expr::symbol("t")?;
    /// assert_eq!(t.exp()?, t.cosh()? + t.sinh()?);
    /// assert_eq!((t.sin()? * t.cos()?).to_string(), "1/2*sin(2*t)");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn exp(&self) -> Outcome {
        guarded(|| {
            let quotient = self.quotient();
            if quotient.denominator().terms().len() > 1 {
                return self.exp_of_term();
            }
            let terms = quotient.numerator.terms().iter();
            terms.map(|term| self.with_numerator([term.clone()].into()).exp_of_term()).product()
        })
    }

    fn exp_of_term(&self) -> Outcome {
        let (scale, negative) = (self.content(), self.is_written_negative());
        let multiple = if negative { -&scale } else { scale.clone() };
        let kernel = self / &multiple;
        match kernel.to_atom() {
            Some(Atom::Ln(base)) if multiple.to_fraction().is_some() => base.power(&multiple),
            _ if kernel.is_half_turn() => half_turns(&multiple),
            _ if negative => Ok(Atom::Exp { kernel, scale }.into_expr()?.swapped()),
            _ => Atom::Exp { kernel, scale }.into_expr(),
        }
    }

    /// The principal logarithm. That of 0 is [`Error::NotFinite`].
    pub fn ln(&self) -> Outcome {
        guarded(|| {
            if self.is_zero() {
                return Err(Error::NotFinite);
            } else if Known::of(&-self) >= Known::NonNegative {
                return Ok((-self).ln()? + Self::imaginary_unit() * Self::pi());
            } else if self.is_number() {
                let summand = |(prime, count)| Ok(Atom::Ln(prime).into_expr()? * Self::from(count));
                return primes(self).into_iter().map(summand).sum();
            } else if let Some((positive, rest)) = self.split_positive() {
                return Ok(positive.ln()? + rest.ln()?);
            } else if self.numerator().is_one() && Known::of(self) >= Known::NonNegative {
                return Ok(-self.swapped().ln()?);
            }
            match self.to_atom() {
                Some(atom @ Atom::Exp { .. }) if Known::of(self) == Known::Positive => {
                    Ok(atom.argument())
                }
                Some(atom @ Atom::Root { base, .. }) => Ok(base.ln()? * atom.scale()),
                _ => Atom::Ln(self.clone()).into_expr(),
            }
        })
    }

    /// The hyperbolic cosine.
    pub fn cosh(&self) -> Outcome {
        guarded(|| Ok((self.exp()? + (-self).exp()?) / Self::from(2)))
    }

    /// The hyperbolic sine.
    pub fn sinh(&self) -> Outcome {
        guarded(|| Ok((self.exp()? - (-self).exp()?) / Self::from(2)))
    }

    /// The hyperbolic tangent.
    pub fn tanh(&self) -> Outcome {
        guarded(|| self.sinh()?.checked_div(&self.cosh()?))
    }

    /// The cosine.
    pub fn cos(&self) -> Outcome {
        guarded(|| (self * Self::imaginary_unit()).cosh())
    }

    /// The sine.
    pub fn sin(&self) -> Outcome {
        guarded(|| Ok((self * Self::imaginary_unit()).sinh()? * -Self::imaginary_unit()))
    }

    /// The tangent.
    pub fn tan(&self) -> Outcome {
        guarded(|| self.sin()?.checked_div(&self.cos()?))
    }

    /// The complex conjugate. It fails with [`Error::Undecided`] if there is a root or a logarithm
    /// of a value that is not known to be positive.
    pub fn conjugate(&self) -> Outcome {
        guarded(|| {
            self.map_atoms(|symbol, details| match &details.atom {
                _ if details.known >= Known::Real => Ok(symbol.into()),
                atom if atom.is_unit() => Ok(-Self::from(symbol)),
                atom @ Atom::Exp { .. } => atom.argument().conjugate()?.exp(),
                _ => Err(Error::Undecided),
            })
        })
    }

    /// The derivative by one symbol.
    ///
    /// ```
    /// use clifford_core::symbolic::{Expr, Symbol};
    ///
    /// let slope = "x*ln(x)".parse::<Expr>()?.derivative(Symbol::new("x")?)?;
    /// assert_eq!(slope.to_string(), "ln(x) + 1");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn derivative(&self, by: Symbol) -> Outcome {
        guarded(|| {
            let mut slopes = Vec::from([(by, Self::one())]);
            for (symbol, details) in self.atoms() {
                if details.symbols.contains(&by) {
                    let (value, inner) = (Self::from(symbol), details.atom.argument());
                    let outer = match details.atom {
                        Atom::Exp { .. } => value,
                        Atom::Ln(_) => inner.reciprocal()?,
                        _ => (value * details.atom.scale()).checked_div(&inner)?,
                    };
                    slopes.push((symbol, outer * inner.derivative(by)?));
                }
            }
            let slope = |part: &Polynomial| -> Self {
                let partial = |v: Symbol| Self::of_polynomial(part.derivative(v.id()));
                slopes.iter().map(|(v, slope)| partial(*v) * slope).sum()
            };
            let quotient = self.quotient();
            let Some(denominator) = &quotient.denominator else {
                return Ok(slope(&quotient.numerator));
            };
            let inverse = Self::of_polynomial(denominator.clone()).swapped();
            Ok((slope(&quotient.numerator) - self * slope(denominator)) * inverse)
        })
    }
}

/// `exp(I*Pi*count)` for a rational count. Multiples of 15 degrees have formulas in roots.
fn half_turns(count: &Expr) -> Outcome {
    let (unit, number) = (Expr::imaginary_unit(), |k: i64| Expr::from(k));
    let (top, bottom) = count.to_integers().ok_or(Error::Undecided)?;
    let quarters: IBig = (top * IBig::from(4) + &bottom).div_euclid(bottom * IBig::from(2));
    let turned = unit.repeated_product(u64::try_from(&quarters & IBig::from(3)).unwrap_or(0));
    let rest = count - Expr::from_polynomial(Polynomial::constant(quarters)) / number(2);
    let (two, three) = (|| number(2).root(2), || number(3).root(2));
    let side = if rest.is_written_negative() { -&unit } else { unit.clone() };
    let value = match (&rest * number(12)).to_i64().map(i64::abs) {
        Some(0) => Expr::one(),
        Some(1) => two()? * (three()? + number(1) + (three()? - number(1)) * side) / number(4),
        Some(2) => (three()? + side) / number(2),
        Some(_) => two()? * (number(1) + side) / number(2),
        None => {
            let power =
                Atom::Exp { kernel: unit * Expr::pi(), scale: rest.content() }.into_expr()?;
            if rest.is_written_negative() { power.swapped() } else { power }
        }
    };
    Ok(turned * value)
}
