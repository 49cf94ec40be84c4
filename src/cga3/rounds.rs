//! Spheres, circles and pairs of points.

use super::{Circle, Line, Plane, Point, PointPair, Sphere, algebra};
use crate::euclid::{dot, finite, largest, least_sine, length, nonzero, rounding, unit};
use crate::{Field, Real};

/// Points as seen from the first of a set, in units of their spread. The wedge of four points has
/// fifth powers of their coordinates, which would soon cancel or leave the range of the scalar.
struct Local<T, const N: usize> {
    others: [Point<T>; N],
    spread: T,
    /// The area or volume that rounding alone could make them span.
    noise: T,
}

impl<T: Real, const N: usize> Local<T, N> {
    /// `None` if one of `others` is `first`.
    fn new(first: Point<T>, others: [Point<T>; N]) -> Option<Self> {
        for other in others {
            nonzero(first.distance(other))?;
        }
        let sine = least_sine(first.position(), others.map(|other| other.position()));
        let spread = largest(others.map(|other| first.distance(other)));
        let others = others.map(|other| Point::from(first.offset_to(other).map(|x| x / spread)));
        let noise = others.iter().fold(sine, |noise, other| noise * length(other.position()));
        Some(Self { others, spread, noise })
    }

    /// The sphere through `first` about the local point `center`.
    fn sphere(&self, first: Point<T>, center: Point<T>) -> Option<Sphere<T>> {
        finite(algebra::sphere_reaching(first.shifted(center.position(), self.spread), first))
    }
}

impl<T: Field> Sphere<T> {
    /// The points at the distance `radius` from `center`.
    #[inline]
    pub fn from_center_radius(center: Point<T>, radius: T) -> Self {
        algebra::sphere_about(center, radius)
    }
}

impl<T: Real> Sphere<T> {
    /// The sphere through four points, or `None` if they are in one plane.
    pub fn from_points(a: Point<T>, b: Point<T>, c: Point<T>, d: Point<T>) -> Option<Self> {
        let local = Local::new(a, [b, c, d])?;
        let [b, c, d] = local.others;
        let sphere = algebra::sphere_through(b, c, d);
        local.sphere(a, sphere.center()?).filter(|_| sphere.w.abs() > local.noise)
    }

    /// The same sphere with `w = 1`, unless it is a plane.
    #[inline]
    fn weighted(self) -> Option<Self> {
        finite(self / nonzero(self.w)?)
    }

    /// The same sphere with the sign that gives meets their documented orientation.
    #[inline]
    pub(super) fn positive(self) -> Self {
        if self.w < T::zero() { -self } else { self }
    }

    /// Its center, or `None` if it is a plane.
    #[inline]
    pub fn center(self) -> Option<Point<T>> {
        let Self { x, y, z, .. } = self.weighted()?;
        Some(Point::from([x, y, z]))
    }

    /// Its radius, or `None` if it is a plane or imaginary.
    #[inline]
    pub fn radius(self) -> Option<T> {
        let sphere = self.weighted()?;
        let center = [sphere.x, sphere.y, sphere.z];
        let (square, error) = (sphere.norm_squared(), rounding::<T>() * dot(center, center));
        (square.is_finite() && square >= -error).then(|| square.max(T::zero()).sqrt())
    }

    /// The circle that it shares with another sphere or a [`Plane`], facing as that plane does or
    /// towards the other center. `None` if they miss, are concentric, or are both planes.
    ///
    /// ```
    /// use clifford_algebra::cga3::{Plane, Point, Sphere};
    ///
    /// let ball = Sphere::from_center_radius(Point::from([0.0, 0.0, 3.0]), 5.0);
    /// let rim = ball.meet(Plane::new(0.0, 0.0, 1.0, 0.0)).unwrap();
    /// assert_eq!((rim.center(), rim.radius()), (Some(Point::default()), Some(4.0)));
    /// ```
    pub fn meet(self, other: impl Into<Self>) -> Option<Circle<T>> {
        let other: Self = other.into();
        let circle = algebra::meet_spheres(self.positive(), other.positive());
        circle.radius().map(|_| circle)
    }

    /// The inverse of `point`: on the same ray from the center, with distances whose product is
    /// the squared radius. A plane mirrors it. `None` for the center, whose inverse is infinity.
    ///
    /// [`Self::transform`] inverts spheres, circles and pairs.
    pub fn invert_point(self, point: Point<T>) -> Option<Point<T>> {
        let Some(center) = self.center() else {
            return Self::from(self.transform(point)?).center();
        };
        // The sandwich would find the distance from the center as a difference of squares.
        let offset = center.offset_to(point);
        let distance = length(offset);
        finite(center.shifted(unit(offset)?, self.weighted()?.norm_squared() / distance))
            .filter(|_| distance > rounding::<T>() * length(center.position()))
    }
}

