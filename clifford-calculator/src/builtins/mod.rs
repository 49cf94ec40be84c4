//! The built-in functions. Each converts its arguments, calls core, and converts the result.
//!
//! A file declares its functions in a `Section`, beside their help and an example that is tested.

mod blades;
mod collections;
mod division_algebras;
mod equations;
mod floats;
mod functions;
mod graded;
mod ideals;
mod language;
mod linear;
mod matrices;
mod monomials;
mod operators;
mod powers;
mod printing;
mod products;
mod random;
mod scalars;
mod series;
mod solving;
mod spinors;
mod tensors;
mod types;

use std::sync::LazyLock;

use crate::evaluation::{Library, Section};

static SECTIONS: &[&Section] = &[
    &products::SECTION,
    &functions::SECTION,
    &monomials::SECTION,
    &random::SECTION,
    &scalars::SECTION,
    &powers::SECTION,
    &series::SECTION,
    &blades::SECTION,
    &equations::SECTION,
    &solving::SECTION,
    &spinors::SECTION,
    &ideals::SECTION,
    &types::SECTION,
    &division_algebras::SECTION,
    &tensors::SECTION,
    &operators::SECTION,
    &graded::SECTION,
    &matrices::SECTION,
    &linear::SECTION,
    &collections::SECTION,
    &printing::SECTION,
    &language::SECTION,
];

pub fn library() -> &'static Library {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| Library::new(SECTIONS));
    &LIBRARY
}
