//! Tensor powers of an algebra, and the Grassmann Hopf algebra that lives on them.
//!
//! A [`Tensor`] is a sum of terms such as `3 e1 ⊗ e23`. Like a [`Multivector`](crate::Multivector)
//! it belongs to no algebra. Its methods act on chosen factors, which count from 0, so a diagram of
//! products and coproducts becomes a chain of calls.
//!
//! ```
//! use clifford_core::{Multivector, tensor::Tensor};
//!
//! let x = Tensor::from("5 + e12".parse::<Multivector<i64>>()?);
//! let split = x.coproduct(0)?;
//! assert_eq!(split.counit(0)?, x);
//! // The antipode's axiom: only the scalar part is left.
//! let merged = split.antipode(0)?.merge(0, |a, b| Ok(a ^ b))?;
//! assert_eq!(merged.to_string(), "5*&t(Id)");
//! # Ok::<(), clifford_core::Error>(())
//! ```

mod factors;
mod hopf;
mod linear;
mod sum;

pub use linear::Solutions;
pub use sum::{MAX_BLADES, Tensor};
