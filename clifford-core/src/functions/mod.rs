//! Exponentials, logarithms, roots and powers, and the linear algebra of versors and bivectors.
//!
//! Each algorithm is written once. `general` serves every element through a `Host`, which is a
//! dense space or the run-time algebra. `rotor` and `versor` hold the closed forms, over whatever
//! products they are given. `runtime` and `generated` are the two ways in.

mod gauge;
mod general;
pub mod generated;
mod outermorphism;
mod plane;
#[cfg(feature = "alloc")]
mod polynomial;
mod rotor;
#[cfg(feature = "alloc")]
mod runtime;
mod split;
mod value;
mod versor;
