//! Arithmetic modulo a large prime, which tells whether a polynomial is zero without expanding it.
//!
//! A polynomial of degree `d` that is not zero vanishes at a random point with probability at
//! most `d / PRIME` (Schwartz and Zippel), about `1e-18` here. The point is the same in every build.

use std::ops::{Add, Mul, Neg};

use crate::fraction::Fraction;

/// Far from any round number, so that no form holds it by chance.
const PRIME: u64 = 7_640_891_576_956_012_829;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Residue(pub u64);

impl Residue {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    /// A value that looks random and depends on `seed` alone.
    pub fn arbitrary(seed: u64) -> Self {
        Self(scramble(scramble(seed)) % PRIME)
    }

    /// The inverse, or zero for zero.
    pub fn inverse(self) -> Self {
        let (mut remainders, mut factors) = ((PRIME as i64, self.0 as i64), (0_i64, 1_i64));
        while remainders.1 != 0 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 % remainders.1);
            factors = (factors.1, factors.0 - quotient * factors.1);
        }
        Self(factors.0.rem_euclid(PRIME as i64) as u64)
    }
}

/// Spreads each bit of `value` over the result.
pub fn scramble(value: u64) -> u64 {
    let wide = u128::from(value ^ 0x9e37_79b9_7f4a_7c15) * 0xd134_2543_de82_ef95;
    wide as u64 ^ (wide >> 64) as u64
}

impl From<Fraction> for Residue {
    fn from(value: Fraction) -> Self {
        let reduce = |integer: i128| Self(integer.rem_euclid(PRIME.into()) as u64);
        match value.denominator {
            1 => reduce(value.numerator),
            denominator => reduce(value.numerator) * reduce(denominator).inverse(),
        }
    }
}

impl Add for Residue {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) % PRIME)
    }
}

impl Neg for Residue {
    type Output = Self;
    fn neg(self) -> Self {
        Self((PRIME - self.0) % PRIME)
    }
}

impl Mul for Residue {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self((self.0 as u128 * other.0 as u128 % PRIME as u128) as u64)
    }
}
