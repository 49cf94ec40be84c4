//! The impls that several types have alike, and that `#[fuse]` has no need to read.
#![cfg_attr(not(all(feature = "pga2", feature = "pga3")), allow(unused_macros, unused_imports))]

/// [`Group`](super::group::Group) for a generated type of rotors or motors.
macro_rules! impl_group {
    ($Type:ident) => {
        impl<T: crate::Real> crate::euclid::group::Group<T> for $Type<T> {
            #[inline(always)]
            fn from_fn(coefficient: impl FnMut(usize) -> T) -> Self {
                $Type::from_fn(coefficient)
            }

            #[inline(always)]
            fn scalar_product(&self, other: Self) -> T {
                $Type::scalar_product(self, other)
            }

            #[inline(always)]
            fn reverse(&self) -> Self {
                $Type::reverse(self)
            }

            #[inline(always)]
            fn normalize(&self) -> Option<Self> {
                $Type::normalize(self)
            }
        }
    };
}

/// What follows from the operators and the layout of a twist or a wrench.
macro_rules! impl_screw {
    ($Screw:ident) => {
        impl_screw!($Screw, AddAssign add_assign + Self);
        impl_screw!($Screw, SubAssign sub_assign - Self);
        impl_screw!($Screw, MulAssign mul_assign * T);
        impl_screw!($Screw, DivAssign div_assign / T);

        impl<T: crate::Field> core::iter::Sum for $Screw<T> {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self::from_element(Default::default()), |sum, term| sum + term)
            }
        }

        // SAFETY: it is a `repr(C)` struct of nothing but `T`s and arrays of them.
        #[allow(unsafe_code)]
        unsafe impl<T: bytemuck::Zeroable> bytemuck::Zeroable for $Screw<T> {}
        // SAFETY: as above, and such a struct has no padding.
        #[allow(unsafe_code)]
        unsafe impl<T: bytemuck::Pod> bytemuck::Pod for $Screw<T> {}
    };
    ($Screw:ident, $Trait:ident $method:ident $operator:tt $Right:ty) => {
        impl<T: crate::Field> core::ops::$Trait<$Right> for $Screw<T> {
            #[inline]
            fn $method(&mut self, rhs: $Right) {
                *self = self.clone() $operator rhs;
            }
        }
    };
}

/// `From` in both ways between types and their namesakes in `pga3`, which have the same `len`
/// coefficients.
#[cfg(all(feature = "pga3", any(feature = "cga3", feature = "cl031")))]
macro_rules! impl_namesakes {
    ($($Type:ident $len:literal),+) => {$(
        impl<T> From<crate::pga3::$Type<T>> for $Type<T> {
            #[inline]
            fn from(value: crate::pga3::$Type<T>) -> Self {
                Self::from(<[T; $len]>::from(value))
            }
        }

        impl<T> From<$Type<T>> for crate::pga3::$Type<T> {
            #[inline]
            fn from(value: $Type<T>) -> Self {
                Self::from(<[T; $len]>::from(value))
            }
        }
    )+};
}

