//! Twists, which are weighted points.

use num_traits::ConstZero;

use super::{Bivector, Direction, Line, Motor, Point, Wrench};
use crate::euclid::{group, sign};
use crate::{Field, Real};

/// The velocity of a rigid body, or the motion that it makes in unit time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Twist<T> {
    /// The rate of rotation in radians, from x towards y.
    pub angular: T,
    /// The velocity of the body's point at the origin.
    pub linear: [T; 2],
}

impl<T: ConstZero> Twist<T> {
    /// Rest.
    pub const ZERO: Self = Self { angular: T::ZERO, linear: [T::ZERO, T::ZERO] };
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
    pub(super) fn from_element(bivector: Bivector<T>) -> Self {
        Self { angular: bivector.e12, linear: [bivector.e01, bivector.e02] }
    }

    #[inline(always)]
    pub(super) fn element(self) -> Bivector<T> {
        let [e01, e02] = self.linear;
        Bivector { e01, e02, e12: self.angular }
    }
}

impl<T: Field> Twist<T> {
    /// How fast `wrench` changes when it is carried along by `self`.
    ///
    /// Books on spatial vectors write it `v ×* f`. For twists it is [`Self::bracket`].
    #[inline]
    pub fn bracket_wrench(self, wrench: Wrench<T>) -> Wrench<T> {
        Wrench::from_element(Line::project_from(wrench.element().commutator(self.element())))
    }
}

/// `angular`, and then `linear`.
impl<T> From<[T; 3]> for Twist<T> {
    #[inline]
    fn from([angular, x, y]: [T; 3]) -> Self {
        Self { angular, linear: [x, y] }
    }
}

/// `angular`, and then `linear`.
impl<T> From<Twist<T>> for [T; 3] {
    #[inline]
    fn from(twist: Twist<T>) -> Self {
        let [x, y] = twist.linear;
        [twist.angular, x, y]
    }
}

/// The bivector is the center of rotation, with `angular` as its weight.
impl<T> From<Bivector<T>> for Twist<T> {
    #[inline]
    fn from(bivector: Bivector<T>) -> Self {
        Self::from_element(bivector)
    }
}

/// The bivector `B` whose motion in unit time is `exp(-B / 2)`.
impl<T> From<Twist<T>> for Bivector<T> {
    #[inline]
    fn from(twist: Twist<T>) -> Self {
        twist.element()
    }
}
