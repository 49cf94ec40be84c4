//! A motor on slices of points with `AXES` coordinates.

use super::{AXES, Motor, Point};
use crate::Error;
use crate::batch::{self, Float};

impl<T: Float> Motor<T> {
    /// Moves each of `points` into `out`, in SIMD lanes. The motor must have unit norm.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the lengths differ, and [`Error::NotInvertible`] if the
    /// rotation is zero or not finite. Nothing is written then.
    pub fn transform_points(
        &self,
        points: &[[T; AXES]],
        out: &mut [[T; AXES]],
    ) -> Result<(), Error> {
        let points: &[Point<T>] = bytemuck::cast_slice(points);
        batch::transform(self, points, bytemuck::cast_slice_mut::<_, Point<T>>(out))
    }

    /// Moves each of `points` where it is, in SIMD lanes. The motor must have unit norm.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if the rotation is zero or not finite. Nothing is written then.
    pub fn transform_points_in_place(&self, points: &mut [[T; AXES]]) -> Result<(), Error> {
        batch::transform_in_place(self, bytemuck::cast_slice_mut::<_, Point<T>>(points))
    }
}
