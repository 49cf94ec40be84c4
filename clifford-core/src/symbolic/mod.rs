//! Exact computation with symbols: scalars, forms and generators that have names for values.
//!
//! [`Expr`] is a scalar like any other, so all of [`Algebra`](crate::Algebra) works on it.
//! [`IndexedMultivector`] and [`IndexedForm`] add generators such as `ei`, and forms of no
//! fixed size. A [`Budget`] bounds the time and memory of a computation.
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

mod budget;
mod expr;
mod forms;
mod gcd;
mod indexed;
mod interpolate;
mod modular;
mod monomial;
mod operators;
mod order;
mod polynomial;
mod power;
mod print;
mod substitute;
mod symbol;

pub use budget::{Budget, Progress};
pub use expr::Expr;
pub use forms::{IndexedForm, Symmetry};
pub use indexed::{IndexedMultivector, reorder};
pub(crate) use operators::balanced;
pub use symbol::{Index, Symbol};
