//! `pga2`. Only ultraviolet stores a half angle as we do. nalgebra's complex numbers and glam's
//! matrices store the whole one, and a translation as it is.

use clifford_algebra::pga2;
use clifford_benches::table;
use glam::{Affine2, Mat2, Mat3, Vec2, Vec3};
use nalgebra as na;
use ultraviolet::{self as uv, Lerp, Rotor2, Slerp};

use crate::values::{Angle, Rows};

type Point = pga2::Point<f32>;
type Direction = pga2::Direction<f32>;
type Line = pga2::Line<f32>;
type Rotor = pga2::Rotor<f32>;
type Motor = pga2::Motor<f32>;
type Matrix = pga2::MotorMatrix<f32>;
type Scaled = pga2::ScaledMotor<f32>;

type Vector = na::Vector2<f32>;
type Complex = na::UnitComplex<f32>;
type Isometry = na::Isometry2<f32>;
type Similarity = na::Similarity2<f32>;

pub fn rotors() {
    table("Rotors of the plane");
    calls! {
        "`pga2::Rotor * Rotor`": |a: Rotor, b: Rotor| a * b,
            nalgebra: |a: Complex, b: Complex| a * b,
            ultraviolet: |a: Rotor2, b: Rotor2| a * b;
        "`pga2::Rotor::normalize`": |a: Rotor| a.normalize(), ultraviolet: |a: Rotor2| a.normalized();
        "`pga2::Rotor::transform`": |a: Rotor, v: Direction| a.transform(v),
            ultraviolet: |a: Rotor2, v: uv::Vec2| a * v;
        "`pga2::Rotor::from_angle`": |a: Angle| Rotor::from_angle(a.0),
            nalgebra: |a: Angle| Complex::new(a.0),
            ultraviolet: |a: Angle| Rotor2::from_angle(a.0);
        "`pga2::Rotor::between`": |a: Vec2, b: Vec2| Rotor::between(a.into(), b.into()),
            nalgebra: |a: Vector, b: Vector| Complex::rotation_between(&a, &b),
            ultraviolet: |a: uv::Vec2, b: uv::Vec2| Rotor2::from_rotation_between(a.normalized(), b.normalized());
        "`pga2::Rotor::nearest_to_matrix`": |m: Rows<2>| Rotor::nearest_to_matrix(m.0),
            nalgebra: |m: na::Matrix2<f32>| Complex::from_matrix(&m);
        "`pga2::Rotor::angle`": |a: Rotor| a.angle(),
            glam: |a: Mat2| a.x_axis.to_angle(),
            nalgebra: |a: Complex| a.angle();
        "`pga2::Rotor::to_matrix`": |a: Rotor| Rows(a.to_matrix()), ultraviolet: |a: Rotor2| a.into_matrix();
        "`pga2::Rotor::lerp`": |a: Rotor, b: Rotor, t: f32| a.lerp(b, t),
            ultraviolet: |a: Rotor2, b: Rotor2, t: f32| a.lerp(b * a.dot(b).signum(), t).normalized();
        "`pga2::Rotor::interpolate`": |a: Rotor, b: Rotor, t: f32| a.interpolate(b, t),
            nalgebra: |a: Complex, b: Complex, t: f32| a.slerp(&b, t),
            ultraviolet: |a: Rotor2, b: Rotor2, t: f32| a.slerp(b * a.dot(b).signum(), t).normalized();
    }
}

pub fn poses() {
    table("Poses of the plane");
    calls! {
        "`pga2::Motor * Motor`": |a: Motor, b: Motor| a * b,
            glam: |a: Affine2, b: Affine2| a * b,
            nalgebra: |a: Isometry, b: Isometry| a * b;
        "`pga2::Motor::inverse`": |a: Motor| a.inverse(), nalgebra: |a: Isometry| a.inverse();
        "`pga2::Motor::transform`": |a: Motor, p: Point| a.transform(p),
            ultraviolet: |a: uv::Isometry2, p: uv::Vec2| a * p;
        "`pga2::Motor` to `Mat3`": |a: Motor| Mat3::from(a),
            ultraviolet: |a: uv::Isometry2| a.into_homogeneous_matrix();
        "`pga2::MotorMatrix * MotorMatrix`": |a: Matrix, b: Matrix| a * b, glam: |a: Affine2, b: Affine2| a * b;
        "`pga2::MotorMatrix::transform_point`": |a: Matrix, p: Vec2| a.transform_point(p),
            glam: |a: Affine2, p: Vec2| a.transform_point2(p),
            nalgebra: |a: Isometry, p: na::Point2<f32>| a * p;
        "`pga2::ScaledMotor * ScaledMotor`": |a: Scaled, b: Scaled| a * b,
            nalgebra: |a: Similarity, b: Similarity| a * b;
    }
}

pub fn points() {
    table("Points, directions and lines of the plane");
    calls! {
        "`pga2::Point::distance`": |p: Point, q: Point| p.distance(q), glam: |p: Vec2, q: Vec2| p.distance(q);
        "`pga2::Point::lerp`": |p: Point, q: Point, t: f32| p.lerp(q, t),
            glam: |p: Vec2, q: Vec2, t: f32| p.lerp(q, t);
        "`pga2::Direction::unit`": |v: Direction| v.unit(),
            glam: |v: Vec2| v.try_normalize(),
            nalgebra: |v: Vector| v.try_normalize(0.0);
        "`pga2::Direction::angle`": |u: Direction, v: Direction| u.angle(v),
            glam: |u: Vec2, v: Vec2| u.angle_to(v).abs(),
            nalgebra: |u: Vector, v: Vector| u.angle(&v);
        "`pga2::Line::signed_distance`": |l: Line, p: Point| l.signed_distance(p),
            glam: |l: Vec3, p: Vec2| l.dot(p.extend(1.0)) / l.truncate().length();
        "`pga2::Line::meet`": |k: Line, l: Line| k.meet(l),
            glam: |k: Vec3, l: Vec3| { let p = k.cross(l); p.truncate() / p.z };
        "`pga2::Line::reflect_direction`": |l: Line, v: Direction| l.reflect_direction(v),
            glam: |l: Vec3, v: Vec2| v.reflect(l.truncate().normalize());
    }
}
