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

/// The number of terms of a scalar that has symbols, or 0 for a number.
pub(crate) fn symbolic_terms(_scalar: &dyn core::any::Any) -> usize {
    #[cfg(feature = "symbolic")]
    if let Some(formula) = _scalar.downcast_ref::<crate::symbolic::Expr>() {
        return if formula.is_number() { 0 } else { formula.term_count() };
    }
    0
}
