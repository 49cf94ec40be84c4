//! Wrenches, which are sums of lines.

use num_traits::ConstZero;

use super::{Bivector, Direction, Line, Point, Twist};
use crate::{Field, Real};

/// Forces on a rigid body, added up.
///
/// As an array it has two orders, so each conversion names one. [`Self::to_torque_force`] is the one
/// that pairs with a twist's numbers. In memory and in a Jacobian, `force` comes first.
///
/// ```
/// use clifford_algebra::pga3::{Point, Twist, Wrench};
///
/// let push = Wrench::from_point_force(Point::new(2.0, 0.0, 0.0), [0.0, 5.0, 0.0]);
/// let hinge = Twist { angular: [0.0, 0.0, 1.0], linear: [0.0; 3] };
/// assert_eq!(push.power(hinge), 10.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Wrench<T> {
    /// The sum of the forces.
    pub force: [T; 3],
    /// The sum of their moments about the origin.
    pub torque: [T; 3],
}

impl<T: ConstZero> Wrench<T> {
    /// No force and no torque.
    pub const ZERO: Self =
        Self { force: [T::ZERO, T::ZERO, T::ZERO], torque: [T::ZERO, T::ZERO, T::ZERO] };
}

impl<T: Real> Wrench<T> {
    /// Its screw axis at unit norm: the line along which `torque` is parallel to `force`.
    /// `None` if that is zero.
    pub fn axis(self) -> Option<Line<T>> {
        self.element().per_length()?.unit()
    }

    /// `torque` over `force` on its axis, positive for a right-handed screw. `None` if it has no
    /// axis.
    pub fn pitch(self) -> Option<T> {
        self.element().pitch()
    }
}

impl<T> Wrench<T> {
    #[inline(always)]
    pub(super) fn from_element(line: Line<T>) -> Self {
        Self::from_force_torque(<[T; 6]>::from(line))
    }

    #[inline(always)]
    pub(super) fn element(self) -> Line<T> {
        Line::from(self.to_force_torque())
    }
}

impl<T: Field> Wrench<T> {
    /// `force`, acting at `point`.
    #[inline]
    pub fn from_point_force(point: Point<T>, force: [T; 3]) -> Self {
        Self::from_element(Line::from(point & Direction::from(force)))
    }

    /// The rate at which it does work on a body that moves with `twist`.
    #[inline]
    pub fn power(self, twist: Twist<T>) -> T {
        self.element() & twist.element()
    }
}

impl<T> Wrench<T> {
    /// `torque`, and then `force`. Its dot product with a twist's numbers is the power.
    #[inline(always)]
    pub fn to_torque_force(self) -> [T; 6] {
        let Self { force: [x, y, z], torque: [mx, my, mz] } = self;
        [mx, my, mz, x, y, z]
    }

    /// The inverse of [`Self::to_torque_force`].
    #[inline(always)]
    pub fn from_torque_force([mx, my, mz, x, y, z]: [T; 6]) -> Self {
        Self { force: [x, y, z], torque: [mx, my, mz] }
    }

    /// `force`, and then `torque`: the order of libraries whose twists have `linear` first.
    #[inline(always)]
    pub fn to_force_torque(self) -> [T; 6] {
        let Self { force: [x, y, z], torque: [mx, my, mz] } = self;
        [x, y, z, mx, my, mz]
    }

    /// The inverse of [`Self::to_force_torque`].
    #[inline(always)]
    pub fn from_force_torque([x, y, z, mx, my, mz]: [T; 6]) -> Self {
        Self { force: [x, y, z], torque: [mx, my, mz] }
    }
}

/// `force` is the direction of the bivector as a [`Line`], and `torque` its moment.
impl<T: Field> From<Bivector<T>> for Wrench<T> {
    #[inline]
    fn from(bivector: Bivector<T>) -> Self {
        Self::from_element(Line::from(bivector))
    }
}

/// The sum of the lines of action, each with its force as norm.
impl<T: Field> From<Wrench<T>> for Bivector<T> {
    #[inline]
    fn from(wrench: Wrench<T>) -> Self {
        Self::from(wrench.element())
    }
}
