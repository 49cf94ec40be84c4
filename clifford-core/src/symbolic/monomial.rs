//! Products of powers of symbols.

use smallvec::SmallVec;

use super::{Expr, budget};

/// The id of a symbol.
pub(super) type Variable = u32;

const EXPONENT_BITS: u32 = 12;
pub(super) const MAX_EXPONENT: u32 = (1 << EXPONENT_BITS) - 1;

/// Each factor is a variable above its exponent, and the largest comes first. So the derived
/// order is the lexicographic one, which multiplication keeps.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Monomial(SmallVec<[u32; 8]>);

impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Monomial {
    /// From factors in falling order of their variables. Zero exponents are left out.
    pub(super) fn new(factors: impl IntoIterator<Item = (Variable, u32)>) -> Self {
        let present = factors.into_iter().filter(|factor| factor.1 > 0);
        Self(present.map(|(variable, exponent)| variable << EXPONENT_BITS | exponent).collect())
    }

    pub(super) fn factors(&self) -> impl Iterator<Item = (Variable, u32)> + Clone {
        self.0.iter().map(|factor| (factor >> EXPONENT_BITS, factor & MAX_EXPONENT))
    }

    pub(super) fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn heap_bytes(&self) -> usize {
        if self.0.spilled() { self.0.capacity() * size_of::<u32>() } else { 0 }
    }

    pub(super) fn exponent(&self, variable: Variable) -> u32 {
        self.factors().find(|factor| factor.0 == variable).map_or(0, |factor| factor.1)
    }

    pub(super) fn filter(&self, keep: impl Fn(Variable) -> bool) -> Self {
        Self::new(self.factors().filter(|factor| keep(factor.0)))
    }

    #[inline]
    pub(super) fn mul(&self, other: &Self) -> Self {
        let (mut a, mut b) = (&self.0[..], &other.0[..]);
        let mut product = SmallVec::new();
        while let ([x, after_x @ ..], [y, after_y @ ..]) = (a, b) {
            if x ^ y <= MAX_EXPONENT {
                if (x & MAX_EXPONENT) + (y & MAX_EXPONENT) > MAX_EXPONENT {
                    budget::fail(Expr::DEGREE_TOO_HIGH);
                }
                product.push(x + (y & MAX_EXPONENT));
                (a, b) = (after_x, after_y);
            } else if x > y {
                product.push(*x);
                a = after_x;
            } else {
                product.push(*y);
                b = after_y;
            }
        }
        a.iter().chain(b).for_each(|&factor| product.push(factor));
        Self(product)
    }

    /// The quotient, if it is a monomial.
    pub(super) fn div(&self, divisor: &Self) -> Option<Self> {
        let divides = divisor.factors().all(|(v, exponent)| self.exponent(v) >= exponent);
        divides.then(|| Self::new(self.factors().map(|(v, e)| (v, e - divisor.exponent(v)))))
    }

    pub(super) fn gcd(&self, other: &Self) -> Self {
        Self::new(self.factors().map(|(v, exponent)| (v, exponent.min(other.exponent(v)))))
    }
}
