//! `#[fuse]` over a user's own data: structs, enums, integers, slices and other modules.

#[macro_use]
mod twins;

mod derivatives;
mod integers;
mod layouts;
mod loops;
mod modules;
mod structs;
