//! The dotted wedge, and the changes between the Grassmann, dotted and Clifford bases.

use crate::products::{self, Bilinear};
use crate::scalar::signed;
use crate::{Algebra, Error, Field, Form, Multivector, Ring};

type Outcome<T> = Result<Multivector<T>, Error>;

impl<T: Ring> Algebra<T> {
    /// The coefficients of `a` in the Clifford basis, where the blade `e123` stands for the
    /// Clifford product `e1 e2 e3`.
    ///
    /// ```
    /// use clifford_core::{Algebra, Form};
    ///
    /// let algebra = Algebra::new(Form::from_rows([[1, 2], [5, 3]])?);
    /// let e12 = algebra.pseudoscalar();
    /// assert_eq!(algebra.wedge_to_clifford(&e12)?.to_string(), "-2 + e12"); // e1 e2 - 2
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn wedge_to_clifford(&self, a: &Multivector<T>) -> Outcome<T> {
        self.contract_pairs(a, self.form(), true)
    }

    /// Reads each blade of `a` as the Clifford product of its generators, and expands it.
    /// It undoes [`Self::wedge_to_clifford`].
    pub fn clifford_to_wedge(&self, a: &Multivector<T>) -> Outcome<T> {
        self.contract_pairs(a, self.form(), false)
    }

    fn contract_pairs(&self, a: &Multivector<T>, form: &Form<T>, negative: bool) -> Outcome<T> {
        self.check(a)?;
        let mut terms = a.to_sparse();
        products::wick(&mut terms, |i, j| Some(signed(negative, form.entry(i, j)?)));
        Ok(Multivector::from_sparse(terms))
    }
}

impl<T: Field> Algebra<T> {
    /// The dotted wedge, in the Grassmann basis: the Clifford product of the antisymmetric part
    /// `F` of the form `B = g + F`.
    ///
    /// ```
    /// use clifford_core::{Algebra, Form};
    ///
    /// let algebra = Algebra::new(Form::from_rows([[1.0, 2.0], [5.0, 3.0]])?);
    /// let dotted = algebra.dotted_wedge(&algebra.generator(0)?, &algebra.generator(1)?)?;
    /// assert_eq!(dotted.to_string(), "-1.5 + e12");
    /// assert_eq!(algebra.wedge_to_dotted(&algebra.pseudoscalar())?, dotted);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn dotted_wedge(&self, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        Self::new(self.form().antisymmetric_part()).mul(a, b)
    }

    /// Replaces each wedge in `a` by the dotted wedge, and expands the result in the Grassmann
    /// basis. This is the isomorphism from Cl(g) to Cl(B).
    pub fn wedge_to_dotted(&self, a: &Multivector<T>) -> Outcome<T> {
        self.contract_pairs(a, &self.form().antisymmetric_part(), false)
    }

    /// Writes `a` in the dotted basis, and replaces each dotted wedge by the wedge. So it gives
    /// the dotted coefficients of `a`, and undoes [`Self::wedge_to_dotted`].
    pub fn dotted_to_wedge(&self, a: &Multivector<T>) -> Outcome<T> {
        self.contract_pairs(a, &self.form().antisymmetric_part(), true)
    }
}
