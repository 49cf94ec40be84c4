//! One state at a time.

use alloc::vec;
use alloc::vec::Vec;

use super::drive::DrivenJoint;
use super::dynamics::Dynamics;
use super::error::{Error, check_lengths};
use super::kinematics::{Chain, Kinematics};
use super::memory::Memory;
use super::reach::{Goal, Search};
use super::tree::Robot;
use crate::Real;
use crate::pga3::{Motor, Twist, Wrench};

/// A robot's kinematics and dynamics in the scalar `T`, with the memory that they work in.
///
/// `T` is `f32`, `f64` or any other [`Real`]: over dual numbers, results carry their derivatives.
/// No call depends on an earlier one. Clone it for each thread.
///
/// # Errors
/// Every call gives [`Error::Length`] for a slice of the wrong length, and [`Error::Unknown`] for a
/// link that is not there. Dynamics gives [`Error::Description`] if the robot's file has masses
/// that could not be read.
#[derive(Clone, Debug)]
pub struct Solver<T: Copy> {
    kinematics: Kinematics<T>,
    dynamics: Dynamics<T>,
    joints: Vec<DrivenJoint>,
    chain: Chain<T>,
    search: Search<T>,
    memory: Vec<T>,
}

impl Robot {
    /// Sets up for one state at a time.
    pub fn solver<T: Real>(&self) -> Solver<T> {
        let (kinematics, dynamics) = (Kinematics::new(self), Dynamics::new(self));
        Solver {
            joints: self.driven_joints().to_vec(),
            chain: Chain::new(&kinematics),
            search: Search::new(self.driven_joints()),
            memory: vec![T::zero(); kinematics.memory().max(dynamics.memory())],
            kinematics,
            dynamics,
        }
    }
}

impl<T: Real> Solver<T> {
    /// Sets the acceleration of a free fall, in the root's frame. It starts as 9.81 along -z.
    pub fn set_gravity(&mut self, gravity: [T; 3]) {
        self.dynamics.gravity = gravity;
    }

    /// The pose of one link, in the root's frame.
    pub fn pose(&mut self, link: usize, positions: &[T]) -> Result<Motor<T>, Error> {
        check_lengths([("positions", positions.len(), self.joints.len())])?;
        self.chain.lead_to(link, &self.kinematics)?;
        Ok(self.chain.pose::<T, Twist<T>>(positions, &mut [], Memory(&mut self.memory)))
    }

    /// The pose of every link, in the root's frame.
    pub fn poses(&mut self, positions: &[T], poses: &mut [Motor<T>]) -> Result<(), Error> {
        check_lengths([
            ("positions", positions.len(), self.joints.len()),
            ("poses", poses.len(), self.kinematics.links()),
        ])?;
        self.kinematics.poses::<T, _, Twist<T>>(
            positions,
            poses,
            &mut [],
            Memory(&mut self.memory),
        );
        Ok(())
    }

    /// The twist of `link` when each driven joint moves at unit speed. Returns the link's pose.
    ///
    /// The twists are in the root's frame. [`Twist::velocity_at`] gives the velocity of a point of
    /// the link, and `pose.inverse().transform_twist(column)` the twist in the link's own frame.
    pub fn jacobian(
        &mut self,
        link: usize,
        positions: &[T],
        columns: &mut [Twist<T>],
    ) -> Result<Motor<T>, Error> {
        let width = self.joints.len();
        check_lengths([("positions", positions.len(), width), ("columns", columns.len(), width)])?;
        self.chain.lead_to(link, &self.kinematics)?;
        Ok(self.chain.pose(positions, columns, Memory(&mut self.memory)))
    }

    /// The pose of every link, and the twist of the joint that it hangs on: all Jacobians at once.
    ///
    /// A twist is in the root's frame, for unit speed of the driven joint, and zero for a fixed
    /// joint. The columns of a link's [`Self::jacobian`] are the twists on its way to the root.
    pub fn poses_and_twists(
        &mut self,
        positions: &[T],
        poses: &mut [Motor<T>],
        twists: &mut [Twist<T>],
    ) -> Result<(), Error> {
        check_lengths([
            ("positions", positions.len(), self.joints.len()),
            ("poses", poses.len(), self.kinematics.links()),
            ("twists", twists.len(), self.kinematics.links()),
        ])?;
        self.kinematics.poses(positions, poses, twists, Memory(&mut self.memory));
        Ok(())
    }

