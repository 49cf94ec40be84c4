//! The robot as bodies with mass, and the algorithms on them.
//!
//! A *body* is a link that moves, with all that is fixed to it. Each works in its own frame, whose
//! z axis is that of its joint, so a light link keeps its digits however far from the root it is. A
//! *column* is one way in which a body moves against its parent: one of that frame's six unit
//! twists, at a multiple of some velocity.

mod articulated;
mod composite;
mod contact;
mod derivatives;
mod newton_euler;
mod totals;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

use super::definite::Sparsity;
use super::drive::Drive;
use super::error::Error;
use super::memory::{Broadcast, Memory, broadcast, rounded};
use super::spatial::{FreePose, Placement, along, combination, cross, nested, plus_times, scaled};
use super::tree::{Freedom, Robot};
use super::verdict::Verdict;
use crate::Real;
use crate::pga3::moments::Moments;
use crate::pga3::{Inertia, Motor, Rotor, Twist, Wrench};

pub(super) use contact::Cue;
pub use contact::{Contact, MAX_CONTACT_ROWS};
pub(super) use totals::Totals;

/// The most velocities for which the mass matrix, derivatives and contacts are computed.
pub const MAX_MATRIX_JOINTS: usize = 512;

/// The axes of the columns that turn and that slide.
const TURN: usize = 2;
const SLIDE: usize = 5;

#[derive(Clone, Debug)]
pub(super) struct Dynamics<T> {
    /// Depth first, so the bodies that one carries follow it.
    bodies: Vec<Body<T>>,
    /// In the order of their bodies.
    columns: Vec<Column<T>>,
    /// For each link, its body and its frame there. What is fixed to the world has no body.
    mounts: Vec<(Option<usize>, [T; 12])>,
    /// The inertia of what is fixed to the world.
    grounded: [T; 10],
    /// The velocities that drive more than one joint.
    leaders: Vec<usize>,
    /// Of the mass matrix, if there may be one.
    sparsity: Sparsity,
    unread_mass: Option<String>,
    has_mass: bool,
    /// For each velocity, whether its own links resist it, so that it moves mass in every state.
    pub is_resisted: Vec<bool>,
    /// For each velocity.
    pub armature: Vec<T>,
    pub gravity: [T; 3],
}

#[derive(Clone, Debug)]
struct Body<T> {
    parent: Option<usize>,
    columns: Range<usize>,
    /// The column after the last one that it carries.
    end: usize,
    /// Its frame in its parent's, with the joint at zero.
    home: [T; 12],
    gait: Gait,
    /// A floating body's has the places of its first position and velocity.
    drive: Drive<T>,
    /// The place of its velocity among the leaders, if it is there.
    team: Option<usize>,
    inertia: [T; 10],
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Gait {
    Turns,
    Slides,
    Floats,
}

#[derive(Clone, Copy, Debug)]
struct Column<T> {
    /// The next one on the way to the root.
    above: Option<usize>,
    axis: usize,
    velocity: usize,
    multiplier: T,
    /// Its twist at unit velocity, in its body's frame. Setting one number at run time would stall.
    unit: [T; 6],
}

impl<T: Real> Dynamics<T> {
    pub fn new(robot: &Robot) -> Self {
        let width = robot.velocity_count();
        let mut this = Self {
            bodies: Vec::new(),
            columns: Vec::new(),
            mounts: Vec::new(),
            grounded: [T::zero(); 10],
            leaders: Vec::new(),
            sparsity: Sparsity::default(),
            unread_mass: robot.unread_mass.clone(),
            has_mass: robot.mass() > 0.0,
            is_resisted: vec![false; width],
            armature: vec![T::zero(); width],
            gravity: rounded([0.0, 0.0, -9.81]),
        };
        let (mut mounts, mut inertias, mut grounded) = (Vec::new(), Vec::new(), Inertia::ZERO);
        for (branch, link) in robot.branches().zip(robot.links()) {
            let (mut body, above) = branch.parent.map_or((None, Motor::IDENTITY), |at| mounts[at]);
            let mut pose = above * branch.origin;
            if let Some(in_body) = this.add_body(body, pose, branch.freedom) {
                (body, pose) = (Some(inertias.len()), in_body);
                inertias.push(Inertia::ZERO);
            }
            *body.map_or(&mut grounded, |body| &mut inertias[body]) +=
                pose.transform_inertia(link.inertia);
            mounts.push((body, pose));
            this.mounts.push((body, rounded(Placement::new(pose).into())));
        }
        this.grounded = rounded(grounded.into());
        for (i, inertia) in inertias.into_iter().enumerate().rev() {
            this.bodies[i].inertia = rounded(inertia.into());
            let Body { parent, end, gait, ref columns, .. } = this.bodies[i];
            for column in &this.columns[columns.clone()] {
                this.is_resisted[column.velocity] |=
                    !column.multiplier.is_zero() && resists(inertia, gait);
            }
            if let Some(parent) = parent {
                this.bodies[parent].end = this.bodies[parent].end.max(end);
            }
        }
        this.find_couplings();
        this
    }

