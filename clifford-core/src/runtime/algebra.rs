//! The operations that depend on the form.

use alloc::vec::Vec;

use super::subalgebra::{Subalgebra, support};
use crate::dense::{self, Product};
use crate::operations::{self, Arithmetic, Map};
use crate::products::{self, Bilinear, Grades, Sparse};
use crate::scalar::signed;
use crate::scale::balance::Normed;
use crate::scale::dilation::{Dilation, is_extreme};
use crate::{Algorithm, Blade, Error, Field, Form, Multivector, Real, Ring};

/// The Clifford algebra of a [`Form`].
///
/// Each method fails with [`Error::UnknownGenerator`] if an operand does not lie in the algebra.
///
/// ```
/// use clifford_core::{Algebra, Form};
///
/// let algebra = Algebra::new(Form::from_rows([[2, 1], [1, 3]])?);
/// let (e1, e2) = (algebra.generator(0)?, algebra.generator(1)?);
/// assert_eq!(algebra.product([&e2, &e1, &e2])?.to_string(), "-3*e1 + 2*e2");
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Algebra<T> {
    form: Form<T>,
    algorithm: Algorithm<T>,
    /// Whether products must guard against the range of the form's entries.
    is_extreme: bool,
}

type Outcome<T> = Result<Multivector<T>, Error>;

impl<T: Ring> Algebra<T> {
    /// The most generators for which [`Self::from_fn`] lists every blade.
    const MAX_DENSE_GENERATORS: usize = 24;

    /// The algebra of `form`.
    pub fn new(form: Form<T>) -> Self {
        Self { is_extreme: is_extreme(&form), form, algorithm: Algorithm::Automatic }
    }

