//! Operations on many elements at once, in the SIMD lanes of the best instruction set.
//!
//! A batch is computed in *tiles* of some dozens of elements, with a row for each scalar. A *kernel*
//! is a formula over such rows, compiled once for each instruction set whatever the layouts. A *view*
//! says where the elements of a batch lie, in widths, strides and offsets. The *runner* and the
//! *movers* carry elements between views and rows; they know no types, so they are compiled here.

mod abreast;
mod affine;
mod columns;
mod direct;
#[cfg(any(feature = "glam", feature = "glam033", feature = "mint", feature = "nalgebra"))]
mod foreign;
mod gather;
mod in_place;
mod interleaved;
mod item;
mod items;
mod job;
mod kernel;
mod linear;
mod lookup;
mod movers;
mod operations;
mod permuted;
mod record;
mod reductions;
#[doc(hidden)]
pub mod routine;
mod runner;
mod scatter;
mod shape;
mod shared;
mod short;
mod slices;
#[cfg(feature = "alloc")]
mod soa;
mod stored;
mod sweep;
mod tile;
mod traits;
mod tuples;
mod views;
mod words;

#[doc(inline)]
pub use crate::__fields as fields;
pub use crate::dispatch::InstructionSet;
pub use columns::Columns;
pub use gather::Gather;
pub use in_place::{InPlace, InPlacePart};
pub use interleaved::{Interleaved, Padded};
pub use kernel::{Formula, run};
pub use operations::*;
pub use record::Record;
pub use reductions::{Greatest, Least, Sum};
pub use scatter::Scatter;
#[cfg(feature = "alloc")]
pub use scatter::Which;
pub use shape::{Definite, Fields, Number, Shape};
pub use slices::Splat;
#[cfg(feature = "alloc")]
pub use soa::Soa;
pub use stored::Stored;
pub use tile::{Lane, Signature};
#[cfg(feature = "rayon")]
pub use traits::Parallel;
pub use traits::{Float, Input, Limited, Output};
// What generated code and the macros of this module name.
#[doc(hidden)]
pub use {
    crate::lanes::Broadcast,
    crate::{__for_tuples as for_tuples, __record as record, __variants as variants},
    gather::Picks,
    interleaved::{Padding, Slice},
    item::{Item, Required, assemble, flatten},
    items::Items,
    record::Value,
    shared::*,
    views::Views,
    words::Bits,
};
