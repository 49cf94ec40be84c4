//! `pga3`. Where our method takes a vector of any length, a peer that needs a unit one normalises.

use clifford_algebra::pga3;
use clifford_benches::table;
use glam::camera::rh::view::{look_at_quat, look_to_quat};
use glam::{Affine3A, EulerRot, Mat3, Mat3A, Mat4, Quat, Vec3, Vec3A, Vec4};
use nalgebra as na;
use ultraviolet::{self as uv, Lerp, Rotor3, Slerp};

use crate::values::{Angle, Long, Pose, Rows};

type Point = pga3::Point<f32>;
type Direction = pga3::Direction<f32>;
type Line = pga3::Line<f32>;
type Plane = pga3::Plane<f32>;
type Rotor = pga3::Rotor<f32>;
type Motor = pga3::Motor<f32>;
type Matrix = pga3::MotorMatrix<f32>;
type Scaled = pga3::ScaledMotor<f32>;

type Vector = na::Vector3<f32>;
type Quaternion = na::UnitQuaternion<f32>;
type Dual = na::UnitDualQuaternion<f32>;
type Similarity = na::Similarity3<f32>;

pub fn rotors() {
    table("Rotors of space, against quaternions");
    calls! {
        "`Rotor * Rotor`": |a: Rotor, b: Rotor| a * b,
            glam: |a: Quat, b: Quat| a * b,
            nalgebra: |a: Quaternion, b: Quaternion| a * b,
            ultraviolet: |a: Rotor3, b: Rotor3| a * b;
        "`Rotor::inverse`": |a: Rotor| a.inverse(),
            glam: |a: Quat| a.inverse(),
            nalgebra: |a: Quaternion| a.inverse();
        "`Rotor::normalize` of any norm": |a: Vec4| Rotor::from(a.to_array()).normalize(),
            glam: |a: Vec4| Quat::from_vec4(a).normalize();
        "`Rotor::normalize` after drift": |a: Rotor| a.normalize(),
            glam: |a: Quat| a.normalize(),
            nalgebra: |a: Quaternion| a.into_inner().normalize(),
            ultraviolet: |a: Rotor3| a.normalized();
        "`Rotor::transform`": |a: Rotor, v: Direction| a.transform(v),
            glam: |a: Quat, v: Vec3| a * v,
            nalgebra: |a: Quaternion, v: Vector| a * v,
            ultraviolet: |a: Rotor3, v: uv::Vec3| a * v;
        "`Rotor::cast`": |a: Rotor| a.cast::<f64>(), glam: |a: Quat| a.as_dquat();
        "`Rotor::from_axis_angle`": |v: Vec3, a: Angle| Rotor::from_axis_angle(v.into(), a.0),
            glam: |v: Vec3, a: Angle| Quat::from_axis_angle(v.normalize(), a.0),
            nalgebra: |v: Vector, a: Angle| Quaternion::from_axis_angle(&na::Unit::new_normalize(v), a.0);
        "`Rotor::from_scaled_axis`": |v: Vec3| Rotor::from_scaled_axis(v.into()),
            glam: |v: Vec3| Quat::from_scaled_axis(v),
            nalgebra: |v: Vector| Quaternion::from_scaled_axis(v);
        "`Rotor::from_roll_pitch_yaw`": |v: Vec3| Rotor::from_roll_pitch_yaw(v.into()),
            glam: |v: Vec3| Quat::from_euler(EulerRot::ZYX, v.z, v.y, v.x),
            nalgebra: |v: Vec3| Quaternion::from_euler_angles(v.x, v.y, v.z);
        "`Rotor::from_matrix_unchecked`": |m: Rows<3>| Rotor::from_matrix_unchecked(m.0),
            glam: |m: Mat3| Quat::from_mat3(&m),
            nalgebra: |m: na::Matrix3<f32>| Quaternion::from(na::Rotation3::from_matrix_unchecked(m)),
            ultraviolet: |m: uv::Mat3| m.into_rotor3();
        "`Rotor::nearest_to_matrix`": |m: Rows<3>| Rotor::nearest_to_matrix(m.0),
            nalgebra: |m: na::Matrix3<f32>| Quaternion::from_matrix(&m);
        "`Rotor::between`": |a: Vec3, b: Vec3| Rotor::between(a.into(), b.into()),
            glam: |a: Vec3, b: Vec3| Quat::from_rotation_arc(a.normalize(), b.normalize()),
            nalgebra: |a: Vector, b: Vector| Quaternion::rotation_between(&a, &b),
            ultraviolet: |a: uv::Vec3, b: uv::Vec3| Rotor3::from_rotation_between(a.normalized(), b.normalized());
        "`Rotor::look_to`": |to: Vec3, up: Vec3| Rotor::look_to(to.into(), up.into()),
            glam: |to: Vec3, up: Vec3| look_to_quat(to.normalize(), up).inverse(),
            nalgebra: |to: Vector, up: Vector| Quaternion::face_towards(&-to, &up);
        "`Rotor::to_axis_angle`": |a: Rotor| a.to_axis_angle(),
            glam: |a: Quat| a.to_axis_angle(),
            nalgebra: |a: Quaternion| a.axis_angle().map(|(axis, angle)| (axis.into_inner(), angle));
        "`Rotor::to_scaled_axis`": |a: Rotor| a.to_scaled_axis(),
            glam: |a: Quat| a.to_scaled_axis(),
            nalgebra: |a: Quaternion| a.scaled_axis();
        "`Rotor::to_roll_pitch_yaw`": |a: Rotor| a.to_roll_pitch_yaw(),
            glam: |a: Quat| a.to_euler(EulerRot::XYZEx),
            nalgebra: |a: Quaternion| a.euler_angles();
        "`Rotor::to_matrix`": |a: Rotor| Rows(a.to_matrix()),
            glam: |a: Quat| Mat3::from_quat(a),
            nalgebra: |a: Quaternion| a.to_rotation_matrix().into_inner(),
            ultraviolet: |a: Rotor3| a.into_matrix();
        "`Rotor::lerp`": |a: Rotor, b: Rotor, t: f32| a.lerp(b, t),
            glam: |a: Quat, b: Quat, t: f32| a.lerp(b, t),
            ultraviolet: |a: Rotor3, b: Rotor3, t: f32| a.lerp(b * a.dot(b).signum(), t).normalized();
        "`Rotor::blend` of two": |a: Rotor, b: Rotor, t: f32| Rotor::blend([(a, 1.0 - t), (b, t)]),
            glam: |a: Quat, b: Quat, t: f32| a.lerp(b, t);
        "`Rotor::interpolate`": |a: Rotor, b: Rotor, t: f32| a.interpolate(b, t),
            glam: |a: Quat, b: Quat, t: f32| a.slerp(b, t),
            nalgebra: |a: Quaternion, b: Quaternion, t: f32| a.slerp(&b, t),
            ultraviolet: |a: Rotor3, b: Rotor3, t: f32| a.slerp(b, t).normalized();
        "`Rotor::log`": |a: Rotor| a.log(), nalgebra: |a: Quaternion| a.ln().imag() / 2.0;
        "`Rotor::powf`": |a: Rotor, t: f32| a.powf(t), nalgebra: |a: Quaternion, t: f32| a.powf(t);
    }
}

