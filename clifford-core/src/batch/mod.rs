//! Operations on many elements at once, in the SIMD lanes of the best instruction set.
//!
//! A batch is computed in *tiles* of some dozens of elements, with a row for each scalar. A *kernel*
//! is a formula over such rows, compiled once for each instruction set whatever the layouts. A *view*
//! says where the elements of a batch lie, in widths, strides and offsets. The *runner* and the
//! *movers* carry elements between views and rows; they know no types, so they are compiled here.

mod affine;
mod columns;
mod direct;
#[allow(dead_code, reason = "some targets have no registers")]
mod functions;
mod gather;
mod in_place;
mod interleaved;
mod item;
mod job;
mod kernel;
mod lanes;
mod linear;
mod movers;
mod operations;
mod reductions;
#[doc(hidden)]
pub mod routine;
mod runner;
mod shape;
mod slices;
#[cfg(feature = "alloc")]
mod soa;
mod sweep;
mod tile;
mod traits;
mod tuples;
mod views;

#[doc(inline)]
pub use crate::__fields as fields;
pub use crate::dispatch::InstructionSet;
pub use columns::Columns;
pub use gather::Gather;
pub use in_place::{InPlace, InPlacePart};
pub use interleaved::{Interleaved, Padded};
pub use kernel::{Formula, run};
pub use operations::*;
pub use reductions::{Greatest, Least, Sum};
pub use shape::{Definite, Fields, Number, Shape};
pub use slices::Splat;
#[cfg(feature = "alloc")]
pub use soa::Soa;
pub use tile::{Lane, Signature};
#[cfg(feature = "rayon")]
pub use traits::Parallel;
pub use traits::{Float, Input, Limited, Output};
