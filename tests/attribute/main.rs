//! `#[fuse]`: a function gives the same values with the attribute as without it.

#[macro_use]
mod twins;

mod cases;
mod closed_forms;
mod draw;
mod jacobians;
mod kinks;
mod language;
mod meaning;
mod methods;
mod reach;
mod rounding;
