//! glam's types, in single and double precision.

use super::convert::{both_ways, matrix, through_array};

macro_rules! matrices {
    ($Motion:ty => $($Matrix:ty),+) => {$(
        matrix!([] $Motion => $Matrix,
            |columns| <$Matrix>::from_cols_array_2d(&columns),
            |matrix: $Matrix| matrix.to_cols_array_2d());
    )+};
}

#[cfg(any(feature = "pga3", feature = "vga3"))]
macro_rules! rotor {
    ($Rotor:ident) => {
        both_ways!(
            []
            |rotor: $Rotor<f32>| Quat::from_array(rotor.into()),
            |quaternion: Quat| quaternion.to_array().into(),
        );
        both_ways!(
            []
            |rotor: $Rotor<f64>| DQuat::from_array(rotor.into()),
            |quaternion: DQuat| quaternion.to_array().into(),
        );
        matrices!($Rotor<f32> => Mat3, Mat3A);
        matrices!($Rotor<f64> => DMat3);
    };
}

/// The conversions for one version of glam, by the name of its crate.
macro_rules! conversions {
    ($glam:ident) => {
        #[cfg(feature = "pga2")]
        const _: () = {
            use $glam::*;

            use crate::pga2::{Direction, Motor, Point, Rotor, ScaledMotor};

    through_array!([] [f32; 2]: Point<f32> => Vec2);
    through_array!([] [f64; 2]: Point<f64> => DVec2);
    through_array!([] [f32; 2]: Direction<f32> => Vec2);
    through_array!([] [f64; 2]: Direction<f64> => DVec2);
    matrices!(Rotor<f32> => Mat2);
    matrices!(Rotor<f64> => DMat2);
    matrices!(Motor<f32> => Affine2, Mat3, Mat3A);
    matrices!(Motor<f64> => DAffine2, DMat3);
    matrices!(ScaledMotor<f32> => Affine2, Mat3, Mat3A);
    matrices!(ScaledMotor<f64> => DAffine2, DMat3);
        };

        #[cfg(feature = "pga3")]
        const _: () = {
            use $glam::*;

            use crate::pga3::{Direction, Motor, MotorMatrix, Point, Rotor, ScaledMotor};

    through_array!([] [f32; 3]: Point<f32> => Vec3, Vec3A);
    through_array!([] [f64; 3]: Point<f64> => DVec3);
    through_array!([] [f32; 3]: Direction<f32> => Vec3, Vec3A);
    through_array!([] [f64; 3]: Direction<f64> => DVec3);
            rotor!(Rotor);
    matrices!(Motor<f32> => Affine3, Affine3A, Mat4);
    matrices!(Motor<f64> => DAffine3, DMat4);
    matrices!(ScaledMotor<f32> => Affine3, Affine3A, Mat4);
    matrices!(ScaledMotor<f64> => DAffine3, DMat4);

            impl From<MotorMatrix<f32>> for Mat4 {
                #[inline]
                fn from(matrix: MotorMatrix<f32>) -> Self {
                    Self::from_cols_array_2d(&matrix.to_columns())
                }
            }

            impl From<MotorMatrix<f64>> for DMat4 {
                #[inline]
                fn from(matrix: MotorMatrix<f64>) -> Self {
                    Self::from_cols_array_2d(&matrix.to_columns())
                }
            }
        };

        #[cfg(feature = "vga3")]
        const _: () = {
            use $glam::*;

            use crate::vga3::{Rotor, Vector};

    through_array!([] [f32; 3]: Vector<f32> => Vec3, Vec3A);
    through_array!([] [f64; 3]: Vector<f64> => DVec3);
            rotor!(Rotor);
        };
    };
}

#[cfg(feature = "glam")]
conversions!(glam);
#[cfg(feature = "glam033")]
conversions!(glam033);