/// The methods of a motor on slices of points with `axes` coordinates.
macro_rules! impl_slices {
    ($Motor:ident, $Matrix:ident, $Point:ident, $Direction:ident, $axes:literal) => {
        const _: () = {
            use bytemuck::{cast_ref, cast_slice, cast_slice_mut};

            use crate::Error;
            use crate::batch::{self, Float};
            use crate::euclid::is_in_range;

            /// Compiles the commonest calls here. An unoptimised crate reuses the instances that its
            /// dependencies have, so it gets these as fast as this crate was built.
            #[cfg(debug_assertions)]
            #[used]
            static INSTANCES: fn(&mut $Motor<f32>, &mut $Point<f32>, &mut $Direction<f32>) =
                |motor, point, way| {
                    let rotor = motor.rotation() * motor.rotation();
                    (*point, *way) =
                        (motor.transform(*point), motor.transform(rotor.transform(*way)));
                    *motor = (*motor * *motor).normalize().unwrap_or(*motor);
                };

            impl<T: Float> $Motor<T> {
                /// Moves each of `points` into `out`, in SIMD lanes. The motor must have unit norm.
                ///
                /// # Errors
                /// [`LengthMismatch`](crate::Error::LengthMismatch) if the lengths differ, and
                /// [`NotInvertible`](crate::Error::NotInvertible) if the rotation is zero or not
                /// finite. Nothing is written then.
                #[inline]
                pub fn transform_points(
                    &self,
                    points: &[[T; $axes]],
                    out: &mut [[T; $axes]],
                ) -> Result<(), Error> {
                    if points.len() != out.len() || !self.moves_in_a_loop(out.len()) {
                        return self.move_many(Some(points), out);
                    }
                    if let ([point], [image]) = (points, &mut *out) {
                        *image = self.transform_point(*point);
                        return Ok(());
                    }
                    let matrix = $Matrix::from(*self);
                    for (point, image) in points.iter().zip(out) {
                        *image = matrix.transform_point(*point);
                    }
                    Ok(())
                }

                /// Moves each of `points` where it is, in SIMD lanes. The motor must have unit norm.
                ///
                /// # Errors
                /// [`NotInvertible`](crate::Error::NotInvertible) if the rotation is zero or not
                /// finite. Nothing is written then.
                #[inline]
                pub fn transform_points_in_place(
                    &self,
                    points: &mut [[T; $axes]],
                ) -> Result<(), Error> {
                    if !self.moves_in_a_loop(points.len()) {
                        return self.move_many(None, points);
                    }
                    let matrix = $Matrix::from(*self);
                    for point in points {
                        *point = matrix.transform_point(*point);
                    }
                    Ok(())
                }

                /// Every error is left to the batch.
                #[inline(always)]
                fn moves_in_a_loop(&self, count: usize) -> bool {
                    // Up to 32 points, a plain loop is done before a batch has chosen its instructions.
                    // In WebAssembly the shuffles of a slice cost more than they save.
                    (count <= 32 || cfg!(all(target_family = "wasm", not(debug_assertions))))
                        && is_in_range(self.norm_squared())
                }

                /// Generic code is compiled with the caller's settings. By way of a function for each scalar,
                /// an unoptimised program gets the kernel that was built with its dependencies.
                #[inline]
                fn move_many(
                    &self,
                    points: Option<&[[T; $axes]]>,
                    out: &mut [[T; $axes]],
                ) -> Result<(), Error> {
                    if size_of::<T>() == size_of::<f32>() {
                        move_f32(cast_ref(self), points.map(cast_slice), cast_slice_mut(out))
                    } else {
                        move_f64(cast_ref(self), points.map(cast_slice), cast_slice_mut(out))
                    }
                }
            }

            #[inline(never)]
            fn move_f32(
                motor: &$Motor<f32>,
                points: Option<&[$Point<f32>]>,
                out: &mut [$Point<f32>],
            ) -> Result<(), Error> {
                move_in_lanes(motor, points, out)
            }

            #[inline(never)]
            fn move_f64(
                motor: &$Motor<f64>,
                points: Option<&[$Point<f64>]>,
                out: &mut [$Point<f64>],
            ) -> Result<(), Error> {
                move_in_lanes(motor, points, out)
            }

            /// Without `points`, it moves `out` in place.
            fn move_in_lanes<T: Float>(
                motor: &$Motor<T>,
                points: Option<&[$Point<T>]>,
                out: &mut [$Point<T>],
            ) -> Result<(), Error> {
                match points {
                    Some(points) => batch::transform(motor, points, out),
                    None => batch::transform_in_place(motor, out),
                }
            }
        };
    };
}

#[cfg(all(feature = "pga3", any(feature = "cga3", feature = "cl031")))]
pub(crate) use impl_namesakes;
pub(crate) use {impl_group, impl_screw, impl_slices};
