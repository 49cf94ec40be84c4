//! The same arguments in each library's types, and their results in one form.

use clifford_algebra::{pga2, pga3};
use fastrand::Rng;
use glam::{Affine2, Affine3A, DQuat, Mat2, Mat3, Mat3A, Mat4, Quat, Vec2, Vec3, Vec3A, Vec4};
use nalgebra as na;
use ultraviolet as uv;

/// Types that stand for the same thing draw the same value from the same generator.
pub trait Argument {
    fn draw(rng: &mut Rng) -> Self;
}

/// A vector gives its coordinates, and a motion its matrix by columns.
pub trait Outcome {
    fn numbers(&self) -> Vec<f32>;
}

/// `Type: |value: Source| conversion;`
macro_rules! arguments {
    ($($Type:ty: |$value:tt: $Source:ty| $convert:expr;)*) => {$(
        impl Argument for $Type {
            fn draw(rng: &mut Rng) -> Self {
                let $value = <$Source>::draw(rng);
                $convert
            }
        }
    )*};
}

/// `|value: Type| another outcome;`
macro_rules! outcomes {
    ($(|$value:tt: $Type:ty| $convert:expr;)*) => {$(
        impl Outcome for $Type {
            fn numbers(&self) -> Vec<f32> {
                let $value = *self;
                $convert.numbers()
            }
        }
    )*};
}

macro_rules! tuples {
    ($(($($A:ident $index:tt),*))*) => {$(
        impl<$($A: Argument),*> Argument for ($($A,)*) {
            fn draw(rng: &mut Rng) -> Self {
                ($($A::draw(rng),)*)
            }
        }

        impl<$($A: Outcome),*> Outcome for ($($A,)*) {
            fn numbers(&self) -> Vec<f32> {
                [$(self.$index.numbers()),*].concat()
            }
        }
    )*};
}

