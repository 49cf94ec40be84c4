//! The Jacobian once more, by running the same motor chain on dual numbers.

use clifford_algebra::pga3::Motor;
use hyperdual::Dual;

use crate::chain::Chain;

/// Column `input` of [`Chain::jacobian`], with no formula for it and no finite difference.
pub fn column(chain: &Chain, positions: &[f64], input: usize) -> [f64; 6] {
    let mut seeded: Vec<Dual<f64>> = positions.iter().map(|&q| Dual::new(q, 0.0)).collect();
    seeded[input] = Dual::new(positions[input], 1.0);
    let motion = chain.joints.iter().fold(Motor::default(), |m, joint| joint.after(m, &seeded));
    let pose: Motor<Dual<f64>> = motion * chain.home.map(|&x| Dual::new(x, 0.0));

    let [x, y, z] = pose.translation().map(|coordinate| coordinate.dual());
    let (rotation, rate) = (pose.rotation().map(Dual::real), pose.rotation().map(Dual::dual));
    // The derivative of a rotor is half of the angular velocity times the rotor.
    let spin = rate * rotation.reverse();
    [x, y, z, 2.0 * spin.x, 2.0 * spin.y, 2.0 * spin.z]
}
