//! Exponentials, logarithms, roots and powers, and the linear algebra of versors and bivectors.
//!
//! Each algorithm is written once. `general` serves every element through a `Host`, which is a
//! dense space or the run-time algebra. The ways in are `runtime` here, and
//! `generated::functions`.

mod general;
pub(crate) mod outermorphism;
#[cfg(feature = "alloc")]
mod polynomial;
#[cfg(feature = "alloc")]
mod runtime;
pub(crate) mod sizes;
pub(crate) mod split;
pub(crate) mod value;
pub(crate) mod versor;
