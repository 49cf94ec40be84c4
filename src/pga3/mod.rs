//! Rigid motions in three dimensions, in the projective algebra Cl(3,0,1).

mod algebra;
mod flats;
mod motor;

pub use algebra::*;
