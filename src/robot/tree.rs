//! Links and joints, checked and put in order.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::description::{Joint, JointKind, Link};
use super::drive::{self, Drive, DrivenJoint, Drives};
use super::error::{Error, Fault, Part};
use crate::pga3::Motor;

/// What a floating base is called, as a joint.
const BASE: &str = "floating base";

/// A tree of links and joints, whose root is fixed in the world or floats.
#[derive(Clone, Debug)]
pub struct Robot {
    links: Vec<Link>,
    joints: Vec<Joint>,
    driven: Vec<DrivenJoint>,
    /// For each link but the root.
    attachments: Vec<Attachment>,
    /// The places of the floating joints among all.
    floating: Vec<usize>,
    has_floating_base: bool,
    /// Why the masses in its file could not be read. Only dynamics needs them.
    pub(super) unread_mass: Option<String>,
}

/// How a link hangs on its parent.
#[derive(Clone, Copy, Debug)]
struct Attachment {
    parent: usize,
    joint: usize,
    drive: Option<Drive<f64>>,
}

/// How a link hangs on its parent, or the root on the world.
pub(super) struct Branch<'a> {
    pub parent: Option<usize>,
    pub origin: Motor<f64>,
    pub freedom: Freedom<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Freedom<'a> {
    Fixed,
    /// It turns or slides.
    Driven(&'a Joint, Drive<f64>),
    /// With its place among the floating joints.
    Floating(usize),
}

impl Robot {
    /// The robot with these links and joints, in any order.
    ///
    /// # Errors
    /// [`Error::Description`] unless they form one tree, with distinct names and sound numbers.
    pub fn new(
        links: impl IntoIterator<Item = Link>,
        joints: impl IntoIterator<Item = Joint>,
    ) -> Result<Self, Error> {
        Self::assemble(Vec::from_iter(links), Vec::from_iter(joints))
            .map_err(|fault| Error::Description(fault.problem))
    }

    pub(super) fn assemble(mut links: Vec<Link>, given: Vec<Joint>) -> Result<Self, Fault> {
        for (place, link) in links.iter().enumerate() {
            link.check().map_err(|problem| Fault {
                part: Part::Link(place),
                problem: format!("link {:?}: {problem}", link.name),
            })?;
        }
        // Where each link and joint comes from, since a planar joint stands for several.
        let mut link_parts = Vec::from_iter((0..links.len()).map(Part::Link));
        let (mut joints, mut joint_parts) = (Vec::new(), Vec::new());
        for (place, joint) in given.into_iter().enumerate() {
            let normalized = |mut joint: Joint| match joint.normalize() {
                Ok(()) => Ok(joint),
                Err(problem) => Err(joint.fault(place, &format!(": {problem}"))),
            };
            let joint = normalized(joint)?;
            if joint.kind == JointKind::Planar {
                let (between, parts) = joint.unfold();
                links.extend(between);
                joints.extend(parts.map(normalized).into_iter().collect::<Result<Vec<_>, _>>()?);
            } else {
                joints.push(joint);
            }
            link_parts.resize(links.len(), Part::Joint(place));
            joint_parts.resize(joints.len(), Part::Joint(place));
        }
        Self::connect(&links, joints).map_err(|fault| match fault.part {
            Part::Whole => fault,
            Part::Link(place) => Fault { part: link_parts[place], ..fault },
            Part::Joint(place) => Fault { part: joint_parts[place], ..fault },
        })
    }

    fn connect(links: &[Link], joints: Vec<Joint>) -> Result<Self, Fault> {
        let places = places("joint", Part::Joint, joints.iter().map(|joint| &*joint.name))?;
        let Drives { driven, of_joints } = drive::resolve(&joints, &places)?;
        let (links, attachments) = depth_first(links, &joints, &of_joints)?;
        let floating = (0..joints.len()).filter(|&at| joints[at].kind == JointKind::Floating);
        let (floating, has_floating_base) = (floating.collect(), false);
        Ok(Self {
            links,
            joints,
            driven,
            attachments,
            floating,
            has_floating_base,
            unread_mass: None,
        })
    }

    /// The robot whose root moves freely in the world, as that of a legged robot or a drone does.
    ///
    /// The base comes before the joints in each slice. Its position is `x y z qx qy qz qw`, where
    /// the quaternion may have any norm but zero. Its velocity is a twist in its own frame, angular
    /// part first, and its acceleration is the rate of those six numbers. Its "torques" are a torque
    /// and then a force, in that frame.
    ///
    /// ```
    /// use clifford_algebra::pga3::{Inertia, Point};
    /// use clifford_algebra::robot::{Link, Robot};
    ///
    /// let tensor = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    /// let hull = Link::new("hull").with_inertia(Inertia::new(2.0, Point::default(), tensor));
    /// let drone = Robot::new([hull], [])?.with_floating_base();
    ///
    /// // A thrust of 20 newtons just lifts its 2 kg.
    /// let (pose, thrust, mut rates) = (drone.neutral_positions(), [0., 0., 0., 0., 0., 20.], [0.0; 6]);
    /// drone.solver().forward_dynamics(&pose, &[0.0; 6], &thrust, &[], &mut rates)?;
    /// assert!((rates[5] - (10.0 - 9.81)).abs() < 1e-14);
    /// # Ok::<(), clifford_algebra::robot::Error>(())
    /// ```
    #[must_use]
    pub fn with_floating_base(self) -> Self {
        Self { has_floating_base: true, ..self }
    }

