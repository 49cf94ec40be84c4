//! A four-legged robot is dropped, lands and stands. Its height and the forces on its feet are plotted.
//!
//! ```sh
//! cargo run --release --example quadruped -- ROBOT.urdf --out landing.svg
//! ```
//!
//! With no file it builds a robot of its own. `--help` lists the options.

mod plot;
mod simulation;
#[cfg(test)]
mod tests;
mod walker;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Arg, ArgMatches, Command, value_parser};
use clifford_algebra::robot::urdf;

use plot::Panel;
use simulation::{GRAVITY, STEP, Sample};
use walker::Walker;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn command() -> Command {
    let share = |text: &str| {
        let share = text.parse().ok().filter(|share| (0.0..=10.0_f64).contains(share));
        share.ok_or("it must be a number from 0 to 10")
    };
    Command::new("quadruped").about("Drops a four-legged robot, and plots how it lands.").args([
        Arg::new("file")
            .value_name("ROBOT.urdf")
            .value_parser(value_parser!(PathBuf))
            .help("A robot whose legs hang down with its joints at zero"),
        Arg::new("feet")
            .long("feet")
            .value_name("LINK,...")
            .value_delimiter(',')
            .help("The four feet, unless they have \"foot\" or \"toe\" in their names"),
        Arg::new("drop")
            .long("drop")
            .value_name("LEGS")
            .value_parser(share)
            .default_value("0.5")
            .help("How far it falls, in lengths of a leg"),
        Arg::new("out")
            .long("out")
            .value_name("PLOT.svg")
            .value_parser(value_parser!(PathBuf))
            .default_value("quadruped.svg"),
    ])
}

fn main() -> ExitCode {
    run(&command().get_matches()).map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(options: &ArgMatches) -> Outcome<()> {
    let robot = match options.get_one::<PathBuf>("file") {
        Some(path) => {
            let file = urdf::read(path)?;
            file.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
            file.robot
        }
        None => walker::dog()?,
    };
    let feet = Vec::from_iter(options.get_many("feet").into_iter().flatten().map(String::as_str));
    let walker = Walker::new(robot, &feet)?;
    let fall = options.get_one::<f64>("drop").expect("it has a default") * walker.leg;
    let samples = simulation::drop(&walker, fall)?;

    let path = options.get_one::<PathBuf>("out").expect("it has a default");
    std::fs::write(path, draw(&walker, &samples))
        .map_err(|why| format!("{}: {why}", path.display()))?;
    eprintln!("wrote {}", path.display());
    let last = samples.last().expect("it takes steps");
    if !last.is_standing(&walker) {
        return Err("the robot does not stand at the end; try a smaller --drop".into());
    }
    let (carried, weight) = (last.forces.iter().sum::<f64>(), GRAVITY * walker.robot.mass());
    println!("It falls {fall:.3} m, and stands {:.3} m high.", last.height);
    println!("Its feet carry {carried:.2} N, and it weighs {weight:.2} N.");
    Ok(())
}

fn draw(walker: &Walker, samples: &[Sample]) -> String {
    let name = |link: usize| &*walker.robot.links()[link].name;
    let height = (name(0), samples.iter().map(|sample| sample.height).collect());
    let force =
        |i: usize| (name(walker.feet[i]), samples.iter().map(|sample| sample.forces[i]).collect());
    let panels = [
        Panel { title: "Height in metres", curves: vec![height] },
        Panel { title: "Upward force in newtons", curves: (0..4).map(force).collect() },
    ];
    plot::svg(&panels, STEP * samples.len() as f64)
}
