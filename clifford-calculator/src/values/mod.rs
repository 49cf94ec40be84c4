//! What expressions evaluate to, and the arithmetic on it.

pub mod arithmetic;
mod element;
pub mod forms;
pub mod imaginary;
mod key;
mod matrix;
mod scope;
mod tensor;
mod value;

pub use element::{Element, Style};
pub use key::Key;
pub use matrix::{Matrix, position};
pub use scope::{Closure, Precision, Scope, Stored, Table};
pub use tensor::{Tensor, Terms};
pub use value::{Group, Items, Outcome, Value, numbered};
