//! Matrices whose entries are multivectors.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::fmt;

use crate::{Algebra, Error, Multivector, Ring};

/// A matrix with entries in any Cl(B). Only non-zero entries are stored.
///
/// ```
/// use clifford_core::{Algebra, structure::Matrix};
///
/// let plane = Algebra::<i32>::signature(2, 0, 0)?;
/// let row = Matrix::from_rows([[plane.generator(0)?, plane.generator(1)?]])?;
/// assert_eq!(row.transpose().mul(&plane, &row)?.to_string(), "[[1, e12], [-e12, 1]]");
/// assert!(row.mul(&plane, &row).is_err());
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<T> {
    shape: (usize, usize),
    entries: BTreeMap<(usize, usize), Multivector<T>>,
    /// What `get` lends for the other entries.
    zero: Multivector<T>,
}

impl<T> Matrix<T> {
    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The entry in this row and column, counted from 0, or `None` outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> Option<&Multivector<T>> {
        (row < self.shape.0 && column < self.shape.1)
            .then(|| self.entries.get(&(row, column)).unwrap_or(&self.zero))
    }

    /// The non-zero entries with their rows and columns, row by row.
    pub fn entries(&self) -> impl Iterator<Item = ((usize, usize), &Multivector<T>)> {
        self.entries.iter().map(|(&place, entry)| (place, entry))
    }
}

impl<T: Ring> Matrix<T> {
    /// The matrix with `entry(row, column)`, both counted from 0.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Multivector<T>,
    ) -> Self {
        let places = (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j)));
        Self::sum((rows, columns), places.map(|(i, j)| ((i, j), entry(i, j))))
    }

    /// The matrix with these rows, which must be equally long.
    pub fn from_rows(
        rows: impl IntoIterator<Item: AsRef<[Multivector<T>]>>,
    ) -> Result<Self, Error> {
        let rows: Vec<_> = rows.into_iter().collect();
        let mut lengths = rows.iter().map(|row| row.as_ref().len());
        let columns = lengths.next().unwrap_or(0);
        match lengths.find(|&len| len != columns) {
            Some(len) => Err(Error::ShapeMismatch { left: (1, columns), right: (1, len) }),
            None => Ok(Self::from_fn(rows.len(), columns, |i, j| rows[i].as_ref()[j].clone())),
        }
    }

    /// The unit matrix.
    pub fn identity(size: usize) -> Self {
        let one = Multivector::scalar(T::from_integer(1));
        Self::sum((size, size), (0..size).map(|i| ((i, i), one.clone())))
    }

    /// Adds up entries that come in any order.
    pub(super) fn sum(
        shape: (usize, usize),
        summands: impl IntoIterator<Item = ((usize, usize), Multivector<T>)>,
    ) -> Self {
        let mut entries: BTreeMap<_, Multivector<T>> = BTreeMap::new();
        for (place, summand) in summands.into_iter().filter(|summand| !summand.1.is_zero()) {
            entries.entry(place).and_modify(|entry| *entry += &summand).or_insert(summand);
        }
        entries.retain(|_, entry| !entry.is_zero());
        Self { shape, entries, zero: Multivector::zero() }
    }

    /// Applies a linear map to each entry. Zeros stay zero.
    pub fn map<U: Ring>(
        &self,
        mut change: impl FnMut(&Multivector<T>) -> Multivector<U>,
    ) -> Matrix<U> {
        Matrix::sum(self.shape, self.entries().map(|(place, entry)| (place, change(entry))))
    }

    /// Swaps rows and columns, and leaves each entry as it is.
    pub fn transpose(&self) -> Self {
        let (rows, columns) = self.shape;
        Self::sum((columns, rows), self.entries().map(|((i, j), entry)| ((j, i), entry.clone())))
    }

    /// The sum of two matrices of one shape.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        self.fits(other, self.shape == other.shape)?;
        Ok(Self::sum(self.shape, self.entries.clone().into_iter().chain(other.entries.clone())))
    }

    /// The matrix product, with the Clifford product of `algebra` between entries.
    pub fn mul(&self, algebra: &Algebra<T>, other: &Self) -> Result<Self, Error> {
        self.entries.values().chain(other.entries.values()).try_for_each(|x| algebra.check(x))?;
        self.mul_with(other, |a, b| algebra.mul(a, b))
    }

    /// The matrix product, with any bilinear `product` between entries.
    pub fn mul_with<E: From<Error>>(
        &self,
        other: &Self,
        mut product: impl FnMut(&Multivector<T>, &Multivector<T>) -> Result<Multivector<T>, E>,
    ) -> Result<Self, E> {
        self.fits(other, self.shape.1 == other.shape.0)?;
        let mut entries: BTreeMap<_, Multivector<T>> = BTreeMap::new();
        for ((i, k), a) in self.entries() {
            for (&(_, j), b) in other.entries.range((k, 0)..(k + 1, 0)) {
                *entries.entry((i, j)).or_default() += product(a, b)?;
            }
        }
        Ok(Self::sum((self.shape.0, other.shape.1), entries))
    }

    fn fits(&self, other: &Self, fits: bool) -> Result<(), Error> {
        fits.then_some(()).ok_or(Error::ShapeMismatch { left: self.shape, right: other.shape })
    }
}

