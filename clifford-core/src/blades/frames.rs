//! Reciprocal frames, projection and rejection. They use the symmetric part of the form.

use alloc::vec::Vec;

use super::judge::{Entry, Judge, Row, generator, vector};
use crate::products::Bilinear;
use crate::{Algebra, Error, Field, Form, Multivector};

type Outcome<T> = Result<Multivector<T>, Error>;

/// The form on two vectors.
pub(super) fn dot<T: Field>(
    form: &Form<T>,
    u: &Multivector<T>,
    v: &Multivector<T>,
    judge: &Judge<T>,
) -> Entry<T> {
    let pairs = u.terms().flat_map(|a| v.terms().map(move |b| (a, b)));
    judge.sum(pairs.filter_map(|((e_i, x), (e_j, y))| {
        Some(form.entry(e_i.min_dim() - 1, e_j.min_dim() - 1)?.times(x).times(y))
    }))
}

impl<T: Field> Algebra<T> {
    /// The vectors `r` in the span of `frame` with `g(r[i], frame[j])` 1 for `i = j` and else 0,
    /// where `g` is the symmetric part of the form.
    ///
    /// Fails with [`Error::DegenerateSpan`] if there are none, and with [`Error::DoesNotFit`] for
    /// an operand that is no vector.
    ///
    /// ```
    /// use clifford_core::Algebra;
    ///
    /// let plane = Algebra::<f64>::signature(2, 0, 0)?;
    /// let reciprocal = plane.reciprocal_frame(&["e1".parse()?, "e1 + e2".parse()?])?;
    /// assert_eq!(reciprocal, ["e1 - e2".parse()?, "e2".parse()?]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn reciprocal_frame(&self, frame: &[Multivector<T>]) -> Result<Vec<Multivector<T>>, Error> {
        let (judge, dim, count) = (Judge::of(self.form(), frame), self.dim(), frame.len());
        for x in frame {
            self.check(x).and(judge.check_finite(x))?;
            if let Some((blade, _)) = x.terms().find(|term| term.0.grade() != 1) {
                return Err(Error::DoesNotFit(blade));
            }
        }
        if count > dim {
            return Err(Error::DegenerateSpan);
        }
        // The Gram matrix of the frame itself would square its condition. So take the echelon basis
        // `M frame` of the span; the transpose of `M` carries its reciprocal to that of the frame.
        let row =
            |k| Row::new(judge.coordinates(&frame[k], dim), [(k, judge.entry(T::from_integer(1)))]);
        let rows = judge.reduce((0..count).map(row).collect());
        if rows.iter().any(|row| row.0.is_none()) {
            return Err(Error::DegenerateSpan);
        }
        let basis: Vec<_> = rows.iter().map(|row| vector(&row.1.image)).collect();
        let reciprocal = self.invert_gram(&basis, &judge)?;
        let combine = |k: usize| {
            let parts = rows.iter().zip(&reciprocal);
            let x = parts.filter_map(|(row, r)| Some(r * row.1.source.get(k)?.value.clone())).sum();
            judge.check_finite(&x).map(|()| x)
        };
        (0..count).map(combine).collect()
    }

    /// The reciprocal of a well-conditioned basis.
    fn invert_gram(
        &self,
        basis: &[Multivector<T>],
        judge: &Judge<T>,
    ) -> Result<Vec<Multivector<T>>, Error> {
        let form = self.form().symmetric_part();
        let row = |u| {
            let products = basis.iter().map(|v| dot(&form, u, v, judge));
            Row::new(products.enumerate(), judge.coordinates(u, self.dim()))
        };
        let mut reciprocal = basis.to_vec();
        for (pivot, row) in judge.reduce(basis.iter().map(row).collect()) {
            reciprocal[pivot.ok_or(Error::DegenerateSpan)?] = vector(&row.source);
        }
        Ok(reciprocal)
    }

    /// The orthogonal projection of `x` onto a blade: each vector in a wedge is projected.
    /// For a symmetric form that is `(x _| blade) _| blade^-1`; any other counts by its symmetric part.
    ///
    /// Fails with [`Error::NotABlade`], or with [`Error::DegenerateSpan`] if the blade is null.
    ///
    /// ```
    /// use clifford_core::Algebra;
    ///
    /// let space = Algebra::<f64>::signature(3, 0, 0)?;
    /// let (x, diagonal) = ("4*e1 + e3".parse()?, "e1 + e2".parse()?);
    /// assert_eq!(space.project(&x, &diagonal)?.to_string(), "2*e1 + 2*e2");
    /// assert_eq!(space.reject(&x, &diagonal)?.to_string(), "2*e1 - 2*e2 + e3");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn project(&self, x: &Multivector<T>, blade: &Multivector<T>) -> Outcome<T> {
        self.map_vectors(x, blade, |_, projected| projected)
    }

    /// The projection of `x` onto the orthogonal complement of a blade. It fails as
    /// [`Self::project`] does. The two add up to `x` if it is a vector, but not in other grades.
    pub fn reject(&self, x: &Multivector<T>, blade: &Multivector<T>) -> Outcome<T> {
        self.map_vectors(x, blade, |whole, projected| whole - projected)
    }

    /// The outermorphism that takes each generator to the `image` of itself and its projection.
    fn map_vectors(
        &self,
        x: &Multivector<T>,
        blade: &Multivector<T>,
        image: impl Fn(Multivector<T>, Multivector<T>) -> Multivector<T>,
    ) -> Outcome<T> {
        let (judge, form) = (Judge::of(self.form(), [blade]), self.form().symmetric_part());
        let basis = self.factor_blade(blade)?.vectors;
        let reciprocal = self.invert_gram(&basis, &judge)?;
        let column = |j| {
            let e_j = self.generator(j)?;
            let parts = basis.iter().zip(&reciprocal);
            let projected = parts.map(|(u, r)| r * dot(&form, &e_j, u, &judge).value).sum();
            Ok(image(e_j, projected))
        };
        let columns = (0..self.dim()).map(column).collect::<Result<Vec<_>, Error>>()?;
        let row = |i| columns.iter().map(|x| x.coefficient(generator(i))).collect();
        let mapped = self.outermorphism(&(0..self.dim()).map(row).collect::<Vec<Vec<T>>>(), x)?;
        judge.check_finite(&mapped).map(|()| mapped)
    }
}
