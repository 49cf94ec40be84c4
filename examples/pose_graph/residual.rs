//! The error of one edge. `#[jacobian]` derives `residual_jacobian` from it at compile time.

use clifford_algebra::fuse;
use clifford_algebra::pga3::{self, Motor, Twist};

/// The twist that leads from where `measured` puts `to`, seen from `from`, to where it is.
#[fuse(pga3)]
#[jacobian(from, to)]
pub fn residual(from: Motor<f64>, to: Motor<f64>, measured: Motor<f64>) -> Twist<f64> {
    let seen = from.inverse() * to;
    let error = measured.inverse() * seen;
    error.to_twist()
}
