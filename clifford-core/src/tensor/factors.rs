//! Maps on chosen factors, and the graded product.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec::Vec;
use core::ops::Range;

use super::sum::{Tensor, check_size};
use crate::scalar::signed;
use crate::{Algebra, Blade, Error, Multivector, Ring};

pub(super) fn unit<T: Ring>(blade: Blade) -> Multivector<T> {
    Multivector::term(blade, T::from_integer(1))
}

pub(super) fn is_odd(blade: Blade) -> bool {
    blade.grade() % 2 == 1
}

/// The places of `count` factors from `first` on.
pub(super) fn places(first: usize, count: usize) -> Range<usize> {
    first..first.saturating_add(count)
}

/// The blades of one term at these places.
pub(super) fn window(factors: &[Blade], places: Range<usize>) -> Result<&[Blade], Error> {
    let index = places.start.max(places.end.saturating_sub(1));
    factors.get(places).ok_or(Error::NoSuchFactor { index, rank: factors.len() })
}

impl<T: Ring> Tensor<T> {
    /// Applies a linear map to the factors at `places`, and leaves the others as they are.
    ///
    /// `image` gets the blades at those places, each combination once, and may return any rank.
    /// An empty range inserts factors. This and every other method that takes a place fails with
    /// [`Error::NoSuchFactor`] if a term is too short.
    ///
    /// ```
    /// use clifford_core::{Error, tensor::Tensor};
    ///
    /// let x = Tensor::term(["e1".parse()?, "e2".parse()?], 3);
    /// let doubled = x.map_factors(1..2, |b| Ok::<_, Error>(Tensor::term([b[0], b[0]], 1)))?;
    /// assert_eq!(doubled.to_string(), "3*&t(e1, e2, e2)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn map_factors<E: From<Error>>(
        &self,
        places: Range<usize>,
        mut image: impl FnMut(&[Blade]) -> Result<Self, E>,
    ) -> Result<Self, E> {
        let (mut images, mut blades) = (BTreeMap::new(), 0);
        for (factors, _) in self.terms() {
            let (_, (image_terms, image_blades)) =
                match images.entry(window(factors, places.clone())?) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => {
                        let image = image(new.key())?;
                        let size = image.size();
                        new.insert((image, size))
                    }
                };
            blades += *image_blades + *image_terms * (factors.len() - places.len()) as u128;
            check_size(blades)?;
        }
        let expanded = self.terms().flat_map(|(factors, x)| {
            let (before, after) = (&factors[..places.start], &factors[places.end..]);
            let middle = images[&factors[places.clone()]].0.terms();
            middle.map(move |(middle, y)| ([before, middle, after].concat(), x.times(y)))
        });
        Ok(expanded.collect())
    }

    /// Applies a linear map of multivectors to one factor.
    pub fn map_factor(
        &self,
        place: usize,
        mut linear: impl FnMut(&Multivector<T>) -> Result<Multivector<T>, Error>,
    ) -> Result<Self, Error> {
        self.map_factors(places(place, 1), |b| linear(&unit(b[0])).map(Self::from))
    }

    /// Replaces the factors at `place` and `place + 1` by their bilinear `product`.
    pub fn merge(
        &self,
        place: usize,
        mut product: impl FnMut(&Multivector<T>, &Multivector<T>) -> Result<Multivector<T>, Error>,
    ) -> Result<Self, Error> {
        self.map_factors(places(place, 2), |b| product(&unit(b[0]), &unit(b[1])).map(Self::from))
    }

    /// Replaces the factors at `place` and `place + 1` by a scalar, such as their
    /// [`Algebra::scalar_product`], which is the pairing of the form.
    pub fn contract(
        &self,
        place: usize,
        mut pairing: impl FnMut(&Multivector<T>, &Multivector<T>) -> Result<T, Error>,
    ) -> Result<Self, Error> {
        self.map_factors(places(place, 2), |b| pairing(&unit(b[0]), &unit(b[1])).map(Self::scalar))
    }

    /// Swaps the factors at `place` and `place + 1`.
    pub fn switch(&self, place: usize) -> Result<Self, Error> {
        self.map_factors(places(place, 2), |b| Ok(Self::term([b[1], b[0]], T::from_integer(1))))
    }

    /// Swaps the factors at `place` and `place + 1`, and changes the sign where both are odd.
    pub fn graded_switch(&self, place: usize) -> Result<Self, Error> {
        self.map_factors(places(place, 2), |b| {
            let sign = signed(is_odd(b[0]) && is_odd(b[1]), T::from_integer(1));
            Ok(Self::term([b[1], b[0]], sign))
        })
    }

    /// The product in the graded tensor product of `algebras`, one for each factor:
    /// `(a ⊗ b)(c ⊗ d) = ± ac ⊗ bd`, with the minus where `b` and `c` are odd.
    ///
    /// Fails with [`Error::RankMismatch`] unless each term has one factor for each algebra.
    ///
    /// ```
    /// use clifford_core::{Algebra, Blade, tensor::Tensor};
    ///
    /// // The quaternions are the graded square of the complex numbers.
    /// let (complex, e1) = (Algebra::signature(0, 1, 0)?, "e1".parse()?);
    /// let (i, j) = (Tensor::term([e1, Blade::SCALAR], 1), Tensor::term([Blade::SCALAR, e1], 1));
    /// assert_eq!(j.graded_mul(&i, &[&complex, &complex])?.to_string(), "-&t(e1, e1)");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn graded_mul(&self, other: &Self, algebras: &[&Algebra<T>]) -> Result<Self, Error> {
        let rank = algebras.len();
        self.check_rank(rank).and(other.check_rank(rank))?;
        // Each pair of terms becomes a1 ⊗ b1 ⊗ a2 ⊗ b2 ..., and then neighbours are multiplied.
        check_size(self.size().0 * other.size().1 * 2)?;
        let interleave = |(a, x): (&[Blade], &T), (b, y): (&[Blade], &T)| {
            let (mut negative, mut odd_on_the_move) = (false, false);
            for (&left, &right) in a.iter().zip(b) {
                negative ^= odd_on_the_move && is_odd(left);
                odd_on_the_move ^= is_odd(right);
            }
            let factors: Vec<Blade> = a.iter().zip(b).flat_map(|(&a, &b)| [a, b]).collect();
            (factors, signed(negative, x.times(y)))
        };
        let pairs = self.terms().flat_map(|a| other.terms().map(move |b| interleave(a, b)));
        (algebras.iter().enumerate()).try_fold(pairs.collect(), |x: Self, (place, algebra)| {
            x.merge(place, |a, b| algebra.mul(a, b))
        })
    }
}
