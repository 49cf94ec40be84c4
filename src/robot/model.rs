//! A robot's constants in one scalar, and the checks that both solvers make.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::dynamics::{Contact, Cue, Dynamics};
use super::error::{Error, check_lengths};
use super::kinematics::Kinematics;
use super::reach::{self, Goal, Reacher, Room, Search};
use super::tree::Robot;
use super::verdict::Cause;
use crate::Real;

#[derive(Clone, Debug)]
pub(super) struct Model<T> {
    pub kinematics: Kinematics<T>,
    pub dynamics: Dynamics<T>,
    /// For each driven joint.
    rooms: Vec<Room<T>>,
    /// The joint of each velocity.
    names: Vec<String>,
    pub floating: usize,
    pub positions: usize,
    pub velocities: usize,
    pub links: usize,
}

impl<T: Real> Model<T> {
    pub fn new(robot: &Robot) -> Self {
        let floating = robot.floating_joints().flat_map(|name| [name; 6]);
        let driven = robot.driven_joints().iter().map(|joint| &*joint.name);
        Self {
            kinematics: Kinematics::new(robot),
            dynamics: Dynamics::new(robot),
            rooms: reach::rooms(robot),
            names: floating.chain(driven).map(String::from).collect(),
            floating: robot.floating_joints().count(),
            positions: robot.position_count(),
            velocities: robot.velocity_count(),
            links: robot.links().len(),
        }
    }

    /// A bound on the numbers of memory that a call takes.
    pub fn memory(&self) -> usize {
        (self.kinematics.memory() + reach::memory(self.positions)).max(self.dynamics.memory())
    }

    /// The entries of a square matrix.
    #[inline(always)]
    pub fn square(&self) -> usize {
        self.velocities * self.velocities
    }

    /// Checks the positions and velocities of `count` states.
    #[inline(always)]
    pub fn check_motions(
        &self,
        count: usize,
        [positions, velocities]: [&[T]; 2],
    ) -> Result<(), Error> {
        check_lengths(
            count,
            [
                ("positions", positions.len(), self.positions),
                ("velocities", velocities.len(), self.velocities),
            ],
        )
    }

    /// Checks those, a third argument of this `name`, and the outside wrenches.
    #[inline(always)]
    pub fn check_states<W>(
        &self,
        count: usize,
        [positions, velocities, third]: [&[T]; 3],
        name: &'static str,
        outside: &[W],
    ) -> Result<(), Error> {
        let links = if outside.is_empty() { 0 } else { self.links };
        self.check_motions(count, [positions, velocities])?;
        check_lengths(
            count,
            [(name, third.len(), self.velocities), ("outside", outside.len(), links)],
        )
    }

    /// Checks positions, and the columns of a Jacobian.
    #[inline(always)]
    pub fn check_columns<C>(
        &self,
        count: usize,
        positions: &[T],
        columns: &[C],
    ) -> Result<(), Error> {
        check_lengths(
            count,
            [
                ("positions", positions.len(), self.positions),
                ("columns", columns.len(), self.velocities),
            ],
        )
    }

    /// Checks three matrices of derivatives, of which the last has this `name`.
    #[inline(always)]
    pub fn check_derivatives(
        &self,
        count: usize,
        matrices: &[&mut [T]; 3],
        name: &'static str,
    ) -> Result<(), Error> {
        self.dynamics.check_matrix()?;
        let names = ["by_positions", "by_velocities", name];
        check_lengths(count, [0, 1, 2].map(|i| (names[i], matrices[i].len(), self.square())))
    }

    /// Checks contacts, and the room for their results.
    pub fn check_contacts<W>(
        &self,
        count: usize,
        (cue, contacts): (Cue, &[Contact<T>]),
        (rates, reactions): &(&mut [T], &mut [W]),
    ) -> Result<(), Error> {
        contacts.iter().try_for_each(|contact| self.kinematics.check_link(contact.link))?;
        self.dynamics.check_contacts(contacts)?;
        let name = if cue == Cue::Impact { "after" } else { "accelerations" };
        check_lengths(
            count,
            [(name, rates.len(), self.velocities), ("reactions", reactions.len(), contacts.len())],
        )
    }

    /// Checks a step of `count` states.
    #[inline(always)]
    pub fn check_step(&self, count: usize, state: [&[T]; 2], time: T) -> Result<(), Error> {
        self.check_motions(count, state)?;
        if time.is_finite() { Ok(()) } else { Err(Error::NotFinite("time")) }
    }

    /// Checks the ends of `count` steps, and the room for their velocities.
    #[inline(always)]
    pub fn check_ends(
        &self,
        count: usize,
        [start, end]: [&[T]; 2],
        velocities: &[T],
    ) -> Result<(), Error> {
        check_lengths(
            count,
            [
                ("start", start.len(), self.positions),
                ("end", end.len(), self.positions),
                ("velocities", velocities.len(), self.velocities),
            ],
        )
    }

    pub fn set_armature(&mut self, armature: &[T]) -> Result<(), Error> {
        check_lengths(1, [("armature", armature.len(), self.rooms.len())])?;
        let first = 6 * self.floating;
        if let Some(place) = armature.iter().position(|x| !(x.is_finite() && *x >= T::zero())) {
            let joint = &self.names[first + place];
            let problem = format!("the armature of joint {joint:?} is negative or not finite");
            return Err(Error::Description(problem));
        }
        self.dynamics.armature[first..].copy_from_slice(armature);
        Ok(())
    }

    pub fn reacher<'a>(
        &'a self,
        goals: &'a [Goal<T>],
        search: Search<T>,
    ) -> Result<Reacher<'a, T>, Error> {
        Reacher::new(&self.kinematics, (self.floating, &self.rooms), goals, search)
    }

    /// The error for what went wrong in `state`.
    #[cold]
    pub fn explain(&self, cause: Cause, state: usize) -> Error {
        match cause {
            Cause::Positions => Error::Unusable { argument: "positions", state },
            Cause::Targets => Error::Unusable { argument: "targets", state },
            Cause::Start => Error::Unusable { argument: "start", state },
            Cause::End => Error::Unusable { argument: "end", state },
            Cause::Velocities => Error::Unusable { argument: "velocities", state },
            Cause::Overflow => Error::Overflow { state },
            Cause::Singular(velocity) if self.dynamics.is_resisted[velocity] => {
                Error::Rounding { joint: self.names[velocity].clone(), state }
            }
            Cause::Singular(velocity) => {
                Error::Massless { joint: self.names[velocity].clone(), state }
            }
        }
    }
}
