//! Clifford algebras of any bilinear form.
#![no_std]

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
mod interop;
#[cfg(all(doctest, feature = "std"))]
mod manual;
#[cfg(feature = "pga2")]
pub mod pga2;
#[cfg(feature = "pga3")]
pub mod pga3;
#[cfg(feature = "sta")]
pub mod sta;
#[cfg(feature = "vga3")]
pub mod vga3;

pub use clifford_core::*;

/// Generates a module with the types and products of the Clifford algebra of a bilinear form.
#[macro_export]
macro_rules! clifford_algebra {
    ($($input:tt)*) => {
        $crate::__private::generate! { $crate; $($input)* }
    };
}

/// What generated code refers to. Not public API.
#[doc(hidden)]
pub mod __private {
    pub use clifford_core::batch;
    pub use clifford_core::generated::*;
    pub use clifford_macros::generate;

    pub use crate::__require_alloc as require_alloc;
    pub use crate::interop::exports::*;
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
