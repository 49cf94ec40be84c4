//! Keeps a value with atoms in one form, so that equal values look alike.
//!
//! 1. Akin atoms, such as `exp(t)` and `exp(t/2)`, are powers of one, unless those would be high.
//! 2. A root is raised to less than its index, and a root of unity turns by at most 45 degrees.
//! 3. No root is in a denominator, unless removing it would be long or add a pole that no limit
//!    undoes, as the cofactor of `sqrt(x) + 1` would.
//!
//! Where forms differ all the same, the [test for zero](super::zero) decides.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::Gcd;
use num_traits::One;

use super::atom::Atom;
use super::expr::Quotient;
use super::monomial::{Monomial, Variable};
use super::polynomial::{Polynomial, Term};
use super::sign::Known;
use super::{Expr, Symbol, budget};
use crate::Error;

/// The highest power to which an atom is raised to stand for an akin one.
const MAX_STEPS: i64 = 2047;

/// The most terms that the cofactor of a denominator may have, by the indices of its roots.
const MAX_COFACTOR: f64 = 256.0;

/// Runs an operation of rational functions on values with atoms.
#[cold]
pub(super) fn combine(a: Expr, b: Expr, operation: fn(Expr, Expr) -> Expr) -> Expr {
    let (a, b) = align(a, b);
    let b = apart(&a, b).unwrap_or_else(|error| budget::fail(error));
    operation(a, b).settled().cleared().recognised()
}

/// Writes both values with the same one of any akin atoms.
pub(super) fn align(mut a: Expr, mut b: Expr) -> (Expr, Expr) {
    let (ours, theirs) = (a.atoms(), b.atoms());
    for &(first, details) in &ours {
        let akin =
            theirs.iter().find(|other| other.0 != first && other.1.atom.is_akin(&details.atom));
        let Some(&(second, other)) = akin else { continue };
        let ratio = details.atom.scale() / other.atom.scale();
        let steps = |x: &Expr, atom: Symbol, factor: Expr| {
            let fits = |&k: &i64| k == 1 || k <= MAX_STEPS / i64::from(degree(x, atom));
            factor.to_i64().filter(fits).map(|k| k as u32)
        };
        if !Expr::has_akin(first, &ours)
            && !Expr::has_akin(second, &theirs)
            && let Some(p) = steps(&a, first, ratio.numerator())
            && let Some(q) = steps(&b, second, ratio.denominator())
            && let Ok(common) = details.atom.with_scale(details.atom.scale() / ratio.numerator())
        {
            a = rename(&a, first, common, |exponent| exponent * p);
            b = rename(&b, second, common, |exponent| exponent * q);
        }
    }
    (a, b)
}

/// Gives `b` a variable of its own for each exponential whose power might pass the limit.
fn apart(a: &Expr, mut b: Expr) -> Result<Expr, Error> {
    for (symbol, details) in if a.has_atoms() { b.atoms() } else { Vec::new() } {
        let Atom::Exp { kernel, scale } = &details.atom else { continue };
        if degree(a, symbol) + degree(&b, symbol) > Expr::MAX_DEGREE {
            for k in (2..).map(Expr::from) {
                let twin = Symbol::of_atom(Atom::Exp { kernel: kernel * &k, scale: scale / k })?;
                if degree(a, twin) + degree(&b, twin) == 0 {
                    b = rename(&b, symbol, twin, |exponent| exponent);
                    break;
                }
            }
        }
    }
    Ok(b)
}

fn degree(x: &Expr, variable: Symbol) -> u32 {
    let quotient = x.quotient();
    quotient
        .parts()
        .flat_map(Polynomial::terms)
        .map(|x| x.0.exponent(variable.id()))
        .max()
        .unwrap_or(0)
}

