//! Many states at once.

use alloc::vec;
use alloc::vec::Vec;

use bytemuck::{cast_slice, cast_slice_mut};
use clifford_core::batch::routine;

use super::calls::{
    AccelerationDerivatives, Accelerations, Difference, Hold, Integrate, Jacobian, LinkMotions,
    LocalJacobian, MassMatrix, Poses, Reach, Sums, TorqueDerivatives, Torques,
};
use super::dynamics::{Contact, Cue, MAX_CONTACT_ROWS};
use super::error::{Error, check_lengths};
use super::kinematics::Chain;
use super::lanes::{Algorithm, InLanes};
use super::model::Model;
use super::reach::{Goal, Search};
use super::tree::Robot;
use super::verdict::Verdict;
use crate::batch::{Float, InstructionSet};
use crate::pga3::{Direction, Motor, Point, Twist, Wrench};

/// The calls of a [`Solver`](super::Solver) for many states at once, in SIMD lanes.
///
/// Each slice holds what the solver's call takes for the first state, then for the second, and so
/// on. The instruction set is chosen at run time. Results may differ from the solver's in the last
/// bits, but do not depend on a state's place or on the number of threads.
///
/// The errors are the solver's. A state that fails does not stop the others: its results are NaN,
/// and the error names the first such state.
///
/// ```
/// use clifford_algebra::pga3::Motor;
/// use clifford_algebra::robot::{Joint, Link, Robot};
///
/// let x = Joint::prismatic("x", "floor", "bridge", [1.0, 0.0, 0.0]);
/// let y = Joint::prismatic("y", "bridge", "head", [0.0, 1.0, 0.0]);
/// let gantry = Robot::new(["floor", "bridge", "head"].map(Link::new), [x, y])?;
///
/// let states = [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]];
/// let mut poses = [Motor::<f32>::IDENTITY; 3];
/// gantry.batch_solver().pose(gantry.link_index("head")?, states.as_flattened(), &mut poses)?;
/// assert_eq!(poses[2].translation(), [5.0, 6.0, 0.0]);
/// # Ok::<(), clifford_algebra::robot::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BatchSolver<T: Copy> {
    model: Model<T>,
    chain: Chain<T>,
    runner: Runner<T>,
}

#[derive(Clone, Debug)]
struct Runner<T> {
    /// One for each thread.
    memories: Vec<Vec<T>>,
    limit: Option<InstructionSet>,
}

impl Robot {
    /// Sets up for many states at once, on the calling thread.
    pub fn batch_solver<T: Float>(&self) -> BatchSolver<T> {
        let model = Model::new(self);
        // No call has more arguments than a Jacobian, a pose and a twist for each link, reactions or
        // targets, and three matrices.
        let matrices = model.dynamics.check_matrix().map_or(0, |()| 3 * model.square());
        let arguments = (1 + 6) * model.positions + (8 + 6) * model.links + 2 * MAX_CONTACT_ROWS;
        let memory = routine::memory(arguments + matrices + model.memory());
        let runner = Runner { memories: vec![memory], limit: None };
        BatchSolver { chain: Chain::new(&model.kinematics), model, runner }
    }
}

/// Settings and steps.
impl<T: Float> BatchSolver<T> {
    /// The solver that splits large batches over the threads of rayon's current pool.
    #[cfg(feature = "rayon")]
    #[must_use]
    pub fn parallel(mut self) -> Self {
        let length = self.runner.memories[0].len();
        self.runner.memories.resize_with(rayon::current_num_threads(), || vec![T::zero(); length]);
        self
    }

    /// The solver that uses no better instruction set than `set`.
    #[must_use]
    pub fn limited(mut self, set: InstructionSet) -> Self {
        self.runner.limit = Some(set);
        self
    }

    /// [`Solver::set_gravity`](super::Solver::set_gravity), for all states.
    pub fn set_gravity(&mut self, gravity: [T; 3]) {
        self.model.dynamics.gravity = gravity;
    }

    /// [`Solver::set_armature`](super::Solver::set_armature), for all states.
    pub fn set_armature(&mut self, armature: &[T]) -> Result<(), Error> {
        self.model.set_armature(armature)
    }

