//! Clifford algebras of any bilinear form over any scalar, chosen at run time.
//!
//! A [`Multivector`] is a sum of Grassmann [`Blade`]s and belongs to no algebra. An [`Algebra`]
//! holds a [`Form`] and multiplies them, so one computation can use several forms.
//!
//! ```
//! use clifford_core::{Algebra, Form, Multivector};
//!
//! let algebra = Algebra::new(Form::from_rows([[1, 2], [5, 3]])?);
//! let e12: Multivector<i64> = algebra.generator(0)? ^ algebra.generator(1)?;
//! assert_eq!(algebra.mul(&e12, &e12)?.to_string(), "7 + 3*e12");
//! # Ok::<(), clifford_core::Error>(())
//! ```
#![no_std]
// The macro's build leaves out the layers that use some helpers.
#![cfg_attr(not(any(feature = "alloc", feature = "simd")), allow(dead_code))]

#[cfg(feature = "__forms")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "simd")]
#[doc(hidden)]
pub mod batch;
mod blade;
#[cfg(feature = "alloc")]
mod blades;
#[cfg(any(feature = "alloc", feature = "simd"))]
mod closed;
#[cfg(any(feature = "alloc", feature = "simd"))]
#[doc(hidden)]
pub mod dense;
#[cfg(feature = "simd")]
mod dispatch;
#[cfg(any(feature = "alloc", feature = "simd"))]
mod display;
mod elementary;
#[cfg(feature = "alloc")]
mod elimination;
mod error;
mod form;
#[cfg(any(feature = "alloc", feature = "simd"))]
mod functions;
#[cfg(any(feature = "alloc", feature = "simd"))]
#[doc(hidden)]
pub mod generated;
#[cfg(feature = "alloc")]
mod interop;
#[cfg(feature = "simd")]
mod lanes;
#[doc(hidden)]
pub mod operations;
#[doc(hidden)]
pub mod products;
#[cfg(any(feature = "alloc", feature = "simd"))]
mod real;
#[cfg(feature = "alloc")]
mod runtime;
mod scalar;
#[cfg(any(feature = "alloc", feature = "simd"))]
mod scale;
#[cfg(feature = "alloc")]
pub mod structure;
#[cfg(feature = "symbolic")]
pub mod symbolic;
#[cfg(feature = "alloc")]
pub mod tensor;
#[cfg(feature = "alloc")]
pub mod text;

pub use blade::Blade;
#[cfg(feature = "alloc")]
pub use blades::Factors;
#[doc(hidden)]
pub use elementary::SCALAR_FUNCTIONS;
pub use error::Error;
#[cfg(feature = "__forms")]
pub use form::Form;
#[cfg(any(feature = "alloc", feature = "simd"))]
pub use generated::Element;
#[cfg(any(feature = "alloc", feature = "simd"))]
pub use real::Real;
#[cfg(feature = "alloc")]
pub use runtime::{Algebra, Algorithm, Multivector, Random, Solutions, Table};
pub use scalar::{Field, Ring};

/// The text of the closed forms, by module, which the macro reads to fuse them.
#[cfg(feature = "__forms")]
#[doc(hidden)]
pub const CLOSED_FORMS: &[(&str, &str)] = &[
    ("exp", include_str!("closed/exp.rs")),
    ("log", include_str!("closed/log.rs")),
    ("plane", include_str!("closed/plane.rs")),
    ("precision", include_str!("closed/precision.rs")),
    ("study", include_str!("closed/study.rs")),
    ("versor", include_str!("closed/versor.rs")),
];
