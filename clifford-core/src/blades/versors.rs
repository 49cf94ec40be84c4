//! Versors as products of vectors.
//!
//! The highest grade of a versor is a blade, and a product with an invertible vector in that blade
//! lowers the grade by one. So vectors are peeled off until a scalar is left. A blade may hold only
//! null vectors, as in Scherk's exception to the Cartan-Dieudonné theorem; then one vector from
//! outside goes first. After that, at most two directions in a blade lead back to such a case.

use alloc::vec::Vec;

use super::frames::dot;
use super::judge::{Judge, generator};
use super::span::{Factors, Span, succeeded};
use crate::{Algebra, Error, Field, Multivector};

impl<T: Field> Algebra<T> {
    /// Whether `a` is a Clifford product of invertible vectors. A scalar is one, but zero is not.
    pub fn is_versor(&self, a: &Multivector<T>) -> Result<bool, Error> {
        succeeded(self.factor_versor(a), Error::NotAVersor)
    }

    /// Writes `a` as a scalar times a Clifford product of invertible vectors, or fails with
    /// [`Error::NotAVersor`]. The form may be degenerate, and need not be symmetric.
    ///
    /// It takes no roots, so the vectors are not normalised, and for exact scalars they are exact
    /// and as few as can be. The tolerance is that of [`Self::factor_blade`].
    ///
    /// ```
    /// use clifford_core::Algebra;
    ///
    /// // A translation is two reflections.
    /// let line = Algebra::<f64>::signature(1, 0, 1)?;
    /// let factors = line.factor_versor(&"1 + 0.5*e12".parse()?)?;
    /// assert_eq!(factors.vectors, ["e1".parse()?, "e1 + 0.5*e2".parse()?]);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn factor_versor(&self, a: &Multivector<T>) -> Result<Factors<T>, Error> {
        let judge = Judge::of(self.form(), [a]);
        self.check(a).and(judge.check_finite(a))?;
        let lead = judge.best(a.terms()).ok_or(Error::NotAVersor)?.1.clone();
        // Cl(B) is Cl(g) in the dotted basis, and vectors are the same in both.
        let versor = self.dotted_to_wedge(&(a / lead.clone()))?;
        let peeler = Peeler { algebra: Algebra::new(self.form().symmetric_part()), judge };
        let found = match peeler.factor(&versor, Vec::new()) {
            Err(Error::NotAVersor) if !peeler.judge.is_exact() => {
                peeler.factor(&versor, peeler.detour(&versor))
            }
            found => found,
        }?;
        Ok(Factors { scale: found.scale * lead, ..found })
    }
}

struct Peeler<T> {
    /// Its form is symmetric.
    algebra: Algebra<T>,
    judge: Judge<T>,
}

/// A versor on the way, and the grade that it cannot exceed.
struct Rest<T> {
    versor: Multivector<T>,
    grade: usize,
}

impl<T: Field> Peeler<T> {
    /// Factors `versor` into the given first `vectors`, and more.
    fn factor(
        &self,
        versor: &Multivector<T>,
        mut vectors: Vec<Multivector<T>>,
    ) -> Result<Factors<T>, Error> {
        let start = vectors.iter().try_fold(versor.clone(), |x, v| self.divide(v, &x))?;
        let mut rest = self.trimmed(start);
        if rest.grade > 0 && self.mirrors_in(&rest).is_empty() {
            let all: Vec<_> = (0..self.algebra.dim()).map(|i| self.unit(i)).collect();
            let (_, outside) = self.mirrors(&all).into_iter().next().ok_or(Error::NotAVersor)?;
            rest = self.trimmed(self.divide(&outside, &rest.versor)?);
            vectors.push(outside);
        }
        while rest.grade > 0 {
            let (mirror, lower) = self.peel(&rest)?;
            vectors.push(mirror);
            rest = lower;
        }
        let scale = rest.versor.scalar_part();
        let one = Multivector::scalar(scale.clone());
        let miss = vectors.iter().rev().try_fold(one, |x, v| self.mul(v, &x))? - versor;
        let fits = self.judge.largest(&miss) <= self.judge.tolerance() * self.judge.largest(versor);
        fits.then_some(Factors { scale, vectors }).ok_or(Error::NotAVersor)
    }