    /// [`Solver::integrate`](super::Solver::integrate) for each state. One that fails stays as it
    /// was.
    pub fn integrate(
        &mut self,
        positions: &mut [T],
        velocities: &[T],
        time: T,
    ) -> Result<(), Error> {
        let (count, Self { model, runner, .. }) = (self.count(positions, 0), self);
        model.check_step(count, [positions, velocities], time)?;
        runner.run(model, Integrate(model, time), count, [velocities], [positions])
    }

    /// [`Solver::difference`](super::Solver::difference) for each state.
    pub fn difference(
        &mut self,
        start: &[T],
        end: &[T],
        velocities: &mut [T],
    ) -> Result<(), Error> {
        let (count, Self { model, runner, .. }) = (self.count(start, 0), self);
        model.check_ends(count, [start, end], velocities)?;
        runner.run(model, Difference(model), count, [start, end], [velocities])
    }

    /// The number of states. If nothing moves, the positions do not show it, and it is `implied`.
    fn count(&self, positions: &[T], implied: usize) -> usize {
        let width = self.model.positions;
        if width == 0 { implied } else { positions.len().div_ceil(width) }
    }
}

/// Kinematics.
impl<T: Float> BatchSolver<T> {
    /// [`Solver::pose`](super::Solver::pose) for each state.
    pub fn pose(
        &mut self,
        link: usize,
        positions: &[T],
        poses: &mut [Motor<T>],
    ) -> Result<(), Error> {
        let (count, Self { model, chain, runner }) = (self.count(positions, poses.len()), self);
        check_lengths(
            count,
            [("positions", positions.len(), model.positions), ("poses", poses.len(), 1)],
        )?;
        chain.lead_to(link, &model.kinematics)?;
        runner.run(model, Jacobian(chain), count, [positions], [cast_slice_mut(poses), &mut []])
    }

    /// [`Solver::poses`](super::Solver::poses) for each state.
    pub fn poses(&mut self, positions: &[T], poses: &mut [Motor<T>]) -> Result<(), Error> {
        let count = self.count(positions, poses.len() / self.model.links);
        let Self { model, runner, .. } = self;
        check_lengths(
            count,
            [("positions", positions.len(), model.positions), ("poses", poses.len(), model.links)],
        )?;
        runner.run(
            model,
            Poses(&model.kinematics),
            count,
            [positions],
            [cast_slice_mut(poses), &mut []],
        )
    }

    /// [`Solver::jacobian`](super::Solver::jacobian) for each state. `poses` gets the link's pose.
    pub fn jacobian(
        &mut self,
        link: usize,
        positions: &[T],
        poses: &mut [Motor<T>],
        columns: &mut [Twist<T>],
    ) -> Result<(), Error> {
        let (count, Self { model, chain, runner }) = (self.count(positions, poses.len()), self);
        model.check_columns(count, positions, columns)?;
        check_lengths(count, [("poses", poses.len(), 1)])?;
        chain.lead_to(link, &model.kinematics)?;
        let outputs = [cast_slice_mut(poses), cast_slice_mut(columns)];
        runner.run(model, Jacobian(chain), count, [positions], outputs)
    }

    /// [`Solver::local_jacobian`](super::Solver::local_jacobian) for each state.
    pub fn local_jacobian(
        &mut self,
        link: usize,
        positions: &[T],
        poses: &mut [Motor<T>],
        columns: &mut [Twist<T>],
    ) -> Result<(), Error> {
        let (count, Self { model, runner, .. }) = (self.count(positions, poses.len()), self);
        model.check_columns(count, positions, columns)?;
        check_lengths(count, [("poses", poses.len(), 1)])?;
        model.kinematics.check_link(link)?;
        let outputs = [cast_slice_mut(poses), cast_slice_mut(columns)];
        runner.run(model, LocalJacobian(&model.kinematics, link), count, [positions], outputs)
    }

