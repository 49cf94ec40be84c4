//! Reads the files, and checks that the robot is small enough.

use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};

use clifford_algebra::robot::urdf::{self, Shapes};
use clifford_algebra::robot::{JointKind, Robot};
use syn::{Error, LitStr, Result};

use crate::input::Input;

const MAX_LINKS: usize = 256;
/// A joint that floats counts as six.
const MAX_JOINTS: usize = 64;
const MAX_SPHERES: usize = 1024;

pub struct Files {
    pub robot: Robot,
    pub shapes: Shapes,
    /// The pairs of links that an SRDF file excuses, if there is one.
    pub excused: Option<BTreeSet<[usize; 2]>>,
    pub warnings: Vec<String>,
    pub sources: Sources,
}

/// What must start a new build when it changes.
#[derive(Default)]
pub struct Sources {
    pub paths: Vec<PathBuf>,
    pub variables: Vec<String>,
}

impl Sources {
    fn find(&mut self, written: &LitStr) -> Result<PathBuf> {
        let text = written.value();
        let expanded = shellexpand::env_with_context(&text, |name| {
            self.variables.push(name.into());
            env::var(name).map(Some)
        });
        let path = expanded.map_err(|error| Error::new(written.span(), error))?;
        let path = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&*path);
        self.paths.push(std::path::absolute(&path).unwrap_or(path.clone()));
        Ok(path)
    }
}

pub fn read(input: &Input) -> Result<Files> {
    let at = |written: &LitStr| {
        let span = written.span();
        move |error: clifford_algebra::robot::Error| Error::new(span, error)
    };
    let mut sources = Sources::default();
    let path = sources.find(&input.urdf)?;
    let urdf::Urdf { mut robot, mut warnings, .. } = urdf::read(&path).map_err(at(&input.urdf))?;
    check_size(input, "links", robot.links().len(), MAX_LINKS)?;
    let names = Vec::from_iter(input.locked.iter().map(|(name, _)| name.value()));
    let mut locked = Vec::new();
    for (name, (written, position)) in names.iter().zip(&input.locked) {
        robot.joint_index(name).map_err(at(written))?;
        locked.push((&**name, *position));
    }
    if let Some((last, _)) = input.locked.last() {
        robot = robot.with_locked_joints(&locked).map_err(at(last))?;
    }
    if input.is_floating {
        robot = robot.with_floating_base();
    }
    if robot.velocity_count() == 0 {
        return Err(Error::new(
            input.urdf.span(),
            "no joint of this robot moves; write `floating` for a free body",
        ));
    }
    let mimics = robot.joints().iter().filter(|x| x.mimic.is_some() && x.kind != JointKind::Fixed);
    check_size(input, "joints that move", robot.velocity_count() + mimics.count(), MAX_JOINTS)?;

    let shapes = urdf::read_shapes(&path, &robot).map_err(at(&input.urdf))?;
    check_size(input, "spheres", shapes.spheres.len(), MAX_SPHERES)?;
    let mut excused = None;
    if let Some(written) = &input.srdf {
        let srdf = urdf::read_srdf(sources.find(written)?, &robot).map_err(at(written))?;
        warnings.extend(srdf.warnings);
        excused = Some(srdf.excused);
    }
    Ok(Files { robot, shapes, excused, warnings, sources })
}

fn check_size(input: &Input, what: &str, found: usize, limit: usize) -> Result<()> {
    if found <= limit {
        return Ok(());
    }
    let message = format!(
        "the robot has {found} {what}, and `robot!` compiles at most {limit}; `clifford_algebra::robot` takes more at run time"
    );
    Err(Error::new(input.urdf.span(), message))
}
