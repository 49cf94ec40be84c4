//! Against the calls for one state, which the other files test.

use bytemuck::{cast_slice, cast_slice_mut};
use clifford_algebra::batch::InstructionSet::{Avx2, Avx512, Baseline};
use clifford_algebra::pga3::{Inertia, Motor, Point, Twist, Wrench};
use clifford_algebra::robot::{
    BatchSolver, Contact, Error, Goal, Joint, Link, Robot, Search, Solver,
};
use fastrand::Rng;

use crate::common::*;

const RESULTS: usize = 31;

/// The arguments and the results of every call, for some states.
#[derive(Clone, PartialEq, Debug)]
struct Tables {
    link: usize,
    /// Positions, velocities, accelerations or torques, and outside wrenches.
    arguments: [Vec<f64>; 4],
    results: [Vec<f64>; RESULTS],
}

/// Makes the calls that both solvers have in the same form, and gives the rest of the results.
macro_rules! shared_calls {
    ($solver:ident, $link:expr, $arguments:expr, $results:expr) => {{
        let [q, v, a, outside] = $arguments;
        let (outside, held) =
            (cast_slice(outside), [Contact::point($link, Point::new(0.1, 0.2, 0.3))]);
        let [poses, all, axes, twists, drifts, torques, matrix, accelerations, rest @ ..] =
            $results;
        $solver.poses(q, cast_slice_mut(poses))?;
        $solver.poses_and_twists(q, cast_slice_mut(all), cast_slice_mut(axes))?;
        $solver.link_motions(q, v, cast_slice_mut(twists), cast_slice_mut(drifts))?;
        $solver.inverse_dynamics(q, v, a, outside, torques)?;
        $solver.mass_matrix(q, matrix)?;
        $solver.forward_dynamics(q, v, a, &[], accelerations)?;
        let [x0, y0, z0, x1, y1, z1, rest @ ..] = rest;
        $solver.inverse_dynamics_derivatives(q, v, a, outside, x0, y0, z0)?;
        $solver.forward_dynamics_derivatives(q, v, a, outside, x1, y1, z1)?;
        let [rates, force, after, impulse, moved, step, rest @ ..] = rest;
        $solver.contact_dynamics(q, v, a, outside, &held, rates, cast_slice_mut(force))?;
        $solver.impact(q, v, &held, after, cast_slice_mut(impulse))?;
        moved.copy_from_slice(q);
        $solver.integrate(moved, v, 0.1)?;
        $solver.difference(q, moved, step)?;
        rest
    }};
}

impl Tables {
    fn new(robot: &Robot, link: usize, count: usize) -> Self {
        let (p, v, links) = (robot.position_count(), robot.velocity_count(), robot.links().len());
        let (square, rng) = (v * v, &mut Rng::with_seed(1));
        let widths = [
            &[8 * links, 8 * links, 6 * links, 6 * links, 6 * links, v, square, v][..],
            &[square; 6],
            &[v, 6, v, 6, p, v],
            &[8, 8, 6 * v, 8, 6 * v, 3, 3, 3 * v, 6, 1, 1],
        ]
        .concat();
        Self {
            link,
            arguments: [p, v, v, 6 * links].map(|width| random_numbers(count * width, rng)),
            results: std::array::from_fn(|i| vec![f64::NAN; count * widths[i]]),
        }
    }

    fn in_a_batch(&mut self, solver: &mut BatchSolver<f64>) -> Result<(), Error> {
        let (link, [q, v, ..]) = (self.link, &self.arguments);
        let [pose, end, columns, own, local, center, again, shifts, momentum, kinetic, potential] =
            shared_calls!(solver, link, &self.arguments, &mut self.results);
        solver.pose(link, q, cast_slice_mut(pose))?;
        solver.jacobian(link, q, cast_slice_mut(end), cast_slice_mut(columns))?;
        solver.local_jacobian(link, q, cast_slice_mut(own), cast_slice_mut(local))?;
        solver.center_of_mass(q, cast_slice_mut(center))?;
        solver.center_of_mass_jacobian(q, cast_slice_mut(again), cast_slice_mut(shifts))?;
        solver.centroidal_momentum(q, v, cast_slice_mut(momentum))?;
        solver.kinetic_energy(q, v, kinetic)?;
        solver.potential_energy(q, potential)
    }

