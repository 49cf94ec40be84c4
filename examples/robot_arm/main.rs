//! Forward kinematics, Jacobians and inverse kinematics of a robot in a URDF file.
//!
//! ```sh
//! cargo run --release --example robot_arm -- ROBOT.urdf --joints a=0.1,b=-0.2 --json
//! ```
//!
//! With no file it takes a Franka Panda. `--help` lists the options.

mod chain;
mod derivative;
mod inverse;
mod options;
mod robot;
#[cfg(test)]
mod tests;
mod urdf;
mod xml;

use std::error::Error;
use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clifford_algebra::pga3::Motor;
use serde_json::json;

use options::{Options, Task};
use robot::Robot;

const PANDA: &str = include_str!("panda.urdf");

fn main() -> ExitCode {
    match run(std::env::args_os().skip(1)) {
        Ok(report) => {
            // The work is done, so a closed pipe is no failure.
            let _ = writeln!(std::io::stdout(), "{report}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: impl Iterator<Item = OsString>) -> Result<String, Box<dyn Error>> {
    let Some(options) = Options::parse(arguments)? else { return Ok(options::USAGE.into()) };
    let robot = match &options.file {
        Some(path) => {
            let name = path.display().to_string();
            Robot::parse(&name, &xml::read(path).map_err(|error| format!("{name}: {error}"))?)?
        }
        None => Robot::parse("panda.urdf", PANDA)?,
    };
    let mut positions = vec![0.0; robot.inputs.len()];
    for (name, position) in &options.joints {
        positions[robot.input(name)?] = *position;
    }
    let table = match &options.task {
        None => poses(&robot, &positions),
        Some(Task::Jacobian(link)) => jacobian(&robot, link, &positions)?,
        Some(Task::Reach(link, target)) => reach(&robot, link, *target, &positions)?,
        Some(Task::Workspace(link)) => workspace(&robot, link)?,
    };
    Ok(table.print(options.json)?)
}

/// Named rows of numbers.
struct Table<'a> {
    caption: String,
    rows: Vec<(&'a str, Vec<f64>)>,
    /// The numbers on one line. In JSON, several lines are nested, and a lone number is bare.
    width: usize,
}

impl Table<'_> {
    fn print(&self, as_json: bool) -> Result<String, String> {
        let overflow = self.rows.iter().find(|(_, row)| !row.iter().all(|x| x.is_finite()));
        if let Some((name, _)) = overflow {
            return Err(format!("the result for {name:?} overflows"));
        }
        let mut lines = Vec::new();
        for (name, row) in &self.rows {
            if as_json {
                let value = match row[..] {
                    [only] => json!(only),
                    _ if row.len() == self.width => json!(row),
                    _ => json!(Vec::from_iter(row.chunks(self.width))),
                };
                lines.push(format!("  {}: {value}", json!(name)));
            } else {
                let mut label = name.escape_debug().to_string();
                for numbers in row.chunks(self.width) {
                    let numbers: String = numbers.iter().map(|x| format!(" {x:12.9}")).collect();
                    lines.push(format!("{:28}{numbers}", std::mem::take(&mut label)));
                }
            }
        }
        Ok(match as_json {
            true => format!("{{\n{}\n}}", lines.join(",\n")),
            false => format!("{}\n{}", self.caption, lines.join("\n")),
        })
    }
}

fn poses<'a>(robot: &'a Robot, positions: &[f64]) -> Table<'a> {
    let poses = robot.links.iter().zip(robot.poses(positions));
    let rows = poses.map(|(link, pose)| (link.name.as_str(), pose.to_matrix().concat())).collect();
    Table { caption: "The matrix [R | t] of each link, in the root's frame".into(), rows, width: 4 }
}

fn by_input(robot: &Robot, rows: impl Iterator<Item = Vec<f64>>) -> Vec<(&str, Vec<f64>)> {
    robot.inputs.iter().map(|input| input.name.as_str()).zip(rows).collect()
}

fn jacobian<'a>(robot: &'a Robot, link: &str, positions: &[f64]) -> Result<Table<'a>, String> {
    /// Each derivative costs a pass over the chain.
    const CHECKED: usize = 100;
    let chain = robot.chain(link)?;
    let columns = chain.jacobian(positions);
    let mut difference = 0.0_f64;
    for input in chain.joints.iter().take(CHECKED).map(|joint| joint.drive.input) {
        let pairs = derivative::column(&chain, positions, input).into_iter().zip(columns[input]);
        difference = pairs.fold(difference, |most, (a, b)| most.max((a - b).abs()));
    }
    let caption = format!(
        "The linear and angular velocity of {link:?} for each joint; \
         by dual numbers they differ by {difference:.1e}"
    );
    Ok(Table { caption, rows: by_input(robot, columns.into_iter().map(Vec::from)), width: 6 })
}

fn reach<'a>(
    robot: &'a Robot,
    link: &str,
    target: Motor<f64>,
    start: &[f64],
) -> Result<Table<'a>, String> {
    let found = inverse::solve(&robot.chain(link)?, &robot.inputs, target, start);
    let positions = found.map_err(|distance| {
        format!("found no way for {link:?} to reach that pose; the best try is {distance:.2e} off")
    })?;
    let caption = format!("Positions that put {link:?} there, to {:e}", inverse::TOLERANCE);
    Ok(Table { caption, rows: by_input(robot, positions.into_iter().map(|q| vec![q])), width: 1 })
}

fn workspace(robot: &Robot, link: &str) -> Result<Table<'static>, Box<dyn Error>> {
    const ROUNDS: usize = 100;
    const BATCH: usize = 1000;
    let (chain, width) = (robot.chain(link)?, robot.inputs.len());
    let (mut positions, mut poses) = (vec![0.0; BATCH * width], vec![Motor::default(); BATCH]);
    let (mut least, mut most) = (vec![f64::INFINITY; 3], vec![f64::NEG_INFINITY; 3]);
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..ROUNDS {
        for (position, input) in positions.iter_mut().zip(robot.inputs.iter().cycle()) {
            *position = inverse::random_position(input, &mut rng);
        }
        chain.poses((0..BATCH).map(|row| &positions[row * width..][..width]), &mut poses)?;
        for (i, x) in poses.iter().flat_map(|pose| pose.translation().into_iter().enumerate()) {
            (least[i], most[i]) = (least[i].min(x), most[i].max(x));
        }
    }
    let caption = format!("The box around {link:?} in {} random poses", ROUNDS * BATCH);
    Ok(Table { caption, rows: vec![("least", least), ("most", most)], width: 3 })
}
