//! Sparse polynomials with integer coefficients.

use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::{Add, Mul, Neg};

use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{IBig, Sign};

use super::budget::{self, Charge};
use super::monomial::{Monomial, Variable};

pub(super) type Term = (Monomial, IBig);

/// The highest power of each variable that occurs.
pub(super) type Degrees = BTreeMap<Variable, u32>;

/// Terms in falling order, each monomial once, and no coefficient zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Polynomial {
    terms: Vec<Term>,
    _charge: Charge,
}

impl Polynomial {
    fn from_sorted(mut terms: Vec<Term>) -> Self {
        if terms.capacity() > 2 * terms.len() + 2 {
            terms.shrink_to_fit();
        }
        let mut bytes = 64 + terms.capacity() * size_of::<Term>();
        for (monomial, coefficient) in &terms {
            let digits = size_of_val(coefficient.as_sign_words().1);
            budget::check_bits(8 * digits);
            bytes += monomial.heap_bytes() + if digits > 16 { digits } else { 0 };
        }
        Self { terms, _charge: Charge::new(bytes) }
    }

    /// From distinct monomials in any order.
    pub(super) fn new(mut terms: Vec<Term>) -> Self {
        terms.retain(|term| !term.1.is_zero());
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        Self::from_sorted(terms)
    }

    pub(super) fn term(monomial: Monomial, coefficient: IBig) -> Self {
        Self::new(alloc::vec![(monomial, coefficient)])
    }

    pub(super) fn constant(value: impl Into<IBig>) -> Self {
        Self::term(Monomial::default(), value.into())
    }

    pub(super) fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub(super) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub(super) fn is_one(&self) -> bool {
        self.as_constant().is_some_and(IBig::is_one)
    }

    pub(super) fn as_constant(&self) -> Option<&IBig> {
        static ZERO: IBig = IBig::ZERO;
        match &self.terms[..] {
            [] => Some(&ZERO),
            [(monomial, value)] if monomial.is_one() => Some(value),
            _ => None,
        }
    }

    pub(super) fn leads_negative(&self) -> bool {
        self.terms.first().is_some_and(|term| term.1.sign() == Sign::Negative)
    }

    pub(super) fn negate(&mut self) {
        self.terms.iter_mut().for_each(|term| term.1 = -core::mem::take(&mut term.1));
    }

    pub(super) fn degrees(&self) -> Degrees {
        budget::spend(self.terms.len());
        let mut degrees = Degrees::new();
        for (variable, exponent) in self.terms.iter().flat_map(|term| term.0.factors()) {
            let degree = degrees.entry(variable).or_default();
            *degree = exponent.max(*degree);
        }
        degrees
    }

    pub(super) fn derivative(&self, variable: Variable) -> Self {
        let once = Monomial::new([(variable, 1)]);
        let term = |(monomial, value): &Term| {
            Some((monomial.div(&once)?, value * IBig::from(monomial.exponent(variable))))
        };
        Self::from_sorted(self.terms.iter().filter_map(term).collect())
    }

    /// The length of the largest coefficient.
    pub(super) fn bits(&self) -> usize {
        self.terms.iter().map(|term| term.1.bit_len()).max().unwrap_or(0)
    }

    /// The coefficients of this as a polynomial in the `outer` variables, the leading one last.
    pub(super) fn coefficients(&self, outer: impl Fn(Variable) -> bool) -> Vec<Self> {
        let mut groups: BTreeMap<Monomial, Vec<Term>> = BTreeMap::new();
        for (monomial, value) in &self.terms {
            let inner = (monomial.filter(|v| !outer(v)), value.clone());
            groups.entry(monomial.filter(&outer)).or_default().push(inner);
        }
        groups.into_values().map(Self::from_sorted).collect()
    }

    /// The quotient, if it is a polynomial with integer coefficients.
    pub(super) fn div_exact(&self, divisor: &Self) -> Option<Self> {
        let (lead, tail) = divisor.terms.split_first()?;
        if tail.is_empty() {
            let terms = self.terms.iter().map(|term| div_term(&term.0, &term.1, lead));
            return terms.collect::<Option<_>>().map(Self::from_sorted);
        }
        // Bounding the quotient's degrees ends a division that is not exact early.
        let mut room = self.degrees();
        for (variable, degree) in divisor.degrees() {
            let left = room.get_mut(&variable)?;
            *left = left.checked_sub(degree)?;
        }
        let mut rest: BTreeMap<Monomial, IBig> = self.terms.iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some((monomial, value)) = rest.pop_last() {
            let (monomial, value) = div_term(&monomial, &value, lead)?;
            if monomial.factors().any(|(variable, exponent)| exponent > room[&variable]) {
                return None;
            }
            let _held = Charge::reserve((2 * rest.len() + quotient.len()) * size_of::<Term>());
            budget::spend(tail.len() * cost(&value));
            for (other, factor) in tail {
                match rest.entry(monomial.mul(other)) {
                    Entry::Vacant(slot) => {
                        slot.insert(-(&value * factor));
                    }
                    Entry::Occupied(mut slot) => {
                        *slot.get_mut() -= &value * factor;
                        if slot.get().is_zero() {
                            slot.remove();
                        }
                    }
                }
            }
            quotient.push((monomial, value));
        }
        Some(Self::from_sorted(quotient))
    }

    /// Halving `terms` merges like monomials early, so little more than the result is ever held.
    fn times(&self, terms: &[Term]) -> Self {
        match terms {
            [] => Self::from_sorted(Vec::new()),
            [(monomial, value)] => {
                let cost = cost(value);
                // Multiplying by a long integer grows every term before the sum is charged.
                let _held = Charge::reserve(self.terms.len() * (cost - 1) * 16);
                let product = |term: &Term| {
                    budget::spend(cost);
                    (term.0.mul(monomial), &term.1 * value)
                };
                Self::from_sorted(self.terms.iter().map(product).collect())
            }
            _ => {
                let (high, low) = terms.split_at(terms.len() / 2);
                self.times(high) + self.times(low)
            }
        }
    }
}

/// The steps that one multiplication by `value` counts for.
#[inline]
pub(super) fn cost(value: &IBig) -> usize {
    1 + size_of_val(value.as_sign_words().1) / 16
}

fn div_term(monomial: &Monomial, value: &IBig, divisor: &Term) -> Option<Term> {
    budget::spend(cost(value));
    let (quotient, remainder) = value.div_rem(&divisor.1);
    Some((monomial.div(&divisor.0).filter(|_| remainder.is_zero())?, quotient))
}

impl Add for Polynomial {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let mut sum = Vec::with_capacity(self.terms.len() + other.terms.len());
        let (mut a, mut b) = (self.terms.into_iter(), other.terms.into_iter());
        while let (Some(x), Some(y)) = (a.as_slice().first(), b.as_slice().first()) {
            match x.0.cmp(&y.0) {
                Ordering::Greater => sum.extend(a.next()),
                Ordering::Less => sum.extend(b.next()),
                Ordering::Equal => {
                    let merged = a.next().zip(b.next()).map(|(x, y)| (x.0, x.1 + y.1));
                    sum.extend(merged.filter(|term| !term.1.is_zero()));
                }
            }
        }
        sum.extend(a.chain(b));
        Self::from_sorted(sum)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        if self.terms.len() < other.terms.len() {
            other.times(&self.terms)
        } else {
            self.times(&other.terms)
        }
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.negate();
        self
    }
}
