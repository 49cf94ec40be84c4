//! The elementary functions of an [`Expr`]. Each takes its principal value, and symbols are real.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;
use num_complex::Complex;
use num_traits::{One, Zero};

use super::atom::{Atom, root_index};
use super::factors::primes;
use super::float::Summand;
use super::polynomial::Polynomial;
use super::sign::Known;
use super::{Budget, Expr, Symbol, budget};
use crate::Error;

type Outcome = Result<Expr, Error>;

/// From the logarithms of the sizes of an argument and a result, that of a bound on the slope.
type Slope = fn(f64, f64) -> f64;

const WAVE: Slope = |_, result| result.max(0.0) + 0.5;
const TANGENT: Slope = |_, result| 2.0 * result.max(0.0) + 1.0;

impl Expr {
    /// A limit that an operator meets becomes an error, and the result keeps the conditions.
    pub(super) fn guarded(&self, work: impl FnOnce() -> Outcome) -> Outcome {
        Budget::new().run(|| Ok(work()?.heeding(self)))
    }

    /// A function of a constant float is rounded once, at the end.
    fn function(&self, slope: Slope, formula: impl Fn(&Self) -> Outcome) -> Outcome {
        self.guarded(|| match self.float().filter(|_| self.is_constant()) {
            Some(float) => self.function_of_float(float, formula, slope),
            None => formula(self),
        })
    }