    fn one_by_one(&mut self, solver: &mut Solver<f64>) -> Result<(), Error> {
        let (link, count) = (self.link, self.results[RESULTS - 1].len());
        let row = |len: usize, i: usize| i * len / count..(i + 1) * len / count;
        for i in 0..count {
            let arguments @ [q, v, ..] =
                self.arguments.each_ref().map(|all| &all[row(all.len(), i)]);
            let mut results = self.results.each_mut().map(|all| {
                let row = row(all.len(), i);
                &mut all[row]
            });
            let [
                pose,
                end,
                columns,
                own,
                local,
                center,
                again,
                shifts,
                momentum,
                kinetic,
                potential,
            ] = shared_calls!(solver, link, arguments, &mut results);
            cast_slice_mut(pose)[0] = solver.pose(link, q)?;
            cast_slice_mut(end)[0] = solver.jacobian(link, q, cast_slice_mut(columns))?;
            cast_slice_mut(own)[0] = solver.local_jacobian(link, q, cast_slice_mut(local))?;
            cast_slice_mut(center)[0] = solver.center_of_mass(q)?;
            cast_slice_mut(again)[0] = solver.center_of_mass_jacobian(q, cast_slice_mut(shifts))?;
            cast_slice_mut(momentum)[0] = solver.centroidal_momentum(q, v)?;
            (kinetic[0], potential[0]) =
                (solver.kinetic_energy(q, v)?, solver.potential_energy(q)?);
        }
        Ok(())
    }
}

#[test]
fn a_batch_of_any_length_gives_the_results_one_by_one() {
    for (robot, link, counts) in
        [(walker(), 6, &[9][..]), (gadget(), 6, &[0, 1, 8, 19]), (snake(0, lump()), 0, &[0, 3])]
    {
        for &count in counts {
            let mut expected = Tables::new(&robot, link, count);
            expected.one_by_one(&mut robot.solver()).unwrap();
            for set in [Baseline, Avx2, Avx512] {
                let mut found = Tables::new(&robot, link, count);
                found.in_a_batch(&mut robot.batch_solver().limited(set)).unwrap();
                for (found, expected) in found.results.iter().zip(&expected.results) {
                    let size = expected.iter().fold(1.0_f64, |most, x| most.max(x.abs()));
                    assert_close(found, expected, 1e-11 * size);
                }
            }
        }
    }
}

#[test]
fn each_target_is_reached_or_left_alone_whatever_its_neighbours_do() {
    let (robot, rng) = (panda(), &mut Rng::with_seed(3));
    let mut targets = [(); 11].map(|()| all_poses(&robot, &random_positions(&robot, rng))[8]);
    (targets[2], targets[5]) = (Motor::from_translation([3.0, 0.0, 0.0]), Motor::from([0.0; 8]));
    let (mut solver, goals, search) =
        (robot.batch_solver(), [Goal::pose(8)], Search::new(1e-9).with_budget(400));
    let (mut found, mut distances) = ([[0.1; 7]; 11], [0.0; 11]);
    let outcome = solver.reach(&goals, &targets, search, found.as_flattened_mut(), &mut distances);
    assert_eq!(outcome, Err(Error::Unusable { argument: "targets", state: 5 }));
    assert!(distances[2] > 1.0 && distances[5].is_nan());
    assert_eq!([found[2], found[5]], [[0.1; 7]; 2]);
    for i in [0, 1, 3, 4, 6, 7, 8, 9, 10] {
        let reached = all_poses(&robot, &found[i])[8].to_matrix();
        assert_close(reached.as_flattened(), targets[i].to_matrix().as_flattened(), 1e-8);
        let mut alone = [0.1; 7];
        solver.reach(&goals, &targets[i..=i], search, &mut alone, &mut [0.0]).unwrap();
        assert_eq!(alone, found[i]);
    }
}

#[test]
fn one_bad_state_does_not_stop_the_others() {
    let (arm, rng) = (panda(), &mut Rng::with_seed(4));
    let finger = Inertia::new(
        0.015,
        Point::default(),
        [[2e-6, 0.0, 0.0], [0.0, 2e-6, 0.0], [0.0, 0.0, 1e-6]],
    );
    let links = [arm.links(), &[Link::new("finger").with_inertia(finger)]].concat();
    let slide =
        Joint::prismatic("finger", "panda_link8", "finger", [0.0, 1.0, 0.0]).with_limits(0.0, 0.04);
    let robot = Robot::new(links, [arm.joints(), &[slide]].concat()).unwrap();
    let mut states = Vec::from_iter((0..100).map(|_| random_state(&robot, rng)));
    let given =
        Vec::from_iter(states.iter().flat_map(|state| single(&torques(&robot, state, &[]))));
    for far in [37, 38, 71] {
        states[far][0][7] = 1000.0;
    }
    let [q, v] = [0, 1].map(|i| Vec::from_iter(states.iter().flat_map(|state| single(&state[i]))));
    let mut found = [[0.0; 8]; 100];
    let outcome =
        robot.batch_solver().forward_dynamics(&q, &v, &given, &[], found.as_flattened_mut());
    assert!(matches!(outcome, Err(Error::Rounding { state: 37, .. })), "{outcome:?}");
    assert!(outcome.unwrap_err().to_string().contains("lost in rounding in state 37"));
    for (state, found) in states.iter().zip(found) {
        if state[0][7] > 1.0 {
            assert!(found.iter().all(|x| x.is_nan()));
        } else {
            assert_close(&found.map(f64::from), &state[2], 1e-3);
        }
    }

    let robot = snake(0, lump()).with_floating_base();
    let (mut solver, mut q) = (robot.batch_solver(), robot.neutral_positions().repeat(3));
    q[7 + 6] = 0.0;
    let (mut poses, bad) =
        ([Motor::IDENTITY; 3], Err(Error::Unusable { argument: "positions", state: 1 }));
    assert_eq!(solver.integrate(&mut q, &[0.0, 0.0, 0.0, 2.0, 0.0, 0.0].repeat(3), 1.0), bad);
    assert_eq!(solver.pose(0, &q, &mut poses), bad);
    assert_eq!([q[0], q[7], poses[2].translation()[0]], [2.0, 0.0, 2.0]);
}

