//! Keeps a value with atoms in one form, so that equal values look alike.
//!
//! 1. Akin atoms, such as `exp(t)` and `exp(t/2)`, are powers of one, the largest that serves.
//! 2. A root is raised to less than its index.
//! 3. No root is in a denominator.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use dashu_int::ops::Gcd;
use num_traits::{One, Zero};

use super::atom::Atom;
use super::expr::Quotient;
use super::monomial::{Monomial, Variable};
use super::polynomial::{Polynomial, Term};
use super::{Expr, Symbol, budget};
use crate::Error;

/// Runs an operation of rational functions on values with atoms.
#[cold]
pub(super) fn combine(a: Expr, b: Expr, operation: fn(Expr, Expr) -> Expr) -> Expr {
    let (a, b) = align(a, b).unwrap_or_else(|error| budget::fail(error));
    operation(a, b).settled()
}

/// Writes both values with the same one of any akin atoms.
fn align(mut a: Expr, mut b: Expr) -> Result<(Expr, Expr), Error> {
    let theirs = b.atoms();
    for (first, details) in a.atoms() {
        let akin =
            theirs.iter().find(|other| other.0 != first && other.1.atom.is_akin(&details.atom));
        let Some((second, other)) = akin else { continue };
        let ratio = details.atom.scale() / other.atom.scale();
        let common = details.atom.with_scale(details.atom.scale() / ratio.numerator())?;
        let factor = |x: Expr| x.to_i64().and_then(|x| x.try_into().ok()).unwrap_or(u32::MAX);
        let (p, q) = (factor(ratio.numerator()), factor(ratio.denominator()));
        a = rename(&a, first, common, |exponent| exponent.saturating_mul(p))?;
        b = rename(&b, *second, common, |exponent| exponent.saturating_mul(q))?;
    }
    Ok((a, b))
}

/// Replaces each power of `old` by one of `new`.
fn rename(x: &Expr, old: Symbol, new: Symbol, change: impl Fn(u32) -> u32) -> Result<Expr, Error> {
    let term = |(monomial, value): &Term| match change(monomial.exponent(old.id())) {
        exponent if exponent > Expr::MAX_DEGREE => {
            let what = "steps between multiples of one angle or exponent";
            Err(Error::TooLarge { what, limit: Expr::MAX_DEGREE.into() })
        }
        exponent => {
            let power = Monomial::new([(new.id(), exponent)]);
            Ok((monomial.filter(|v| v != old.id()).mul(&power), value.clone()))
        }
    };
    let part = |part: &Polynomial| {
        part.terms().iter().map(term).collect::<Result<_, Error>>().map(Polynomial::new)
    };
    let quotient = x.quotient();
    let denominator = quotient.denominator.as_ref().map(part).transpose()?;
    Ok(Expr::from_coprime(part(&quotient.numerator)?, denominator))
}

impl Expr {
    /// The value of any polynomial.
    pub(super) fn of_polynomial(polynomial: Polynomial) -> Self {
        Self::from_polynomial(polynomial).settled()
    }

    /// `numerator` over the denominator of `self`.
    pub(super) fn with_numerator(&self, numerator: Vec<Term>) -> Self {
        let Quotient { denominator, .. } = &*self.quotient();
        let inverse = Self::from_coprime(Polynomial::constant(1), denominator.clone()).settled();
        Self::of_polynomial(Polynomial::new(numerator)) * inverse
    }

    /// Restores the first two rules.
    pub(super) fn settled(self) -> Self {
        if !self.has_atoms() {
            return self;
        }
        let atoms = self.atoms();
        let degrees = self.quotient().numerator.degrees();
        for (symbol, details) in &atoms {
            let degree = degrees.get(&symbol.id()).copied().unwrap_or(0);
            if let Some(order) = details.atom.order().filter(|&order| degree >= order) {
                return self.lowered(symbol.id(), order, &details.atom.radicand());
            }
        }
        let coarsest = atoms.iter().try_fold(self, |x, atom| x.coarsened(atom.0, &atom.1.atom));
        coarsest.and_then(Self::with_known_angles).unwrap_or_else(|error| budget::fail(error))
    }

