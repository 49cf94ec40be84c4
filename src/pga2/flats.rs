//! Joining, meeting and measuring points and lines.

use super::{Bivector, Direction, Line, Point, algebra};
use crate::Real;
use crate::euclid::{self, finite, finite_scalar, rounding};

euclid::point_methods!(2);

impl<T: Real> Point<T> {
    /// The line of unit norm from `self` to `other`, or `None` if they are the same.
    pub fn join(self, other: Self) -> Option<Line<T>> {
        Line::from_point_direction(self, self.direction_to(other))
    }
}

impl<T: Real> Line<T> {
    /// The line of unit norm through `point` along `direction`, or `None` if that is zero.
    pub fn from_point_direction(point: Point<T>, direction: Direction<T>) -> Option<Self> {
        finite(Self::from(point & direction.unit()?))
    }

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

    /// Where the lines cross, or `None` if they are parallel to within rounding.
    pub fn meet(self, other: Self) -> Option<Point<T>> {
        let point: Bivector<T> = self.normalize()? ^ other.normalize()?;
        finite(Point::project_from(point / point.e12)).filter(|_| point.e12.abs() > rounding())
    }

    /// The distance to `point`, positive on the left. `None` if the line has no direction.
    pub fn signed_distance(self, point: Point<T>) -> Option<T> {
        finite_scalar((self.normalize()? ^ point).e012)
    }

    /// The angle from 0 to π between the directions, or `None` if either line has none.
    pub fn angle(self, other: Self) -> Option<T> {
        self.direction().angle(other.direction())
    }

    /// Its point nearest to `point`, or `None` if the line has no direction.
    pub fn project_point(self, point: Point<T>) -> Option<Point<T>> {
        finite(algebra::foot(self.normalize()?, point))
    }

    /// The mirror image of `point`, or `None` if the line has no direction.
    pub fn reflect_point(self, point: Point<T>) -> Option<Point<T>> {
        finite(Point::project_from(-self.normalize()?.sandwich(point)))
    }

    /// The mirror image of `direction`, or `None` if the line has no direction.
    pub fn reflect_direction(self, direction: Direction<T>) -> Option<Direction<T>> {
        finite(-self.normalize()?.sandwich(direction))
    }

    /// The line through the mirror images of the points of `line`, in their order.
    /// `None` if `self` has no direction.
    pub fn reflect_line(self, line: Self) -> Option<Self> {
        finite(self.normalize()?.sandwich(line))
    }
}
