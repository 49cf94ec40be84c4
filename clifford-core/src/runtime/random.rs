//! Seeded random elements, for testing a conjecture.

use alloc::collections::BTreeMap;

use crate::{Blade, Error, Multivector, Ring};

/// A source of random blades and multivectors. A seed gives the same ones on every platform.
///
/// ```
/// use clifford_core::{Multivector, Random};
///
/// let a: Multivector<i64> = Random::new(7).polynomial(4, 5)?;
/// assert_eq!(a.terms().len(), 5);
/// assert_eq!(a, Random::new(7).polynomial(4, 5)?);
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Random {
    state: u64,
}

impl Random {
    /// The most terms that [`Self::polynomial`] makes.
    pub const MAX_TERMS: usize = 1 << 20;

    /// The source with this seed.
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    /// SplitMix64. It is written out so that no update of a dependency changes what a seed gives.
    pub(crate) fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// Any blade of `dim` generators, each as likely.
    pub fn blade(&mut self, dim: usize) -> Result<Blade, Error> {
        match Blade::MAX_GENERATORS {
            limit if dim > limit => Err(Error::TooManyGenerators { dim, limit }),
            _ => Ok(Blade::from_bits(self.bits() & Blade::pseudoscalar(dim).bits())),
        }
    }

    /// A blade times an integer from -9 to 9 that is not 0.
    pub fn monomial<T: Ring>(&mut self, dim: usize) -> Result<Multivector<T>, Error> {
        self.polynomial(dim, 1)
    }

    /// A sum of `terms` monomials with different blades, or with all blades if there are fewer.
    pub fn polynomial<T: Ring>(
        &mut self,
        dim: usize,
        terms: usize,
    ) -> Result<Multivector<T>, Error> {
        let blades = usize::try_from(1u128 << dim.min(Blade::MAX_GENERATORS));
        let count = terms.min(blades.unwrap_or(usize::MAX));
        if count > Self::MAX_TERMS {
            return Err(Error::TooLarge { what: "random terms", limit: Self::MAX_TERMS as u64 });
        }
        let mut chosen = BTreeMap::new();
        while chosen.len() < count {
            let (blade, draw) = (self.blade(dim)?, i128::from(self.bits() % 18) - 9);
            // Making the scalar here lets a budget stop the loop.
            chosen.insert(blade, T::from_integer(draw + i128::from(draw >= 0)));
        }
        Ok(chosen.into_iter().collect())
    }
}
