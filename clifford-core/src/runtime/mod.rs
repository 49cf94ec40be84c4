//! The algebra whose form is chosen at run time, and its multivectors.

mod algebra;
mod algorithm;
mod bases;
mod inverse;
mod multivector;
mod operators;
mod random;
mod rota_stein;
mod solve;
pub(crate) mod subalgebra;
mod table;

pub use algebra::Algebra;
pub use algorithm::Algorithm;
pub use multivector::Multivector;
pub use random::Random;
pub use solve::Solutions;
pub use table::Table;
