//! What needs no form: the factors of a blade, meet and join, and the outer exponential.

use alloc::vec::Vec;

use super::judge::{Entry, Judge, Row, generator, vector};
use crate::elimination::Echelon;
use crate::scalar::signed;
use crate::{Algebra, Blade, Error, Field, Multivector};

type Outcome<T> = Result<Multivector<T>, Error>;

/// A blade as a scalar times a wedge of vectors, or a versor as a scalar times their product.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factors<T> {
    /// The scalar in front.
    pub scale: T,
    /// The vectors, from left to right.
    pub vectors: Vec<Multivector<T>>,
}

/// The subspace of a blade, in reduced echelon form.
pub(super) struct Span<T> {
    /// The basis blade of the best coefficient to divide by.
    pivots: Blade,
    /// Vector `k` is 1 on generator `k` of `pivots`, and 0 on its others.
    pub factors: Factors<T>,
}

impl<T: Field> Span<T> {
    /// The span of `a`, if `a` is a blade; that is not checked. `None` for zero.
    ///
    /// The coefficient of the pivots with `e_j` in the place of `e_i` is coordinate `j` of the
    /// vector of `e_i`.
    pub fn of(a: &Multivector<T>, judge: &Judge<T>) -> Option<Self> {
        let ((pivots, scale), dim) = (judge.best(a.terms())?, a.min_dim());
        let factor = |i: usize| {
            let others = Blade::from_bits(pivots.bits() ^ 1 << i);
            let coordinate = |e_j: Blade| {
                let value = a.coefficient(Blade::from_bits(others.bits() | e_j.bits()));
                let negative = e_j.swaps_sign(others) != generator(i).swaps_sign(others);
                (e_j, signed(negative, value / scale.clone()))
            };
            let free = (0..dim).map(generator).filter(|e_j| e_j.bits() & others.bits() == 0);
            free.map(coordinate).collect()
        };
        let vectors = pivots.generators().map(factor).collect();
        Some(Self { pivots, factors: Factors { scale: scale.clone(), vectors } })
    }
}

/// `Ok(false)` in place of the error `no`.
pub(super) fn succeeded<R>(outcome: Result<R, Error>, no: Error) -> Result<bool, Error> {
    outcome.map(|_| true).or_else(|error| if error == no { Ok(false) } else { Err(error) })
}

impl<T: Field> Algebra<T> {
    /// Whether `a` is a wedge of vectors. A scalar is one, but zero is not.
    pub fn is_blade(&self, a: &Multivector<T>) -> Result<bool, Error> {
        succeeded(self.factor_blade(a), Error::NotABlade)
    }

