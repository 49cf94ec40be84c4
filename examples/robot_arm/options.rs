//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgGroup, Command, value_parser};
use clifford_algebra::pga3::{Motor, Rotor};

/// The flags that give a state, and what each calls a value.
const STATE: [(&str, &str); 3] =
    [("joints", "POSITION"), ("velocities", "VELOCITY"), ("accelerations", "ACCELERATION")];

pub struct Options {
    pub file: Option<PathBuf>,
    /// The positions, velocities and accelerations, each by the joint's name.
    pub state: [Vec<(String, f64)>; 3],
    pub json: bool,
    pub task: Option<Task>,
}

#[derive(Clone)]
pub enum Task {
    Jacobian(String),
    Reach(String, Motor<f64>),
    Workspace(String),
    Dynamics,
}

fn command() -> Command {
    let flag = |name: &'static str, help: &'static str| Arg::new(name).long(name).help(help);
    let list =
        |name, help| flag(name, help).value_name("NAME=NUMBER,...").action(ArgAction::Append);
    let on_link = |name, help, task: fn(String) -> Task| {
        let parser = move |link: &str| Ok::<_, String>(task(link.into()));
        flag(name, help).value_name("LINK").value_parser(parser)
    };
    Command::new("robot_arm")
        .about("Prints the pose of every link of a robot, or the result of one task.")
        .args([
            Arg::new("file")
                .value_name("ROBOT.urdf")
                .value_parser(value_parser!(PathBuf))
                .help("With no file, the robot is a Franka Panda"),
            list("joints", "Positions in radians or metres; a joint that is left out is at zero"),
            list("velocities", "Velocities, for --dynamics"),
            list("accelerations", "Accelerations, for --dynamics"),
            flag("json", "Print JSON").action(ArgAction::SetTrue),
        ])
        .next_help_heading("Tasks")
        .args([
            on_link("jacobian", "The link's velocity for each joint", Task::Jacobian),
            flag("reach", "Positions within the limits that put the link there")
                .value_name("LINK=X,Y,Z,ROLL,PITCH,YAW")
                .value_parser(reach),
            on_link("workspace", "The box that the link's origin moves in", Task::Workspace),
            flag("dynamics", "The torques and the mass matrix, with gravity along -z")
                .action(ArgAction::SetTrue),
        ])
        .group(ArgGroup::new("task").args(["jacobian", "reach", "workspace", "dynamics"]))
}

impl Options {
    pub fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Self, clap::Error> {
        let given = command().no_binary_name(true).try_get_matches_from(arguments)?;
        let refuse = |why: String| command().error(ErrorKind::ValueValidation, why);
        let mut state = [const { Vec::new() }; 3];
        for (numbers, (flag, what)) in state.iter_mut().zip(STATE) {
            for list in given.get_many::<String>(flag).into_iter().flatten() {
                add(numbers, what, list).map_err(|why| refuse(format!("--{flag}: {why}")))?;
            }
        }
        let is_dynamics = given.get_flag("dynamics");
        if !is_dynamics && state[1..].iter().any(|numbers| !numbers.is_empty()) {
            return Err(refuse("--velocities and --accelerations need --dynamics".into()));
        }
        let task = ["jacobian", "reach", "workspace"].iter().find_map(|flag| given.get_one(flag));
        Ok(Self {
            file: given.get_one("file").cloned(),
            state,
            json: given.get_flag("json"),
            task: task.cloned().or(is_dynamics.then_some(Task::Dynamics)),
        })
    }
}

fn reach(text: &str) -> Result<Task, String> {
    let (link, pose) = text.rsplit_once('=').ok_or("it has no `=`")?;
    let numbers = pose.split(',').map(number).collect::<Result<Vec<f64>, String>>()?;
    let [x, y, z, angles @ ..] = <[f64; 6]>::try_from(numbers)
        .map_err(|numbers| format!("it has {} numbers, and needs 6", numbers.len()))?;
    let target = Motor::from_rotation_translation(Rotor::from_roll_pitch_yaw(angles), [x, y, z]);
    Ok(Task::Reach(link.trim().to_owned(), target))
}

fn add(given: &mut Vec<(String, f64)>, what: &str, list: &str) -> Result<(), String> {
    for item in list.split(',').filter(|item| !item.trim().is_empty()) {
        let (name, value) = item.rsplit_once('=').ok_or(format!("{item:?} is not NAME={what}"))?;
        let name = name.trim();
        if given.iter().any(|(known, _)| known == name) {
            return Err(format!("joint {name:?} is given twice"));
        }
        let value = number(value).map_err(|why| format!("joint {name:?}: {why}"))?;
        given.push((name.to_owned(), value));
    }
    Ok(())
}

fn number(word: &str) -> Result<f64, String> {
    let value = word.trim().replace('\u{2212}', "-").parse::<f64>().ok();
    value.filter(|value| value.is_finite()).ok_or(format!("{word:?} is not a finite number"))
}
