//! The functions as the methods of generated types call them.
//!
//! The macro picks each result type `Y`, and has proved that it holds the result.

use core::array;
use core::ops::{Div, IndexMut};

use super::operations::{Mul, OutputKind, Transformed};
use super::{Constants, Element, Kind, Of, Pair, Quotients, SpaceOf, Spec};
use crate::closed::real;
use crate::functions::outermorphism::by_wedges;
use crate::functions::sizes::magnitude;
use crate::functions::split;
use crate::functions::value::Value;
use crate::scale::balance::{exponent, two_to};
use crate::scale::gauge::Gauge;
use crate::{Blade, Field, Real, Ring};

pub use crate::closed::exp::exp as bivector_exp;
pub use crate::closed::log::{log as closed_log, power as closed_power, sqrt as closed_sqrt};
pub use crate::closed::plane::{arc_tangent, sum_series};
pub use crate::closed::versor::{normalize_in_range, normalize_out_of_range};
pub use crate::closed::{Bivector, Measured, Versor};
pub use crate::functions::versor::reversed_inverse;

type Dense<'a, X> = Value<<X as Element>::Scalar, &'a SpaceOf<X>>;

fn load<X: Element<Scalar: Field>>(x: &X) -> Dense<'static, X> {
    Value::new(&SpaceOf::<X>::NEW, x.to_dense())
}

fn store<T: Ring, Y: Element<Scalar = T>>(dense: impl AsRef<[T]>) -> Y {
    Y::Kind::from_blades(|blade| dense.as_ref()[blade.bits() as usize].clone())
}

impl<T: Real, X: Element<Scalar = T>> Measured<T> for X {
    fn largest(&self) -> T {
        let gauge = gauge_of::<X>();
        let size = gauge.largest_of(&magnitudes(self), &|bits| bits & gauge.null == 0);
        real(if size.is_normal() { two_to(exponent(size)) } else { size })
    }

    fn relative_size(&self, other: &Self, floor: T) -> T {
        let (terms, floor) = (magnitudes(self), magnitude(floor));
        let gauge = gauge_of::<X>().fitted(floor, &terms);
        real(gauge.largest(&magnitudes(other)) / gauge.largest(&terms).max(floor))
    }

    fn all_finite(&self) -> bool {
        X::Kind::terms::<T, X::Constants>(self).all(|term| term.1.is_finite())
    }
}

fn gauge_of<X: Element<Scalar: Real>>() -> Gauge {
    let generators = Blade::pseudoscalar(<X::Kind as Kind>::Algebra::DIM);
    Gauge::new(&SpaceOf::<X>::NEW, generators, |&x: &X::Scalar| magnitude(x))
}

fn magnitudes<X: Element<Scalar: Real>>(x: &X) -> impl Fn(&mut dyn FnMut(Blade, f64)) {
    move |visit| {
        X::Kind::terms::<_, X::Constants>(x).for_each(|(blade, x)| visit(blade, magnitude(x)));
    }
}

/// The exponential of `x`.
pub fn exp<T: Real, X: Element<Scalar = T>, Y: Element<Scalar = T>>(x: &X) -> Y {
    store(load(x).exp().terms.0)
}

macro_rules! partial_functions {
    ($($name:ident<$Bound:ident>($($argument:ident: $Argument:ty)?);)*) => {$(
        #[doc = concat!("The method `", stringify!($name), "` of any element.")]
        pub fn $name<T: $Bound, X: Element<Scalar = T>, Y: Element<Scalar = T>>(
            x: &X,
            $($argument: $Argument)?
        ) -> Option<Y> {
            Some(store(load(x).$name($($argument)?)?.terms.0))
        }
    )*};
}

partial_functions! {
    inverse<Field>();
    powi<Field>(exponent: i32);
    powf<Real>(exponent: T);
    log<Real>();
    rotor_log<Real>();
    sqrt<Real>();
    normalize<Real>();
}

/// The commuting simple parts of the bivector `x` in `DIM` generators, and then zeros.
pub fn split<T: Real, X, const DIM: usize, const PARTS: usize>(x: &X) -> Option<[X; PARTS]>
where
    X: Element<Scalar = T> + Default + IndexMut<usize, Output = T>,
{
    let slot = |blade: Blade| {
        let (i, j) = (blade.bits().trailing_zeros() as usize, blade.min_dim() - 1);
        i * (2 * DIM - i - 1) / 2 + j - i - 1
    };
    let mut parts: [X; PARTS] = array::from_fn(|_| X::default());
    let write = |part: usize, blade, value| parts[part][slot(blade)] = value;
    split::split(&SpaceOf::<X>::NEW, Blade::pseudoscalar(DIM), |b| x[slot(b)], write)?;
    Some(parts)
}

/// The rows of the map of vectors `V` by the versor `m`, whose squared norm is `1 / scale`.
#[inline]
pub fn versor_matrix<L: Pair<V>, V: Kind, T: Ring, C: Constants<T>, const DIM: usize>(
    m: &L::Of<T>,
    scale: &T,
) -> [[T; DIM]; DIM] {
    let columns: [_; DIM] = array::from_fn(|j| {
        L::transform_by_matrix::<T, C>(m, &V::from_fn(|i| T::from_integer((i == j).into())), scale)
    });
    array::from_fn(|i| array::from_fn(|j| Transformed::<L, V>::get(&columns[j], i).clone()))
}

/// The image of `x` under the outermorphism of the matrix with these rows.
pub fn outermorphism<T: Ring, X: Element<Scalar = T>, Y: Element<Scalar = T>, const DIM: usize>(
    x: &X,
    rows: &[[T; DIM]; DIM],
) -> Y {
    let entry = |i: usize, j: usize| rows[i][j].clone();
    #[cfg(feature = "alloc")]
    if DIM > crate::dense::INLINE_DIM {
        let terms = X::Kind::terms::<T, X::Constants>(x).collect();
        let mut image = crate::functions::outermorphism::sparse(DIM, &entry, &terms).0;
        return Y::Kind::from_blades(|b| image.remove(&b.bits()).unwrap_or(T::from_integer(0)));
    }
    store(by_wedges(DIM, &entry, &x.to_dense()).0)
}

/// A kind on the right of `/`, with the kind `L` on the left.
#[diagnostic::on_unimplemented(message = "cannot divide by this over the scalar `{T}`")]
pub trait Divisor<L: Kind, T>: Kind {
    /// The quotient: an `Option`, unless the divisor is a scalar or a unit.
    type Quotient;
    /// `a / b`.
    fn divide(a: &L::Of<T>, b: &Self::Of<T>) -> Self::Quotient;
}

/// `a / b`, where `S` is the kind of scalars.
#[inline(always)]
pub fn divide_by_scalar<L: Pair<S>, S: Kind, T: Ring + Div<Output = T>>(
    a: &L::Of<T>,
    b: &T,
) -> Of<OutputKind<Mul, L, S>, T> {
    // The product with 1 spells out the constants of a declared type.
    let whole = L::mul::<T, Quotients>(a, &S::from_fn(|_| T::from_integer(1)));
    OutputKind::<Mul, L, S>::from_fn(|i| {
        OutputKind::<Mul, L, S>::get(&whole, i).clone() / b.clone()
    })
}