    /// The size of the coefficient of a float with one term, and the rest, which is exact.
    fn split_float(&self) -> Option<(Self, Self)> {
        let float = self.float().filter(|float| float.bottom.is_none())?;
        let [only] = &float.top[..] else { return None };
        let sign = Self::from(if only.value.is_written_negative() { -1 } else { 1 });
        Some((only.coefficient() * &sign, &only.unit * sign))
    }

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
        self.root(2)
    }

    /// The principal value of any power, which is `exp(exponent * ln(self))`.
    pub fn power(&self, exponent: &Self) -> Outcome {
        let power = self.guarded(|| match exponent.exact().to_fraction() {
            Some((numerator, 1)) if exponent.float().is_none() => self.pow(numerator),
            _ if self.is_zero() && exponent > &Self::zero() => Ok(Self::zero()),
            _ if self.is_zero() && exponent < &Self::zero() => Err(Error::DivisionByZero),
            _ if self.is_constant()
                && exponent.is_constant()
                && (self.float().is_some() || exponent.float().is_some()) =>
            {
                self.power_of_floats(exponent)
            }
            Some((numerator, index)) if exponent.float().is_none() || index <= 2 => {
                Ok(self.root(index)?.pow(numerator)? * Self::one().like(exponent))
            }
            None if exponent.is_number() && exponent.exact().denominator().is_one() => {
                Err(Error::TooLarge { what: "bits in an exponent", limit: 63 })
            }
            _ => (exponent * self.ln()?).exp(),
        });
        Ok(power?.heeding(exponent))
    }

    fn power_of_floats(&self, exponent: &Self) -> Outcome {
        let (base, size) = (self * Self::one().like(exponent), exponent.log_modulus()?);
        let power = |base: &Self| match exponent.exact().to_fraction() {
            Some((numerator, _)) if numerator.unsigned_abs() < 1024 => {
                base.power(&exponent.exact())
            }
            _ => {
                Atom::Exp { kernel: exponent.exact() * base.ln()?, scale: Self::one() }.into_expr()
            }
        };
        match base.float() {
            Some(float) => base.function_of_float(float, power, |x, result| size + result - x),
            None => power(&base),
        }
    }

    /// A number whose denominator can be the index of a root.
    fn to_fraction(&self) -> Option<(i64, u32)> {
        self.is_number().then_some(())?;
        Some((self.numerator().to_i64()?, root_index(&self.denominator()).ok()?))
    }

    pub(super) fn root(&self, index: u32) -> Outcome {
        self.function(|x, result| result - x, |x| x.root_formula(index))
    }

    fn root_formula(&self, index: u32) -> Outcome {
        let share = Self::one() / Self::from(i64::from(index));
        if self.is_zero() {
            return Ok(Self::zero());
        } else if self.is_one() {
            return Ok(Self::one());
        } else if let Some((size, rest)) = self.split_float() {
            return Ok(size.root(index)? * rest.root(index)?);
        } else if self.float().is_some() {
            return Atom::Root { base: self.clone(), index }.into_expr();
        } else if Known::of(&-self) >= Known::NonNegative {
            return Ok(((-self).root(index)? * half_turns(&share)?).taking_real(self));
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
            return Ok((positive.root(index)? * rest.root(index)?).taking_real(&positive));
        }
        match self.to_atom() {
            Some(atom @ Atom::Exp { .. }) if Known::of(self) == Known::Positive => {
                return Ok((atom.argument() * share).exp()?.taking_real(self));
            }
            Some(Atom::Root { base, index: inner }) if base.to_i64() != Some(-1) => {
                return base.root(root_index(&Self::from(i64::from(index) * i64::from(*inner)))?);
            }
            _ => {}
        }
        if let Some((modulus, angle)) = self.polar() {
            return Ok(modulus.root(index)? * (angle * share).exp()?);
        }
        let inverse = self.swapped();
        if self.numerator().is_one() && Known::of(&inverse) >= Known::NonNegative {
            return Ok(inverse.root(index)?.reciprocal()?.taking_real(self));
        } else if index == 2
            && let Some((base, rest)) = self.real_square_part()
        {
            return Ok((base.abs()? * rest.root(2)?).taking_real(&base));
        }
        Atom::Root { base: self.clone(), index }.into_expr()
    }

    /// The modulus of a constant that is not real, and `I` times its angle, if that has a formula:
    /// the constant is an exponential, or its angle is a multiple of 1.5 degrees or a simple share.
    fn polar(&self) -> Option<(Self, Self)> {
        let is_complex = self.is_constant() && Known::of(self) < Known::Real;
        let point = is_complex.then(|| self.sampled())??.value;
        let angle = point.im.atan2(point.re);
        let own = self
            .atoms()
            .into_iter()
            .filter(|atom| !atom.1.is_algebraic && atom.1.known < Known::Real);
        let own = own.filter(|atom| matches!(atom.1.atom, Atom::Exp { .. }));
        let own = own.flat_map(|atom| [atom.1.atom.argument(), -atom.1.atom.argument()]);
        // The principal angle may be some half turns away.
        let own = own.filter_map(|x| {
            let missing = ((angle - x.sampled()?.value.im) / core::f64::consts::PI).round();
            let shift = Self::from(missing as i64) * Self::imaginary_unit() * Self::pi();
            (missing.abs() < 1e6).then(|| x + shift)
        });
        let turns = angle / core::f64::consts::PI;
        let parts = (1..=120)
            .find(|&k| (turns * f64::from(k) - (turns * f64::from(k)).round()).abs() < 1e-9);
        let share = parts
            .map(|k| Self::from((turns * f64::from(k)).round() as i64) / Self::from(i64::from(k)));
        let shares = share.map(|share| share * Self::imaginary_unit() * Self::pi());
        let is_principal = |x: &Self| {
            x.sampled().is_some_and(|x| (x.value - Complex::new(0.0, angle)).l1_norm() < 1e-6)
        };
        own.chain(shares).filter(is_principal).find_map(|angle| {
            let modulus = self * (-&angle).exp().ok()?;
            // Written without `I`, if it can be.
            let modulus = (&modulus
                + modulus.conjugated().ok().filter(|x| x.equals(&modulus) == Ok(true))?)
                / Self::from(2);
            (Known::of(&modulus) == Known::Positive && angle.conjugated().ok()? == -&angle)
                .then_some((modulus, angle))
        })
    }

    /// `(s, r)` with `self = s^2 r`, for a real `s` that is no number.
    pub(super) fn real_square_part(&self) -> Option<(Self, Self)> {
        let (base, rest) = self.square_part();
        // A float stays a factor of a sum, and leaves a product alone.
        let (base, rest) =
            (if base.term_count() > 1 { base.like(self) } else { base }, rest.like(self));
        let turned = (&base * Self::imaginary_unit(), -&rest);
        let is_useful = !base.is_number();
        [(base, rest), turned].into_iter().find(|x| is_useful && Known::of(&x.0) >= Known::Real)
    }

    /// A square root with as little as can be under the sign, whichever of the two that is.
    pub(super) fn either_root(&self) -> Outcome {
        let (base, rest) = self.real_square_part().unwrap_or_else(|| (Self::one(), self.clone()));
        let is_negative = match rest.partial_cmp(&Self::zero()).filter(|_| rest.is_constant()) {
            Some(sign) => sign.is_lt(),
            None => rest.is_written_negative(),
        };
        let root =
            if is_negative { Self::imaginary_unit() * (-rest).root(2)? } else { rest.root(2)? };
        // Whatever the symbols are, its square is right.
        Ok((base * root).without_provisos().heeding(self))
    }

    /// Two factors other than 1, of which the first is not negative: roots and logarithms split there.
    fn split_positive(&self) -> Option<(Self, Self)> {
        self.float().is_none().then_some(())?;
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
        self.function(|_, _| 0.0, Self::abs_formula)
    }

    fn abs_formula(&self) -> Outcome {
        match (Known::of(self), Known::of(&-self)) {
            (Known::NonNegative | Known::Positive, _) => Ok(self.clone().taking_real(self)),
            (_, Known::NonNegative | Known::Positive) => Ok((-self).taking_real(self)),
            _ if self.is_zero() => Ok(Self::zero()),
            (Known::Nothing, _) => (self * self.conjugate()?).root(2),
            _ => match self.split_float().or_else(|| self.split_positive()) {
                Some((positive, rest)) => Ok((rest.abs()? * &positive).taking_real(&positive)),
                None if self.is_written_negative() => Atom::Abs(-self).into_expr(),
                None => Atom::Abs(self.clone()).into_expr(),
            },
        }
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
        self.function(|_, result| result, Self::exp_formula)
    }

    fn exp_formula(&self) -> Outcome {
        let quotient = self.quotient();
        match self.float() {
            _ if self.is_zero() => Ok(Self::one()),
            Some(float) if float.bottom.is_none() => {
                let terms = float.top.iter().map(|x| x.coefficient() * &x.unit);
                let (constants, others): (Vec<_>, Vec<_>) = terms.partition(Self::is_constant);
                let factor = |x: Self| if x.float().is_some() { x.exp_of_float() } else { x.exp() };
                let constant = constants.into_iter().sum::<Self>().exp();
                others.into_iter().map(factor).chain([constant]).product()
            }
            Some(_) => self.exp_of_float(),
            None if quotient.denominator().terms().len() > 1 => self.exact().exp_of_term(),
            None => {
                let terms = quotient.numerator.terms().iter();
                terms.map(|term| self.with_numerator([term.clone()].into()).exp_of_term()).product()
            }
        }
    }

    /// A float stays in the kernel, so that it is printed as one.
    fn exp_of_float(&self) -> Outcome {
        let atom = |kernel| Atom::Exp { kernel, scale: Self::one() }.into_expr();
        if self.is_written_negative() { atom(-self)?.reciprocal() } else { atom(self.clone()) }
    }

    fn exp_of_term(&self) -> Outcome {
        let (scale, negative) = (self.content(), self.is_written_negative());
        let multiple = if negative { -&scale } else { scale.clone() };
        let kernel = self / &multiple;
        match kernel.to_atom() {
            // As in `x^(y - 1)`, nobody wrote this division, so it must not forbid a limit.
            Some(Atom::Ln(base)) if multiple.to_fraction().is_some() => {
                if negative {
                    base.power(&scale)?.reciprocal()
                } else {
                    base.power(&scale)
                }
            }
            _ if kernel.is_half_turn() => half_turns(&multiple),
            _ if negative => Ok(Atom::Exp { kernel, scale }.into_expr()?.swapped()),
            _ => Atom::Exp { kernel, scale }.into_expr(),
        }
    }

    /// The principal logarithm. That of 0 is [`Error::NotFinite`].
    pub fn ln(&self) -> Outcome {
        self.function(|x, _| -x, Self::ln_formula)
    }

    fn ln_formula(&self) -> Outcome {
        if self.is_zero() {
            return Err(Error::NotFinite);
        } else if self.equals(&Self::one()) == Ok(true) {
            return Ok(Self::zero());
        } else if Known::of(&-self) >= Known::NonNegative {
            return Ok(((-self).ln()? + Self::imaginary_unit() * Self::pi()).taking_real(self));
        } else if self.is_number() {
            let summand = |(prime, count)| Ok(Atom::Ln(prime).into_expr()? * Self::from(count));
            return primes(self).into_iter().map(summand).sum();
        } else if let Some((positive, rest)) = self.split_positive() {
            return Ok((positive.ln()? + rest.ln()?).taking_real(&positive));
        } else if self.numerator().is_one() && Known::of(self) >= Known::NonNegative {
            return Ok((-self.swapped().ln()?).taking_real(self));
        } else if let Some((modulus, angle)) = self.polar() {
            return Ok(modulus.ln()? + angle);
        }
        match self.to_atom() {
            Some(atom @ Atom::Exp { .. }) if Known::of(self) == Known::Positive => {
                Ok(atom.argument().taking_real(self))
            }
            Some(atom @ Atom::Root { base, .. }) => Ok(base.ln()? * atom.scale()),
            _ => Atom::Ln(self.clone()).into_expr(),
        }
    }

    /// The hyperbolic cosine.
    pub fn cosh(&self) -> Outcome {
        self.function(WAVE, |x| Ok((x.exp()? + (-x).exp()?) / Self::from(2)))
    }

    /// The hyperbolic sine.
    pub fn sinh(&self) -> Outcome {
        self.function(WAVE, |x| Ok((x.exp()? - (-x).exp()?) / Self::from(2)))
    }

    /// The hyperbolic tangent.
    pub fn tanh(&self) -> Outcome {
        self.function(TANGENT, |x| x.sinh()?.checked_div(&x.cosh()?))
    }

    /// The cosine.
    pub fn cos(&self) -> Outcome {
        self.function(WAVE, |x| (x * Self::imaginary_unit()).cosh())
    }

    /// The sine.
    pub fn sin(&self) -> Outcome {
        self.function(WAVE, |x| Ok((x * Self::imaginary_unit()).sinh()? * -Self::imaginary_unit()))
    }

    /// The tangent.
    pub fn tan(&self) -> Outcome {
        self.function(TANGENT, |x| x.sin()?.checked_div(&x.cos()?))
    }

    /// The complex conjugate. It fails with [`Error::Undecided`] if there is a root or a logarithm
    /// of a formula that may be negative.
    pub fn conjugate(&self) -> Outcome {
        self.guarded(|| Ok(self.conjugated()?.taking_real(self)))
    }

    /// The conjugate for real symbols, without a note of that.
    pub(super) fn conjugated(&self) -> Outcome {
        let is_off_cut = |x: &Self| {
            x.is_constant() && x.sampled().is_some_and(|x| x.value.im.abs() > 1e-9 * x.size)
        };
        self.map_atoms(|symbol, details| match &details.atom {
            _ if details.known >= Known::Real => Ok(symbol.into()),
            atom if atom.is_unit() => Ok(-Self::from(symbol)),
            atom @ Atom::Exp { .. } => atom.argument().conjugated()?.exp(),
            // Made directly, since the rules that did not simplify this atom would ask again.
            Atom::Root { base, index } if is_off_cut(base) => {
                Atom::Root { base: base.conjugated()?, index: *index }.into_expr()
            }
            Atom::Ln(x) if is_off_cut(x) => Atom::Ln(x.conjugated()?).into_expr(),
            _ => Err(Error::Undecided),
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
        self.guarded(|| {
            if let Some(float) = self.float() {
                let slope = |part: &[Summand]| {
                    part.iter()
                        .map(|x| Ok(x.coefficient() * x.unit.derivative(by)?))
                        .sum::<Outcome>()
                };
                let Some(bottom) = &float.bottom else { return slope(&float.top) };
                return (slope(&float.top)? - self * slope(bottom)?)
                    .checked_div(&self.denominator());
            }
            let mut slopes = Vec::from([(by, Self::one())]);
            for (symbol, details) in self.atoms() {
                if details.symbols.contains(&by) {
                    let (value, inner) = (Self::from(symbol), details.atom.argument());
                    let outer = match details.atom {
                        Atom::Exp { .. } => value,
                        Atom::Ln(_) => inner.reciprocal()?,
                        Atom::Abs(_) => value.checked_div(&inner)?.taking_real(&inner),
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
