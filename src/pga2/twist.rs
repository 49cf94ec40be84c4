//! Twists, which are weighted points, and wrenches, which are weighted lines.

use super::{Bivector, Direction, Line, Motor, Point};
use crate::{Real, euclid};

/// The velocity of a rigid body, or the motion that it makes in unit time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Twist<T> {
    /// The rate of rotation in radians, from x towards y.
    pub angular: T,
    /// The velocity of the body's point at the origin.
    pub linear: [T; 2],
}

/// Forces on a rigid body, added up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Wrench<T> {
    /// The sum of the forces.
    pub force: [T; 2],
    /// The sum of their moments about the origin, from x towards y.
    pub torque: T,
}

euclid::twist_methods!(2);

impl<T: Real> Twist<T> {
    #[inline]
    fn from_element(Bivector { e01, e02, e12 }: Bivector<T>) -> Self {
        Self { angular: e12, linear: [e01, e02] }
    }

    #[inline]
    fn element(self) -> Bivector<T> {
        Bivector { e01: self.linear[0], e02: self.linear[1], e12: self.angular }
    }
}

impl<T: Real> Wrench<T> {
    #[inline]
    fn from_element(line: Line<T>) -> Self {
        Self { force: line.direction().into(), torque: line.c }
    }

    #[inline]
    fn element(self) -> Line<T> {
        Line { a: -self.force[1], b: self.force[0], c: self.torque }
    }
}

// SAFETY: both are `repr(C)` structs of nothing but `T`s and arrays of them, so they have no padding.
#[allow(unsafe_code, clippy::undocumented_unsafe_blocks)]
const _: () = {
    unsafe impl<T: bytemuck::Zeroable> bytemuck::Zeroable for Twist<T> {}
    unsafe impl<T: bytemuck::Zeroable> bytemuck::Zeroable for Wrench<T> {}
    unsafe impl<T: bytemuck::Pod> bytemuck::Pod for Twist<T> {}
    unsafe impl<T: bytemuck::Pod> bytemuck::Pod for Wrench<T> {}
};
