//! A robot as a checked tree of links, and its forward kinematics.

use std::collections::HashMap;

use clifford_algebra::pga3::Motor;

use crate::chain::{Chain, Drive, Joint};
use crate::urdf::{self, Description};
use crate::xml::{self, Fault};

#[derive(Debug)]
pub struct Robot {
    /// The root first, and each link after its parent.
    pub links: Vec<Link>,
    /// The joints that can be set, in the file's order: one for each position.
    pub inputs: Vec<Input>,
    /// The other joints, each with the input that it follows, if any.
    passive: HashMap<String, Option<usize>>,
}

#[derive(Debug)]
pub struct Link {
    pub name: String,
    parent: Option<usize>,
    joint: Option<Joint>,
    home: Motor<f64>,
}

#[derive(Debug)]
pub struct Input {
    pub name: String,
    pub lower: f64,
    pub upper: f64,
}

impl Input {
    pub fn clamp(&self, position: f64) -> f64 {
        position.clamp(self.lower, self.upper)
    }

    /// Narrows the limits so that a joint which follows by `drive` stays within its own. Grippers
    /// often give a mimic joint limits that leave no room to move, and those are ignored.
    fn narrow(&mut self, drive: Drive, limits: [f64; 2]) {
        let [a, b] = limits.map(|limit| (limit - drive.offset) / drive.multiplier);
        let (lower, upper) = (self.lower.max(a.min(b)), self.upper.min(a.max(b)));
        if lower < upper && drive.multiplier != 0.0 {
            (self.lower, self.upper) = (lower, upper);
        }
    }
}

impl Robot {
    /// Reads the URDF `text`. Errors begin with `file` and a line.
    pub fn parse(file: &str, text: &str) -> Result<Self, String> {
        xml::parse(text)
            .and_then(|root| Self::assemble(&urdf::describe(&root)?))
            .map_err(|(line, problem)| format!("{file}:{line}: {problem}"))
    }

    fn assemble(description: &Description) -> Result<Self, Fault> {
        let (inputs, drives) = drives(&description.joints)?;
        let is_passive =
            |joint: &urdf::Joint| joint.freedom.as_ref().is_none_or(|f| f.mimic.is_some());
        let passive = description.joints.iter().zip(&drives).filter(|(joint, _)| is_passive(joint));
        let passive = passive.map(|(joint, drive)| (joint.name.into(), drive.map(|d| d.input)));
        Ok(Self { links: tree(description, &drives)?, inputs, passive: passive.collect() })
    }

    /// The place of a joint among the positions.
    pub fn input(&self, name: &str) -> Result<usize, String> {
        let names = || self.inputs.iter().map(|input| input.name.as_str());
        names().position(|known| known == name).ok_or_else(|| match self.passive.get(name) {
            Some(&Some(leader)) => {
                format!("joint {name:?} mimics {:?}; set that one", self.inputs[leader].name)
            }
            Some(None) => format!("joint {name:?} is fixed"),
            None => unknown("joint", name, names()),
        })
    }

    /// The pose of each link in the root's frame.
    pub fn poses(&self, positions: &[f64]) -> Vec<Motor<f64>> {
        let mut motions: Vec<Motor<f64>> = Vec::with_capacity(self.links.len());
        for link in &self.links {
            let before = link.parent.map_or(Motor::default(), |parent| motions[parent]);
            motions.push(link.joint.map_or(before, |joint| joint.after(before, positions)));
        }
        motions.into_iter().zip(&self.links).map(|(motion, link)| motion * link.home).collect()
    }

    /// The joints from the root to the link `name`.
    pub fn chain(&self, name: &str) -> Result<Chain, String> {
        let link = self.links.iter().find(|link| link.name == name);
        let link =
            link.ok_or_else(|| unknown("link", name, self.links.iter().map(|l| &*l.name)))?;
        let inwards = std::iter::successors(Some(link), |link| Some(&self.links[link.parent?]));
        let mut joints: Vec<Joint> = inwards.filter_map(|link| link.joint).collect();
        joints.reverse();
        Ok(Chain { joints, home: link.home })
    }
}

fn unknown<'a>(what: &str, name: &str, known: impl ExactSizeIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 60;
    let more = if known.len() > SHOWN { " and more" } else { "" };
    format!(
        "there is no {what} {name:?}; the robot has {:?}{more}",
        Vec::from_iter(known.take(SHOWN))
    )
}

/// The place of each name, which must be there only once.
fn places<'a>(
    what: &str,
    names: impl Iterator<Item = (&'a str, usize)>,
) -> Result<HashMap<&'a str, usize>, Fault> {
    let mut places = HashMap::new();
    for (place, (name, line)) in names.enumerate() {
        if places.insert(name, place).is_some() {
            return Err((line, format!("there is a second {what} {name:?}")));
        }
    }
    Ok(places)
}