    /// Adds a body at `home` if the joint moves, and returns the link's pose in that body.
    fn add_body(
        &mut self,
        parent: Option<usize>,
        home: Motor<f64>,
        freedom: Freedom,
    ) -> Option<Motor<f64>> {
        let (gait, axes, drive, onto_axis) = match freedom {
            Freedom::Fixed => return None,
            Freedom::Floating(place) => {
                (Gait::Floats, 0..6, Drive::direct(7 * place, 6 * place), Motor::IDENTITY)
            }
            Freedom::Driven(joint, drive) => {
                let onto_axis = Rotor::between([0.0, 0.0, 1.0], joint.axis);
                let (gait, axis) =
                    if joint.slides() { (Gait::Slides, SLIDE) } else { (Gait::Turns, TURN) };
                (gait, axis..axis + 1, drive, onto_axis.expect("the axis has unit length").into())
            }
        };
        let (drive, start) = (drive.scaled(1.0), self.columns.len());
        let mut above = parent.map(|parent| self.bodies[parent].columns.end - 1);
        for (velocity, axis) in (drive.velocity..).zip(axes) {
            let (multiplier, unit) = (drive.multiplier, along(axis, drive.multiplier));
            self.columns.push(Column { above, axis, velocity, multiplier, unit });
            above = Some(self.columns.len() - 1);
        }
        self.bodies.push(Body {
            parent,
            columns: start..self.columns.len(),
            end: self.columns.len(),
            home: rounded(Placement::new(home * onto_axis).into()),
            gait,
            drive,
            team: None,
            inertia: [T::zero(); 10],
        });
        Some(onto_axis.reverse())
    }

    /// Finds the leaders, and which velocities act on each other.
    fn find_couplings(&mut self) {
        let (mut uses, mut order) = (vec![0; self.width()], Vec::new());
        let mut teams = vec![None; self.width()];
        for &Column { velocity, .. } in &self.columns {
            uses[velocity] += 1;
            if uses[velocity] == 1 {
                order.push(velocity);
            } else if uses[velocity] == 2 {
                teams[velocity] = Some(self.leaders.len());
                self.leaders.push(velocity);
            }
        }
        for body in &mut self.bodies {
            body.team = teams[body.drive.velocity];
        }
        if self.width() <= MAX_MATRIX_JOINTS {
            order.reverse();
            let entries = self.columns.iter().flat_map(|column| {
                self.way_up(column.above).map(|(_, above)| (column.velocity, above.velocity))
            });
            self.sparsity = Sparsity::new(&order, entries);
        }
    }

    /// Shows each group of its constants that have one unit.
    pub fn each_vector(&mut self, visit: &impl Fn(&mut [T])) {
        self.mounts.iter_mut().flat_map(|mount| mount.1.chunks_mut(3)).for_each(visit);
        for body in &mut self.bodies {
            let (first, second) = body.inertia[1..].split_at_mut(3);
            body.home.chunks_mut(3).chain([first, second]).for_each(visit);
        }
    }

    /// The body of a link, and a point of the link's frame in that body's.
    pub fn point_on_body(&self, link: usize, point: [T; 3]) -> (Option<usize>, [T; 3]) {
        let (body, frame) = self.mounts[link];
        (body, Placement::from(frame).outer_point(point))
    }

    /// The columns from `first` to the root, with their places.
    #[inline(always)]
    fn way_up(&self, first: Option<usize>) -> impl Iterator<Item = (usize, &Column<T>)> {
        let at = |place: Option<usize>| Some((place?, &self.columns[place?]));
        successors(at(first), move |(_, column)| at(column.above))
    }

    /// The number of velocities.
    #[inline(always)]
    fn width(&self) -> usize {
        self.armature.len()
    }

    /// Whether torques can be computed.
    #[inline]
    pub fn check_masses(&self) -> Result<(), Error> {
        self.unread_mass.as_ref().map_or(Ok(()), |why| Err(Error::Description(why.clone())))
    }

    /// Whether there is a center of mass.
    #[inline]
    pub fn check_center(&self) -> Result<(), Error> {
        self.check_masses()?;
        let massless = || Error::Description("no link has a mass, so there is no center".into());
        self.has_mass.then_some(()).ok_or_else(massless)
    }

    /// Whether the mass matrix can be computed.
    #[inline]
    pub fn check_matrix(&self) -> Result<(), Error> {
        self.check_rows(self.width())
    }

    /// Whether accelerations can be computed.
    #[inline]
    pub fn check_leaders(&self) -> Result<(), Error> {
        self.check_rows(self.leaders.len())
    }

    #[inline]
    fn check_rows(&self, found: usize) -> Result<(), Error> {
        if found > MAX_MATRIX_JOINTS {
            return Err(Error::TooManyJoints { found, limit: MAX_MATRIX_JOINTS });
        }
        self.check_masses()
    }

