//! One state at a time.

use alloc::vec;
use alloc::vec::Vec;

use super::dynamics::{Contact, Cue, Totals};
use super::error::{Error, check_lengths};
use super::kinematics::Chain;
use super::memory::Memory;
use super::model::Model;
use super::reach::{Goal, Search};
use super::stride;
use super::tree::Robot;
use super::verdict::Verdict;
use crate::Real;
use crate::pga3::{Direction, Motor, Point, Twist, Wrench};

/// A robot's kinematics and dynamics in the scalar `T`, with the memory that they work in.
///
/// `T` is `f32`, `f64` or any other [`Real`]: over dual numbers, results carry their derivatives.
/// No call depends on an earlier one. Clone it for each thread. The world's frame is that of the
/// root, unless the root floats.
///
/// # Errors
/// Every call gives [`Error::Length`] for a slice of the wrong length, [`Error::Unknown`] for a link
/// that is not there, and [`Error::Unusable`] for a floating pose that is none. Dynamics gives
/// [`Error::Description`] if the robot's file has masses that could not be read.
#[derive(Clone, Debug)]
pub struct Solver<T: Copy> {
    model: Model<T>,
    chain: Chain<T>,
    memory: Vec<T>,
}

impl Robot {
    /// Sets up for one state at a time.
    pub fn solver<T: Real>(&self) -> Solver<T> {
        let model = Model::new(self);
        Solver {
            chain: Chain::new(&model.kinematics),
            memory: vec![T::zero(); model.memory()],
            model,
        }
    }
}

/// Gives `work` its memory, and turns its verdict into an error.
#[inline(always)]
fn judged<T: Real, R>(
    model: &Model<T>,
    memory: &mut [T],
    work: impl FnOnce(Memory<T>, &mut Verdict<T>) -> R,
) -> Result<R, Error> {
    let mut verdict = Verdict::new();
    let result = work(Memory(memory), &mut verdict);
    verdict.cause().map_or(Ok(result), |cause| Err(model.explain(cause, 0)))
}

/// Settings and steps.
impl<T: Real> Solver<T> {
    /// Sets the acceleration of a free fall, in the world's frame. It starts as 9.81 along -z.
    pub fn set_gravity(&mut self, gravity: [T; 3]) {
        self.model.dynamics.gravity = gravity;
    }

    /// Sets for each driven joint an inertia that only that joint feels, such as its
    /// [`armature`](super::Actuator::armature). It starts as zero.
    ///
    /// # Errors
    /// [`Error::Description`] if one is negative or not finite.
    pub fn set_armature(&mut self, armature: &[T]) -> Result<(), Error> {
        self.model.set_armature(armature)
    }

    /// Moves `positions` at constant `velocities` for `time`. A floating pose `m` becomes
    /// `m * Motor::from_twist(twist * time)`, and its quaternion gets unit norm.
    ///
    /// # Errors
    /// A number that is not finite, or a step that overflows, is an error, and leaves `positions` as
    /// they were.
    pub fn integrate(&self, positions: &mut [T], velocities: &[T], time: T) -> Result<(), Error> {
        self.model.check_step(1, [positions, velocities], time)?;
        judged(&self.model, &mut [], |_, verdict| {
            stride::integrate(self.model.floating, positions, (velocities, time), verdict);
        })
    }

    /// The `velocities` that lead from `start` to `end` in unit time: the inverse of
    /// [`Self::integrate`]. What floats turns by at most π.
    pub fn difference(&self, start: &[T], end: &[T], velocities: &mut [T]) -> Result<(), Error> {
        self.model.check_ends(1, [start, end], velocities)?;
        judged(&self.model, &mut [], |_, verdict| {
            stride::difference(self.model.floating, [start, end], velocities, verdict);
        })
    }
}

/// Kinematics.
impl<T: Real> Solver<T> {
    /// The pose of one link, in the world's frame.
    pub fn pose(&mut self, link: usize, positions: &[T]) -> Result<Motor<T>, Error> {
        let Self { model, chain, memory } = self;
        check_lengths(1, [("positions", positions.len(), model.positions)])?;
        chain.lead_to(link, &model.kinematics)?;
        judged(model, memory, |memory, verdict| {
            chain.pose::<T, Twist<T>>(positions, &mut [], memory, verdict)
        })
    }

