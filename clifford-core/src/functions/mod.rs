//! Exponentials, logarithms, roots and powers, and the linear algebra of versors and bivectors.
//!
//! Each algorithm is written once. [`general`] serves every element through a [`value::Host`],
//! which is a dense space or the run-time algebra. [`rotor`] holds the closed forms, over whatever
//! products it is given.
#![allow(dead_code)]

mod gauge;
mod general;
mod outermorphism;
mod plane;
#[cfg(feature = "alloc")]
mod polynomial;
mod rotor;
#[cfg(feature = "alloc")]
mod runtime;
mod split;
mod value;
