//! A motor as the images of the axes and the origin, which move many lines at half the cost.
//!
//! Robots run this in SIMD lanes, so it is all inlined, and has no closures.
#![cfg_attr(not(feature = "robot"), allow(dead_code))]

use super::{Direction, Motor, Twist, Wrench, algebra};
use crate::Field;

/// Where a frame is, seen from an outer one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement<T> {
    pub axes: [[T; 3]; 3],
    pub origin: [T; 3],
}

impl<T: Field + Copy> Placement<T> {
    /// Where `motor` takes the outer frame.
    #[inline]
    pub fn new(motor: Motor<T>) -> Self {
        let [x, y, z] = motor.rotation().to_matrix();
        Self { axes: [0, 1, 2].map(|i| [x[i], y[i], z[i]]), origin: motor.translation() }
    }

    /// A direction in this frame, along the outer axes.
    #[inline(always)]
    pub fn outer_direction(&self, direction: [T; 3]) -> [T; 3] {
        combination(self.axes, direction)
    }

    /// A point of this frame, in the outer one.
    #[inline(always)]
    pub fn outer_point(&self, point: [T; 3]) -> [T; 3] {
        let [x, y, z] = self.axes;
        combination([self.origin, x, y, z], [T::from_integer(1), point[0], point[1], point[2]])
    }

    #[inline(always)]
    fn inner_direction(&self, direction: [T; 3]) -> [T; 3] {
        let [x, y, z] = self.axes;
        [dot(x, direction), dot(y, direction), dot(z, direction)]
    }

    /// As [`Motor::transform_wrench`].
    #[inline(always)]
    pub fn outer_wrench(&self, wrench: Wrench<T>) -> Wrench<T> {
        let force = self.outer_direction(wrench.force);
        Wrench {
            force,
            torque: sum(self.outer_direction(wrench.torque), cross(self.origin, force)),
        }
    }

    /// As [`Motor::transform_twist`] of the inverse.
    #[inline(always)]
    pub fn inner_twist(&self, twist: Twist<T>) -> Twist<T> {
        let at_origin = sum(twist.linear, cross(twist.angular, self.origin));
        Twist {
            angular: self.inner_direction(twist.angular),
            linear: self.inner_direction(at_origin),
        }
    }
}

impl<T> From<[T; 12]> for Placement<T> {
    #[inline(always)]
    fn from([a, b, c, d, e, f, g, h, i, x, y, z]: [T; 12]) -> Self {
        Self { axes: [[a, b, c], [d, e, f], [g, h, i]], origin: [x, y, z] }
    }
}

impl<T> From<Placement<T>> for [T; 12] {
    #[inline(always)]
    fn from(frame: Placement<T>) -> Self {
        let Placement { axes: [[a, b, c], [d, e, f], [g, h, i]], origin: [x, y, z] } = frame;
        [a, b, c, d, e, f, g, h, i, x, y, z]
    }
}

#[inline(always)]
pub(crate) fn sum<T: Field + Copy, const N: usize>(mut a: [T; N], b: [T; N]) -> [T; N] {
    for i in 0..N {
        a[i] = a[i] + b[i];
    }
    a
}

/// The sum of the `vectors`, each times its weight.
#[inline(always)]
pub(crate) fn combination<T: Field + Copy, const N: usize, const M: usize>(
    vectors: [[T; N]; M],
    weights: [T; M],
) -> [T; N] {
    let mut total = vectors[0];
    for i in 0..N {
        total[i] = total[i] * weights[0];
        for j in 1..M {
            total[i] = total[i].plus_product(&vectors[j][i], &weights[j]);
        }
    }
    total
}

#[inline(always)]
pub(crate) fn dot<T: Field + Copy>(a: [T; 3], b: [T; 3]) -> T {
    (a[0] * b[0]).plus_product(&a[1], &b[1]).plus_product(&a[2], &b[2])
}

#[inline(always)]
pub(crate) fn cross<T: Field + Copy>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    algebra::cross(Direction::from(a), Direction::from(b)).into()
}
