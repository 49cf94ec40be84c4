//! Matrices of values, and their way to and from core's matrices.

use std::rc::Rc;

use clifford_core::structure::{self, SpinorMatrix};
use clifford_core::symbolic::{Expr, Symbol, Symmetry};
use clifford_core::{Error, Form, Multivector};

use super::arithmetic::{multiply, negate, sum};
use super::forms::Named;
use super::{Items, Outcome, Value};
use crate::limits::{MAX_ITEMS, too_many};
use crate::mistake::Mistake;

#[derive(Clone)]
pub struct Matrix {
    columns: usize,
    /// Row by row, and never none.
    entries: Rc<Items>,
    /// The entries whose indices are letters, once the matrix has a name for them.
    pub letters: Option<Named>,
    /// What `array` declared. An assignment to an entry keeps it.
    pub symmetry: Symmetry,
}

impl Matrix {
    pub fn from_fn(
        (rows, columns): (usize, usize),
        mut entry: impl FnMut(usize, usize) -> Outcome,
    ) -> Outcome<Self> {
        let count = rows.saturating_mul(columns);
        if count == 0 {
            return Err(Mistake::new("a matrix needs at least one row and one column"));
        } else if count > MAX_ITEMS {
            return Err(too_many("entries in a matrix", MAX_ITEMS));
        }
        let entries = Items::flat((0..count).map(|k| entry(k / columns, k % columns)?.single()))?;
        Ok(Self { columns, entries: entries.into(), letters: None, symmetry: Symmetry::General })
    }

    pub fn diagonal(entries: &[Value]) -> Outcome<Self> {
        let entry = |i: usize, j| Ok(if i == j { entries[i].clone() } else { 0i64.into() });
        Self::from_fn((entries.len(), entries.len()), entry)
    }

    /// The number of rows of a square matrix.
    pub fn size(&self) -> Outcome<usize> {
        match self.shape() {
            (rows, columns) if rows == columns => Ok(rows),
            _ => Err(Value::from(self.clone()).is_not("a square matrix")),
        }
    }

    pub fn scalars(&self) -> Outcome<Rows> {
        self.rows().map(|row| row.iter().map(Value::scalar).collect()).collect()
    }

    /// The result of an elimination. Pivots with names cancel only if no rounding error was dropped on
    /// the way, so where one stays below floats, it runs again on their exact values.
    pub fn eliminated(&self, run: impl Fn(&[Vec<Expr>]) -> Result<Rows, Error>) -> Outcome<Rows> {
        let rows = self.scalars()?;
        let mut result = run(&rows)?;
        let quotient =
            result.iter().flatten().find(|x| x.is_rounded() && !x.denominator().is_constant());
        let Some(precision) = quotient.and_then(Expr::precision) else { return Ok(result) };
        let exact = Vec::from_iter(rows.iter().map(|row| row.iter().map(Expr::exact).collect()));
        for (entry, x) in result.iter_mut().flatten().zip(run(&exact)?.concat()) {
            if entry.precision().is_some() || *entry != x {
                let [top, bottom] =
                    [x.numerator(), x.denominator()].map(|x| x.as_rounded(precision));
                *entry = if x.denominator().is_constant() {
                    x.as_rounded(precision)?
                } else {
                    top?.checked_div(&bottom?)?
                };
            }
        }
        Ok(result)
    }

    /// The matrix product, with `multiply` between entries.
    pub fn product(
        &self,
        other: &Self,
        mut multiply: impl FnMut(&Value, &Value) -> Outcome,
    ) -> Outcome<Self> {
        let (left, right) = (self.shape(), other.shape());
        if left.1 != right.0 {
            return Err(Error::ShapeMismatch { left, right }.into());
        }
        Self::from_fn((left.0, right.1), |i, j| {
            sum((0..left.1).map(|k| multiply(self.at(i, k), other.at(k, j))))
        })
    }

