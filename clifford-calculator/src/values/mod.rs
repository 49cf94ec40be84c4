//! What expressions evaluate to, and the arithmetic on it.

pub mod arithmetic;
mod element;
mod equality;
pub mod forms;
mod key;
mod matrix;
mod precision;
mod scope;
mod tensor;
mod value;

pub use element::{Element, Style};
pub use equality::order;
pub use key::Key;
pub use matrix::{Matrix, position};
pub use precision::Precision;
pub use scope::{Closure, Scope, Stored, Table};
pub use tensor::{Tensor, Terms};
pub use value::{Group, Items, Outcome, Value, exact_text, numbered};
