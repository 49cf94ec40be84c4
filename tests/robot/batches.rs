//! Against the calls for one state, which the other files test.

use bytemuck::{cast_slice, cast_slice_mut};
use clifford_algebra::batch::InstructionSet::{Avx2, Avx512, Baseline};
use clifford_algebra::pga3::{Inertia, Motor, Point, Twist, Wrench};
use clifford_algebra::robot::{BatchSolver, Error, Joint, Link, Robot, Solver};
use fastrand::Rng;

use crate::common::*;

/// The arguments and the results of every call, for some states.
#[derive(Clone, PartialEq, Debug)]
struct Tables {
    state: [Vec<f64>; 3],
    outside: Vec<Wrench<f64>>,
    results: [Vec<f64>; 9],
}

impl Tables {
    fn new(robot: &Robot, count: usize) -> Self {
        let (width, links, rng) =
            (robot.driven_joints().len(), robot.links().len(), &mut Rng::with_seed(1));
        let widths =
            [8, 8 * links, 8, 6 * width, 8 * links, 6 * links, width, width * width, width];
        Self {
            state: [(); 3].map(|()| random_numbers(count * width, rng)),
            outside: (0..count * links).map(|_| random_wrench(rng)).collect(),
            results: widths.map(|width| vec![f64::NAN; count * width]),
        }
    }

    fn in_a_batch(&mut self, solver: &mut BatchSolver<f64>, link: usize) -> Result<(), Error> {
        let [q, v, a] = &self.state;
        let [pose, poses, end, columns, all, twists, torques, matrices, accelerations] =
            &mut self.results;
        solver.pose(link, q, cast_slice_mut(pose))?;
        solver.poses(q, cast_slice_mut(poses))?;
        solver.jacobian(link, q, cast_slice_mut(end), cast_slice_mut(columns))?;
        solver.poses_and_twists(q, cast_slice_mut(all), cast_slice_mut(twists))?;
        solver.inverse_dynamics(q, v, a, &self.outside, torques)?;
        solver.mass_matrix(q, matrices)?;
        solver.forward_dynamics(q, v, a, &[], accelerations)
    }

    fn one_by_one(&mut self, solver: &mut Solver<f64>, link: usize) -> Result<(), Error> {
        let count = self.results[0].len() / 8;
        let row = |len: usize, i: usize| i * len / count..(i + 1) * len / count;
        for i in 0..count {
            let [q, v, a] = self.state.each_ref().map(|all| &all[row(all.len(), i)]);
            let [pose, poses, end, columns, all, twists, torques, matrix, accelerations] =
                self.results.each_mut().map(|all| {
                    let row = row(all.len(), i);
                    &mut all[row]
                });
            pose.copy_from_slice(cast_slice(&[solver.pose(link, q)?]));
            solver.poses(q, cast_slice_mut(poses))?;
            end.copy_from_slice(cast_slice(&[solver.jacobian(
                link,
                q,
                cast_slice_mut(columns),
            )?]));
            solver.poses_and_twists(q, cast_slice_mut(all), cast_slice_mut(twists))?;
            solver.inverse_dynamics(q, v, a, &self.outside[row(self.outside.len(), i)], torques)?;
            solver.mass_matrix(q, matrix)?;
            solver.forward_dynamics(q, v, a, &[], accelerations)?;
        }
        Ok(())
    }
}

#[test]
fn a_batch_of_any_length_gives_the_results_one_by_one() {
    for (robot, link) in [(gadget(), 6), (snake(9, lump()), 9), (snake(0, lump()), 0)] {
        for count in [0, 1, 8, 19] {
            let mut expected = Tables::new(&robot, count);
            expected.one_by_one(&mut robot.solver(), link).unwrap();
            for set in [Baseline, Avx2, Avx512] {
                let mut found = Tables::new(&robot, count);
                found.in_a_batch(&mut robot.batch_solver().limited(set), link).unwrap();
                for (found, expected) in found.results.iter().zip(&expected.results) {
                    assert_close(found, expected, 1e-10);
                }
            }
        }
    }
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
    let robot = gadget();
    let (mut tables, mut solver, mut batch) =
        (Tables::new(&robot, 9), robot.solver().clone(), robot.batch_solver().clone());
    let target = all_poses(&robot, &[0.5; 5])[6];
    let measured = allocation_counter::measure(|| {
        tables.one_by_one(&mut solver, 6).unwrap();
        tables.in_a_batch(&mut batch, 6).unwrap();
        solver.inverse_kinematics(6, target, 1e-9, &mut [0.0; 5]).unwrap();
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
    let [mut alone, mut together] = [(); 2].map(|()| Tables::new(&robot, 403));
    alone.in_a_batch(&mut robot.batch_solver(), 6).unwrap();
    rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(|| {
        together.in_a_batch(&mut robot.batch_solver().parallel(), 6).unwrap();
        assert_names_the_singular_state(BatchSolver::parallel);
    });
    assert!(alone == together);
}
