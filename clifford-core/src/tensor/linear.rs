//! Linear operators on tensors: their matrices, and equations.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::factors::places;
use super::sum::{Tensor, check_size};
use crate::{Algebra, Blade, Error, Field, Multivector, Ring};

/// The most rows of an operator's matrix.
const MAX_ROWS: usize = 1 << 10;

/// All solutions of linear conditions on a tensor: one of them, plus any combination of a basis.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions<T> {
    /// One solution. It is 0 if the conditions are homogeneous.
    pub particular: Tensor<T>,
    /// The directions in which a solution may move.
    pub basis: Vec<Tensor<T>>,
}

/// Every list of `rank` blades of `dim` generators, with the first factor running fastest.
fn basis(dim: usize, rank: usize) -> Result<Vec<Vec<Blade>>, Error> {
    check_size(rank as u128)?;
    if dim.saturating_mul(rank.max(1)) > MAX_ROWS.ilog2() as usize {
        return Err(Error::TooLarge { what: "rows in an operator", limit: MAX_ROWS as u64 });
    }
    let blades: Vec<Blade> = Blade::all(dim).collect();
    let digit = |number: usize, place: usize| blades[(number >> (dim * place)) % blades.len()];
    Ok((0..1 << (dim * rank)).map(|k| (0..rank).map(|place| digit(k, place)).collect()).collect())
}

/// The place of `factors` in [`basis`].
fn position(factors: &[Blade], dim: usize) -> Result<usize, Error> {
    factors.iter().rev().try_fold(0, |later, blade| match blade.position(dim) {
        Some(digit) => Ok(later << dim | digit as usize),
        None => Err(Error::UnknownGenerator { index: blade.min_dim() - 1, dim }),
    })
}

impl<T: Ring> Tensor<T> {
    /// The rows of the matrix of a linear `operator` on the tensors of one rank over `dim`
    /// generators. There may be 1,024 rows.
    ///
    /// Column `j` is the image of basis tensor `j`. In the basis the first factor runs fastest:
    /// `Id ⊗ Id, e1 ⊗ Id, Id ⊗ e1, e1 ⊗ e1`.
    ///
    /// ```
    /// use clifford_core::tensor::Tensor;
    ///
    /// let matrix = Tensor::<i32>::matrix_of(1, 2, |x| x.graded_switch(0))?;
    /// assert_eq!(matrix, [[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, -1]]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn matrix_of<E: From<Error>>(
        dim: usize,
        rank: usize,
        mut operator: impl FnMut(&Self) -> Result<Self, E>,
    ) -> Result<Vec<Vec<T>>, E> {
        let basis = basis(dim, rank)?;
        let mut rows = vec![vec![T::from_integer(0); basis.len()]; basis.len()];
        for (column, factors) in basis.into_iter().enumerate() {
            let image = operator(&Self::term(factors, T::from_integer(1)))?;
            image.check_rank(rank)?;
            for (factors, value) in image.terms() {
                rows[position(factors, dim)?][column] = value.clone();
            }
        }
        Ok(rows)
    }

    /// Applies an operator to `rank` factors from `place` on. Its matrix is `entry(row, column)`,
    /// laid out as by [`Self::matrix_of`].
    pub fn apply_matrix(
        &self,
        place: usize,
        dim: usize,
        rank: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Result<Self, Error> {
        let basis = basis(dim, rank)?;
        self.map_factors(places(place, rank), |factors| {
            let column = position(factors, dim)?;
            Ok(basis.iter().enumerate().map(|(row, b)| (b.clone(), entry(row, column))).collect())
        })
    }
}

impl<T: Field> Tensor<T> {
    /// Every tensor `x` of one rank over `dim` generators for which all of `conditions(x)` are
    /// zero, or `None` if there is none. There may be 1,024 unknown coefficients.
    ///
    /// The conditions must be linear but for a constant, as for [`Algebra::solve`], and may have
    /// any ranks.
    ///
    /// ```
    /// use clifford_core::{Blade, tensor::Tensor};
    ///
    /// // The primitive elements, whose coproduct is 1 ⊗ x + x ⊗ 1, are the vectors.
    /// let one = Tensor::term([Blade::SCALAR], 1.0);
    /// let primitive = |x: &Tensor<f64>| {
    ///     Ok([x.coproduct(0)? - Tensor::product([&one, x])? - Tensor::product([x, &one])?])
    /// };
    /// let basis = Tensor::solve(2, 1, primitive)?.unwrap().basis;
    /// assert_eq!(basis.iter().map(|x| x.to_string()).collect::<Vec<_>>(), ["&t(e1)", "&t(e2)"]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn solve<C: IntoIterator<Item = Self>>(
        dim: usize,
        rank: usize,
        mut conditions: impl FnMut(&Self) -> Result<C, Error>,
    ) -> Result<Option<Solutions<T>>, Error> {
        // The solver for multivectors does the work, with a blade's bits as the number of a term.
        let unknowns = basis(dim, rank)?;
        let decode = |x: &Multivector<T>| -> Self {
            x.terms().map(|(k, x)| (unknowns[k.bits() as usize].clone(), x.clone())).collect()
        };
        let mut numbers: BTreeMap<Vec<Blade>, u64> = BTreeMap::new();
        let mut encode = |x: Self| -> Multivector<T> {
            let mut number = |factors: &[Blade]| {
                let next = numbers.len() as u64;
                Blade::from_bits(*numbers.entry(factors.to_vec()).or_insert(next))
            };
            x.terms().map(|(factors, value)| (number(factors), value.clone())).collect()
        };
        let solutions = Algebra::signature(0, 0, dim * rank)?
            .solve(Blade::all(dim * rank), |x| {
                Ok(conditions(&decode(x))?.into_iter().map(&mut encode).collect::<Vec<_>>())
            })?;
        Ok(solutions.map(|found| Solutions {
            particular: decode(&found.particular),
            basis: found.basis.iter().map(decode).collect(),
        }))
    }
}

impl<T: Ring> Algebra<T> {
    /// The rows of the matrix of `x -> a x` in the basis of blades, for up to 10 generators.
    ///
    /// This represents the algebra faithfully for every form, degenerate or not symmetric, since
    /// the first column is `a` itself. [`Spinors`](crate::structure::Spinors) has smaller matrices
    /// for Cl(p, q).
    ///
    /// ```
    /// use clifford_core::Algebra;
    ///
    /// let dual_numbers = Algebra::<i32>::signature(0, 0, 1)?;
    /// assert_eq!(dual_numbers.regular_matrix(&"2 + 3*e1".parse()?)?, [[2, 0], [3, 2]]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn regular_matrix(&self, a: &Multivector<T>) -> Result<Vec<Vec<T>>, Error> {
        Tensor::matrix_of(self.dim(), 1, |x| x.map_factor(0, |x| self.mul(a, x)))
    }
}
