//! Poses with a uniform scale.

use super::{AXES, Direction, Motor, Point, Rotor};

#[path = "../euclid/methods/scaled.rs"]
mod methods;

/// A pose with a uniform scale, also called a similarity: it scales about the origin, and then
/// moves. In `a * b`, `b` acts first.
///
/// ```
/// use clifford_algebra::pga3::{Motor, ScaledMotor};
///
/// let parent = ScaledMotor { motor: Motor::from_translation([1.0, 0.0, 0.0]), scale: 2.0 };
/// let child = ScaledMotor::from(Motor::from_translation([0.0, 3.0, 0.0]));
/// assert_eq!((parent * child).transform_point([1.0, 0.0, 0.0]), [3.0, 6.0, 0.0]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "Similarity")]
pub struct ScaledMotor<T> {
    /// The rotation and translation, which act after the scale.
    pub motor: Motor<T>,
    /// The factor on every length.
    pub scale: T,
}
