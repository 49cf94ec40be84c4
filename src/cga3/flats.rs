//! Points, and the lines and planes that cut spheres.

use core::array;

use super::{Line, Plane, Point, PointPair, Sphere, algebra};
use crate::Real;
use crate::euclid::{dot, finite, half, length, unit};

impl<T: Real> From<[T; 3]> for Point<T> {
    #[inline]
    fn from([x, y, z]: [T; 3]) -> Self {
        Self { x, y, z, h: half(dot([x, y, z], [x, y, z])) }
    }
}

impl<T: Real> Point<T> {
    /// Its coordinates.
    #[inline]
    pub fn position(self) -> [T; 3] {
        [self.x, self.y, self.z]
    }

    /// The distance to `other`.
    #[inline]
    pub fn distance(self, other: Self) -> T {
        length(self.offset_to(other))
    }

    #[inline]
    pub(super) fn offset_to(self, other: Self) -> [T; 3] {
        array::from_fn(|i| other[i] - self[i])
    }

    /// The point `scale * offset` away.
    #[inline]
    pub(super) fn shifted(self, offset: [T; 3], scale: T) -> Self {
        array::from_fn::<T, 3, _>(|i| self[i] + offset[i] * scale).into()
    }
}

impl<T: Real> Plane<T> {
    /// The plane of unit norm through `point` that faces `normal`, or `None` if that is zero.
    pub fn from_point_normal(point: Point<T>, normal: [T; 3]) -> Option<Self> {
        let [a, b, c] = unit(normal)?;
        finite(algebra::plane_through(point, Self { a, b, c, d: T::zero() }))
    }

    /// The way that it faces, with its norm as length.
    #[inline]
    pub fn normal(self) -> [T; 3] {
        [self.a, self.b, self.c]
    }
}

impl<T: Real> Line<T> {
    /// The line of unit norm through `point` along `direction`, or `None` if that is zero.
    #[inline]
    pub fn from_point_direction(point: Point<T>, direction: [T; 3]) -> Option<Self> {
        let [x, y, z] = unit(direction)?;
        finite(algebra::line_through(point, Self { x, y, z, ..Self::default() }))
    }

    /// The way that it runs, with its norm as length.
    #[inline]
    pub fn direction(self) -> [T; 3] {
        [self.x, self.y, self.z]
    }

    /// Where it enters and leaves `sphere`. `None` if it misses, or the sphere is a plane.
    #[inline]
    pub fn meet(self, sphere: Sphere<T>) -> Option<PointPair<T>> {
        let pair = algebra::meet_line(self, sphere.positive());
        // Most rays miss, and the sign of the norm tells so with no division.
        if algebra::pair_norm_squared(pair) < T::zero() {
            None
        } else {
            pair.radius().map(|_| pair)
        }
    }
}
