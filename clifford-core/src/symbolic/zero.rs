//! The one test for zero. It answers yes, no, or that it cannot tell, and never guesses.
//!
//! 1. Without relations between its atoms, a value is zero only if its form is.
//! 2. A value that is clearly not zero at one point is not zero.
//! 3. Terms are gathered by what is not algebraic in them, and [`algebraic`] tests each sum.
//! 4. A small sum of logarithms is zero if its exponential is 1.
//! 5. Two sizes with equal squares are equal.

use alloc::vec::Vec;
use core::cell::Cell;
use std::collections::HashMap;

use dashu_int::Sign;
use num_traits::Zero;

use super::atom::Atom;
use super::expr::Value;
use super::float::Float;
use super::monomial::Monomial;
use super::polynomial::{Polynomial, Term};
use super::sign::Known;
use super::{Budget, Expr, Symbol, algebraic, balanced, numeric};
use crate::Error;

/// The work after which the test gives up.
const MAX_STEPS: u64 = 50_000_000;

/// Each squaring removes at most one root.
const MAX_SQUARINGS: usize = 3;

std::thread_local! {
    static DOUBT: Cell<Option<Expr>> = const { Cell::new(None) };
}

impl Expr {
    /// Whether the two are equal for all real values of their symbols, or [`Error::Undecided`].
    ///
    /// `==` compares forms, and may miss an identity. This gives each answer only with a proof,
    /// and floats are equal within [their errors](Self::to_float). It decides formulas of symbols,
    /// `Pi`, algebraic numbers, and exponential or trigonometric functions of polynomials.
    /// Algebraic numbers include nested roots and roots of unity, up to a degree of some hundreds.
    /// It also decides sums of rational multiples of their logarithms.
    ///
    /// `is_zero` and every division ask the same test, and so do the ranks and pivots built on them.
    ///
    /// ```
    /// use clifford_core::{Error, symbolic::Expr};
    ///
    /// let equal = |a: &str, b: &str| a.parse::<Expr>()?.equals(&b.parse()?);
    /// assert_eq!(equal("sin(2*x)", "2*sin(x)*cos(x)"), Ok(true));
    /// assert_eq!(equal("sqrt(x^2)", "x"), Ok(false));
    /// assert_eq!(equal("(7 + 5*sqrt(2))^(1/3)", "1 + sqrt(2)"), Ok(true));
    /// assert_eq!(equal("ln(3 + 2*sqrt(2))", "2*ln(1 + sqrt(2))"), Ok(true));
    /// assert_eq!(equal("ln(3 + 2*sqrt(2))^2", "4*ln(1 + sqrt(2))^2"), Err(Error::Undecided));
    /// ```
    pub fn equals(&self, other: &Self) -> Result<bool, Error> {
        if self.value == other.value
            || self.is_canonical()
                && other.is_canonical()
                && !(self.has_atoms() && other.has_atoms())
        {
            return Ok(self.value == other.value);
        }
        Budget::new().run(|| (self - other).decide_zero())
    }

    /// A value that `is_zero` has taken as not zero without a proof, on this thread and since the
    /// last call. What was computed in that time holds only if it is not. Or it is a float that elimination
    /// has divided by, though most of its digits may be wrong.
    ///
    /// ```
    /// use clifford_core::symbolic::Expr;
    /// use num_traits::Zero;
    ///
    /// let hidden: Expr = "ln(3 + 2*sqrt(2))^2 - 4*ln(1 + sqrt(2))^2".parse()?;
    /// assert!(!hidden.is_zero());
    /// assert_eq!(Expr::take_doubt(), Some(hidden));
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn take_doubt() -> Option<Self> {
        DOUBT.take()
    }

    /// Whether it has no float, and no other value of that kind is equal to it in another form.
    pub fn is_canonical(&self) -> bool {
        self.float().is_none()
            && (!self.has_atoms() || self.has_independent_atoms() && !self.has_root_below())
    }

    #[inline]
    pub(crate) fn is_literal_zero(&self) -> bool {
        matches!(self.value, Value::Small(0, _))
    }

