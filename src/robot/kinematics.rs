//! Poses and Jacobians.
//!
//! A joint is a line `L`, and at the position `q` it moves its child by the motor `exp(-q L / 2)`.
//! That is `cos(q / 2) - L sin(q / 2)` for a turn, and `1 - L q / 2` for a slide, whose line lies at
//! infinity. A link's pose is the product of those motors and of the joints' origins. The
//! Jacobian's columns are the lines, moved along.

use alloc::format;
use alloc::vec::Vec;

use super::drive::Drive;
use super::error::Error;
use super::memory::{Broadcast, Memory, broadcast, rounded};
use super::spatial::{FreePose, along, combination, moved, sum};
use super::tree::{Freedom, Robot};
use super::verdict::Verdict;
use crate::Real;
use crate::pga3::{self, Direction, Motor};

#[derive(Clone, Debug)]
pub(super) struct Kinematics<T> {
    /// For each link.
    steps: Vec<Step<T>>,
}

/// From a link's parent to the link.
#[derive(Clone, Copy, Debug)]
struct Step<T> {
    /// `None` where that is the world, or a root that is fixed in it.
    parent: Option<usize>,
    origin: [T; 8],
    /// How far `origin` moves.
    length: T,
    motion: Motion<T>,
}

#[derive(Clone, Copy, Debug)]
enum Motion<T> {
    Fixed,
    Turn(Axis<T>),
    Slide(Axis<T>),
    /// With its place among the floating joints.
    Float(usize),
}

#[derive(Clone, Copy, Debug)]
struct Axis<T> {
    half_position: Drive<T>,
    /// `-origin L`, so that the step is a sum of `origin` and this.
    slope: [T; 8],
    /// The twist when the leader moves at unit speed, in the link's frame.
    twist: [T; 6],
}

impl<T: Real> Kinematics<T> {
    pub fn new(robot: &Robot) -> Self {
        let steps = robot.branches().map(|branch| Step {
            parent: branch.parent.filter(|&parent| parent > 0 || robot.has_floating_base()),
            origin: rounded(branch.origin.into()),
            length: rounded::<T, 1>([Direction::from(branch.origin.translation()).length()])[0],
            motion: match branch.freedom {
                Freedom::Fixed => Motion::Fixed,
                Freedom::Floating(place) => Motion::Float(place),
                Freedom::Driven(joint, drive) => {
                    let axis = Axis {
                        half_position: drive.scaled(0.5),
                        slope: rounded(Motor::project_from(joint.origin * -joint.line()).into()),
                        twist: rounded(joint.line().map(|x| x * drive.multiplier).into()),
                    };
                    if joint.slides() { Motion::Slide(axis) } else { Motion::Turn(axis) }
                }
            },
        });
        Self { steps: steps.collect() }
    }

    /// Shows each group of its constants that have one unit.
    pub fn each_vector(&mut self, visit: &impl Fn(&mut [T])) {
        for step in &mut self.steps {
            step.origin.chunks_mut(4).for_each(visit);
            if let Motion::Turn(axis) | Motion::Slide(axis) = &mut step.motion {
                axis.slope.chunks_mut(4).chain(axis.twist.chunks_mut(3)).for_each(visit);
            }
        }
    }

    /// Adds to the `columns` the twists of the joint that `link` hangs on, where that has this `pose`.
    pub fn add_columns<V: Broadcast<T>>(
        &self,
        link: usize,
        pose: Motor<V>,
        columns: &mut [[V; 6]],
    ) {
        self.steps[link].add_columns(pose, columns);
    }

    #[inline]
    pub fn check_link(&self, link: usize) -> Result<(), Error> {
        let last = self.steps.len() - 1;
        if link > last {
            return Err(Error::Unknown(format!("there is no link {link}; the last is {last}")));
        }
        Ok(())
    }

    /// How many numbers of [`Memory`] a call takes.
    pub fn memory(&self) -> usize {
        2 * self.steps.len()
    }

    /// The steps from `link` back to the root.
    #[inline(always)]
    fn way_back(&self, link: usize) -> impl Iterator<Item = &Step<T>> {
        core::iter::successors(Some(&self.steps[link]), |step| Some(&self.steps[step.parent?]))
    }

    /// The pose of each link and, unless `twists` is empty, the twist of its joint.
    #[inline(always)]
    pub fn poses<V, P, W>(
        &self,
        positions: &[V],
        poses: &mut [P],
        twists: &mut [W],
        memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) where
        V: Broadcast<T>,
        P: Copy + From<[V; 8]> + Into<[V; 8]>,
        W: From<[V; 6]>,
    {
        let mut phases = phases(self.steps.iter(), positions, memory);
        for (link, step) in self.steps.iter().enumerate() {
            let local = step.motor(positions, &mut phases, verdict);
            let pose = match step.parent {
                None => local,
                Some(parent) => pga3::compose(Motor::from(poses[parent].into()), local),
            };
            poses[link] = <[V; 8]>::from(pose).into();
            if let Some(twist) = twists.get_mut(link) {
                *twist = match &step.motion {
                    Motion::Turn(axis) | Motion::Slide(axis) => moved(pose, broadcast(axis.twist)),
                    Motion::Fixed | Motion::Float(_) => [V::from_integer(0); 6],
                }
                .into();
            }
        }
    }

    /// The pose of `link`, and its twist for each velocity in its own frame.
    ///
    /// It works from the link back, so the columns keep their digits however far out that is.
    #[inline(always)]
    pub fn local_jacobian<V, W>(
        &self,
        link: usize,
        positions: &[V],
        columns: &mut [W],
        memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) -> Motor<V>
    where
        V: Broadcast<T>,
        W: Copy + From<[V; 6]> + Into<[V; 6]>,
    {
        let mut phases = phases(self.way_back(link), positions, memory);
        columns.fill([V::from_integer(0); 6].into());
        let mut pose = identity::<T, V>();
        for step in self.way_back(link) {
            step.add_columns(pose.reverse(), columns);
            pose = pga3::compose(step.motor(positions, &mut phases, verdict), pose);
        }
        pose
    }

