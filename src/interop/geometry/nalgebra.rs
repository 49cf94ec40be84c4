//! nalgebra's types, over any scalar.

use nalgebra::{RealField, Scalar, Unit};

use super::convert::{both_ways, matrix, through_array};
#[cfg(any(feature = "pga2", feature = "pga3"))]
use crate::Field;
use crate::Real;

macro_rules! matrices {
    ($Motion:ty => $($Matrix:ident),+) => {$(
        matrix!([T: Real] $Motion => nalgebra::$Matrix<T>, nalgebra::$Matrix::from, Into::into);
    )+};
}

#[cfg(any(feature = "pga3", feature = "vga3"))]
macro_rules! rotor {
    ($Rotor:ident) => {
        both_ways!(
            [T: Scalar]
            |rotor: $Rotor<T>| Unit::new_unchecked(<[T; 4]>::from(rotor).into()),
            |unit: nalgebra::UnitQuaternion<T>| Into::<[T; 4]>::into(unit.into_inner().coords).into(),
        );
        both_ways!(
            [T: RealField]
            |rotor: $Rotor<T>| nalgebra::UnitQuaternion::from(rotor).to_rotation_matrix(),
            |matrix: nalgebra::Rotation3<T>| nalgebra::UnitQuaternion::from(matrix).into(),
        );
        matrices!($Rotor<T> => Matrix3);
    };
}

/// The conversions that read the same in the plane and in space.
#[cfg(any(feature = "pga2", feature = "pga3"))]
macro_rules! motions {
    ($dim:literal, $screw:literal, $($Rotation:ident $(: $Needs:ident)?),+) => {
        through_array!([T: Scalar] [T; $dim]: Point<T> => nalgebra::Point<T, $dim>);
        through_array!([T: Scalar] [T; $dim]: Direction<T> => nalgebra::SVector<T, $dim>);
        both_ways!(
            [T: Field + Scalar]
            |translator: Translator<T>| translator.translation().into(),
            |offset: nalgebra::Translation<T, $dim>| Self::from_translation(offset.into()),
        );
        through_array!([T: Scalar] [T; $screw]: Twist<T> => nalgebra::SVector<T, $screw>);
        $(
        impl<T: Field + RealField $(+ $Needs)?> From<nalgebra::Similarity<T, nalgebra::$Rotation<T>, $dim>>
            for ScaledMotor<T>
        {
            #[inline]
            fn from(similarity: nalgebra::Similarity<T, nalgebra::$Rotation<T>, $dim>) -> Self {
                Self { scale: similarity.scaling(), motor: similarity.isometry.into() }
            }
        }

        /// [`Error::NotInvertible`](crate::Error::NotInvertible) for a scale of zero, which
        /// nalgebra does not allow.
        impl<T: Field + RealField $(+ $Needs)?> TryFrom<ScaledMotor<T>>
            for nalgebra::Similarity<T, nalgebra::$Rotation<T>, $dim>
        {
            type Error = crate::Error;

            #[inline]
            fn try_from(pose: ScaledMotor<T>) -> Result<Self, Self::Error> {
                if pose.scale.is_zero() {
                    return Err(crate::Error::NotInvertible);
                }
                Ok(Self::from_isometry(pose.motor.into(), pose.scale))
            }
        }

        both_ways!(
            [T: Field + RealField $(+ $Needs)?]
            |motor: Motor<T>| Self::from_parts(motor.translation().into(), motor.rotation().into()),
            |isometry: nalgebra::Isometry<T, nalgebra::$Rotation<T>, $dim>| {
                Self::from_rotation_translation(isometry.rotation.into(), isometry.translation.into())
            },
        );)+
    };
}

#[cfg(feature = "pga2")]
const _: () = {
    use nalgebra::{Complex, Rotation2, UnitComplex};

    use crate::pga2::{Direction, Motor, Point, Rotor, ScaledMotor, Translator, Twist};

    motions!(2, 3, UnitComplex: Real, Rotation2: Real);
    both_ways!(
        [T: Real]
        |rotor: Rotor<T>| {
            let Direction { x, y } = rotor.transform(Direction::new(T::one(), T::zero()));
            Unit::new_unchecked(Complex::new(x, y))
        },
        |unit: UnitComplex<T>| Self::from_cos_sin([unit.re, unit.im], T::one()),
    );
    both_ways!(
        [T: Real + RealField]
        |rotor: Rotor<T>| UnitComplex::from(rotor).to_rotation_matrix(),
        |matrix: Rotation2<T>| Self::from_cos_sin([matrix[(0, 0)], matrix[(1, 0)]], T::one()),
    );
    matrices!(Rotor<T> => Matrix2);
    matrices!(Motor<T> => Matrix2x3, Matrix3);
};

#[cfg(feature = "pga3")]
const _: () = {
    use nalgebra::{DualQuaternion, UnitDualQuaternion};

    use crate::pga3::{Direction, Motor, Point, Rotor, ScaledMotor, Translator, Twist};

    motions!(3, 6, UnitQuaternion, Rotation3);
    rotor!(Rotor);
    both_ways!(
        [T: Scalar]
        |motor: Motor<T>| {
            let Motor { x, y, z, w, dx, dy, dz, dw } = motor;
            let (real, dual) = ([x, y, z, w].into(), [dx, dy, dz, dw].into());
            Unit::new_unchecked(DualQuaternion { real, dual })
        },
        |unit: UnitDualQuaternion<T>| {
            let DualQuaternion { real, dual } = unit.into_inner();
            let ([x, y, z, w], [dx, dy, dz, dw]) = (real.coords.into(), dual.coords.into());
            Self { x, y, z, w, dx, dy, dz, dw }
        },
    );
    matrices!(Motor<T> => Matrix3x4, Matrix4);
};

#[cfg(feature = "vga3")]
const _: () = {
    use crate::vga3::{Rotor, Vector};

    through_array!([T: Scalar] [T; 3]: Vector<T> => nalgebra::Vector3<T>);
    rotor!(Rotor);
};
