//! The mass of a rigid body, which turns its twists into wrenches.

use core::array;
use core::ops::{Add, AddAssign};

use num_traits::{ConstZero, Zero};

use super::moments::Moments;
use super::{Motor, Point, Twist, Wrench};
use crate::euclid::{self, finite, finite_scalar, half, nonzero, rounding};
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
#[derive(Clone, Copy, Debug, Default)]
pub struct Inertia<T> {
    /// A point near the body, so that one far from the origin keeps its digits.
    anchor: [T; 2],
    /// The body with `anchor` as the origin.
    local: Moments<T>,
}

clifford_core::__record!([T] Inertia<T> where [] { anchor: [T; 2], local: Moments<T> });

impl<T: ConstZero> Inertia<T> {
    /// No mass.
    pub const ZERO: Self = Self { anchor: [T::ZERO; 2], local: Moments::ZERO };
}

impl<T: Field + Copy> Inertia<T> {
    /// A body with this mass, center of mass, and moment of inertia about that center.
    #[inline]
    pub fn new(mass: T, center: Point<T>, about_center: T) -> Self {
        let local = Moments { mass, moment: [T::from_integer(0); 2], about_origin: about_center };
        Self { anchor: <[T; 2]>::from(center), local }
    }

    /// Its mass.
    #[inline]
    pub fn mass(&self) -> T {
        self.local.mass
    }

    /// Its moment of inertia about the origin.
    #[inline]
    pub fn about_origin(&self) -> T {
        self.local.shifted(self.anchor).about_origin
    }

    /// Its momentum as `force`, and its angular momentum about the origin as `torque`.
    #[inline]
    pub fn momentum(&self, velocity: Twist<T>) -> Wrench<T> {
        self.local.momentum(velocity.at(self.anchor)).about(self.anchor.map(|x| -x))
    }

    /// The energy of its motion.
    #[inline]
    pub fn kinetic_energy(&self, velocity: Twist<T>) -> T {
        let velocity = velocity.at(self.anchor);
        half(self.local.momentum(velocity).power(velocity))
    }

    /// The wrench under which its `velocity` changes at the rate `acceleration`: the equation of
    /// Newton and Euler.
    #[inline]
    pub fn wrench(&self, velocity: Twist<T>, acceleration: Twist<T>) -> Wrench<T> {
        let wrench = self.local.wrench(velocity.at(self.anchor), acceleration.at(self.anchor));
        wrench.about(self.anchor.map(|x| -x))
    }

    /// The body with `point` as the origin.
    #[inline]
    fn about(&self, point: [T; 2]) -> Moments<T> {
        self.local.shifted(array::from_fn::<_, 2, _>(|i| self.anchor[i] - point[i]))
    }
}

impl<T: Real> Inertia<T> {
    /// Its center of mass, or `None` if it has no mass.
    #[inline]
    pub fn center(&self) -> Option<Point<T>> {
        let offset = self.local_center()?;
        finite(Point::from_fn(|i| self.anchor[i] + offset[i]))
    }

    #[inline]
    fn local_center(&self) -> Option<[T; 2]> {
        let mass = nonzero(self.mass())?;
        finite(self.local.moment.map(|x| x / mass))
    }

    /// Its moment of inertia about the center of mass, or `None` if it has no mass.
    #[inline]
    pub fn about_center(&self) -> Option<T> {
        finite_scalar(self.local.shifted(self.local_center()?.map(|x| -x)).about_origin)
    }

    /// The velocity at which it has this momentum: the inverse of [`Self::momentum`].
    ///
    /// `None` unless it resists every motion, which a point mass does not.
    #[inline]
    pub fn velocity(&self, momentum: Wrench<T>) -> Option<Twist<T>> {
        self.velocity_of_local(momentum.about(self.anchor))
    }

    /// The rate at which its `velocity` changes under `wrench`: the inverse of [`Self::wrench`].
    /// `None` as for [`Self::velocity`].
    #[inline]
    pub fn acceleration(&self, velocity: Twist<T>, wrench: Wrench<T>) -> Option<Twist<T>> {
        let velocity = velocity.at(self.anchor);
        let carried = velocity.bracket_wrench(self.local.momentum(velocity));
        self.velocity_of_local(wrench.about(self.anchor) - carried)
    }

    /// [`Self::velocity`], for a momentum about the anchor.
    fn velocity_of_local(&self, momentum: Wrench<T>) -> Option<Twist<T>> {
        let center = self.local_center().filter(|_| self.mass() > T::zero())?;
        let own = momentum.about(center);
        let least = rounding::<T>() * self.local.about_origin.abs();
        let angular = own.torque / self.about_center().filter(|&moment| moment > least)?;
        let velocity = Twist { angular, linear: own.force.map(|x| x / self.mass()) };
        finite(velocity.at(array::from_fn::<_, 2, _>(|i| -(self.anchor[i] + center[i]))))
    }
}

impl<T: Field + Copy> Motor<T> {
    /// `inertia`, given in the frame that this motor moves, in the fixed frame.
    #[inline]
    pub fn transform_inertia(&self, inertia: Inertia<T>) -> Inertia<T> {
        let local =
            Moments { moment: self.transform_vector(inertia.local.moment), ..inertia.local };
        Inertia { anchor: self.transform_point(inertia.anchor), local }
    }
}

impl<T: Field + Copy> Twist<T> {
    /// The same motion with `point` as the origin.
    #[inline]
    fn at(self, point: [T; 2]) -> Self {
        Self { linear: <[T; 2]>::from(self.velocity_at(Point::from(point))), ..self }
    }
}

impl<T: Field + Copy> Wrench<T> {
    /// The same load with `point` as the origin.
    #[inline]
    fn about(self, point: [T; 2]) -> Self {
        let own = Self::from_point_force(Point::from(point), self.force);
        Self { torque: self.torque - own.torque, ..self }
    }
}

impl<T: Field + Copy + Zero> Add for Inertia<T> {
    type Output = Self;
    #[inline]
    fn add(self, rhs: Self) -> Self {
        let anchor = euclid::nearer_the_heavier(self.anchor, self.mass(), rhs.anchor, rhs.mass());
        let (a, b) = (<[T; 4]>::from(self.about(anchor)), <[T; 4]>::from(rhs.about(anchor)));
        Self { anchor, local: Moments::from(array::from_fn::<_, 4, _>(|i| a[i] + b[i])) }
    }
}

impl<T: Field + Copy + Zero> AddAssign for Inertia<T> {
    #[inline]
    fn add_assign(&mut self, rhs: Self) {
        *self = *self + rhs;
    }
}

/// Whether their parameters about the origin are equal.
impl<T: Field + Copy + PartialEq> PartialEq for Inertia<T> {
    fn eq(&self, other: &Self) -> bool {
        <[T; 4]>::from(*self) == <[T; 4]>::from(*other)
    }
}

/// The four parameters in which dynamics is linear: the mass, the mass times its center, and the
/// moment of inertia about the origin.
impl<T: Field + Copy> From<[T; 4]> for Inertia<T> {
    #[inline]
    fn from(parameters: [T; 4]) -> Self {
        Self { anchor: [T::from_integer(0); 2], local: Moments::from(parameters) }
    }
}

/// The four parameters, in the order in which an `Inertia` is made from them.
impl<T: Field + Copy> From<Inertia<T>> for [T; 4] {
    #[inline]
    fn from(inertia: Inertia<T>) -> Self {
        Self::from(inertia.local.shifted(inertia.anchor))
    }
}