/// nalgebra's `nlerp` takes the long way if the signs say so.
#[inline(always)]
fn nearer(a: Dual, b: Dual) -> Dual {
    if a.real.dot(&b.real) < 0.0 { -b } else { b }
}

pub fn motors() {
    table("Motors of space, against dual quaternions");
    calls! {
        "`Motor * Motor`": |a: Motor, b: Motor| a * b, nalgebra: |a: Dual, b: Dual| a * b;
        "`Motor::inverse`": |a: Motor| a.inverse(), nalgebra: |a: Dual| a.conjugate();
        "`Motor::normalize` of any norm": |a: Long<Motor>| a.0.normalize(),
            nalgebra: |a: Long<Dual>| Dual::new_normalize(a.0.into_inner());
        "`Motor::normalize` after drift": |a: Motor| a.normalize(),
            nalgebra: |a: Dual| Dual::new_normalize(a.into_inner());
        "`Motor::transform`": |a: Motor, p: Point| a.transform(p),
            nalgebra: |a: Dual, p: na::Point3<f32>| a * p;
        "`Motor::transform_vector`": |a: Motor, v: Direction| a.transform_vector(v),
            nalgebra: |a: Dual, v: Vector| a * v;
        "`Motor::from_rotation_translation`": |a: Rotor, v: Vec3| Motor::from_rotation_translation(a, v.into()),
            nalgebra: |a: Quaternion, v: Vector| Dual::from_parts(v.into(), a);
        "`Motor::translation`": |a: Motor| a.translation(), nalgebra: |a: Dual| a.translation().vector;
        "`Motor` to `Mat4`": |a: Motor| Mat4::from(a), nalgebra: |a: Dual| a.to_homogeneous();
        "`Motor::lerp`": |a: Motor, b: Motor, t: f32| a.lerp(b, t),
            nalgebra: |a: Dual, b: Dual, t: f32| a.nlerp(&nearer(a, b), t);
        "`Motor::interpolate`": |a: Motor, b: Motor, t: f32| a.interpolate(b, t),
            nalgebra: |a: Dual, b: Dual, t: f32| a.sclerp(&b, t);
        "`Motor::log`": |a: Motor| a.log();
        "`Bivector::exp`": |b: pga3::Bivector<f32>| Motor::project_from(b.exp());
        "`Motor::to_twist`": |a: Motor| a.to_twist();
        "`Motor::from_twist`": |twist: pga3::Twist<f32>| Motor::from_twist(twist);
    }
}