    /// [`Solver::poses_and_twists`](super::Solver::poses_and_twists) for each state.
    pub fn poses_and_twists(
        &mut self,
        positions: &[T],
        poses: &mut [Motor<T>],
        twists: &mut [Twist<T>],
    ) -> Result<(), Error> {
        let count = self.count(positions, poses.len() / self.model.links);
        let Self { model, runner, .. } = self;
        check_lengths(
            count,
            [
                ("positions", positions.len(), model.positions),
                ("poses", poses.len(), model.links),
                ("twists", twists.len(), model.links),
            ],
        )?;
        let outputs = [cast_slice_mut(poses), cast_slice_mut(twists)];
        runner.run(model, Poses(&model.kinematics), count, [positions], outputs)
    }

    /// [`Solver::link_motions`](super::Solver::link_motions) for each state.
    pub fn link_motions(
        &mut self,
        positions: &[T],
        velocities: &[T],
        twists: &mut [Twist<T>],
        drifts: &mut [Twist<T>],
    ) -> Result<(), Error> {
        let count = self.count(positions, twists.len() / self.model.links);
        let Self { model, runner, .. } = self;
        model.check_motions(count, [positions, velocities])?;
        check_lengths(
            count,
            [("twists", twists.len(), model.links), ("drifts", drifts.len(), model.links)],
        )?;
        let outputs = [cast_slice_mut(twists), cast_slice_mut(drifts)];
        runner.run(model, LinkMotions(&model.dynamics), count, [positions, velocities], outputs)
    }

    /// [`Solver::reach`](super::Solver::reach) for each state, which has a target for each goal.
    ///
    /// A miss is no error here. That state's `positions` stay as they were, and its entry of
    /// `distances` is above the tolerance.
    pub fn reach(
        &mut self,
        goals: &[Goal<T>],
        targets: &[Motor<T>],
        search: Search<T>,
        positions: &mut [T],
        distances: &mut [T],
    ) -> Result<(), Error> {
        let (count, Self { model, runner, .. }) = (self.count(positions, distances.len()), self);
        check_lengths(
            count,
            [
                ("positions", positions.len(), model.positions),
                ("targets", targets.len(), goals.len()),
                ("distances", distances.len(), 1),
            ],
        )?;
        let reach = Reach(&model.reacher(goals, search)?);
        runner.run(model, reach, count, [cast_slice(targets)], [positions, distances])
    }
}

/// Sums over all links.
impl<T: Float> BatchSolver<T> {
    /// [`Solver::center_of_mass`](super::Solver::center_of_mass) for each state.
    pub fn center_of_mass(
        &mut self,
        positions: &[T],
        centers: &mut [Point<T>],
    ) -> Result<(), Error> {
        self.model.dynamics.check_center()?;
        let count = self.count(positions, centers.len());
        check_lengths(count, [("centers", centers.len(), 1)])?;
        self.totals(
            count,
            [positions, &[]],
            [cast_slice_mut(centers), &mut [], &mut [], &mut [], &mut []],
        )
    }

    /// [`Solver::center_of_mass_jacobian`](super::Solver::center_of_mass_jacobian) for each state.
    pub fn center_of_mass_jacobian(
        &mut self,
        positions: &[T],
        centers: &mut [Point<T>],
        columns: &mut [Direction<T>],
    ) -> Result<(), Error> {
        self.model.dynamics.check_center()?;
        let count = self.count(positions, centers.len());
        self.model.check_columns(count, positions, columns)?;
        check_lengths(count, [("centers", centers.len(), 1)])?;
        let (centers, columns) = (cast_slice_mut(centers), cast_slice_mut(columns));
        self.totals(count, [positions, &[]], [centers, columns, &mut [], &mut [], &mut []])
    }

    /// [`Solver::centroidal_momentum`](super::Solver::centroidal_momentum) for each state.
    pub fn centroidal_momentum(
        &mut self,
        positions: &[T],
        velocities: &[T],
        momenta: &mut [Wrench<T>],
    ) -> Result<(), Error> {
        self.model.dynamics.check_center()?;
        let (count, state) = (self.count(positions, momenta.len()), [positions, velocities]);
        self.model.check_motions(count, state)?;
        check_lengths(count, [("momenta", momenta.len(), 1)])?;
        self.totals(count, state, [&mut [], &mut [], cast_slice_mut(momenta), &mut [], &mut []])
    }

