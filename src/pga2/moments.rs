//! A body's mass as the four numbers in which dynamics is linear.

use core::array;

use num_traits::ConstZero;

use super::{Direction, Point, Twist, Wrench};
use crate::Field;
use crate::euclid::dot;

/// The moments of a body's mass about the origin.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moments<T> {
    pub mass: T,
    /// The mass times its center.
    pub moment: [T; 2],
    pub about_origin: T,
}

clifford_core::__record!([T] Moments<T> where [] { mass: T, moment: [T; 2], about_origin: T });

impl<T: ConstZero> Moments<T> {
    pub const ZERO: Self = Self { mass: T::ZERO, moment: [T::ZERO; 2], about_origin: T::ZERO };
}

impl<T: Field + Copy> Moments<T> {
    /// Its momentum as `force`, and its angular momentum about the origin as `torque`.
    #[inline]
    pub fn momentum(&self, velocity: Twist<T>) -> Wrench<T> {
        // Both of the terms in the center are linear in it, so they take it with its mass.
        let (moment, zero) = (Point::from(self.moment), T::from_integer(0));
        let swing = Twist { angular: velocity.angular, linear: [zero, zero] }.velocity_at(moment);
        let carried = Wrench::from_point_force(moment, velocity.linear);
        Wrench {
            force: <[T; 2]>::from(Direction::from(velocity.linear) * self.mass + swing),
            torque: self.about_origin * velocity.angular + carried.torque,
        }
    }

    /// The wrench under which its `velocity` changes at the rate `acceleration`: the equation of
    /// Newton and Euler.
    #[inline]
    pub fn wrench(&self, velocity: Twist<T>, acceleration: Twist<T>) -> Wrench<T> {
        self.momentum(acceleration) + velocity.bracket_wrench(self.momentum(velocity))
    }

    /// The body, moved by `offset`. That adds `m (p + (p + offset)) · offset` to each `m p · p`.
    #[inline]
    pub fn shifted(&self, offset: [T; 2]) -> Self {
        let moment = array::from_fn::<_, 2, _>(|i| self.moment[i] + offset[i] * self.mass);
        let gain = dot(self.moment, offset) + dot(moment, offset);
        Self { mass: self.mass, moment, about_origin: self.about_origin + gain }
    }
}

impl<T> From<[T; 4]> for Moments<T> {
    #[inline]
    fn from([mass, x, y, about_origin]: [T; 4]) -> Self {
        Self { mass, moment: [x, y], about_origin }
    }
}

impl<T> From<Moments<T>> for [T; 4] {
    #[inline]
    fn from(moments: Moments<T>) -> Self {
        let [x, y] = moments.moment;
        [moments.mass, x, y, moments.about_origin]
    }
}
