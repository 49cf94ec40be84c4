//! Arithmetic modulo a prime, on numbers and on dense polynomials in one variable.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign};
use num_modular::{ModularCoreOps, ModularPow, ModularUnaryOps, Montgomery, Reducer};

use super::budget;
use crate::Random;
use crate::elimination::Arithmetic;

/// A prime below 2^62. Polynomials are lists of coefficients, the constant first.
#[derive(Clone, Copy)]
pub(super) struct Prime(pub(super) u64, Montgomery<u64>);

/// A residue that is a factor many times, in Montgomery's form. Its products need no division.
#[derive(Clone, Copy)]
pub(super) struct Multiplier(u64);

impl Prime {
    pub(super) const MERSENNE: Self = Self::new((1 << 61) - 1);

    const fn new(odd: u64) -> Self {
        Self(odd, Montgomery::<u64>::new(odd))
    }

    pub(super) fn random(random: &mut Random) -> Self {
        loop {
            let candidate = Self::new(random.bits() >> 3 | 1 << 61 | 3);
            // Miller and Rabin's test, for 3 modulo 4. These bases decide it below 2^64.
            let passes =
                |base| [1, candidate.0 - 1].contains(&candidate.pow(base, candidate.0 / 2));
            if [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(passes) {
                return candidate;
            }
        }
    }

    /// A random residue other than zero.
    pub(super) fn unit(self, random: &mut Random) -> u64 {
        1 + random.bits() % (self.0 - 1)
    }

    #[inline]
    pub(super) fn add(self, a: u64, b: u64) -> u64 {
        self.1.add(&a, &b)
    }

    #[inline]
    pub(super) fn sub(self, a: u64, b: u64) -> u64 {
        self.1.sub(&a, &b)
    }

    #[inline]
    pub(super) fn mul(self, a: u64, b: u64) -> u64 {
        a.mulm(b, &self.0)
    }

    pub(super) fn multiplier(self, factor: u64) -> Multiplier {
        Multiplier(self.1.transform(factor))
    }

    #[inline]
    pub(super) fn mul_by(self, a: u64, by: Multiplier) -> u64 {
        self.1.mul(&a, &by.0)
    }

    #[inline]
    pub(super) fn pow(self, base: u64, exponent: u64) -> u64 {
        base.powm(exponent, &self.0)
    }

    pub(super) fn inverse(self, a: u64) -> Option<u64> {
        a.invm(&self.0)
    }

    pub(super) fn reduce(self, value: &IBig) -> u64 {
        let (sign, magnitude) = (value.sign(), value.unsigned_abs() % self.0);
        if sign == Sign::Negative { self.sub(0, magnitude) } else { magnitude }
    }

    pub(super) fn evaluate(self, polynomial: &[u64], x: u64) -> u64 {
        let x = self.multiplier(x);
        polynomial.iter().rev().fold(0, |sum, &c| self.add(self.mul_by(sum, x), c))
    }

    /// A greatest common divisor, not monic, or `None` if a leading coefficient is zero.
    pub(super) fn gcd(self, mut a: Vec<u64>, mut b: Vec<u64>) -> Option<Vec<u64>> {
        if *a.last()? == 0 || *b.last()? == 0 {
            return None;
        }
        while let Some((&lead, tail)) = b.split_last() {
            // At the usual low degrees, scaling `a` is cheaper than inverting `lead`.
            let inverse = if a.len() > 16 { self.inverse(lead) } else { None };
            while a.len() > tail.len() {
                let mut top = a.pop()?;
                match inverse {
                    _ if top == 0 => continue,
                    Some(inverse) => top = self.mul(top, inverse),
                    None => a.iter_mut().for_each(|c| *c = self.mul(*c, lead)),
                }
                budget::spend(b.len().div_ceil(4));
                for (c, &other) in a.iter_mut().rev().zip(tail.iter().rev()) {
                    *c = self.sub(*c, self.mul(top, other));
                }
            }
            while a.pop_if(|c| *c == 0).is_some() {}
            (a, b) = (b, a);
        }
        Some(a)
    }

    /// For each of the distinct `nodes`, in turn, the polynomial of least degree that is 1 there
    /// and 0 at the others. `None` where a node is repeated.
    pub(super) fn lagrange_basis(self, nodes: &[u64]) -> impl Iterator<Item = Option<Vec<u64>>> {
        let mut all = vec![1];
        for &node in nodes {
            budget::spend(all.len());
            all.insert(0, 0);
            let node = self.multiplier(node);
            for k in 1..all.len() {
                all[k - 1] = self.sub(all[k - 1], self.mul_by(all[k], node));
            }
        }
        nodes.iter().map(move |&node| {
            budget::spend(all.len());
            let (mut others, by_node) = (all[1..].to_vec(), self.multiplier(node));
            for k in (1..others.len()).rev() {
                others[k - 1] = self.add(others[k - 1], self.mul_by(others[k], by_node));
            }
            let scale = self.multiplier(self.inverse(self.evaluate(&others, node))?);
            others.iter_mut().for_each(|c| *c = self.mul_by(*c, scale));
            Some(others)
        })
    }

    pub(super) fn dot(self, a: &[u64], b: impl Iterator<Item = u64>) -> u64 {
        a.iter().zip(b).fold(0, |sum, (&x, y)| self.add(sum, self.mul(x, y)))
    }
}

impl Arithmetic for Prime {
    type Entry = u64;

    fn minus_product(&self, x: Option<u64>, a: &u64, b: &u64) -> Option<u64> {
        Some(self.sub(x.unwrap_or(0), self.mul(*a, *b))).filter(|&rest| rest != 0)
    }

    fn over(&self, x: u64, divisor: &u64) -> u64 {
        self.mul(x, self.inverse(*divisor).unwrap_or(0))
    }
}
