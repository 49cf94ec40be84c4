//! Pivots and Gauss-Jordan elimination, for scalars that are exact and for those that round.

use alloc::vec::Vec;

use crate::runtime::symbolic_terms;
use crate::scale::ruler::Ruler;
use crate::{Blade, Error, Field, Multivector};

/// Tells what is zero, and what is best to divide by.
pub(super) struct Judge<T> {
    /// `None` for an exact scalar.
    ruler: Option<Ruler<T>>,
}

/// A value, with the size of the largest term that went into it. Its rounding error is a small
/// share of that `scale`.
#[derive(Clone)]
pub(super) struct Entry<T> {
    pub value: T,
    pub scale: f64,
}

pub(super) type Row<T> = Vec<Entry<T>>;

impl<T: Field> Judge<T> {
    pub fn new() -> Self {
        Self { ruler: Ruler::new() }
    }

    pub fn is_exact(&self) -> bool {
        self.ruler.is_none()
    }

    /// The magnitude. An exact scalar has 0 or 1.
    pub fn size(&self, x: &T) -> f64 {
        self.ruler.as_ref().map_or_else(|| u8::from(!x.vanishes()).into(), |ruler| ruler.size(x))
    }

    pub fn largest(&self, x: &Multivector<T>) -> f64 {
        x.terms().map(|term| self.size(term.1)).fold(0.0, f64::max)
    }

    /// The share of a size that is taken for rounding error in an operand.
    pub fn tolerance(&self) -> f64 {
        self.ruler.as_ref().map_or(0.0, Ruler::tolerance)
    }

    /// The share of a size that a few operations may be wrong by.
    pub fn roundoff(&self) -> f64 {
        self.ruler.as_ref().map_or(0.0, |ruler| 16.0 * ruler.epsilon)
    }

    pub fn check_finite(&self, x: &Multivector<T>) -> Result<(), Error> {
        self.largest(x).is_finite().then_some(()).ok_or(Error::NotFinite)
    }

    /// The first of the best candidates to divide by: the largest float, or the shortest formula.
    pub fn best<'a, K>(&self, candidates: impl Iterator<Item = (K, &'a T)>) -> Option<(K, &'a T)> {
        let cost = |x: &T| if self.is_exact() { symbolic_terms(x) as f64 } else { -self.size(x) };
        candidates.filter(|x| self.size(x.1) > 0.0).min_by(|a, b| cost(a.1).total_cmp(&cost(b.1)))
    }

    pub fn entry(&self, value: T) -> Entry<T> {
        Entry { scale: self.size(&value), value }
    }

    pub fn sum(&self, terms: impl Iterator<Item = T>) -> Entry<T> {
        terms.fold(self.entry(T::from_integer(0)), |sum, term| Entry {
            scale: sum.scale.max(self.size(&term)),
            value: sum.value + term,
        })
    }

    /// The coordinates of a vector.
    pub fn row(&self, vector: &Multivector<T>, dim: usize) -> Row<T> {
        (0..dim).map(|i| self.entry(vector.coefficient(generator(i)))).collect()
    }

    /// Brings the first `width` columns to reduced echelon form, with full pivoting, and gives the
    /// pivot column of each row. A row that has none is a combination of the others there.
    pub fn reduce(&self, rows: &mut [Row<T>], width: usize) -> Vec<Option<usize>> {
        let mut pivots = alloc::vec![None; rows.len()];
        loop {
            let free = (0..rows.len()).filter(|&i| pivots[i].is_none());
            let places = free.flat_map(|i| (0..width).map(move |j| (i, j)));
            let significant = places.filter_map(|(i, j)| {
                let Entry { value, scale } = &rows[i][j];
                (self.size(value) > self.tolerance() * scale).then_some(((i, j), value))
            });
            let Some(((i, j), pivot)) = self.best(significant) else { return pivots };
            let (pivot, size) = (pivot.clone(), self.size(pivot));
            let divide = |x: &Entry<T>| Entry {
                value: x.value.clone() / pivot.clone(),
                scale: x.scale / size,
            };
            let pivot_row: Row<T> = rows[i].iter().map(divide).collect();
            for (_, row) in rows.iter_mut().enumerate().filter(|row| row.0 != i) {
                self.clear(row, j, &pivot_row);
            }
            (rows[i], pivots[i]) = (pivot_row, Some(j));
        }
    }

    /// Makes `row` zero in `column`, with a multiple of a row that is 1 there.
    pub fn clear(&self, row: &mut Row<T>, column: usize, pivot_row: &Row<T>) {
        let factor = row[column].clone();
        for (x, y) in row.iter_mut().zip(pivot_row) {
            let scale =
                f64::max(factor.scale * self.size(&y.value), self.size(&factor.value) * y.scale);
            x.value = x.value.clone().minus_product(&factor.value, &y.value);
            x.scale = x.scale.max(scale);
        }
        row[column].value = T::from_integer(0);
    }
}

pub(super) fn generator(index: usize) -> Blade {
    Blade::from_bits(1 << index)
}

/// The vector with these coordinates.
pub(super) fn vector<T: Field>(row: &[Entry<T>]) -> Multivector<T> {
    row.iter().enumerate().map(|(i, x)| (generator(i), x.value.clone())).collect()
}
