//! Poses with a uniform scale.

use core::ops::Mul;

use num_traits::{ConstOne, ConstZero};

use super::{Direction, Line, Motor, Plane, Point, Rotor};
use crate::euclid::{columns, finite, finite_scalar, mix, nonzero, sign};
use crate::{Field, Real};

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

clifford_core::__record!([T] ScaledMotor<T> where [] { motor: Motor<T>, scale: T });

impl<T: ConstZero + ConstOne> ScaledMotor<T> {
    /// No motion, at the scale 1.
    pub const IDENTITY: Self = Self { motor: Motor::IDENTITY, scale: T::ONE };
}

impl<T: Real> ScaledMotor<T> {
    /// The pose with the matrix `[s R | t]`, given by rows. If that mirrors, `s` is negative.
    ///
    /// `None` if it scales unevenly or shears by more than about 0.001 of `s`, or if it
    /// is zero or not finite.
    pub fn from_matrix(rows: [[T; 4]; 3]) -> Option<Self> {
        let size = nonzero(columns::scale_of(rows))?;
        let [x, y, z] = rows.map(|[x, y, z, _]| Direction::new(x, y, z) / size);
        let scale = size * sign(x.cross(y).dot(z));
        Some(Self { motor: Motor::from_matrix(columns::map_linear(rows, |x| x / scale))?, scale })
    }

    /// The pose that undoes it, or `None` if its scale is zero or it is not finite.
    #[inline]
    pub fn inverse(&self) -> Option<Self> {
        let scale = finite_scalar(nonzero(finite_scalar(self.scale)?)?.recip())?;
        Some(Self { motor: finite(stretched(self.motor.reverse(), scale))?, scale })
    }

    /// The share `t` of the way from `self` to `other`. The motor moves as in
    /// [`Motor::interpolate`], and the scale changes linearly, so it may be or pass through zero.
    #[inline(always)]
    #[must_use]
    pub fn interpolate(self, other: Self, t: T) -> Self {
        let [scale] = mix([self.scale], [other.scale], t);
        Self { motor: self.motor.interpolate(other.motor, t), scale }
    }
}

impl<T: Field> ScaledMotor<T> {
    /// Scales and moves a [`Point`], [`Direction`], [`Line`] or [`Plane`], and returns that same type.
    ///
    /// A line or a plane keeps its norm. At a negative scale too, a line runs through the images of
    /// its points in their order, and each point stays on its side of a plane.
    #[inline(always)]
    #[must_use]
    pub fn transform<X: Scalable<T>>(&self, x: X) -> X {
        x.placed_by(self)
    }

    /// Moves a position, and returns it in the type that it came in: an array, a [`Point`], or a
    /// point of glam, nalgebra or mint.
    #[inline(always)]
    pub fn transform_point<P: From<Point<T>> + Into<Point<T>>>(&self, point: P) -> P {
        let point: Point<T> = point.into();
        P::from(self.motor.transform(point.map(|x| x.clone() * self.scale.clone())))
    }

    /// Scales and turns a displacement, and returns it in the type that it came in: an array, a
    /// [`Direction`], or a vector of glam, nalgebra or mint.
    #[inline]
    pub fn transform_vector<V: From<Direction<T>> + Into<Direction<T>>>(&self, vector: V) -> V {
        let vector: Direction<T> = vector.into();
        V::from(self.motor.rotation().transform(vector * self.scale.clone()))
    }

    /// The matrix `[s R | t]`, by rows, that takes the column `p` to `s R p + t`.
    #[inline(always)]
    pub fn to_matrix(&self) -> [[T; 4]; 3] {
        columns::map_linear(self.motor.to_matrix(), |x| x * self.scale.clone())
    }
}

/// What [`ScaledMotor::transform`] takes.
pub trait Scalable<T> {
    /// Its image under `pose`.
    fn placed_by(self, pose: &ScaledMotor<T>) -> Self;
}

impl<T: Field> Scalable<T> for Point<T> {
    #[inline(always)]
    fn placed_by(self, pose: &ScaledMotor<T>) -> Self {
        pose.transform_point(self)
    }
}

impl<T: Field> Scalable<T> for Direction<T> {
    #[inline(always)]
    fn placed_by(self, pose: &ScaledMotor<T>) -> Self {
        pose.transform_vector(self)
    }
}

impl<T: Real> Scalable<T> for Line<T> {
    #[inline(always)]
    fn placed_by(self, pose: &ScaledMotor<T>) -> Self {
        let (side, size) = (sign(pose.scale), pose.scale.abs());
        pose.motor.transform(Self::new(
            self.x * side,
            self.y * side,
            self.z * side,
            self.mx * size,
            self.my * size,
            self.mz * size,
        ))
    }
}

impl<T: Real> Scalable<T> for Plane<T> {
    #[inline(always)]
    fn placed_by(self, pose: &ScaledMotor<T>) -> Self {
        let (side, size) = (sign(pose.scale), pose.scale.abs());
        pose.motor.transform(Self::new(self.a * side, self.b * side, self.c * side, self.d * size))
    }
}

/// At the scale 1.
impl<T: Field> From<Motor<T>> for ScaledMotor<T> {
    #[inline]
    fn from(motor: Motor<T>) -> Self {
        Self { motor, scale: T::from_integer(1) }
    }
}

/// The identity.
impl<T: Field> Default for ScaledMotor<T> {
    #[inline]
    fn default() -> Self {
        Self::from(Motor::default())
    }
}

/// In `a * b`, `b` acts first.
impl<T: Field> Mul for ScaledMotor<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, rhs: Self) -> Self {
        let motor = self.motor * stretched(rhs.motor, self.scale.clone());
        Self { motor, scale: self.scale * rhs.scale }
    }
}

/// The same rotation, with `factor` times the translation. A motor stores its rotor first.
#[inline(always)]
fn stretched<T: Field>(motor: Motor<T>, factor: T) -> Motor<T> {
    Motor::from_fn(|i| {
        if i < Rotor::<T>::LEN { motor[i].clone() } else { motor[i].clone() * factor.clone() }
    })
}
