//! Exact computation with symbols: scalars, forms and generators that have names for values.
//!
//! [`Expr`] is a scalar like any other, so all of [`Algebra`](crate::Algebra) works on it.
//! [`IndexedMultivector`] and [`IndexedForm`] add generators such as `ei`, and forms of no
//! fixed size. [`Families`] solves polynomial equations, and [`Relations`] simplifies by them.
//! A [`Budget`] bounds the time and memory of a computation.
//!
//! ```
//! use clifford_core::symbolic::Symmetry;
//! use clifford_core::{Algebra, Form};
//!
//! let algebra = Algebra::new(Form::symbolic("B", 2, Symmetry::General)?);
//! let product = algebra.mul(&"e1".parse()?, &"x*e2".parse()?)?;
//! assert_eq!(product.to_string(), "B[1,2]*x + x*e12");
//! # Ok::<(), clifford_core::Error>(())
//! ```

mod algebraic;
mod atom;
mod budget;
mod canonical;
mod elementary;
mod exponential;
mod expr;
mod factors;
mod families;
mod float;
mod forms;
mod gcd;
mod groebner;
mod indexed;
mod interpolate;
mod iteration;
mod limit;
mod modular;
mod monomial;
mod notes;
mod numeric;
mod operators;
mod polynomial;
mod power;
mod precision;
mod print;
mod readable;
mod sign;
mod solutions;
mod spectral;
mod substitute;
mod symbol;
mod zero;

pub use budget::{Budget, Progress};
pub use expr::Expr;
pub use families::{Families, Family};
pub use forms::{IndexedForm, Symmetry};
pub use groebner::Relations;
pub use indexed::{IndexedMultivector, reorder};
pub(crate) use operators::balanced;
pub use precision::Precision;
pub use spectral::Function;
pub use symbol::{Index, Symbol};