    /// [`Solver::kinetic_energy`](super::Solver::kinetic_energy) for each state.
    pub fn kinetic_energy(
        &mut self,
        positions: &[T],
        velocities: &[T],
        energies: &mut [T],
    ) -> Result<(), Error> {
        let (count, state) = (self.count(positions, energies.len()), [positions, velocities]);
        self.model.check_motions(count, state)?;
        check_lengths(count, [("energies", energies.len(), 1)])?;
        self.totals(count, state, [&mut [], &mut [], &mut [], energies, &mut []])
    }

    /// [`Solver::potential_energy`](super::Solver::potential_energy) for each state.
    pub fn potential_energy(&mut self, positions: &[T], energies: &mut [T]) -> Result<(), Error> {
        let count = self.count(positions, energies.len());
        check_lengths(count, [("energies", energies.len(), 1)])?;
        self.totals(count, [positions, &[]], [&mut [], &mut [], &mut [], &mut [], energies])
    }

    fn totals(
        &mut self,
        count: usize,
        state: [&[T]; 2],
        outputs: [&mut [T]; 5],
    ) -> Result<(), Error> {
        let Self { model, runner, .. } = self;
        model.dynamics.check_masses()?;
        check_lengths(count, [("positions", state[0].len(), model.positions)])?;
        runner.run(model, Sums(&model.dynamics), count, state, outputs)
    }
}

/// Dynamics.
impl<T: Float> BatchSolver<T> {
    /// [`Solver::inverse_dynamics`](super::Solver::inverse_dynamics) for each state.
    pub fn inverse_dynamics(
        &mut self,
        positions: &[T],
        velocities: &[T],
        accelerations: &[T],
        outside: &[Wrench<T>],
        torques: &mut [T],
    ) -> Result<(), Error> {
        self.model.dynamics.check_masses()?;
        let (count, inputs) =
            self.states([positions, velocities, accelerations], "accelerations", outside)?;
        let Self { model, runner, .. } = self;
        check_lengths(count, [("torques", torques.len(), model.velocities)])?;
        runner.run(model, Torques(&model.dynamics), count, inputs, [torques])
    }

    /// [`Solver::mass_matrix`](super::Solver::mass_matrix) for each state.
    pub fn mass_matrix(&mut self, positions: &[T], matrices: &mut [T]) -> Result<(), Error> {
        let (count, Self { model, runner, .. }) = (self.count(positions, 0), self);
        model.dynamics.check_matrix()?;
        check_lengths(
            count,
            [
                ("positions", positions.len(), model.positions),
                ("matrices", matrices.len(), model.square()),
            ],
        )?;
        runner.run(model, MassMatrix(&model.dynamics), count, [positions], [matrices])
    }

    /// [`Solver::forward_dynamics`](super::Solver::forward_dynamics) for each state.
    pub fn forward_dynamics(
        &mut self,
        positions: &[T],
        velocities: &[T],
        torques: &[T],
        outside: &[Wrench<T>],
        accelerations: &mut [T],
    ) -> Result<(), Error> {
        self.model.dynamics.check_leaders()?;
        let (count, inputs) = self.states([positions, velocities, torques], "torques", outside)?;
        let Self { model, runner, .. } = self;
        check_lengths(count, [("accelerations", accelerations.len(), model.velocities)])?;
        runner.run(model, Accelerations(&model.dynamics), count, inputs, [accelerations])
    }

    /// [`Solver::inverse_dynamics_derivatives`](super::Solver::inverse_dynamics_derivatives) for
    /// each state.
    #[expect(clippy::too_many_arguments, reason = "a state, and three matrices")]
    pub fn inverse_dynamics_derivatives(
        &mut self,
        positions: &[T],
        velocities: &[T],
        accelerations: &[T],
        outside: &[Wrench<T>],
        by_positions: &mut [T],
        by_velocities: &mut [T],
        by_accelerations: &mut [T],
    ) -> Result<(), Error> {
        let (count, inputs) =
            self.states([positions, velocities, accelerations], "accelerations", outside)?;
        let (Self { model, runner, .. }, matrices) =
            (self, [by_positions, by_velocities, by_accelerations]);
        model.check_derivatives(count, &matrices, "by_accelerations")?;
        runner.run(model, TorqueDerivatives(&model.dynamics), count, inputs, matrices)
    }