    /// One vector, and what is left after it. Of three directions, one leaves a blade that has an
    /// invertible vector.
    fn peel(&self, rest: &Rest<T>) -> Result<(Multivector<T>, Rest<T>), Error> {
        /// A merit that costs too few digits to look further.
        const GOOD: f64 = 0.25;
        let mut best = (0.0, Err(Error::NotAVersor));
        for (merit, mirror) in self.mirrors_in(rest).into_iter().take(3) {
            let whole = self.divide(&mirror, &rest.versor)?;
            let excess = whole.filter(|blade| blade.grade() >= rest.grade);
            // This only ends a hopeless case early; the product of all factors is checked last.
            let limit = num_traits::Float::sqrt(self.judge.tolerance());
            if self.judge.largest(&excess) > limit * self.judge.largest(&whole) {
                break;
            }
            let lower = self.trimmed(whole.filter(|blade| blade.grade() < rest.grade));
            let next = self.mirrors_in(&lower).first().map_or(0.0, |next| next.0);
            let merit = if lower.grade == 0 { merit } else { merit.min(next) };
            if merit > best.0 {
                best = (merit, Ok((mirror, lower)));
            }
            if merit >= GOOD {
                break;
            }
        }
        best.1
    }

    /// Near the identity, the highest grade of a versor drowns in rounding error. These generators
    /// carry its largest term to the highest grade.
    fn detour(&self, versor: &Multivector<T>) -> Vec<Multivector<T>> {
        let used = versor.terms().fold(0, |all, term| all | term.0.bits());
        let missing = self.judge.best(versor.terms()).map_or(0, |term| used & !term.0.bits());
        let generators = crate::Blade::from_bits(missing).generators().map(|i| self.unit(i));
        generators.filter(|e_i| self.merit(e_i).is_some()).collect()
    }

    /// Drops the highest grades where they are nothing but rounding error.
    fn trimmed(&self, versor: Multivector<T>) -> Rest<T> {
        let noise = self.judge.roundoff() * self.judge.largest(&versor);
        let top = versor.terms().rfind(|term| self.judge.size(term.1) > noise);
        let grade = top.map_or(0, |term| term.0.grade());
        Rest { versor: versor.filter(|blade| blade.grade() <= grade), grade }
    }

    fn mirrors_in(&self, rest: &Rest<T>) -> Vec<(f64, Multivector<T>)> {
        let span = Span::of(&rest.versor.grade_part(rest.grade), &self.judge);
        span.map_or_else(Vec::new, |span| self.mirrors(&span.factors.vectors))
    }

    /// Invertible vectors in the span of `basis` with their merits, the best first. Each plane is
    /// tried in five directions, of which at most two are null unless all are.
    fn mirrors(&self, basis: &[Multivector<T>]) -> Vec<(f64, Multivector<T>)> {
        let pairs = (0..basis.len()).flat_map(|i| (0..i).map(move |j| (&basis[j], &basis[i])));
        let sums = pairs.flat_map(|(u, v)| [1, -1, 2].map(|t| u + v * T::from_integer(t)));
        let rated = basis.iter().cloned().chain(sums).filter_map(|v| Some((self.merit(&v)?, v)));
        let mut rated: Vec<_> = rated.take(if self.judge.is_exact() { 3 } else { 256 }).collect();
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        rated
    }

    /// How far `v` is from null, from 0 to 1, or `None` if it is null. An exact scalar gives 1.
    fn merit(&self, v: &Multivector<T>) -> Option<f64> {
        let (form, judge) = (self.algebra.form(), &self.judge);
        let square = dot(form, v, v, judge);
        let size = judge.size(&square.value);
        // Coordinates along null generators add nothing to the square, but they do carry errors.
        let all = crate::Blade::pseudoscalar(form.dim());
        let unit = form.nonzero_entries(all, all).map(|x| judge.size(x)).fold(0.0, f64::max);
        let length = judge.largest(v);
        (size > judge.roundoff() * square.scale).then(|| (size / unit / length / length).min(1.0))
    }

    fn unit(&self, index: usize) -> Multivector<T> {
        Multivector::term(generator(index), T::from_integer(1))
    }

    fn mul(&self, v: &Multivector<T>, x: &Multivector<T>) -> Result<Multivector<T>, Error> {
        self.algebra.check_pairs(v, x)?;
        let product = self.algebra.mul(v, x)?;
        self.judge.check_finite(&product).map(|()| product)
    }

    /// `v^-1 x`.
    fn divide(&self, v: &Multivector<T>, x: &Multivector<T>) -> Result<Multivector<T>, Error> {
        self.mul(&(v / dot(self.algebra.form(), v, v, &self.judge).value), x)
    }
}