    /// For `is_zero`, which cannot fail.
    pub(super) fn is_hidden_zero(&self) -> bool {
        self.decide_zero().unwrap_or_else(|_| {
            DOUBT.set(Some(self.clone()));
            false
        })
    }

    /// Whether most of a constant's digits may be wrong. Products would not carry so large a bound.
    pub(crate) fn is_worn(&self) -> bool {
        self.float().is_some_and(Float::is_worn) && self.is_constant() && !self.is_literal_zero()
    }

    pub(crate) fn doubt_if_worn(&self) {
        if self.is_worn() {
            DOUBT.set(Some(self.clone()));
        }
    }

    pub(super) fn decide_zero(&self) -> Result<bool, Error> {
        self.decide_zero_within(MAX_SQUARINGS).ok_or(Error::Undecided)
    }

    fn decide_zero_within(&self, squarings: usize) -> Option<bool> {
        // No atom is zero everywhere, so one term is not.
        if !self.has_atoms() || self.quotient().numerator.terms().len() == 1 {
            return Some(self.is_literal_zero());
        }
        let numerator = &self.quotient().numerator;
        if self.has_independent_atoms()
            || numeric::sample(numerator).is_some_and(|x| !x.is_near(0.0))
        {
            return Some(false);
        }
        let work = || Ok::<_, Error>(prove(numerator, squarings));
        Budget::new().steps(MAX_STEPS).run(work).ok().flatten()
    }

    /// Whether its atoms have no relations but those that the canonical form applies. Real roots
    /// of different primes have none (Besicovitch), nor have exponentials of different monomials (Ax).
    pub(super) fn has_independent_atoms(&self) -> bool {
        let atoms = self.atoms();
        let is_independent = |atom: &Atom| match atom {
            // Trial division has shown a number of this size to be prime.
            Atom::Root { base, .. } => base.to_i64().is_some_and(|base| base < 1 << 32),
            Atom::Exp { kernel, .. } => {
                kernel.term_count() == 1
                    && kernel.float().is_none()
                    && kernel.content() == Self::from(1)
                    && !kernel.is_constant()
                    && kernel.atoms().iter().all(|inner| inner.0.is_unit())
            }
            _ => false,
        };
        // What serves only for printing is never tested.
        atoms.iter().any(|atom| matches!(atom.1.atom, Atom::Shown(..)))
            || atoms
                .iter()
                .all(|atom| is_independent(&atom.1.atom) && !Self::has_akin(atom.0, &atoms))
    }

    /// The fraction that a constant with roots is, if it is one. Otherwise the value itself.
    pub(super) fn recognised(self) -> Self {
        let is_algebraic = |symbol: &Symbol| symbol.details().is_some_and(|x| x.is_algebraic);
        if !self.has_atoms()
            || !self.variables().iter().all(is_algebraic)
            || self.term_count() < 2
            || self.has_independent_atoms()
        {
            return self;
        }
        let fraction = {
            let quotient = self.quotient();
            let bottom = quotient.denominator();
            // The roots are mostly algebraic integers, and a fraction among those is an integer.
            let scale = Polynomial::constant(bottom.content());
            let top = &quotient.numerator * &scale;
            let ratio = numeric::sample(&top).zip(numeric::sample(&bottom)).map(|(a, b)| a.over(b));
            let whole = ratio.filter(|x| x.size < 1e6 && x.is_near(x.value.re.round()));
            whole.map(|x| x.value.re.round() as i64).and_then(|whole| {
                let difference = top + &*bottom * &Polynomial::constant(-whole);
                algebraic::is_zero(&difference)?
                    .then(|| Self::from(whole) / Self::from_polynomial(scale))
            })
        };
        fraction.unwrap_or(self)
    }
}

