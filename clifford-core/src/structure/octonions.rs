//! The octonions, as the paravectors of Cl(0, 7).

use super::Matrix;
use crate::scalar::signed;
use crate::{Blade, Error, Field, Multivector, Real, Ring};

/// An octonion product on the sums of `Id` and `e1` to `e7`.
///
/// Each method fails with [`Error::DoesNotFit`] on any other blade.
///
/// ```
/// use clifford_core::{Multivector, structure::Octonions};
///
/// let octonions = Octonions::default();
/// let [e1, e2, e3] = ["e1", "e2", "e3"].map(|name| Multivector::term(name.parse().unwrap(), 1));
/// assert_eq!(octonions.mul(&e1, &e2)?.to_string(), "e4");
/// assert_eq!(octonions.associator(&e1, &e2, &e3)?.to_string(), "-2*e6");
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Octonions {
    triples: [[usize; 3]; 7],
    /// For two units, of which `Id` is the 0th: whether the product is negative, and its unit.
    table: [[(bool, usize); 8]; 8],
}

type Outcome<T> = Result<Multivector<T>, Error>;

/// The product of CLIFFORD: 124, 235, 346, 457, 156, 267, 137.
impl Default for Octonions {
    fn default() -> Self {
        Self::unchecked([
            [1, 2, 4],
            [2, 3, 5],
            [3, 4, 6],
            [4, 5, 7],
            [1, 5, 6],
            [2, 6, 7],
            [1, 3, 7],
        ])
    }
}

impl Octonions {
    /// The product with `e_i e_j = e_k` for each Fano triple `[i, j, k]` and its cyclic shifts.
    /// The numbers are those of the names, 1 to 7.
    ///
    /// Fails unless the triples are the lines of a Fano plane, oriented so that the norm is
    /// multiplicative. Only 16 of a plane's 128 orientations are.
    pub fn new(triples: [[usize; 3]; 7]) -> Result<Self, Error> {
        if !triples.as_flattened().iter().all(|i| (1..=7).contains(i)) {
            return Err(Error::FanoTriples("each number must be one of 1 to 7"));
        }
        let lines = |i, j| triples.iter().filter(|t| t.contains(&i) && t.contains(&j)).count();
        if !(1..=7).all(|i| (1..i).all(|j| lines(i, j) == 1)) {
            return Err(Error::FanoTriples("each pair of numbers must lie in exactly one triple"));
        }
        let octonions = Self::unchecked(triples);
        let table = &octonions.table;
        // Alternativity: different units anticommute as they act on a third.
        let negative = |i: usize, j: usize, k: usize| table[j][k].0 ^ table[i][table[j][k].1].0;
        let anticommute = |i, j| (0..8).all(|k| negative(i, j, k) != negative(j, i, k));
        if !(1..=7).all(|i| (1..i).all(|j| anticommute(i, j))) {
            return Err(Error::FanoTriples("their orientations give zero divisors"));
        }
        Ok(octonions)
    }

    fn unchecked(triples: [[usize; 3]; 7]) -> Self {
        let mut table: [[_; 8]; 8] =
            core::array::from_fn(|i| core::array::from_fn(|j| (i == j && i > 0, i ^ j)));
        for [a, b, c] in triples {
            for (i, j, k) in [(a, b, c), (b, c, a), (c, a, b)] {
                (table[i][j], table[j][i]) = ((false, k), (true, k));
            }
        }
        Self { triples, table }
    }

    /// The Fano triples.
    pub fn triples(&self) -> [[usize; 3]; 7] {
        self.triples
    }

    /// The 7 x 7 table of the products of `e1` to `e7`.
    pub fn table<T: Ring>(&self) -> Matrix<T> {
        Matrix::from_fn(7, 7, |i, j| {
            [self.term(i + 1, j + 1, T::from_integer(1))].into_iter().collect()
        })
    }

    fn term<T: Ring>(&self, i: usize, j: usize, value: T) -> (Blade, T) {
        let (negative, unit) = self.table[i][j];
        (Blade::from_bits(1 << unit >> 1), signed(negative, value))
    }

    /// The product `x y`.
    pub fn mul<T: Ring>(&self, x: &Multivector<T>, y: &Multivector<T>) -> Outcome<T> {
        check(x).and(check(y))?;
        let terms = x.terms().flat_map(|(a, u)| {
            y.terms().map(move |(b, v)| self.term(a.min_dim(), b.min_dim(), u.clone() * v.clone()))
        });
        Ok(terms.collect())
    }

    /// Negates the vector part.
    pub fn conjugate<T: Ring>(&self, x: &Multivector<T>) -> Outcome<T> {
        check(x).map(|()| x.involute())
    }

    /// The product with the conjugate.
    pub fn norm_squared<T: Ring>(&self, x: &Multivector<T>) -> Result<T, Error> {
        Ok(self.mul(x, &x.involute())?.scalar_part())
    }

    /// The length.
    pub fn norm<T: Real>(&self, x: &Multivector<T>) -> Result<T, Error> {
        check(x).map(|()| super::length(x))
    }

    /// The inverse. Fails with [`Error::NotInvertible`] if the norm is zero or not finite.
    pub fn inverse<T: Field>(&self, x: &Multivector<T>) -> Outcome<T> {
        super::inverse_from(&self.conjugate(x)?).ok_or(Error::NotInvertible)
    }

    /// `x y - y x`. As is usual for octonions, and unlike in a Clifford algebra, it is not halved.
    pub fn commutator<T: Ring>(&self, x: &Multivector<T>, y: &Multivector<T>) -> Outcome<T> {
        Ok(self.mul(x, y)? - self.mul(y, x)?)
    }

    /// `(x y) z - x (y z)`.
    pub fn associator<T: Ring>(
        &self,
        x: &Multivector<T>,
        y: &Multivector<T>,
        z: &Multivector<T>,
    ) -> Outcome<T> {
        Ok(self.mul(&self.mul(x, y)?, z)? - self.mul(x, &self.mul(y, z)?)?)
    }
}

fn check<T: Ring>(x: &Multivector<T>) -> Result<(), Error> {
    super::only(x, |blade| blade.grade() <= 1 && blade.min_dim() <= 7)
}
