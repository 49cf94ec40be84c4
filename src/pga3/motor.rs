//! Building motors, taking them apart, and applying them to many points.

use super::{Bivector, Direction, Line, Motor, Plane, Point, Rotor, Translator, algebra};
use crate::batch::{self, Float};
use crate::euclid::{self, finite};
use crate::{Error, Real};

euclid::rotation::rotor_methods!(|[a, b, c]: [T; 3]| Plane::new(a, b, c, T::zero()));
euclid::motor_methods!(3, x y z w, algebra::add_slide);

impl<T: Real> Motor<T> {
    /// The right-handed rotation by `angle` radians about `axis`, through the origin.
    ///
    /// The axis may have any length. A zero axis gives the identity.
    #[inline]
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Self {
        Rotor::from_axis_angle(axis, angle).into()
    }

    /// The motion that takes `from` onto `to`: the screw about their common perpendicular.
    /// `None` if either has no direction.
    ///
    /// Lines within 8° of opposite are turned round first, as that axis may be far away.
    pub fn between_lines(from: Line<T>, to: Line<T>) -> Option<Self> {
        let (from, to) = (from.unit()?, to.unit()?);
        Self::root_or_flip(Self::project_from(to * from.reverse()), || {
            Self::half_turn(from.project_point(Point::default())?, from.direction())
        })
    }

    /// The motion that takes `from` onto `to`: the rotation about the line where they meet, or
    /// the translation across parallel planes. `None` if either has no normal.
    ///
    /// Planes within 8° of opposite are turned over first, as that line may be far away.
    pub fn between_planes(from: Plane<T>, to: Plane<T>) -> Option<Self> {
        let (from, to) = (from.normalize()?, to.normalize()?);
        Self::root_or_flip(Self::project_from(to * from), || {
            Self::half_turn(from.project_point(Point::default())?, from.normal())
        })
    }

    /// A half turn that keeps `point` and reverses the unit `direction`.
    fn half_turn(point: Point<T>, direction: Direction<T>) -> Option<Self> {
        let axis = euclid::perpendicular(direction.into()).into();
        Line::from_point_direction(point, axis).map(Self::project_from)
    }

    /// The motion with the matrix `[R | t]`, given by rows.
    ///
    /// `None` if `t` is not finite, or [`Rotor::from_matrix`] finds that `R` is no rotation.
    pub fn from_matrix(rows: [[T; 4]; 3]) -> Option<Self> {
        let rotation = Rotor::from_matrix(rows.map(|[x, y, z, _]| [x, y, z]))?;
        finite(Self::from_rotation_translation(rotation, rows.map(|row| row[3])))
    }

    /// The matrix `[R | t]`, by rows, that takes the column `p` to `R p + t`.
    #[inline]
    pub fn to_matrix(&self) -> [[T; 4]; 3] {
        let (rows, offset) = (self.rotation().to_matrix(), self.translation());
        core::array::from_fn(|i| [rows[i][0], rows[i][1], rows[i][2], offset[i]])
    }
}

impl<T: Float> Motor<T> {
    /// Moves each of `points` into `out`, in SIMD lanes. The motor must have unit norm.
    ///
    /// ```
    /// use clifford_algebra::pga3::Motor;
    ///
    /// let mut moved = [[0.0; 3]; 2];
    /// let lift = Motor::from_translation([0.0, 0.0, 5.0]);
    /// lift.transform_points(&[[1.0, 0.0, 0.0], [0.0, 2.0, 1.0]], &mut moved)?;
    /// assert_eq!(moved, [[1.0, 0.0, 5.0], [0.0, 2.0, 6.0]]);
    /// # Ok::<(), clifford_algebra::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the lengths differ, and [`Error::NotInvertible`] if the
    /// rotation is zero or not finite. Nothing is written then.
    pub fn transform_points(&self, points: &[[T; 3]], out: &mut [[T; 3]]) -> Result<(), Error> {
        let points: &[Point<T>] = bytemuck::cast_slice(points);
        batch::transform(self, points, bytemuck::cast_slice_mut::<_, Point<T>>(out))
    }

    /// Moves each of `points` where it is, in SIMD lanes. The motor must have unit norm.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if the rotation is zero or not finite. Nothing is written then.
    pub fn transform_points_in_place(&self, points: &mut [[T; 3]]) -> Result<(), Error> {
        batch::transform_in_place(self, bytemuck::cast_slice_mut::<_, Point<T>>(points))
    }
}
