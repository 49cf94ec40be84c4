//! Exact linear algebra on sparse vectors: independence, coordinates and determinants.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::scalar::signed;
use crate::{Algebra, Blade, Error, Field, Multivector};

/// The span of some multivectors. It tests for exact zeros, so it is meant for exact scalars.
///
/// ```
/// use clifford_core::{Multivector, structure::Span};
///
/// let mut span = Span::default();
/// let [a, b, c]: [Multivector<f64>; 3] = ["e1 + e2".parse()?, "e2".parse()?, "2*e1".parse()?];
/// assert!(span.insert(&a) && span.insert(&b) && !span.insert(&c));
/// assert_eq!(span.coordinates(&c), Some(vec![2.0, -2.0]));
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Span<T> {
    /// Under its first blade, each row with the coordinates that give it.
    rows: BTreeMap<Blade, (Multivector<T>, Vec<T>)>,
}

impl<T> Default for Span<T> {
    fn default() -> Self {
        Self { rows: BTreeMap::new() }
    }
}

impl<T: Field> Span<T> {
    /// The span of a basis, or [`Error::DegenerateSpan`] if its elements are dependent.
    pub fn of<'a>(basis: impl IntoIterator<Item = &'a Multivector<T>>) -> Result<Self, Error> {
        let mut span = Self::default();
        basis.into_iter().all(|x| span.insert(x)).then_some(span).ok_or(Error::DegenerateSpan)
    }

    /// Adds `x` to the basis if it is not in the span yet, and tells whether it did.
    pub fn insert(&mut self, x: &Multivector<T>) -> bool {
        self.extend(x).is_some()
    }

    /// The first term of the new row.
    fn extend(&mut self, x: &Multivector<T>) -> Option<(Blade, T)> {
        let (rest, taken) = self.reduce(x);
        let (blade, pivot) = rest.terms().next().map(|(blade, x)| (blade, x.clone()))?;
        let source = taken.into_iter().map(|x| -x).chain([T::from_integer(1)]);
        let source = source.map(|x| x / pivot.clone()).collect();
        self.rows.insert(blade, (rest / pivot.clone(), source));
        Some((blade, pivot))
    }

    /// The coefficients of the basis that give `x`, if it is in the span.
    pub fn coordinates(&self, x: &Multivector<T>) -> Option<Vec<T>> {
        let (rest, taken) = self.reduce(x);
        rest.is_zero().then_some(taken)
    }

    /// What is left of `x`, and the coordinates of what was taken from it.
    fn reduce(&self, x: &Multivector<T>) -> (Multivector<T>, Vec<T>) {
        let (mut rest, mut taken) = (x.clone(), alloc::vec![T::from_integer(0); self.rows.len()]);
        while let Some((blade, factor)) = { rest.terms().next().map(|(b, x)| (b, x.clone())) }
            && let Some((row, source)) = self.rows.get(&blade)
        {
            rest = (rest - row * factor.clone()).filter(|other| other != blade);
            for (sum, part) in taken.iter_mut().zip(source) {
                *sum = sum.clone().plus_product(part, &factor);
            }
        }
        (rest, taken)
    }
}

/// Each row as a multivector whose blades are in the order of the columns.
fn vectors<T: Field>(rows: &[Vec<T>]) -> Result<Vec<Multivector<T>>, Error> {
    let dim = rows.len();
    let vector = |(row, entries): (usize, &Vec<T>)| match entries.len() {
        len if len == dim => Ok(Blade::all(Blade::MAX_GENERATORS).zip(entries.clone()).collect()),
        len => Err(Error::NotSquare { row, len, dim }),
    };
    rows.iter().enumerate().map(vector).collect()
}

/// The determinant of a square matrix of exact scalars.
pub fn determinant<T: Field>(rows: &[Vec<T>]) -> Result<T, Error> {
    let (mut span, mut product) = (Span::default(), T::from_integer(1));
    for row in vectors(rows)? {
        let Some((column, pivot)) = span.extend(&row) else { return Ok(T::from_integer(0)) };
        let later_columns = span.rows.range(column..).count() - 1;
        product = signed(later_columns % 2 == 1, product * pivot);
    }
    Ok(product)
}

/// The inverse of a square matrix of exact scalars, or [`Error::NotInvertible`].
pub fn inverse_matrix<T: Field>(rows: &[Vec<T>]) -> Result<Vec<Vec<T>>, Error> {
    let span = Span::of(&vectors(rows)?).map_err(|_| Error::NotInvertible)?;
    let units = Blade::all(Blade::MAX_GENERATORS).take(rows.len());
    let row = |blade| span.coordinates(&Multivector::term(blade, T::from_integer(1)));
    units.map(row).collect::<Option<_>>().ok_or(Error::NotInvertible)
}

/// The coefficients of the monic polynomial of least degree that is zero at `x`, the constant
/// first. It tests for exact zeros.
///
/// ```
/// use clifford_core::{Algebra, structure::minimal_polynomial};
///
/// let plane = Algebra::<f64>::signature(2, 0, 0)?;
/// assert_eq!(minimal_polynomial(&plane, &"1 + e12".parse()?)?, [2.0, -2.0, 1.0]);
/// # Ok::<(), clifford_core::Error>(())
/// ```
pub fn minimal_polynomial<T: Field>(
    algebra: &Algebra<T>,
    x: &Multivector<T>,
) -> Result<Vec<T>, Error> {
    let (mut span, mut power) = (Span::default(), Multivector::scalar(T::from_integer(1)));
    loop {
        if let Some(lower) = span.coordinates(&power) {
            return Ok(lower.into_iter().map(|x| -x).chain([T::from_integer(1)]).collect());
        }
        span.insert(&power);
        power = algebra.mul(&power, x)?;
    }
}
