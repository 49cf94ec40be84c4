//! The ready-made structs that batches hold, apart from those that the macro made.

#[cfg(feature = "pga2")]
clifford_core::__flat_records!(crate::pga2::Twist, crate::pga2::Wrench);
#[cfg(feature = "pga3")]
clifford_core::__flat_records!(crate::pga3::Twist, crate::pga3::Wrench);