/// Replaces each power of `old` by one of `new`.
fn rename(x: &Expr, old: Symbol, new: Symbol, change: impl Fn(u32) -> u32) -> Expr {
    let term = |(monomial, value): &Term| {
        let power = Monomial::new([(new.id(), change(monomial.exponent(old.id())))]);
        (monomial.filter(|v| v != old.id()).mul(&power), value.clone())
    };
    let part = |part: &Polynomial| Polynomial::new(part.terms().iter().map(term).collect());
    let quotient = x.quotient();
    Expr::from_coprime(part(&quotient.numerator), quotient.denominator.as_ref().map(part))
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
        let quotient = self.quotient();
        let (above, below) = (quotient.numerator.degrees(), quotient.denominator().degrees());
        for (symbol, details) in &atoms {
            let Some(order) = details.atom.order() else { continue };
            if below.get(&symbol.id()) >= Some(&order) {
                let part = |part: &Polynomial| Self::of_polynomial(part.clone());
                return part(&quotient.numerator) / part(&quotient.denominator());
            } else if above.get(&symbol.id()) >= Some(&order) {
                return self.lowered(symbol.id(), order, &details.atom.radicand());
            }
        }
        let mut alone = atoms.iter().filter(|atom| !Self::has_akin(atom.0, &atoms));
        let coarsest = alone.try_fold(self, |x, atom| x.coarsened(atom.0, &atom.1.atom));
        coarsest.and_then(Self::with_known_angles).unwrap_or_else(|error| budget::fail(error))
    }

    /// Finds a short quotient of roots that has no denominator, such as `(x - 1)/(sqrt(x) + 1)`.
    fn cleared(self) -> Self {
        if !self.has_atoms() || self.term_count() > 32 || !self.has_root_below() {
            return self;
        }
        let quotient = self.quotient();
        let [top, bottom] = [&quotient.numerator, &quotient.denominator()]
            .map(|x| Self::from_polynomial(x.clone()));
        let cleared = match &bottom.roots()[..] {
            [(_, atom, 2)] | [(_, _, _), (_, atom, 2)] => {
                let cofactor = bottom.adjugate(atom, 2);
                let norm = Some(bottom * &cofactor)
                    .filter(|x| !x.is_literal_zero() && x.roots().is_empty());
                norm.map(|norm| top * cofactor * norm.exact().swapped().like(&norm).heeding(&norm))
            }
            _ => None,
        };
        cleared.filter(|x| x.quotient().denominator().as_constant().is_some()).unwrap_or(self)
    }

    /// Its roots with their indices, the deepest last.
    fn roots(&self) -> Vec<(Symbol, &'static Atom, u32)> {
        let mut atoms = self.atoms();
        atoms.sort_by_key(|atom| atom.1.depth);
        atoms.into_iter().filter_map(|(v, x)| Some((v, &x.atom, x.atom.order()?))).collect()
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
        Ok(rename(&self, symbol, larger, |exponent| exponent / step))
    }

    /// A power of `exp(I*Pi/8)` may have a formula in roots, or be `I` times a lower power.
    fn with_known_angles(self) -> Result<Self, Error> {
        for (angle, details) in self.atoms() {
            let (Atom::Exp { kernel, scale }, true) = (&details.atom, details.is_algebraic) else {
                continue;
            };
            if (scale * Self::from(12)).to_i64().is_some() {
                let value = details.atom.argument().exp()?;
                return self
                    .map_variables(|v| Ok(if v == angle { value.clone() } else { v.into() }));
            }
            let quotient = self.quotient();
            let bottom = quotient.denominator();
            let [(below, divisor)] = bottom.terms() else { continue };
            let turn = |term: &Term| {
                let power = |x: &Monomial| i64::from(x.exponent(angle.id()));
                scale * Self::from(power(&term.0) - power(below))
            };
            let terms = quotient.numerator.terms();
            if terms.iter().any(|term| turn(term).log_size() > -1.999_999) {
                let rest = |x: &Monomial, value: &IBig| {
                    Polynomial::term(x.filter(|v| v != angle.id()), value.clone())
                };
                let summand = |term: &Term| {
                    Ok(Self::of_polynomial(rest(&term.0, &term.1)) * (kernel * turn(term)).exp()?)
                };
                let top = terms.iter().map(summand).sum::<Result<Self, Error>>()?;
                return top.checked_div(&Self::of_polynomial(rest(below, divisor)));
            }
        }
        Ok(self)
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
        if self.decide_zero()? {
            return Err(Error::DivisionByZero);
        }
        let quotient = self.quotient();
        if self.has_root_below() {
            let [top, bottom] = [&quotient.numerator, &quotient.denominator()]
                .map(|x| Self::of_polynomial(x.clone()));
            return Ok(bottom * top.reciprocal()?);
        }
        let (roots, atoms) = (self.roots(), self.atoms());
        // The steps below need each root once, and no float under one.
        if roots.iter().any(|x| Self::has_akin(x.0, &atoms) || x.1.argument().float().is_some()) {
            return Ok(self.swapped());
        }
        let is_factor = |root: Symbol| {
            let mut exponents = quotient.numerator.terms().iter().map(|x| x.0.exponent(root.id()));
            let first = exponents.next()?;
            exponents.all(|exponent| exponent == first).then_some(first)
        };
        // A radicand holds only shallower roots, so this ends.
        let factor = roots.iter().rev().find_map(|&(root, _, order)| {
            Some(Self::from(root).repeated_product((order - is_factor(root)?).into()))
        });
        if let Some(cofactor) = factor {
            return Ok((self * &cofactor).reciprocal()? * cofactor);
        }
        // Powers of a root of unity would bring `I` back.
        if atoms.iter().any(|x| x.1.is_algebraic && matches!(x.1.atom, Atom::Exp { .. })) {
            return Ok(self.swapped());
        }
        let length: f64 = roots.iter().map(|root| f64::from(root.2)).product();
        let Some(&(_, atom, order)) =
            roots.last().filter(|root| root.2 <= 16 && length <= MAX_COFACTOR)
        else {
            return Ok(self.swapped());
        };
        let cofactor = self.adjugate(atom, order);
        let norm = self * &cofactor;
        let has_symbols = roots.iter().any(|root| !Self::from(root.0).is_constant());
        let has_sign = |x: &Self| Known::of(&x.numerator()) == Known::Positive;
        let is_safe = !has_symbols || has_sign(&norm) || has_sign(&-&norm);
        // The norm of `sqrt(3 + 2*sqrt(2)) + 1 + sqrt(2)` is zero.
        match is_safe && norm.decide_zero() == Ok(false) {
            true => Ok(cofactor * norm.reciprocal()?),
            false => Ok(self.swapped()),
        }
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
