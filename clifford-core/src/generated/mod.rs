//! The run-time support of generated code. Only [`Element`] is public API.
//!
//! Each generated struct `X<T>` has a *kind*, `X<()>`, which stands for it over every scalar. The
//! macro implements [`Unary`] for each kind and [`Pair`] for each two, with the result types and
//! the operations that it unrolled. The others keep their default, a kernel in [`fallback`].

mod element;
pub mod fallback;
pub mod functions;
mod fused;
mod kind;
mod linear;
pub mod operations;
mod order;
mod other;
#[cfg(feature = "simd")]
mod packed;
mod signature;
mod space;
pub mod whole;

pub use bytemuck::{Pod, Zeroable};
pub use element::{Element, SpaceOf, display};
pub use fused::*;
pub use kind::{AlwaysZero, Bare, Kind, Layout, Measure, Nothing, Of, Operand, Storage};
pub use num_traits::{ConstOne, ConstZero};
pub use operations::{Operation, Output, Pair, Unary};
pub use other::Other;
#[cfg(feature = "simd")]
pub use packed::{Pack, Packed, packed};
pub use space::{Constants, Integers, Names, Quotients, Ratio, Spec, Tables};

pub use crate::dense::Cache;
pub use crate::elementary::Elementary;
pub use crate::scalar::reciprocal;
pub use crate::scale::balance::{balance, is_moderate};
pub use crate::{Error, Field, Real, Ring};

/// Storage for the types that are too large for the stack.
#[cfg(feature = "alloc")]
pub type Heap<T> = alloc::vec::Vec<T>;

/// Stands in without an allocator, so that the error which asks for one is the only error.
#[cfg(not(feature = "alloc"))]
pub type Heap<T> = [T; 0];

/// Indexing past the end panics, as it does for an array.
#[cold]
#[track_caller]
pub fn out_of_range(index: usize, len: usize) -> ! {
    panic!("index out of bounds: the len is {len} but the index is {index}")
}
