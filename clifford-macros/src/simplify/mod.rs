//! Scalar expressions: a graph that simplifies as it is built, and the program that each output
//! language prints.

mod branches;
mod derivative;
mod function;
mod graph;
mod integers;
#[cfg(test)]
mod listing;
mod logic;
mod loops;
mod lowering;
mod nominal;
mod packed;
mod program;
#[cfg(test)]
pub mod tests;
#[cfg(test)]
mod verify;

pub use branches::Statement;
pub use derivative::{Care, Change, Direction, Kinks, Refusal, Tape, Varying};
pub use function::{Function, Operation, Type};
pub use graph::{Graph, Scaled};
pub use logic::{Condition, Join};
pub use loops::LoopId;
pub use nominal::Nominal;
pub use packed::{Factor, Packed, Row};
pub use program::{Carry, Operand, Program, Step, Summand};
