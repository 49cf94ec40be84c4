//! Rewrites the exponentials in a value as the functions that people read.
//!
//! A sum of exponentials can be written in several ways, and the one with the fewest terms is chosen.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::atom::Atom;
use super::polynomial::{Polynomial, Term};
use super::{Expr, Symbol};
use crate::Error;

type Outcome = Result<Expr, Error>;

/// How the real or the imaginary part of an exponent is written.
#[derive(Clone, Copy, PartialEq)]
enum Spelling {
    /// `exp(a + b)`
    Exponential,
    /// `cos(a)*cos(b) - sin(a)*sin(b) + ...`
    Apart,
    /// `cos(a + b) + ...`
    Together,
}

/// Past so many exponentials, writing them apart would take too many terms.
const MAX_APART: usize = 6;

impl Expr {
    /// The same value in atoms that serve only for printing. Its denominator may hold roots.
    pub(super) fn readable(&self) -> Self {
        let direct = self.with_functions();
        let roots = self.atoms().into_iter().filter(|atom| atom.1.atom.order().is_some());
        let roots: Vec<_> = roots.filter(|root| !root.1.atom.is_unit()).collect();
        // `1/(2 + sin(x))` and `a/sqrt(a^2 + 1)` are stored with longer denominators.
        let is_cheap = self.term_count() <= 32
            && roots.len() <= 2
            && roots.iter().all(|root| root.1.atom.order() == Some(2));
        let may_help = self.has_exponentials() || !roots.is_empty() && !self.is_constant();
        let is_product = self.quotient().denominator().terms().len() == 1
            && roots.iter().all(|x| x.1.symbols.is_empty());
        if !is_cheap || !may_help || is_product || direct.denominator_is_number() {
            return direct;
        }
        let flipped = self.reciprocal().map(|inverse| inverse.exact().with_functions().swapped());
        flipped.ok().filter(|flipped| flipped.weight() < direct.weight()).unwrap_or(direct)
    }

    fn denominator_is_number(&self) -> bool {
        self.quotient().denominator().as_constant().is_some()
    }

    /// Terms, then imaginary units, then factors.
    pub(super) fn weight(&self) -> (usize, bool, usize) {
        let quotient = self.quotient();
        let parts = || quotient.parts().filter(|part| part.as_constant().is_none());
        let terms = || parts().flat_map(Polynomial::terms);
        let is_complex = self.atoms().iter().any(|atom| atom.1.atom.is_unit());
        (terms().count(), is_complex, terms().map(|term| term.0.factors().count()).sum())
    }

    fn with_functions(&self) -> Self {
        let Some(exponents) = Exponents::of(self).ok().filter(|found| !found.0.is_empty()) else {
            return self.clone();
        };
        let ways = |is_used: bool| match (is_used, exponents.0.len()) {
            (false, _) => &[Spelling::Together][..],
            (_, 2..=MAX_APART) => &[Spelling::Together, Spelling::Apart, Spelling::Exponential],
            _ => &[Spelling::Together, Spelling::Exponential],
        };
        let [real, imaginary] = [0, 1].map(|k| exponents.0.iter().any(|x| !x.parts[k].is_zero()));
        let mut candidates = Vec::new();
        for &angles in ways(imaginary) {
            for &growth in ways(real).iter().rev() {
                candidates.extend(exponents.write(self, [growth, angles], true));
                if growth == Spelling::Exponential
                    && self.quotient().denominator().terms().len() > 1
                {
                    candidates.extend(exponents.write(self, [growth, angles], false));
                }
            }
        }
        candidates.into_iter().min_by_key(Self::weight).unwrap_or_else(|| self.clone())
    }

    /// Changes the sign of the imaginary unit, and takes every root and logarithm for real.
    pub(super) fn mirrored(&self) -> Outcome {
        self.map_atoms(|symbol, details| match &details.atom {
            atom if atom.is_unit() => Ok(-Self::from(symbol)),
            atom @ Atom::Exp { .. } => atom.argument().mirrored()?.exp(),
            _ => Ok(symbol.into()),
        })
    }
}

