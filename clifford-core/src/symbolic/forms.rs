//! Forms whose entries are symbols, and forms that are only a name.

use alloc::sync::Arc;
use core::fmt;
use core::ops::{Add, Neg, Sub};

use num_traits::{One, Zero};

use super::indexed::Generators;
use super::{Expr, Index, IndexedMultivector, Symbol};
use crate::{Algebra, Error, Form, Multivector};

/// What is known of a form that is given by its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symmetry {
    /// Nothing.
    #[default]
    General,
    /// `B[2,1]` is `B[1,2]`.
    Symmetric,
    /// `B[2,1]` is `-B[1,2]`, and `B[1,1]` is 0.
    Antisymmetric,
    /// `B[1,2]` is 0. `B[i,j]` stays, because `i` may be `j`.
    Diagonal,
}

impl Form<Expr> {
    /// The form with the entries `name[1,1]`, `name[1,2]` and so on.
    pub fn symbolic(name: &str, dim: usize, symmetry: Symmetry) -> Result<Self, Error> {
        IndexedForm::named(name, symmetry)?.to_form(dim)
    }
}

type Entries = dyn Fn(Index, Index) -> Result<Expr, Error> + Send + Sync;

/// A bilinear form of no fixed size, with an entry for any two indices, numbers or names.
/// It multiplies [`IndexedMultivector`]s.
///
/// ```
/// use clifford_core::symbolic::{IndexedForm, Symmetry};
///
/// let g = IndexedForm::named("g", Symmetry::Symmetric)?;
/// let b = g + IndexedForm::named("F", Symmetry::Antisymmetric)?;
/// let product = b.mul(&"ej".parse()?, &"e1".parse()?)?;
/// assert_eq!(product.to_string(), "-F[1,j] + g[1,j] - e1wej");
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone)]
pub struct IndexedForm(Arc<Entries>);

type Outcome = Result<IndexedMultivector, Error>;

