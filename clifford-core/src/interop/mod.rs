//! The traits of other crates for the run-time types, one feature for each crate.

#[cfg(feature = "approx")]
mod approx;
#[cfg(feature = "serde")]
mod serde;
