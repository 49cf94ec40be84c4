//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clifford_algebra::pga3::{Motor, Rotor};

use crate::urdf::{exactly, number};

pub const USAGE: &str = "\
usage: robot_arm [ROBOT.urdf] [--joints NAME=POSITION,...] [--json] [TASK]

Prints the pose of every link. With no file, the robot is a Franka Panda. Positions are in
radians or metres, and a joint that is left out is at zero. A task prints something else:

  --jacobian LINK                    the link's velocity for each joint
  --reach LINK=X,Y,Z,ROLL,PITCH,YAW  positions within the limits that put the link there
  --workspace LINK                   the box that the link's origin moves in";

#[derive(Default)]
pub struct Options {
    pub file: Option<PathBuf>,
    pub joints: Vec<(String, f64)>,
    pub json: bool,
    pub task: Option<Task>,
}

pub enum Task {
    Jacobian(String),
    Reach(String, Motor<f64>),
    Workspace(String),
}

impl Options {
    /// `None` if help is asked for.
    pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Option<Self>, String> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            let text = argument.to_string_lossy();
            let (flag, attached) =
                text.split_once('=').map_or((&*text, None), |(a, b)| (a, Some(b)));
            let mut value = || match attached {
                Some(value) => Ok(value.to_owned()),
                None => {
                    let next = arguments.next().map(|next| next.to_string_lossy().into_owned());
                    next.filter(|next| !next.starts_with("--"))
                        .ok_or(format!("{flag} needs a value"))
                }
            };
            match flag {
                "--help" | "-h" => return Ok(None),
                "--json" if attached.is_none() => options.json = true,
                "--joints" => options.add_joints(&value()?)?,
                "--jacobian" => options.set_task(Task::Jacobian(value()?))?,
                "--reach" => options.set_task(reach(&value()?)?)?,
                "--workspace" => options.set_task(Task::Workspace(value()?))?,
                _ if flag.starts_with('-') || options.file.is_some() => {
                    return Err(format!("{text:?} is not expected\n{USAGE}"));
                }
                _ => options.file = Some(PathBuf::from(&argument)),
            }
        }
        Ok(Some(options))
    }

    fn add_joints(&mut self, list: &str) -> Result<(), String> {
        for item in list.split(',').filter(|item| !item.trim().is_empty()) {
            let malformed = || format!("--joints: {item:?} is not NAME=POSITION");
            let (name, position) = item.rsplit_once('=').ok_or_else(malformed)?;
            let name = name.trim();
            if self.joints.iter().any(|(known, _)| known == name) {
                return Err(format!("joint {name:?} is given twice"));
            }
            let position = number(position).map_err(|error| format!("joint {name:?}: {error}"))?;
            self.joints.push((name.to_owned(), position));
        }
        Ok(())
    }

    fn set_task(&mut self, task: Task) -> Result<(), String> {
        self.task.replace(task).map_or(Ok(()), |_| Err("give one task at a time".into()))
    }
}

fn reach(text: &str) -> Result<Task, String> {
    let (link, pose) = text.rsplit_once('=').ok_or("--reach needs LINK=X,Y,Z,ROLL,PITCH,YAW")?;
    let [x, y, z, angles @ ..]: [f64; 6] =
        exactly(pose.split(',')).map_err(|error| format!("--reach: {error}"))?;
    let target = Motor::from_rotation_translation(Rotor::from_roll_pitch_yaw(angles), [x, y, z]);
    Ok(Task::Reach(link.trim().to_owned(), target))
}
