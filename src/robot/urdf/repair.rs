//! Mends how links and joints refer to each other, where urdfdom does not check it.
//!
//! Each link and joint comes with its line. What cannot be mended is left for `Robot` to refuse.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::super::description::{Joint, JointKind, Link};
use super::xml::{Element, Fault};

/// A warning for the first name that differs from another only by the spaces at its ends.
pub fn spaced_twin(elements: &[&Element]) -> Option<Fault> {
    let mut seen = BTreeMap::new();
    elements.iter().find_map(|element| {
        let name = element.with_spaces("name").ok()?;
        let other = seen.insert(name.trim(), name).filter(|&other| other != name)?;
        let doubt = "differ only by spaces, so all names keep theirs";
        Some((element.line, format!("{}s {other:?} and {name:?} {doubt}", element.tag)))
    })
}

/// Keeps the joints by which each link is first reached from the root, and those links.
pub fn open_loops(
    links: &mut Vec<(usize, Link)>,
    joints: &mut Vec<(usize, Joint)>,
    warnings: &mut Vec<Fault>,
) {
    let Some((reached, used)) = spanning_tree(links, joints) else { return };
    let (mut reached, mut used) = (reached.into_iter(), used.into_iter());
    let mut keeps = |is_kept: Option<bool>, line: usize, what: &str, name: &str, why: &str| {
        if is_kept == Some(false) {
            warnings.push((line, format!("{what} {name:?} {why}, and is left out")));
        }
        is_kept == Some(true)
    };
    links.retain(|(line, link)| {
        keeps(reached.next(), *line, "link", &link.name, "is not joined to the root")
    });
    joints.retain(|(line, joint)| {
        keeps(used.next(), *line, "joint", &joint.name, "closes a loop or hangs on one")
    });
}

/// Whether each link and each joint is in the tree. `None` unless names and root are clear.
fn spanning_tree(
    links: &[(usize, Link)],
    joints: &[(usize, Joint)],
) -> Option<(Vec<bool>, Vec<bool>)> {
    let places = BTreeMap::from_iter(links.iter().map(|(_, link)| &link.name).zip(0_usize..));
    let names = BTreeSet::from_iter(joints.iter().map(|(_, joint)| &joint.name));
    let (mut reached, mut below) = (vec![true; links.len()], vec![Vec::new(); links.len()]);
    for (place, (_, joint)) in joints.iter().enumerate() {
        let (&parent, &child) = (places.get(&joint.parent)?, places.get(&joint.child)?);
        reached[child] = false;
        below[parent].push((place, child));
    }
    let mut pending = VecDeque::from_iter((0..links.len()).filter(|&link| reached[link]));
    if pending.len() != 1 || places.len() < links.len() || names.len() < joints.len() {
        return None;
    }
    let mut used = vec![false; joints.len()];
    while let Some(link) = pending.pop_front() {
        for &(joint, child) in &below[link] {
            if !reached[child] {
                (reached[child], used[joint]) = (true, true);
                pending.push_back(child);
            }
        }
    }
    Some((reached, used))
}

/// A joint that mimics a fixed one stays at its offset. One that has no leader is driven itself.
pub fn settle_mimics(joints: &mut [(usize, Joint)], warnings: &mut Vec<Fault>) {
    let names = joints.iter().map(|(_, joint)| joint.name.clone());
    let places: BTreeMap<String, usize> = names.zip(0..).collect();
    let leader_of = |joint: &Joint| places.get(&joint.mimic.as_ref()?.leader).copied();
    // The position of each joint that has become fixed.
    let (mut is_seen, mut held) = (vec![false; joints.len()], vec![0.0; joints.len()]);
    for start in 0..joints.len() {
        let (mut path, mut next) = (Vec::new(), Some(start));
        while let Some(place) = next.filter(|&place| !is_seen[place]) {
            is_seen[place] = true;
            path.push(place);
            next = leader_of(&joints[place].1);
        }
        let in_loop = path.last().copied().filter(|_| next.is_some_and(|at| path.contains(&at)));
        for &place in path.iter().rev() {
            let leader = leader_of(&joints[place].1).map(|at| (joints[at].1.kind, held[at]));
            let (line, joint) = &mut joints[place];
            let Some(mimic) = joint.mimic.take() else { continue };
            let outcome = match leader {
                _ if in_loop == Some(place) => "which follows it in turn, so it is driven itself",
                Some((JointKind::Revolute | JointKind::Prismatic, _)) => {
                    joint.mimic = Some(mimic);
                    continue;
                }
                Some((JointKind::Fixed, position)) => {
                    held[place] = mimic.multiplier * position + mimic.offset;
                    joint.lock(held[place]);
                    "which is fixed, so it is fixed too"
                }
                _ => "which is no joint that turns or slides, so it is driven itself",
            };
            let doubt = format!("joint {:?} mimics {:?}, {outcome}", joint.name, mimic.leader);
            warnings.push((*line, doubt));
        }
    }
}
