//! The functions as methods of the run-time algebra.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;

use super::outermorphism;
use super::split::split;
use super::value::{Host, Value};
use crate::products::{Bilinear, Sparse, Terms};
use crate::runtime::subalgebra::Subalgebra;
use crate::{Algebra, Blade, Error, Field, Multivector, Real, Ring};

type Outcome<T> = Result<Multivector<T>, Error>;
type Operand<'a, T> = Value<T, Call<'a, T>>;

/// The most generators in use for which a function may fill the whole algebra.
const MAX_DENSE_GENERATORS: usize = 18;
/// Past that, the most pairs of terms in one product.
const MAX_PAIRS: usize = 1 << 20;

/// One call of a function. After a refusal every product is zero, so the algorithm runs out at once.
struct Call<'a, T> {
    algebra: &'a Algebra<T>,
    refusal: &'a OnceCell<Error>,
}

impl<T> Clone for Call<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Call<'_, T> {}

impl<T: Field> Call<'_, T> {
    fn attempt(&self, step: impl FnOnce() -> Outcome<T>) -> Option<Sparse<T>> {
        match self.refusal.get().is_none().then(step)? {
            Ok(result) => return Some(result.to_sparse()),
            Err(Error::NotInvertible) => {}
            Err(error) => _ = self.refusal.set(error),
        }
        None
    }
}

impl<T: Field> Host<T> for Call<'_, T> {
    type Terms = Sparse<T>;

    fn form(&self) -> &impl Bilinear<T> {
        self.algebra.form()
    }

    fn zero(self) -> Sparse<T> {
        Sparse::from_iter([])
    }

    fn mul(self, a: &Sparse<T>, b: &Sparse<T>) -> Sparse<T> {
        let [left, right] = [a, b].map(|x| x.support().unwrap_or_default().bits());
        let dim = Blade::from_bits(left | right).grade();
        let product = self.attempt(|| {
            if dim > MAX_DENSE_GENERATORS && a.0.len().saturating_mul(b.0.len()) > MAX_PAIRS {
                return Err(Error::TooManyGenerators { dim, limit: MAX_DENSE_GENERATORS });
            }
            let [a, b] = [a, b].map(|x| Multivector::from_sparse(x.clone()));
            self.algebra.mul(&a, &b)
        });
        product.unwrap_or_else(|| self.zero())
    }

    fn inverse(self, a: &Sparse<T>) -> Option<Sparse<T>> {
        self.attempt(|| self.algebra.inverse(&Multivector::from_sparse(a.clone())))
    }
}

impl<T: Ring> Algebra<T> {
    /// The image of `a` under the linear map of vectors `matrix`, extended so that it keeps wedges.
    ///
    /// `matrix` is given by rows; its column `j` is the image of generator `j`.
    ///
    /// ```
    /// # use clifford_core::Algebra;
    /// let plane = Algebra::<i32>::signature(2, 0, 0)?;
    /// let area = plane.outermorphism(&[[1, 2], [3, 4]], &plane.pseudoscalar())?;
    /// assert_eq!(area.to_string(), "-2*e12");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn outermorphism(&self, matrix: &[impl AsRef<[T]>], a: &Multivector<T>) -> Outcome<T> {
        self.check(a)?;
        let dim = self.dim();
        let columns = matrix.iter().map(|row| row.as_ref().len()).find(|&len| len != dim);
        let shape = (matrix.len(), columns.unwrap_or(dim));
        if shape != (dim, dim) {
            return Err(Error::ShapeMismatch { left: shape, right: (dim, dim) });
        }
        let entry = |i: usize, j: usize| matrix[i].as_ref()[j].clone();
        // A blade's image has at most this many terms on the way: the choices among the rows it meets.
        let reach = |blade: Blade| {
            let filled = |j| (0..dim).filter(move |&i| !entry(i, j).vanishes());
            let rows = blade.generators().flat_map(filled).fold(0, |rows, i| rows | 1 << i);
            let rows = Blade::from_bits(rows).grade();
            let paths = blade.generators().map(|j| filled(j).count() as u128);
            let choices = crate::blade::binomial(rows, blade.grade().min(rows / 2));
            paths.fold(1, u128::saturating_mul).min(choices)
        };
        if dim > MAX_DENSE_GENERATORS && a.terms().any(|term| reach(term.0) > MAX_PAIRS as u128) {
            return Err(Error::TooManyGenerators { dim, limit: MAX_DENSE_GENERATORS });
        }
        Ok(Multivector::from_sparse(outermorphism::sparse(dim, &entry, &a.to_sparse())))
    }
}

