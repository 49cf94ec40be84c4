use clifford_algebra::pga3::{Inertia, Motor, Point, Twist, Wrench};
use clifford_algebra::robot::{Error, Joint, Link, MAX_MATRIX_JOINTS, Robot};
use fastrand::Rng;

use crate::common::*;

#[test]
fn a_double_pendulum_follows_the_textbook() {
    // Masses of 3 at the ends of arms of length 1, with gravity of 10 along -y.
    let robot = snake(2, Inertia::new(3.0, Point::new(1.0, 0.0, 0.0), [[0.0; 3]; 3]));
    let (q, v, a) = ([0.3_f64, 0.9], [1.5, -0.7], [0.4, 2.0]);
    let (sin, cos) = q[1].sin_cos();
    let matrix = [9.0 + 6.0 * cos, 3.0 + 3.0 * cos, 3.0 + 3.0 * cos, 3.0];
    let weight = 30.0 * (q[0] + q[1]).cos();
    let expected = [
        matrix[0] * a[0] + matrix[1] * a[1] - 3.0 * sin * v[1] * (2.0 * v[0] + v[1])
            + 60.0 * q[0].cos()
            + weight,
        matrix[2] * a[0] + matrix[3] * a[1] + 3.0 * sin * v[0] * v[0] + weight,
    ];
    let (mut solver, mut pair, mut square) = (robot.solver(), [0.0; 2], [0.0; 4]);
    solver.set_gravity([0.0, -10.0, 0.0]);
    solver.inverse_dynamics(&q, &v, &a, &[], &mut pair).unwrap();
    assert_close(&pair, &expected, 1e-13);
    solver.mass_matrix(&q, &mut square).unwrap();
    assert_close(&square, &matrix, 1e-14);
    solver.forward_dynamics(&q, &v, &expected, &[], &mut pair).unwrap();
    assert_close(&pair, &a, 1e-13);
}

#[test]
fn an_outside_wrench_spares_each_joint_its_power() {
    let (robot, rng) = (gadget(), &mut Rng::with_seed(2));
    let (state, outside) = (random_state(&robot, rng), random_wrenches(9, rng));
    let (mut expected, mut columns) = (torques(&robot, &state, &[]), [Twist::ZERO; 5]);
    for (link, &wrench) in outside.iter().enumerate() {
        let pose = robot.solver().jacobian(link, &state[0], &mut columns).unwrap();
        for (torque, column) in expected.iter_mut().zip(columns) {
            *torque -= pose.transform_wrench(wrench).power(column);
        }
    }
    assert_close(&torques(&robot, &state, &outside), &expected, 1e-11);
}

#[test]
fn forward_dynamics_undoes_inverse_dynamics() {
    let rng = &mut Rng::with_seed(3);
    let random = [(); 20].map(|()| random_tree(rng));
    for robot in [panda(), gadget(), walker(), snake(12, lump())].into_iter().chain(random) {
        for _ in 0..5 {
            assert_round_trip(&robot, rng, 1e-10);
        }
    }
}

#[track_caller]
fn assert_round_trip(robot: &Robot, rng: &mut Rng, tolerance: f64) {
    let (state, outside) = (random_state(robot, rng), random_wrenches(robot.links().len(), rng));
    let (torques, mut found) = (torques(robot, &state, &outside), state[1].clone());
    robot.solver().forward_dynamics(&state[0], &state[1], &torques, &outside, &mut found).unwrap();
    assert_close(&found, &state[2], tolerance);
}

#[test]
fn a_chain_may_be_long_and_have_a_mimic_joint_with_no_mass() {
    let snake = snake(1000, lump());
    let (mut links, mut joints) = (snake.links().to_vec(), snake.joints().to_vec());
    links[1000].inertia = Inertia::ZERO;
    joints[999] = joints[999].clone().mimicking("j500", 2.0, 0.0);
    assert_round_trip(&Robot::new(links, joints).unwrap(), &mut Rng::with_seed(5), 1e-4);
}

#[test]
fn single_precision_keeps_its_digits_far_from_the_root() {
    let (near, rng) = (panda(), &mut Rng::with_seed(4));
    let stand = Joint::fixed("stand", "world", "panda_link0").at(Motor::from_translation([1e4; 3]));
    let links = near.links().iter().cloned().chain([Link::new("world")]);
    let far = Robot::new(links, near.joints().iter().cloned().chain([stand])).unwrap();
    let state = random_state(&near, rng);
    let (q, v, torques) =
        (single(&state[0]), single(&state[1]), single(&torques(&near, &state, &[])));
    let mut found = [0.0; 7];
    far.solver().forward_dynamics(&q, &v, &torques, &[], &mut found).unwrap();
    assert_close(&found.map(f64::from), &state[2], 2e-4);
}

