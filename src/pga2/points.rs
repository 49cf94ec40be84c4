//! Measuring and mixing points and directions.

use super::{Direction, Point};
use crate::euclid::coordinates::Coordinates;
use crate::{Field, Real, euclid};

impl<T: Clone> Point<T> {
    /// Its coordinates, which print as `(x, y)` and not as a sum of blades.
    #[inline]
    pub fn coordinates(&self) -> Coordinates<T, 2> {
        Coordinates([self.x.clone(), self.y.clone()])
    }
}

impl<T: Field> Point<T> {
    /// The displacement from `self` to `other`, which is `other - self`.
    #[inline]
    pub fn direction_to(self, other: Self) -> Direction<T> {
        other - self
    }

    /// The square of the distance to `other`, which needs no root.
    #[inline]
    pub fn distance_squared(self, other: Self) -> T {
        self.direction_to(other).length_squared()
    }

    /// The share `t` of the way from `self` to `other`.
    #[inline]
    #[must_use]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from(euclid::mix(<[T; 2]>::from(self), <[T; 2]>::from(other), t))
    }
}

impl<T: Real> Point<T> {
    /// The distance to `other`.
    #[inline(always)]
    pub fn distance(self, other: Self) -> T {
        self.direction_to(other).length()
    }
}

impl<T: Clone> Direction<T> {
    /// Its coordinates, which print as `(x, y)` and not as a sum of blades.
    #[inline]
    pub fn coordinates(&self) -> Coordinates<T, 2> {
        Coordinates([self.x.clone(), self.y.clone()])
    }
}

impl<T: Field> Direction<T> {
    /// The dot product.
    #[inline]
    pub fn dot(self, other: Self) -> T {
        self.dual() | other.dual()
    }

    /// The square of its Euclidean length, which needs no root.
    #[inline]
    pub fn length_squared(self) -> T {
        self.clone().dot(self)
    }

    /// The share `t` of the way from `self` to `other`.
    #[inline]
    #[must_use]
    pub fn lerp(self, other: Self, t: T) -> Self {
        Self::from(euclid::mix(<[T; 2]>::from(self), <[T; 2]>::from(other), t))
    }
}

impl<T: Real> Direction<T> {
    /// Its Euclidean length.
    #[inline(always)]
    pub fn length(self) -> T {
        euclid::length(<[T; 2]>::from(self))
    }

    /// The same direction at length 1, or `None` if it is zero or not finite.
    #[inline(always)]
    #[doc(alias = "try_normalize")]
    pub fn unit(self) -> Option<Self> {
        Some(Self::from(euclid::unit(<[T; 2]>::from(self))?))
    }

    /// The lesser of each pair of coordinates.
    #[inline]
    #[must_use]
    pub fn min(self, other: Self) -> Self {
        Self::from_fn(|i| self[i].min(other[i]))
    }

    /// The greater of each pair of coordinates.
    #[inline]
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        Self::from_fn(|i| self[i].max(other[i]))
    }

    /// The magnitude of each coordinate.
    #[inline]
    #[must_use]
    pub fn abs(self) -> Self {
        Self::from_fn(|i| self[i].abs())
    }

    /// The angle to `other`, from 0 to π. `None` if either is zero or not finite.
    #[inline(always)]
    pub fn angle(self, other: Self) -> Option<T> {
        let (a, b) = (<[T; 2]>::from(self), <[T; 2]>::from(other));
        euclid::angle(a, b, self.dot(other), (self.dual() ^ other.dual()).norm_squared())
    }
}