impl<T: Field> Algebra<T> {
    fn call<R>(
        &self,
        a: &Multivector<T>,
        function: impl for<'a> FnOnce(Operand<'a, T>) -> R,
    ) -> Result<R, Error> {
        self.check(a)?;
        let refusal = OnceCell::new();
        let result = function(Value::new(Call { algebra: self, refusal: &refusal }, a.to_sparse()));
        refusal.into_inner().map_or(Ok(result), Err)
    }

    /// The value of `function` at `a`, or the error `none` where it has none.
    fn evaluate(
        &self,
        a: &Multivector<T>,
        none: Error,
        function: impl for<'a> FnOnce(Operand<'a, T>) -> Option<Operand<'a, T>>,
    ) -> Outcome<T> {
        self.call(a, |a| function(a).map(|x| Multivector::from_sparse(x.terms)))?.ok_or(none)
    }

    /// `a` to an integer power. A negative one fails with [`Error::NotInvertible`] if `a` is not.
    pub fn powi(&self, a: &Multivector<T>, exponent: i32) -> Outcome<T> {
        self.evaluate(a, Error::NotInvertible, |a| a.powi(exponent))
    }

    /// The exponential of an element with a power that is zero, or [`Error::NotNilpotent`].
    ///
    /// The series ends, so it is exact for exact scalars.
    ///
    /// ```
    /// # use clifford_core::Algebra;
    /// # use num_rational::Rational64;
    /// let grassmann = Algebra::<Rational64>::signature(0, 0, 2)?;
    /// let area = grassmann.pseudoscalar();
    /// assert_eq!(grassmann.exp_nilpotent(&area)?.to_string(), "1 + e12");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn exp_nilpotent(&self, a: &Multivector<T>) -> Outcome<T> {
        self.evaluate(a, Error::NotNilpotent, |a| a.exp_nilpotent())
    }

    /// The monic polynomial of least degree with the root `a`, constant term first.
    ///
    /// It is exact for exact scalars. In `f64` a power counts as a combination of the lower ones
    /// if it is within a relative 1e-10 of one, in `f32` within 1e-4.
    ///
    /// ```
    /// # use clifford_core::{Algebra, Form};
    /// let algebra = Algebra::new(Form::from_rows([[1.0, 2.0], [5.0, 3.0]])?);
    /// // e12 e12 = 7 + 3 e12
    /// assert_eq!(algebra.minimal_polynomial(&algebra.pseudoscalar())?, [-7.0, -3.0, 1.0]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn minimal_polynomial(&self, a: &Multivector<T>) -> Result<Vec<T>, Error> {
        self.check(a)?;
        match self.moderated(a)? {
            Some((algebra, a)) => algebra.call(&a, |a| a.minimal_polynomial()),
            None => self.call(a, |a| a.minimal_polynomial()),
        }
    }

    /// The matrix, by rows, of [`Self::transform`] on vectors: column `j` is the image of generator `j`.
    pub fn versor_matrix(&self, versor: &Multivector<T>) -> Result<Vec<Vec<T>>, Error> {
        let image = |j| self.transform(versor, &self.generator(j)?);
        let columns: Vec<_> = (0..self.dim()).map(image).collect::<Result<_, _>>()?;
        let row = |i| columns.iter().map(|x| x.coefficient(Blade::from_bits(1u64 << i))).collect();
        Ok((0..self.dim()).map(row).collect())
    }
}

