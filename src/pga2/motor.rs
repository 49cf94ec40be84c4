//! Building motors and taking them apart.

use super::{Bivector, Direction, Line, Motor, Point, Rotor, Translator, algebra};
use crate::Real;
use crate::euclid::{self, finite, half};

euclid::group_methods!(Rotor, z w);
euclid::motor_methods!(2, z w);

impl<T: Real> Rotor<T> {
    /// The rotation by `angle` radians, from x towards y.
    #[inline]
    pub fn from_angle(angle: T) -> Self {
        let (sin, cos) = half(angle).sin_cos();
        Self::new(sin, cos)
    }

    /// Its angle, within ±π.
    pub fn angle(&self) -> T {
        let short = self.aligned_with(&Self::default());
        short.z.atan2(short.w.abs()) * T::from_integer(2)
    }

    /// The rotation with this matrix, given by rows.
    ///
    /// `None` if it is no rotation, because it scales, shears or mirrors. Entries may be off by
    /// about 0.001, so one that was printed to four decimals is taken.
    pub fn from_matrix([[xx, xy], [yx, yy]]: [[T; 2]; 2]) -> Option<Self> {
        let angle = (yx - xy).atan2(xx + yy);
        let (sin, cos) = angle.sin_cos();
        let is_close = |error: &T| error.abs() <= euclid::matrix_tolerance();
        let errors = [xx - cos, xy + sin, yx - sin, yy - cos];
        errors.iter().all(is_close).then(|| Self::from_angle(angle))
    }

    /// The matrix, by rows, that turns column vectors.
    #[inline]
    pub fn to_matrix(&self) -> [[T; 2]; 2] {
        let Direction { x: cos, y: sin } = algebra::x_axis(*self);
        [[cos, -sin], [sin, cos]]
    }

    /// The rotation that turns `from` to point along `to`. `None` if either is zero or not finite.
    pub fn between(from: [T; 2], to: [T; 2]) -> Option<Self> {
        let mirror = |v| euclid::unit(v).map(|[a, b]| Line::new(a, b, T::zero()));
        let twice = Self::project_from(mirror(to)? * mirror(from)?);
        Some(Self::from_angle(twice.z.atan2(twice.w)))
    }
}

impl<T: Real> Motor<T> {
    /// The rotation by `angle` radians about the origin.
    #[inline]
    pub fn from_angle(angle: T) -> Self {
        Rotor::from_angle(angle).into()
    }

    /// The rotation by `angle` radians about `center`.
    pub fn from_center_angle(center: Point<T>, angle: T) -> Self {
        let (sin, cos) = half(angle).sin_cos();
        Self::project_from(center * -sin + cos)
    }

    /// The point that it turns about, or `None` for a translation.
    pub fn center(&self) -> Option<Point<T>> {
        finite(Point::project_from(self.bivector_part() / -self.z))
    }

    /// The motion that takes `from` onto `to`: the rotation about the point where they cross, or
    /// the translation across parallel lines. `None` if either has no direction.
    ///
    /// Lines within 8° of opposite are turned round first, as that point may be far away.
    pub fn between_lines(from: Line<T>, to: Line<T>) -> Option<Self> {
        let (from, to) = (from.normalize()?, to.normalize()?);
        Self::root_or_flip(Self::project_from(to * from), || {
            Some(Self::project_from(from.project_point(Point::default())?))
        })
    }

    /// The motion with the matrix `[R | t]`, given by rows.
    ///
    /// `None` if `t` is not finite, or [`Rotor::from_matrix`] finds that `R` is no rotation.
    pub fn from_matrix([[xx, xy, x], [yx, yy, y]]: [[T; 3]; 2]) -> Option<Self> {
        finite(Self::from_rotation_translation(Rotor::from_matrix([[xx, xy], [yx, yy]])?, [x, y]))
    }

    /// The matrix `[R | t]`, by rows, that takes the column `p` to `R p + t`.
    #[inline]
    pub fn to_matrix(&self) -> [[T; 3]; 2] {
        let ([[xx, xy], [yx, yy]], [x, y]) = (self.rotation().to_matrix(), self.translation());
        [[xx, xy, x], [yx, yy, y]]
    }
}
