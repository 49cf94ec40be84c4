//! Blades as subspaces and versors as products of vectors, in the run-time algebra.
//!
//! Here a blade is any wedge of vectors, not only a basis [`Blade`](crate::Blade). Each method turns
//! its operands into vectors and works on those, so none needs an orthogonal basis.

mod frames;
mod judge;
mod span;
mod versors;

pub use span::Factors;