    /// A bound on the distance of `link` from the joints that turn it. It also sets `marks` to 1 for
    /// the velocities of the driven joints that move the link.
    #[inline(always)]
    pub fn lever<V: Broadcast<T>>(&self, link: usize, positions: &[V], marks: &mut [V]) -> V {
        let (mut way, mut lever) = (V::from_integer(0), V::from_integer(0));
        for step in self.way_back(link) {
            match &step.motion {
                Motion::Slide(axis) => {
                    let half = V::abs(axis.half_position.position(positions));
                    way = way + half + half;
                }
                Motion::Turn(_) | Motion::Float(_) => lever = way,
                Motion::Fixed => {}
            }
            if let Motion::Turn(axis) | Motion::Slide(axis) = &step.motion {
                marks[axis.half_position.velocity] = V::from_integer(1);
            }
            way = way + V::broadcast(step.length);
        }
        lever
    }
}

/// The steps from the root to one link.
#[derive(Debug)]
pub(super) struct Chain<T> {
    link: Option<usize>,
    steps: Vec<Step<T>>,
}

impl<T: Copy> Clone for Chain<T> {
    /// A clone has room for any chain too.
    fn clone(&self) -> Self {
        Self { link: None, steps: Vec::with_capacity(self.steps.capacity()) }
    }
}

impl<T: Real> Chain<T> {
    /// No chain yet, with room for any.
    pub fn new(kinematics: &Kinematics<T>) -> Self {
        Self { link: None, steps: Vec::with_capacity(kinematics.steps.len()) }
    }

    /// Becomes the chain to `link`.
    #[inline]
    pub fn lead_to(&mut self, link: usize, kinematics: &Kinematics<T>) -> Result<(), Error> {
        if self.link == Some(link) {
            return Ok(());
        }
        kinematics.check_link(link)?;
        self.link = Some(link);
        self.steps.clear();
        self.steps.extend(kinematics.way_back(link));
        self.steps.reverse();
        Ok(())
    }

    /// The link's pose and, unless `columns` is empty, its twist for each velocity.
    #[inline(always)]
    pub fn pose<V, W>(
        &self,
        positions: &[V],
        columns: &mut [W],
        memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) -> Motor<V>
    where
        V: Broadcast<T>,
        W: Copy + From<[V; 6]> + Into<[V; 6]>,
    {
        let mut phases = phases(self.steps.iter(), positions, memory);
        columns.fill([V::from_integer(0); 6].into());
        let mut pose = identity::<T, V>();
        for step in &self.steps {
            let local = step.motor(positions, &mut phases, verdict);
            pose = if step.parent.is_none() { local } else { pga3::compose(pose, local) };
            if !columns.is_empty() {
                step.add_columns(pose, columns);
            }
        }
        pose
    }
}

#[inline(always)]
fn identity<T: Real, V: Broadcast<T>>() -> Motor<V> {
    Motor::from(broadcast::<T, V, 8>(Motor::<T>::default().into()))
}

/// The cosine and the sine of half of each angle, for the steps that turn.
#[inline(always)]
fn phases<'a, 'b, T: Real, V: Broadcast<T>>(
    steps: impl Iterator<Item = &'b Step<T>>,
    positions: &[V],
    memory: Memory<'a, V>,
) -> &'a [[V; 2]] {
    let (pairs, mut count) = (memory.0.as_chunks_mut::<2>().0, 0);
    for step in steps {
        if let Motion::Turn(axis) = &step.motion {
            pairs[count][0] = axis.half_position.position(positions);
            count += 1;
        }
    }
    V::cos_sin_each(&mut pairs[..count]);
    pairs
}

impl<T: Real> Step<T> {
    /// The link's pose in its parent's frame. A step that turns takes the first of the `phases`.
    #[inline(always)]
    fn motor<V: Broadcast<T>>(
        &self,
        positions: &[V],
        phases: &mut &[[V; 2]],
        verdict: &mut Verdict<V>,
    ) -> Motor<V> {
        let origin = broadcast(self.origin);
        let (axis, weights) = match &self.motion {
            Motion::Fixed => return Motor::from(origin),
            Motion::Float(place) => {
                let own = FreePose::read(&positions[7 * place..], verdict);
                return pga3::compose(Motor::from(origin), own.motor());
            }
            Motion::Slide(axis) => {
                (axis, [V::from_integer(1), axis.half_position.position(positions)])
            }
            Motion::Turn(axis) => {
                (axis, *phases.split_off_first().expect("each step that turns has a phase"))
            }
        };
        Motor::from(combination([origin, broadcast(axis.slope)], weights))
    }

    /// Adds its twists to the `columns`, in a frame in which its link has this `pose`.
    #[inline(always)]
    fn add_columns<V, W>(&self, pose: Motor<V>, columns: &mut [W])
    where
        V: Broadcast<T>,
        W: Copy + From<[V; 6]> + Into<[V; 6]>,
    {
        match &self.motion {
            Motion::Fixed => {}
            Motion::Turn(axis) | Motion::Slide(axis) => {
                let column = &mut columns[axis.half_position.velocity];
                *column = sum((*column).into(), moved(pose, broadcast(axis.twist))).into();
            }
            Motion::Float(place) => {
                for (axis, column) in columns[6 * place..][..6].iter_mut().enumerate() {
                    *column = moved(pose, along(axis, V::from_integer(1))).into();
                }
            }
        }
    }
}
