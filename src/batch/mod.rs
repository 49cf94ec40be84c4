//! Operations on many elements at once, in SIMD lanes.
//!
//! They take the types of any generated algebra that have named fields, over `f32` or `f64`. The
//! instruction set is chosen at run time, and no call allocates. See [`Input`] and [`Output`] for
//! what counts as a batch.
//!
//! ```
//! use clifford_algebra::batch;
//!
//! clifford_algebra::clifford_algebra!(plane, signature = (2, 0));
//! use plane::Vector;
//!
//! let mut vectors = [Vector::new(1.0_f32, 2.0); 100];
//! batch::transform_in_place(&Vector::<f32>::E1, &mut vectors)?; // a mirror
//! assert_eq!(vectors[99], Vector::new(-1.0, 2.0));
//! # Ok::<(), clifford_algebra::Error>(())
//! ```

mod records;

#[cfg(feature = "rayon")]
pub use clifford_core::batch::Parallel;
pub use clifford_core::batch::{
    Columns, Float, Gather, Greatest, InPlace, InPlacePart, Input, InstructionSet, Least, Limited,
    Number, Output, Padded, Record, Scatter, Shape, Splat, Stored, Sum, commutator, inner,
    left_contract, mul, regressive, right_contract, sandwich, scalar_product, transform,
    transform_in_place, wedge,
};
#[cfg(feature = "alloc")]
pub use clifford_core::batch::{Soa, Which};

/// A batch of fields of your own structs: `fields!(&vertices, position)`.
///
/// The first argument is a shared or unique reference to a slice, an array or a `Vec` of any
/// structs. Several fields make a batch of tuples, whose `split()` gives a batch for each. A field has
/// a type that a slice could hold for that parameter. For any other vector, name the type that it
/// stands for: `fields!(&vertices, position as Point)`.
///
/// ```
/// use clifford_algebra::batch::{self, fields};
///
/// clifford_algebra::clifford_algebra!(plane, signature = (2, 0));
/// use plane::Vector;
///
/// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
/// #[repr(C)]
/// struct Vertex {
///     position: [f32; 2],
///     colour: u32,
/// }
///
/// let mut vertices = [Vertex { position: [1.0, 2.0], colour: 7 }; 100];
/// batch::transform_in_place(&Vector::<f32>::E1, fields!(&mut vertices, position as Vector))?;
/// assert_eq!((vertices[99].position, vertices[99].colour), ([-1.0, 2.0], 7));
/// # Ok::<(), clifford_algebra::Error>(())
/// ```
#[doc(inline)]
pub use clifford_core::batch::fields;