#[test]
fn a_free_swing_keeps_its_energy() {
    let robot = gadget();
    let mut solver = robot.solver();
    // The positions, and then the velocities.
    let mut state = [0.3, 0.5, -1.0, 0.7, 2.0, 0.5, 0.0, -1.0, 1.0, 0.0];
    let mut energies = |state: &[f64; 10]| {
        let (mut matrix, (q, v)) = ([0.0; 25], state.split_at(5));
        solver.mass_matrix(q, &mut matrix).unwrap();
        let height = |pose: Motor<f64>| pose.transform(lump().center().unwrap()).z;
        let kinetic: f64 = (0..25).map(|i| matrix[i] * v[i / 5] * v[i % 5] / 2.0).sum();
        [kinetic, 9.81 * lump().mass() * all_poses(&robot, q).into_iter().map(height).sum::<f64>()]
    };
    let before = energies(&state);
    let (mut solver, step) = (robot.solver(), 1e-3);
    for _ in 0..1000 {
        // The classical method of Runge and Kutta.
        let (start, mut slope) = (state, [0.0; 10]);
        for (ahead, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
            let at: [f64; 10] = std::array::from_fn(|i| start[i] + slope[i] * ahead * step);
            slope[..5].copy_from_slice(&at[5..]);
            solver.forward_dynamics(&at[..5], &at[5..], &[0.0; 5], &[], &mut slope[5..]).unwrap();
            state.iter_mut().zip(slope).for_each(|(x, rate)| *x += rate * weight * step / 6.0);
        }
    }
    let after = energies(&state);
    assert!(after[0] > before[0] + 100.0, "it has fallen: {before:?} {after:?}");
    assert_close(&[after[0] + after[1]], &[before[0] + before[1]], 1e-6);
}

#[test]
fn a_joint_that_moves_no_mass_is_named() {
    let axis = [1.0, 2.0, 3.0];
    let on_axis = Inertia::new(1.0, Point::from(axis), [[0.0; 3]; 3]);
    for (inertias, axes, joint) in [
        ([lump(), Inertia::ZERO], [axis, [1.0, 0.0, 0.0]], "b"),
        ([lump(), on_axis], [[1.0, 0.0, 0.0], axis], "b"),
        // The two can turn against each other.
        ([Inertia::ZERO, lump()], [axis, axis], "a"),
    ] {
        let links = [("base", lump()), ("A", inertias[0]), ("B", inertias[1])];
        let joints =
            [Joint::revolute("a", "base", "A", axes[0]), Joint::revolute("b", "A", "B", axes[1])];
        let robot = Robot::new(links.map(|(name, of)| Link::new(name).with_inertia(of)), joints);
        let mut solver = robot.unwrap().solver();
        for angle in (0..50).map(f64::from) {
            let found =
                solver.forward_dynamics(&[angle; 2], &[0.0; 2], &[1.0; 2], &[], &mut [0.0; 2]);
            assert_eq!(found, Err(Error::Massless { joint: joint.into(), state: 0 }));
        }
    }
}

#[test]
fn wrong_lengths_and_too_many_joints_are_named() {
    let (mut solver, five) = (gadget().solver::<f64>(), [0.0; 5]);
    let errors = [
        solver.inverse_dynamics(&five, &[0.0; 4], &five, &[], &mut [0.0; 5]),
        solver.forward_dynamics(&five, &five, &five, &[Wrench::ZERO], &mut [0.0; 5]),
        solver.mass_matrix(&five, &mut [0.0; 5]),
        solver.poses(&five, &mut []),
        solver.inverse_kinematics(1, Motor::IDENTITY, 1e-9, &mut [0.0; 6]),
        snake(MAX_MATRIX_JOINTS + 1, lump()).solver::<f64>().mass_matrix(&[], &mut []),
    ];
    let expected = [
        "`velocities` has the length 4, and needs 5",
        "`outside` has the length 1, and needs 9",
        "`matrix` has the length 5, and needs 25",
        "`poses` has the length 0, and needs 9",
        "`positions` has the length 6, and needs 5",
        "the robot has 513 driven joints; a mass matrix takes at most 512",
    ];
    assert_eq!(errors.map(|error| error.unwrap_err().to_string()), expected);
}