pub fn other_poses() {
    table("Poses of space, against matrices and against a quaternion with a translation");
    calls! {
        "`Motor::transform_point`": |a: Motor, p: Vec3| a.transform_point(p),
            glam: |a: Pose, p: Vec3| a.0 * p + a.1,
            nalgebra: |a: na::Isometry3<f32>, p: na::Point3<f32>| a * p,
            ultraviolet: |a: uv::Isometry3, p: uv::Vec3| a * p;
        "`Motor` from `Affine3A`, checked": |m: Affine3A| Motor::try_from(m).ok(),
            glam: |m: Affine3A| Pose(Quat::from_affine3a(&m), m.translation.into());
        "`Motor::from_columns_unchecked`": |m: Affine3A| Motor::from_columns_unchecked(m.to_cols_array_2d()),
            glam: |m: Affine3A| Pose(Quat::from_affine3a(&m), m.translation.into());
        "`Motor::look_at`": |eye: Point, at: Point, up: Direction| Motor::look_at(eye, at, up),
            glam: |eye: Vec3, at: Vec3, up: Vec3| Pose(look_at_quat(eye, at, up).inverse(), eye);
        "`MotorMatrix::from`": |a: Motor| Matrix::from(a),
            glam: |a: Pose| Affine3A::from_mat3_translation(Mat3A::from_quat(a.0).into(), a.1),
            glam: |a: Pose| Mat4::from_rotation_translation(a.0, a.1),
            ultraviolet: |a: uv::Isometry3| a.into_homogeneous_matrix();
        "`MotorMatrix * MotorMatrix`": |a: Matrix, b: Matrix| a * b, glam: |a: Affine3A, b: Affine3A| a * b;
        "`MotorMatrix::transform_point`": |a: Matrix, p: Vec3| a.transform_point(p),
            glam: |a: Affine3A, p: Vec3| a.transform_point3(p);
        "`MotorMatrix::transform_point` of a `Vec3A`": |a: Matrix, p: Vec3A| a.transform_point(p),
            glam: |a: Affine3A, p: Vec3A| a.transform_point3a(p);
        "`MotorMatrix::transform_vector`": |a: Matrix, v: Vec3| a.transform_vector(v),
            glam: |a: Affine3A, v: Vec3| a.transform_vector3(v);
        "`ScaledMotor * ScaledMotor`": |a: Scaled, b: Scaled| a * b,
            nalgebra: |a: Similarity, b: Similarity| a * b;
        "`ScaledMotor::inverse`": |a: Scaled| a.inverse(), nalgebra: |a: Similarity| a.inverse();
        "`ScaledMotor::transform_point`": |a: Scaled, p: Point| a.transform_point(p),
            nalgebra: |a: Similarity, p: na::Point3<f32>| a * p,
            ultraviolet: |a: uv::Similarity3, p: uv::Vec3| a * p;
        "`ScaledMotor` to `Mat4`": |a: Scaled| Mat4::from(a),
            glam: |a: Pose, s: f32| Mat4::from_scale_rotation_translation(Vec3::splat(s + 0.5), a.0, a.1),
            nalgebra: |a: Similarity| a.to_homogeneous();
    }
}

