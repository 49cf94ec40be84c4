//! A motor on slices of points with `AXES` coordinates.

use bytemuck::{cast_ref, cast_slice, cast_slice_mut};

use super::{AXES, Motor, MotorMatrix, Point};
use crate::Error;
use crate::batch::{self, Float};
use crate::euclid::is_in_range;

/// Up to this many points, a plain loop is done before a batch has chosen its instructions.
const FEW: usize = 32;

impl<T: Float> Motor<T> {
    /// Moves each of `points` into `out`, in SIMD lanes. The motor must have unit norm.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the lengths differ, and [`Error::NotInvertible`] if the
    /// rotation is zero or not finite. Nothing is written then.
    #[inline]
    pub fn transform_points(
        &self,
        points: &[[T; AXES]],
        out: &mut [[T; AXES]],
    ) -> Result<(), Error> {
        if points.len() != out.len() || !self.moves_in_a_loop(out.len()) {
            return self.move_many(Some(points), out);
        }
        if let ([point], [image]) = (points, &mut *out) {
            *image = self.transform_point(*point);
            return Ok(());
        }
        let matrix = MotorMatrix::from(*self);
        for (point, image) in points.iter().zip(out) {
            *image = matrix.transform_point(*point);
        }
        Ok(())
    }

    /// Moves each of `points` where it is, in SIMD lanes. The motor must have unit norm.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if the rotation is zero or not finite. Nothing is written then.
    #[inline]
    pub fn transform_points_in_place(&self, points: &mut [[T; AXES]]) -> Result<(), Error> {
        if !self.moves_in_a_loop(points.len()) {
            return self.move_many(None, points);
        }
        let matrix = MotorMatrix::from(*self);
        for point in points {
            *point = matrix.transform_point(*point);
        }
        Ok(())
    }

    /// Every error is left to the batch.
    #[inline(always)]
    fn moves_in_a_loop(&self, count: usize) -> bool {
        count <= FEW && is_in_range(self.cosine(self))
    }

    /// Generic code is compiled with the caller's settings. By way of a function for each scalar,
    /// an unoptimised program gets the kernel that was built with its dependencies.
    #[inline]
    fn move_many(&self, points: Option<&[[T; AXES]]>, out: &mut [[T; AXES]]) -> Result<(), Error> {
        if size_of::<T>() == size_of::<f32>() {
            move_f32(cast_ref(self), points.map(cast_slice), cast_slice_mut(out))
        } else {
            move_f64(cast_ref(self), points.map(cast_slice), cast_slice_mut(out))
        }
    }
}

#[inline(never)]
fn move_f32(
    motor: &Motor<f32>,
    points: Option<&[Point<f32>]>,
    out: &mut [Point<f32>],
) -> Result<(), Error> {
    move_in_lanes(motor, points, out)
}

#[inline(never)]
fn move_f64(
    motor: &Motor<f64>,
    points: Option<&[Point<f64>]>,
    out: &mut [Point<f64>],
) -> Result<(), Error> {
    move_in_lanes(motor, points, out)
}

/// Without `points`, it moves `out` in place.
fn move_in_lanes<T: Float>(
    motor: &Motor<T>,
    points: Option<&[Point<T>]>,
    out: &mut [Point<T>],
) -> Result<(), Error> {
    // With debug assertions the formulas are not inlined, so lanes would be slower than this loop.
    let fits = points.is_none_or(|points| points.len() == out.len());
    if cfg!(debug_assertions) && fits && is_in_range(motor.cosine(motor)) {
        let matrix = MotorMatrix::from(*motor);
        for (index, image) in out.iter_mut().enumerate() {
            *image = matrix.transform_point(points.map_or(*image, |points| points[index]));
        }
        return Ok(());
    }
    match points {
        Some(points) => batch::transform(motor, points, out),
        None => batch::transform_in_place(motor, out),
    }
}
