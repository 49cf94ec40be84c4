//! Vahlen matrices: the 2 x 2 matrices over a Clifford algebra that are Möbius maps of its vectors.

use super::Matrix;
use crate::{Algebra, Blade, Error, Field, Multivector, Ring};

impl<T: Ring> Matrix<T> {
    fn quarters(&self) -> Result<[Multivector<T>; 4], Error> {
        if self.shape() != (2, 2) {
            return Err(Error::ShapeMismatch { left: self.shape(), right: (2, 2) });
        }
        Ok([0, 1, 2, 3].map(|k| self.get(k / 2, k % 2).cloned().unwrap_or_default()))
    }

    /// `a ~d - b ~c` for `[[a, b], [c, d]]`, with `~` the reverse.
    pub fn pseudodeterminant(&self, algebra: &Algebra<T>) -> Result<Multivector<T>, Error> {
        let [a, b, c, d] = self.quarters()?;
        Ok(algebra.mul(&a, &algebra.reverse(&d)?)? - algebra.mul(&b, &algebra.reverse(&c)?)?)
    }
}

impl<T: Field> Matrix<T> {
    /// Whether `x -> (a x + b)/(c x + d)` is a Möbius map with a pseudodeterminant of 1 or -1.
    /// It tests for exact zeros.
    ///
    /// The matrix stands for an element with two more generators, which square to 1 and -1, and
    /// that must be a versor. So the entries may be null, as they can be in an indefinite space.
    ///
    /// ```
    /// use clifford_core::{Algebra, Multivector, structure::Matrix};
    ///
    /// let [zero, one, shift]: [Multivector<f64>; 3] = ["0".parse()?, "1".parse()?, "e1".parse()?];
    /// let translation = Matrix::from_rows([[one.clone(), shift], [zero, one]])?;
    /// assert!(translation.is_vahlen(&Algebra::signature(2, 0, 0)?)?);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn is_vahlen(&self, algebra: &Algebra<T>) -> Result<bool, Error> {
        let one = Multivector::scalar(T::from_integer(1));
        let determinant = self.pseudodeterminant(algebra)?;
        if !(&determinant - &one).is_zero() && !(determinant + one).is_zero() {
            return Ok(false);
        }
        let wider = super::TensorProduct::new(algebra, &Algebra::signature(1, 1, 0)?)?;
        let (dim, wider) = (algebra.dim(), wider.algebra());
        let half = |k: usize| Multivector::term(Blade::from_bits(1 << k), T::from_ratio(1, 2));
        // The matrix units above and below the diagonal. A vector `v` is `[[v, 0], [0, -v]]`.
        let (above, below) = (half(dim) - half(dim + 1), half(dim) + half(dim + 1));
        let [a, b, c, d] = self.quarters()?;
        let element = wider.product([&a, &above, &below])?
            + wider.mul(&b, &above)?
            + wider.mul(&c.involute(), &below)?
            + wider.product([&d.involute(), &below, &above])?;
        wider.is_versor(&element)
    }
}
