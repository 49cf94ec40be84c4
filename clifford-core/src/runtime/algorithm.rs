//! The choice of how an algebra multiplies.

use alloc::sync::Arc;
use core::fmt;

use super::rota_stein::{self, top_grade};
use super::subalgebra::{Subalgebra, support};
use crate::dense::Product;
use crate::products::{self, Sparse, Terms};
use crate::scalar::formula::symbolic_terms;
use crate::scalar::probe::Abilities;
use crate::{Blade, Error, Form, Multivector, Ring};

type Outcome<T> = Result<Multivector<T>, Error>;
type BladeProduct<T> = dyn Fn(&Form<T>, Blade, Blade) -> Outcome<T> + Send + Sync;

/// How [`Algebra::mul`](crate::Algebra::mul) computes. The built-in choices give the same values.
///
/// ```
/// use clifford_core::{Algebra, Algorithm, Form};
///
/// let algebra = Algebra::new(Form::from_rows([[1, 2], [5, 3]])?);
/// let e12 = algebra.pseudoscalar();
/// let square = algebra.with_algorithm(Algorithm::RotaStein).mul(&e12, &e12)?;
/// assert_eq!(square.to_string(), "7 + 3*e12");
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum Algorithm<T> {
    /// Whichever is expected to be fastest for the form and the operands.
    #[default]
    Automatic,
    /// Chevalley's recursion, which takes one generator at a time off the left factor.
    Chevalley,
    /// Rota and Stein's cliffordisation: both factors are split by the coproduct, the inner parts
    /// are paired by the form, and the outer ones wedged. It refuses more than 2^22 splits of a
    /// factor, or 2^28 pairs of them.
    RotaStein,
    /// A product of two blades, extended to sums; see [`Algorithm::custom`].
    #[non_exhaustive]
    Custom(Arc<BladeProduct<T>>),
}

impl<T: Ring> Algorithm<T> {
    /// Your own product of two blades. It need not be a Clifford product, but `inverse`, `exp`
    /// and the like assume the Clifford product of the form.
    pub fn custom(
        product: impl Fn(&Form<T>, Blade, Blade) -> Outcome<T> + Send + Sync + 'static,
    ) -> Self {
        Self::Custom(Arc::new(product))
    }

    /// The product, or `None` to leave it to the numeric kernels.
    pub(super) fn mul(
        &self,
        form: &Form<T>,
        a: &Multivector<T>,
        b: &Multivector<T>,
    ) -> Option<Outcome<T>> {
        match self {
            Self::Automatic => suits_rota_stein(form, a, b).then(|| rota_stein::mul(form, a, b)),
            Self::Chevalley => {
                let product = products::mul(form, &a.to_sparse(), &b.to_sparse());
                Some(Ok(Multivector::from_sparse(product)))
            }
            Self::RotaStein => Some(rota_stein::mul(form, a, b)),
            Self::Custom(product) => Some(bilinear(a, b, |a, b| product(form, a, b))),
        }
    }
}

/// Chevalley's recursion is as deep as the left factor's grade, and makes terms that cancel, but
/// zeros of the form prune it. Rota-Stein is as deep as the lower grade, and expands each minor
/// once. The benchmark `algorithms` shows where each wins.
fn suits_rota_stein<T: Ring>(form: &Form<T>, a: &Multivector<T>, b: &Multivector<T>) -> bool {
    let (left, right) = (top_grade(a), top_grade(b));
    if form.is_diagonal() || left < 3 {
        return false;
    }
    let (rows, columns) = (support(a), support(b));
    let dim = (rows.bits() | columns.bits()).count_ones() as usize;
    let entries = form.nonzero_entries(rows, columns);
    let full = 2 * entries.clone().count() > rows.grade() * columns.grade();
    let symbolic = entries.into_iter().any(|entry| symbolic_terms(entry) > 0);
    let terms = a.terms().len();
    let lopsided = left >= right + 2 && (full || terms >= 4);
    let few = full && terms as u64 <= 2 << (dim / 2) && left.min(right) + 2 <= dim;
    let has_kernel = || {
        Abilities::of::<T>().is_float
            && Subalgebra::for_product(form, Product::Clifford, a, b).is_some()
    };
    (symbolic && (full || terms >= 4) || (lopsided || few) && !has_kernel())
        && rota_stein::check_size(form, a, b).is_ok()
}

fn bilinear<T: Ring>(
    a: &Multivector<T>,
    b: &Multivector<T>,
    product: impl Fn(Blade, Blade) -> Outcome<T>,
) -> Outcome<T> {
    let mut sum = Sparse::from_iter([]);
    for (left, x) in a.terms() {
        for (right, y) in b.terms() {
            for (blade, value) in product(left, right)? {
                sum.add_term(blade, value * x.clone() * y.clone());
            }
        }
    }
    Ok(Multivector::from_sparse(sum))
}

impl<T> fmt::Debug for Algorithm<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Automatic => "Automatic",
            Self::Chevalley => "Chevalley",
            Self::RotaStein => "RotaStein",
            Self::Custom(_) => "Custom",
        })
    }
}