    /// A bound on the numbers of [`Memory`] that a call takes.
    pub fn memory(&self) -> usize {
        /// Derivatives take the most: a frame, a phase, a body's sums, and six twists.
        const EACH_COLUMN: usize = 12 + 2 + 28 + 6 * 6;
        let linear = EACH_COLUMN * self.columns.len();
        match self.check_matrix() {
            Ok(()) => linear + self.width() * (self.width() + 2) + contact::memory(self.width()),
            Err(_) => linear + (self.leaders.len().min(MAX_MATRIX_JOINTS) + 2).pow(2),
        }
    }

    /// Each body's frame in its parent's.
    #[inline(always)]
    fn frames<'a, V: Broadcast<T>>(
        &self,
        positions: &[V],
        memory: &mut Memory<'a, V>,
        verdict: &mut Verdict<V>,
    ) -> &'a mut [[V; 12]] {
        let (phases, mut turns) = (memory.arrays(self.bodies.len()), 0);
        for body in &self.bodies {
            phases[turns][0] = body.drive.position(positions);
            turns += usize::from(body.gait == Gait::Turns);
        }
        V::cos_sin_each(&mut phases[..turns]);

        let (frames, mut turns) = (memory.arrays(self.bodies.len()), 0);
        for (body, out) in self.bodies.iter().zip(&mut *frames) {
            let mut frame = Placement::from(broadcast::<T, V, 12>(body.home));
            let [x, y, z] = frame.axes;
            match body.gait {
                Gait::Turns => {
                    let [cos, sin] = phases[turns];
                    frame.axes =
                        [combination([x, y], [cos, sin]), combination([y, x], [cos, -sin]), z];
                    turns += 1;
                }
                Gait::Slides => {
                    frame.origin = plus_times(frame.origin, z, body.drive.position(positions));
                }
                Gait::Floats => {
                    let own = FreePose::read(&positions[body.drive.position..], verdict);
                    frame = nested(&frame, &own.frame());
                }
            }
            *out = frame.into();
        }
        frames
    }

    /// Each body's frame in the world's.
    pub fn world_frames<'a, V: Broadcast<T>>(
        &self,
        positions: &[V],
        memory: &mut Memory<'a, V>,
        verdict: &mut Verdict<V>,
    ) -> &'a [[V; 12]] {
        let frames = self.frames(positions, memory, verdict);
        for (i, body) in self.bodies.iter().enumerate() {
            if let Some(parent) = body.parent {
                frames[i] = nested(&frames[parent].into(), &frames[i].into()).into();
            }
        }
        frames
    }

    /// Changes each body's frame from its parent's to one for all, along the world's axes. Its
    /// origin, which this returns, is that of the first body, so that no digits go to the distance.
    #[inline(always)]
    fn share_a_frame<V: Broadcast<T>>(&self, frames: &mut [[V; 12]]) -> [V; 3] {
        let Some(&[.., x, y, z]) = frames.first() else { return [V::from_integer(0); 3] };
        for (i, body) in self.bodies.iter().enumerate() {
            let mut frame = Placement::from(frames[i]);
            match body.parent {
                Some(parent) => frame = nested(&Placement::from(frames[parent]), &frame),
                None => frame.origin = plus_times(frame.origin, [x, y, z], V::from_integer(-1)),
            }
            frames[i] = frame.into();
        }
        [x, y, z]
    }
}

/// Whether a body with this inertia resists each motion of its joint.
fn resists(inertia: Inertia<f64>, gait: Gait) -> bool {
    let [[xx, _, _], [_, yy, _], [_, _, zz]] = inertia.about_origin();
    match gait {
        Gait::Turns => zz > 1e-12 * (xx + yy),
        Gait::Slides => inertia.mass() > 0.0,
        Gait::Floats => inertia.velocity(Wrench::ZERO).is_some(),
    }
}

impl<T: Real> Column<T> {
    /// Its twist at unit velocity, where its body has this `frame`.
    #[inline(always)]
    fn twist<V: Broadcast<T>>(&self, frame: &[V; 12]) -> [V; 6] {
        let vectors = frame.as_chunks::<3>().0;
        let axis = scaled(vectors[self.axis % 3], V::broadcast(self.multiplier));
        if self.axis < 3 {
            Twist { angular: axis, linear: cross(vectors[3], axis) }.into()
        } else {
            Twist { angular: [V::from_integer(0); 3], linear: axis }.into()
        }
    }

    /// The part of a wrench in its body's frame that its velocity bears.
    #[inline(always)]
    fn share<V: Broadcast<T>>(&self, wrench: &[V; 6]) -> V {
        wrench[self.axis] * V::broadcast(self.multiplier)
    }
}

impl<T: Real> Body<T> {
    #[inline(always)]
    fn inertia<V: Broadcast<T>>(&self) -> Moments<V> {
        Moments::from(broadcast::<T, V, 10>(self.inertia))
    }
}