pub fn points() {
    table("Points and directions of space, against vectors of three floats");
    calls! {
        "`Point::direction_to`": |p: Point, q: Point| p.direction_to(q), glam: |p: Vec3, q: Vec3| q - p;
        "`Point::distance`": |p: Point, q: Point| p.distance(q),
            glam: |p: Vec3, q: Vec3| p.distance(q),
            nalgebra: |p: Vector, q: Vector| p.metric_distance(&q);
        "`Point::distance_squared`": |p: Point, q: Point| p.distance_squared(q),
            glam: |p: Vec3, q: Vec3| p.distance_squared(q);
        "`Point::lerp`": |p: Point, q: Point, t: f32| p.lerp(q, t),
            glam: |p: Vec3, q: Vec3, t: f32| p.lerp(q, t),
            nalgebra: |p: Vector, q: Vector, t: f32| p.lerp(&q, t);
        "`Point::from_weighted`": |p: Point, w: f32| Point::from_weighted(pga3::Trivector { e123: w + 0.5, ..p.into() }),
            glam: |p: Vec3, w: f32| Vec3::from_homogeneous(p.extend(w + 0.5)),
            nalgebra: |p: Vector, w: f32| na::Point3::from_homogeneous(p.push(w + 0.5));
        "`Direction::dot`": |u: Direction, v: Direction| u.dot(v), glam: |u: Vec3, v: Vec3| u.dot(v);
        "`Direction::cross`": |u: Direction, v: Direction| u.cross(v),
            glam: |u: Vec3, v: Vec3| u.cross(v),
            nalgebra: |u: Vector, v: Vector| u.cross(&v);
        "`Direction::length`": |v: Direction| v.length(), glam: |v: Vec3| v.length();
        "`Direction::unit`": |v: Direction| v.unit(),
            glam: |v: Vec3| v.try_normalize(),
            nalgebra: |v: Vector| v.try_normalize(0.0);
        "`Direction::angle`": |u: Direction, v: Direction| u.angle(v),
            glam: |u: Vec3, v: Vec3| u.angle_between(v),
            nalgebra: |u: Vector, v: Vector| u.angle(&v);
    }
}

/// A plane of any norm as its unit normal and offset.
#[inline(always)]
fn unit_plane(plane: Vec4) -> (Vec3, f32) {
    let unit = plane * plane.truncate().length_recip();
    (unit.truncate(), unit.w)
}

pub fn flats() {
    table("Lines and planes, against the vector formulas in glam, which check nothing");
    calls! {
        "`Plane & Point`": |e: Plane, p: Point| e & p, glam: |e: Vec4, p: Vec3| e.dot(p.extend(1.0));
        "`Plane::signed_distance`": |e: Plane, p: Point| e.signed_distance(p),
            glam: |e: Vec4, p: Vec3| e.dot(p.extend(1.0)) / e.truncate().length();
        "`Plane::from_point_normal`": |p: Point, n: Direction| Plane::from_point_normal(p, n),
            glam: |p: Vec3, n: Vec3| { let n = n.normalize(); n.extend(-n.dot(p)) };
        "`Plane::from_points`": |p: Point, q: Point, r: Point| Plane::from_points(p, q, r),
            glam: |p: Vec3, q: Vec3, r: Vec3| { let n = (q - p).cross(r - p).normalize(); n.extend(-n.dot(p)) };
        "`Plane::project_point`": |e: Plane, p: Point| e.project_point(p),
            glam: |e: Vec4, p: Vec3| { let (n, d) = unit_plane(e); p - n * (n.dot(p) + d) };
        "`Plane::reflect_direction`": |e: Plane, v: Direction| e.reflect_direction(v),
            glam: |e: Vec4, v: Vec3| v.reflect(e.truncate().normalize());
        "`Line::meet`": |l: Line, e: Plane| l.meet(e),
            glam: |p: Vec3, v: Vec3, e: Vec4| p - v * (e.dot(p.extend(1.0)) / e.truncate().dot(v));
        "`Line::project_point`": |l: Line, q: Point| l.project_point(q),
            glam: |p: Vec3, v: Vec3, q: Vec3| p + (q - p).project_onto(v);
        "`Line::distance_to_point`": |l: Line, q: Point| l.distance_to_point(q),
            glam: |p: Vec3, v: Vec3, q: Vec3| (q - p).reject_from(v).length();
    }
}
