//! The mass of a rigid body, which turns its twists into wrenches.
//!
//! Robots run this in SIMD lanes, so what they use is inlined, and has no closures.

use core::ops::{Add, AddAssign};

use num_traits::ConstZero;

use super::frame::{Frame, combination, cross, dot, sum};
use super::{Line, Motor, Point, Twist, Wrench, algebra};
use crate::euclid::{finite, half, rounding};
use crate::{Field, Real};

/// How the mass of a rigid body is spread, in some frame. Bodies that are joined add up.
///
/// The twists and wrenches of its methods are in that frame too.
///
/// ```
/// use clifford_algebra::pga3::{Inertia, Point, Twist};
///
/// // A mass of 3 on an arm of length 2, which turns about z at one radian a second.
/// let weight = Inertia::new(3.0, Point::new(2.0, 0.0, 0.0), [[0.0; 3]; 3]);
/// let spin = Twist { angular: [0.0, 0.0, 1.0], linear: [0.0; 3] };
/// assert_eq!(weight.kinetic_energy(spin), 6.0);
/// // The arm pulls it inwards.
/// assert_eq!(weight.wrench(spin, Twist::ZERO).force, [-6.0, 0.0, 0.0]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inertia<T> {
    mass: T,
    /// The mass times its center.
    moment: [T; 3],
    /// The inertia tensor about the origin: its lower triangle, by rows.
    tensor: [T; 6],
}

impl<T: ConstZero> Inertia<T> {
    /// No mass.
    pub const ZERO: Self = Self { mass: T::ZERO, moment: [T::ZERO; 3], tensor: [T::ZERO; 6] };
}

impl<T: Field + Copy> Inertia<T> {
    /// A body with this mass, center of mass, and inertia tensor about that center. Only the
    /// tensor's lower triangle is read.
    #[inline]
    pub fn new(mass: T, center: Point<T>, about_center: [[T; 3]; 3]) -> Self {
        let [[xx, _, _], [xy, yy, _], [xz, yz, zz]] = about_center;
        let moment = [T::from_integer(0); 3];
        Self { mass, moment, tensor: [xx, xy, yy, xz, yz, zz] }.shifted(center.into())
    }

    /// Its mass.
    #[inline(always)]
    pub fn mass(&self) -> T {
        self.mass
    }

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

    /// The energy of its motion.
    #[inline]
    pub fn kinetic_energy(&self, velocity: Twist<T>) -> T {
        half(self.momentum(velocity).power(velocity))
    }

    /// The wrench under which its `velocity` changes at the rate `acceleration`: the equation of
    /// Newton and Euler.
    #[inline(always)]
    pub fn wrench(&self, velocity: Twist<T>, acceleration: Twist<T>) -> Wrench<T> {
        let carried = velocity.bracket_wrench(self.momentum(velocity));
        Wrench::from(sum::<T, 6>(self.momentum(acceleration).into(), carried.into()))
    }

    /// The body in `frame`, seen from the outer frame.
    #[inline(always)]
    pub(crate) fn outer(&self, frame: &Frame<T>) -> Self {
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
    fn shifted(&self, offset: [T; 3]) -> Self {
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

impl<T: Real> Inertia<T> {
    /// Its center of mass, or `None` if it has no mass.
    #[inline]
    pub fn center(&self) -> Option<Point<T>> {
        finite(Point::from(self.moment.map(|x| x / self.mass)))
    }

    /// Its inertia tensor about the center of mass, or `None` if it has no mass.
    #[inline]
    pub fn about_center(&self) -> Option<[[T; 3]; 3]> {
        Some(self.shifted(<[T; 3]>::from(self.center()?).map(T::neg)).about_origin())
    }

    /// The velocity at which it has this momentum: the inverse of [`Self::momentum`].
    ///
    /// `None` unless it resists every motion, which a point mass or a thin rod does not.
    pub fn velocity(&self, momentum: Wrench<T>) -> Option<Twist<T>> {
        let center = <[T; 3]>::from(self.center()?);
        let [xx, _, yy, _, _, zz] = self.tensor;
        let size = xx + yy + zz;
        let spin = sum(momentum.torque, cross(momentum.force, center));
        let angular = solve_definite(self.about_center()?, spin, rounding::<T>() * size)?;
        let linear = sum(momentum.force.map(|x| x / self.mass), cross(center, angular));
        finite(Twist { angular, linear }).filter(|_| self.mass > T::zero())
    }

    /// The rate at which its `velocity` changes under `wrench`: the inverse of [`Self::wrench`].
    /// `None` as for [`Self::velocity`].
    #[inline]
    pub fn acceleration(&self, velocity: Twist<T>, wrench: Wrench<T>) -> Option<Twist<T>> {
        self.velocity(wrench - velocity.bracket_wrench(self.momentum(velocity)))
    }
}

/// Solves `matrix x = right` by elimination. `None` if a pivot is not above `least`.
fn solve_definite<T: Real>(mut matrix: [[T; 3]; 3], mut right: [T; 3], least: T) -> Option<[T; 3]> {
    for i in 0..3 {
        let row = Some(matrix[i]).filter(|row| row[i] > least)?;
        for j in [(i + 1) % 3, (i + 2) % 3] {
            let factor = matrix[j][i] / row[i];
            matrix[j] = combination([matrix[j], row], [T::one(), -factor]);
            right[j] = right[j] - factor * right[i];
        }
    }
    Some([0, 1, 2].map(|i| right[i] / matrix[i][i]))
}

impl<T: Field + Copy> Motor<T> {
    /// `inertia`, given in the frame that this motor moves, in the fixed frame.
    #[inline]
    pub fn transform_inertia(&self, inertia: Inertia<T>) -> Inertia<T> {
        inertia.outer(&Frame::new(*self))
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

impl<T: Field + Copy> Add for Inertia<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, rhs: Self) -> Self {
        Self::from(sum::<T, 10>(self.into(), rhs.into()))
    }
}

impl<T: Field + Copy> AddAssign for Inertia<T> {
    #[inline(always)]
    fn add_assign(&mut self, rhs: Self) {
        *self = *self + rhs;
    }
}

/// The ten parameters in which dynamics is linear: the mass, the mass times its center, and the
/// tensor about the origin as `xx, xy, yy, xz, yz, zz`.
impl<T> From<[T; 10]> for Inertia<T> {
    #[inline(always)]
    fn from([mass, x, y, z, xx, xy, yy, xz, yz, zz]: [T; 10]) -> Self {
        Self { mass, moment: [x, y, z], tensor: [xx, xy, yy, xz, yz, zz] }
    }
}

/// The ten parameters, in the order in which an `Inertia` is made from them.
impl<T> From<Inertia<T>> for [T; 10] {
    #[inline(always)]
    fn from(inertia: Inertia<T>) -> Self {
        let Inertia { mass, moment: [x, y, z], tensor: [xx, xy, yy, xz, yz, zz] } = inertia;
        [mass, x, y, z, xx, xy, yy, xz, yz, zz]
    }
}