    /// The same algebra, multiplying by `algorithm`.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm<T>) -> Self {
        Self { algorithm, ..self }
    }

    /// Cl(p, q, r); see [`Form::signature`].
    pub fn signature(p: usize, q: usize, r: usize) -> Result<Self, Error> {
        Form::signature(p, q, r).map(Self::new)
    }

    /// The bilinear form.
    pub fn form(&self) -> &Form<T> {
        &self.form
    }

    /// The number of generators.
    pub fn dim(&self) -> usize {
        self.form.dim()
    }

    /// The generator with this index, counted from 0.
    pub fn generator(&self, index: usize) -> Outcome<T> {
        if index >= self.dim() {
            return Err(Error::UnknownGenerator { index, dim: self.dim() });
        }
        Ok(Multivector::term(Blade::from_bits(1 << index), T::from_integer(1)))
    }

    /// The wedge of all generators.
    pub fn pseudoscalar(&self) -> Multivector<T> {
        Multivector::term(Blade::pseudoscalar(self.dim()), T::from_integer(1))
    }

    /// The multivector whose `i`th blade has `coefficient(i)`, for up to 24 generators.
    pub fn from_fn(&self, mut coefficient: impl FnMut(usize) -> T) -> Outcome<T> {
        let (dim, limit) = (self.dim(), Self::MAX_DENSE_GENERATORS);
        if dim > limit {
            return Err(Error::TooManyGenerators { dim, limit });
        }
        Ok(Blade::all(dim).enumerate().map(|(i, blade)| (blade, coefficient(i))).collect())
    }

    /// The Clifford product `a b`.
    pub fn mul(&self, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        self.check(a).and(self.check(b))?;
        if !matches!(self.algorithm, Algorithm::Custom(_))
            && let Some(dilation) = self.dilation_for(&[a, b])
        {
            return self.dilated(&dilation, [a, b], |algebra, [a, b]| algebra.mul(&a, &b));
        }
        let chosen = self.algorithm.mul(&self.form, a, b);
        chosen.unwrap_or_else(|| self.binary(Product::Clifford, a, b))
    }

    /// The Clifford product of any number of factors, from left to right.
    pub fn product<'a>(&self, factors: impl IntoIterator<Item = &'a Multivector<T>>) -> Outcome<T> {
        let one = Multivector::scalar(T::from_integer(1));
        factors.into_iter().try_fold(one, |product, factor| self.mul(&product, factor))
    }

    /// The wedge product `a ^ b`.
    pub fn wedge(&self, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        self.binary(Product::Wedge, a, b)
    }

    /// The regressive product `a & b = undual(dual(a) ^ dual(b))`.
    pub fn regressive(&self, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        self.binary(Product::Regressive, a, b)
    }

    /// The inner product `a | b`: the grade `|r - s|` part of the product of grades `r` and `s`.
    pub fn inner(&self, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        self.binary(Product::Inner, a, b)
    }

    /// The left contraction of `a` onto `b`.
    pub fn left_contract(&self, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        self.binary(Product::LeftContraction, a, b)
    }

    /// The right contraction of `a` by `b`.
    pub fn right_contract(&self, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        self.binary(Product::RightContraction, a, b)
    }

    /// The scalar part of `a b`.
    pub fn scalar_product(&self, a: &Multivector<T>, b: &Multivector<T>) -> Result<T, Error> {
        if !self.form.is_diagonal() || self.is_extreme {
            return Ok(self.left_contract(a, b)?.scalar_part());
        }
        self.check(a)?;
        self.check(b)?;
        // Only equal blades meet.
        let square = |(blade, x): (Blade, &T)| {
            let (mut squares, y) = (blade.generators(), b.coefficient(blade));
            let x = (!y.vanishes()).then(|| signed(blade.swaps_sign(blade), x.clone()))?;
            Some(squares.try_fold(x, |x, i| Some(x * self.form.entry(i, i)?))? * y)
        };
        Ok(a.terms().filter_map(square).fold(T::from_integer(0), T::add))
    }

    /// The scalar part of `a ~a`. It may be negative.
    pub fn norm_squared(&self, a: &Multivector<T>) -> Result<T, Error> {
        self.scalar_product(a, &self.reverse(a)?)
    }

    /// The anti-automorphism that fixes vectors. It mixes grades if the form is not symmetric.
    pub fn reverse(&self, a: &Multivector<T>) -> Outcome<T> {
        self.check(a)?;
        match Subalgebra::filled_by(&self.form, a).filter(|_| !self.form.is_symmetric()) {
            Some(space) => Ok(space.store(dense::reverse(&space, &space.load(a)))),
            None => self.unary(a, |a| products::reverse(&self.form, a)),
        }
    }

    /// The reverse of the grade involution.
    pub fn conjugate(&self, a: &Multivector<T>) -> Outcome<T> {
        self.reverse(&a.involute())
    }

    /// The right complement, with `e_A ^ dual(e_A)` the pseudoscalar. It uses no metric.
    pub fn dual(&self, a: &Multivector<T>) -> Outcome<T> {
        self.unary(a, |a| products::dual(self.dim(), a))
    }

    /// The inverse of [`Self::dual`].
    pub fn undual(&self, a: &Multivector<T>) -> Outcome<T> {
        self.unary(a, |a| products::undual(self.dim(), a))
    }

    /// `m x ~m`, with no division.
    pub fn sandwich(&self, m: &Multivector<T>, x: &Multivector<T>) -> Outcome<T> {
        self.mul(&self.mul(m, x)?, &self.reverse(m)?)
    }

    pub(crate) fn check(&self, a: &Multivector<T>) -> Result<(), Error> {
        match a.min_dim() {
            needed if needed <= self.dim() => Ok(()),
            needed => Err(Error::UnknownGenerator { index: needed - 1, dim: self.dim() }),
        }
    }

    /// Refuses a product that only the number of its pairs of terms bounds, if those are many.
    pub(crate) fn check_pairs(&self, a: &Multivector<T>, b: &Multivector<T>) -> Result<(), Error> {
        const ALWAYS_FITS: usize = 18;
        const MAX_PAIRS: u64 = 1 << 20;
        let used = Blade::from_bits(support(a).bits() | support(b).bits()).grade();
        if used > ALWAYS_FITS && a.terms().len() as u64 * b.terms().len() as u64 > MAX_PAIRS {
            return Err(Error::TooLarge { what: "pairs of terms in a product", limit: MAX_PAIRS });
        }
        Ok(())
    }

    /// Whether products must guard against the range of the form's entries.
    pub(crate) fn is_extreme(&self) -> bool {
        self.is_extreme
    }

    /// The generators in which products of `operands` stay in range, if these are not.
    pub(super) fn dilation_for(&self, operands: &[&Multivector<T>]) -> Option<Dilation> {
        self.is_extreme.then_some(())?;
        let operands: Vec<_> = operands.iter().map(|x| x.to_sparse()).collect();
        Dilation::for_operands(&self.form, &Vec::from_iter(&operands))
    }

    /// The same algebra in the generators of `dilation`.
    pub(super) fn in_generators_of(&self, dilation: &Dilation) -> Result<Self, Error> {
        let entry = |i, j| dilation.entry(&self.form, i, j).unwrap_or_else(|| T::from_integer(0));
        let algorithm = match &self.algorithm {
            Algorithm::Custom(_) => Algorithm::Automatic,
            built_in => built_in.clone(),
        };
        Ok(Self { form: Form::from_fn(self.dim(), entry)?, algorithm, is_extreme: false })
    }

    /// `function` of `operands`, computed in the generators of `dilation`.
    pub(super) fn dilated<const N: usize>(
        &self,
        dilation: &Dilation,
        operands: [&Multivector<T>; N],
        function: impl FnOnce(&Self, [Multivector<T>; N]) -> Outcome<T>,
    ) -> Outcome<T> {
        let operands = operands.map(|x| Multivector::from_sparse(dilation.enter(&x.to_sparse())));
        let result = function(&self.in_generators_of(dilation)?, operands)?;
        Ok(Multivector::from_sparse(dilation.leave(&result.to_sparse())))
    }

    fn unary(&self, a: &Multivector<T>, run: impl FnOnce(&Sparse<T>) -> Sparse<T>) -> Outcome<T> {
        self.check(a)?;
        Ok(Multivector::from_sparse(run(&a.to_sparse())))
    }

    fn binary(&self, product: Product, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        self.check(a)?;
        self.check(b)?;
        let has_metric = !matches!(product, Product::Wedge | Product::Regressive);
        if has_metric && let Some(dilation) = self.dilation_for(&[a, b]) {
            return self
                .dilated(&dilation, [a, b], |algebra, [a, b]| algebra.binary(product, &a, &b));
        }
        Ok(match Subalgebra::for_product(&self.form, product, a, b) {
            Some(space) => {
                space.store(dense::product(&space, product, &space.load(a), &space.load(b)))
            }
            None => {
                Multivector::from_sparse(product.direct(&self.form, &a.to_sparse(), &b.to_sparse()))
            }
        })
    }
}