    /// The pose of every link, in the world's frame.
    pub fn poses(&mut self, positions: &[T], poses: &mut [Motor<T>]) -> Result<(), Error> {
        let Self { model, memory, .. } = self;
        check_lengths(
            1,
            [("positions", positions.len(), model.positions), ("poses", poses.len(), model.links)],
        )?;
        judged(model, memory, |memory, verdict| {
            model.kinematics.poses::<T, _, Twist<T>>(positions, poses, &mut [], memory, verdict);
        })
    }

    /// The twist of `link` when each velocity in turn is 1. Returns the link's pose.
    ///
    /// The twists are in the world's frame. [`Twist::velocity_at`] gives the velocity of a point of
    /// the link.
    pub fn jacobian(
        &mut self,
        link: usize,
        positions: &[T],
        columns: &mut [Twist<T>],
    ) -> Result<Motor<T>, Error> {
        let Self { model, chain, memory } = self;
        model.check_columns(1, positions, columns)?;
        chain.lead_to(link, &model.kinematics)?;
        judged(model, memory, |memory, verdict| chain.pose(positions, columns, memory, verdict))
    }

    /// [`Self::jacobian`] in the link's own frame, where `linear` is the velocity of its origin.
    pub fn local_jacobian(
        &mut self,
        link: usize,
        positions: &[T],
        columns: &mut [Twist<T>],
    ) -> Result<Motor<T>, Error> {
        let Self { model, memory, .. } = self;
        model.check_columns(1, positions, columns)?;
        model.kinematics.check_link(link)?;
        judged(model, memory, |memory, verdict| {
            model.kinematics.local_jacobian(link, positions, columns, memory, verdict)
        })
    }

    /// The pose of every link, and the twist of the joint that it hangs on: all Jacobians at once.
    ///
    /// A twist is in the world's frame, for unit speed of the driven joint. The columns of a link's
    /// [`Self::jacobian`] are the twists on its way to the root. A link that is fixed or floats has
    /// zero here; the six columns of one that floats are those of its pose's [`Motor::adjoint`].
    pub fn poses_and_twists(
        &mut self,
        positions: &[T],
        poses: &mut [Motor<T>],
        twists: &mut [Twist<T>],
    ) -> Result<(), Error> {
        let Self { model, memory, .. } = self;
        check_lengths(
            1,
            [
                ("positions", positions.len(), model.positions),
                ("poses", poses.len(), model.links),
                ("twists", twists.len(), model.links),
            ],
        )?;
        judged(model, memory, |memory, verdict| {
            model.kinematics.poses(positions, poses, twists, memory, verdict);
        })
    }

    /// Each link's twist, and its *drift*: the rate of that twist while all accelerations are zero.
    /// Both are in the link's own frame.
    ///
    /// A link's acceleration is its drift plus its [`Self::local_jacobian`] times the accelerations.
    /// For that of its origin as a point, add `angular × linear` of its twist.
    pub fn link_motions(
        &mut self,
        positions: &[T],
        velocities: &[T],
        twists: &mut [Twist<T>],
        drifts: &mut [Twist<T>],
    ) -> Result<(), Error> {
        let Self { model, memory, .. } = self;
        model.check_motions(1, [positions, velocities])?;
        check_lengths(
            1,
            [("twists", twists.len(), model.links), ("drifts", drifts.len(), model.links)],
        )?;
        judged(model, memory, |memory, verdict| {
            model.dynamics.link_motions([positions, velocities], [twists, drifts], memory, verdict);
        })
    }

    /// Changes `positions` so that `link` is at `target`, with every joint within its limits.
    ///
    /// It is [`Self::reach`] for one [`Goal::pose`] and [`Search::new`] of `tolerance`.
    ///
    /// # Errors
    /// [`Error::Unreachable`] and [`Error::NotFinite`] leave `positions` as they were.
    pub fn inverse_kinematics(
        &mut self,
        link: usize,
        target: Motor<T>,
        tolerance: T,
        positions: &mut [T],
    ) -> Result<(), Error> {
        let numbers: [(_, &[T]); 2] =
            [("target", &<[T; 8]>::from(target)), ("positions", positions)];
        if let Some((name, _)) = numbers.iter().find(|(_, all)| !all.iter().all(|x| x.is_finite()))
        {
            return Err(Error::NotFinite(name));
        }
        self.reach(&[Goal::pose(link)], &[target], Search::new(tolerance), positions).map(drop)
    }

