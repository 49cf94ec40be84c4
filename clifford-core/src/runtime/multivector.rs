//! A sparse sum of blades.

use alloc::vec::Vec;
use core::fmt;

use crate::display::write_sum;
use crate::products::{self, Sparse};
use crate::{Blade, Ring};

/// A sum of [`Blade`]s with coefficients, over up to 64 generators. Only non-zero terms are stored.
///
/// It has the operations that need no form: `+`, `-`, the wedge `^`, and `*` and `/` by a scalar.
/// The others are methods of [`Algebra`](crate::Algebra).
///
/// ```
/// use clifford_core::{Blade, Multivector};
///
/// let e1 = Multivector::term("e1".parse()?, 1);
/// let e2 = Multivector::term("e2".parse()?, 1);
/// let sum = (&e2 ^ &e1) * 3 + Multivector::scalar(5);
/// assert_eq!(sum.to_string(), "5 - 3*e12");
/// assert_eq!(sum.coefficient(Blade::SCALAR), 5);
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Multivector<T> {
    /// In blade order, each blade once, and none that vanishes.
    terms: Vec<(Blade, T)>,
}

impl<T> Multivector<T> {
    /// The multivector with no terms.
    pub const fn zero() -> Self {
        Self { terms: Vec::new() }
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The non-zero terms, in blade order.
    pub fn terms(
        &self,
    ) -> impl ExactSizeIterator<Item = (Blade, &T)> + DoubleEndedIterator + Clone {
        self.terms.iter().map(|(blade, value)| (*blade, value))
    }

    /// The fewest generators that an algebra needs to hold this.
    pub fn min_dim(&self) -> usize {
        Blade::from_bits(self.terms.iter().fold(0, |all, (blade, _)| all | blade.bits())).min_dim()
    }

    /// Applies `change` to each coefficient.
    pub fn map<U: Ring>(&self, mut change: impl FnMut(&T) -> U) -> Multivector<U> {
        self.terms().map(|(blade, value)| (blade, change(value))).collect()
    }
}

impl<T: Ring> Multivector<T> {
    /// `coefficient * blade`.
    pub fn term(blade: Blade, coefficient: T) -> Self {
        [(blade, coefficient)].into_iter().collect()
    }

    /// A multiple of `Id`.
    pub fn scalar(value: T) -> Self {
        Self::term(Blade::SCALAR, value)
    }

    /// The coefficient of `blade`.
    pub fn coefficient(&self, blade: Blade) -> T {
        match self.terms.binary_search_by_key(&blade, |term| term.0) {
            Ok(place) => self.terms[place].1.clone(),
            Err(_) => T::from_integer(0),
        }
    }

    /// The coefficient of `Id`.
    pub fn scalar_part(&self) -> T {
        self.coefficient(Blade::SCALAR)
    }

    /// The terms of one grade.
    pub fn grade_part(&self, grade: usize) -> Self {
        self.filter(|blade| blade.grade() == grade)
    }

    /// The terms of even grade.
    pub fn even_part(&self) -> Self {
        self.filter(|blade| blade.grade() & 1 == 0)
    }

    /// The terms of odd grade.
    pub fn odd_part(&self) -> Self {
        self.filter(|blade| blade.grade() & 1 == 1)
    }

    /// The grade involution, which negates the odd grades.
    pub fn involute(&self) -> Self {
        Self::from_sparse(products::involute(&self.to_sparse()))
    }

    pub(crate) fn filter(&self, keep: impl Fn(Blade) -> bool) -> Self {
        Self { terms: self.terms.iter().filter(|term| keep(term.0)).cloned().collect() }
    }

    pub(crate) fn to_sparse(&self) -> Sparse<T> {
        Sparse(self.terms().map(|(blade, value)| (blade.bits(), value.clone())).collect())
    }

    pub(crate) fn from_sparse(sum: Sparse<T>) -> Self {
        sum.0.into_iter().map(|(bits, value)| (Blade::from_bits(bits), value)).collect()
    }
}

impl<T> Default for Multivector<T> {
    fn default() -> Self {
        Self::zero()
    }
}

/// Adds up terms that come in any order.
impl<T: Ring> FromIterator<(Blade, T)> for Multivector<T> {
    fn from_iter<I: IntoIterator<Item = (Blade, T)>>(terms: I) -> Self {
        let mut terms: Vec<(Blade, T)> = terms.into_iter().collect();
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                let take = |value: &mut T| core::mem::replace(value, T::from_integer(0));
                kept.1 = take(&mut kept.1) + take(&mut later.1);
            }
            same
        });
        terms.retain(|term| !term.1.vanishes());
        Self { terms }
    }
}

/// The non-zero terms, in blade order.
impl<T> IntoIterator for Multivector<T> {
    type Item = (Blade, T);
    type IntoIter = alloc::vec::IntoIter<(Blade, T)>;

    fn into_iter(self) -> Self::IntoIter {
        self.terms.into_iter()
    }
}

impl<T: fmt::Display> fmt::Display for Multivector<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_sum(f, self.terms().map(|(blade, x)| ((blade != Blade::SCALAR).then_some(blade), x)))
    }
}