/// [`Algebra::evaluate`], but in dense storage if `$a` fills the algebra of its generators.
macro_rules! evaluate {
    ($algebra:ident, $none:ident, |$a:ident| $function:expr) => {{
        $algebra.check($a)?;
        match Subalgebra::filled_by($algebra.form(), $a) {
            Some(space) if space.dim() <= MAX_DENSE_GENERATORS && !$algebra.is_extreme() => {
                let $a = Value::new(&space, space.load($a));
                $function.map(|x| space.store(x.terms)).ok_or(Error::$none)
            }
            _ => $algebra.evaluate($a, Error::$none, |$a| $function),
        }
    }};
}

impl<T: Real> Algebra<T> {
    /// The exponential of `a`.
    ///
    /// ```
    /// # use clifford_core::Algebra;
    /// let plane = Algebra::<f64>::signature(1, 1, 0)?;
    /// let boost = plane.exp(&(plane.pseudoscalar() * 2f64.ln()))?;
    /// assert_eq!(format!("{boost:.2}"), "1.25 + 0.75*e12");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn exp(&self, a: &Multivector<T>) -> Outcome<T> {
        evaluate!(self, NoPrincipalValue, |a| Some(a.exp()))
    }

    /// The principal logarithm: the one whose eigenvalues have imaginary parts between -pi and pi.
    ///
    /// Fails with [`Error::NoPrincipalValue`] if `a` has an eigenvalue that is negative or zero.
    pub fn log(&self, a: &Multivector<T>) -> Outcome<T> {
        evaluate!(self, NoPrincipalValue, |a| a.log())
    }

    /// The principal square root: the one whose eigenvalues have no negative real part.
    ///
    /// Fails with [`Error::NoPrincipalValue`] if `a` has a negative eigenvalue, or is nilpotent
    /// where its eigenvalue is zero.
    pub fn sqrt(&self, a: &Multivector<T>) -> Outcome<T> {
        evaluate!(self, NoPrincipalValue, |a| a.sqrt())
    }

    /// The principal power `exp(exponent log(a))`, or [`Error::NoPrincipalValue`].
    ///
    /// A whole exponent goes to [`Self::powi`] and 1/2 to [`Self::sqrt`], which need no logarithm.
    pub fn powf(&self, a: &Multivector<T>, exponent: T) -> Outcome<T> {
        evaluate!(self, NoPrincipalValue, |a| a.powf(exponent))
    }

    /// `a / sqrt(~a a)`, so that `~a a` becomes 1 in every grade, or -1 if the squared norm is negative.
    ///
    /// In up to five generators an even element becomes a rotor. Fails with
    /// [`Error::NotInvertible`] if that root is missing or has no inverse.
    pub fn normalize(&self, a: &Multivector<T>) -> Outcome<T> {
        evaluate!(self, NotInvertible, |a| a.normalize())
    }

    /// Simple bivectors that commute and add up to `bivector`, those with a null square last.
    ///
    /// With equal angles there are many such splits, and this is one of them. Fails with
    /// [`Error::NoRealSplit`] if there is none, and [`Error::DoesNotFit`] for another grade.
    ///
    /// ```
    /// # use clifford_core::{Algebra, Multivector};
    /// let algebra = Algebra::<f64>::signature(4, 0, 0)?;
    /// let turn = |name: &str, angle| name.parse().map(|blade| Multivector::term(blade, angle));
    /// let parts = algebra.split(&(turn("e12", 1.0)? + turn("e34", 2.0)?))?;
    /// assert_eq!(parts, [turn("e34", 2.0)?, turn("e12", 1.0)?]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn split(&self, bivector: &Multivector<T>) -> Result<Vec<Multivector<T>>, Error> {
        self.check(bivector)?;
        if let Some((blade, _)) = bivector.terms().find(|term| term.0.grade() != 2) {
            return Err(Error::DoesNotFit(blade));
        }
        let generators = bivector.to_sparse().support().unwrap_or_default();
        let mut parts = vec![Vec::new(); generators.grade() / 2];
        let read = |blade| bivector.coefficient(blade);
        let write = |part: usize, blade, x| parts[part].push((blade, x));
        let count = split(self.form(), generators, read, write).ok_or(Error::NoRealSplit)?;
        Ok(parts.into_iter().take(count).map(Multivector::from_iter).collect())
    }
}
