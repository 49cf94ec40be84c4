//! Floating bases and joints, and the sums over a whole robot.

use std::f64::consts::FRAC_PI_2;

use bytemuck::{cast_slice, cast_slice_mut};
use clifford_algebra::pga3::{Direction, Motor, Twist};
use clifford_algebra::robot::{Error, Goal, Robot, Search};
use fastrand::Rng;
use glam::DVec3;

use crate::common::*;

/// Where each of the point masses is.
fn places(robot: &Robot, positions: &[f64]) -> Vec<(f64, DVec3)> {
    let poses = all_poses(robot, positions);
    let heavy = poses.iter().zip(robot.links()).filter(|(_, link)| link.inertia.mass() > 0.0);
    heavy
        .flat_map(|(pose, _)| POINT_MASSES.map(|(m, p)| (m, pose.transform_point(p).into())))
        .collect()
}

/// The velocity of each of them, by central differences.
fn speeds(robot: &Robot, positions: &[f64], velocities: &[f64]) -> Vec<DVec3> {
    let [early, late] =
        [-1e-5, 1e-5].map(|t| places(robot, &after(robot, positions, velocities, t)));
    early.iter().zip(late).map(|(early, late)| (late.1 - early.1) / 2e-5).collect()
}

#[test]
fn a_base_goes_round_a_circle_and_back() {
    let (robot, half) = (snake(1, lump()).with_floating_base(), 0.5_f64.sqrt());
    // It faces y and turns left, on a circle of radius 2 about (3, 0, 7).
    let (start, velocities) =
        ([5.0, 0.0, 7.0, 0.0, 0.0, 3.0, 3.0, 0.5], [0., 0., 1., 2., 0., 0., 4.]);
    let pose = robot.solver().pose(0, &start).unwrap();
    assert_close(&pose.transform_point([1.0, 0.0, 0.0]), &[5.0, 1.0, 7.0], 1e-14);
    let end = after(&robot, &start, &velocities, FRAC_PI_2);
    assert_close(&end, &[3.0, 2.0, 7.0, 0.0, 0.0, 1.0, 0.0, 0.5 + 4.0 * FRAC_PI_2], 1e-14);
    assert_close(&after(&robot, &start, &velocities, 0.0)[5..7], &[half; 2], 1e-15);
    let mut found = [0.0; 7];
    robot.solver().difference(&start, &end, &mut found).unwrap();
    assert_close(&found, &velocities.map(|rate| rate * FRAC_PI_2), 1e-14);
}

#[test]
fn steps_of_every_size_are_those_of_the_motors() {
    let (robot, rng) = (snake(0, lump()).with_floating_base(), &mut Rng::with_seed(5));
    let angles = [0.0, 1e-170, 1e-9, 1e-3, 0.063, 0.064, 0.199, 0.201, 1.0, 3.1, 3.2, 6.2, 40.0];
    let start = random_numbers(7 * angles.len(), rng);
    let twists = angles.map(|angle| Twist {
        angular: [angle * 2.0 / 7.0, angle * -3.0 / 7.0, angle * 6.0 / 7.0],
        linear: [0.5, 1.0, 2.0],
    });
    let (mut solver, mut end, mut steps) = (robot.batch_solver(), start.clone(), twists);
    solver.integrate(&mut end, cast_slice(&twists), 1.0).unwrap();
    solver.difference(&start, &end, cast_slice_mut(&mut steps)).unwrap();
    for (i, (twist, step)) in twists.into_iter().zip(steps).enumerate() {
        let [from, to] = [&start, &end].map(|all| all_poses(&robot, &all[7 * i..][..7])[0]);
        assert_close(&<[f64; 8]>::from(to), &<[f64; 8]>::from(from.plus(twist)), 1e-14);
        assert_close(&<[f64; 6]>::from(step), &<[f64; 6]>::from(to.minus(from)), 1e-14);
    }
}

#[test]
fn a_step_that_overflows_is_not_taken() {
    let robot = snake(1, lump()).with_floating_base();
    for place in [0, 3, 6] {
        let (mut positions, mut velocities) = (robot.neutral_positions().repeat(2), [0.0; 14]);
        (velocities[3], velocities[7 + place]) = (1e-200, 1e200);
        let found = robot.batch_solver().integrate(&mut positions, &velocities, 1e200);
        assert_eq!(found, Err(Error::Overflow { state: 1 }));
        let found = robot.solver().integrate(&mut positions[8..], &velocities[7..], 1e200);
        assert_eq!(found, Err(Error::Overflow { state: 0 }));
        assert_close(&positions[..1], &[1.0], 1e-15);
        assert_eq!(positions[8..], robot.neutral_positions());
    }
}