    /// Of a square matrix of scalars.
    pub fn power(&self, exponent: i64) -> Outcome<Self> {
        let size = self.size()?;
        let rows = if exponent < 0 {
            self.eliminated(structure::inverse_matrix)?
        } else {
            self.scalars()?
        };
        let base = Self::from_fn((size, size), |i, j| Ok(rows[i][j].clone().into()))?;
        let bits = exponent.unsigned_abs().checked_ilog2().map_or(0, |highest| highest + 1);
        (0..bits).rev().try_fold(Self::diagonal(&vec![1i64.into(); size])?, |power, bit| {
            let square = power.product(&power, multiply)?;
            match exponent.unsigned_abs() >> bit & 1 {
                1 => square.product(&base, multiply),
                _ => Ok(square),
            }
        })
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.entries.len() / self.columns, self.columns)
    }

    pub fn entries(&self) -> &Items {
        &self.entries
    }

    pub fn rows(&self) -> std::slice::Chunks<'_, Value> {
        self.entries.chunks(self.columns)
    }

    pub fn at(&self, row: usize, column: usize) -> &Value {
        &self.entries[row * self.columns + column]
    }

    /// The row and column, counted from 0, that two indices mean.
    pub fn place(&self, indices: &[Value]) -> Outcome<(usize, usize)> {
        let [row, column] = indices else { return Err(Mistake::new("a matrix needs two indices")) };
        Ok((position(row.integer()?, self.shape().0)?, position(column.integer()?, self.columns)?))
    }

    pub fn map(&self, mut change: impl FnMut(&Value) -> Outcome) -> Outcome<Self> {
        Self::from_fn(self.shape(), |i, j| change(self.at(i, j)))
    }

    /// Joins the entries at each place of two matrices of one shape.
    pub fn zip(
        &self,
        other: &Self,
        mut join: impl FnMut(&Value, &Value) -> Outcome,
    ) -> Outcome<Self> {
        let (left, right) = (self.shape(), other.shape());
        if left != right {
            return Err(Error::ShapeMismatch { left, right }.into());
        }
        Self::from_fn(left, |i, j| join(self.at(i, j), other.at(i, j)))
    }

    pub fn with_entry(&self, (row, column): (usize, usize), value: &Value) -> Outcome<Self> {
        let (mirrored, is_zero) = match self.symmetry {
            Symmetry::Symmetric => (Some(value.clone()), false),
            Symmetry::Antisymmetric => (Some(negate(value)?), row == column),
            Symmetry::Diagonal => (None, row != column),
            _ => (None, false),
        };
        if is_zero && *value != 0i64.into() {
            return Err(Mistake::new("the symmetry of the array makes this entry 0"));
        }
        let changed = Self::from_fn(self.shape(), |i, j| {
            let mirrored = mirrored.as_ref().filter(|_| (j, i) == (row, column));
            Ok(if (i, j) == (row, column) { value } else { mirrored.unwrap_or(self.at(i, j)) }
                .clone())
        })?;
        Ok(Self { symmetry: self.symmetry, ..changed })
    }

    /// As the value of `name`. Entries with letters take that name, unless the matrix is made of
    /// other forms' symbols: a name that stands for values may get new ones later.
    pub fn named(self, name: &str) -> Self {
        let Ok(form) = self.to_form() else { return self };
        let spelled = self.letters.as_ref().and_then(|named| named.to_form().ok());
        if spelled.is_some_and(|spelled| spelled.to_form(form.dim()).as_ref() == Ok(&form)) {
            return self;
        }
        Self { letters: Symbol::new(name).ok().map(|name| Named::like(name, &form)), ..self }
    }

    pub fn to_form(&self) -> Outcome<Form<Expr>> {
        let (dim, limit) = (self.shape().0, clifford_core::Blade::MAX_GENERATORS);
        if dim > limit {
            return Err(Error::TooManyGenerators { dim, limit }.into());
        }
        Ok(Form::from_rows(self.scalars()?)?)
    }

    /// Over a double field, each entry is a list of two.
    pub fn to_spinor(&self) -> Outcome<SpinorMatrix<Expr>> {
        let part = |pick: &dyn Fn(&Value) -> Outcome<Multivector<Expr>>| {
            let row = |row: &[Value]| row.iter().map(pick).collect::<Outcome<Vec<_>>>();
            let rows = self.rows().map(row).collect::<Outcome<Vec<_>>>()?;
            Outcome::Ok(structure::Matrix::from_rows(rows)?)
        };
        if self.entries[0].items().is_err() {
            return Ok(part(&Value::numbered)?.into());
        }
        let half = |k: usize| {
            part(&|entry| match entry.items() {
                Ok(pair @ [_, _]) => pair[k].numbered(),
                _ => Err(entry.is_not("a pair [a, b] in a matrix over a double field")),
            })
        };
        Ok(SpinorMatrix::double(half(0)?, half(1)?)?)
    }

    /// From one matrix, or the two of a double field. As in CLIFFORD, `Id` is left out of scalars.
    pub fn from_parts(parts: &[structure::Matrix<Expr>]) -> Outcome<Self> {
        Self::from_fn(parts[0].shape(), |i, j| {
            let entry = |part: &structure::Matrix<Expr>| match part.get(i, j) {
                Some(x) if x.min_dim() > 0 => Value::from(x.clone()),
                other => other.map(Multivector::scalar_part).unwrap_or_default().into(),
            };
            if let [only] = parts {
                Ok(entry(only))
            } else {
                Value::list_of(parts.iter().map(entry))
            }
        })
    }
}

type Rows = Vec<Vec<Expr>>;

/// The place from 0 of an index that counts from 1, or back from -1.
pub fn position(index: i64, len: usize) -> Outcome<usize> {
    let place = if index < 0 { index + len as i64 } else { index - 1 };
    let place = usize::try_from(place).ok().filter(|&place| place < len);
    place.ok_or_else(|| Mistake::new(format!("the index {index} is not in the range 1 .. {len}")))
}
