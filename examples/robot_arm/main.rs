//! Kinematics and dynamics of a robot in a URDF file, by the module `robot`.
//!
//! ```sh
//! cargo run --release --example robot_arm -- ROBOT.urdf --joints a=0.1,b=-0.2 --json
//! ```
//!
//! With no file it takes a Franka Panda. `--help` lists the options.

mod options;
mod table;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clifford_algebra::pga3::{Motor, Point, Twist};
use clifford_algebra::robot::{Robot, urdf};
use hyperdual::Dual;
use serde_json::{Value, json};

use options::{Options, Task};
use table::Table;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    match run(std::env::args_os().skip(1)) {
        Ok(report) => {
            // The work is done, so a closed pipe is no failure.
            let _ = writeln!(std::io::stdout(), "{report}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            if let Some(usage) = error.downcast_ref::<clap::Error>() {
                usage.exit();
            }
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: impl Iterator<Item = OsString>) -> Outcome<String> {
    let options = Options::parse(arguments)?;
    let file = match &options.file {
        Some(path) => urdf::read(path)?,
        None => urdf::parse(include_str!("panda.urdf"))?,
    };
    for warning in &file.warnings {
        eprintln!("warning: {warning}");
    }
    if file.robot.position_count() > file.robot.driven_joints().len() {
        eprintln!("warning: floating joints stay at their origins");
    }
    let robot = &file.robot.with_fixed_base();
    let mut state = [(); 3].map(|()| vec![0.0; robot.driven_joints().len()]);
    for (numbers, given) in state.iter_mut().zip(&options.state) {
        for (joint, number) in given {
            numbers[robot.joint_index(joint)?] = *number;
        }
    }
    let table = match &options.task {
        None => poses(robot, &state[0])?,
        Some(Task::Jacobian(link)) => jacobian(robot, link, &state[0])?,
        Some(Task::Reach(link, target)) => reach(robot, link, *target, &mut state[0])?,
        Some(Task::Workspace(link)) => workspace(robot, link)?,
        Some(Task::Dynamics) => return dynamics(robot, &state, options.json),
    };
    Ok(table.print(options.json)?)
}

fn poses<'a>(robot: &'a Robot, positions: &[f64]) -> Outcome<Table<'a>> {
    let mut poses = vec![Motor::IDENTITY; robot.links().len()];
    robot.solver().poses(positions, &mut poses)?;
    let rows = robot
        .links()
        .iter()
        .zip(poses)
        .map(|(link, pose)| (&*link.name, pose.to_matrix().concat()));
    let caption = "The matrix [R | t] of each link, in the root's frame".into();
    Ok(Table { caption, rows: rows.collect(), width: 4 })
}

/// `width` of the `numbers` for each driven joint.
fn by_joint<'a>(robot: &'a Robot, caption: String, numbers: &[f64], width: usize) -> Table<'a> {
    let rows = robot.driven_joints().iter().zip(numbers.chunks(width.max(1)));
    Table { caption, rows: rows.map(|(joint, row)| (&*joint.name, row.to_vec())).collect(), width }
}

fn jacobian<'a>(robot: &'a Robot, link: &str, positions: &[f64]) -> Outcome<Table<'a>> {
    /// Each derivative costs a pass over the chain.
    const CHECKED: usize = 100;
    let (index, mut twists) = (robot.link_index(link)?, vec![Twist::ZERO; positions.len()]);
    let origin = Point::from(robot.solver().jacobian(index, positions, &mut twists)?.translation());
    let column = |twist: Twist<f64>| [twist.velocity_at(origin).into(), twist.angular];
    let columns = Vec::from_iter(twists.into_iter().flat_map(column).flatten());

    // The same once more, with no formula for it and no finite difference.
    let (mut solver, mut difference) = (robot.solver::<Dual<f64>>(), 0.0_f64);
    for (joint, column) in columns.chunks(6).enumerate().take(CHECKED) {
        let seeded =
            positions.iter().enumerate().map(|(i, &q)| Dual::new(q, f64::from(i == joint)));
        let pose = solver.pose(index, &Vec::from_iter(seeded))?;
        let [x, y, z] = pose.translation().map(|coordinate| coordinate.dual());
        // The derivative of a rotor is half of the angular velocity times the rotor.
        let spin = pose.rotation().map(Dual::dual) * pose.rotation().map(Dual::real).reverse();
        let rates = [x, y, z, 2.0 * spin.x, 2.0 * spin.y, 2.0 * spin.z];
        difference =
            rates.iter().zip(column).fold(difference, |most, (a, b)| most.max((a - b).abs()));
    }
    let caption = format!(
        "The linear and angular velocity of {link:?} for each joint; \
         by dual numbers they differ by {difference:.1e}"
    );
    Ok(by_joint(robot, caption, &columns, 6))
}

