//! Joining, meeting and measuring points, lines and planes.
//!
//! Each method scales its operands to unit norm first. So no scale overflows, and one threshold
//! on a sine tells what is parallel.

use super::{Direction, Line, Plane, Point, Trivector, algebra};
use crate::Real;
use crate::euclid::{self, finite, finite_scalar, is_in_range, largest, length, rounding};

euclid::point_methods!(3);

/// The point where flats meet, unless they are parallel. `size` is about the product of their norms.
#[inline]
fn crossing<T: Real>(meet: Trivector<T>, size: T) -> Option<Point<T>> {
    let is_clear = is_in_range(size) && meet.e123.abs() > rounding::<T>() * size;
    finite(Point::project_from(meet / meet.e123)).filter(|_| is_clear)
}

impl<T: Real> Point<T> {
    /// The line of unit norm from `self` to `other`, or `None` if they are the same.
    #[inline]
    pub fn join(self, other: Self) -> Option<Line<T>> {
        Line::from_point_direction(self, self.direction_to(other))
    }
}

impl<T: Real> Direction<T> {
    /// The right-handed cross product.
    #[inline]
    #[must_use]
    pub fn cross(self, other: Self) -> Self {
        algebra::cross(self, other)
    }
}

impl<T: Real> Line<T> {
    /// The line of unit norm through `point` along `direction`, or `None` if that is zero.
    #[inline]
    pub fn from_point_direction(point: Point<T>, direction: Direction<T>) -> Option<Self> {
        finite(Self::from(point & direction.unit()?))
    }

    /// The way that it runs, with its norm as length.
    #[inline]
    pub fn direction(self) -> Direction<T> {
        Direction::new(self.x, self.y, self.z)
    }

    /// `p × direction`, for any point `p` on it.
    #[inline]
    pub fn moment(self) -> Direction<T> {
        Direction::new(self.mx, self.my, self.mz)
    }

    /// The same line with a direction of length 1, or `None` if it has none or is not finite.
    #[inline]
    pub fn unit(self) -> Option<Self> {
        finite(Self::project_from(self.normalize()?))
    }

    /// The plane of unit norm through the line and `point`, or `None` if the point is on the line.
    ///
    /// Seen from where its normal points, `point` is to the left of the line.
    pub fn join(self, point: Point<T>) -> Option<Plane<T>> {
        let normal = Plane::from(self.unit()? & point).normal();
        let is_apart = normal.length() > rounding::<T>() * length(point.into());
        // The offset of that plane is a square of lengths, and may be out of range.
        Plane::from_point_normal(point, normal).filter(|_| is_apart)
    }

    /// Where it crosses `plane`, or `None` if they are parallel to within rounding.
    ///
    /// ```
    /// use clifford_algebra::pga3::{Plane, Point};
    ///
    /// let ray = Point::new(0.0, 0.0, 2.0).join(Point::new(1.0, 0.0, 1.0)).unwrap();
    /// let floor = Plane::new(0.0, 0.0, 1.0, 0.0);
    /// assert_eq!(ray.meet(floor), Some(Point::new(2.0, 0.0, 0.0)));
    /// assert_eq!(ray.meet(Plane::new(0.0, 1.0, 0.0, 5.0)), None);
    /// ```
    #[inline]
    pub fn meet(self, plane: Plane<T>) -> Option<Point<T>> {
        let size = largest::<T, 3>(self.direction().into()) * largest(plane.normal().into());
        // Only extreme scales need the roots.
        crossing(self ^ plane, size)
            .or_else(|| crossing(self.unit()? ^ plane.normalize()?, T::one()))
    }

    /// Its point nearest to `point`, or `None` if it has no direction.
    pub fn project_point(self, point: Point<T>) -> Option<Point<T>> {
        finite(algebra::foot_on_line(self.unit()?, point))
    }

    /// Its point nearest to `other`, which is where they cross if they do.
    /// `None` if they are parallel to within rounding.
    pub fn nearest_point(self, other: Self) -> Option<Point<T>> {
        let across = self.direction().unit()?.cross(other.direction().unit()?);
        self.meet(Plane::from(other.unit()? & across)).filter(|_| across.length() > rounding())
    }

    /// The distance to `point`, or `None` if the line has no direction.
    pub fn distance_to_point(self, point: Point<T>) -> Option<T> {
        finite_scalar(Plane::from(self.unit()? & point).normal().length())
    }

