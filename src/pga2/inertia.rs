//! The mass of a rigid body, which turns its twists into wrenches.

use core::array;
use core::ops::{Add, AddAssign};

use num_traits::ConstZero;

use super::{Direction, Motor, Point, Twist, Wrench};
use crate::euclid::{dot, finite, finite_scalar, half, rounding};
use crate::{Field, Real};

/// How the mass of a rigid body is spread, in some frame. Bodies that are joined add up.
///
/// The twists and wrenches of its methods are in that frame too.
///
/// ```
/// use clifford_algebra::pga2::{Inertia, Point, Twist};
///
/// // A mass of 3 on an arm of length 2, which turns at one radian a second.
/// let weight = Inertia::new(3.0, Point::new(2.0, 0.0), 0.0);
/// let spin = Twist { angular: 1.0, linear: [0.0; 2] };
/// assert_eq!(weight.kinetic_energy(spin), 6.0);
/// // The arm pulls it inwards.
/// assert_eq!(weight.wrench(spin, Twist::ZERO).force, [-6.0, 0.0]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inertia<T> {
    mass: T,
    /// The mass times its center.
    moment: [T; 2],
    about_origin: T,
}

impl<T: ConstZero> Inertia<T> {
    /// No mass.
    pub const ZERO: Self =
        Self { mass: T::ZERO, moment: [T::ZERO, T::ZERO], about_origin: T::ZERO };
}

impl<T: Field + Copy> Inertia<T> {
    /// A body with this mass, center of mass, and moment of inertia about that center.
    #[inline]
    pub fn new(mass: T, center: Point<T>, about_center: T) -> Self {
        let moment = [T::from_integer(0), T::from_integer(0)];
        Self { mass, moment, about_origin: about_center }.shifted(<[T; 2]>::from(center))
    }

    /// Its mass.
    #[inline]
    pub fn mass(&self) -> T {
        self.mass
    }

    /// Its moment of inertia about the origin.
    #[inline]
    pub fn about_origin(&self) -> T {
        self.about_origin
    }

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

    /// The energy of its motion.
    #[inline]
    pub fn kinetic_energy(&self, velocity: Twist<T>) -> T {
        half(self.momentum(velocity).power(velocity))
    }

    /// The wrench under which its `velocity` changes at the rate `acceleration`: the equation of
    /// Newton and Euler.
    #[inline]
    pub fn wrench(&self, velocity: Twist<T>, acceleration: Twist<T>) -> Wrench<T> {
        self.momentum(acceleration) + velocity.bracket_wrench(self.momentum(velocity))
    }

    /// The body, moved by `offset`. That adds `m (p + (p + offset)) · offset` to each `m p · p`.
    #[inline]
    fn shifted(&self, offset: [T; 2]) -> Self {
        let moment = array::from_fn::<_, 2, _>(|i| self.moment[i] + offset[i] * self.mass);
        let gain = dot(self.moment, offset) + dot(moment, offset);
        Self { mass: self.mass, moment, about_origin: self.about_origin + gain }
    }
}

impl<T: Real> Inertia<T> {
    /// Its center of mass, or `None` if it has no mass.
    #[inline]
    pub fn center(&self) -> Option<Point<T>> {
        finite(Point::from(self.moment.map(|x| x / self.mass)))
    }

    /// Its moment of inertia about the center of mass, or `None` if it has no mass.
    #[inline]
    pub fn about_center(&self) -> Option<T> {
        finite_scalar(self.about_origin - dot(self.moment, <[T; 2]>::from(self.center()?)))
    }

    /// The velocity at which it has this momentum: the inverse of [`Self::momentum`].
    ///
    /// `None` unless it resists every motion, which a point mass does not.
    #[inline]
    pub fn velocity(&self, momentum: Wrench<T>) -> Option<Twist<T>> {
        let (center, about_center) = (self.center()?, self.about_center()?);
        let to_center = Motor::from_translation(<[T; 2]>::from(center));
        let own = to_center.reverse().transform_wrench(momentum);
        let linear = own.force.map(|x| x / self.mass);
        let velocity =
            to_center.transform_twist(Twist { angular: own.torque / about_center, linear });
        let resists = self.mass > T::zero() && about_center > rounding::<T>() * self.about_origin;
        if resists { finite(velocity) } else { None }
    }

    /// The rate at which its `velocity` changes under `wrench`: the inverse of [`Self::wrench`].
    /// `None` as for [`Self::velocity`].
    #[inline]
    pub fn acceleration(&self, velocity: Twist<T>, wrench: Wrench<T>) -> Option<Twist<T>> {
        self.velocity(wrench - velocity.bracket_wrench(self.momentum(velocity)))
    }
}

impl<T: Field + Copy> Motor<T> {
    /// `inertia`, given in the frame that this motor moves, in the fixed frame.
    #[inline]
    pub fn transform_inertia(&self, inertia: Inertia<T>) -> Inertia<T> {
        let moment = <[T; 2]>::from(self.rotation().transform(Direction::from(inertia.moment)));
        Inertia { moment, ..inertia }.shifted(self.translation())
    }
}

impl<T: Field + Copy> Add for Inertia<T> {
    type Output = Self;
    #[inline]
    fn add(self, rhs: Self) -> Self {
        let (a, b) = (<[T; 4]>::from(self), <[T; 4]>::from(rhs));
        Self::from(array::from_fn::<_, 4, _>(|i| a[i] + b[i]))
    }
}

impl<T: Field + Copy> AddAssign for Inertia<T> {
    #[inline]
    fn add_assign(&mut self, rhs: Self) {
        *self = *self + rhs;
    }
}

/// The four parameters in which dynamics is linear: the mass, the mass times its center, and the
/// moment of inertia about the origin.
impl<T> From<[T; 4]> for Inertia<T> {
    #[inline]
    fn from([mass, x, y, about_origin]: [T; 4]) -> Self {
        Self { mass, moment: [x, y], about_origin }
    }
}

/// The four parameters, in the order in which an `Inertia` is made from them.
impl<T> From<Inertia<T>> for [T; 4] {
    #[inline]
    fn from(inertia: Inertia<T>) -> Self {
        let [x, y] = inertia.moment;
        [inertia.mass, x, y, inertia.about_origin]
    }
}
