//! Links and joints, checked and put in order.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::description::{Joint, Link};
use super::drive::{self, Drive, DrivenJoint, Drives};
use super::error::{Error, Fault, Part};

/// A tree of links and joints, whose root is fixed.
#[derive(Clone, Debug)]
pub struct Robot {
    links: Vec<Link>,
    joints: Vec<Joint>,
    driven: Vec<DrivenJoint>,
    /// For each link but the root.
    attachments: Vec<Attachment>,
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

    pub(super) fn assemble(links: Vec<Link>, mut joints: Vec<Joint>) -> Result<Self, Fault> {
        for (place, link) in links.iter().enumerate() {
            link.check().map_err(|problem| Fault {
                part: Part::Link(place),
                problem: format!("link {:?}: {problem}", link.name),
            })?;
        }
        for (place, joint) in joints.iter_mut().enumerate() {
            joint.normalize().map_err(|problem| joint.fault(place, &format!(": {problem}")))?;
        }
        let places = places("joint", Part::Joint, joints.iter().map(|joint| &*joint.name))?;
        let Drives { driven, of_joints } = drive::resolve(&joints, &places)?;
        let (links, attachments) = depth_first(&links, &joints, &of_joints)?;
        Ok(Self { links, joints, driven, attachments, unread_mass: None })
    }

    /// Its links, depth first from the root. Poses come in this order.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// All of its joints, in the order in which they were given.
    pub fn joints(&self) -> &[Joint] {
        &self.joints
    }

    /// The joints that move and mimic no other, in the order in which they were given. Positions,
    /// velocities, accelerations and torques come in this order.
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
    /// [`Error::Unknown`] if there is none of that name, or it is fixed or mimics another.
    pub fn joint_index(&self, name: &str) -> Result<usize, Error> {
        match self.branches().find(|(_, joint, _)| joint.name == name) {
            Some((_, joint, Some(drive))) if joint.mimic.is_none() => Ok(drive.leader),
            Some((_, _, Some(drive))) => {
                let leader = &self.driven[drive.leader].name;
                Err(Error::Unknown(format!("joint {name:?} mimics {leader:?}; set that one")))
            }
            Some((_, _, None)) => Err(Error::Unknown(format!("joint {name:?} is fixed"))),
            None => Err(unknown("joint", name, self.driven.iter().map(|joint| &*joint.name))),
        }
    }

    /// For each link but the root: its parent, its joint, and that joint's drive if it moves.
    pub(super) fn branches(&self) -> impl Iterator<Item = (usize, &Joint, Option<Drive<f64>>)> {
        self.attachments.iter().map(|at| (at.parent, &self.joints[at.joint], at.drive))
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