impl<T: Field> Algebra<T> {
    /// The commutator product `(a b - b a) / 2`.
    pub fn commutator(&self, a: &Multivector<T>, b: &Multivector<T>) -> Outcome<T> {
        operations::commutator(&mut &*self, a, b)
    }

    /// Applies a versor `m`: `m x m^-1`, with `x` involuted if `m` is odd.
    ///
    /// Fails with [`Error::NotInvertible`] if the squared norm of `m` is zero, or `m` is not finite.
    pub fn transform(&self, m: &Multivector<T>, x: &Multivector<T>) -> Outcome<T> {
        self.check(m)?;
        let (m, scale) = Checked(self).balanced_versor(m).ok_or(Error::NotInvertible)?;
        let grades = products::grades_of(&x.to_sparse());
        Ok(operations::transform(&mut &*self, [&m, &self.reverse(&m)?], x, grades)? * scale)
    }
}

impl<T: Real> Algebra<T> {
    /// The square root of the magnitude of [`Self::norm_squared`].
    pub fn norm(&self, a: &Multivector<T>) -> Result<T, Error> {
        self.check(a)?;
        Ok(Checked(self).norm(a))
    }
}

impl<T: Field> Arithmetic for &Algebra<T> {
    type Value = Multivector<T>;
    type Error = Error;

    fn is_symmetric(&self) -> bool {
        self.form.is_symmetric()
    }

    fn sum(&mut self, a: &Self::Value, b: &Self::Value, subtract: bool) -> Outcome<T> {
        Ok(if subtract { a - b } else { a + b })
    }

    fn product(
        &mut self,
        product: Product,
        a: &Self::Value,
        b: &Self::Value,
        grades: Grades,
    ) -> Outcome<T> {
        let whole = match product {
            Product::Clifford => self.mul(a, b),
            _ => self.binary(product, a, b),
        }?;
        Ok(if grades == operations::ALL { whole } else { self.part(&whole, grades) })
    }

    fn map(&mut self, map: Map, a: &Self::Value) -> Outcome<T> {
        match map {
            Map::Identity => Ok(a.clone()),
            Map::Neg => Ok(-a),
            Map::Reverse => self.reverse(a),
            Map::Involute => Ok(a.involute()),
            Map::Conjugate => self.conjugate(a),
            Map::Dual => self.dual(a),
            Map::Undual => self.undual(a),
        }
    }

    fn part(&mut self, a: &Self::Value, grades: Grades) -> Self::Value {
        a.filter(|blade| grades >> blade.grade() & 1 == 1)
    }

    fn half(&mut self, a: &Self::Value) -> Outcome<T> {
        Ok(a.clone() / T::from_integer(2))
    }
}

/// An algebra, for elements that are known to lie in it.
struct Checked<'a, T>(&'a Algebra<T>);

impl<T: Field> Normed<T> for Checked<'_, T> {
    type Element = Multivector<T>;

    fn norm_squared(&self, x: &Multivector<T>) -> T {
        self.0.norm_squared(x).expect("only a generator from outside makes it fail")
    }

    fn scaled(&self, x: &Multivector<T>, factor: &T) -> Multivector<T> {
        x * factor.clone()
    }
}
