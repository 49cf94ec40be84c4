//! Operations on many elements at once, in SIMD lanes.

#[cfg(feature = "rayon")]
pub use clifford_core::batch::Parallel;
#[cfg(feature = "alloc")]
pub use clifford_core::batch::Soa;
pub use clifford_core::batch::{
    Columns, Float, Input, InstructionSet, Limited, Output, Splat, commutator, inner,
    left_contract, mul, regressive, right_contract, sandwich, scalar_product, transform,
    transform_in_place, wedge,
};
