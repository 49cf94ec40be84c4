//! Crates that are too heavy for the default build of the tests.

mod bevy;
mod num_dual;
