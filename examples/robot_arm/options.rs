//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clifford_algebra::pga3::{Motor, Rotor};

pub const USAGE: &str = "\
usage: robot_arm [ROBOT.urdf] [--joints NAME=POSITION,...] [--json] [TASK]

Prints the pose of every link. With no file, the robot is a Franka Panda. Positions are in
radians or metres, and a joint that is left out is at zero. A task prints something else:

  --jacobian LINK                    the link's velocity for each joint
  --reach LINK=X,Y,Z,ROLL,PITCH,YAW  positions within the limits that put the link there
  --workspace LINK                   the box that the link's origin moves in
  --dynamics                         the torques and the mass matrix, with gravity along -z;
                                     give --velocities and --accelerations like --joints";

#[derive(Default)]
pub struct Options {
    pub file: Option<PathBuf>,
    /// The positions, velocities and accelerations, each by the joint's name.
    pub state: [Vec<(String, f64)>; 3],
    pub json: bool,
    pub task: Option<Task>,
}

pub enum Task {
    Jacobian(String),
    Reach(String, Motor<f64>),
    Workspace(String),
    Dynamics,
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
                "--joints" => add(&mut options.state[0], flag, "POSITION", &value()?)?,
                "--velocities" => add(&mut options.state[1], flag, "VELOCITY", &value()?)?,
                "--accelerations" => add(&mut options.state[2], flag, "ACCELERATION", &value()?)?,
                "--dynamics" if attached.is_none() => options.set_task(Task::Dynamics)?,
                "--jacobian" => options.set_task(Task::Jacobian(value()?))?,
                "--reach" => options.set_task(reach(&value()?)?)?,
                "--workspace" => options.set_task(Task::Workspace(value()?))?,
                _ if flag.starts_with('-') || options.file.is_some() => {
                    return Err(format!("{text:?} is not expected\n{USAGE}"));
                }
                _ => options.file = Some(PathBuf::from(&argument)),
            }
        }
        let is_moving = options.state[1..].iter().any(|given| !given.is_empty());
        if is_moving && !matches!(options.task, Some(Task::Dynamics)) {
            return Err("--velocities and --accelerations need --dynamics".into());
        }
        Ok(Some(options))
    }

    fn set_task(&mut self, task: Task) -> Result<(), String> {
        self.task.replace(task).map_or(Ok(()), |_| Err("give one task at a time".into()))
    }
}

fn reach(text: &str) -> Result<Task, String> {
    let (link, pose) = text.rsplit_once('=').ok_or("--reach needs LINK=X,Y,Z,ROLL,PITCH,YAW")?;
    let numbers: Result<Vec<f64>, String> = pose.split(',').map(number).collect();
    let [x, y, z, angles @ ..] =
        <[f64; 6]>::try_from(numbers.map_err(|why| format!("--reach: {why}"))?)
            .map_err(|numbers| format!("--reach: it has {} numbers, and needs 6", numbers.len()))?;
    let target = Motor::from_rotation_translation(Rotor::from_roll_pitch_yaw(angles), [x, y, z]);
    Ok(Task::Reach(link.trim().to_owned(), target))
}

fn add(given: &mut Vec<(String, f64)>, flag: &str, what: &str, list: &str) -> Result<(), String> {
    for item in list.split(',').filter(|item| !item.trim().is_empty()) {
        let (name, value) =
            item.rsplit_once('=').ok_or(format!("{flag}: {item:?} is not NAME={what}"))?;
        let name = name.trim();
        if given.iter().any(|(known, _)| known == name) {
            return Err(format!("{flag}: joint {name:?} is given twice"));
        }
        let value = number(value).map_err(|why| format!("{flag}: joint {name:?}: {why}"))?;
        given.push((name.to_owned(), value));
    }
    Ok(())
}

fn number(word: &str) -> Result<f64, String> {
    let value = word.trim().replace('\u{2212}', "-").parse::<f64>().ok();
    value.filter(|value| value.is_finite()).ok_or(format!("{word:?} is not a finite number"))
}
