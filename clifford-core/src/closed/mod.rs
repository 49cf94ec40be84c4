//! Closed forms for bivectors, rotors and versors in up to five generators.
//!
//! There a bivector is a sum of two commuting planes, and its square is `a + w`: a scalar `a`, and
//! a 4-vector `w` whose own square is a scalar `q`. These three names are used throughout. The
//! algebra is *flat* if `q` is always zero, as it is for rigid motions and below four generators.
//!
//! Each file of this folder but this one is also read by the macro, which makes batches, Jacobians
//! and shaders from it. So those files keep to the language of fused functions. This one declares
//! what they ask of an algebra, which the macro writes for each.

pub mod exp;
pub mod log;
pub mod plane;
pub mod precision;
pub mod study;
pub mod versor;

use core::ops::{Add, Mul};

use crate::Real;

/// The constant `x` as a `T`.
#[inline(always)]
pub fn real<T: Real>(x: f64) -> T {
    T::from(x).unwrap_or_else(T::nan)
}

/// Whether `T` is `f32` or `f64` itself, and so may take a shortcut that gives every digit of a value
/// but not of its slope. The macro takes none for a Jacobian or for another language.
#[inline(always)]
pub fn takes_shortcuts<T: Real>() -> bool {
    crate::scalar::probe::Abilities::of::<T>().is_float
}

/// What can be added and scaled.
pub trait Linear<T>: Clone + Add<Output = Self> + Mul<T, Output = Self> {}

impl<T, X: Clone + Add<Output = X> + Mul<T, Output = X>> Linear<T> for X {}

/// A bivector in at most five generators, with the products that the closed forms use.
pub trait Bivector<T>: Linear<T> {
    /// Grade 4, or a scalar that is zero if there is no such grade.
    type Quadvector: Linear<T>;

    /// The scalar part of the square.
    fn square(&self) -> T;
    /// The rest of the square.
    fn wedge_square(&self) -> Self::Quadvector;
    /// The square of `w`.
    fn quadvector_square(w: &Self::Quadvector) -> T;
    /// The bivector part of `w self`, or `None` if there is no grade 4.
    fn times(&self, w: &Self::Quadvector) -> Option<Self>;
}

/// An element for which `~x x` is a scalar plus a 4-vector whose square is a scalar.
///
/// Those are blades, and all even or odd elements in up to five generators.
pub trait Versor<T>: Linear<T> + core::ops::Index<usize, Output = T> {
    /// For each stored coefficient, a bound on the squared norm of its blade.
    const WEIGHTS: &'static [f64];

    /// The scalar part of `~x x`.
    fn scalar_norm(&self) -> T;

    /// `x w` and `w w` for the 4-vector part `w` of `~x x`, or `None` if there is never one.
    fn twist(&self) -> Option<(Self, T)>;
}

/// How large an element is. Only the rare paths ask.
///
/// The size of a term is the magnitude of its coefficient times the length of each of its
/// generators.
pub trait Measured<T> {
    /// The largest size among the terms that have no null generator, perhaps rounded down to a
    /// power of two.
    fn largest(&self) -> T;
    /// The largest size in `other`, over the largest in `self` or `floor`. Translations are measured
    /// in the unit of length at which that of `self` is as large as its other terms.
    fn relative_size(&self, other: &Self, floor: T) -> T;
    /// Whether every coefficient is finite.
    fn all_finite(&self) -> bool;
}
