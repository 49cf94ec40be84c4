//! Fast, exact Clifford algebras of any bilinear form.
//!
//! ```
//! clifford_algebra::clifford_algebra!(space, signature = (3, 0));
//! use space::Vector;
//!
//! let (u, v) = (Vector::new(1, 0, 0), Vector::new(1, 2, 0));
//! assert_eq!((u * v).to_string(), "1 + 2*e12");
//! ```
//!
//! - [`clifford_algebra!`] generates the structs and products of a form at compile time.
//! - [`#[fuse]`](fuse) turns your own function over them into one formula, with its derivatives.
//! - [`batch`] applies them to many elements in SIMD lanes.
//! - `pga3` and its like are ready-made geometry.
//! - `Algebra` and `Multivector` take a form at run time, over any scalar and over symbols.
//!
//! If geometric algebra is new to you, begin with the [first steps](manual::first_steps) of the
//! [manual].
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `std` (default) | the run-time choice of the instruction set; implies `alloc` |
//! | `alloc` | the run-time algebra, spinors, `batch::Soa`, more than nine generators |
//! | `pga3` (default), `pga2`, `vga3`, `cga3`, `sta`, `cl031` | the module of that name |
//! | `robot` | kinematics and dynamics of robots |
//! | `urdf` | `robot`, and a reader of URDF files |
//! | `symbolic` | exact scalars with symbols and big numbers |
//! | `rayon` | threads for batches |
//! | `wgpu` | the module `gpu`, which runs fused functions on a graphics card |
//! | `glam`, `glam033`, `nalgebra`, `mint` | conversions of the ready-made geometry |
//! | `serde`, `approx`, `rand` | the traits of that crate |
//! | `cli` | the calculator `clifford` |
//! | `jupyter` | the calculator, with its Jupyter kernel |
#![no_std]

#[cfg(any(feature = "robot", feature = "wgpu"))]
extern crate alloc;
#[cfg(feature = "wgpu")]
extern crate std;

pub mod batch;
#[cfg(feature = "cga3")]
pub mod cga3;
#[cfg(feature = "cl031")]
pub mod cl031;
#[cfg(any(
    feature = "cga3",
    feature = "cl031",
    feature = "pga2",
    feature = "pga3",
    feature = "sta",
    feature = "vga3"
))]
mod euclid;
#[cfg(feature = "wgpu")]
pub mod gpu;
mod interop;
#[cfg(doc)]
pub mod manual;
#[cfg(feature = "pga2")]
pub mod pga2;
#[cfg(feature = "pga3")]
pub mod pga3;
#[cfg(feature = "robot")]
pub mod robot;
#[cfg(feature = "sta")]
pub mod sta;
#[cfg(feature = "vga3")]
pub mod vga3;

// After the modules, so that rustdoc lists these methods last.
#[cfg(any(
    feature = "cga3",
    feature = "cl031",
    feature = "pga2",
    feature = "pga3",
    feature = "sta",
    feature = "vga3"
))]
mod inspect;

#[cfg(feature = "symbolic")]
pub use clifford_core::symbolic;
#[cfg(feature = "alloc")]
pub use clifford_core::{
    Algebra, Algorithm, Factors, Form, Multivector, Random, Solutions, Table, structure, tensor,
    text,
};
pub use clifford_core::{Blade, Element, Error, Field, Real, Ring};
#[doc(hidden)]
pub use clifford_core::{dense, generated, products};
#[cfg(any(
    feature = "cga3",
    feature = "cl031",
    feature = "pga2",
    feature = "pga3",
    feature = "sta",
    feature = "vga3"
))]
pub use euclid::coordinates::Coordinates;
#[cfg(feature = "nalgebra")]
pub use interop::real_field::AsReal;
#[cfg(any(feature = "glam", feature = "glam033", feature = "nalgebra"))]
pub use interop::slices::AsArrays;

