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

#[cfg(feature = "rayon")]
pub use clifford_core::batch::Parallel;
#[cfg(feature = "alloc")]
pub use clifford_core::batch::Soa;
pub use clifford_core::batch::{
    Columns, Float, Gather, Input, InstructionSet, Limited, Output, Splat, commutator, inner,
    left_contract, mul, regressive, right_contract, sandwich, scalar_product, transform,
    transform_in_place, wedge,
};
