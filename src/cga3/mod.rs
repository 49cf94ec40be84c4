//! Spheres, circles and pairs of points, in the conformal algebra Cl(4,1).
//!
//! The basis is null: `eo` is the origin, `ei` is infinity, and `eo | ei` is -1. Spheres and planes
//! are the vectors, so `^` meets. The methods named `meet` return `None` where `^` gives an
//! imaginary result.
//!
//! ```
//! use clifford_algebra::cga3::{Line, Point, Sphere};
//!
//! let ball = Sphere::from_center_radius(Point::from([10.0, 0.0, 0.0]), 5.0);
//! let ray = Line::from_point_direction(Point::from([0.0, 3.0, 0.0]), [1.0, 0.0, 0.0]).unwrap();
//! let [entry, exit] = ray.meet(ball).unwrap().points().unwrap();
//! assert_eq!(entry.position(), [6.0, 3.0, 0.0]);
//! assert_eq!(exit.position(), [14.0, 3.0, 0.0]);
//! ```
//!
//! A sphere stores its squared radius beside its squared distance from the origin, so one that is
//! 1,000 radii away loses six digits of its radius. Keep the origin near the work, or use `f64`.

mod algebra;
mod flats;
#[cfg(feature = "pga3")]
mod from_pga3;
mod rounds;
mod versor;

pub use algebra::*;