/// Generates a module with the types and products of the Clifford algebra of a bilinear form.
///
/// The first argument names the module. The form is `B = [[..], ..]`, whose entries are exact, or
/// `signature = (p, q)` or `(p, q, r)`. `dim = n` is checked against it, `basis = [..]` names the
/// generators, and `shader = [wgsl, glsl, hlsl, c]` adds source in those languages.
///
/// The module has a struct for each grade (`Vector`, `Bivector` and so on), and `Even`, `Odd` and
/// `Multivector`. `*` is the Clifford product, `^` the wedge, `&` the regressive product and `|`
/// the inner product. The last three bind looser than `+`.
///
/// ```
/// clifford_algebra::clifford_algebra!(plane, B = [[1, 2], [5, 3]], dim = 2);
///
/// let (e1, e2) = (plane::Vector::<i32>::E1, plane::Vector::<i32>::E2);
/// assert_eq!((e2 * e1).to_string(), "5 - e12");
/// ```
///
/// After a semicolon come types of your own, and functions that are simplified as a whole. Each
/// function also gets a [batch] form.
///
/// ```
/// clifford_algebra::clifford_algebra! {
///     pga, signature = (2, 0, 1), basis = [e1, e2, e0];
///     struct Point { x: e20, y: e01, e12 = 1 }
///     struct Line { a: e1, b: e2, c: e0 }
///
///     fn project(p: Point, l: Line) -> Point {
///         let foot = (p | l) * l;
///         foot / foot.e12
///     }
/// }
/// use pga::{Line, Point};
///
/// assert_eq!(pga::project(Point::new(2.0, 0.0), Line::new(1.0, -1.0, 0.0)), Point::new(1.0, 1.0));
/// ```
///
/// [The manual](manual::the_macro) has the details and the limits.
#[macro_export]
macro_rules! clifford_algebra {
    ($($input:tt)*) => {
        $crate::__private::generate! { $crate; $($input)* }
    };
}

/// Compiles a function over an algebra into one formula, and adds its form for [batches](batch).
///
/// The argument is the path of a module that [`clifford_algebra!`] made. The function is ordinary
/// Rust, and gives the same values without the attribute, up to rounding. With it, `name_batch`
/// runs the function in SIMD lanes. It takes a batch for each parameter, and then the output.
///
/// ```
/// # #[cfg(feature = "pga3")] {
/// use clifford_algebra::batch::Splat;
/// use clifford_algebra::fuse;
/// use clifford_algebra::pga3::{self, Plane, Point};
///
/// #[fuse(pga3)]
/// fn is_above(center: Point<f32>, radius: f32, floor: Plane<f32>) -> bool {
///     (floor & center) > radius
/// }
///
/// let floor = Plane::new(0.0, 0.0, 1.0, 0.0);
/// let centers = [Point::new(0.0, 0.0, 2.0), Point::new(5.0, 0.0, 0.5)];
/// assert!(is_above(centers[0], 1.0, floor));
///
/// let mut mask = [false; 2];
/// is_above_batch(&centers, Splat(1.0), Splat(floor), &mut mask)?;
/// assert_eq!(mask, [true, false]);
/// # }
/// # Ok::<(), clifford_algebra::Error>(())
/// ```
///
/// On a module, it fuses each function that is not private, and those may call each other.
/// `#[jacobian(..)]` after it adds derivatives. [The manual](manual::fused) lists what a fused
/// function can do.
pub use clifford_macros::fuse;

/// What generated code refers to. Not public API.
#[doc(hidden)]
pub mod __private {
    pub use clifford_core::batch;
    pub use clifford_core::generated::*;
    pub use clifford_macros::{fuse_with, generate, unfused};
    pub use num_traits::{Float, FloatConst, FromPrimitive, One, Zero};

    #[cfg(feature = "wgpu")]
    pub use crate::gpu::__private as gpu;
    pub use crate::interop::exports::*;
    pub use crate::{__require_alloc as require_alloc, __with_gpu as with_gpu};
}

/// The body of a function of `clifford_urdf::robot!`, which `#[fuse]` turns into its formula.
#[doc(hidden)]
#[macro_export]
macro_rules! __steps {
    ($text:literal) => {
        ::core::unreachable!("the formula answers every input")
    };
}

// Our features decide what these expand to; a `cfg` in generated code would test the user's.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_alloc {
    () => {};
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_alloc {
    () => {
        ::core::compile_error!(
            "more than nine generators need the `alloc` feature of clifford-algebra"
        );
    };
}

#[cfg(feature = "wgpu")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_gpu {
    ($($item:tt)*) => { $($item)* };
}

#[cfg(not(feature = "wgpu"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_gpu {
    ($($item:tt)*) => {};
}