    /// Changes `positions` so that each goal's link is at its target, with every joint within its
    /// limits. Returns the distance that is left. What floats moves too.
    ///
    /// The search begins at `positions`, and looks near them before it looks further out. It is
    /// the same each time.
    ///
    /// ```
    /// use clifford_algebra::pga3::Motor;
    /// use clifford_algebra::robot::{Goal, Joint, Link, Robot, Search};
    ///
    /// let turn = Joint::revolute("turn", "tower", "jib", [0.0, 0.0, 1.0]);
    /// let slide = Joint::prismatic("slide", "jib", "hook", [1.0, 0.0, 0.0]).with_limits(1.0, 9.0);
    /// let crane = Robot::new(["tower", "jib", "hook"].map(Link::new), [turn, slide])?;
    ///
    /// let (goal, target) = (Goal::position(2), Motor::from_translation([3.0, 4.0, 0.0]));
    /// let mut positions = [0.0, 1.0];
    /// crane.solver::<f64>().reach(&[goal], &[target], Search::new(1e-9), &mut positions)?;
    /// assert!((positions[1] - 5.0).abs() < 1e-9);
    /// # Ok::<(), clifford_algebra::robot::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Unreachable`] if it finds no way, and [`Error::TooMany`] past
    /// [`MAX_GOALS`](super::MAX_GOALS). Every error leaves `positions` as they were.
    pub fn reach(
        &mut self,
        goals: &[Goal<T>],
        targets: &[Motor<T>],
        search: Search<T>,
        positions: &mut [T],
    ) -> Result<T, Error> {
        let Self { model, memory, .. } = self;
        check_lengths(
            1,
            [
                ("positions", positions.len(), model.positions),
                ("targets", targets.len(), goals.len()),
            ],
        )?;
        let reacher = model.reacher(goals, search)?;
        let distance = judged(model, memory, |memory, verdict| {
            reacher.run(targets, positions, memory, verdict)
        })?;
        if reacher.has_missed(distance) {
            return Err(Error::Unreachable {
                distance: distance.to_f64().unwrap_or(f64::INFINITY),
            });
        }
        Ok(distance)
    }
}

/// Sums over all links, those that are fixed in the world too.
impl<T: Real> Solver<T> {
    /// The center of mass, in the world's frame.
    ///
    /// # Errors
    /// [`Error::Description`] if no link has a mass. The same holds for its Jacobian and momentum.
    pub fn center_of_mass(&mut self, positions: &[T]) -> Result<Point<T>, Error> {
        self.model.dynamics.check_center()?;
        Ok(self.totals(positions, &[], &mut [])?.center.into())
    }

    /// The velocity of the center of mass when each velocity in turn is 1. Returns that center.
    pub fn center_of_mass_jacobian(
        &mut self,
        positions: &[T],
        columns: &mut [Direction<T>],
    ) -> Result<Point<T>, Error> {
        self.model.dynamics.check_center()?;
        self.model.check_columns(1, positions, columns)?;
        Ok(self.totals(positions, &[], columns)?.center.into())
    }

    /// The momentum as `force`, and the angular momentum about the center of mass as `torque`,
    /// along the world's axes.
    pub fn centroidal_momentum(
        &mut self,
        positions: &[T],
        velocities: &[T],
    ) -> Result<Wrench<T>, Error> {
        self.model.dynamics.check_center()?;
        self.model.check_motions(1, [positions, velocities])?;
        Ok(self.totals(positions, velocities, &mut [])?.momentum)
    }

    /// The energy of the motion.
    pub fn kinetic_energy(&mut self, positions: &[T], velocities: &[T]) -> Result<T, Error> {
        self.model.check_motions(1, [positions, velocities])?;
        Ok(self.totals(positions, velocities, &mut [])?.kinetic)
    }

    /// The energy in gravity, which is zero with the center of mass at the world's origin.
    pub fn potential_energy(&mut self, positions: &[T]) -> Result<T, Error> {
        Ok(self.totals(positions, &[], &mut [])?.potential)
    }

    fn totals(
        &mut self,
        positions: &[T],
        velocities: &[T],
        columns: &mut [Direction<T>],
    ) -> Result<Totals<T>, Error> {
        let Self { model, memory, .. } = self;
        model.dynamics.check_masses()?;
        check_lengths(1, [("positions", positions.len(), model.positions)])?;
        judged(model, memory, |memory, verdict| {
            model.dynamics.totals([positions, velocities], columns, memory, verdict)
        })
    }
}

