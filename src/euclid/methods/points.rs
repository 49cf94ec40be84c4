//! Points and directions with `AXES` coordinates.

use super::{AXES, Direction, Point};
use crate::{Field, Real, euclid};

impl<T: Field> Point<T> {
    /// The displacement from `self` to `other`, so that `self + it` is `other`.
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
        Self::from(euclid::mix(<[T; AXES]>::from(self), <[T; AXES]>::from(other), t))
    }
}

impl<T: Real> Point<T> {
    /// The distance to `other`.
    #[inline(always)]
    pub fn distance(self, other: Self) -> T {
        self.direction_to(other).length()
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
        Self::from(euclid::mix(<[T; AXES]>::from(self), <[T; AXES]>::from(other), t))
    }
}

impl<T: Real> Direction<T> {
    /// Its Euclidean length.
    #[inline(always)]
    pub fn length(self) -> T {
        euclid::length(<[T; AXES]>::from(self))
    }

    /// The same direction at length 1, or `None` if it is zero or not finite.
    #[inline(always)]
    #[doc(alias = "try_normalize")]
    pub fn unit(self) -> Option<Self> {
        Some(Self::from(euclid::unit(<[T; AXES]>::from(self))?))
    }

    /// The angle to `other`, from 0 to π. `None` if either is zero or not finite.
    #[inline(always)]
    pub fn angle(self, other: Self) -> Option<T> {
        let (a, b) = (<[T; AXES]>::from(self), <[T; AXES]>::from(other));
        euclid::angle(a, b, self.dot(other), (self.dual() ^ other.dual()).norm_squared())
    }
}
