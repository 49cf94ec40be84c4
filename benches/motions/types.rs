//! Each library's points and motions, made from the same numbers and read back into them.

use clifford_algebra::pga3::{Direction, Motor, Point, Rotor};
use glam::{Affine3A, Quat, Vec3, Vec3A};
use nalgebra::{Isometry3, Point3, SimdValue, UnitDualQuaternion, UnitQuaternion, Vector3};
use simba::simd::WideF32x8;
use ultraviolet::{Bivec3x8, Isometry3x8, Rotor3x8, Vec3x8, f32x8};

/// One rigid motion.
#[derive(Clone, Copy)]
pub struct Motion {
    pub rotation: Quat,
    pub translation: Vec3A,
}

impl Motion {
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        let rotation = Quat::from_scaled_axis(Vec3::from(random_point(rng)) * 2.0);
        Self { rotation, translation: random_point(rng).into() }
    }

    /// The product, as glam's users write it for a quaternion and a vector.
    #[inline]
    pub fn times(self, other: Self) -> Self {
        let translation = self.translation + self.rotation * other.translation;
        Self { rotation: self.rotation * other.rotation, translation }
    }

    pub fn rotor(self) -> Rotor<f32> {
        self.rotation.to_array().into()
    }

    pub fn motor(self) -> Motor<f32> {
        Motor::from_rotation_translation(self.rotor(), self.translation.into())
    }

    pub fn affine(self) -> Affine3A {
        Affine3A::from_rotation_translation(self.rotation, self.translation.into())
    }

    pub fn isometry(self) -> Isometry3<f32> {
        let rotation = UnitQuaternion::new_unchecked(self.rotation.to_array().into());
        Isometry3::from_parts(self.translation.to_array().into(), rotation)
    }

    pub fn dual_quaternion(self) -> UnitDualQuaternion<f32> {
        UnitDualQuaternion::from_isometry(&self.isometry())
    }

    pub fn nalgebra_lanes(eight: &[Self; 8]) -> Isometry3<WideF32x8> {
        eight.map(Self::isometry).into()
    }

    pub fn ultraviolet_lanes(eight: &[Self; 8]) -> Isometry3x8 {
        let [x, y, z, w] =
            [0, 1, 2, 3].map(|i| f32x8::from(eight.map(|m| m.rotation.to_array()[i])));
        let translation = eight.map(|m| ultraviolet::Vec3::from(m.translation.to_array()));
        Isometry3x8::new(translation.into(), Rotor3x8::new(w, Bivec3x8::new(-z, y, -x)))
    }
}

pub fn random_point(rng: &mut fastrand::Rng) -> [f32; 3] {
    [(); 3].map(|()| rng.f32() * 2.0 - 1.0)
}

/// A result as points: itself, or for a motion the images of [`PROBES`], which determine it.
pub trait Points {
    fn points(&self) -> Vec<[f32; 3]>;
}

const PROBES: [[f32; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

pub fn numbers<X: Points>(results: &[X]) -> Vec<f64> {
    results.iter().flat_map(Points::points).flatten().map(f64::from).collect()
}

macro_rules! points {
    ($($Type:ty => |$x:ident| $points:expr;)*) => {$(
        impl Points for $Type {
            fn points(&self) -> Vec<[f32; 3]> {
                let $x = *self;
                Vec::from_iter($points)
            }
        }
    )*};
}

points! {
    [f32; 3] => |p| [p];
    Vec3 => |p| [p.into()];
    Vec3A => |p| [p.into()];
    Direction<f32> => |p| [p.into()];
    Vector3<f32> => |p| [p.into()];
    Vec3x8 => |p| <[ultraviolet::Vec3; 8]>::from(p).map(Into::into);
    Point3<WideF32x8> => |p| (0..8).map(|lane| p.extract(lane).into());
    Rotor<f32> => |m| Motor::from(m).points();
    Motor<f32> => |m| PROBES.map(|p| m.transform(Point::from(p)).into());
    Quat => |m| PROBES.map(|p| (m * Vec3::from(p)).into());
    Motion => |m| m.affine().points();
    Affine3A => |m| PROBES.map(|p| m.transform_point3(p.into()).into());
    UnitQuaternion<f32> => |m| PROBES.map(|p| (m * Point3::from(p)).into());
    Isometry3<f32> => |m| PROBES.map(|p| (m * Point3::from(p)).into());
    UnitDualQuaternion<f32> => |m| m.to_isometry().points();
    Isometry3<WideF32x8> => |m| (0..8).flat_map(|lane| m.extract(lane).points());
    Isometry3x8 => |m| {
        let images = PROBES.map(|p| m.transform_vec(Vec3x8::splat(p.into())).points());
        (0..8).flat_map(move |lane| images.each_ref().map(|image| image[lane]))
    };
}