/// A matrix over R, C or H, or over a double field: there it is a pair of matrices, which are
/// added and multiplied part by part.
///
/// ```
/// use clifford_core::structure::Spinors;
///
/// let spinors = Spinors::new(0, 3)?; // H + H
/// let e = spinors.generators::<i32>();
/// assert_eq!(e[0].to_string(), "[[[e1, -e1]]]");
/// assert_eq!(e[0].mul(&spinors.algebra(), &e[1])?.to_string(), "[[[e12, e12]]]");
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpinorMatrix<T> {
    pub(super) parts: Vec<Matrix<T>>,
}

impl<T: Ring> SpinorMatrix<T> {
    /// The matrix over a double field whose entries pair those of two matrices of one shape.
    pub fn double(first: Matrix<T>, second: Matrix<T>) -> Result<Self, Error> {
        first.fits(&second, first.shape == second.shape)?;
        Ok(Self { parts: [first, second].into() })
    }

    /// One matrix, or two over a double field.
    pub fn parts(&self) -> &[Matrix<T>] {
        &self.parts
    }

    /// The sum of two matrices of one shape and kind.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        self.zip(other, Matrix::add)
    }

    /// The matrix product, with the Clifford product of `algebra` between entries.
    pub fn mul(&self, algebra: &Algebra<T>, other: &Self) -> Result<Self, Error> {
        self.zip(other, |a, b| a.mul(algebra, b))
    }

    /// The matrix product, with any bilinear `product` between entries.
    pub fn mul_with<E: From<Error>>(
        &self,
        other: &Self,
        mut product: impl FnMut(&Multivector<T>, &Multivector<T>) -> Result<Multivector<T>, E>,
    ) -> Result<Self, E> {
        self.zip(other, |a, b| a.mul_with(b, &mut product))
    }

    fn zip<E: From<Error>>(
        &self,
        other: &Self,
        mut combine: impl FnMut(&Matrix<T>, &Matrix<T>) -> Result<Matrix<T>, E>,
    ) -> Result<Self, E> {
        if self.parts.len() != other.parts.len() {
            return Err(Error::DoubleFieldMismatch.into());
        }
        let parts = self.parts.iter().zip(&other.parts).map(|(a, b)| combine(a, b));
        Ok(Self { parts: parts.collect::<Result<_, _>>()? })
    }
}

impl<T> From<Matrix<T>> for SpinorMatrix<T> {
    fn from(matrix: Matrix<T>) -> Self {
        Self { parts: [matrix].into() }
    }
}

impl<T: fmt::Display> fmt::Display for Matrix<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_parts(f, core::slice::from_ref(self))
    }
}

/// An entry over a double field is written as a pair `[a, b]`.
impl<T: fmt::Display> fmt::Display for SpinorMatrix<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_parts(f, &self.parts)
    }
}

fn write_parts<T: fmt::Display>(f: &mut fmt::Formatter<'_>, parts: &[Matrix<T>]) -> fmt::Result {
    let (rows, columns) = parts[0].shape;
    write_list(f, rows, |f, i| {
        write_list(f, columns, |f, j| {
            let part = |f: &mut fmt::Formatter<'_>, k: usize| {
                parts[k].get(i, j).map_or(Ok(()), |entry| fmt::Display::fmt(entry, f))
            };
            if parts.len() == 1 { part(f, 0) } else { write_list(f, parts.len(), part) }
        })
    })
}

fn write_list(
    f: &mut fmt::Formatter<'_>,
    len: usize,
    item: impl Fn(&mut fmt::Formatter<'_>, usize) -> fmt::Result,
) -> fmt::Result {
    f.write_str("[")?;
    for i in 0..len {
        f.write_str(if i == 0 { "" } else { ", " })?;
        item(f, i)?;
    }
    f.write_str("]")
}