fn prove(polynomial: &Polynomial, squarings: usize) -> Option<bool> {
    let sums = algebraic_sums(polynomial);
    if let [only] = &sums[..]
        && let Some(verdict) = algebraic::is_zero(only)
    {
        return Some(verdict);
    } else if sums.len() > 1 && sums.iter().all(|sum| algebraic::is_zero(sum) == Some(true)) {
        return Some(true);
    } else if let Some(power) = exponential_of_small_logarithms(polynomial) {
        return (power - Expr::from(1)).decide_zero_within(squarings.checked_sub(1)?);
    } else if numeric::is_nonzero_somewhere(&Expr::from_polynomial(polynomial.clone())) {
        return Some(false);
    }
    let side = |sign: Sign| {
        let terms = polynomial.terms().iter().filter(|term| term.1.sign() == sign);
        Expr::of_polynomial(Polynomial::new(
            terms.map(|x| (x.0.clone(), x.1.clone() * sign)).collect(),
        ))
    };
    let sides = [Sign::Positive, Sign::Negative].map(side);
    sides.iter().all(|side| Known::of(side) >= Known::NonNegative).then_some(())?;
    let [a, b] = sides.map(|side| &side * &side);
    (a - b).decide_zero_within(squarings.checked_sub(1)?)
}

/// The exponential of a constant sum of logarithms and of `I*Pi`, without their common factor, if
/// that sum is too small to be a whole turn.
fn exponential_of_small_logarithms(polynomial: &Polynomial) -> Option<Expr> {
    let (first, others) = polynomial.terms().split_first()?;
    let common = others.iter().fold(first.0.clone(), |common, term| common.gcd(&term.0));
    let sum = polynomial.div_exact(&Polynomial::term(common, polynomial.content().into()))?;
    // Terms with `I` as a common factor may have lost it to `I*I`, as the one with `Pi` has.
    let turns = [Expr::from(1), Expr::imaginary_unit()];
    let terms = turns.iter().find_map(|turn| {
        let term = |(monomial, count): &Term| {
            let unit = Expr::from_polynomial(Polynomial::term(monomial.clone(), 1.into())) * turn;
            let is_fit = |x: &Expr| matches!(x.to_atom(), Some(Atom::Ln(_))) || x.is_half_turn();
            (unit.is_constant() && (is_fit(&unit) || is_fit(&-&unit)))
                .then(|| unit * Expr::from_polynomial(Polynomial::constant(count.clone())))
        };
        sum.terms().iter().map(term).collect::<Option<Vec<_>>>()
    })?;
    numeric::is_below(&sum, 0.0, 128)?.then_some(())?;
    terms.iter().map(|term| term.exp().ok()).product()
}

/// The algebraic coefficient of each product of other variables. Exponentials are multiplied out,
/// since akin ones may be different variables.
fn algebraic_sums(polynomial: &Polynomial) -> Vec<Polynomial> {
    let details = |variable| Symbol::from_id(variable).details();
    let is_algebraic = |variable| details(variable).is_some_and(|x| x.is_algebraic);
    let exponent = |variable| {
        let atom = &details(variable).filter(|x| !x.is_algebraic)?.atom;
        matches!(atom, Atom::Exp { .. }).then(|| atom.argument().exact())
    };
    let mut groups: HashMap<(Monomial, Expr), Vec<Term>> = HashMap::new();
    for (monomial, value) in polynomial.terms() {
        let powers =
            monomial.factors().filter_map(|(v, k)| Some(exponent(v)? * Expr::from(i64::from(k))));
        let key = (monomial.filter(|v| !is_algebraic(v) && exponent(v).is_none()), powers.sum());
        groups.entry(key).or_default().push((monomial.filter(is_algebraic), value.clone()));
    }
    let sum = |terms: Vec<Term>| {
        balanced(terms.into_iter().map(|term| Polynomial::term(term.0, term.1)), |a, b| a + b)
    };
    groups.into_values().filter_map(sum).collect()
}

impl Zero for Expr {
    #[inline]
    fn zero() -> Self {
        0.into()
    }

    /// It asks the test of [`Expr::equals`]. Where that cannot tell, it answers `false` and leaves
    /// a [doubt](Expr::take_doubt).
    #[inline]
    fn is_zero(&self) -> bool {
        self.is_literal_zero() || self.has_atoms() && self.is_hidden_zero()
    }
}
