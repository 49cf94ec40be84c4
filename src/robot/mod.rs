//! Kinematics and dynamics of robots, fixed or floating, on the types of [`pga3`](crate::pga3).
//!
//! A [`Robot`] is a checked tree of [`Link`]s and [`Joint`]s, built in code or read by `urdf`. Its
//! [`Solver`] computes one state at a time, and its [`BatchSolver`] many at once in SIMD lanes.
//! Once they are made, no call that succeeds allocates.
//!
//! ```
//! use clifford_algebra::pga3::{Inertia, Point};
//! use clifford_algebra::robot::{Joint, Link, Robot};
//!
//! // A pendulum: 2 kg on a level arm of half a metre.
//! let bob = Inertia::new(2.0, Point::new(0.5, 0.0, 0.0), [[0.0; 3]; 3]);
//! let robot = Robot::new(
//!     [Link::new("wall"), Link::new("arm").with_inertia(bob)],
//!     [Joint::revolute("hinge", "wall", "arm", [0.0, 1.0, 0.0])],
//! )?;
//!
//! let (mut solver, mut torques) = (robot.solver::<f64>(), [0.0]);
//! solver.inverse_dynamics(&[0.0], &[0.0], &[0.0], &[], &mut torques)?;
//! assert!((torques[0] + 2.0 * 9.81 * 0.5).abs() < 1e-14);
//! # Ok::<(), clifford_algebra::robot::Error>(())
//! ```
//!
//! Positions, velocities, accelerations and torques have one number for each of
//! [`Robot::driven_joints`], after those of a [floating base](Robot::with_floating_base). Poses and
//! outside wrenches have one entry for each of [`Robot::links`]. A pose that is not finite is an
//! error. Any other NaN in a state passes on to the results, as it does in arithmetic.

mod batch;
mod calls;
mod definite;
mod description;
mod drive;
mod dynamics;
mod error;
#[doc(hidden)]
pub mod formulas;
mod kinematics;
mod lanes;
mod memory;
mod model;
mod reach;
mod solver;
mod spatial;
mod stride;
mod tree;
#[cfg(feature = "urdf")]
pub mod urdf;
mod verdict;

pub use batch::BatchSolver;
pub use description::{Actuator, Joint, JointKind, Link, Mimic};
pub use drive::DrivenJoint;
pub use dynamics::{Contact, MAX_CONTACT_ROWS, MAX_MATRIX_JOINTS};
pub use error::Error;
pub use reach::{Goal, MAX_GOALS, Search};
pub use solver::Solver;
pub use tree::Robot;