#[test]
fn a_batch_works_in_single_precision() {
    let (robot, rng) = (snake(17, lump()), &mut Rng::with_seed(2));
    let positions = Vec::from_iter((0..17 * 35).map(|_| rng.f32()));
    let mut poses = [Motor::IDENTITY; 35];
    robot.batch_solver().pose(17, &positions, &mut poses).unwrap();
    for (row, pose) in positions.as_chunks::<17>().0.iter().zip(poses) {
        let expected = all_poses(&robot, &row.map(f64::from))[17];
        assert_close(&<[f32; 8]>::from(pose).map(f64::from), &<[f64; 8]>::from(expected), 1e-5);
    }
}

#[test]
fn no_call_allocates_after_set_up() {
    let robot = walker();
    let (mut tables, mut solver, mut batch) =
        (Tables::new(&robot, 6, 3), robot.solver().clone(), robot.batch_solver().clone());
    let (mut start, goals, search) =
        (robot.neutral_positions(), [Goal::pose(6); 16], Search::new(1e-9));
    let (targets, held) = ([all_poses(&robot, &[0.5; 22])[6]; 16], [Contact::link(6); 16]);
    let measured = allocation_counter::measure(|| {
        tables.one_by_one(&mut solver).unwrap();
        tables.in_a_batch(&mut batch).unwrap();
        // The largest requests, for which there must be room too.
        let (search, reactions) = (search.with_budget(1).or_nearest(), &mut [Wrench::ZERO; 16]);
        solver.reach(&goals, &targets, search, &mut start).unwrap();
        batch.reach(&goals, &targets, search, &mut start, &mut [0.0]).unwrap();
        solver.impact(&start, &[1.0; 20], &held, &mut [0.0; 20], reactions).unwrap();
        batch.impact(&start, &[1.0; 20], &held, &mut [0.0; 20], reactions).unwrap();
    });
    assert_eq!(measured.count_total, 0);
}

/// A point mass slides along a turning arm. On the arm's axis, nothing resists the turn.
fn assert_names_the_singular_state(prepare: impl Fn(BatchSolver<f64>) -> BatchSolver<f64>) {
    let bead = Inertia::new(1.0, Point::default(), [[0.0; 3]; 3]);
    let links = [Link::new("base"), Link::new("arm"), Link::new("bead").with_inertia(bead)];
    let turn = Joint::revolute("turn", "base", "arm", [0.0, 0.0, 1.0]);
    let slide = Joint::prismatic("slide", "arm", "bead", [1.0, 0.0, 0.0]);
    let mut solver = prepare(Robot::new(links, [turn, slide]).unwrap().batch_solver());
    let mut q = [1.0; 600];
    q[2 * 259 + 1] = 0.0;
    let found = solver.forward_dynamics(&q, &q, &q, &[], &mut [0.0; 600]);
    assert_eq!(found, Err(Error::Massless { joint: "turn".into(), state: 259 }));
}

#[test]
fn errors_name_the_state_or_the_argument() {
    assert_names_the_singular_state(|solver| solver);
    let (mut solver, ten) = (gadget().batch_solver::<f64>(), [0.0; 10]);
    let errors = [
        solver.mass_matrix(&[0.0; 9], &mut [0.0; 50]),
        solver.mass_matrix(&ten, &mut [0.0; 25]),
        solver.jacobian(1, &ten, &mut [Motor::IDENTITY; 2], &mut [Twist::ZERO; 5]),
        solver.inverse_dynamics(&ten, &ten, &ten, &[Wrench::ZERO; 9], &mut [0.0; 10]),
    ];
    let expected = [
        "`positions` has the length 9, and needs 10",
        "`matrices` has the length 25, and needs 50",
        "`columns` has the length 5, and needs 10",
        "`outside` has the length 9, and needs 18",
    ];
    assert_eq!(errors.map(|error| error.unwrap_err().to_string()), expected);
}

#[test]
#[cfg(feature = "rayon")]
fn threads_change_no_result() {
    let robot = gadget();
    let [mut alone, mut together] = [(); 2].map(|()| Tables::new(&robot, 6, 259));
    alone.in_a_batch(&mut robot.batch_solver()).unwrap();
    rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(|| {
        together.in_a_batch(&mut robot.batch_solver().parallel()).unwrap();
        assert_names_the_singular_state(BatchSolver::parallel);
    });
    assert!(alone == together);
}
