//! Operations on many elements at once, in the SIMD lanes of the best instruction set.
//!
//! A [`Kernel`] is a formula over any scalar. The engine evaluates it with a vector register as
//! the scalar, so every algebra and every operation takes the same path.

mod affine;
mod cursor;
mod engine;
mod gather;
mod lanes;
mod operations;
mod shuffle;
#[cfg(feature = "alloc")]
mod soa;
mod transpose;
mod trigonometry;
mod views;

pub use cursor::Cursor;
#[cfg(feature = "rayon")]
pub use engine::Parallel;
pub use engine::{InstructionSet, Kernel, Limited};
pub(crate) use engine::{level, with_best_of};
pub use gather::Gather;
pub use lanes::Float;
pub use operations::*;
#[cfg(feature = "alloc")]
pub use soa::Soa;
pub use views::{Columns, Fields, Input, Output, Shape, Splat};
