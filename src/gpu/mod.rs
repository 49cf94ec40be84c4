//! Fused functions on a graphics card, through [wgpu].
//!
//! With the key `gpu`, `#[fuse]` adds `name_gpu`. It takes a [`Gpu`], and then what `name_batch` takes,
//! with a [`Buffer`] in place of each slice. [The manual](crate::manual::gpu) has the details.
//!
//! ```
//! # #[cfg(feature = "pga3")] {
//! use clifford_algebra::fuse;
//! use clifford_algebra::gpu::{Gpu, Splat};
//! use clifford_algebra::pga3::{self, Direction, Point};
//!
//! #[fuse(pga3, gpu)]
//! fn drift(point: &mut Point<f32>, wind: Direction<f32>) {
//!     *point += wind;
//! }
//!
//! # if Gpu::new().is_ok() {
//! let gpu = Gpu::new()?;
//! let mut points = gpu.upload(&[Point::new(1.0, 2.0, 3.0); 1000])?;
//! drift_gpu(&gpu, &mut points, Splat(Direction::X))?;
//! assert_eq!(gpu.download(&points)?[999], Point::new(2.0, 2.0, 3.0));
//! # }}
//! # Ok::<(), clifford_algebra::gpu::Error>(())
//! ```

mod buffer;
mod call;
mod device;
mod error;
mod faults;
mod inputs;
mod kernel;
mod launch;
mod outputs;
mod shader;

pub use buffer::Buffer;
pub use clifford_core::batch::{InPlace, InPlacePart, Splat, Sum};
pub use device::Gpu;
pub use error::{Error, Fault};
pub use inputs::{Gather, Input};
pub use outputs::{Greatest, Least, Output, Scatter};
/// The version of wgpu that a device must come from.
pub use wgpu;

/// What generated code refers to. Not public API.
#[doc(hidden)]
pub mod __private {
    pub use alloc::string::String;

    pub use super::inputs::Shared;
    pub use super::kernel::{Form, Kernel, Part};
    pub use super::launch::run;
    pub use super::shader::plain_text;
    pub use super::{Buffer, Error, Gpu, Input, Output};
}
