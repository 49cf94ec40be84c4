//! The error of one edge: the twist that leads from where `measured` puts `to`, seen from `from`, to
//! where it is. `#[jacobian]` derives each `_jacobian` from it at compile time.

use clifford_algebra::{fuse, pga2, pga3};

#[fuse(pga3)]
#[jacobian(from, to)]
pub fn in_space(
    from: pga3::Motor<f64>,
    to: pga3::Motor<f64>,
    measured: pga3::Motor<f64>,
) -> pga3::Twist<f64> {
    (from.inverse() * to).minus(measured)
}

#[fuse(pga2)]
#[jacobian(from, to)]
pub fn in_plane(
    from: pga2::Motor<f64>,
    to: pga2::Motor<f64>,
    measured: pga2::Motor<f64>,
) -> pga2::Twist<f64> {
    (from.inverse() * to).minus(measured)
}
