//! The manual: the pages of the package's `docs` folder. This module has no code.
//!
//! | to | read |
//! |---|---|
//! | learn the geometry | [first_steps], [recipes], [interop] |
//! | look it up | [geometry], [robots], [compiled_robots] |
//! | make a loop fast | [fused], [own_data], [batches], [gpu], [shaders], [performance] |
//! | use another algebra | [the_macro], [conventions], [functions], [large_algebras] |
//! | do mathematics | [paper], [spinors], [tensors], [blades], [calculator], [notebooks] |
//! | know where it stops | [limits] |

/// A module for each page. Its snippets run as tests where the features after `if` are on.
///
/// A page links to another by a label, which it defines as a file. `manual/links.md` defines the
/// same labels as modules, and the first definition wins. Rustdoc copies no pictures, so a page's
/// picture is written out above it, and its link is hidden.
macro_rules! pages {
    ($(
        #[doc = $summary:literal]
        $name:ident $file:literal $(with $picture:literal)? $(if $($feature:literal)+)?;
    )+) => {$(
        #[cfg(any(not(doctest), all(feature = "std" $($(, feature = $feature)+)?)))]
        #[doc = concat!($summary, "\n\n", include_str!("manual/links.md"))]
        $(#[doc = concat!(
            "<style>.docblock img { display: none }</style>\n\n<div>\n",
            include_str!(concat!("../docs/", $picture)),
            "</div>\n\n",
        )])?
        #[doc = include_str!(concat!("../docs/", $file))]
        pub mod $name {}
    )+};
}

pages! {
    /// SIMD over slices and arrays, and threads.
    batches "batches.md";
    /// Factoring blades and versors; meet, join and projection.
    blades "blades.md";
    /// The program `clifford`.
    calculator "calculator.md";
    /// One robot from its URDF file, as fused functions.
    compiled_robots "compiled-robots.md" if "pga3";
    /// The form, the order of blades, each operation, and scalars.
    conventions "conventions.md";
    /// Planes, lines, points and motors, for someone who knows glam.
    first_steps "first-steps.md" with "first-steps.svg" if "pga3";
    /// Inverses, `exp`, `log`, `sqrt` and powers.
    functions "functions.md";
    /// Your own function as one formula, with its batch form and its derivatives.
    fused "fused.md" if "pga3";
    /// Structs, enums, integers, slices and libraries in fused functions.
    own_data "own-data.md" if "pga3";
    /// The ready-made modules: their conventions, calculus and precision.
    geometry "geometry.md" if "cga3" "pga3";
    /// The same calls on a graphics card.
    gpu "gpu.md" if "pga3" "wgpu";
    /// Coming from glam or nalgebra; serde, bytemuck, approx, mint and rand.
    interop "interop.md" if "approx" "glam" "nalgebra" "pga3" "rand" "serde";
    /// Many generators: the kernels, their cost and their accuracy.
    large_algebras "large-algebras.md" with "large-algebras.svg";
    /// Sizes, platforms, and what stays compatible.
    limits "limits.md";
    /// The calculator in Jupyter, and for other programs.
    notebooks "notebooks.md";
    /// Coming from CLIFFORD; symbolic forms and scalars.
    paper "paper.md" if "symbolic";
    /// Every measured figure, with its peer and its method.
    performance "performance.md";
    /// A camera, culling, picking, skinning and a rigid body.
    recipes "recipes.md" if "pga3";
    /// Kinematics and dynamics of arms and legged robots, and URDF files.
    robots "robots.md" if "urdf";
    /// The same types and functions as source for shaders.
    shaders "shaders.md" if "pga3";
    /// Representations, matrices, quaternions and octonions.
    spinors "spinors.md";
    /// Tensor powers, coproducts and the Grassmann Hopf algebra.
    tensors "tensors.md";
    /// An algebra of your own: its arguments, types and functions.
    the_macro "macro.md";
}

#[cfg(all(doctest, feature = "pga3", feature = "std"))]
#[doc = include_str!("../README.md")]
struct Readme;
