//! Twists, which are weighted points.

use num_traits::ConstZero;

use super::{AXES, Bivector, Direction, Line, Motor, Point, Wrench};
use crate::Field;

type Screw<T> = Twist<T>;
const LEN: usize = 3;

#[path = "../euclid/methods/calculus.rs"]
mod calculus;
#[path = "../euclid/methods/linear.rs"]
mod linear;
#[path = "../euclid/methods/twists.rs"]
mod methods;

/// The velocity of a rigid body, or the motion that it makes in unit time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Twist<T> {
    /// The rate of rotation in radians, from x towards y.
    pub angular: T,
    /// The velocity of the body's point at the origin.
    pub linear: [T; 2],
}

impl<T: ConstZero> Twist<T> {
    /// Rest.
    pub const ZERO: Self = Self { angular: T::ZERO, linear: [T::ZERO, T::ZERO] };
}

impl<T> Twist<T> {
    #[inline(always)]
    fn from_element(bivector: Bivector<T>) -> Self {
        Self { angular: bivector.e12, linear: [bivector.e01, bivector.e02] }
    }

    #[inline(always)]
    fn element(self) -> Bivector<T> {
        let [e01, e02] = self.linear;
        Bivector { e01, e02, e12: self.angular }
    }
}

impl<T: Field> Twist<T> {
    /// How fast `wrench` changes when it is carried along by `self`.
    ///
    /// Books on spatial vectors write it `v ×* f`. For twists it is [`Self::bracket`].
    #[inline]
    pub fn bracket_wrench(self, wrench: Wrench<T>) -> Wrench<T> {
        Wrench::from_element(Line::project_from(wrench.element().commutator(self.element())))
    }

    /// `other` times a function of the square of `self`. In the plane that has no null part, so
    /// the function's slope plays no role.
    #[inline(always)]
    fn weigh(self, other: Self, [value, _]: [T; 2]) -> Self {
        other * value
    }
}

/// `angular`, and then `linear`.
impl<T> From<[T; 3]> for Twist<T> {
    #[inline]
    fn from([angular, x, y]: [T; 3]) -> Self {
        Self { angular, linear: [x, y] }
    }
}

/// `angular`, and then `linear`.
impl<T> From<Twist<T>> for [T; 3] {
    #[inline]
    fn from(twist: Twist<T>) -> Self {
        let [x, y] = twist.linear;
        [twist.angular, x, y]
    }
}

/// The bivector is the center of rotation, with `angular` as its weight.
impl<T> From<Bivector<T>> for Twist<T> {
    #[inline]
    fn from(bivector: Bivector<T>) -> Self {
        Self::from_element(bivector)
    }
}

/// The bivector `B` whose motion in unit time is `exp(-B / 2)`.
impl<T> From<Twist<T>> for Bivector<T> {
    #[inline]
    fn from(twist: Twist<T>) -> Self {
        twist.element()
    }
}
