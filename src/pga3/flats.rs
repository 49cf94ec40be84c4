//! Joining, meeting and measuring points, lines and planes.
//!
//! Most methods scale their operands to unit norm first. So no scale overflows, and one threshold
//! on a sine tells what is parallel.

use num_traits::ConstZero;

use super::{Direction, Line, Plane, Point, Trivector, algebra};
use crate::euclid::{
    self, finite, finite_scalar, is_all_zero, is_in_range, largest, length, nonzero, rounding,
};
use crate::{Field, Real};

impl<T: ConstZero> Point<T> {
    /// The point `(0, 0, 0)`.
    pub const ORIGIN: Self = Self::new(T::ZERO, T::ZERO, T::ZERO);
}

impl<T: Real> Point<T> {
    /// The point that a product such as `line ^ plane` stands for: its coordinates divided by its
    /// weight `e123`. `None` if that is zero, as it is for parallel flats, or it is not finite.
    #[inline]
    pub fn from_weighted(weighted: Trivector<T>) -> Option<Self> {
        let weight = nonzero(finite_scalar(weighted.e123)?)?;
        finite(Self::project_from(weighted).map(|x| *x / weight))
    }

    /// The line of unit norm from `self` to `other`, or `None` if they are the same.
    #[inline]
    pub fn join(self, other: Self) -> Option<Line<T>> {
        Line::from_point_direction(self, self.direction_to(other))
    }
}

impl<T: Field> Direction<T> {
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

    /// The same line with a direction of length 1, or `None` if it has none or is not finite.
    #[inline(always)]
    pub fn unit(self) -> Option<Self> {
        finite(Self::project_from(self.normalize()?))
    }

    /// A sum of lines, over the length of its direction. `None` if that is zero.
    pub(super) fn per_length(self) -> Option<Self> {
        Some(self / nonzero(self.direction().length())?)
    }

    /// How far a sum of lines slides along its axis for each radian that it turns.
    #[allow(clippy::eq_op, reason = "`^` is the wedge")]
    pub(super) fn pitch(self) -> Option<T> {
        let line = self.per_length()?;
        finite_scalar(euclid::half((line ^ line).e0123))
    }

    /// The plane of unit norm through the line and `point`, or `None` if the point is on the line.
    ///
    /// Seen from where its normal points, `point` is to the left of the line.
    #[inline]
    pub fn join(self, point: Point<T>) -> Option<Plane<T>> {
        let normal = Plane::from(self.unit()? & point).normal();
        let is_apart = normal.length() > rounding::<T>() * length(<[T; 3]>::from(point));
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
    #[inline(always)]
    pub fn meet(self, plane: Plane<T>) -> Option<Point<T>> {
        let meet = self ^ plane;
        let size = largest([self.x, self.y, self.z]) * largest([plane.a, plane.b, plane.c]);
        let weighted = <[T; 3]>::from(Point::project_from(meet));
        let point = euclid::crossing(weighted, meet.e123, size, || self.meet_rescaled(plane))?;
        Some(Point::from(point))
    }

    #[cold]
    fn meet_rescaled(self, plane: Plane<T>) -> Option<[T; 3]> {
        let meet = self.unit()? ^ plane.normalize()?;
        let point = Point::from_weighted(meet).filter(|_| meet.e123.abs() > rounding())?;
        Some(<[T; 3]>::from(point))
    }

    /// Its point nearest to `point`, or `None` if it has no direction.
    #[inline(always)]
    pub fn project_point(self, point: Point<T>) -> Option<Point<T>> {
        // A part of the moment that lies along the line drops out, so it need not be removed.
        let square = self.direction().dot(self.direction());
        let line = if is_in_range(square) { self * square.sqrt().recip() } else { self.unit()? };
        finite(algebra::foot_on_line(line, point))
    }

    /// Its point nearest to `other`, which is where they cross if they do.
    /// `None` if they are parallel to within rounding.
    #[inline]
    pub fn nearest_point(self, other: Self) -> Option<Point<T>> {
        let across = self.direction().unit()?.cross(other.direction().unit()?);
        self.meet(Plane::from(other.unit()? & across)).filter(|_| across.length() > rounding())
    }

    /// The distance to `point`, or `None` if the line has no direction.
    #[inline(always)]
    pub fn distance_to_point(self, point: Point<T>) -> Option<T> {
        finite_scalar(Plane::from(self.unit()? & point).normal().length())
    }

    /// The least distance between the lines, parallel or not. `None` if either has no direction.
    #[inline]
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
    #[inline]
    pub fn angle(self, other: Self) -> Option<T> {
        self.direction().angle(other.direction())
    }

    /// The angle within ±π/2 at which it rises from `plane`, towards the normal.
    /// `None` if either has no direction.
    #[inline]
    pub fn angle_to_plane(self, plane: Plane<T>) -> Option<T> {
        let (along, normal) = (self.direction().unit()?, plane.normal().unit()?);
        Some(along.dot(normal).atan2(along.cross(normal).length()))
    }
}

impl<T: Field> Line<T> {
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
}

impl<T: Real> Plane<T> {
    /// The plane of unit norm through `point` that faces `normal`, or `None` if that is zero.
    #[inline]
    pub fn from_point_normal(point: Point<T>, normal: Direction<T>) -> Option<Self> {
        finite(algebra::plane_through(point, normal.unit()?))
    }

