//! Twists and wrenches. Both are sums of lines, so the products of lines do all of the work.

use super::{Direction, Line, Motor, Point};
use crate::Real;
use crate::euclid::{self, finite, finite_scalar, half, length};

/// The velocity of a rigid body, or the motion that it makes in unit time.
///
/// ```
/// use clifford_algebra::pga3::{Motor, Point, Twist};
///
/// // Half a turn about the vertical line through (1, 0, 0), rising by 3.
/// let pi = std::f64::consts::PI;
/// let twist = Twist { angular: [0.0, 0.0, pi], linear: [0.0, -pi, 3.0] };
/// let moved = Motor::from_twist(twist).transform(Point::default());
/// assert!(moved.distance(Point::new(2.0, 0.0, 3.0)) < 1e-15);
/// assert_eq!(twist.pitch(), Some(3.0 / pi));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Twist<T> {
    /// The right-handed axis of rotation, with the rate in radians as length.
    pub angular: [T; 3],
    /// The velocity of the body's point at the origin.
    pub linear: [T; 3],
}

/// Forces on a rigid body, added up.
///
/// ```
/// use clifford_algebra::pga3::{Point, Twist, Wrench};
///
/// let push = Wrench::from_point_force(Point::new(2.0, 0.0, 0.0), [0.0, 5.0, 0.0]);
/// let hinge = Twist { angular: [0.0, 0.0, 1.0], linear: [0.0; 3] };
/// assert_eq!(push.power(hinge), 10.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Wrench<T> {
    /// The sum of the forces.
    pub force: [T; 3],
    /// The sum of their moments about the origin.
    pub torque: [T; 3],
}

/// What twists and wrenches share. `$along` is the direction of their line, and `$about` its moment.
macro_rules! screw_methods {
    ($Type:ident, $along:ident, $about:ident) => {
        impl<T: Real> $Type<T> {
            #[inline]
            fn from_element(line: Line<T>) -> Self {
                Self { $along: line.direction().into(), $about: line.moment().into() }
            }

            #[inline]
            fn element(self) -> Line<T> {
                let ([x, y, z], [mx, my, mz]) = (self.$along, self.$about);
                Line { x, y, z, mx, my, mz }
            }

            #[doc = concat!("Its screw axis at unit norm: the line along which `", stringify!($about), "`")]
            #[doc = concat!("is parallel to `", stringify!($along), "`. `None` if that is zero.")]
            pub fn axis(self) -> Option<Line<T>> {
                (self.element() / length(self.$along)).unit()
            }

            #[doc = concat!("`", stringify!($about), "` over `", stringify!($along), "` on its axis,")]
            /// positive for a right-handed screw. `None` if it has no axis.
            pub fn pitch(self) -> Option<T> {
                let line = self.element() / length(self.$along);
                finite_scalar(half((line ^ line).e0123))
            }
        }
    };
}

screw_methods!(Twist, angular, linear);
screw_methods!(Wrench, force, torque);
euclid::twist_methods!(3);

impl<T: Real> Motor<T> {
    /// The right-handed rotation by `angle` radians about `axis`, and the slide by `distance`
    /// along it. `None` if the line has no direction.
    pub fn from_screw(axis: Line<T>, angle: T, distance: T) -> Option<Self> {
        let axis = axis.unit()?;
        let (sin, cos) = half(angle).sin_cos();
        let slide = Self::from_translation((axis.direction() * distance).into());
        finite(slide * Self::project_from(axis * -sin + cos))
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
