//! Poses and Jacobians.
//!
//! A joint is a line `L`, and at the position `q` it moves its child by the motor `exp(-q L / 2)`.
//! That is `cos(q / 2) - L sin(q / 2)` for a turn, and `1 - L q / 2` for a slide, whose line lies at
//! infinity. A link's pose is the product of those motors and of the joints' origins. The
//! Jacobian's columns are the lines, moved along.

use alloc::format;
use alloc::vec::Vec;

use super::description::JointKind;
use super::drive::Drive;
use super::error::Error;
use super::memory::{Broadcast, Memory, broadcast, rounded};
use super::tree::Robot;
use crate::Real;
use crate::pga3::frame::{combination, sum};
use crate::pga3::{self, Line, Motor};

#[derive(Clone, Debug)]
pub(super) struct Kinematics<T> {
    /// For each link but the root, so `steps[i]` leads to link `i + 1`.
    steps: Vec<Step<T>>,
    /// The number of driven joints.
    pub driven: usize,
}

/// From a link's parent to the link.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step<T> {
    parent: usize,
    origin: [T; 8],
    motion: Option<Motion<T>>,
}

#[derive(Clone, Copy, Debug)]
struct Motion<T> {
    slides: bool,
    half_position: Drive<T>,
    /// `-origin L`, so that the step is a sum of `origin` and this.
    slope: [T; 8],
    /// The twist when the leader moves at unit speed, in the link's frame.
    twist: [T; 6],
}

impl<T: Real> Kinematics<T> {
    pub fn new(robot: &Robot) -> Self {
        let steps = robot.branches().map(|(parent, joint, drive)| Step {
            parent,
            origin: rounded(joint.origin.into()),
            motion: drive.map(|drive| Motion {
                slides: joint.kind == JointKind::Prismatic,
                half_position: drive.scaled(0.5),
                slope: rounded(Motor::project_from(joint.origin * -joint.line()).into()),
                twist: rounded(joint.line().map(|x| x * drive.multiplier).into()),
            }),
        });
        Self { steps: steps.collect(), driven: robot.driven_joints().len() }
    }

    pub fn links(&self) -> usize {
        self.steps.len() + 1
    }

    /// How many numbers of [`Memory`] a call takes.
    pub fn memory(&self) -> usize {
        2 * self.steps.len()
    }

    /// The pose of each link and, unless `twists` is empty, the twist of its joint.
    #[inline(always)]
    pub fn poses<V, P, W>(
        &self,
        positions: &[V],
        poses: &mut [P],
        twists: &mut [W],
        memory: Memory<V>,
    ) where
        V: Broadcast<T>,
        P: Copy + From<[V; 8]> + Into<[V; 8]>,
        W: From<[V; 6]>,
    {
        let mut phases = phases(&self.steps, positions, memory);
        poses[0] = identity::<T, V>().into();
        if let Some(twist) = twists.first_mut() {
            *twist = [V::from_integer(0); 6].into();
        }
        for (link, step) in (1..).zip(&self.steps) {
            let local = step.motor(positions, &mut phases);
            let pose = match step.parent {
                0 => local,
                parent => pga3::compose(Motor::from(poses[parent].into()), local),
            };
            poses[link] = <[V; 8]>::from(pose).into();
            if let Some(twist) = twists.get_mut(link) {
                *twist = match &step.motion {
                    Some(motion) => motion.twist_at(pose).into(),
                    None => [V::from_integer(0); 6].into(),
                };
            }
        }
    }
}

/// The steps from the root to one link.
#[derive(Debug)]
pub(super) struct Chain<T> {
    link: usize,
    steps: Vec<Step<T>>,
}

impl<T: Copy> Clone for Chain<T> {
    /// A clone has room for any chain too.
    fn clone(&self) -> Self {
        Self { link: 0, steps: Vec::with_capacity(self.steps.capacity()) }
    }
}

impl<T: Real> Chain<T> {
    /// The chain to the root, with room for any other.
    pub fn new(kinematics: &Kinematics<T>) -> Self {
        Self { link: 0, steps: Vec::with_capacity(kinematics.steps.len()) }
    }

    /// Becomes the chain to `link`.
    #[inline]
    pub fn lead_to(&mut self, link: usize, kinematics: &Kinematics<T>) -> Result<(), Error> {
        if link == self.link {
            return Ok(());
        }
        if link >= kinematics.links() {
            let last = kinematics.steps.len();
            return Err(Error::Unknown(format!("there is no link {link}; the last is {last}")));
        }
        let step_to = |link: usize| kinematics.steps.get(link.checked_sub(1)?);
        self.link = link;
        self.steps.clear();
        self.steps.extend(core::iter::successors(step_to(link), |step| step_to(step.parent)));
        self.steps.reverse();
        Ok(())
    }

    /// The driven joints that move the link. One may come more than once.
    pub fn leaders(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(|step| Some(step.motion?.half_position.leader))
    }

    /// The link's pose and, unless `columns` is empty, its twist for each driven joint.
    #[inline(always)]
    pub fn pose<V, W>(&self, positions: &[V], columns: &mut [W], memory: Memory<V>) -> Motor<V>
    where
        V: Broadcast<T>,
        W: Copy + From<[V; 6]> + Into<[V; 6]>,
    {
        let mut phases = phases(&self.steps, positions, memory);
        columns.fill([V::from_integer(0); 6].into());
        let mut pose = Motor::from(identity::<T, V>());
        for step in &self.steps {
            let local = step.motor(positions, &mut phases);
            pose = if step.parent == 0 { local } else { pga3::compose(pose, local) };
            if let Some(motion) = &step.motion
                && let Some(column) = columns.get_mut(motion.half_position.leader)
            {
                *column = sum((*column).into(), motion.twist_at(pose)).into();
            }
        }
        pose
    }
}

#[inline(always)]
fn identity<T: Real, V: Broadcast<T>>() -> [V; 8] {
    broadcast(<[T; 8]>::from(Motor::<T>::default()))
}

/// The cosine and the sine of half of each angle, for the steps that turn.
#[inline(always)]
fn phases<'a, T: Real, V: Broadcast<T>>(
    steps: &[Step<T>],
    positions: &[V],
    mut memory: Memory<'a, V>,
) -> &'a [[V; 2]] {
    let (pairs, mut count) = (memory.arrays(steps.len()), 0);
    for step in steps {
        if let Some(Motion { slides: false, half_position, .. }) = &step.motion {
            pairs[count][0] = half_position.position(positions);
            count += 1;
        }
    }
    V::cos_sin_each(&mut pairs[..count]);
    pairs
}

impl<T: Real> Step<T> {
    /// The link's pose in its parent's frame. A step that turns takes the first of the `phases`.
    #[inline(always)]
    fn motor<V: Broadcast<T>>(&self, positions: &[V], phases: &mut &[[V; 2]]) -> Motor<V> {
        let origin = broadcast(self.origin);
        let Some(motion) = &self.motion else { return Motor::from(origin) };
        let weights = if motion.slides {
            [V::from_integer(1), motion.half_position.position(positions)]
        } else {
            *phases.split_off_first().expect("each step that turns has a phase")
        };
        Motor::from(combination([origin, broadcast(motion.slope)], weights))
    }
}

impl<T: Real> Motion<T> {
    #[inline(always)]
    fn twist_at<V: Broadcast<T>>(&self, pose: Motor<V>) -> [V; 6] {
        pga3::moved(pose, Line::from(broadcast::<T, V, 6>(self.twist))).into()
    }
}