    /// The plane of unit norm through three points, which run anticlockwise as seen from where
    /// its normal points. `None` if they are on one line, to within rounding.
    #[inline(always)]
    pub fn from_points(a: Point<T>, b: Point<T>, c: Point<T>) -> Option<Self> {
        let (u, v) = (a.direction_to(b), a.direction_to(c));
        let normal = u.cross(v);
        let (area_squared, uu, vv) = (normal.dot(normal), u.dot(u), v.dot(v));
        // A sine above `√epsilon` is never put down to rounding.
        if is_in_range(area_squared) && area_squared > T::epsilon() * uu * vv {
            let area = area_squared.sqrt();
            finite(algebra::plane_through(a, normal.map(|x| *x / area)))
        } else if is_all_zero(<[T; 3]>::from(normal)) && is_in_range((uu + vv) * (uu + vv)) {
            None
        } else {
            // Copies, or the common case would keep its values in memory for this call.
            let [a, b, c] = [a, b, c].map(|point| point.map(|x| *x));
            Some(Self::from_thin_or_extreme_points(a, b, c)?.map(|x| *x))
        }
    }

    #[cold]
    fn from_thin_or_extreme_points(a: Point<T>, b: Point<T>, c: Point<T>) -> Option<Self> {
        let normal = a.direction_to(b).unit()?.cross(a.direction_to(c).unit()?);
        let [corner, b, c] = [a, b, c].map(<[T; 3]>::from);
        let least_sine = euclid::least_sine(corner, [b, c]);
        Self::from_point_normal(a, normal).filter(|_| normal.length() > least_sine)
    }

    /// The line of unit norm in both planes, along the cross product of their normals.
    /// `None` if they are parallel to within rounding.
    #[inline(always)]
    pub fn meet(self, other: Self) -> Option<Line<T>> {
        let line = Line::from(self.normalize()? ^ other.normalize()?);
        line.unit().filter(|_| line.norm() > rounding())
    }

    /// The distance to `point`, positive where the normal points. `None` if it has no normal.
    #[inline(always)]
    pub fn signed_distance(self, point: Point<T>) -> Option<T> {
        finite_scalar((self.normalize()? ^ point).e0123)
    }

    /// The angle from 0 to π between the normals, or `None` if either plane has none.
    #[inline]
    pub fn angle(self, other: Self) -> Option<T> {
        self.normal().angle(other.normal())
    }

    /// Its point nearest to `point`, or `None` if it has no normal.
    #[inline(always)]
    pub fn project_point(self, point: Point<T>) -> Option<Point<T>> {
        finite(algebra::foot_on_plane(self.normalize()?, point))
    }

    /// The shadow of `line` on it, at unit norm. `None` if they are at right angles.
    #[inline]
    pub fn project_line(self, line: Line<T>) -> Option<Line<T>> {
        let upright = self.normalize()? | line.unit()?;
        self.meet(upright).filter(|_| upright.norm() > rounding())
    }

    /// The mirror image of `point`, or `None` if the plane has no normal.
    #[inline]
    pub fn reflect_point(self, point: Point<T>) -> Option<Point<T>> {
        finite(Point::project_from(self.normalize()?.sandwich(point)))
    }

    /// The mirror image of `direction`, or `None` if the plane has no normal.
    #[inline]
    pub fn reflect_direction(self, direction: Direction<T>) -> Option<Direction<T>> {
        finite(self.normalize()?.sandwich(direction))
    }

    /// The mirror image of `line`, with its direction mirrored. `None` if the plane has no normal.
    #[inline]
    pub fn reflect_line(self, line: Line<T>) -> Option<Line<T>> {
        finite(-self.normalize()?.sandwich(line))
    }

    /// The mirror image of `plane`, with its normal mirrored. `None` if `self` has no normal.
    #[inline]
    pub fn reflect_plane(self, plane: Self) -> Option<Self> {
        finite(-self.normalize()?.sandwich(plane))
    }
}

impl<T: Field> Plane<T> {
    /// The way that it faces, with its norm as length.
    #[inline]
    pub fn normal(self) -> Direction<T> {
        Direction::new(self.a, self.b, self.c)
    }
}
