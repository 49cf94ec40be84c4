//! Bilinear forms.

#[cfg(feature = "__forms")]
use {
    crate::{Blade, Error, Field, Ring},
    alloc::vec::Vec,
    core::ops::Neg,
};

/// A bilinear form as the products read it, however it is stored.
pub trait Bilinear<T> {
    /// The number of generators.
    fn dim(&self) -> usize;
    /// `B(e_i, e_j)`, or `None` where it is zero.
    fn entry(&self, i: usize, j: usize) -> Option<T>;
    /// Whether `B(e_i, e_j)` is zero for all `i != j`.
    fn is_diagonal(&self) -> bool;
    /// Whether `B(e_i, e_j) = B(e_j, e_i)` throughout.
    fn is_symmetric(&self) -> bool;
}

/// A form is *extreme* if the binary exponents of its generators' squares add up to more than this
/// in magnitude: about half of the range of a float of so many bytes.
///
/// A product of two coefficients may then leave the range although its term does not.
pub const fn extreme_imbalance(bytes: usize) -> u32 {
    if bytes <= 4 { 64 } else { 512 }
}

/// That sum of exponents, for a form of exact fractions by rows.
pub const fn imbalance(form: &[(i128, i128)]) -> u32 {
    let (dim, mut sum, mut i) = (form.len().isqrt(), 0, 0);
    while i < dim {
        let (mut largest, mut j) = (i32::MIN, 0);
        while j < dim {
            let (numerator, denominator) = form[i * dim + j];
            if numerator != 0 {
                let exponent = numerator.unsigned_abs().ilog2() as i32 - denominator.ilog2() as i32;
                largest = if exponent > largest { exponent } else { largest };
            }
            j += 1;
        }
        sum += if largest == i32::MIN { 0 } else { largest.unsigned_abs() };
        i += 1;
    }
    sum
}

