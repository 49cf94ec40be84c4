//! A body's mass as the ten numbers in which dynamics is linear.
//!
//! Robots run this in SIMD lanes, so it is all inlined, and has no closures.

use num_traits::ConstZero;

use super::frame::{Placement, combination, cross, dot, sum};
use super::{Line, Twist, Wrench, algebra};
use crate::Field;

/// The moments of a body's mass about the origin. They lose digits with the square of its
/// distance from there, so an [`Inertia`](super::Inertia) keeps them about a point of the body.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Moments<T> {
    pub mass: T,
    /// The mass times its center.
    pub moment: [T; 3],
    /// The inertia tensor: its lower triangle, by rows.
    pub tensor: [T; 6],
}

clifford_core::__record!([T] Moments<T> where [] { mass: T, moment: [T; 3], tensor: [T; 6] });

impl<T: ConstZero> Moments<T> {
    pub const ZERO: Self = Self { mass: T::ZERO, moment: [T::ZERO; 3], tensor: [T::ZERO; 6] };
}

impl<T: Field + Copy> Moments<T> {
    /// Its inertia tensor about the origin.
    #[inline(always)]
    pub fn about_origin(&self) -> [[T; 3]; 3] {
        let [xx, xy, yy, xz, yz, zz] = self.tensor;
        [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]
    }

    /// Its momentum as `force`, and its angular momentum about the origin as `torque`.
    #[inline(always)]
    pub fn momentum(&self, velocity: Twist<T>) -> Wrench<T> {
        let Twist { angular, linear } = velocity;
        Wrench {
            force: sum(combination([linear], [self.mass]), cross(angular, self.moment)),
            torque: sum(combination(self.about_origin(), angular), cross(self.moment, linear)),
        }
    }

    /// The wrench under which its `velocity` changes at the rate `acceleration`: the equation of
    /// Newton and Euler.
    #[inline(always)]
    pub fn wrench(&self, velocity: Twist<T>, acceleration: Twist<T>) -> Wrench<T> {
        let carried = velocity.bracket_wrench(self.momentum(velocity));
        Wrench::from_force_torque(sum(
            self.momentum(acceleration).to_force_torque(),
            carried.to_force_torque(),
        ))
    }

    /// The body in `frame`, seen from the outer frame.
    #[inline(always)]
    pub fn outer(&self, frame: &Placement<T>) -> Self {
        // With the axes as the columns of `R`, the tensor is `R I Rᵀ`.
        let ([x, y, z], tensor) = (frame.axes, self.about_origin());
        let rows = [[x[0], y[0], z[0]], [x[1], y[1], z[1]], [x[2], y[2], z[2]]];
        let (a, b, c) = (
            combination(tensor, rows[0]),
            combination(tensor, rows[1]),
            combination(tensor, rows[2]),
        );
        let [x, y, z] = rows;
        let tensor = [dot(a, x), dot(b, x), dot(b, y), dot(c, x), dot(c, y), dot(c, z)];
        Self { mass: self.mass, moment: frame.outer_direction(self.moment), tensor }
            .shifted(frame.origin)
    }

    /// The body, moved by `offset`.
    ///
    /// The tensor is `trace(S) - S`, where `S` is the sum of `m p pᵀ` over the body's points. The
    /// move adds `before offsetᵀ + offset afterᵀ` to `S`, with the moment before and after it.
    #[inline(always)]
    pub fn shifted(&self, offset: [T; 3]) -> Self {
        let before = self.moment;
        let after = sum(before, combination([offset], [self.mass]));
        let gain_x = combination([offset, after], [before[0], offset[0]]);
        let gain_y = combination([offset, after], [before[1], offset[1]]);
        let gain_z = combination([offset, after], [before[2], offset[2]]);
        let [xx, xy, yy, xz, yz, zz] = self.tensor;
        let tensor = [
            xx + (gain_y[1] + gain_z[2]),
            xy - gain_y[0],
            yy + (gain_x[0] + gain_z[2]),
            xz - gain_z[0],
            yz - gain_z[1],
            zz + (gain_x[0] + gain_y[1]),
        ];
        Self { mass: self.mass, moment: after, tensor }
    }
}

impl<T: Field> Twist<T> {
    /// How fast `wrench` changes when it is carried along by `self`.
    ///
    /// Books on spatial vectors write it `v ×* f`. For twists it is [`Self::bracket`].
    #[inline(always)]
    pub fn bracket_wrench(self, wrench: Wrench<T>) -> Wrench<T> {
        let twist = Line::from(<[T; 6]>::from(self));
        Wrench::from_element(algebra::carried(twist, wrench.element()))
    }
}

impl<T> From<[T; 10]> for Moments<T> {
    #[inline(always)]
    fn from([mass, x, y, z, xx, xy, yy, xz, yz, zz]: [T; 10]) -> Self {
        Self { mass, moment: [x, y, z], tensor: [xx, xy, yy, xz, yz, zz] }
    }
}

impl<T> From<Moments<T>> for [T; 10] {
    #[inline(always)]
    fn from(moments: Moments<T>) -> Self {
        let Moments { mass, moment: [x, y, z], tensor: [xx, xy, yy, xz, yz, zz] } = moments;
        [mass, x, y, z, xx, xy, yy, xz, yz, zz]
    }
}