#[test]
fn a_step_that_is_not_finite_is_not_taken() {
    let (solver, mut positions) = (snake(2, lump()).solver(), [1.0, 2.0]);
    let found = solver.integrate(&mut positions, &[1.0, f64::INFINITY], 1.0);
    assert_eq!(found, Err(Error::Unusable { argument: "velocities", state: 0 }));
    assert_eq!(
        solver.integrate(&mut positions, &[1.0; 2], f64::NAN),
        Err(Error::NotFinite("time"))
    );
    assert_eq!(positions, [1.0, 2.0]);
}

#[test]
fn sums_are_those_of_the_point_masses() {
    let rng = &mut Rng::with_seed(1);
    for robot in [gadget(), walker()] {
        let ([q, v, _], mut solver) = (random_state(&robot, rng), robot.solver());
        let (places, speeds) = (places(&robot, &q), speeds(&robot, &q, &v));
        let total = |term: &dyn Fn(DVec3, DVec3) -> DVec3| -> DVec3 {
            places.iter().zip(&speeds).map(|(&(mass, at), &speed)| mass * term(at, speed)).sum()
        };
        let (center, momentum) = (total(&|at, _| at) / robot.mass(), total(&|_, speed| speed));
        let spin = total(&|at, speed| (at - center).cross(speed));
        assert_close(
            &<[f64; 3]>::from(solver.center_of_mass(&q).unwrap()),
            &center.to_array(),
            1e-13,
        );
        let found = solver.centroidal_momentum(&q, &v).unwrap();
        assert_close(&found.force, &momentum.to_array(), 1e-6);
        assert_close(&found.torque, &spin.to_array(), 1e-5);
        let energies =
            [solver.kinetic_energy(&q, &v), solver.potential_energy(&q)].map(Result::unwrap);
        let kinetic = total(&|_, speed| speed * speed).element_sum() / 2.0;
        assert_close(&energies, &[kinetic, 9.81 * robot.mass() * center.z], 1e-5);

        let mut columns = vec![Direction::new(1.0, 1.0, 1.0); v.len()];
        solver.center_of_mass_jacobian(&q, &mut columns).unwrap();
        let speed: DVec3 =
            columns.iter().zip(&v).map(|(c, rate)| DVec3::new(c.x, c.y, c.z) * *rate).sum();
        assert_close(&speed.to_array(), &(momentum / robot.mass()).to_array(), 1e-7);
    }
}

/// By d'Alembert's principle.
#[test]
fn torques_and_the_mass_matrix_are_those_of_the_point_masses() {
    [gadget(), walker()].into_iter().for_each(assert_follows_its_point_masses);
}

fn assert_follows_its_point_masses(robot: Robot) {
    let (state, step) = (random_state(&robot, &mut Rng::with_seed(2)), 1e-4);
    let ([q, v, a], width) = (&state, robot.velocity_count());
    let [early, now, late] = [-step, 0.0, step].map(|t| {
        let mean = Vec::from_iter(v.iter().zip(a).map(|(v, a)| v + a * t / 2.0));
        places(&robot, &after(&robot, q, &mean, t))
    });
    let rates = Vec::from_iter((0..width).map(|i| speeds(&robot, q, &unit(i, width))));
    let total = |term: &dyn Fn(usize) -> f64| (0..now.len()).map(|k| now[k].0 * term(k)).sum();
    let felt =
        |k: usize| (early[k].1 - 2.0 * now[k].1 + late[k].1) / (step * step) + 9.81 * DVec3::Z;
    let expected = Vec::from_iter(rates.iter().map(|rate| total(&|k| felt(k).dot(rate[k]))));
    assert_close(&torques(&robot, &state, &[]), &expected, 1e-3);

    let entry = |i: usize| total(&|k| rates[i / width][k].dot(rates[i % width][k]));
    let mut matrix = vec![f64::NAN; width * width];
    robot.solver().mass_matrix(q, &mut matrix).unwrap();
    assert_close(&matrix, &Vec::from_iter((0..width * width).map(entry)), 1e-5);
}

#[test]
fn twists_jacobians_and_drifts_agree_with_differences_of_poses() {
    let robot = walker();
    let ([q, v, _], mut solver) = (random_state(&robot, &mut Rng::with_seed(3)), robot.solver());
    let poses = [-1e-4, 0.0, 1e-4].map(|t| all_poses(&robot, &after(&robot, &q, &v, t)));
    let [mut twists, mut drifts] = [(); 2].map(|()| vec![Twist::ZERO; robot.links().len()]);
    solver.link_motions(&q, &v, &mut twists, &mut drifts).unwrap();
    for link in 0..robot.links().len() {
        let [early, late] = [0, 1].map(|i| poses[i + 1][link].minus(poses[i][link]) / 1e-4);
        let [mut local, mut world] = [(); 2].map(|()| vec![Twist::ZERO; v.len()]);
        let pose = solver.local_jacobian(link, &q, &mut local).unwrap();
        assert_close(cast_slice(&[pose]), cast_slice(&[poses[1][link]]), 1e-13);
        solver.jacobian(link, &q, &mut world).unwrap();
        let [local, world] =
            [local, world].map(|all| all.iter().zip(&v).map(|(&c, &rate)| c * rate).sum());
        for twist in [twists[link], local, pose.reverse().transform_twist(world)] {
            assert_close(cast_slice(&[twist]), cast_slice(&[(early + late) / 2.0]), 1e-5);
        }
        assert_close(cast_slice(&[drifts[link]]), cast_slice(&[(late - early) / 1e-4]), 1e-4);
    }
}

