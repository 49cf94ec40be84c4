//! Rotations about the origin.

use super::{Bivector, Plane, Rotor, algebra};
use crate::Real;

#[path = "../euclid/methods/rotor.rs"]
mod methods;

impl<T: Real> Rotor<T> {
    /// The plane through the origin with this normal.
    #[inline(always)]
    fn mirror([a, b, c]: [T; 3]) -> Plane<T> {
        Plane::new(a, b, c, T::zero())
    }
}