tuples!((A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

/// From 0 to 1.
impl Argument for f32 {
    fn draw(rng: &mut Rng) -> Self {
        rng.f32()
    }
}

impl Outcome for f32 {
    fn numbers(&self) -> Vec<f32> {
        vec![*self]
    }
}

impl<X: Argument, const N: usize> Argument for [X; N] {
    fn draw(rng: &mut Rng) -> Self {
        std::array::from_fn(|_| X::draw(rng))
    }
}

impl<X: Outcome, const N: usize> Outcome for [X; N] {
    fn numbers(&self) -> Vec<f32> {
        self.iter().flat_map(X::numbers).collect()
    }
}

impl<X: Outcome> Outcome for Option<X> {
    fn numbers(&self) -> Vec<f32> {
        self.as_ref().expect("no argument is degenerate").numbers()
    }
}

/// Within ±π.
#[derive(Clone, Copy)]
pub struct Angle(pub f32);

/// A motion whose norm is not 1.
#[derive(Clone, Copy)]
pub struct Long<X>(pub X);

/// A rotation and then a translation, for which glam has no type.
#[derive(Clone, Copy, Default)]
pub struct Pose(pub Quat, pub Vec3);

impl From<Pose> for Mat4 {
    #[inline]
    fn from(pose: Pose) -> Self {
        Self::from_rotation_translation(pose.0, pose.1)
    }
}

/// A matrix by rows, as our methods take and give it.
#[derive(Clone, Copy)]
pub struct Rows<const N: usize>(pub [[f32; N]; N]);

arguments! {
    Angle: |x: f32| Angle((x - 0.5) * std::f32::consts::TAU);
    Long<pga3::Motor<f32>>: |m: pga3::Motor<f32>| Long(m.map(|x| x * 1.5));
    Long<na::UnitDualQuaternion<f32>>: |m: na::UnitDualQuaternion<f32>| Long(na::Unit::new_unchecked(m.into_inner() * 1.5));
    Vec2: |v: [f32; 2]| Vec2::from(v) * 2.0 - 1.0;
    Vec3: |v: [f32; 3]| Vec3::from(v) * 2.0 - 1.0;
    Vec4: |v: [f32; 4]| Vec4::from(v) * 2.0 - 1.0;
    Vec3A: |v: Vec3| v.into();
    na::Vector2<f32>: |v: Vec2| v.to_array().into();
    na::Vector3<f32>: |v: Vec3| v.to_array().into();
    na::Point2<f32>: |v: Vec2| v.to_array().into();
    na::Point3<f32>: |v: Vec3| v.to_array().into();
    uv::Vec2: |v: Vec2| v.to_array().into();
    uv::Vec3: |v: Vec3| v.to_array().into();
    pga2::Point<f32>: |v: Vec2| v.into();
    pga2::Direction<f32>: |v: Vec2| v.into();
    pga2::Line<f32>: |v: Vec3| v.to_array().into();
    pga3::Point<f32>: |v: Vec3| v.into();
    pga3::Direction<f32>: |v: Vec3| v.into();
    pga3::Plane<f32>: |v: Vec4| v.to_array().into();
    pga3::Line<f32>: |(p, d): (Vec3, Vec3)| Self::from(pga3::Point::from(p) & pga3::Direction::from(d));
    pga3::Twist<f32>: |(a, l): (Vec3, Vec3)| Self { angular: a.into(), linear: l.into() };
    pga3::Bivector<f32>: |twist: pga3::Twist<f32>| (twist * 0.5).into();

    Quat: |v: Vec4| Quat::from_vec4(v.with_w(v.w.abs())).normalize();
    Mat3: |q: Quat| Mat3::from_quat(q);
    Mat3A: |q: Quat| Mat3A::from_quat(q);
    Rows<3>: |m: Mat3| Rows(m.transpose().to_cols_array_2d());
    na::UnitQuaternion<f32>: |q: Quat| na::Unit::new_unchecked(q.to_array().into());
    na::Matrix3<f32>: |m: Mat3| m.to_cols_array_2d().into();
    uv::Rotor3: |q: Quat| Self::from_quaternion_array(q.to_array());
    uv::Mat3: |m: Mat3| m.to_cols_array_2d().into();
    pga3::Rotor<f32>: |q: Quat| q.into();

    Pose: |(q, t): (Quat, Vec3)| Pose(q, t);
    Affine3A: |(q, t): (Quat, Vec3)| Self::from_rotation_translation(q, t);
    na::Isometry3<f32>: |(q, t): (na::UnitQuaternion<f32>, Vec3)| Self::from_parts(t.to_array().into(), q);
    na::UnitDualQuaternion<f32>: |pose: na::Isometry3<f32>| Self::from_isometry(&pose);
    na::Similarity3<f32>: |(pose, s): (_, f32)| Self::from_isometry(pose, s + 0.5);
    uv::Isometry3: |(q, t): (_, _)| Self::new(t, q);
    uv::Similarity3: |(q, t, s): (_, _, f32)| Self::new(t, q, s + 0.5);
    pga3::Motor<f32>: |(q, t): (_, Vec3)| Self::from_rotation_translation(q, t.into());
    pga3::MotorMatrix<f32>: |motor: pga3::Motor<f32>| motor.into();
    pga3::ScaledMotor<f32>: |(motor, s): (_, f32)| Self { motor, scale: s + 0.5 };

    Mat2: |angle: Angle| Mat2::from_angle(angle.0);
    Rows<2>: |m: Mat2| Rows(m.transpose().to_cols_array_2d());
    na::UnitComplex<f32>: |angle: Angle| Self::new(angle.0);
    na::Matrix2<f32>: |m: Mat2| m.to_cols_array_2d().into();
    uv::Rotor2: |angle: Angle| Self::from_angle(angle.0);
    pga2::Rotor<f32>: |angle: Angle| Self::from_angle(angle.0);

    Affine2: |(m, t): (Mat2, Vec2)| Self::from_mat2_translation(m, t);
    na::Isometry2<f32>: |(r, t): (_, Vec2)| Self::from_parts(t.to_array().into(), r);
    na::Similarity2<f32>: |(pose, s): (_, f32)| Self::from_isometry(pose, s + 0.5);
    uv::Isometry2: |(r, t): (_, _)| Self::new(t, r);
    pga2::Motor<f32>: |(r, t): (_, Vec2)| Self::from_rotation_translation(r, t.into());
    pga2::MotorMatrix<f32>: |motor: pga2::Motor<f32>| motor.into();
    pga2::ScaledMotor<f32>: |(motor, s): (_, f32)| Self { motor, scale: s + 0.5 };
}

outcomes! {
    |v: Vec2| v.to_array();
    |v: Vec3| v.to_array();
    |v: Vec3A| v.to_array();
    |v: Vec4| v.to_array();
    |v: na::Vector2<f32>| <[f32; 2]>::from(v);
    |v: na::Vector3<f32>| <[f32; 3]>::from(v);
    |v: na::Point2<f32>| v.coords;
    |v: na::Point3<f32>| v.coords;
    |v: uv::Vec2| <[f32; 2]>::from(v);
    |v: uv::Vec3| <[f32; 3]>::from(v);
    |v: pga2::Point<f32>| Vec2::from(v);
    |v: pga2::Direction<f32>| Vec2::from(v);
    |v: pga3::Point<f32>| Vec3::from(v);
    |v: pga3::Direction<f32>| Vec3::from(v);
    |v: pga3::Plane<f32>| <[f32; 4]>::from(v);
    |v: pga3::Twist<f32>| <[f32; 6]>::from(v);
    |v: pga3::Bivector<f32>| [-v.e23, v.e13, -v.e12];

    |m: Mat3| m.to_cols_array();
    |m: Mat3A| m.to_cols_array();
    |m: Rows<3>| Mat3::from_cols_array_2d(&m.0).transpose();
    |m: na::Matrix3<f32>| <[[f32; 3]; 3]>::from(m);
    |m: uv::Mat3| *m.as_array();
    |q: Quat| Mat3::from_quat(q);
    |q: DQuat| q.as_quat();
    |q: na::Quaternion<f32>| Quat::from_array(q.coords.into());
    |q: na::UnitQuaternion<f32>| q.into_inner();
    |q: uv::Rotor3| Quat::from_array(q.into_quaternion_array());
    |q: pga3::Rotor<f32>| Quat::from(q);
    |q: pga3::Rotor<f64>| DQuat::from(q);

    |m: Mat4| m.to_cols_array();
    |m: Affine3A| Mat4::from(m);
    |m: na::Matrix4<f32>| <[[f32; 4]; 4]>::from(m);
    |m: uv::Mat4| *m.as_array();
    |m: Pose| Mat4::from(m);
    |m: na::Isometry3<f32>| m.to_homogeneous();
    |m: na::UnitDualQuaternion<f32>| m.to_isometry();
    |m: na::Similarity3<f32>| m.to_homogeneous();
    |m: uv::Isometry3| m.into_homogeneous_matrix();
    |m: uv::Similarity3| m.into_homogeneous_matrix();
    |m: pga3::Motor<f32>| Mat4::from(m);
    |m: pga3::MotorMatrix<f32>| Mat4::from(m);
    |m: pga3::ScaledMotor<f32>| Mat4::from(m);

    |m: Mat2| m.to_cols_array();
    |m: Rows<2>| Mat2::from_cols_array_2d(&m.0).transpose();
    |m: na::Matrix2<f32>| <[[f32; 2]; 2]>::from(m);
    |m: uv::Mat2| *m.as_array();
    |r: na::UnitComplex<f32>| r.to_rotation_matrix().into_inner();
    |r: uv::Rotor2| r.into_matrix();
    |r: pga2::Rotor<f32>| Mat2::from(r);

    |m: Affine2| Mat3::from(m);
    |m: na::Isometry2<f32>| m.to_homogeneous();
    |m: na::Similarity2<f32>| m.to_homogeneous();
    |m: uv::Isometry2| m.into_homogeneous_matrix();
    |m: pga2::Motor<f32>| Mat3::from(m);
    |m: pga2::ScaledMotor<f32>| Mat3::from(m);
    |m: pga2::MotorMatrix<f32>| {
        let [x, y] = m.to_matrix();
        Rows([x, y, [0.0, 0.0, 1.0]])
    };
}
