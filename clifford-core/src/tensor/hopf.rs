//! Coproducts, the counit, the antipode and the bracket.

use alloc::vec::Vec;

use super::factors::{is_odd, places, unit, window};
use super::sum::{Tensor, check_size};
use crate::blade::binomial;
use crate::products::Bilinear;
use crate::scalar::signed;
use crate::{Algebra, Blade, Error, Field, Multivector, Ring};

impl<T: Ring> Tensor<T> {
    /// The Grassmann coproduct of one factor: every way of writing it as a wedge of two.
    ///
    /// ```
    /// use clifford_core::tensor::Tensor;
    ///
    /// let split = Tensor::term(["e12".parse()?], 1).coproduct(0)?;
    /// assert_eq!(split.to_string(), "&t(Id, e12) + &t(e1, e2) - &t(e2, e1) + &t(e12, Id)");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn coproduct(&self, place: usize) -> Result<Self, Error> {
        self.check_splits(place, 1)?;
        self.map_factors(places(place, 1), |b| {
            let splits = unit(b[0]).coproduct()?.into_iter();
            Ok(splits.map(|(left, right, sign)| ([left, right].into(), sign)).collect())
        })
    }

    /// Replaces one factor by its scalar part, which undoes a Grassmann coproduct.
    pub fn counit(&self, place: usize) -> Result<Self, Error> {
        let scalar_part = |blade| T::from_integer((blade == Blade::SCALAR).into());
        self.map_factors(places(place, 1), |b| Ok(Self::scalar(scalar_part(b[0]))))
    }

    /// The antipode of the Grassmann Hopf algebra on one factor. It is the grade involution.
    pub fn antipode(&self, place: usize) -> Result<Self, Error> {
        let sign = |blade| signed(is_odd(blade), T::from_integer(1));
        self.map_factors(places(place, 1), |b| Ok(Self::term(b, sign(b[0]))))
    }

    /// The Clifford coproduct of one factor `x`, for a form on covectors. It is the transpose of
    /// the product of `algebra`: the coefficient of `a ⊗ b` is that of `x` in `a b`.
    ///
    /// ```
    /// use clifford_core::{Algebra, Blade, tensor::Tensor};
    ///
    /// let complex = Algebra::signature(0, 1, 0)?;
    /// let real_part = Tensor::term([Blade::SCALAR], 1).clifford_coproduct(0, &complex)?;
    /// assert_eq!(real_part.to_string(), "&t(Id, Id) - &t(e1, e1)");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn clifford_coproduct(&self, place: usize, algebra: &Algebra<T>) -> Result<Self, Error> {
        self.check_splits(place, cap_terms(algebra))?;
        if self.is_zero() {
            return Ok(Self::zero());
        }
        let cap = cap(algebra);
        self.map_factors(places(place, 1), |b| {
            algebra.check(&unit(b[0]))?;
            let splits = unit(b[0]).coproduct()?.into_iter();
            Ok(splits.flat_map(|(left, right, sign)| enclosed(&cap, left, right, sign)).collect())
        })
    }

    /// The transpose of [`Algebra::regressive`] on one factor. It needs only the dimension of
    /// `algebra`.
    pub fn regressive_coproduct(&self, place: usize, algebra: &Algebra<T>) -> Result<Self, Error> {
        let split = self.map_factor(place, |x| algebra.dual(x))?.coproduct(place)?;
        let undual = |x: &Multivector<T>| algebra.undual(x);
        split.map_factor(place, undual)?.map_factor(place + 1, undual)
    }

    /// Refuses a coproduct in which each split of the factor at `place` gives `each` terms.
    fn check_splits(&self, place: usize, each: u128) -> Result<(), Error> {
        let mut blades = 0u128;
        for (factors, _) in self.terms() {
            let splits = 1u128 << window(factors, places(place, 1))?[0].grade();
            blades = blades.saturating_add(splits * (factors.len() as u128 + 1));
        }
        check_size(blades.saturating_mul(each))
    }
}

impl<T: Field> Tensor<T> {
    /// The coproduct of [`Algebra::dotted_wedge`] on one factor, in the Grassmann basis.
    pub fn dotted_coproduct(&self, place: usize, algebra: &Algebra<T>) -> Result<Self, Error> {
        self.check_splits(place, 1)?;
        let split = self.map_factor(place, |x| algebra.dotted_to_wedge(x))?.coproduct(place)?;
        let dotted = |x: &Multivector<T>| algebra.wedge_to_dotted(x);
        split.map_factor(place, dotted)?.map_factor(place + 1, dotted)
    }
}

impl<T: Ring> Algebra<T> {
    /// The coefficient of the pseudoscalar in the wedge of the `factors`. For as many vectors as
    /// there are generators, it is their determinant.
    ///
    /// ```
    /// use clifford_core::Algebra;
    ///
    /// let plane = Algebra::<i32>::signature(0, 0, 2)?;
    /// assert_eq!(plane.bracket([&"e1 + 3*e2".parse()?, &"2*e1 + 4*e2".parse()?])?, -2);
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn bracket<'a>(
        &self,
        factors: impl IntoIterator<Item = &'a Multivector<T>>,
    ) -> Result<T, Error> {
        let mut factors = factors.into_iter();
        let wedge = factors.try_fold(unit(Blade::SCALAR), |wedge, x| {
            self.check_pairs(&wedge, x)?;
            self.wedge(&wedge, x)
        })?;
        Ok(wedge.coefficient(Blade::pseudoscalar(self.dim())))
    }
}

/// The terms of `value (left ^ a) ⊗ (b ^ right)`, for each term `a ⊗ b` of `inner`.
fn enclosed<T: Ring>(
    inner: &Tensor<T>,
    left: Blade,
    right: Blade,
    value: T,
) -> impl Iterator<Item = (Vec<Blade>, T)> {
    let wedge = |a: Blade, b: Blade| {
        (a.bits() & b.bits() == 0).then(|| (a.swaps_sign(b), Blade::from_bits(a.bits() | b.bits())))
    };
    inner.terms().filter_map(move |(pair, x)| {
        let (first, second) = (wedge(left, pair[0])?, wedge(pair[1], right)?);
        Some(([first.1, second.1].into(), signed(first.0 ^ second.0, x.times(&value))))
    })
}

/// The sum of `cup(a, b) a ⊗ b` over all blades. Each row `i` of the form in turn either stays out
/// of a term, or encloses it in `B[i][j] e_i ⊗ e_j`; that is Laplace's expansion of every minor.
fn cap<T: Ring>(algebra: &Algebra<T>) -> Tensor<T> {
    let generator = |i: usize| Blade::from_bits(1 << i);
    let one = Tensor::term([Blade::SCALAR; 2], T::from_integer(1));
    (0..algebra.dim()).fold(one, |cap, i| {
        let row = (0..algebra.dim()).filter_map(|j| Some((j, algebra.form().entry(i, j)?)));
        let grown = row.flat_map(|(j, entry)| enclosed(&cap, generator(i), generator(j), entry));
        grown.collect::<Tensor<T>>() + cap
    })
}

/// No fewer than the terms of [`cap`]: one entry or none from each row, and each minor once.
fn cap_terms<T: Ring>(algebra: &Algebra<T>) -> u128 {
    let (dim, form) = (algebra.dim(), algebra.form());
    let filled = |i| (0..dim).filter(|&j| form.entry(i, j).is_some()).count() as u128;
    let choices = (0..dim).map(|i| 1 + filled(i)).fold(1, u128::saturating_mul);
    choices.min((0..=dim).map(|grade| binomial(dim, grade).pow(2)).sum())
}
