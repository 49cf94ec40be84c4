//! Graded tensor products.

use crate::{Algebra, Blade, Error, Form, Multivector, Ring};

/// The graded tensor product of Cl(B) and Cl(K), in which odd elements of the two anticommute.
///
/// It is the Clifford algebra of the block-diagonal form. The second factor's generators follow
/// the first's.
///
/// ```
/// use clifford_core::{Algebra, structure::TensorProduct};
///
/// let complex = Algebra::<i32>::signature(0, 1, 0)?;
/// let i = complex.generator(0)?;
/// let quaternions = TensorProduct::new(&complex, &complex)?;
/// let (i, j) = (quaternions.left(&i)?, quaternions.right(&i)?);
/// assert_eq!(quaternions.algebra().mul(&j, &i)?.to_string(), "-e12");
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TensorProduct<T> {
    algebra: Algebra<T>,
    left: Algebra<T>,
    right: Algebra<T>,
}

impl<T: Ring> TensorProduct<T> {
    /// The product of two algebras, which may have 64 generators together.
    pub fn new(left: &Algebra<T>, right: &Algebra<T>) -> Result<Self, Error> {
        let shift = left.dim();
        let second =
            |i: usize, j: usize| right.form().get(i.checked_sub(shift)?, j.checked_sub(shift)?);
        let form = Form::from_fn(shift + right.dim(), |i, j| {
            left.form().get(i, j).or(second(i, j)).cloned().unwrap_or_else(|| T::from_integer(0))
        })?;
        Ok(Self { algebra: Algebra::new(form), left: left.clone(), right: right.clone() })
    }

    /// The product as an algebra, which may be a factor in turn.
    pub fn algebra(&self) -> &Algebra<T> {
        &self.algebra
    }

    /// Embeds an element of the first factor.
    pub fn left(&self, x: &Multivector<T>) -> Result<Multivector<T>, Error> {
        self.left.check(x).map(|()| x.clone())
    }

    /// Embeds an element of the second factor.
    pub fn right(&self, y: &Multivector<T>) -> Result<Multivector<T>, Error> {
        self.right.check(y)?;
        let moved = |b: Blade| Blade::from_bits(b.bits().unbounded_shl(self.left.dim() as u32));
        Ok(y.terms().map(|(blade, value)| (moved(blade), value.clone())).collect())
    }

    /// The tensor of `x` in the first factor and `y` in the second: `left(x) right(y)`.
    pub fn tensor(&self, x: &Multivector<T>, y: &Multivector<T>) -> Result<Multivector<T>, Error> {
        Ok(self.left(x)? ^ self.right(y)?)
    }
}