    /// The robot in which nothing floats. Its root is fixed, and so is each floating joint, at its
    /// origin.
    #[must_use]
    pub fn with_fixed_base(mut self) -> Self {
        for place in self.floating.drain(..) {
            self.joints[place].kind = JointKind::Fixed;
        }
        Self { has_floating_base: false, ..self }
    }

    /// The smaller robot in which these driven joints are fixed at these positions, and so are the
    /// joints that mimic them. It has the same links.
    ///
    /// # Errors
    /// As [`Self::joint_index`], and [`Error::Description`] for a position that is not finite or a
    /// joint that is there twice.
    pub fn with_locked_joints(&self, locked: &[(&str, f64)]) -> Result<Self, Error> {
        let (mut held, mut joints) = (vec![None; self.driven.len()], self.joints.clone());
        for &(name, position) in locked {
            if held[self.joint_index(name)?].replace(position).is_some() || !position.is_finite() {
                let problem = format!("joint {name:?} must be locked once, at a finite position");
                return Err(Error::Description(problem));
            }
        }
        for Attachment { joint, drive, .. } in &self.attachments {
            if let Some(drive) = drive
                && let Some(position) = held[drive.position]
            {
                joints[*joint].lock(drive.multiplier * position + drive.offset);
            }
        }
        let (has_floating_base, unread_mass) = (self.has_floating_base, self.unread_mass.clone());
        Ok(Self { has_floating_base, unread_mass, ..Self::new(self.links.clone(), joints)? })
    }

    /// Whether it comes from [`Self::with_floating_base`].
    pub fn has_floating_base(&self) -> bool {
        self.has_floating_base
    }

    /// The mass of all links.
    pub fn mass(&self) -> f64 {
        self.links.iter().map(|link| link.inertia.mass()).sum()
    }

    /// The length of a state's positions: 7 for a floating base and for each floating joint, and
    /// then 1 for each driven joint.
    pub fn position_count(&self) -> usize {
        7 * self.floating_count() + self.driven.len()
    }

    /// The length of its velocities, accelerations and torques, in which what floats has 6.
    pub fn velocity_count(&self) -> usize {
        6 * self.floating_count() + self.driven.len()
    }

    /// The positions at which each joint is at zero, and what floats is at its origin.
    pub fn neutral_positions(&self) -> Vec<f64> {
        let mut positions = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0].repeat(self.floating_count());
        positions.resize(self.position_count(), 0.0);
        positions
    }

    /// Its links, depth first from the root. Poses come in this order.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// All of its joints, in the order in which they were given.
    pub fn joints(&self) -> &[Joint] {
        &self.joints
    }

    /// The joints that turn or slide and mimic no other, in the order in which they were given.
    /// Positions, velocities, accelerations and torques come in this order, after what floats.
    pub fn driven_joints(&self) -> &[DrivenJoint] {
        &self.driven
    }

    /// The place of a link among [`Self::links`].
    ///
    /// # Errors
    /// [`Error::Unknown`] if there is none of that name.
    pub fn link_index(&self, name: &str) -> Result<usize, Error> {
        let names = || self.links.iter().map(|link| &*link.name);
        names().position(|known| known == name).ok_or_else(|| unknown("link", name, names()))
    }

    /// The place of a joint among [`Self::driven_joints`].
    ///
    /// # Errors
    /// [`Error::Unknown`] if there is none of that name, or it is not driven.
    pub fn joint_index(&self, name: &str) -> Result<usize, Error> {
        let Some(at) = self.attachments.iter().find(|at| self.joints[at.joint].name == name) else {
            return Err(unknown("joint", name, self.driven.iter().map(|joint| &*joint.name)));
        };
        let problem = match (&self.joints[at.joint], at.drive) {
            (Joint { mimic: None, .. }, Some(drive)) => return Ok(drive.position),
            (_, Some(drive)) => {
                format!("mimics {:?}; set that one", self.driven[drive.position].name)
            }
            (Joint { kind: JointKind::Floating, .. }, None) => "floats, and is not driven".into(),
            (_, None) => "is fixed".into(),
        };
        Err(Error::Unknown(format!("joint {name:?} {problem}")))
    }

    /// The place of a driven joint among the positions, or the first place of a floating one.
    ///
    /// # Errors
    /// As [`Self::joint_index`].
    pub fn position_index(&self, name: &str) -> Result<usize, Error> {
        self.place(name, 7)
    }

    /// The same among the velocities, accelerations and torques.
    ///
    /// # Errors
    /// As [`Self::joint_index`].
    pub fn velocity_index(&self, name: &str) -> Result<usize, Error> {
        self.place(name, 6)
    }

    /// The place of a joint where each that floats takes `size` numbers.
    fn place(&self, name: &str, size: usize) -> Result<usize, Error> {
        match self.floating_joints().position(|known| known == name) {
            Some(place) => Ok(size * place),
            None => Ok(size * self.floating_count() + self.joint_index(name)?),
        }
    }

    fn floating_count(&self) -> usize {
        usize::from(self.has_floating_base) + self.floating.len()
    }

    /// The names of what floats, in the order of the positions.
    pub(super) fn floating_joints(&self) -> impl Iterator<Item = &str> {
        let joints = self.floating.iter().map(|&place| &*self.joints[place].name);
        self.has_floating_base.then_some(BASE).into_iter().chain(joints)
    }

    /// For each link.
    pub(super) fn branches(&self) -> impl Iterator<Item = Branch<'_>> {
        let freedom = if self.has_floating_base { Freedom::Floating(0) } else { Freedom::Fixed };
        let others = self.attachments.iter().map(|at| {
            let joint = &self.joints[at.joint];
            let freedom = match (at.drive, self.floating.binary_search(&at.joint)) {
                (Some(drive), _) => Freedom::Driven(joint, drive.after(self.floating_count())),
                (_, Ok(place)) => Freedom::Floating(usize::from(self.has_floating_base) + place),
                _ => Freedom::Fixed,
            };
            Branch { parent: Some(at.parent), origin: joint.origin, freedom }
        });
        [Branch { parent: None, origin: Motor::IDENTITY, freedom }].into_iter().chain(others)
    }
}