    /// Applies `root^order = radicand`.
    fn lowered(&self, root: Variable, order: u32, radicand: &Self) -> Self {
        let mut by_power: BTreeMap<u32, Vec<Term>> = BTreeMap::new();
        for (monomial, value) in self.quotient().numerator.terms() {
            let exponent = monomial.exponent(root);
            let rest = Monomial::new([(root, exponent % order)]);
            let term = (monomial.filter(|v| v != root).mul(&rest), value.clone());
            by_power.entry(exponent / order).or_default().push(term);
        }
        let summand = |(power, terms): (u32, _)| {
            self.with_numerator(terms) * radicand.repeated_product(power.into())
        };
        by_power.into_iter().map(summand).sum()
    }

    fn coarsened(self, symbol: Symbol, atom: &Atom) -> Result<Self, Error> {
        if !matches!(atom, Atom::Root { .. } | Atom::Exp { .. }) {
            return Ok(self);
        }
        let step = {
            let quotient = self.quotient();
            let terms = quotient.parts().flat_map(Polynomial::terms);
            let exponents = terms.map(|term| term.0.exponent(symbol.id())).chain(atom.order());
            exponents.filter(|&exponent| exponent > 0).reduce(Gcd::gcd).unwrap_or(1)
        };
        if step == 1 {
            return Ok(self);
        }
        let larger = atom.with_scale(atom.scale() * Self::from(i64::from(step)))?;
        rename(&self, symbol, larger, |exponent| exponent / step)
    }

    /// A power of `exp(I*Pi/8)` may have become one that has a formula in roots.
    fn with_known_angles(self) -> Result<Self, Error> {
        let is_known = |atom: &Atom| {
            matches!(atom, Atom::Exp { kernel, scale }
                if kernel.is_half_turn() && (scale * Self::from(12)).to_i64().is_some())
        };
        match self.atoms().into_iter().find(|atom| is_known(&atom.1.atom)) {
            None => Ok(self),
            Some((angle, details)) => {
                let value = details.atom.argument().exp()?;
                self.map_variables(|v| Ok(if v == angle { value.clone() } else { v.into() }))
            }
        }
    }

    /// A power by squaring, which settles each step.
    pub(super) fn repeated_product(&self, exponent: u64) -> Self {
        let Some(highest) = exponent.checked_ilog2() else { return Self::one() };
        (0..highest).rev().fold(self.clone(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { square * self } else { square }
        })
    }

    /// The reciprocal of a value with atoms, by the third rule.
    #[cold]
    pub(super) fn rationalized_reciprocal(&self) -> Result<Self, Error> {
        let roots = self.atoms().into_iter().filter_map(|atom| Some((atom, atom.1.atom.order()?)));
        // The radicand of the deepest root holds only shallower ones, so this ends.
        let Some(((root, details), order)) = roots.max_by_key(|root| root.0.1.depth) else {
            self.equals(&Self::zero())?;
            return Ok(self.swapped());
        };
        let quotient = self.quotient();
        let mut exponents = quotient.numerator.terms().iter().map(|x| x.0.exponent(root.id()));
        let first = exponents.next().unwrap_or(0);
        let cofactor = match exponents.all(|exponent| exponent == first) {
            true => Self::from(root).repeated_product((order - first).into()),
            false => self.adjugate(&details.atom, order),
        };
        // Such as `abs(x) + x`, which is zero for some values and has the cofactor `abs(x) - x`.
        let norm = Some(self * &cofactor).filter(|norm| !norm.is_zero()).ok_or(Error::Undecided)?;
        Ok(cofactor * norm.reciprocal()?)
    }

    /// What `self` is multiplied by to lose `root`, by Faddeev and LeVerrier. The trace of a value
    /// is `order` times its terms without the root.
    fn adjugate(&self, root: &Atom, order: u32) -> Self {
        (1..order).fold(Self::one(), |cofactor, step| {
            let product = self * cofactor;
            let akin = product.atoms().into_iter().find(|atom| atom.1.atom.is_akin(root));
            let is_free = |term: &&Term| akin.is_none_or(|atom| term.0.exponent(atom.0.id()) == 0);
            let free =
                product.quotient().numerator.terms().iter().filter(is_free).cloned().collect();
            let weight = Self::from(i64::from(order)) / Self::from(i64::from(step));
            &product - product.with_numerator(free) * weight
        })
    }
}
