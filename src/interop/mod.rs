//! Other crates' traits and types, one feature and one file for each crate.

#[cfg(feature = "approx")]
pub mod approx;
#[cfg(feature = "nalgebra")]
pub mod real_field;
#[cfg(feature = "serde")]
pub mod serde;
#[cfg(any(feature = "glam", feature = "glam033", feature = "nalgebra"))]
pub mod slices;

#[cfg(any(feature = "pga2", feature = "pga3", feature = "vga3"))]
mod geometry;

/// What generated code refers to. Our features decide whether a macro expands to anything.
pub mod exports {
    #[cfg(feature = "approx")]
    pub use {super::approx, crate::__impl_approx as impl_approx};
    #[cfg(feature = "serde")]
    pub use {super::serde, crate::__impl_serde as impl_serde};

    #[cfg(not(feature = "approx"))]
    pub use crate::__ignore as impl_approx;
    #[cfg(not(feature = "serde"))]
    pub use crate::__ignore as impl_serde;
    pub use crate::__interop as interop;
}

/// Takes `Vector "Vector" ["e1" "e2"]` for each type of the module that calls it.
#[doc(hidden)]
#[macro_export]
macro_rules! __interop {
    ($($Type:ident $name:literal $fields:tt)*) => {
        $crate::__private::impl_approx! {
            $($Type: $crate::__private::approx::all::<self::$Type<()>, T>,)*
        }
        $crate::__private::impl_serde! { $($Type $name $fields)* }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __ignore {
    ($($input:tt)*) => {};
}
