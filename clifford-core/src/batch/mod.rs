//! Operations on many elements at once, in the SIMD lanes of the best instruction set.
//!
//! A *kernel* is a formula over any scalar. The engine evaluates it with a vector register as the
//! scalar, so every algebra and every operation takes the same path. A [`Shape`] says what one
//! element is, a *view* knows where the elements of a batch lie, and a *cursor* moves those at one
//! place between memory and registers.

mod affine;
mod columns;
mod cursor;
mod engine;
mod functions;
mod gather;
mod in_place;
mod interleaved;
mod item;
mod kernel;
mod lanes;
mod operations;
mod reductions;
#[doc(hidden)]
pub mod routine;
mod shape;
mod shuffle;
mod slices;
#[cfg(feature = "alloc")]
mod soa;
mod transpose;
mod tuples;
mod views;

#[doc(inline)]
pub use crate::__fields as fields;
pub use crate::dispatch::InstructionSet;
pub use columns::{Columns, Fields};
pub use engine::run_formula as run;
pub use gather::Gather;
pub use in_place::{InPlace, InPlacePart};
pub use interleaved::{Interleaved, Padded};
pub use item::{Item, Required};
pub use kernel::{Formula, Outcome};
pub use lanes::Float;
pub use operations::*;
pub use reductions::{Greatest, Least, Sum};
pub use shape::{Definite, Maybe, Number, Shape};
pub use slices::Splat;
#[cfg(feature = "alloc")]
pub use soa::Soa;
#[cfg(feature = "rayon")]
pub use views::Parallel;
pub use views::{Input, Limited, Output};
