//! Scalar expressions: a graph that simplifies as it is built, and the program that each output
//! language prints.

mod branches;
mod derivative;
mod function;
mod graph;
mod logic;
mod nominal;
mod packed;
mod program;
#[cfg(test)]
pub mod tests;

pub use branches::{Statement, nest};
pub use derivative::{Change, Direction, Refusal, Tape, Varying};
pub use function::Function;
pub use graph::{Graph, Scaled};
pub use logic::{Condition, Join};
pub use nominal::Nominal;
pub use packed::{Factor, Packed, Row};
pub use program::{Operand, Program, Step, Summand};
