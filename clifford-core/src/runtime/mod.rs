//! The algebra whose form is chosen at run time, and its multivectors.

mod algebra;
mod multivector;
mod operators;

pub use algebra::Algebra;
pub use multivector::Multivector;
