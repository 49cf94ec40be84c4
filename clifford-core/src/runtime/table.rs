//! Multiplication tables.

use alloc::vec::Vec;

use crate::{Algebra, Blade, Error, Multivector, Ring};

const MAX_TERMS: u64 = 1 << 24;

/// The products of all pairs of blades. Rows are left factors; both go in blade order.
///
/// ```
/// use clifford_core::Algebra;
///
/// let table = Algebra::<i64>::signature(0, 1, 0)?.table(Algebra::mul)?;
/// assert_eq!(table.to_string(), "[1,  e1]\n[e1, -1]");
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table<T> {
    dim: usize,
    entries: Vec<Multivector<T>>,
}

impl<T: Ring> Algebra<T> {
    /// The table of a product, such as [`Self::mul`] or [`Self::wedge`], for up to 10 generators
    /// and 2^24 terms in all.
    pub fn table(
        &self,
        product: impl Fn(&Self, &Multivector<T>, &Multivector<T>) -> Result<Multivector<T>, Error>,
    ) -> Result<Table<T>, Error> {
        let (dim, limit) = (self.dim(), 10);
        if dim > limit {
            return Err(Error::TooManyGenerators { dim, limit });
        }
        let basis: Vec<_> =
            Blade::all(dim).map(|blade| Multivector::term(blade, T::from_integer(1))).collect();
        let pairs = basis.iter().flat_map(|a| basis.iter().map(move |b| (a, b)));
        let (mut entries, mut terms) = (Vec::with_capacity(basis.len().pow(2)), 0);
        for (a, b) in pairs {
            let entry = product(self, a, b)?;
            terms += entry.terms().len() as u64;
            if terms > MAX_TERMS {
                return Err(Error::TooLarge { what: "terms in a table", limit: MAX_TERMS });
            }
            entries.push(entry);
        }
        Ok(Table { dim, entries })
    }
}

impl<T> Table<T> {
    /// The product of two blades, or `None` if one is not in the algebra.
    pub fn get(&self, left: Blade, right: Blade) -> Option<&Multivector<T>> {
        let place = left.position(self.dim)? << self.dim | right.position(self.dim)?;
        self.entries.get(place as usize)
    }

    /// The rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Multivector<T>]> {
        self.entries.chunks(1 << self.dim)
    }
}
