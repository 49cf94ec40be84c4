//! Inverses, division and determinants.

use super::subalgebra::{Subalgebra, support};
use crate::closed::precision::condition_limit;
use crate::dense::{self, characteristic};
use crate::elimination::{PlainEchelon, Row, best_pivot};
use crate::products::{self, Sparse};
use crate::scalar::probe::Abilities;
use crate::scale::balance::{exponent, scaling};
use crate::scale::dilation::Dilation;
use crate::scale::gauge::Gauge;
use crate::scale::ruler::Ruler;
use crate::{Algebra, Blade, Error, Field, Multivector};

/// Up to so many generators, an exact inverse is adjugate over determinant. That divides only once,
/// but its numbers are larger than those of a search among the powers.
const ADJUGATE_DIM: usize = 5;
/// The pairs of terms that a search among the powers may multiply, when nothing else would serve.
const MOST_PAIRS: u64 = 1 << 23;

/// How a search among the powers of an element ended.
enum Search<T> {
    Inverse(Multivector<T>),
    Singular,
    Abandoned,
}

impl<T: Field> Algebra<T> {
    /// The inverse of `a`, exact for exact scalars. Its cost depends on the generators that `a`
    /// uses, not on those of the algebra.
    ///
    /// Fails with [`Error::NotInvertible`] for a zero divisor and, if the scalar rounds, past a
    /// condition number of `1 / (4 N epsilon)`, where `a` uses `n` generators and
    /// `N = 2^ceil(n / 2)`. The scale of `a` does not matter. Past 20 generators in use, the powers
    /// of `a` must stay sparse, or it fails with [`Error::TooManyGenerators`].
    ///
    /// ```
    /// use clifford_core::{Algebra, Error, Multivector};
    ///
    /// let algebra = Algebra::signature(1, 0, 1)?;
    /// let (one, null) = (Multivector::scalar(1.0), algebra.generator(1)?);
    /// assert_eq!(algebra.inverse(&(&one * 2.0 + &null))?.to_string(), "0.5 - 0.25*e2");
    /// assert_eq!(algebra.inverse(&(one + algebra.generator(0)?)), Err(Error::NotInvertible));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn inverse(&self, a: &Multivector<T>) -> Result<Multivector<T>, Error> {
        self.check(a)?;
        let ruler = Ruler::new();
        let inverse = match self.dilation_for(&[a]) {
            Some(dilation) => self.dilated(&dilation, [a], |algebra, [a]| algebra.inverse(&a)),
            None => self.inverse_as_given(a, ruler.as_ref()),
        }?;
        let largest = ruler.map_or(0.0, |ruler| ruler.largest(inverse.terms().map(|term| term.1)));
        largest.is_finite().then_some(inverse).ok_or(Error::NotInvertible)
    }

    fn inverse_as_given(
        &self,
        a: &Multivector<T>,
        ruler: Option<&Ruler<T>>,
    ) -> Result<Multivector<T>, Error> {
        let dim = support(a).grade();
        let space = Subalgebra::new(self.form(), support(a));
        let budget = match (ruler, &space) {
            (None, _) if dim <= ADJUGATE_DIM => {
                let mul = |a: &Sparse<T>, b: &Sparse<T>| products::mul(self.form(), a, b);
                let inverse = characteristic::inverse(self.form(), &a.to_sparse(), mul);
                return inverse.map(Multivector::from_sparse).ok_or(Error::NotInvertible);
            }
            (_, None) => MOST_PAIRS,
            // About what the dense route would cost.
            (Some(_), _) => 2 << dim,
            (None, _) => 1 << (2 * dim),
        };
        match (self.search(a, ruler, budget)?, space) {
            (Search::Inverse(inverse), _) => Ok(inverse),
            (Search::Singular, space) if ruler.is_none() || space.is_none() => {
                Err(Error::NotInvertible)
            }
            (_, Some(space)) => {
                let inverse = dense::inverse(&space, &space.load(a));
                inverse.map(|inverse| space.store(inverse)).ok_or(Error::NotInvertible)
            }
            (_, None) => Err(Error::TooManyGenerators { dim, limit: dense::MAX_DIM }),
        }
    }

    /// `a b^-1`. It fails as [`Self::inverse`] does.
    pub fn div(&self, a: &Multivector<T>, b: &Multivector<T>) -> Result<Multivector<T>, Error> {
        self.mul(a, &self.inverse(b)?)
    }

    /// The determinant of `a` as a complex matrix of `N = 2^ceil(dim / 2)` rows, in an algebra of
    /// up to 20 generators. It is zero just where `a` has no inverse, and `s^N` for a scalar `s`.
    ///
    /// ```
    /// use clifford_core::{Algebra, Multivector};
    ///
    /// let plane = Algebra::signature(2, 0, 0)?;
    /// let a = Multivector::scalar(3.0) + plane.generator(0)?;
    /// assert_eq!(plane.determinant(&a)?, 8.0);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn determinant(&self, a: &Multivector<T>) -> Result<T, Error> {
        self.check(a)?;
        if let Some((algebra, a)) = self.moderated(a)? {
            return algebra.determinant(&a);
        }
        let (dim, limit) = (self.dim(), dense::MAX_DIM);
        let space = Subalgebra::new(self.form(), support(a)).filter(|_| dim <= limit);
        let space = space.ok_or(Error::TooManyGenerators { dim, limit })?;
        let value =
            if Ruler::<T>::new().is_none() && Subalgebra::filled_by(self.form(), a).is_none() {
                let mul = |a: &Sparse<T>, b: &Sparse<T>| products::mul(self.form(), a, b);
                return Ok(characteristic::determinant(self.form(), &a.to_sparse(), mul));
            } else {
                dense::determinant(&space, &space.load(a))
            };
        let doublings = support(a).grade().div_ceil(2)..dim.div_ceil(2);
        Ok(doublings.fold(value, |value, _| value.clone() * value))
    }

    /// An extreme algebra and `a`, in generators of about unit length. `None` if these serve.
    pub(crate) fn moderated(
        &self,
        a: &Multivector<T>,
    ) -> Result<Option<(Self, Multivector<T>)>, Error> {
        let Some(dilation) = self.dilation_for(&[a]) else { return Ok(None) };
        let a = Multivector::from_sparse(dilation.enter(&a.to_sparse()));
        Ok(Some((self.in_generators_of(&dilation)?, a)))
    }

    /// Looks for the inverse among the polynomials in `a`, multiplying at most `budget` pairs of
    /// terms. A scalar that rounds must find it to full precision.
    fn search(
        &self,
        a: &Multivector<T>,
        ruler: Option<&Ruler<T>>,
        budget: u64,
    ) -> Result<Search<T>, Error> {
        let Some(ruler) = ruler else { return self.eliminate(a, None, budget) };
        // Elimination compares coefficients, so it runs where they are the sizes of their terms.
        let terms = |visit: &mut dyn FnMut(Blade, f64)| {
            a.terms().for_each(|(blade, x)| visit(blade, ruler.size(x)));
        };
        let gauge = Gauge::new(self.form(), support(a), |x| ruler.size(x)).for_errors(&terms);
        let Some(dilation) = Dilation::of::<T>(&gauge) else {
            return self.search_by_coefficients(a, ruler, budget);
        };
        let a = Multivector::from_sparse(dilation.enter(&a.to_sparse()));
        Ok(match self.in_generators_of(&dilation)?.search_by_coefficients(&a, ruler, budget)? {
            Search::Inverse(x) => {
                Search::Inverse(Multivector::from_sparse(dilation.leave(&x.to_sparse())))
            }
            other => other,
        })
    }

    /// [`Self::search`] for a scalar that rounds, in generators of about unit length.
    fn search_by_coefficients(
        &self,
        a: &Multivector<T>,
        ruler: &Ruler<T>,
        budget: u64,
    ) -> Result<Search<T>, Error> {
        let largest = |a: &Multivector<T>| ruler.largest(a.terms().map(|term| term.1));
        if largest(a) == 0.0 || largest(a).is_infinite() {
            return Ok(Search::Singular);
        }
        let shrink = scaling(-exponent(largest(a)));
        let a = a.map(&shrink);
        let mut x = match self.eliminate(&a, Some(ruler), budget)? {
            Search::Inverse(x) => x,
            other => return Ok(other),
        };
        let excess =
            |x: &Multivector<T>| Ok(self.mul(&a, x)? - Multivector::scalar(T::from_integer(1)));
        // Elimination ignored the terms that are nothing but derivatives. Newton's step restores them.
        if !Abilities::of::<T>().is_float {
            x = &x - self.mul(&x, &excess(&x)?)?;
        }
        // With generators enough for the dense route, anything doubtful is left to it.
        let wide = support(&a).grade() > dense::MAX_DIM;
        let limit = if wide { condition_limit(ruler.epsilon, 1024.0) } else { 64.0 };
        let (condition, x_out) = (largest(&x), x.map(&shrink));
        Ok(if condition > limit || largest(&x_out).is_infinite() {
            Search::Singular
        } else if largest(&excess(&x)?) > 32.0 * ruler.epsilon * condition.max(1.0) {
            Search::Abandoned
        } else {
            Search::Inverse(x_out)
        })
    }

    /// Gaussian elimination on the powers of `a`, until they span 1 or become dependent.
    fn eliminate(
        &self,
        a: &Multivector<T>,
        ruler: Option<&Ruler<T>>,
        mut budget: u64,
    ) -> Result<Search<T>, Error> {
        let size = |x: &T| ruler.map_or(1.0, |ruler| ruler.size(x));
        let noise = ruler.map_or(0.0, |ruler| 8.0 * ruler.epsilon);
        // Each row has `a source = image`. So has `missing`, but for the 1 that it starts with.
        let (mut echelon, one) = (PlainEchelon::default(), Multivector::scalar(T::from_integer(1)));
        let (mut missing, mut source) = (Row::new(one.clone(), []), one);
        loop {
            let pairs =
                (a.terms().len() + echelon.rows().len()) as u64 * source.terms().len() as u64;
            let Some(rest) = budget.checked_sub(pairs) else { return Ok(Search::Abandoned) };
            budget = rest;
            let row = echelon.reduce(Row::new(self.mul(a, &source)?, source));
            let pivot = if ruler.is_some() {
                let sizes = row.image.iter().rev().map(|(blade, x)| (blade, size(x)));
                sizes.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|x| x.1 > noise).map(|x| x.0)
            } else {
                best_pivot(row.image.iter()).map(|best| best.0)
            };
            let Some(pivot) = pivot else { return Ok(Search::Singular) };
            echelon.push(pivot, row);
            missing = echelon.reduce(missing);
            if missing.image.iter().all(|entry| size(entry.1) <= noise) {
                return Ok(Search::Inverse(-Multivector::from_iter(missing.source)));
            }
            source =
                echelon.rows().last().into_iter().flat_map(|row| row.1.image.clone()).collect();
        }
    }
}
