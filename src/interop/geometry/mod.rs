//! Other crates and the ready-made geometry, for whichever of its algebras are built.

#[cfg(any(feature = "glam", feature = "glam033", feature = "mint", feature = "nalgebra"))]
mod convert;
#[cfg(feature = "glam")]
#[path = "."]
mod glam_034 {
    use ::glam as version;
    mod glam;
}
#[cfg(feature = "glam033")]
#[path = "."]
mod glam_033 {
    use ::glam033 as version;
    mod glam;
}
#[cfg(feature = "mint")]
mod mint;
#[cfg(feature = "nalgebra")]
mod nalgebra;
#[cfg(feature = "rand")]
mod rand;
#[cfg(all(any(feature = "approx", feature = "serde"), any(feature = "pga2", feature = "pga3")))]
mod twists;