    /// The least distance between the lines, parallel or not. `None` if either has no direction.
    pub fn distance(self, other: Self) -> Option<T> {
        let (a, b) = (self.unit()?, other.unit()?);
        let between =
            a.project_point(Point::default())?.direction_to(b.project_point(Point::default())?);
        let across =
            a.direction().cross(b.direction() - a.direction() * a.direction().dot(b.direction()));
        finite_scalar(match across.unit().filter(|_| across.length() > rounding()) {
            Some(across) => between.dot(across).abs(),
            None => between.length(),
        })
    }

    /// The angle from 0 to π between the directions, or `None` if either line has none.
    pub fn angle(self, other: Self) -> Option<T> {
        self.direction().angle(other.direction())
    }

    /// The angle within ±π/2 at which it rises from `plane`, towards the normal.
    /// `None` if either has no direction.
    pub fn angle_to_plane(self, plane: Plane<T>) -> Option<T> {
        let (along, normal) = (self.direction().unit()?, plane.normal().unit()?);
        Some(along.dot(normal).atan2(along.cross(normal).length()))
    }
}

impl<T: Real> Plane<T> {
    /// The plane of unit norm through `point` that faces `normal`, or `None` if that is zero.
    pub fn from_point_normal(point: Point<T>, normal: Direction<T>) -> Option<Self> {
        finite(Self::from(-((Point::<T>::default() & normal.unit()?) | point)))
    }

    /// The plane of unit norm through three points, which run anticlockwise as seen from where
    /// its normal points. `None` if they are on one line.
    pub fn from_points(a: Point<T>, b: Point<T>, c: Point<T>) -> Option<Self> {
        let normal = a.direction_to(b).unit()?.cross(a.direction_to(c).unit()?);
        let tilt = euclid::rounding_tilt(a.into(), [b.into(), c.into()]);
        Self::from_point_normal(a, normal).filter(|_| normal.length() > tilt)
    }

    /// The way that it faces, with its norm as length.
    #[inline]
    pub fn normal(self) -> Direction<T> {
        Direction::new(self.a, self.b, self.c)
    }

    /// The line of unit norm in both planes, along the cross product of their normals.
    /// `None` if they are parallel to within rounding.
    pub fn meet(self, other: Self) -> Option<Line<T>> {
        let line = Line::from(self.normalize()? ^ other.normalize()?);
        line.unit().filter(|_| line.norm() > rounding())
    }

    /// The distance to `point`, positive where the normal points. `None` if it has no normal.
    #[inline]
    pub fn signed_distance(self, point: Point<T>) -> Option<T> {
        finite_scalar((self.normalize()? ^ point).e0123)
    }

    /// The angle from 0 to π between the normals, or `None` if either plane has none.
    pub fn angle(self, other: Self) -> Option<T> {
        self.normal().angle(other.normal())
    }

    /// Its point nearest to `point`, or `None` if it has no normal.
    pub fn project_point(self, point: Point<T>) -> Option<Point<T>> {
        finite(algebra::foot_on_plane(self.normalize()?, point))
    }

    /// The shadow of `line` on it, at unit norm. `None` if they are at right angles.
    pub fn project_line(self, line: Line<T>) -> Option<Line<T>> {
        let upright = self.normalize()? | line.unit()?;
        self.meet(upright).filter(|_| upright.norm() > rounding())
    }

    /// The mirror image of `point`, or `None` if the plane has no normal.
    pub fn reflect_point(self, point: Point<T>) -> Option<Point<T>> {
        finite(Point::project_from(self.normalize()?.sandwich(point)))
    }

    /// The mirror image of `direction`, or `None` if the plane has no normal.
    pub fn reflect_direction(self, direction: Direction<T>) -> Option<Direction<T>> {
        finite(self.normalize()?.sandwich(direction))
    }

    /// The mirror image of `line`, with its direction mirrored. `None` if the plane has no normal.
    pub fn reflect_line(self, line: Line<T>) -> Option<Line<T>> {
        finite(-self.normalize()?.sandwich(line))
    }

    /// The mirror image of `plane`, with its normal mirrored. `None` if `self` has no normal.
    pub fn reflect_plane(self, plane: Self) -> Option<Self> {
        finite(-self.normalize()?.sandwich(plane))
    }
}
