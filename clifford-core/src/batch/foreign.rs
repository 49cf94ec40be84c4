//! Other crates' vectors and quaternions as items. Each stands for the types that it converts to.
//!
//! They are here, and not with those conversions, because only this crate may implement [`Item`] for them.
//!
//! [`Item`]: super::Item

#![expect(unsafe_code, reason = "they are moved as the scalars that they are")]

use super::item::flat;
use super::stored::scalars;
#[allow(unused_imports, reason = "glam's types are not generic")]
use super::{Float, Number};
use crate::generated::Kind;

/// Each is `repr(C)` or `repr(transparent)`, and starts with so many coordinates in the order of its array.
macro_rules! vectors {
    ($([$($T:ident)?] $Vector:ty: [$Scalar:ty; $len:literal],)*) => {$(
        scalars!([$($T: Float)?] $Vector: $Scalar;);
        impl<$($T: Float)?> super::Value<$Scalar> for $Vector {
            type Shape = [Number; $len];
        }
        flat! {
            [K: Kind<Of<$Scalar>: From<Self> + From<[$Scalar; $len]>>, $($T: Float)?] $Vector => K, $Scalar;
            [$($T: Float)?] $Vector => [Number; $len], $Scalar;
        }
    )*};
}

#[cfg(any(feature = "glam", feature = "glam033"))]
macro_rules! glam {
    ($glam:ident) => {
        // It has no padding.
        const _: fn() -> [f32; 4] = || bytemuck::cast($glam::Vec3A::ZERO);
        vectors! {
            [] $glam::Vec2: [f32; 2], [] $glam::Vec3: [f32; 3], [] $glam::Vec3A: [f32; 3],
            [] $glam::Vec4: [f32; 4], [] $glam::Quat: [f32; 4], [] $glam::DVec2: [f64; 2],
            [] $glam::DVec3: [f64; 3], [] $glam::DVec4: [f64; 4], [] $glam::DQuat: [f64; 4],
        }
    };
}

#[cfg(feature = "glam")]
glam!(glam);
#[cfg(feature = "glam033")]
glam!(glam033);

#[cfg(feature = "mint")]
vectors! {
    [T] mint::Point2<T>: [T; 2], [T] mint::Point3<T>: [T; 3], [T] mint::Vector2<T>: [T; 2],
    [T] mint::Vector3<T>: [T; 3], [T] mint::Vector4<T>: [T; 4], [T] mint::Quaternion<T>: [T; 4],
}

#[cfg(feature = "nalgebra")]
vectors! {
    [T] nalgebra::Point2<T>: [T; 2], [T] nalgebra::Point3<T>: [T; 3], [T] nalgebra::Vector2<T>: [T; 2],
    [T] nalgebra::Vector3<T>: [T; 3], [T] nalgebra::Vector4<T>: [T; 4],
    [T] nalgebra::UnitQuaternion<T>: [T; 4],
}
