//! Arithmetic modulo a large prime, which tells whether a polynomial is zero without expanding it.
//!
//! A polynomial of degree `d` that is not zero vanishes at a random point with probability at most
//! `d / prime` (Schwartz and Zippel), about `1e-18` here. Both the prime and the point come from a
//! hash of the macro's input. So a build is repeatable, and yet no input can be written to hold
//! them: writing them down changes them.

use std::hash::{DefaultHasher, Hash, Hasher};

use num_modular::{ModularAbs, ModularCoreOps, ModularPow, ModularUnaryOps};

use crate::fraction::Fraction;

/// A number below the prime of a [`Sampler`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Residue(pub u64);

impl Residue {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
}

/// A prime of 63 bits, and a point to evaluate at.
#[derive(Clone, Copy, Debug)]
pub struct Sampler {
    prime: u64,
    point: u64,
}

impl Sampler {
    /// `text` must hold every constant that can reach a formula.
    pub fn for_text(text: &str) -> Self {
        let point = hash(text);
        let mut sampler = Self { prime: scramble(point) >> 3 | 1 << 62 | 1, point };
        while !sampler.has_prime_modulus() {
            sampler.prime += 2;
        }
        sampler
    }

    /// Miller and Rabin's test, which with these bases is exact for 64 bits.
    fn has_prime_modulus(self) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        let minus_one = self.neg(Residue::ONE);
        let twos = minus_one.0.trailing_zeros();
        BASES.iter().all(|&base| !self.prime.is_multiple_of(base))
            && BASES.iter().all(|&base| {
                let first = Residue(base.powm(minus_one.0 >> twos, &self.prime));
                let squares = std::iter::successors(Some(first), |&x| Some(self.mul(x, x)));
                first == Residue::ONE || squares.take(twos as usize).any(|x| x == minus_one)
            })
    }

    /// A value that looks random and depends on `seed` alone.
    pub fn arbitrary(self, seed: u64) -> Residue {
        Residue(scramble(scramble(seed) ^ self.point) % self.prime)
    }

    pub fn of(self, value: Fraction) -> Residue {
        let reduce = |integer: i128| Residue(integer.absm(&u128::from(self.prime)) as u64);
        match value.denominator {
            1 => reduce(value.numerator),
            denominator => self.mul(reduce(value.numerator), self.inverse(reduce(denominator))),
        }
    }

    pub fn add(self, a: Residue, b: Residue) -> Residue {
        Residue(a.0.addm(b.0, &self.prime))
    }

    pub fn neg(self, a: Residue) -> Residue {
        Residue(a.0.negm(&self.prime))
    }

    pub fn half(self, a: Residue) -> Residue {
        self.mul(a, Residue(self.prime.div_ceil(2)))
    }

    pub fn mul(self, a: Residue, b: Residue) -> Residue {
        Residue(a.0.mulm(b.0, &self.prime))
    }

    /// The inverse, or zero for zero.
    pub fn inverse(self, a: Residue) -> Residue {
        Residue(a.0.invm(&self.prime).unwrap_or(0))
    }
}

/// A number that stands for `text`, and is the same in every build.
pub fn hash(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}

/// Spreads each bit of `value` over the result.
pub fn scramble(value: u64) -> u64 {
    let wide = u128::from(value ^ 0x9e37_79b9_7f4a_7c15) * 0xd134_2543_de82_ef95;
    wide as u64 ^ (wide >> 64) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_test_of_primes_is_not_fooled() {
        let is_prime = |prime: u64| Sampler { prime, point: 0 }.has_prime_modulus();
        assert!(is_prime((1 << 61) - 1));
        // 149491 * 747451 * 34233211, which passes for every prime base up to 31.
        assert!(!is_prime(3_825_123_056_546_413_051));
    }

    #[test]
    fn a_text_that_holds_a_prime_gets_another() {
        let prime = Sampler::for_text("B = [[1]]").prime;
        let sampler = Sampler::for_text(&format!("B = [[{prime}]]"));
        assert_ne!(sampler.of(Fraction::integer(prime.into())), Residue::ZERO);
    }

    #[test]
    fn fractions_keep_their_arithmetic() {
        let sampler = Sampler::for_text("");
        let of = |numerator, denominator| sampler.of(Fraction { numerator, denominator });
        assert_eq!(sampler.add(of(1, 2), of(-1, 3)), of(1, 6));
        assert_eq!(sampler.mul(of(-2, 7), of(7, 4)), sampler.neg(of(1, 2)));
    }
}