/// The matrix `B[i][j] = B(e_i, e_j)` of a bilinear form, so that `e_i e_j = e_i ^ e_j + B[i][j]`.
///
/// It may be non-symmetric, singular or zero, and has at most 64 rows.
///
/// ```
/// use clifford_core::Form;
///
/// let form = Form::from_rows([[1, 0, 0], [0, -1, 0], [0, 0, 0]])?;
/// assert_eq!(form, Form::signature(1, 1, 1)?);
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[cfg(feature = "__forms")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form<T> {
    dim: usize,
    entries: Vec<T>,
    /// Bit `j` of element `i` is set where `B[i][j]` is not zero.
    pattern: Vec<u64>,
    diagonal: bool,
    symmetric: bool,
}

#[cfg(feature = "__forms")]
impl<T: Ring> Form<T> {
    /// The form with `B[i][j] = entry(i, j)`.
    pub fn from_fn(dim: usize, mut entry: impl FnMut(usize, usize) -> T) -> Result<Self, Error> {
        Self::try_from_fn(dim, |i, j| Ok(entry(i, j)))
    }

    pub(crate) fn try_from_fn(
        dim: usize,
        mut entry: impl FnMut(usize, usize) -> Result<T, Error>,
    ) -> Result<Self, Error> {
        if dim > Blade::MAX_GENERATORS {
            return Err(Error::TooManyGenerators { dim, limit: Blade::MAX_GENERATORS });
        }
        let entries = (0..dim * dim).map(|k| entry(k / dim, k % dim));
        Ok(Self::new(dim, entries.collect::<Result<_, _>>()?))
    }

    fn new(dim: usize, entries: Vec<T>) -> Self {
        let at = |i: usize, j: usize| &entries[i * dim + j];
        let pattern: Vec<u64> = (0..dim)
            .map(|i| (0..dim).filter(|&j| !at(i, j).vanishes()).map(|j| 1 << j).sum())
            .collect();
        let diagonal = pattern.iter().enumerate().all(|(i, row)| row & !(1 << i) == 0);
        let symmetric = diagonal
            || (0..dim).all(|i| (0..i).all(|j| (at(i, j).clone() - at(j, i).clone()).vanishes()));
        Self { dim, entries, pattern, diagonal, symmetric }
    }

    /// The form with these rows, which must make a square.
    pub fn from_rows(rows: impl IntoIterator<Item: AsRef<[T]>>) -> Result<Self, Error> {
        let rows: Vec<_> = rows.into_iter().collect();
        let dim = rows.len();
        match rows.iter().map(|row| row.as_ref().len()).enumerate().find(|&(_, len)| len != dim) {
            Some((row, len)) => Err(Error::NotSquare { row, len, dim }),
            None => Self::from_fn(dim, |i, j| rows[i].as_ref()[j].clone()),
        }
    }

    /// The form of orthogonal generators with these squares.
    pub fn diagonal(squares: &[T]) -> Result<Self, Error> {
        let entry =
            |i: usize, j: usize| if i == j { squares[i].clone() } else { T::from_integer(0) };
        Self::from_fn(squares.len(), entry)
    }

    /// `p` orthogonal generators that square to +1, then `q` to -1, then `r` to 0.
    pub fn signature(p: usize, q: usize, r: usize) -> Result<Self, Error> {
        Self::from_fn(p.saturating_add(q).saturating_add(r), |i, j| {
            T::from_integer(match i {
                _ if i != j || i >= p + q => 0,
                _ if i < p => 1,
                _ => -1,
            })
        })
    }

    /// The number of generators.
    pub fn dim(&self) -> usize {
        self.dim
    }

    /// `B[i][j]`, counted from 0, or `None` outside the matrix.
    pub fn get(&self, i: usize, j: usize) -> Option<&T> {
        (i < self.dim && j < self.dim).then(|| &self.entries[i * self.dim + j])
    }

    /// Whether the generators are orthogonal.
    pub fn is_diagonal(&self) -> bool {
        self.diagonal
    }

    /// Whether the antisymmetric part is zero.
    pub fn is_symmetric(&self) -> bool {
        self.symmetric
    }

    /// Applies `change` to each entry.
    pub fn map<U: Ring>(&self, change: impl FnMut(&T) -> U) -> Form<U> {
        Form::new(self.dim, self.entries.iter().map(change).collect())
    }

    /// The form with its arguments swapped.
    pub fn transpose(&self) -> Self {
        self.with_mirror(|_, mirrored| mirrored)
    }

    /// The sum of two forms, which must have the same size.
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        let [left, right] = [self, other].map(|form| (form.dim, form.dim));
        if left != right {
            return Err(Error::ShapeMismatch { left, right });
        }
        let sums = self.entries.iter().zip(&other.entries).map(|(a, b)| a.clone() + b.clone());
        Ok(Self::new(self.dim, sums.collect()))
    }

    /// The form with the entries `combine(B[i][j], B[j][i])`.
    fn with_mirror(&self, combine: impl Fn(T, T) -> T) -> Self {
        let (dim, at) = (self.dim, |k: usize| self.entries[k].clone());
        Self::new(
            dim,
            (0..dim * dim).map(|k| combine(at(k), at(k % dim * dim + k / dim))).collect(),
        )
    }

    /// The entries of this minor that are not zero.
    pub(crate) fn nonzero_entries(
        &self,
        rows: Blade,
        columns: Blade,
    ) -> impl Iterator<Item = &T> + Clone {
        rows.generators().flat_map(move |i| {
            let present = Blade::from_bits(self.pattern[i] & columns.bits());
            present.generators().map(move |j| &self.entries[i * self.dim + j])
        })
    }

    /// Whether no row and no column of this minor is all zero.
    pub(crate) fn reaches(&self, rows: Blade, columns: Blade) -> bool {
        let reached = rows.generators().try_fold(0, |all, i| {
            Some(self.pattern[i] & columns.bits()).filter(|&row| row != 0).map(|row| all | row)
        });
        reached == Some(columns.bits())
    }
}

#[cfg(feature = "__forms")]
impl<T: Field> Form<T> {
    /// `g` in `B = g + F`: half of `B` plus its transpose.
    pub fn symmetric_part(&self) -> Self {
        self.with_mirror(|entry, mirrored| (entry + mirrored) / T::from_integer(2))
    }

    /// `F` in `B = g + F`: half of `B` minus its transpose.
    pub fn antisymmetric_part(&self) -> Self {
        self.with_mirror(|entry, mirrored| (entry - mirrored) / T::from_integer(2))
    }
}

#[cfg(feature = "__forms")]
impl<T: Ring> Neg for &Form<T> {
    type Output = Form<T>;

    fn neg(self) -> Form<T> {
        self.map(|entry| -entry.clone())
    }
}

#[cfg(feature = "__forms")]
impl<T: Ring> Bilinear<T> for Form<T> {
    fn dim(&self) -> usize {
        self.dim
    }

    #[inline]
    fn entry(&self, i: usize, j: usize) -> Option<T> {
        (self.pattern[i] >> j & 1 == 1).then(|| self.entries[i * self.dim + j].clone())
    }

    fn is_diagonal(&self) -> bool {
        self.diagonal
    }

    fn is_symmetric(&self) -> bool {
        self.symmetric
    }
}
