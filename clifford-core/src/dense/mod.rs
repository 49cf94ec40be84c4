//! Kernels for operands that store every coefficient, indexed by the blade's bits.
//!
//! Generated types and the run-time algebra share them. Up to nine generators they need no
//! allocator, because all their storage comes from [`Space::zeros`].

pub(crate) mod characteristic;

use crate::products::{self, Bilinear, Dense, Terms};
use crate::{Field, Ring};

/// An algebra that can hand out storage for its multivectors.
pub trait Space<T>: Bilinear<T> + Sized {
    /// `2^dim` coefficients: an array, or a vector in a large algebra.
    type Buffer: Clone + AsRef<[T]> + AsMut<[T]>;

    /// The multivector 0.
    fn zeros(&self) -> Self::Buffer;
}

/// A dense multivector of the algebra `S`.
pub type Coefficients<T, S> = Dense<<S as Space<T>>::Buffer>;

/// The bilinear products that have a dense kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// `a b`
    Clifford,
    /// `a ^ b`
    Wedge,
    /// `a & b`
    Regressive,
    /// `a | b`
    Inner,
    /// `a _| b`
    LeftContraction,
    /// `a |_ b`
    RightContraction,
}

impl Product {
    /// This product of `a` and `b`, term by term.
    pub fn direct<T: Ring, U: products::Terms<T>>(
        self,
        form: &impl Bilinear<T>,
        a: &U,
        b: &U,
    ) -> U {
        match self {
            Self::Clifford => products::mul(form, a, b),
            Self::Wedge => products::wedge(a, b),
            Self::Regressive => products::regressive(form.dim(), a, b),
            Self::Inner => products::inner(form, a, b),
            Self::LeftContraction => products::left_contract(form, a, b),
            Self::RightContraction => products::right_contract(form, a, b),
        }
    }
}

/// A product of `a` and `b`, by the cheapest route that is accurate for them.
pub fn product<T: Ring, S: Space<T>>(
    space: &S,
    product: Product,
    a: &Coefficients<T, S>,
    b: &Coefficients<T, S>,
) -> Coefficients<T, S> {
    product.direct(space, a, b)
}

/// The inverse of `a`, or `None` if it has none.
pub fn inverse<T: Field, S: Space<T>>(
    space: &S,
    a: &Coefficients<T, S>,
) -> Option<Coefficients<T, S>> {
    let degree = 1 << a.support()?.grade().div_ceil(2);
    let (adjugate, determinant) =
        characteristic::adjugate(space, a, degree, |a, b| product(space, Product::Clifford, a, b));
    let scale = crate::scalar::reciprocal(determinant)?;
    Some(adjugate.filter_map(|blade, x| Some((blade, x.clone() * scale.clone()))))
}
