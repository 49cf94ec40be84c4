//! Which joints are driven, and how the others follow them.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::f64::consts::{PI, TAU};

use super::description::{Actuator, Joint};
use super::error::Fault;
use super::memory::{Broadcast, rounded};
use crate::Real;

/// A joint that turns or slides, and mimics no other.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrivenJoint {
    /// The joint's name.
    pub name: String,
    /// Its least position, at which the joints that mimic it are within their limits too.
    pub lower: f64,
    /// Its greatest such position.
    pub upper: f64,
    /// Its limits of velocity and effort, its friction and its armature.
    pub actuator: Actuator,
}

impl DrivenJoint {
    /// The position at `share` of the way from the lower limit to the upper, for drawing random
    /// states. Where a limit is missing, the range is a whole turn.
    pub fn position_at(&self, share: f64) -> f64 {
        let lower = if self.lower.is_finite() { self.lower } else { self.upper.min(PI) - TAU };
        let upper = if self.upper.is_finite() { self.upper } else { lower + TAU };
        (lower * (1.0 - share) + upper * share).max(lower).min(upper)
    }

    /// Narrows the limits so that a joint which follows by `drive` stays within its own. Grippers
    /// often give a mimic joint limits that leave no room to move, and those are ignored.
    fn narrow(&mut self, drive: Drive<f64>, limits: [f64; 2]) {
        let [a, b] = limits.map(|limit| (limit - drive.offset) / drive.multiplier);
        let (lower, upper) = (self.lower.max(a.min(b)), self.upper.min(a.max(b)));
        if lower < upper && drive.multiplier != 0.0 {
            (self.lower, self.upper) = (lower, upper);
        }
    }
}

/// A joint is at `multiplier * positions[position] + offset`, and moves with `velocities[velocity]`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Drive<T> {
    pub position: usize,
    pub velocity: usize,
    pub multiplier: T,
    pub offset: T,
}

impl Drive<f64> {
    /// The drive of a joint that mimics no other.
    pub fn direct(position: usize, velocity: usize) -> Self {
        Self { position, velocity, multiplier: 1.0, offset: 0.0 }
    }

    /// The same where so many floating joints come first.
    pub fn after(self, floating: usize) -> Self {
        Self {
            position: self.position + 7 * floating,
            velocity: self.velocity + 6 * floating,
            ..self
        }
    }

    /// The drive of `scale` times the position.
    pub fn scaled<T: Real>(self, scale: f64) -> Drive<T> {
        let [multiplier, offset] = rounded([self.multiplier * scale, self.offset * scale]);
        Drive { position: self.position, velocity: self.velocity, multiplier, offset }
    }
}

impl<T: Copy> Drive<T> {
    #[inline(always)]
    pub fn position<V: Broadcast<T>>(&self, positions: &[V]) -> V {
        V::broadcast(self.offset)
            .plus_product(&positions[self.position], &V::broadcast(self.multiplier))
    }

    /// The joint's velocity or acceleration, given those of the robot.
    #[inline(always)]
    pub fn rate<V: Broadcast<T>>(&self, rates: &[V]) -> V {
        rates[self.velocity] * V::broadcast(self.multiplier)
    }
}

pub(super) struct Drives {
    /// In the order in which they were given.
    pub driven: Vec<DrivenJoint>,
    /// For each joint that turns or slides, with places among the driven ones.
    pub of_joints: Vec<Option<Drive<f64>>>,
}

/// `places` has the place of each joint by its name.
pub(super) fn resolve(joints: &[Joint], places: &BTreeMap<&str, usize>) -> Result<Drives, Fault> {
    let (mut driven, mut of_joints) = (Vec::new(), vec![None; joints.len()]);
    let (mut followers, mut settled) = (vec![Vec::new(); joints.len()], Vec::new());
    for (place, joint) in joints.iter().enumerate().filter(|(_, joint)| joint.turns_or_slides()) {
        if let Some(mimic) = &joint.mimic {
            let leader = places.get(&*mimic.leader).filter(|&&at| joints[at].turns_or_slides());
            let problem =
                || format!(" mimics {:?}, which is no joint that turns or slides", mimic.leader);
            followers[*leader.ok_or_else(|| joint.fault(place, &problem()))?].push((place, mimic));
        } else {
            let [lower, upper] = joint.limits;
            settled.push((place, Drive::direct(driven.len(), driven.len())));
            driven.push(DrivenJoint {
                name: joint.name.clone(),
                lower,
                upper,
                actuator: joint.actuator,
            });
        }
    }
    while let Some((place, drive)) = settled.pop() {
        of_joints[place] = Some(drive);
        for &(follower, mimic) in &followers[place] {
            let multiplier = mimic.multiplier * drive.multiplier;
            let offset = mimic.multiplier * drive.offset + mimic.offset;
            if !(multiplier.is_finite() && offset.is_finite()) {
                let problem = " has a multiplier or offset that is not finite";
                return Err(joints[follower].fault(follower, problem));
            }
            let drive = Drive { multiplier, offset, ..drive };
            driven[drive.position].narrow(drive, joints[follower].limits);
            settled.push((follower, drive));
        }
    }
    match (0..joints.len())
        .find(|&place| joints[place].turns_or_slides() && of_joints[place].is_none())
    {
        Some(place) => Err(joints[place].fault(place, " follows a loop of mimic joints")),
        None => Ok(Drives { driven, of_joints }),
    }
}
