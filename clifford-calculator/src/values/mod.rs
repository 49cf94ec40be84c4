//! What expressions evaluate to, and the arithmetic on it.

pub mod arithmetic;
mod classes;
mod element;
mod equality;
pub mod forms;
mod key;
mod matrix;
mod scope;
mod tensor;
mod value;

pub use classes::firsts;
pub use element::{Element, Style};
pub use equality::{order, same};
pub use key::Key;
pub use matrix::{Matrix, position};
pub use scope::{Closure, Scope, Stored, Table};
pub use tensor::{Tensor, Terms};
pub use value::{Group, Items, Outcome, Value, numbered, scalar_text};