/// The joints that can be set, and how each joint that moves follows one of them.
fn drives(joints: &[urdf::Joint]) -> Result<(Vec<Input>, Vec<Option<Drive>>), Fault> {
    let places = places("joint", joints.iter().map(|joint| (joint.name, joint.line)))?;
    let (mut inputs, mut drives) = (Vec::new(), vec![None; joints.len()]);
    let (mut followers, mut settled) = (vec![Vec::new(); joints.len()], Vec::new());
    for (place, joint) in joints.iter().enumerate() {
        let Some(freedom) = &joint.freedom else { continue };
        if let Some(mimic) = &freedom.mimic {
            let leader = places.get(mimic.joint).filter(|&&at| joints[at].freedom.is_some());
            let problem = || format!("mimics {:?}, which is no joint that moves", mimic.joint);
            followers[*leader.ok_or_else(|| fault(joint, &problem()))?].push((
                place,
                mimic,
                freedom.limits,
            ));
        } else {
            let [lower, upper] = freedom.limits;
            settled.push((place, Drive::direct(inputs.len())));
            inputs.push(Input { name: joint.name.into(), lower, upper });
        }
    }
    while let Some((place, drive)) = settled.pop() {
        drives[place] = Some(drive);
        for &(follower, mimic, limits) in &followers[place] {
            let multiplier = mimic.multiplier * drive.multiplier;
            let offset = mimic.multiplier * drive.offset + mimic.offset;
            if !(multiplier.is_finite() && offset.is_finite()) {
                return Err(fault(&joints[follower], "has a multiplier or offset that overflows"));
            }
            let drive = Drive { input: drive.input, multiplier, offset };
            inputs[drive.input].narrow(drive, limits);
            settled.push((follower, drive));
        }
    }
    match joints
        .iter()
        .zip(&drives)
        .find(|(joint, drive)| joint.freedom.is_some() && drive.is_none())
    {
        Some((joint, _)) => Err(fault(joint, "follows a loop of mimic joints")),
        None => Ok((inputs, drives)),
    }
}

/// The links, depth first from the root.
fn tree(description: &Description, drives: &[Option<Drive>]) -> Result<Vec<Link>, Fault> {
    let Description { links: names, joints, .. } = description;
    let places = places("link", names.iter().copied())?;
    let (mut above, mut below) = (vec![None; names.len()], vec![Vec::new(); names.len()]);
    for (place, joint) in joints.iter().enumerate() {
        let find = |name: &str| {
            let missing = || fault(joint, &format!("joins {name:?}, which is no link"));
            places.get(name).copied().ok_or_else(missing)
        };
        let (parent, child) = (find(joint.parent)?, find(joint.child)?);
        if let Some(first) = above[child].replace(place) {
            let (child, first) = (joint.child, joints[first].name);
            return Err(fault(
                joint,
                &format!("closes a loop: {child:?} is the child of {first:?}"),
            ));
        }
        below[parent].push(child);
    }

    let roots: Vec<usize> = (0..names.len()).filter(|&link| above[link].is_none()).collect();
    if let [first, second, ..] = roots[..] {
        let ((first, _), (second, line)) = (names[first], names[second]);
        return Err((line, format!("links {first:?} and {second:?} are both roots; join them")));
    }
    let mut pending: Vec<(usize, Option<usize>)> = roots.iter().map(|&root| (root, None)).collect();
    let mut links: Vec<Link> = Vec::new();
    while let Some((place, parent)) = pending.pop() {
        let mut link =
            Link { name: names[place].0.into(), parent, joint: None, home: Motor::default() };
        if let Some((at, parent)) = above[place].take().zip(parent) {
            link.home = links[parent].home * joints[at].origin;
            link.joint =
                joints[at].freedom.as_ref().zip(drives[at]).map(|(freedom, drive)| {
                    Joint::new(link.home, freedom.axis, freedom.slides, drive)
                });
        }
        pending.extend(below[place].iter().rev().map(|&child| (child, Some(links.len()))));
        links.push(link);
    }
    match above.into_iter().flatten().next() {
        Some(unreached) => Err(fault(&joints[unreached], "is in a loop of links, or hangs on one")),
        None if links.is_empty() => Err((description.line, "the robot has no <link>".into())),
        None => Ok(links),
    }
}

fn fault(joint: &urdf::Joint, problem: &str) -> Fault {
    (joint.line, format!("joint {:?} {problem}", joint.name))
}