/// `exp(a + I*b)` as a variable of a quotient.
struct Exponent {
    symbol: Symbol,
    /// `a` and `b`.
    parts: [Expr; 2],
    /// Its lowest and its highest power in the denominator.
    range: [u32; 2],
}

struct Exponents(Vec<Exponent>);

impl Exponents {
    fn of(x: &Expr) -> Result<Self, Error> {
        let (quotient, mut all) = (x.quotient(), Vec::new());
        let denominator = quotient.denominator();
        for (symbol, details) in x.atoms() {
            if let Atom::Exp { .. } = details.atom {
                let whole = details.atom.argument();
                let real = (&whole + whole.mirrored()?) / Expr::from(2);
                let imaginary = (&real - whole) * Expr::imaginary_unit();
                let powers = || denominator.terms().iter().map(|x| x.0.exponent(symbol.id()));
                let range = [powers().min(), powers().max()].map(Option::unwrap_or_default);
                all.push(Exponent { symbol, parts: [real, imaginary], range });
            }
        }
        Ok(Self(all))
    }

    /// Both parts of `x` are divided by a power of each exponential. If `centred`, that makes the
    /// denominator symmetric, as a cosine is.
    fn write(&self, x: &Expr, spellings: [Spelling; 2], centred: bool) -> Outcome {
        let part = |polynomial: &Polynomial| {
            let mut groups: BTreeMap<Vec<u32>, Vec<Term>> = BTreeMap::new();
            for (monomial, value) in polynomial.terms() {
                let powers = self.0.iter().map(|x| monomial.exponent(x.symbol.id())).collect();
                let rest = monomial.filter(|v| self.0.iter().all(|x| x.symbol.id() != v));
                groups.entry(powers).or_default().push((rest, value.clone()));
            }
            let summand = |(powers, terms): (Vec<u32>, _)| {
                let factor = self.product(&powers, spellings, centred)?;
                Ok(Expr::of_polynomial(Polynomial::new(terms)) * factor)
            };
            groups.into_iter().map(summand).sum::<Outcome>()
        };
        let quotient = x.quotient();
        part(&quotient.numerator)?.checked_div(&part(&quotient.denominator())?)
    }

    fn product(&self, powers: &[u32], spellings: [Spelling; 2], centred: bool) -> Outcome {
        let (mut product, mut exponent) = (Expr::one(), Expr::zero());
        let units = [Expr::one(), Expr::imaginary_unit()];
        for (k, names) in [["cosh", "sinh"], ["cos", "sin"]].into_iter().enumerate() {
            let multiples = self.0.iter().zip(powers).map(|(x, &power)| {
                let centred = centred || !x.parts[1].is_zero();
                let twice =
                    2 * i64::from(power) - i64::from(x.range[0] + x.range[usize::from(centred)]);
                &x.parts[k] * Expr::from(twice) / Expr::from(2)
            });
            match spellings[k] {
                Spelling::Exponential => exponent += multiples.sum::<Expr>() * &units[k],
                Spelling::Together => product *= euler(names, &units[k], multiples.sum())?,
                Spelling::Apart => {
                    product *=
                        multiples.map(|x| euler(names, &units[k], x)).product::<Outcome>()?;
                }
            }
        }
        if !exponent.is_zero() {
            product *= Atom::Shown("exp", exponent).into_expr()?;
        }
        Ok(product)
    }
}

/// `even(x) + unit*odd(x)`, with no minus at the start of an argument.
fn euler([even, odd]: [&'static str; 2], unit: &Expr, x: Expr) -> Outcome {
    if x.is_zero() {
        return Ok(Expr::one());
    }
    let (unit, x) = if x.is_written_negative() { (-unit, -x) } else { (unit.clone(), x) };
    Ok(Atom::Shown(even, x.clone()).into_expr()? + unit * Atom::Shown(odd, x).into_expr()?)
}
