//! Points, and the lines and planes that cut spheres.

use core::array;

use num_traits::ConstZero;

use super::{Line, Plane, Point, PointPair, Sphere, Vector, algebra};
use crate::euclid::{dot, finite, half, length, mix, unit};
use crate::{Field, Real};

impl<T: ConstZero> Point<T> {
    /// The point `(0, 0, 0)`.
    pub const ORIGIN: Self = Self::new(T::ZERO, T::ZERO, T::ZERO, T::ZERO);
}

impl<T: Field> From<[T; 3]> for Point<T> {
    #[inline]
    fn from(position: [T; 3]) -> Self {
        let [x, y, z] = position.clone();
        Self { x, y, z, h: half(dot(position.clone(), position)) }
    }
}

impl<T: Field> Point<T> {
    /// Its coordinates.
    #[inline]
    pub fn position(self) -> [T; 3] {
        [self.x, self.y, self.z]
    }

    /// The square of the distance to `other`, which needs no root.
    #[inline]
    pub fn distance_squared(self, other: Self) -> T {
        let offset = self.offset_to(other);
        dot(offset.clone(), offset)
    }

    /// The share `t` of the way from `self` to `other`, on a straight line.
    #[inline]
    #[must_use]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from(mix(self.position(), other.position(), t))
    }

    #[inline]
    pub(super) fn offset_to(self, other: Self) -> [T; 3] {
        array::from_fn::<_, 3, _>(|i| other[i].clone() - self[i].clone())
    }
}

impl<T: Real> Point<T> {
    /// The point that a multiple of one stands for, such as the result of `transform`. `None` if
    /// its weight `eo` is zero, or it is not finite.
    #[inline]
    pub fn from_weighted(weighted: Vector<T>) -> Option<Self> {
        Sphere::from(weighted).center()
    }

    /// The distance to `other`.
    #[inline]
    pub fn distance(self, other: Self) -> T {
        length(self.offset_to(other))
    }

    /// The point `scale * offset` away.
    #[inline]
    pub(super) fn shifted(self, offset: [T; 3], scale: T) -> Self {
        Self::from(array::from_fn::<_, 3, _>(|i| self[i] + offset[i] * scale))
    }
}

impl<T: Real> Plane<T> {
    /// The plane of unit norm through `point` that faces `normal`, or `None` if that is zero.
    pub fn from_point_normal(point: Point<T>, normal: [T; 3]) -> Option<Self> {
        let [a, b, c] = unit(normal)?;
        finite(algebra::plane_through(point, Self { a, b, c, d: T::zero() }))
    }
}

impl<T: Field> Plane<T> {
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

impl<T: Field> Line<T> {
    /// The way that it runs, with its norm as length.
    #[inline]
    pub fn direction(self) -> [T; 3] {
        [self.x, self.y, self.z]
    }
}
