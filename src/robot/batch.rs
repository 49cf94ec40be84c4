//! Many states at once.

use alloc::vec;
use alloc::vec::Vec;

use bytemuck::{cast_slice, cast_slice_mut};
use clifford_core::batch::routine::REGISTER_BYTES;

use super::drive::DrivenJoint;
use super::dynamics::{Dynamics, MAX_MATRIX_JOINTS, Singular};
use super::error::{Error, check_lengths};
use super::kinematics::{Chain, Kinematics};
use super::lanes::{Algorithm, Failure, Job};
use super::memory::{Broadcast, Memory};
use super::tree::Robot;
use crate::batch::{Float, InstructionSet};
use crate::pga3::{Motor, Twist, Wrench};

/// The calls of a [`Solver`](super::Solver) for many states at once, in SIMD lanes.
///
/// Each slice holds what the solver's call takes for the first state, then for the second, and so
/// on. The instruction set is chosen at run time. Results may differ from the solver's in the last
/// bits, but do not depend on a state's place or on the number of threads. The errors are the
/// solver's.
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
    kinematics: Kinematics<T>,
    dynamics: Dynamics<T>,
    chain: Chain<T>,
    runner: Runner<T>,
}

#[derive(Clone, Debug)]
struct Runner<T> {
    joints: Vec<DrivenJoint>,
    /// One for each thread.
    memories: Vec<Vec<T>>,
    limit: Option<InstructionSet>,
}

impl Robot {
    /// Sets up for many states at once, on the calling thread.
    pub fn batch_solver<T: Float>(&self) -> BatchSolver<T> {
        let (kinematics, dynamics) = (Kinematics::new(self), Dynamics::new(self));
        let (width, links) = (self.driven_joints().len(), self.links().len());
        // No call has more arguments than a Jacobian, a pose and a twist for each link, and a matrix.
        let matrix = if width > MAX_MATRIX_JOINTS { 0 } else { width * width };
        let arguments = (1 + 6) * width + (8 + 6) * links + matrix;
        let registers = arguments + kinematics.memory().max(dynamics.memory());
        let memory = vec![T::zero(); (registers + 1) * REGISTER_BYTES / size_of::<T>()];
        let runner =
            Runner { joints: self.driven_joints().to_vec(), memories: vec![memory], limit: None };
        BatchSolver { chain: Chain::new(&kinematics), kinematics, dynamics, runner }
    }
}

impl<T: Float> BatchSolver<T> {
    /// The solver that splits large batches over the threads of rayon's current pool.
    #[cfg(feature = "rayon")]
    #[must_use]
    pub fn parallel(mut self) -> Self {
        let memory = self.runner.memories[0].clone();
        self.runner.memories.resize(rayon::current_num_threads(), memory);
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
        self.dynamics.gravity = gravity;
    }

    /// [`Solver::pose`](super::Solver::pose) for each state.
    pub fn pose(
        &mut self,
        link: usize,
        positions: &[T],
        poses: &mut [Motor<T>],
    ) -> Result<(), Error> {
        let count = self.count(positions, poses.len())?;
        check_lengths([("poses", poses.len(), count)])?;
        self.chain.lead_to(link, &self.kinematics)?;
        self.runner.run(&self.chain, count, [positions], [cast_slice_mut(poses), &mut []])
    }

    /// [`Solver::poses`](super::Solver::poses) for each state.
    pub fn poses(&mut self, positions: &[T], poses: &mut [Motor<T>]) -> Result<(), Error> {
        let links = self.kinematics.links();
        let count = self.count(positions, poses.len() / links)?;
        check_lengths([("poses", poses.len(), count * links)])?;
        self.runner.run(&self.kinematics, count, [positions], [cast_slice_mut(poses), &mut []])
    }

    /// [`Solver::jacobian`](super::Solver::jacobian) for each state. `poses` gets the link's pose.
    pub fn jacobian(
        &mut self,
        link: usize,
        positions: &[T],
        poses: &mut [Motor<T>],
        columns: &mut [Twist<T>],
    ) -> Result<(), Error> {
        let count = self.count(positions, poses.len())?;
        check_lengths([
            ("poses", poses.len(), count),
            ("columns", columns.len(), positions.len()),
        ])?;
        self.chain.lead_to(link, &self.kinematics)?;
        let outputs = [cast_slice_mut(poses), cast_slice_mut(columns)];
        self.runner.run(&self.chain, count, [positions], outputs)
    }

    /// [`Solver::poses_and_twists`](super::Solver::poses_and_twists) for each state.
    pub fn poses_and_twists(
        &mut self,
        positions: &[T],
        poses: &mut [Motor<T>],
        twists: &mut [Twist<T>],
    ) -> Result<(), Error> {
        let links = self.kinematics.links();
        let count = self.count(positions, poses.len() / links)?;
        check_lengths([
            ("poses", poses.len(), count * links),
            ("twists", twists.len(), count * links),
        ])?;
        let outputs = [cast_slice_mut(poses), cast_slice_mut(twists)];
        self.runner.run(&self.kinematics, count, [positions], outputs)
    }

    /// [`Solver::inverse_dynamics`](super::Solver::inverse_dynamics) for each state.
    pub fn inverse_dynamics(
        &mut self,
        positions: &[T],
        velocities: &[T],
        accelerations: &[T],
        outside: &[Wrench<T>],
        torques: &mut [T],
    ) -> Result<(), Error> {
        self.dynamics.check_masses()?;
        let count = self.count_states(positions, velocities, accelerations, outside, torques)?;
        let inputs = [positions, velocities, accelerations, cast_slice(outside)];
        self.runner.run(InverseDynamics(&self.dynamics), count, inputs, [torques])
    }

