//! Twists. Like wrenches they are sums of lines, so the products of lines do all of the work.

use num_traits::ConstZero;

use super::{AXES, Bivector, Direction, Line, Motor, Point, Wrench, algebra};
use crate::{Field, Real};

type Screw<T> = Twist<T>;
const LEN: usize = 6;

#[path = "../euclid/methods/calculus.rs"]
mod calculus;
#[path = "../euclid/methods/linear.rs"]
mod linear;
#[path = "../euclid/methods/twists.rs"]
mod methods;

/// The velocity of a rigid body, or the motion that it makes in unit time.
///
/// ```
/// use clifford_algebra::pga3::{Motor, Point, Twist};
///
/// // Half a turn about the vertical line through (1, 0, 0), rising by 3.
/// let pi = std::f64::consts::PI;
/// let twist = Twist { angular: [0.0, 0.0, pi], linear: [0.0, -pi, 3.0] };
/// let moved = Motor::from_twist(twist).transform(Point::default());
/// assert!(moved.distance(Point::new(2.0, 0.0, 3.0)) < 1e-15);
/// assert_eq!(twist.pitch(), Some(3.0 / pi));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Twist<T> {
    /// The right-handed axis of rotation, with the rate in radians as length.
    pub angular: [T; 3],
    /// The velocity of the body's point at the origin.
    pub linear: [T; 3],
}

impl<T: ConstZero> Twist<T> {
    /// Rest.
    pub const ZERO: Self =
        Self { angular: [T::ZERO, T::ZERO, T::ZERO], linear: [T::ZERO, T::ZERO, T::ZERO] };
}

impl<T: Real> Twist<T> {
    /// Its screw axis at unit norm: the line along which `linear` is parallel to `angular`.
    /// `None` if that is zero.
    pub fn axis(self) -> Option<Line<T>> {
        self.element().per_length().unit()
    }

    /// `linear` over `angular` on its axis, positive for a right-handed screw. `None` if it has no
    /// axis.
    pub fn pitch(self) -> Option<T> {
        self.element().pitch()
    }

    /// `other` times `f(z)`, given as its value and slope, where `z` is minus the square of `self`.
    ///
    /// For a screw that is a dual number, and `f(c + ε d) = f(c) + ε d f'(c)`.
    #[inline(always)]
    fn weigh(self, other: Self, [value, slope]: [T; 2]) -> Self {
        Self::from_element(algebra::weighed(self.element(), other.element(), value, slope))
    }
}

impl<T> Twist<T> {
    #[inline(always)]
    fn from_element(line: Line<T>) -> Self {
        Self::from(<[T; 6]>::from(line))
    }

    #[inline(always)]
    fn element(self) -> Line<T> {
        Line::from(<[T; 6]>::from(self))
    }
}

/// `angular`, and then `linear`.
impl<T> From<[T; 6]> for Twist<T> {
    #[inline]
    fn from([x, y, z, mx, my, mz]: [T; 6]) -> Self {
        Self { angular: [x, y, z], linear: [mx, my, mz] }
    }
}

/// `angular`, and then `linear`.
impl<T> From<Twist<T>> for [T; 6] {
    #[inline]
    fn from(twist: Twist<T>) -> Self {
        let ([x, y, z], [mx, my, mz]) = (twist.angular, twist.linear);
        [x, y, z, mx, my, mz]
    }
}

/// `angular` is the direction of the bivector as a [`Line`], and `linear` its moment.
impl<T: Field> From<Bivector<T>> for Twist<T> {
    #[inline]
    fn from(bivector: Bivector<T>) -> Self {
        Self::from_element(Line::from(bivector))
    }
}

/// The bivector `B` whose motion in unit time is `exp(-B / 2)`.
impl<T: Field> From<Twist<T>> for Bivector<T> {
    #[inline]
    fn from(twist: Twist<T>) -> Self {
        Self::from(twist.element())
    }
}
