//! Exact linear algebra on sparse vectors: independence, coordinates and determinants.

use alloc::vec::Vec;

use crate::elimination::{PlainEchelon, Row, best_pivot};
use crate::scalar::signed;
use crate::{Blade, Error, Field, Multivector};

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
    /// The source of each row is the coordinates that give it.
    echelon: PlainEchelon<Blade, usize, T>,
}

impl<T> Default for Span<T> {
    fn default() -> Self {
        Self { echelon: PlainEchelon::default() }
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
        let place = self.echelon.rows().len();
        self.echelon.insert(Row::new(x.clone(), [(place, T::from_integer(1))]))
    }

    /// The coefficients of the basis that give `x`, if it is in the span.
    pub fn coordinates(&self, x: &Multivector<T>) -> Option<Vec<T>> {
        let rest = self.echelon.reduce(Row::new(x.clone(), []));
        let coordinate = |k| rest.source.get(k).map_or_else(|| T::from_integer(0), |x| -x.clone());
        rest.image.is_empty().then(|| (0..self.echelon.rows().len()).map(coordinate).collect())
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

/// The rank of a matrix of exact scalars, or of formulas with floats. A short row ends in zeros.
pub fn rank<T: Field>(rows: &[Vec<T>]) -> usize {
    let entries = |row: &Vec<T>| row.clone().into_iter().enumerate().filter(|x| !x.1.vanishes());
    let rows = rows.iter().map(|row| Row::new(entries(row), [])).collect();
    let mut echelon = PlainEchelon::<_, (), T>::default();
    echelon.insert_best_first(rows, |entries| best_pivot(entries).map(|best| best.0)).0.len()
}

/// The determinant of a square matrix of exact scalars.
pub fn determinant<T: Field>(rows: &[Vec<T>]) -> Result<T, Error> {
    let (mut span, mut product) = (Span::default(), T::from_integer(1));
    for row in vectors(rows)? {
        let Some((column, pivot)) = span.extend(&row) else { return Ok(T::from_integer(0)) };
        let later_columns = span.echelon.rows().iter().filter(|row| row.0 > column).count();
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
