//! What twists and wrenches do in the plane and in space alike.
//!
//! The `element` of a twist is a bivector, and that of a wrench a sum of lines.

use super::{AXES, Direction, Line, Motor, Point, Twist, Wrench};
use crate::{Field, Real};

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
        Twist::from(self.short_log() * T::from_integer(-2))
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

impl<T: Field> Wrench<T> {
    /// `force`, acting at `point`.
    #[inline]
    pub fn from_point_force(point: Point<T>, force: [T; AXES]) -> Self {
        Self::from_element(Line::from(point & Direction::from(force)))
    }

    /// The rate at which it does work on a body that moves with `twist`.
    #[inline]
    pub fn power(self, twist: Twist<T>) -> T {
        self.element() & twist.element()
    }
}
