//! Points, lines and rigid motions of the plane, in the projective algebra Cl(2,0,1).
//!
//! Angles are in radians and turn from x towards y. In `a * b`, `b` acts first. A method that can
//! meet degenerate input returns an `Option`.
//!
//! ```
//! use clifford_algebra::pga2::{Line, Motor, Point};
//!
//! let diagonal = Point::new(0.0, 0.0).join(Point::new(1.0, 1.0)).unwrap();
//! let wall = Line::new(1.0, 0.0, -2.0); // x = 2
//! let corner = diagonal.meet(wall).unwrap();
//! assert_eq!(corner, Point::new(2.0, 2.0));
//!
//! let turn = Motor::from_center_angle(corner, std::f64::consts::PI);
//! assert!(turn.transform(Point::new(0.0, 0.0)).distance(Point::new(4.0, 4.0)) < 1e-14);
//! ```

// Rustdoc lists methods in this order, so the constructors come before the generated products.
mod motor;

mod calculus;
mod flats;
mod inertia;
mod matrix;
mod moments;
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
