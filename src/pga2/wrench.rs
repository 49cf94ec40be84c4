//! Wrenches, which are weighted lines.

use num_traits::ConstZero;

use super::{Direction, Line, Point, Twist};
use crate::Field;

/// Forces on a rigid body, added up.
///
/// As an array it has two orders, so each conversion names one. [`Self::to_torque_force`] is the one
/// that pairs with a twist's numbers. In memory and in a Jacobian, `force` comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Wrench<T> {
    /// The sum of the forces.
    pub force: [T; 2],
    /// The sum of their moments about the origin, from x towards y.
    pub torque: T,
}

impl<T: ConstZero> Wrench<T> {
    /// No force and no torque.
    pub const ZERO: Self = Self { force: [T::ZERO, T::ZERO], torque: T::ZERO };
}

impl<T: Field> Wrench<T> {
    #[inline(always)]
    pub(super) fn from_element(line: Line<T>) -> Self {
        Self { force: [line.b, -line.a], torque: line.c }
    }

    #[inline(always)]
    pub(super) fn element(self) -> Line<T> {
        let [x, y] = self.force;
        Line { a: -y, b: x, c: self.torque }
    }
}

impl<T: Field> Wrench<T> {
    /// `force`, acting at `point`.
    #[inline]
    pub fn from_point_force(point: Point<T>, force: [T; 2]) -> Self {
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
    pub fn to_torque_force(self) -> [T; 3] {
        let Self { force: [x, y], torque } = self;
        [torque, x, y]
    }

    /// The inverse of [`Self::to_torque_force`].
    #[inline(always)]
    pub fn from_torque_force([torque, x, y]: [T; 3]) -> Self {
        Self { force: [x, y], torque }
    }

    /// `force`, and then `torque`: the order of libraries whose twists have `linear` first.
    #[inline(always)]
    pub fn to_force_torque(self) -> [T; 3] {
        let Self { force: [x, y], torque } = self;
        [x, y, torque]
    }

    /// The inverse of [`Self::to_force_torque`].
    #[inline(always)]
    pub fn from_force_torque([x, y, torque]: [T; 3]) -> Self {
        Self { force: [x, y], torque }
    }
}

/// The force that acts along the line, with its norm as magnitude.
impl<T: Field> From<Line<T>> for Wrench<T> {
    #[inline]
    fn from(line: Line<T>) -> Self {
        Self::from_element(line)
    }
}

/// The line of action, with the magnitude of the force as norm.
impl<T: Field> From<Wrench<T>> for Line<T> {
    #[inline]
    fn from(wrench: Wrench<T>) -> Self {
        wrench.element()
    }
}
