//! Scalar expressions: a graph that simplifies as it is built, and the straight-line program
//! that each output language prints.

mod graph;
mod packed;
mod program;

pub use graph::{Function, Graph, Scaled};
pub use packed::{Factor, Packed, Row};
pub use program::{Operand, Program, Step, Summand};
