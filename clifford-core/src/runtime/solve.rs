//! The most general multivector that meets linear conditions.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::any::Any;

use super::symbolic_terms;
use crate::{Algebra, Blade, Error, Field, Multivector, Ring};

const MAX_UNKNOWNS: usize = 1 << 12;

/// All solutions of linear conditions: one of them, plus any combination of a basis.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions<T> {
    /// One solution. It is 0 if the conditions are homogeneous.
    pub particular: Multivector<T>,
    /// The directions in which a solution may move. The last blade of each has coefficient 1,
    /// and is in no other.
    pub basis: Vec<Multivector<T>>,
}

#[cfg(feature = "symbolic")]
impl Solutions<crate::symbolic::Expr> {
    /// The most general solution, with the free parameters `name[1]`, `name[2]` and so on.
    pub fn general(&self, name: &str) -> Result<Multivector<crate::symbolic::Expr>, Error> {
        use crate::symbolic::{Expr, Index, Symbol};
        let scaled = (1..).zip(&self.basis).map(|(k, direction)| {
            Ok(direction * Expr::from(Symbol::indexed(name, [Index::Number(k)])?))
        });
        scaled.chain([Ok(self.particular.clone())]).sum()
    }
}

impl<T: Field> Algebra<T> {
    /// Every combination `x` of the `blades` for which all of `conditions(x)` are zero, or `None`
    /// if there is none. There may be 4,096 blades.
    ///
    /// The conditions must be linear in `x`, but for a constant; a trial at one more point gives
    /// [`Error::NotLinear`] otherwise. Symbols count as independent, so for special values of them
    /// there may be other solutions. In `f64` and `f32`, what falls below 1e-10 and 1e-4 of a
    /// condition's largest coefficient counts as zero. Other scalars are taken to be exact.
    ///
    /// ```
    /// use clifford_core::{Algebra, Blade, Multivector};
    ///
    /// // The vectors x with x _| e12 = e2.
    /// let space = Algebra::<f64>::signature(3, 0, 0)?;
    /// let (e12, e2): (Multivector<f64>, _) = ("e12".parse()?, space.generator(1)?);
    /// let condition = |x: &_| Ok([space.left_contract(x, &e12)? - &e2]);
    /// let solutions = space.solve(Blade::of_grade(3, 1), condition)?.unwrap();
    /// assert_eq!(solutions.particular, "e1".parse()?);
    /// assert_eq!(solutions.basis, ["e3".parse()?]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn solve<C: IntoIterator<Item = Multivector<T>>>(
        &self,
        blades: impl IntoIterator<Item = Blade>,
        mut conditions: impl FnMut(&Multivector<T>) -> Result<C, Error>,
    ) -> Result<Option<Solutions<T>>, Error> {
        let mut blades: Vec<Blade> = blades.into_iter().take(MAX_UNKNOWNS + 1).collect();
        if blades.len() > MAX_UNKNOWNS {
            return Err(Error::TooLarge { what: "unknowns", limit: MAX_UNKNOWNS as u64 });
        }
        blades.sort();
        blades.dedup();
        let mut at = |x: Multivector<T>| {
            self.check(&x)?;
            Ok(Equations::new(conditions(&x)?, x))
        };
        let offset = at(Multivector::zero())?;
        let one = T::from_integer(1);
        let mut linear_part = |x| at(x).map(|value: Equations<T>| value.minus(&one, &offset));
        let columns =
            blades.iter().map(|&blade| linear_part(Multivector::term(blade, one.clone())));
        let columns = columns.collect::<Result<Vec<_>, Error>>()?;
        let mut system = Echelon::new(&columns);

        let weights = || (0..).map(|k| T::from_integer([2, -3, 5, 7, -4][k % 5]));
        let trial = linear_part(blades.iter().copied().zip(weights()).collect())?;
        let excess = columns.iter().zip(weights()).fold(trial, |rest, (c, k)| rest.minus(&k, c));
        let size = system.largest(&offset);
        if system.pivot(&excess, 10.0 * size.max(1.0)).is_some() {
            return Err(Error::NotLinear);
        }

        let basis = columns.into_iter().filter_map(|column| system.insert(column, 1.0)).collect();
        Ok(system.insert(offset, size).map(|particular| Solutions { particular, basis }))
    }

    /// The elements that commute with all of `elements`, in up to 12 generators.
    ///
    /// ```
    /// use clifford_core::Algebra;
    ///
    /// let space = Algebra::<f64>::signature(3, 0, 0)?;
    /// let centre = space.centralizer(&["e1".parse()?, "e2".parse()?, "e3".parse()?])?;
    /// assert_eq!(centre.basis, ["1".parse()?, "e123".parse()?]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn centralizer(&self, elements: &[Multivector<T>]) -> Result<Solutions<T>, Error> {
        let commutators = |x: &Multivector<T>| {
            elements.iter().map(|a| self.commutator(a, x)).collect::<Result<Vec<_>, _>>()
        };
        self.solve(Blade::all(self.dim()), commutators)?.ok_or(Error::NotLinear)
    }
}

