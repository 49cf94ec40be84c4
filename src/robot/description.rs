//! Links and joints, one by one, as URDF describes them.

use alloc::format;
use alloc::string::String;

use super::error::{Fault, Part};
use crate::pga3::{Direction, Inertia, Line, Motor, Twist};

/// A rigid part of a robot. Its frame is that of the joint which it hangs on.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// No other link has it.
    pub name: String,
    /// In the link's own frame.
    pub inertia: Inertia<f64>,
}

impl Link {
    /// A link with no mass.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), inertia: Inertia::ZERO }
    }

    /// The link with this inertia, in its own frame.
    #[must_use]
    pub fn with_inertia(self, inertia: Inertia<f64>) -> Self {
        Self { inertia, ..self }
    }

    /// Makers publish tensors that no body has, so this refuses only what is plainly wrong.
    pub(super) fn check(&self) -> Result<(), &'static str> {
        let [[xx, _, _], [_, yy, _], [_, _, zz]] = self.inertia.about_origin();
        if !<[f64; 10]>::from(self.inertia).iter().all(|x| x.is_finite()) {
            Err("its inertia is not finite")
        } else if self.inertia.mass() < 0.0 {
            Err("its mass is negative")
        } else if xx + yy + zz < 0.0 {
            Err("its moments of inertia are negative")
        } else {
            Ok(())
        }
    }
}

/// How a joint lets its child move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JointKind {
    /// Not at all.
    Fixed,
    /// About the axis, by radians. With no limits, URDF calls it continuous.
    Revolute,
    /// Along the axis, by metres.
    Prismatic,
}

/// What joins a link to its parent.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// No other joint has it.
    pub name: String,
    /// How it moves.
    pub kind: JointKind,
    /// The name of the link nearer to the root.
    pub parent: String,
    /// The name of the link that it moves.
    pub child: String,
    /// The child's pose in the parent's frame, with the joint at zero.
    pub origin: Motor<f64>,
    /// In the child's frame, and through its origin. It may have any length but zero.
    pub axis: [f64; 3],
    /// The least and the greatest position, which may be infinite.
    pub limits: [f64; 2],
    /// The joint that it follows, if it is not driven itself.
    pub mimic: Option<Mimic>,
}

/// A joint's position is `multiplier` times that of its leader, plus `offset`.
#[derive(Clone, Debug, PartialEq)]
pub struct Mimic {
    /// The name of a joint that moves. It may follow another in turn.
    pub leader: String,
    /// The ratio of their velocities.
    pub multiplier: f64,
    /// The position where the leader is at zero.
    pub offset: f64,
}

impl Joint {
    /// A joint that holds `child` at the origin of `parent`.
    pub fn fixed(name: impl Into<String>, parent: &str, child: &str) -> Self {
        Self {
            name: name.into(),
            kind: JointKind::Fixed,
            parent: parent.into(),
            child: child.into(),
            origin: Motor::IDENTITY,
            axis: [1.0, 0.0, 0.0],
            limits: [f64::NEG_INFINITY, f64::INFINITY],
            mimic: None,
        }
    }

    /// A joint that turns `child` about `axis`, with no limits.
    pub fn revolute(name: impl Into<String>, parent: &str, child: &str, axis: [f64; 3]) -> Self {
        Self { kind: JointKind::Revolute, axis, ..Self::fixed(name, parent, child) }
    }

    /// A joint that slides `child` along `axis`, with no limits.
    pub fn prismatic(name: impl Into<String>, parent: &str, child: &str, axis: [f64; 3]) -> Self {
        Self { kind: JointKind::Prismatic, axis, ..Self::fixed(name, parent, child) }
    }

    /// The joint at this pose in its parent's frame.
    #[must_use]
    pub fn at(self, origin: Motor<f64>) -> Self {
        Self { origin, ..self }
    }

    /// The joint with these limits. Only inverse kinematics heeds them.
    #[must_use]
    pub fn with_limits(self, lower: f64, upper: f64) -> Self {
        Self { limits: [lower, upper], ..self }
    }

    /// The joint at `multiplier` times the position of `leader`, plus `offset`.
    #[must_use]
    pub fn mimicking(self, leader: &str, multiplier: f64, offset: f64) -> Self {
        Self { mimic: Some(Mimic { leader: leader.into(), multiplier, offset }), ..self }
    }

    /// Makes it a fixed joint, which holds its child where it is at `position`.
    pub(super) fn lock(&mut self, position: f64) {
        self.axis = Direction::from(self.axis).unit().map_or(self.axis, Into::into);
        self.origin = self.origin.plus(Twist::from(<[f64; 6]>::from(self.line())) * position);
        (self.kind, self.mimic) = (JointKind::Fixed, None);
    }

    pub(super) fn moves(&self) -> bool {
        self.kind != JointKind::Fixed
    }

    /// Its twist at unit speed, in the child's frame. A sliding joint's line lies at infinity.
    pub(super) fn line(&self) -> Line<f64> {
        let [x, y, z] = self.axis;
        match self.kind {
            JointKind::Fixed => Line::ZERO,
            JointKind::Revolute => Line::new(x, y, z, 0.0, 0.0, 0.0),
            JointKind::Prismatic => Line::new(0.0, 0.0, 0.0, x, y, z),
        }
    }

    /// Checks the numbers, and gives the origin and the axis unit norm.
    pub(super) fn normalize(&mut self) -> Result<(), String> {
        /// A motor that was computed in `f32` is well within it.
        const NORM_TOLERANCE: f64 = 1e-3;
        let norm = self.origin.rotation().norm();
        let is_finite = <[f64; 8]>::from(self.origin).iter().all(|x| x.is_finite());
        if !is_finite || (norm - 1.0).abs() > NORM_TOLERANCE {
            return Err("its origin is not a finite motor of unit norm".into());
        }
        self.origin = self.origin.map(|x| x / norm);
        if !self.moves() {
            return Ok(());
        }
        self.axis =
            Direction::from(self.axis).unit().ok_or("its axis is zero or not finite")?.into();
        match self.limits {
            [lower, upper] if lower > upper => {
                Err(format!("its lower limit {lower} is above its upper, {upper}"))
            }
            [lower, upper] if lower < f64::INFINITY && upper > f64::NEG_INFINITY => Ok(()),
            [lower, upper] => Err(format!("no position lies between {lower} and {upper}")),
        }
    }

    /// `problem` goes on from the joint's name.
    pub(super) fn fault(&self, place: usize, problem: &str) -> Fault {
        Fault { part: Part::Joint(place), problem: format!("joint {:?}{problem}", self.name) }
    }
}
