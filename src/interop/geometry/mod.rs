//! Other crates and the ready-made geometry, for whichever of its algebras are built.

#[cfg(any(feature = "glam", feature = "glam033", feature = "mint", feature = "nalgebra"))]
mod convert;
#[cfg(any(feature = "glam", feature = "glam033"))]
mod glam;
#[cfg(feature = "mint")]
mod mint;
#[cfg(feature = "nalgebra")]
mod nalgebra;
#[cfg(feature = "rand")]
mod rand;
#[cfg(all(any(feature = "approx", feature = "serde"), any(feature = "pga2", feature = "pga3")))]
mod twists;