fn reach<'a>(
    robot: &'a Robot,
    link: &str,
    target: Motor<f64>,
    positions: &mut [f64],
) -> Outcome<Table<'a>> {
    const TOLERANCE: f64 = 1e-9;
    let found =
        robot.solver().inverse_kinematics(robot.link_index(link)?, target, TOLERANCE, positions);
    found.map_err(|error| format!("link {link:?}: {error}"))?;
    Ok(by_joint(
        robot,
        format!("Positions that put {link:?} there, to {TOLERANCE:e}"),
        positions,
        1,
    ))
}

fn workspace(robot: &Robot, link: &str) -> Outcome<Table<'static>> {
    const ROUNDS: usize = 100;
    const BATCH: usize = 1000;
    let (index, joints, mut solver) =
        (robot.link_index(link)?, robot.driven_joints(), robot.batch_solver());
    let (mut positions, mut poses) =
        (vec![0.0; BATCH * joints.len()], vec![Motor::IDENTITY; BATCH]);
    let (mut least, mut most) = (vec![f64::INFINITY; 3], vec![f64::NEG_INFINITY; 3]);
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..ROUNDS {
        for (position, joint) in positions.iter_mut().zip(joints.iter().cycle()) {
            *position = joint.position_at(rng.f64());
        }
        solver.pose(index, &positions, &mut poses)?;
        for (i, x) in poses.iter().flat_map(|pose| pose.translation().into_iter().enumerate()) {
            (least[i], most[i]) = (least[i].min(x), most[i].max(x));
        }
    }
    let caption = format!("The box around {link:?} in {} random poses", ROUNDS * BATCH);
    Ok(Table { caption, rows: vec![("least", least), ("most", most)], width: 3 })
}

fn dynamics(robot: &Robot, state: &[Vec<f64>; 3], as_json: bool) -> Outcome<String> {
    let ([positions, velocities, accelerations], width) = (state, state[0].len());
    let (mut solver, mut torques, mut matrix) =
        (robot.solver(), vec![0.0; width], vec![0.0; width * width]);
    solver.inverse_dynamics(positions, velocities, accelerations, &[], &mut torques)?;
    solver.mass_matrix(positions, &mut matrix)?;
    if robot.links().iter().all(|link| link.inertia.mass() == 0.0) {
        return Err("no link has a mass; --dynamics needs their <inertial>".into());
    }
    let torques = by_joint(robot, "The torque or force of each joint".into(), &torques, 1);
    let matrix = by_joint(robot, "The mass matrix".into(), &matrix, width);
    if !as_json {
        return Ok(format!("{}\n\n{}", torques.print(false)?, matrix.print(false)?));
    }
    torques.check().and(matrix.check())?;
    let names = || robot.driven_joints().iter().map(|joint| &*joint.name);
    let torques = Value::from_iter(torques.rows.into_iter().map(|(name, row)| (name, row[0])));
    let rows =
        matrix.rows.into_iter().map(|(name, row)| (name, Value::from_iter(names().zip(row))));
    Ok(format!("{:#}", json!({"torques": torques, "mass_matrix": Value::from_iter(rows)})))
}