    /// [`Solver::forward_dynamics_derivatives`](super::Solver::forward_dynamics_derivatives) for
    /// each state.
    #[expect(clippy::too_many_arguments, reason = "a state, and three matrices")]
    pub fn forward_dynamics_derivatives(
        &mut self,
        positions: &[T],
        velocities: &[T],
        torques: &[T],
        outside: &[Wrench<T>],
        by_positions: &mut [T],
        by_velocities: &mut [T],
        by_torques: &mut [T],
    ) -> Result<(), Error> {
        let (count, inputs) = self.states([positions, velocities, torques], "torques", outside)?;
        let (Self { model, runner, .. }, matrices) =
            (self, [by_positions, by_velocities, by_torques]);
        model.check_derivatives(count, &matrices, "by_torques")?;
        runner.run(model, AccelerationDerivatives(&model.dynamics), count, inputs, matrices)
    }

    /// [`Solver::contact_dynamics`](super::Solver::contact_dynamics) for each state. All have the
    /// same `contacts`.
    #[expect(clippy::too_many_arguments, reason = "those of forward dynamics, and two more")]
    pub fn contact_dynamics(
        &mut self,
        positions: &[T],
        velocities: &[T],
        torques: &[T],
        outside: &[Wrench<T>],
        contacts: &[Contact<T>],
        accelerations: &mut [T],
        reactions: &mut [Wrench<T>],
    ) -> Result<(), Error> {
        let state = [positions, velocities, torques];
        self.hold((Cue::Torques, contacts), state, outside, (accelerations, reactions))
    }

    /// [`Solver::impact`](super::Solver::impact) for each state. All have the same `contacts`.
    pub fn impact(
        &mut self,
        positions: &[T],
        velocities: &[T],
        contacts: &[Contact<T>],
        after: &mut [T],
        reactions: &mut [Wrench<T>],
    ) -> Result<(), Error> {
        self.hold(
            (Cue::Impact, contacts),
            [positions, velocities, velocities],
            &[],
            (after, reactions),
        )
    }

    fn hold(
        &mut self,
        held: (Cue, &[Contact<T>]),
        state: [&[T]; 3],
        outside: &[Wrench<T>],
        results: (&mut [T], &mut [Wrench<T>]),
    ) -> Result<(), Error> {
        let (count, inputs) = self.states(state, "torques", outside)?;
        let count =
            if self.model.positions == 0 { results.1.len() / held.1.len().max(1) } else { count };
        let Self { model, runner, .. } = self;
        model.check_contacts(count, held, &results)?;
        runner.run(
            model,
            Hold(&model.dynamics, held),
            count,
            inputs,
            [results.0, cast_slice_mut(results.1)],
        )
    }

    /// The number of states, and their checked tables. The third has this `name`.
    fn states<'a>(
        &self,
        state: [&'a [T]; 3],
        name: &'static str,
        outside: &'a [Wrench<T>],
    ) -> Result<(usize, [&'a [T]; 4]), Error> {
        let count = self.count(state[0], outside.len() / self.model.links);
        self.model.check_states(count, state, name, outside)?;
        Ok((count, [state[0], state[1], state[2], cast_slice(outside)]))
    }
}

impl<T: Float> Runner<T> {
    fn run<'a, const I: usize, const O: usize>(
        &mut self,
        model: &Model<T>,
        algorithm: impl Algorithm<T, I, O>,
        count: usize,
        inputs: [&'a [T]; I],
        outputs: [&'a mut [T]; O],
    ) -> Result<(), Error> {
        let tables = (count, inputs, outputs);
        let failure = routine::run(&InLanes(algorithm), tables, &mut self.memories, self.limit);
        let failure = failure.and_then(|(state, code)| Some((state, Verdict(code).cause()?)));
        failure.map_or(Ok(()), |(state, cause)| Err(model.explain(cause, state)))
    }
}