impl IndexedForm {
    /// The form with `B[i,j] = entry(i, j)`.
    pub fn from_fn(
        entry: impl Fn(Index, Index) -> Result<Expr, Error> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(entry))
    }

    /// The form with the entries `name[i,j]`.
    pub fn named(name: &str, symmetry: Symmetry) -> Result<Self, Error> {
        let name = Symbol::new(name)?.name();
        let entry = move |i, j| Symbol::indexed(name, [i, j]).map(Expr::from);
        Ok(Self::from_fn(move |i, j| match (symmetry, i, j) {
            (Symmetry::General, ..) => entry(i, j),
            (Symmetry::Antisymmetric, ..) if i == j => Ok(Expr::zero()),
            (Symmetry::Antisymmetric, ..) if i > j => Ok(-entry(j, i)?),
            (Symmetry::Diagonal, Index::Number(i), Index::Number(j)) if i != j => Ok(Expr::zero()),
            _ => entry(i.min(j), i.max(j)),
        }))
    }

    /// Takes the entries of two numbers from `matrix`, and keeps those with a name for an index.
    /// A number outside the matrix gives [`Error::UnknownGenerator`].
    pub fn with_matrix(self, matrix: Form<Expr>) -> Self {
        Self::from_fn(move |i, j| {
            let dim = matrix.dim();
            if let Some(index) = i.generator().max(j.generator()).filter(|&index| index >= dim) {
                return Err(Error::UnknownGenerator { index, dim });
            }
            let numbered = i.generator().zip(j.generator()).and_then(|(i, j)| matrix.get(i, j));
            numbered.map_or_else(|| self.entry(i, j), |entry| Ok(entry.clone()))
        })
    }

    /// `B[i,j]`.
    pub fn entry(&self, i: Index, j: Index) -> Result<Expr, Error> {
        self.0(i, j)
    }

    /// The matrix of the entries from `[1,1]` to `[dim,dim]`.
    pub fn to_form(&self, dim: usize) -> Result<Form<Expr>, Error> {
        Form::try_from_fn(dim, |i, j| self.entry(Index::of_generator(i), Index::of_generator(j)))
    }

    /// The form with its arguments swapped.
    pub fn transpose(&self) -> Self {
        let form = self.clone();
        Self::from_fn(move |i, j| form.entry(j, i))
    }

    /// `g` in `B = g + F`.
    pub fn symmetric_part(&self) -> Self {
        (self.clone() + self.transpose()).scale(Expr::one() / Expr::from(2))
    }

    /// `F` in `B = g + F`.
    pub fn antisymmetric_part(&self) -> Self {
        (self.clone() - self.transpose()).scale(Expr::one() / Expr::from(2))
    }

    /// Runs any operation of [`Algebra`] in the subalgebra of the generators that the operands
    /// use. They are renumbered there, and the result is numbered back.
    ///
    /// ```
    /// use clifford_core::symbolic::{IndexedForm, Symmetry};
    ///
    /// let form = IndexedForm::named("B", Symmetry::General)?;
    /// let inverse = form.apply([&"ei".parse()?], |algebra, [a]| algebra.inverse(a))?;
    /// assert_eq!(inverse.to_string(), "1/B[i,i]*ei");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn apply<const N: usize>(
        &self,
        operands: [&IndexedMultivector; N],
        run: impl FnOnce(Algebra<Expr>, [&Multivector<Expr>; N]) -> Result<Multivector<Expr>, Error>,
    ) -> Outcome {
        let generators = Generators::of(&operands)?;
        let indices = generators.indices();
        let form = Form::try_from_fn(indices.len(), |i, j| self.entry(indices[i], indices[j]))?;
        let renumbered = operands.map(|operand| generators.renumber(operand));
        generators.restore(run(Algebra::new(form), renumbered.each_ref())?)
    }

    /// The Clifford product `a b`.
    pub fn mul(&self, a: &IndexedMultivector, b: &IndexedMultivector) -> Outcome {
        self.apply([a, b], |algebra, [a, b]| algebra.mul(a, b))
    }

    /// The Clifford product of any number of factors, from left to right.
    pub fn product<'a>(
        &self,
        factors: impl IntoIterator<Item = &'a IndexedMultivector>,
    ) -> Outcome {
        let multiply = |product, factor| self.mul(&product, factor);
        factors.into_iter().try_fold(Expr::one().into(), multiply)
    }

    /// The left contraction of `a` onto `b`.
    pub fn left_contract(&self, a: &IndexedMultivector, b: &IndexedMultivector) -> Outcome {
        self.apply([a, b], |algebra, [a, b]| algebra.left_contract(a, b))
    }

    /// The right contraction of `a` by `b`.
    pub fn right_contract(&self, a: &IndexedMultivector, b: &IndexedMultivector) -> Outcome {
        self.apply([a, b], |algebra, [a, b]| algebra.right_contract(a, b))
    }

    /// The anti-automorphism that fixes vectors.
    pub fn reverse(&self, a: &IndexedMultivector) -> Outcome {
        self.apply([a], |algebra, [a]| algebra.reverse(a))
    }

    /// The reverse of the grade involution.
    pub fn conjugate(&self, a: &IndexedMultivector) -> Outcome {
        self.reverse(&a.involute())
    }

    /// The form with each entry multiplied by `factor`.
    pub fn scale(self, factor: Expr) -> Self {
        Self::from_fn(move |i, j| Ok(self.entry(i, j)? * &factor))
    }
}

impl Add for IndexedForm {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::from_fn(move |i, j| Ok(self.entry(i, j)? + other.entry(i, j)?))
    }
}

impl Sub for IndexedForm {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::from_fn(move |i, j| Ok(self.entry(i, j)? - other.entry(i, j)?))
    }
}

impl Neg for IndexedForm {
    type Output = Self;

    fn neg(self) -> Self {
        self.scale((-1).into())
    }
}

impl fmt::Debug for IndexedForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IndexedForm").finish_non_exhaustive()
    }
}
