//! Exponentials, logarithms, roots and powers, and the linear algebra of versors and bivectors.
//!
//! Each algorithm is written once. `general` serves every element through a `Host`, which is a
//! dense space or the run-time algebra. `runtime` and `generated` are the two ways in.

mod general;
pub mod generated;
mod outermorphism;
#[cfg(feature = "alloc")]
mod polynomial;
#[cfg(feature = "alloc")]
mod runtime;
mod sizes;
mod split;
mod value;
mod versor;