fn unknown<'a>(what: &str, name: &str, known: impl ExactSizeIterator<Item = &'a str>) -> Error {
    const SHOWN: usize = 60;
    let more = if known.len() > SHOWN { " and more" } else { "" };
    let known = Vec::from_iter(known.take(SHOWN));
    Error::Unknown(format!("there is no {what} {name:?}; the robot has {known:?}{more}"))
}

/// The place of each name, which must be there only once.
fn places<'a>(
    what: &str,
    part: fn(usize) -> Part,
    names: impl Iterator<Item = &'a str>,
) -> Result<BTreeMap<&'a str, usize>, Fault> {
    let mut places = BTreeMap::new();
    for (place, name) in names.enumerate() {
        if places.insert(name, place).is_some() {
            let problem = format!("there is a second {what} {name:?}");
            return Err(Fault { part: part(place), problem });
        }
    }
    Ok(places)
}

fn depth_first(
    links: &[Link],
    joints: &[Joint],
    drives: &[Option<Drive<f64>>],
) -> Result<(Vec<Link>, Vec<Attachment>), Fault> {
    let places = places("link", Part::Link, links.iter().map(|link| &*link.name))?;
    let (mut above, mut below) = (vec![None; links.len()], vec![Vec::new(); links.len()]);
    for (place, joint) in joints.iter().enumerate() {
        let find = |name: &str| {
            let missing = || joint.fault(place, &format!(" joins {name:?}, which is no link"));
            places.get(name).copied().ok_or_else(missing)
        };
        let (parent, child) = (find(&joint.parent)?, find(&joint.child)?);
        if let Some(first) = above[child].replace(place) {
            let (child, first) = (&joint.child, &joints[first].name);
            let problem = format!(" closes a loop: {child:?} is the child of {first:?}");
            return Err(joint.fault(place, &problem));
        }
        below[parent].push(child);
    }

    let roots = Vec::from_iter((0..links.len()).filter(|&link| above[link].is_none()));
    if let [first, second, ..] = roots[..] {
        let [one, other] = [first, second].map(|root| &links[root].name);
        let problem = format!("links {one:?} and {other:?} are both roots; join them");
        return Err(Fault { part: Part::Link(second), problem });
    }
    let mut pending = Vec::from_iter(roots.iter().map(|&root| (root, 0)));
    let (mut ordered, mut attachments) = (Vec::new(), Vec::new());
    while let Some((place, parent)) = pending.pop() {
        let joint = above[place].take();
        attachments.extend(joint.map(|joint| Attachment { parent, joint, drive: drives[joint] }));
        pending.extend(below[place].iter().rev().map(|&child| (child, ordered.len())));
        ordered.push(links[place].clone());
    }
    match above.into_iter().flatten().next() {
        Some(place) => Err(joints[place].fault(place, " is in a loop of links, or hangs on one")),
        None if links.is_empty() => {
            Err(Fault { part: Part::Whole, problem: "the robot has no link".into() })
        }
        None => Ok((ordered, attachments)),
    }
}
