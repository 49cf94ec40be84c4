//! Vectors and rotations of space, in the algebra Cl(3,0).
//!
//! A [`Vector`] has the fields `e1`, `e2`, `e3` for x, y and z. A [`Rotor`] is a unit quaternion.
//! `a | b` is the dot product, and `a ^ b` the oriented area that the cross product stands for.
//!
//! ```
//! use clifford_algebra::vga3::{Rotor, Vector};
//!
//! let turn = Rotor::from_axis_angle([0.0, 0.0, 1.0], std::f64::consts::FRAC_PI_2);
//! assert!((turn.transform(Vector::E1) - Vector::E2).norm() < 1e-15);
//! assert_eq!(Vector::<f64>::E1.cross(Vector::E2), Vector::E3);
//! ```

pub use algebra::*;

use crate::{Real, Ring, euclid};

crate::clifford_algebra! {
    algebra, signature = (3, 0);

    /// A rotation: the unit quaternion `(x, y, z, w)`. In `a * b`, `b` acts first.
    #[unit]
    struct Rotor { x: e32, y: e13, z: e21, w: Id }

    pub(super) fn x_axis(rotor: Rotor) -> Vector { rotor.transform(e1) }
    pub(super) fn y_axis(rotor: Rotor) -> Vector { rotor.transform(e2) }
    pub(super) fn z_axis(rotor: Rotor) -> Vector { rotor.transform(e3) }
}

euclid::rotation::rotor_methods!(Vector::<T>::from);

impl<T: Ring> Vector<T> {
    /// The right-handed cross product, which is the dual of the wedge.
    #[inline]
    #[must_use]
    pub fn cross(self, other: Self) -> Self {
        (self ^ other).dual()
    }
}

impl<T: Real> Vector<T> {
    /// The angle to `other`, from 0 to π. `None` if either is zero or not finite.
    pub fn angle(self, other: Self) -> Option<T> {
        euclid::angle(self.into(), other.into())
    }

    /// The part of `self` along `other`. `None` if `other` is zero, or either is not finite.
    pub fn project_onto(self, other: Self) -> Option<Self> {
        let along = other.normalize()?;
        euclid::finite(along * self.scalar_product(along))
    }
}