impl<T: Real> Circle<T> {
    /// The circle through three points, which run anticlockwise as seen from where the normal of
    /// its plane points. `None` if they are on one line.
    pub fn from_points(a: Point<T>, b: Point<T>, c: Point<T>) -> Option<Self> {
        let local = Local::new(a, [b, c])?;
        let [b, c] = local.others;
        let circle = algebra::circle_through(b, c);
        let area = algebra::circle_carrier(circle).normal();
        let plane = Plane::from_point_normal(a, area).filter(|_| length(area) > local.noise)?;
        finite(algebra::meet_spheres(local.sphere(a, circle.center()?)?, Sphere::from(plane)))
    }

    /// The circle about `center` whose plane faces `normal`, or `None` if that is zero.
    pub fn from_center_normal_radius(center: Point<T>, normal: [T; 3], radius: T) -> Option<Self> {
        let plane = Plane::from_point_normal(center, normal)?;
        finite(algebra::meet_spheres(
            Sphere::from_center_radius(center, radius),
            Sphere::from(plane),
        ))
    }

    /// The least sphere that holds it.
    #[inline]
    fn least_sphere(self) -> Option<Sphere<T>> {
        // The formula is quadratic, so a scale far from 1 could overflow.
        let size = nonzero(largest(algebra::circle_carrier(self).normal()))?;
        Some(algebra::circle_sphere(self * size.recip()))
    }

    /// Its center, or `None` if it is a line.
    #[inline]
    pub fn center(self) -> Option<Point<T>> {
        self.least_sphere()?.center()
    }

    /// The distance from its center to its points. `None` if it is imaginary, or
    /// it is a line.
    #[inline]
    pub fn radius(self) -> Option<T> {
        self.least_sphere()?.radius()
    }

    /// The plane of unit norm that it lies in, or `None` if it is a line.
    pub fn plane(self) -> Option<Plane<T>> {
        let plane = algebra::circle_carrier(self);
        finite(plane / nonzero(length(plane.normal()))?)
    }

    /// Where it crosses a sphere or a [`Plane`]. `None` if it misses, or if both are flat.
    ///
    /// A circle that lies in the surface gives `None` too, unless rounding makes it cross.
    pub fn meet(self, sphere: impl Into<Sphere<T>>) -> Option<PointPair<T>> {
        let sphere: Sphere<T> = sphere.into();
        let pair = algebra::meet_circle(self, sphere.positive());
        pair.radius().map(|_| pair)
    }
}

impl<T: Real> PointPair<T> {
    /// The pair of `first` and `second`, or `None` if they are the same.
    pub fn from_points(first: Point<T>, second: Point<T>) -> Option<Self> {
        finite(algebra::pair_through(first, second) / nonzero(first.distance(second))?)
    }

    /// The least sphere that holds it.
    #[inline]
    fn least_sphere(self) -> Option<Sphere<T>> {
        // The formula is quadratic, so a scale far from 1 could overflow.
        let size = nonzero(largest(algebra::pair_carrier(self).direction()))?;
        Some(algebra::pair_sphere(self * size.recip()))
    }

    /// Its center, or `None` if one point is at infinity.
    #[inline]
    pub fn center(self) -> Option<Point<T>> {
        self.least_sphere()?.center()
    }

    /// The distance from its center to its points. `None` if it is imaginary, or
    /// one point is at infinity.
    #[inline]
    pub fn radius(self) -> Option<T> {
        self.least_sphere()?.radius()
    }

    /// The line of unit norm from its first point to its second, or `None` if one is at infinity.
    pub fn line(self) -> Option<Line<T>> {
        let line = algebra::pair_carrier(self);
        finite(line / nonzero(length(line.direction()))?)
    }

    /// Its first and second point, which are the same where a line touches a sphere.
    /// `None` if they are imaginary, or one is at infinity.
    #[inline]
    pub fn points(self) -> Option<[Point<T>; 2]> {
        let (sphere, along) = (self.least_sphere()?, algebra::pair_carrier(self).direction());
        let (center, radius, along) = (sphere.center()?, sphere.radius()?, unit(along)?);
        Some([center.shifted(along, -radius), center.shifted(along, radius)])
    }
}
