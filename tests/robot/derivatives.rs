//! Against dual numbers, which carry derivatives through the plain algorithms.

use clifford_algebra::pga3::Wrench;
use clifford_algebra::robot::Robot;
use fastrand::Rng;
use hyperdual::Dual;

use crate::common::*;

/// The three matrices of inverse dynamics, or of forward dynamics.
fn by_duals(
    robot: &Robot,
    state: &[Vec<f64>; 3],
    outside: &[Wrench<f64>],
    armature: &[f64],
    is_forward: bool,
) -> [Vec<f64>; 3] {
    let (width, mut solver) = (robot.velocity_count(), robot.solver::<Dual<f64>>());
    let constant = |all: &[f64]| Vec::from_iter(all.iter().map(|&x| Dual::from_real(x)));
    let outside = Vec::from_iter(outside.iter().map(|wrench| Wrench {
        force: wrench.force.map(Dual::from_real),
        torque: wrench.torque.map(Dual::from_real),
    }));
    solver.set_armature(&constant(armature)).unwrap();
    [0, 1, 2].map(|varied| {
        let mut matrix = vec![0.0; width * width];
        for column in 0..width {
            let mut state = state.each_ref().map(|all| constant(all));
            if varied == 0 {
                solver
                    .integrate(&mut state[0], &constant(&unit(column, width)), Dual::new(0.0, 1.0))
                    .unwrap();
            } else {
                state[varied][column] += Dual::new(0.0, 1.0);
            }
            let ([q, v, third], mut out) = (&state, state[1].clone());
            match is_forward {
                true => solver.forward_dynamics(q, v, third, &outside, &mut out).unwrap(),
                false => solver.inverse_dynamics(q, v, third, &outside, &mut out).unwrap(),
            }
            (0..width).for_each(|row| matrix[row * width + column] = out[row].dual());
        }
        matrix
    })
}

#[test]
fn derivatives_are_exact() {
    let rng = &mut Rng::with_seed(1);
    let mut reversed = gadget_joints();
    reversed.reverse();
    let random = [(); 4].map(|()| random_tree(rng));
    for robot in [panda(), gadget_with(reversed), walker()].into_iter().chain(random) {
        let (state, outside) =
            (random_state(&robot, rng), random_wrenches(robot.links().len(), rng));
        let armature = Vec::from_iter(robot.driven_joints().iter().map(|_| rng.f64()));
        let ([q, v, third], mut solver) = (&state, robot.solver());
        solver.set_armature(&armature).unwrap();
        for is_forward in [false, true] {
            let mut found = [(); 3].map(|()| vec![f64::NAN; v.len() * v.len()]);
            let [x, y, z] = &mut found;
            match is_forward {
                true => {
                    solver.forward_dynamics_derivatives(q, v, third, &outside, x, y, z).unwrap()
                }
                false => {
                    solver.inverse_dynamics_derivatives(q, v, third, &outside, x, y, z).unwrap()
                }
            }
            let expected = by_duals(&robot, &state, &outside, &armature, is_forward);
            assert_close(&found.concat(), &expected.concat(), 1e-9);
        }
    }
}
