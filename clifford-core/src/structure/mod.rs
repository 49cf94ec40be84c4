//! What a Clifford algebra is made of: its classification, idempotents and spinor matrices, and the
//! quaternions, octonions and tensor products that live in one.
//!
//! Everything is computed, and is exact over an exact scalar.
//!
//! ```
//! use clifford_core::structure::{DivisionRing, Spinors};
//!
//! let spinors = Spinors::new(3, 0)?;
//! assert_eq!(spinors.classification().field(), DivisionRing::Complex);
//! assert_eq!(spinors.generators::<i32>()[2].to_string(), "[[0, -e23], [e23, 0]]");
//! # Ok::<(), clifford_core::Error>(())
//! ```

mod classification;
mod ideals;
mod idempotents;
mod matrix;
mod octonions;
mod quaternion;
mod representation;
mod span;
mod spinors;
mod tensor;
mod vahlen;

pub use classification::{Classification, DivisionRing, radon_hurwitz, signature_of};
pub use ideals::{
    Side, commuting_blades, factor_idempotent, independent_over, intertwining_blade, matrix_over,
    without_idempotent,
};
pub use idempotents::{is_idempotent, is_nilpotent, is_primitive, left_ideal};
pub use matrix::{Matrix, SpinorMatrix};
pub use num_complex::Complex;
pub use octonions::Octonions;
pub use quaternion::Quaternion;
pub use span::{Span, determinant, inverse_matrix, rank};
pub use spinors::Spinors;
pub use tensor::TensorProduct;

use crate::scalar::reciprocal;
use crate::{Blade, Error, Field, Multivector, Real, Ring};

/// Fails on the first blade of `x` that is not `allowed`.
fn only<T: Ring>(x: &Multivector<T>, allowed: impl Fn(Blade) -> bool) -> Result<(), Error> {
    x.terms().find(|term| !allowed(term.0)).map_or(Ok(()), |term| Err(Error::DoesNotFit(term.0)))
}

fn at_most(dim: usize, limit: usize) -> Result<(), Error> {
    if dim > limit { Err(Error::TooManyGenerators { dim, limit }) } else { Ok(()) }
}

/// The Euclidean length of the coefficients, with no overflow or underflow on the way.
fn length<T: Real>(x: &Multivector<T>) -> T {
    x.terms().fold(T::zero(), |length, (_, &value)| length.hypot(value))
}

/// The inverse of a quaternion or octonion, given its conjugate.
fn inverse_from<T: Field>(conjugate: &Multivector<T>) -> Option<Multivector<T>> {
    // Where the squares overflow or underflow, some coefficient serves as a scale.
    let scales = conjugate.terms().filter_map(|(_, value)| reciprocal(value.clone()));
    core::iter::once(T::from_integer(1)).chain(scales).find_map(|scale| {
        let scaled = conjugate * scale.clone();
        let squares = scaled.terms().fold(T::from_integer(0), |sum, (_, x)| sum.plus_product(x, x));
        Some(scaled * reciprocal(squares)? * scale)
    })
}
