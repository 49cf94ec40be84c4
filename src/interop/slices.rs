//! Slices of other crates' points, as slices of arrays in the same memory.

/// A slice of glam's or nalgebra's points or vectors, seen as arrays without a copy.
///
/// `glam::Vec3A` is left out: it is padded to four floats.
///
/// ```
/// # #[cfg(all(feature = "glam", feature = "pga3"))] {
/// use clifford_algebra::{AsArrays, pga3::Motor};
///
/// let mut points = vec![glam::Vec3::X; 100];
/// Motor::from_translation([0.0, 2.0, 0.0]).transform_points_in_place(points.as_arrays_mut())?;
/// assert_eq!(points[99], glam::Vec3::new(1.0, 2.0, 0.0));
/// # }
/// # Ok::<(), clifford_algebra::Error>(())
/// ```
pub trait AsArrays: sealed::Sealed {
    /// The coordinates of one element, such as `[f32; 3]`.
    type Array;

    /// The coordinates of each element, to read.
    fn as_arrays(&self) -> &[Self::Array];

    /// The coordinates of each element, to write.
    fn as_arrays_mut(&mut self) -> &mut [Self::Array];
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! as_arrays {
    ($([$($generics:tt)*] $Element:ty => $Array:ty,)*) => {$(
        impl<$($generics)*> sealed::Sealed for [$Element] {}

        impl<$($generics)*> AsArrays for [$Element] {
            type Array = $Array;

            #[inline]
            fn as_arrays(&self) -> &[$Array] {
                bytemuck::cast_slice(self)
            }

            #[inline]
            fn as_arrays_mut(&mut self) -> &mut [$Array] {
                bytemuck::cast_slice_mut(self)
            }
        }
    )*};
}

#[cfg(feature = "glam")]
as_arrays! {
    [] glam::Vec2 => [f32; 2],
    [] glam::Vec3 => [f32; 3],
    [] glam::DVec2 => [f64; 2],
    [] glam::DVec3 => [f64; 3],
}

#[cfg(feature = "glam033")]
as_arrays! {
    [] glam033::Vec2 => [f32; 2],
    [] glam033::Vec3 => [f32; 3],
    [] glam033::DVec2 => [f64; 2],
    [] glam033::DVec3 => [f64; 3],
}

#[cfg(feature = "nalgebra")]
as_arrays! {
    [T: crate::batch::Float, const N: usize] nalgebra::Point<T, N> => [T; N],
    [T: crate::batch::Float, const N: usize] nalgebra::SVector<T, N> => [T; N],
}
