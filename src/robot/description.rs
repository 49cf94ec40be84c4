//! Links and joints, one by one, as URDF describes them.

use alloc::format;
use alloc::string::String;

use super::error::{Fault, Part};
use super::spatial::cross;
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
    /// In the plane across the axis. A [`Robot`](super::Robot) has it as the sliding joints `NAME/x`
    /// and `NAME/y` and the turning joint `NAME/angle`, with a link of no mass after the first two.
    Planar,
    /// In every way. It has seven positions and six velocities, like a floating base.
    Floating,
}

/// What moves a joint, and what holds it back. The solvers heed none of it by themselves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Actuator {
    /// Its greatest speed, which may be infinite.
    pub velocity_limit: f64,
    /// Its greatest torque or force, which may be infinite.
    pub effort_limit: f64,
    /// The torque against the motion, for each unit of velocity.
    pub damping: f64,
    /// The torque against the motion, at any velocity.
    pub friction: f64,
    /// The inertia of its motor's rotor, as the joint feels it through the gears.
    pub armature: f64,
}

/// No limits, and nothing that holds the joint back.
impl Default for Actuator {
    fn default() -> Self {
        let (velocity_limit, effort_limit) = (f64::INFINITY, f64::INFINITY);
        Self { velocity_limit, effort_limit, damping: 0.0, friction: 0.0, armature: 0.0 }
    }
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
    /// Its limits of velocity and effort, its friction and its armature.
    pub actuator: Actuator,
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
            actuator: Actuator::default(),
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

    /// A joint that lets `child` slide across `axis` and turn about it.
    pub fn planar(name: impl Into<String>, parent: &str, child: &str, axis: [f64; 3]) -> Self {
        Self { kind: JointKind::Planar, axis, ..Self::fixed(name, parent, child) }
    }

    /// A joint that leaves `child` free. Its positions are a pose in the frame of its origin.
    pub fn floating(name: impl Into<String>, parent: &str, child: &str) -> Self {
        Self { kind: JointKind::Floating, ..Self::fixed(name, parent, child) }
    }

    /// The joint with this actuator.
    #[must_use]
    pub fn with_actuator(self, actuator: Actuator) -> Self {
        Self { actuator, ..self }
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

    /// Whether it has one position.
    pub(super) fn turns_or_slides(&self) -> bool {
        matches!(self.kind, JointKind::Revolute | JointKind::Prismatic)
    }

    pub(super) fn slides(&self) -> bool {
        self.kind == JointKind::Prismatic
    }

    pub(super) fn is_driven(&self) -> bool {
        self.turns_or_slides() && self.mimic.is_none()
    }

    /// The links and joints that stand for a planar joint. Across z, its slides are along x and y.
    pub(super) fn unfold(&self) -> ([Link; 2], [Self; 3]) {
        let [x, y, angle] = ["x", "y", "angle"].map(|part| format!("{}/{part}", self.name));
        let nearest = (0..3).max_by(|&i, &j| self.axis[i].abs().total_cmp(&self.axis[j].abs()));
        let next = core::array::from_fn(|i| f64::from(Some((i + 2) % 3) == nearest));
        let second = cross(self.axis, next);
        let joints = [
            Self::prismatic(&x, &self.parent, &x, cross(second, self.axis)).at(self.origin),
            Self::prismatic(&y, &x, &y, second),
            Self::revolute(angle, &y, &self.child, self.axis),
        ];
        ([x, y].map(Link::new), joints)
    }

    /// Its twist at unit speed, in the child's frame. A sliding joint's line lies at infinity.
    pub(super) fn line(&self) -> Line<f64> {
        let [x, y, z] = self.axis;
        match self.kind {
            JointKind::Fixed | JointKind::Planar | JointKind::Floating => Line::ZERO,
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
        match self.kind {
            JointKind::Planar | JointKind::Floating if self.mimic.is_some() => {
                return Err("only a joint that turns or slides can mimic another".into());
            }
            JointKind::Fixed | JointKind::Floating => return Ok(()),
            _ => {}
        }
        let Actuator { velocity_limit, effort_limit, damping, friction, armature } = self.actuator;
        let is_sound = [velocity_limit, effort_limit].iter().all(|limit| *limit >= 0.0)
            && [damping, friction, armature].iter().all(|x| (0.0..f64::INFINITY).contains(x));
        if !is_sound {
            return Err("its actuator has a number that is negative or not finite".into());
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
