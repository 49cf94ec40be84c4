//! Points, lines, planes and rigid motions of space, in the projective algebra Cl(3,0,1).
//!
//! A [`Motor`] does the job of a quaternion with a translation, and its `transform` moves a
//! [`Point`], [`Direction`], [`Line`] or [`Plane`] alike. Rotations are right-handed and in radians.
//! In `a * b`, `b` acts first. A method that can meet degenerate input returns an `Option`.
//!
//! ```
//! use clifford_algebra::pga3::{Motor, Plane, Point};
//!
//! let tilt = Motor::from_axis_angle([0.0, 1.0, 0.0], std::f64::consts::FRAC_PI_4);
//! let camera = Motor::from_translation([0.0, 0.0, 2.0]) * tilt;
//!
//! // The camera looks along its own x axis. Where does that meet the floor?
//! let sight = Point::new(0.0, 0.0, 0.0).join(Point::new(1.0, 0.0, 0.0)).unwrap();
//! let seen = camera.transform(sight).meet(Plane::new(0.0, 0.0, 1.0, 0.0)).unwrap();
//! assert!(seen.distance(Point::new(2.0, 0.0, 0.0)) < 1e-14);
//! ```
//!
//! | to | use |
//! |---|---|
//! | build a motion | [`Motor::from_axis_angle`], [`Motor::from_translation`], [`Motor::from_screw`], [`Motor::from_matrix`], [`Motor::between_lines`]; `default` is the identity |
//! | undo or mend it | [`Motor::inverse`], [`Motor::normalize`] |
//! | mix motions | [`Motor::interpolate`], [`Motor::blend`], [`Motor::sqrt`] |
//! | move many points | [`Motor::transform_points`] |
//! | work with velocities and forces | [`Twist`], [`Wrench`], [`Inertia`], [`Motor::from_twist`], [`Motor::to_twist`] |
//!
//! The types come from [`clifford_algebra!`](crate::clifford_algebra), so they have every product
//! too. Planes are the vectors, `^` meets and `&` joins.

// Rustdoc lists methods in this order, so the constructors come before the generated products.
mod motor;

mod calculus;
mod flats;
pub(crate) mod frame;
mod inertia;
mod matrix;
pub(crate) mod moments;
mod operators;
mod points;
mod rotor;
mod scaled;
mod twist;
mod wrench;

mod algebra;

pub use algebra::*;
pub use inertia::Inertia;
pub use matrix::MotorMatrix;
pub use scaled::ScaledMotor;
pub use twist::Twist;
pub use wrench::Wrench;