/// Dynamics.
impl<T: Real> Solver<T> {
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
        let (Self { model, memory, .. }, state) = (self, [positions, velocities, accelerations]);
        model.dynamics.check_masses()?;
        model.check_states(1, state, "accelerations", outside)?;
        check_lengths(1, [("torques", torques.len(), model.velocities)])?;
        judged(model, memory, |memory, verdict| {
            model.dynamics.torques(state, outside, torques, memory, verdict);
        })
    }

    /// The symmetric matrix that takes accelerations to their share of the torques, by rows.
    ///
    /// # Errors
    /// [`Error::TooManyJoints`] past [`MAX_MATRIX_JOINTS`](super::MAX_MATRIX_JOINTS). The same
    /// holds for derivatives and contacts.
    pub fn mass_matrix(&mut self, positions: &[T], matrix: &mut [T]) -> Result<(), Error> {
        let Self { model, memory, .. } = self;
        model.dynamics.check_matrix()?;
        check_lengths(
            1,
            [
                ("positions", positions.len(), model.positions),
                ("matrix", matrix.len(), model.square()),
            ],
        )?;
        judged(model, memory, |memory, verdict| {
            model.dynamics.mass_matrix(positions, matrix, memory, verdict);
        })
    }

    /// The accelerations that these torques give: the inverse of [`Self::inverse_dynamics`]. Its time
    /// is linear in the number of joints.
    ///
    /// # Errors
    /// [`Error::Massless`] if a joint can move while no mass does, and [`Error::Rounding`] if it
    /// moves too little to tell. `accelerations` then holds no result. The same holds for its
    /// derivatives and for contacts.
    pub fn forward_dynamics(
        &mut self,
        positions: &[T],
        velocities: &[T],
        torques: &[T],
        outside: &[Wrench<T>],
        accelerations: &mut [T],
    ) -> Result<(), Error> {
        let (Self { model, memory, .. }, state) = (self, [positions, velocities, torques]);
        model.dynamics.check_leaders()?;
        model.check_states(1, state, "torques", outside)?;
        check_lengths(1, [("accelerations", accelerations.len(), model.velocities)])?;
        judged(model, memory, |memory, verdict| {
            model.dynamics.accelerations(state, outside, accelerations, memory, verdict);
        })
    }

    /// The exact derivatives of [`Self::inverse_dynamics`], as square matrices by rows, with a row
    /// for each torque.
    ///
    /// Positions vary as in [`Self::integrate`], so they have a column for each velocity. The
    /// `outside` wrenches stay the same in their links' frames.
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
        let (Self { model, memory, .. }, state) = (self, [positions, velocities, accelerations]);
        let matrices = [by_positions, by_velocities, by_accelerations];
        model.check_derivatives(1, &matrices, "by_accelerations")?;
        model.check_states(1, state, "accelerations", outside)?;
        judged(model, memory, |memory, verdict| {
            model.dynamics.torque_derivatives(state, outside, matrices, memory, verdict);
        })
    }

    /// The exact derivatives of [`Self::forward_dynamics`], with a row for each acceleration, as in
    /// [`Self::inverse_dynamics_derivatives`]. `by_torques` is the inverse of the mass matrix.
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
        let (Self { model, memory, .. }, state) = (self, [positions, velocities, torques]);
        let matrices = [by_positions, by_velocities, by_torques];
        model.check_derivatives(1, &matrices, "by_torques")?;
        model.check_states(1, state, "torques", outside)?;
        judged(model, memory, |memory, verdict| {
            model.dynamics.acceleration_derivatives(state, outside, matrices, memory, verdict);
        })
    }

    /// [`Self::forward_dynamics`] while nothing in `contacts` accelerates. `reactions` gets for each
    /// the wrench that the world exerts there, in its link's frame.
    ///
    /// Contacts that are redundant share their load, so that the sum of its squares is least. If the
    /// velocities make them conflict, the sum of the squares of their accelerations is least.
    ///
    /// # Errors
    /// [`Error::TooMany`] past [`MAX_CONTACT_ROWS`](super::MAX_CONTACT_ROWS).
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

    /// The velocities just `after` an impact that stops the `contacts` dead. `reactions` gets their
    /// impulses, as in [`Self::contact_dynamics`].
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
        let Self { model, memory, .. } = self;
        model.check_contacts(1, held, &results)?;
        model.check_states(1, state, "torques", outside)?;
        judged(model, memory, |memory, verdict| {
            model.dynamics.hold(held, state, outside, results, memory, verdict);
        })
    }
}
