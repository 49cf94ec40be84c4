//! Joining, meeting and measuring points and lines.

use num_traits::ConstZero;

use super::{Bivector, Direction, Line, Point, algebra};
use crate::euclid::{self, finite, finite_scalar, largest, nonzero, rounding};
use crate::{Field, Real};

impl<T: ConstZero> Point<T> {
    /// The point `(0, 0)`.
    pub const ORIGIN: Self = Self::new(T::ZERO, T::ZERO);
}

impl<T: Real> Point<T> {
    /// The point that a product such as `line ^ line` stands for: its coordinates divided by its
    /// weight `e12`. `None` if that is zero, as it is for parallel lines, or it is not finite.
    #[inline]
    pub fn from_weighted(weighted: Bivector<T>) -> Option<Self> {
        let weight = nonzero(finite_scalar(weighted.e12)?)?;
        finite(Self::project_from(weighted).map(|x| *x / weight))
    }

    /// The line of unit norm from `self` to `other`, or `None` if they are the same.
    #[inline]
    pub fn join(self, other: Self) -> Option<Line<T>> {
        Line::from_point_direction(self, self.direction_to(other))
    }
}

impl<T: Real> Line<T> {
    /// The line of unit norm through `point` along `direction`, or `None` if that is zero.
    #[inline]
    pub fn from_point_direction(point: Point<T>, direction: Direction<T>) -> Option<Self> {
        finite(Self::from(point & direction.unit()?))
    }

    /// Where the lines cross, or `None` if they are parallel to within rounding.
    #[inline]
    pub fn meet(self, other: Self) -> Option<Point<T>> {
        let meet = self ^ other;
        let size = largest([self.a, self.b]) * largest([other.a, other.b]);
        let weighted = <[T; 2]>::from(Point::project_from(meet));
        let point = euclid::crossing(weighted, meet.e12, size, || self.meet_rescaled(other))?;
        Some(Point::from(point))
    }

    #[cold]
    fn meet_rescaled(self, other: Self) -> Option<[T; 2]> {
        let meet = self.normalize()? ^ other.normalize()?;
        let point = Point::from_weighted(meet).filter(|_| meet.e12.abs() > rounding())?;
        Some(<[T; 2]>::from(point))
    }

    /// The distance to `point`, positive on the left. `None` if the line has no direction.
    #[inline]
    pub fn signed_distance(self, point: Point<T>) -> Option<T> {
        finite_scalar((self.normalize()? ^ point).e012)
    }

    /// The angle from 0 to π between the directions, or `None` if either line has none.
    #[inline]
    pub fn angle(self, other: Self) -> Option<T> {
        self.direction().angle(other.direction())
    }

    /// Its point nearest to `point`, or `None` if the line has no direction.
    #[inline]
    pub fn project_point(self, point: Point<T>) -> Option<Point<T>> {
        finite(algebra::foot(self.normalize()?, point))
    }

    /// The mirror image of `point`, or `None` if the line has no direction.
    #[inline]
    pub fn reflect_point(self, point: Point<T>) -> Option<Point<T>> {
        finite(Point::project_from(-self.normalize()?.sandwich(point)))
    }

    /// The mirror image of `direction`, or `None` if the line has no direction.
    #[inline]
    pub fn reflect_direction(self, direction: Direction<T>) -> Option<Direction<T>> {
        finite(-self.normalize()?.sandwich(direction))
    }

    /// The line through the mirror images of the points of `line`, in their order.
    /// `None` if `self` has no direction.
    #[inline]
    pub fn reflect_line(self, line: Self) -> Option<Self> {
        finite(self.normalize()?.sandwich(line))
    }
}

impl<T: Field> Line<T> {
    /// The way that it runs, with its norm as length.
    #[inline]
    pub fn direction(self) -> Direction<T> {
        Direction::new(self.b, -self.a)
    }

    /// The way to its left, with its norm as length.
    #[inline]
    pub fn normal(self) -> Direction<T> {
        Direction::new(self.a, self.b)
    }
}
