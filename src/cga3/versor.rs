//! Building conformal maps.

use num_traits::{ConstOne, ConstZero};

use super::{Point, Versor, algebra};
use crate::euclid::{finite, half, rotation};
use crate::{Field, Real};

impl<T: ConstZero + ConstOne> Versor<T> {
    /// The map that moves nothing.
    #[rustfmt::skip]
    pub const IDENTITY: Self = Self::new(
        T::ONE, T::ZERO, T::ZERO, T::ZERO, T::ZERO, T::ZERO, T::ZERO, T::ZERO,
        T::ZERO, T::ZERO, T::ZERO, T::ZERO, T::ZERO, T::ZERO, T::ZERO, T::ZERO,
    );
}

impl<T: Field> Versor<T> {
    /// The translation by `offset`.
    pub fn from_translation(offset: [T; 3]) -> Self {
        let [e1i, e2i, e3i] = offset.map(|x| -half(x));
        Self { e1i, e2i, e3i, ..Self::default() }
    }
}

impl<T: Real> Versor<T> {
    /// The right-handed rotation by `angle` radians about `axis`, through the origin.
    ///
    /// The axis may have any length. A zero axis gives the identity.
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Self {
        let [x, y, z, w] = rotation::from_axis_angle(axis, angle);
        Self { scalar: w, e23: -x, e13: y, e12: -z, ..Self::default() }
    }

    /// The scaling by `factor` about `center`, or `None` unless that is positive and finite.
    ///
    /// ```
    /// use clifford_algebra::cga3::{Point, Sphere, Versor};
    ///
    /// let grow = Versor::from_dilation(Point::from([1.0, 0.0, 0.0]), 4.0).unwrap();
    /// let ball = grow.transform(Sphere::from_center_radius(Point::from([2.0, 0.0, 0.0]), 0.5));
    /// assert_eq!(ball.center().unwrap().position(), [5.0, 0.0, 0.0]);
    /// assert_eq!(ball.radius(), Some(2.0));
    /// ```
    pub fn from_dilation(center: Point<T>, factor: T) -> Option<Self> {
        if factor > T::zero() { finite(algebra::dilation(center, factor.sqrt())) } else { None }
    }

    /// The image of `point`, or `None` if that is infinity.
    ///
    /// [`Self::transform`] gives a multiple of it, as a vector.
    pub fn transform_point(&self, point: Point<T>) -> Option<Point<T>> {
        algebra::whole_image(*self, algebra::half_image(*self, point)).center()
    }
}
