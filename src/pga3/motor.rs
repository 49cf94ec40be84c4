//! Building motors and applying them.

use super::{Motor, Point};
use crate::batch::{self, Float};
use crate::{Error, Real};

impl<T: Real> Motor<T> {
    /// The right-handed rotation by `angle` radians about `axis`, through the origin.
    ///
    /// The axis may have any length. A zero axis gives the identity.
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Self {
        // Dividing by the largest component first keeps tiny and huge axes finite.
        let largest = axis[0].abs().max(axis[1].abs()).max(axis[2].abs());
        if axis.iter().all(T::is_zero) {
            return Self::default();
        }
        let [x, y, z] = axis.map(|component| component / largest);
        let (sin, cos) = (angle / T::from_integer(2)).sin_cos();
        let scale = sin / (x * x + y * y + z * z).sqrt();
        Self { x: x * scale, y: y * scale, z: z * scale, w: cos, ..Self::default() }
    }

    /// The translation by `offset`.
    #[inline]
    pub fn from_translation(offset: [T; 3]) -> Self {
        let [dx, dy, dz] = offset.map(|component| component / T::from_integer(2));
        Self { dx, dy, dz, ..Self::default() }
    }
}

impl<T: Float> Motor<T> {
    /// Moves each of `points` into `out`.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the lengths differ, and [`Error::NotInvertible`] if the
    /// rotation is zero or not finite. Nothing is written then.
    pub fn transform_points(&self, points: &[[T; 3]], out: &mut [[T; 3]]) -> Result<(), Error> {
        let points: &[Point<T>] = bytemuck::cast_slice(points);
        batch::transform(self, points, bytemuck::cast_slice_mut::<_, Point<T>>(out))
    }

    /// Moves each of `points` where it is.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if the rotation is zero or not finite. Nothing is written then.
    pub fn transform_points_in_place(&self, points: &mut [[T; 3]]) -> Result<(), Error> {
        batch::transform_in_place(self, bytemuck::cast_slice_mut::<_, Point<T>>(points))
    }
}
