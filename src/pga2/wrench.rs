//! Wrenches, which are weighted lines.

use num_traits::ConstZero;

use super::Line;
use crate::Field;

type Screw<T> = Wrench<T>;
const LEN: usize = 3;

#[path = "../euclid/methods/linear.rs"]
mod linear;

/// Forces on a rigid body, added up.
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

/// `force`, and then `torque`.
impl<T> From<[T; 3]> for Wrench<T> {
    #[inline]
    fn from([x, y, torque]: [T; 3]) -> Self {
        Self { force: [x, y], torque }
    }
}

/// `force`, and then `torque`.
impl<T> From<Wrench<T>> for [T; 3] {
    #[inline]
    fn from(wrench: Wrench<T>) -> Self {
        let [x, y] = wrench.force;
        [x, y, wrench.torque]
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