    /// Writes `a` as a scalar times a wedge of vectors, or fails with [`Error::NotABlade`].
    ///
    /// It uses no form, and is exact for exact scalars. Symbols count as independent. In double
    /// and single precision, `a` may miss a blade by 1e-10 and 1e-4 of its largest coefficient.
    ///
    /// ```
    /// use clifford_core::Algebra;
    ///
    /// let space = Algebra::<f64>::signature(4, 0, 0)?;
    /// let factors = space.factor_blade(&"2*e12 + e13".parse()?)?;
    /// assert_eq!(factors.scale, 2.0);
    /// assert_eq!(factors.vectors, ["e1".parse()?, "e2 + 0.5*e3".parse()?]);
    /// assert!(!space.is_blade(&"e12 + e34".parse()?)?);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn factor_blade(&self, a: &Multivector<T>) -> Result<Factors<T>, Error> {
        Ok(self.span(a, &Judge::of(self.form(), [a]))?.factors)
    }

    fn span(&self, a: &Multivector<T>, judge: &Judge<T>) -> Result<Span<T>, Error> {
        self.check(a).and(judge.check_finite(a))?;
        let span = Span::of(a, judge).ok_or(Error::NotABlade)?;
        let unit = a / span.factors.scale.clone();
        let is_noise = |x: Multivector<T>| judge.largest(&x) <= judge.tolerance();
        // An element of grade k that k independent vectors wedge to zero is their wedge.
        let is_blade = is_noise(unit.filter(|blade| blade.grade() != span.pivots.grade()))
            && span.factors.vectors.iter().all(|factor| is_noise(factor ^ &unit));
        is_blade.then_some(span).ok_or(Error::NotABlade)
    }

    /// The blade of the largest subspace that lies in both of two blades; 1 if only zero does.
    ///
    /// Unlike [`Self::regressive`], it works where the two do not fill the space. A subspace fixes
    /// its blade only up to a factor, which is chosen to make one coefficient 1.
    ///
    /// ```
    /// use clifford_core::Algebra;
    ///
    /// let space = Algebra::<f64>::signature(5, 0, 0)?;
    /// let (a, b) = ("e12".parse()?, "3*e23".parse()?);
    /// assert_eq!(space.meet(&a, &b)?.to_string(), "e2");
    /// assert_eq!(space.join(&a, &b)?.to_string(), "3*e123");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn meet(&self, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        Ok(self.divide_by_meet(a, b)?.0)
    }

    /// The blade of the smallest subspace that holds both of two blades.
    ///
    /// It is `a ^ c`, where `b = meet(a, b) ^ c`. So it is `a ^ b` wherever that is not zero.
    pub fn join(&self, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        let (_, rest) = self.divide_by_meet(a, b)?;
        let join = self.wedge_onto(a.clone(), &rest.vectors)? * rest.scale;
        Judge::of(self.form(), []).check_finite(&join).map(|()| join)
    }

    /// The meet, and the factors of the `c` with `b = meet ^ c`.
    fn divide_by_meet(
        &self,
        a: &Multivector<T>,
        b: &Multivector<T>,
    ) -> Result<(Multivector<T>, Factors<T>), Error> {
        let (judge, dim) = (Judge::of(self.form(), [a, b]), self.dim());
        let (a, b) = (self.span(a, &judge)?, self.span(b, &judge)?);
        // No coordinate of a factor is above 1, and each may be wrong by a share of that.
        let coordinates = |x: &Multivector<T>| {
            judge.coordinates(x, dim).into_iter().map(|(i, x)| (i, Entry { scale: 1.0, ..x }))
        };
        // Each image is a vector of b modulo a, and its source is that vector itself. Where
        // elimination leaves nothing of the image, the source lies in both.
        let mut modulo = Echelon::new(&judge);
        for (pivot, factor) in a.pivots.generators().zip(&a.factors.vectors) {
            modulo.push(pivot, Row::new(coordinates(factor), []));
        }
        let row = |x| modulo.reduce(Row::new(coordinates(x), coordinates(x)));
        let rows = judge.reduce(b.factors.vectors.iter().map(row).collect());

        let (mut common, mut vectors, mut shared) = (Vec::new(), Vec::new(), 0);
        for (k, (i, factor)) in b.pivots.generators().zip(b.factors.vectors).enumerate() {
            if rows[k].0.is_some() {
                vectors.push(factor);
            } else {
                common.push(vector(&rows[k].1.source));
                shared |= 1 << i;
            }
        }
        // Each common vector is a factor of b plus multiples of those in `vectors`. So the wedge of
        // both lists is b, but for its scale and the order of the factors.
        let meet = self.wedge_onto(Multivector::scalar(T::from_integer(1)), &common)?;
        let lead = judge.best(meet.terms()).ok_or(Error::NotABlade)?.1.clone();
        let rest = Blade::from_bits(b.pivots.bits() ^ shared);
        let scale = signed(Blade::from_bits(shared).swaps_sign(rest), b.factors.scale.times(&lead));
        Ok((meet / lead, Factors { scale, vectors }))
    }

    fn wedge_onto(&self, first: Multivector<T>, vectors: &[Multivector<T>]) -> Outcome<T> {
        vectors.iter().try_fold(first, |x, v| self.check_pairs(&x, v).map(|()| x ^ v))
    }

    /// The outer exponential `1 + a + a ^ a / 2 + ...`, a finite sum that uses no form.
    ///
    /// It fails with [`Error::NotNilpotent`] if `a` has a scalar part `s`; leave that out, and
    /// multiply by `exp(s)`.
    ///
    /// ```
    /// use clifford_core::Algebra;
    ///
    /// let space = Algebra::<f64>::signature(4, 0, 0)?;
    /// let exp = space.outer_exp(&"2*e12 + 3*e34".parse()?)?;
    /// assert_eq!(exp.to_string(), "1 + 2*e12 + 3*e34 + 6*e1234");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn outer_exp(&self, a: &Multivector<T>) -> Outcome<T> {
        self.check(a)?;
        if !a.scalar_part().vanishes() {
            return Err(Error::NotNilpotent);
        }
        let mut term = Multivector::scalar(T::from_integer(1));
        let mut sum = term.clone();
        for k in 1..=self.dim() as i128 {
            self.check_pairs(&term, a)?;
            term = self.wedge(&term, a)? / T::from_integer(k);
            sum += &term;
        }
        Ok(sum)
    }
}