    /// [`Solver::mass_matrix`](super::Solver::mass_matrix) for each state.
    pub fn mass_matrix(&mut self, positions: &[T], matrices: &mut [T]) -> Result<(), Error> {
        self.dynamics.check_matrix()?;
        let count = self.count(positions, 0)?;
        check_lengths([("matrices", matrices.len(), positions.len() * self.kinematics.driven)])?;
        self.runner.run(MassMatrix(&self.dynamics), count, [positions], [matrices])
    }

    /// [`Solver::forward_dynamics`](super::Solver::forward_dynamics) for each state. After
    /// [`Error::Massless`], some of the `accelerations` are written.
    pub fn forward_dynamics(
        &mut self,
        positions: &[T],
        velocities: &[T],
        torques: &[T],
        outside: &[Wrench<T>],
        accelerations: &mut [T],
    ) -> Result<(), Error> {
        self.dynamics.check_matrix()?;
        let count = self.count_states(positions, velocities, accelerations, outside, torques)?;
        let inputs = [positions, velocities, torques, cast_slice(outside)];
        self.runner.run(ForwardDynamics(&self.dynamics), count, inputs, [accelerations])
    }

    /// The number of states. With no driven joint the positions do not show it, and it is `implied`.
    fn count(&self, positions: &[T], implied: usize) -> Result<usize, Error> {
        let width = self.kinematics.driven;
        let count = if width == 0 { implied } else { positions.len().div_ceil(width) };
        check_lengths([("positions", positions.len(), count * width)]).map(|()| count)
    }

    fn count_states(
        &self,
        positions: &[T],
        velocities: &[T],
        accelerations: &[T],
        outside: &[Wrench<T>],
        torques: &[T],
    ) -> Result<usize, Error> {
        let links = self.kinematics.links();
        let count = self.count(positions, outside.len() / links)?;
        check_lengths([
            ("velocities", velocities.len(), positions.len()),
            ("accelerations", accelerations.len(), positions.len()),
            ("outside", outside.len(), if outside.is_empty() { 0 } else { count * links }),
            ("torques", torques.len(), positions.len()),
        ])?;
        Ok(count)
    }
}

impl<T: Float> Runner<T> {
    fn run<'a, const I: usize, const O: usize>(
        &mut self,
        algorithm: impl Algorithm<T, I, O>,
        count: usize,
        inputs: [&'a [T]; I],
        outputs: [&'a mut [T]; O],
    ) -> Result<(), Error> {
        let job = Job { algorithm, states: 0..count, inputs, outputs };
        job.spread(&mut self.memories, self.limit).map_err(|Failure { state, joint }| {
            Error::Massless { joint: self.joints[joint].name.clone(), state }
        })
    }
}

type Outcome<V> = Result<(), Singular<<V as clifford_core::generated::Elementary>::Mask>>;

impl<T: Float> Algorithm<T, 1, 2> for &Chain<T> {
    #[inline(always)]
    fn run<V: Broadcast<T>>(
        self,
        [positions]: [&[V]; 1],
        [pose, columns]: [&mut [V]; 2],
        memory: Memory<V>,
    ) -> Outcome<V> {
        let found = self.pose(positions, columns.as_chunks_mut::<6>().0, memory);
        pose.copy_from_slice(&<[V; 8]>::from(found));
        Ok(())
    }
}

impl<T: Float> Algorithm<T, 1, 2> for &Kinematics<T> {
    #[inline(always)]
    fn run<V: Broadcast<T>>(
        self,
        [positions]: [&[V]; 1],
        [poses, twists]: [&mut [V]; 2],
        memory: Memory<V>,
    ) -> Outcome<V> {
        self.poses(positions, poses.as_chunks_mut::<8>().0, twists.as_chunks_mut::<6>().0, memory);
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct InverseDynamics<'a, T>(&'a Dynamics<T>);

impl<T: Float> Algorithm<T, 4, 1> for InverseDynamics<'_, T> {
    #[inline(always)]
    fn run<V: Broadcast<T>>(
        self,
        [state @ .., outside]: [&[V]; 4],
        [torques]: [&mut [V]; 1],
        memory: Memory<V>,
    ) -> Outcome<V> {
        self.0.torques(state, outside.as_chunks::<6>().0, torques, memory);
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct MassMatrix<'a, T>(&'a Dynamics<T>);

impl<T: Float> Algorithm<T, 1, 1> for MassMatrix<'_, T> {
    #[inline(always)]
    fn run<V: Broadcast<T>>(
        self,
        [positions]: [&[V]; 1],
        [matrix]: [&mut [V]; 1],
        memory: Memory<V>,
    ) -> Outcome<V> {
        self.0.mass_matrix(positions, matrix, memory);
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct ForwardDynamics<'a, T>(&'a Dynamics<T>);

impl<T: Float> Algorithm<T, 4, 1> for ForwardDynamics<'_, T> {
    #[inline(always)]
    fn run<V: Broadcast<T>>(
        self,
        [state @ .., outside]: [&[V]; 4],
        [accelerations]: [&mut [V]; 1],
        memory: Memory<V>,
    ) -> Outcome<V> {
        self.0.accelerations(state, outside.as_chunks::<6>().0, accelerations, memory)
    }
}