    /// Changes `positions` so that `link` is at `target`, with every joint within its limits.
    ///
    /// The search begins at `positions`, and then tries other starts, the same ones each time.
    /// `tolerance` bounds the distance and the angle that are left, in metres and radians together.
    /// In `f64` 1e-9 suits an arm, and in `f32` 1e-5.
    ///
    /// # Errors
    /// [`Error::Unreachable`] leaves the best try in `positions`. [`Error::NotFinite`] leaves them
    /// as they were.
    pub fn inverse_kinematics(
        &mut self,
        link: usize,
        target: Motor<T>,
        tolerance: T,
        positions: &mut [T],
    ) -> Result<(), Error> {
        check_lengths([("positions", positions.len(), self.joints.len())])?;
        let numbers: [(_, &[T]); 3] = [
            ("target", &<[T; 8]>::from(target)),
            ("tolerance", &[tolerance]),
            ("positions", positions),
        ];
        if let Some((name, _)) = numbers.iter().find(|(_, all)| !all.iter().all(|x| x.is_finite()))
        {
            return Err(Error::NotFinite(name));
        }
        self.chain.lead_to(link, &self.kinematics)?;
        let goal = Goal { chain: &self.chain, memory: &mut self.memory, target, tolerance };
        self.search.run(goal, &self.joints, positions)
    }

    /// The torques, or for sliding joints the forces, that give these accelerations.
    ///
    /// `outside` is empty, or has for each link the wrench that the world exerts on it, in the
    /// link's own frame. A mimic joint's share is added to its leader's. There is no friction.
    pub fn inverse_dynamics(
        &mut self,
        positions: &[T],
        velocities: &[T],
        accelerations: &[T],
        outside: &[Wrench<T>],
        torques: &mut [T],
    ) -> Result<(), Error> {
        self.dynamics.check_masses()?;
        self.check_state(positions, velocities, accelerations, outside, torques)?;
        let state = [positions, velocities, accelerations];
        self.dynamics.torques(state, outside, torques, Memory(&mut self.memory));
        Ok(())
    }

    /// The symmetric matrix that takes accelerations to their share of the torques, by rows.
    ///
    /// # Errors
    /// [`Error::TooManyJoints`] past [`MAX_MATRIX_JOINTS`](super::MAX_MATRIX_JOINTS).
    pub fn mass_matrix(&mut self, positions: &[T], matrix: &mut [T]) -> Result<(), Error> {
        self.dynamics.check_matrix()?;
        let width = self.joints.len();
        check_lengths([
            ("positions", positions.len(), width),
            ("matrix", matrix.len(), width * width),
        ])?;
        self.dynamics.mass_matrix(positions, matrix, Memory(&mut self.memory));
        Ok(())
    }

    /// The accelerations that these torques give: the inverse of [`Self::inverse_dynamics`].
    ///
    /// # Errors
    /// [`Error::Massless`] if a joint can move while no mass does; `accelerations` then holds no
    /// result. [`Error::TooManyJoints`] as for [`Self::mass_matrix`].
    pub fn forward_dynamics(
        &mut self,
        positions: &[T],
        velocities: &[T],
        torques: &[T],
        outside: &[Wrench<T>],
        accelerations: &mut [T],
    ) -> Result<(), Error> {
        self.dynamics.check_matrix()?;
        self.check_state(positions, velocities, accelerations, outside, torques)?;
        let (state, memory) = ([positions, velocities, torques], Memory(&mut self.memory));
        self.dynamics.accelerations(state, outside, accelerations, memory).map_err(|singular| {
            Error::Massless { joint: self.joints[singular.joint].name.clone(), state: 0 }
        })
    }

    #[inline(always)]
    fn check_state(
        &self,
        positions: &[T],
        velocities: &[T],
        accelerations: &[T],
        outside: &[Wrench<T>],
        torques: &[T],
    ) -> Result<(), Error> {
        let width = self.joints.len();
        check_lengths([
            ("positions", positions.len(), width),
            ("velocities", velocities.len(), width),
            ("accelerations", accelerations.len(), width),
            (
                "outside",
                outside.len(),
                if outside.is_empty() { 0 } else { self.kinematics.links() },
            ),
            ("torques", torques.len(), width),
        ])
    }
}
