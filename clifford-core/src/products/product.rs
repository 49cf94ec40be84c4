//! A choice among the products.

use super::{Bilinear, Terms};
use crate::Ring;

/// The bilinear products.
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
    /// Whether one kernel computes it. The others are made of these.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_basic(self) -> bool {
        !matches!(self, Self::Regressive | Self::Inner)
    }

    /// This product of `a` and `b`, term by term.
    pub fn direct<T: Ring, U: Terms<T>>(self, form: &impl Bilinear<T>, a: &U, b: &U) -> U {
        match self {
            Self::Clifford => super::mul(form, a, b),
            Self::Wedge => super::wedge(a, b),
            Self::Regressive => super::regressive(form.dim(), a, b),
            Self::Inner => super::inner(form, a, b),
            Self::LeftContraction => super::left_contract(form, a, b),
            Self::RightContraction => super::right_contract(form, a, b),
        }
    }
}
