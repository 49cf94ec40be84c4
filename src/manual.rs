//! Runs the snippets of the manual as tests.

#[doc = include_str!("../docs/batches.md")]
struct Batches;

#[doc = include_str!("../docs/blades.md")]
struct Blades;

#[doc = include_str!("../docs/conventions.md")]
struct Conventions;

#[cfg(feature = "pga3")]
#[doc = include_str!("../docs/first-steps.md")]
struct FirstSteps;

#[doc = include_str!("../docs/functions.md")]
struct Functions;

#[cfg(all(feature = "pga3", feature = "cga3"))]
#[doc = include_str!("../docs/geometry.md")]
struct Geometry;

#[cfg(all(
    feature = "approx",
    feature = "glam",
    feature = "nalgebra",
    feature = "pga3",
    feature = "rand",
    feature = "serde"
))]
#[doc = include_str!("../docs/interop.md")]
struct Interop;

#[doc = include_str!("../docs/large-algebras.md")]
struct LargeAlgebras;

#[doc = include_str!("../docs/macro.md")]
struct Macro;

#[cfg(feature = "symbolic")]
#[doc = include_str!("../docs/paper.md")]
struct Paper;

#[cfg(feature = "pga3")]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(feature = "urdf")]
#[doc = include_str!("../docs/robots.md")]
struct Robots;

#[doc = include_str!("../docs/shaders.md")]
struct Shaders;

#[doc = include_str!("../docs/spinors.md")]
struct Spinors;

#[doc = include_str!("../docs/tensors.md")]
struct Tensors;
