//! Reads a robot from a URDF file.
//!
//! ```
//! use clifford_algebra::robot::urdf;
//!
//! let file = urdf::parse(
//!     r#"<robot name="lift">
//!          <link name="floor"/> <link name="cabin"/>
//!          <joint name="height" type="prismatic">
//!            <parent link="floor"/> <child link="cabin"/>
//!            <axis xyz="0 0 1"/> <limit upper="12" effort="9000" velocity="1"/>
//!          </joint>
//!        </robot>"#,
//! )?;
//! assert!(file.warnings.is_empty());
//! let height = &file.robot.driven_joints()[0];
//! assert_eq!((height.lower, height.upper), (0.0, 12.0));
//! # Ok::<(), clifford_algebra::robot::Error>(())
//! ```
//!
//! [`read`] takes links, their inertias and joints. [`read_shapes`] takes the collision spheres.

extern crate std;

mod elements;
mod numbers;
mod repair;
mod shapes;
mod xml;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::path::Path;

use super::error::{Error, Part};
use super::tree::Robot;
use elements::Reader;
pub use shapes::{Shapes, Sphere, Srdf, read_shapes, read_srdf};
use xml::{Element, Fault};

const MAX_LINKS: usize = 10_000;

/// What a URDF file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Urdf {
    /// The robot.
    pub robot: Robot,
    /// What was skipped or repaired, or may not be what its writer meant, each with its line. Show them.
    pub warnings: Vec<String>,
}

/// Reads the file at `path`, which is in UTF-8, or in UTF-16 with a byte-order mark.
///
/// # Errors
/// [`Error::Description`], with the file's name, the line and the cause.
pub fn read(path: impl AsRef<Path>) -> Result<Urdf, Error> {
    let (text, locate) = xml::open(path.as_ref())?;
    parse_with(&text, &locate)
}

/// Reads the text of a file.
///
/// # Errors
/// [`Error::Description`], with the line and the cause.
pub fn parse(text: &str) -> Result<Urdf, Error> {
    parse_with(text, &|(line, problem)| format!("line {line}: {problem}"))
}

fn parse_with(text: &str, locate: &dyn Fn(Fault) -> String) -> Result<Urdf, Error> {
    let mut reader = Reader::default();
    let robot = xml::parse(text, &mut reader.warnings).and_then(|all| assemble(&all, &mut reader));
    let mut robot = robot.map_err(|fault| Error::Description(locate(fault)))?;
    robot.unread_mass = reader.unread_mass.map(locate);
    reader.warnings.sort_by_key(|&(line, _)| line);
    Ok(Urdf { robot, warnings: reader.warnings.into_iter().map(locate).collect() })
}

fn assemble(outermost: &[Element], reader: &mut Reader) -> Result<Robot, Fault> {
    let root = xml::root(outermost)?;
    for other in outermost.iter().filter(|&other| !core::ptr::eq(other, root)) {
        reader
            .warnings
            .push((other.line, format!("<{}> is outside the robot, and is skipped", other.tag)));
    }
    reader.has_quaternions =
        root.attribute("version").is_some_and(|version| version.parse() != Ok(1.0));
    let [links, joints] = ["link", "joint"].map(|tag| Vec::from_iter(root.all(tag)));
    if let Some(extra) = links.get(MAX_LINKS) {
        return Err((extra.line, format!("there are more than {MAX_LINKS} links")));
    }
    reader.skip_macros(root);
    if let Some(doubt) = repair::spaced_twin(&links).or_else(|| repair::spaced_twin(&joints)) {
        reader.warnings.push(doubt);
        reader.keeps_spaces = true;
    }
    let links = links.iter().map(|link| Ok((link.line, reader.link(link)?)));
    let mut links = links.collect::<Result<Vec<_>, Fault>>()?;
    let joints = joints.iter().map(|joint| Ok((joint.line, reader.joint(joint)?)));
    let mut joints = joints.collect::<Result<Vec<_>, Fault>>()?;
    repair::open_loops(&mut links, &mut joints, &mut reader.warnings);
    repair::settle_mimics(&mut joints, &mut reader.warnings);
    let (link_lines, links): (Vec<usize>, _) = links.into_iter().unzip();
    let (joint_lines, joints): (Vec<usize>, _) = joints.into_iter().unzip();
    Robot::assemble(links, joints).map_err(|fault| {
        let line = match fault.part {
            Part::Whole => root.line,
            Part::Link(place) => link_lines[place],
            Part::Joint(place) => joint_lines[place],
        };
        let hint =
            elements::macros(root).next().map_or("", |_| "; it has macros, so run xacro first");
        (line, fault.problem + hint)
    })
}
