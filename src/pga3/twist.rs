//! Twists. Like wrenches they are sums of lines, so the products of lines do all of the work.

use num_traits::ConstZero;

use super::{Bivector, Direction, Line, Motor, Point, Wrench};
use crate::euclid::{group, sign};
use crate::{Field, Real};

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
        self.element().per_length()?.unit()
    }

    /// `linear` over `angular` on its axis, positive for a right-handed screw. `None` if it has no
    /// axis.
    pub fn pitch(self) -> Option<T> {
        self.element().pitch()
    }
}

impl<T: Real> Motor<T> {
    /// The motion that `twist` makes in unit time: the exponential map of rigid motions.
    #[inline(always)]
    pub fn from_twist(twist: Twist<T>) -> Self {
        Self::project_from((twist.element() * T::from_ratio(-1, 2)).exp())
    }

    /// The twist that makes this motion in unit time, turning by at most π: the inverse of
    /// [`Self::from_twist`].
    #[inline(always)]
    pub fn to_twist(&self) -> Twist<T> {
        let log = group::times(*self, sign(self.w)).log();
        let log = log.unwrap_or_else(|| Bivector::from_fn(|_| T::nan()));
        Twist::from(log * T::from_integer(-2))
    }
}

impl<T: Field> Motor<T> {
    /// `twist`, given in the frame that this motor moves, in the fixed frame: the adjoint.
    #[inline(always)]
    pub fn transform_twist(&self, twist: Twist<T>) -> Twist<T> {
        Twist::from_element(self.transform(twist.element()))
    }

    /// `wrench`, given in the frame that this motor moves, in the fixed frame.
    #[inline(always)]
    pub fn transform_wrench(&self, wrench: Wrench<T>) -> Wrench<T> {
        Wrench::from_element(self.transform(wrench.element()))
    }
}

impl<T: Field> Twist<T> {
    /// The velocity of the body's point at `point`.
    #[inline]
    pub fn velocity_at(self, point: Point<T>) -> Direction<T> {
        Direction::project_from(point.commutator(self.element()))
    }

    /// The Lie bracket: how fast `other` changes when it is carried along by `self`.
    #[inline]
    #[must_use]
    pub fn bracket(self, other: Self) -> Self {
        Self::from_element(other.element().commutator(self.element()))
    }
}

impl<T> Twist<T> {
    #[inline(always)]
    pub(super) fn from_element(line: Line<T>) -> Self {
        Self::from(<[T; 6]>::from(line))
    }

    #[inline(always)]
    pub(super) fn element(self) -> Line<T> {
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