#[test]
fn a_tumbling_robot_keeps_its_momentum_and_energy() {
    let robot = gadget().with_floating_base();
    let ([mut q, mut v, _], mut solver) =
        (random_state(&robot, &mut Rng::with_seed(4)), robot.solver());
    solver.set_gravity([0.0; 3]);
    let mut meter = solver.clone();
    let mut kept = |q: &[f64], v: &[f64]| {
        let momentum = meter.centroidal_momentum(q, v).unwrap();
        [&momentum.force[..], &momentum.torque, &[meter.kinetic_energy(q, v).unwrap()]].concat()
    };
    let (before, first, step) = (kept(&q, &v), v.clone(), 2.5e-4);
    let (rest, mut a) = (vec![0.0; v.len()], v.clone());
    for _ in 0..2000 {
        // The midpoint rule.
        solver.forward_dynamics(&q, &v, &rest, &[], &mut a).unwrap();
        let (mut q_half, v_half) =
            (q.clone(), Vec::from_iter(v.iter().zip(&a).map(|(v, a)| v + a * step / 2.0)));
        solver.integrate(&mut q_half, &v, step / 2.0).unwrap();
        solver.forward_dynamics(&q_half, &v_half, &rest, &[], &mut a).unwrap();
        solver.integrate(&mut q, &v_half, step).unwrap();
        v.iter_mut().zip(&a).for_each(|(v, a)| *v += a * step);
    }
    assert!(v.iter().zip(first).any(|(v, first)| (v - first).abs() > 1.0), "it has tumbled");
    assert_close(&kept(&q, &v), &before, 1e-5 * before[6]);
}

#[test]
fn single_precision_keeps_its_digits_far_from_the_origin() {
    let robot = gadget().with_floating_base();
    let mut state = random_state(&robot, &mut Rng::with_seed(5));
    let expected = robot.solver().centroidal_momentum(&state[0], &state[1]).unwrap();
    state[2] = torques(&robot, &state, &[]);
    let mut accelerations = state[1].clone();
    robot
        .solver()
        .forward_dynamics(&state[0], &state[1], &state[2], &[], &mut accelerations)
        .unwrap();
    state[0][..3].fill(1e5);
    let ([q, v, torques], mut solver) = (state.map(|all| single(&all)), robot.solver());
    let mut found = [0.0; 11];
    solver.forward_dynamics(&q, &v, &torques, &[], &mut found).unwrap();
    assert_close(&found.map(f64::from), &accelerations, 1e-3);
    assert_close(
        &solver.centroidal_momentum(&q, &v).unwrap().torque.map(f64::from),
        &expected.torque,
        1e-3,
    );
}

#[test]
fn a_quaternion_may_have_any_norm_but_zero() {
    let robot = snake(0, lump()).with_floating_base();
    let (mut solver, six) = (robot.solver(), [0.0; 6]);
    for norm in [1e-200, -1.0, 1e200] {
        let pose = solver.pose(0, &[0.0, 0.0, 0.0, 0.0, 0.0, norm, norm]).unwrap();
        assert_close(&pose.transform_point([1.0, 0.0, 0.0]), &[0.0, 1.0, 0.0], 1e-15);
    }
    for (place, number) in [(6, 0.0), (4, f64::NAN), (6, f64::INFINITY), (0, f64::NAN)] {
        let (good, mut bad) = (robot.neutral_positions(), robot.neutral_positions());
        bad[place] = number;
        let bits = Vec::from_iter(bad.iter().map(|x| x.to_bits()));
        for found in [
            solver.pose(0, &bad).map(drop),
            solver.center_of_mass(&bad).map(drop),
            solver.forward_dynamics(&bad, &six, &six, &[], &mut [0.0; 6]),
            solver.integrate(&mut bad, &[1.0; 6], 1.0),
            solver
                .reach(&[Goal::pose(0)], &[Motor::IDENTITY], Search::new(1e-9), &mut bad)
                .map(drop),
        ] {
            assert_eq!(found, Err(Error::Unusable { argument: "positions", state: 0 }));
        }
        assert!(bad.iter().map(|x| x.to_bits()).eq(bits));
        let found = solver.difference(&good, &bad, &mut [0.0; 6]).unwrap_err().to_string();
        assert_eq!(found, "`end` holds a NaN, an infinity or a quaternion that is zero");
    }
}
