//! nalgebra's types, over any scalar.

use nalgebra::{RealField, Scalar, Unit};

use super::convert::{both_ways, matrix, through_array};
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
    ($dim:literal, $($Rotation:ident),+) => {
        through_array!([T: Scalar] [T; $dim]: Point<T> => nalgebra::Point<T, $dim>);
        through_array!([T: Scalar] [T; $dim]: Direction<T> => nalgebra::SVector<T, $dim>);
        both_ways!(
            [T: Real]
            |translator: Translator<T>| translator.translation().into(),
            |offset: nalgebra::Translation<T, $dim>| Self::from_translation(offset.into()),
        );
        $(both_ways!(
            [T: Real + RealField]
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

    use crate::pga2::{Direction, Motor, Point, Rotor, Translator};

    motions!(2, UnitComplex, Rotation2);
    both_ways!(
        [T: Real]
        |rotor: Rotor<T>| {
            let Direction { x, y } = rotor.transform(Direction::new(T::one(), T::zero()));
            Unit::new_unchecked(Complex::new(x, y))
        },
        |unit: UnitComplex<T>| Self::from_angle(unit.im.atan2(unit.re)),
    );
    both_ways!(
        [T: Real + RealField]
        |rotor: Rotor<T>| UnitComplex::from(rotor).to_rotation_matrix(),
        |matrix: Rotation2<T>| Self::from_angle(matrix.angle()),
    );
    matrices!(Rotor<T> => Matrix2);
    matrices!(Motor<T> => Matrix2x3, Matrix3);
};

#[cfg(feature = "pga3")]
const _: () = {
    use nalgebra::{DualQuaternion, UnitDualQuaternion};

    use crate::pga3::{Direction, Motor, Point, Rotor, Translator};

    motions!(3, UnitQuaternion, Rotation3);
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
