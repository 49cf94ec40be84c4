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

use crate::{Field, Real, Ring, euclid};

mod rotor;

crate::clifford_algebra! {
    algebra, signature = (3, 0),
    __methods = ["src/vga3/mod.rs", "src/euclid/mod.rs"];

    /// A rotation: the unit quaternion `(x, y, z, w)`. In `a * b`, `b` acts first.
    #[unit]
    struct Rotor { x: e32, y: e13, z: e21, w: Id }

    pub(super) fn x_axis(rotor: Rotor) -> Vector { rotor.transform(e1) }
    pub(super) fn y_axis(rotor: Rotor) -> Vector { rotor.transform(e2) }
    pub(super) fn z_axis(rotor: Rotor) -> Vector { rotor.transform(e3) }

    pub(super) fn from_half_angles(
        roll_sin: Scalar, roll_cos: Scalar,
        pitch_sin: Scalar, pitch_cos: Scalar,
        yaw_sin: Scalar, yaw_cos: Scalar
    ) -> Rotor {
        (yaw_cos + yaw_sin * e21) * (pitch_cos + pitch_sin * e13) * (roll_cos + roll_sin * e32)
    }
}

impl<T: Field> Rotor<T> {
    /// Turns a vector, and returns it in the type that it came in: an array, a [`Vector`], or a
    /// vector of glam, nalgebra or mint.
    #[inline(always)]
    pub fn transform_vector<V: From<Vector<T>> + Into<Vector<T>>>(&self, vector: V) -> V {
        let vector: Vector<T> = vector.into();
        V::from(self.transform(vector))
    }
}

impl<T: Ring> Vector<T> {
    /// The right-handed cross product, which is the dual of the wedge.
    #[inline]
    #[must_use]
    pub fn cross(self, other: Self) -> Self {
        (self ^ other).dual()
    }
}

impl<T: Field> Vector<T> {
    /// The square of the distance to `other`, which needs no root.
    #[inline]
    pub fn distance_squared(self, other: Self) -> T {
        (other - self).norm_squared()
    }

    /// The share `t` of the way from `self` to `other`.
    #[inline]
    #[must_use]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from(euclid::mix(<[T; 3]>::from(self), <[T; 3]>::from(other), t))
    }
}

impl<T: Real> Vector<T> {
    /// The distance to `other`.
    #[inline]
    pub fn distance(self, other: Self) -> T {
        euclid::length(<[T; 3]>::from(other - self))
    }

    /// The angle to `other`, from 0 to π. `None` if either is zero or not finite.
    #[inline]
    pub fn angle(self, other: Self) -> Option<T> {
        let (a, b) = (<[T; 3]>::from(self), <[T; 3]>::from(other));
        euclid::angle(a, b, self | other, (self ^ other).norm_squared())
    }

    /// The part of `self` along `other`. `None` if `other` is zero, or either is not finite.
    pub fn project_onto(self, other: Self) -> Option<Self> {
        let along = other.normalize()?;
        euclid::finite(along * self.scalar_product(along))
    }
}