/// A condition's place, and a blade.
type Row = (usize, Blade);

/// A value of the unknown, and what the conditions give for it.
struct Equations<T> {
    unknown: Multivector<T>,
    values: BTreeMap<Row, T>,
}

impl<T: Ring> Equations<T> {
    fn new(conditions: impl IntoIterator<Item = Multivector<T>>, unknown: Multivector<T>) -> Self {
        let rows = |(k, value): (usize, Multivector<T>)| {
            value.into_iter().map(move |(blade, x)| ((k, blade), x))
        };
        Self { unknown, values: conditions.into_iter().enumerate().flat_map(rows).collect() }
    }

    fn minus(mut self, factor: &T, other: &Self) -> Self {
        self.unknown -= &other.unknown * factor.clone();
        for (row, value) in &other.values {
            let old = self.values.remove(row).unwrap_or_else(|| T::from_integer(0));
            let new = old.minus_product(factor, value);
            self.values.extend((!new.vanishes()).then_some((*row, new)));
        }
        self
    }
}

/// Independent columns, each of which is zero in the pivot rows of those before it.
struct Echelon<T> {
    columns: Vec<(Row, Equations<T>)>,
    /// For floats, each condition's largest coefficient.
    scales: BTreeMap<usize, f64>,
}

impl<T: Field> Echelon<T> {
    fn new(columns: &[Equations<T>]) -> Self {
        let mut scales = BTreeMap::new();
        for (row, value) in columns.iter().flat_map(|column| &column.values) {
            if let Some((magnitude, _)) = float(value) {
                let scale = scales.entry(row.0).or_insert(magnitude);
                *scale = magnitude.max(*scale);
            }
        }
        Self { columns: Vec::new(), scales }
    }

    /// A float's magnitude within its condition, and the tolerance of its type.
    fn relative(&self, row: &Row, value: &T) -> Option<(f64, f64)> {
        let (magnitude, tolerance) = float(value)?;
        Some((magnitude / self.scales.get(&row.0).unwrap_or(&1.0), tolerance))
    }

    fn largest(&self, column: &Equations<T>) -> f64 {
        let magnitudes = column.values.iter().filter_map(|(row, x)| self.relative(row, x));
        magnitudes.fold(0.0, |largest, (magnitude, _)| magnitude.max(largest))
    }

    /// The best row to divide by: the largest float, or the shortest formula. `None` if all are
    /// zero, or rounding errors of numbers as large as `size`.
    fn pivot(&self, column: &Equations<T>, size: f64) -> Option<Row> {
        let merits = column.values.iter().filter_map(|(row, x)| match self.relative(row, x) {
            Some((magnitude, tolerance)) if magnitude <= tolerance * size => None,
            Some((magnitude, _)) => Some((magnitude, *row)),
            None => Some((-(symbolic_terms(x) as f64), *row)),
        });
        merits.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    /// Keeps `column` if it is independent. If not, gives the unknown that cancels it.
    fn insert(&mut self, mut column: Equations<T>, size: f64) -> Option<Multivector<T>> {
        for (row, earlier) in &self.columns {
            if let Some(value) = column.values.get(row) {
                let factor = value.clone() / earlier.values[row].clone();
                column = column.minus(&factor, earlier);
                column.values.remove(row);
            }
        }
        let Some(row) = self.pivot(&column, size) else { return Some(column.unknown) };
        self.columns.push((row, column));
        None
    }
}

/// The magnitude of a float, and the tolerance of its type.
fn float(value: &dyn Any) -> Option<(f64, f64)> {
    let single = || value.downcast_ref::<f32>().map(|x| (f64::from(x.abs()), 1e-4));
    value.downcast_ref::<f64>().map(|x| (x.abs(), 1e-10)).or_else(single)
}
