//! Plans paths for an arm among boxes and cylinders, with a collision test that is compiled from its URDF.
//!
//! ```sh
//! cargo run --release --example motion_plan    # plans in a scene of its own, and draws motion_plan.png
//! PLAN_URDF=ARM.urdf PLAN_SRDF=ARM.srdf cargo run --release --example motion_plan -- PROBLEMS.jsonl
//! ```

mod audit;
#[path = "../common/canvas.rs"]
mod canvas;
mod collision;
mod drawing;
#[path = "../common/picture.rs"]
mod picture;
mod planner;
mod problem;
#[cfg(test)]
mod tests;
#[expect(dead_code, reason = "other examples read numbers and comments")]
#[path = "../common/text.rs"]
mod text;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Arg, ArgMatches, Command, value_parser};

use audit::Audit;
use planner::{Failure, Plan, STEP, distance};
use problem::Problem;

fn main() -> ExitCode {
    let file = |name: &'static str| Arg::new(name).value_parser(value_parser!(PathBuf));
    let command = Command::new("motion_plan").about("Plans paths for an arm among boxes and cylinders.").args([
        file("problems")
            .value_name("PROBLEMS.jsonl")
            .help("A problem on each line. For another robot, build with PLAN_URDF and PLAN_SRDF set to its files"),
        file("out").long("out").value_name("OUT.png").help("Where to draw the first path"),
    ]);
    run(&command.get_matches()).map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(options: &ArgMatches) -> Result<(), Box<dyn Error>> {
    let mut out = options.get_one::<PathBuf>("out").cloned();
    let problems = match options.get_one::<PathBuf>("problems") {
        Some(path) => problem::read(path)?,
        None => {
            out.get_or_insert("motion_plan.png".into());
            vec![Problem::own()?]
        }
    };
    let (mut solved, mut missed) = (Vec::new(), 0);
    for problem in &problems {
        match planner::plan(problem) {
            Ok(plan) => solved.push((problem, plan)),
            Err(Failure::Invalid) => {
                println!(
                    "{:?} is not valid: its start or its goal collides, or is past a limit.",
                    problem.name
                );
            }
            Err(Failure::NoPath) => {
                println!("{:?} has no path that could be found in time.", problem.name);
                missed += 1;
            }
        }
    }
    println!("Solved {} of {} valid problems.", solved.len(), solved.len() + missed);
    let (first, plan) = solved.first().ok_or("no problem was solved")?;
    report(&Vec::from_iter(solved.iter().map(|(_, plan)| plan)));

    let mut audit = Audit::new()?;
    solved.iter().try_for_each(|(problem, plan)| audit.confirm(problem, &plan.path))?;
    println!("A second test in f64 finds each path free, at steps of at most {STEP:.4} radians.");
    if let Some(path) = out {
        picture::save(&path, &drawing::draw(first, &plan.path))?;
    }
    if missed > 0 { Err("some problems were not solved".into()) } else { Ok(()) }
}

fn report(plans: &[&Plan]) {
    let times = |what: &str, time: fn(&Plan) -> Duration| {
        let mut all = Vec::from_iter(plans.iter().map(|plan| time(plan)));
        all.sort();
        let [median, late] = [50, 95].map(|percent| all[(all.len() * percent).div_ceil(100) - 1]);
        println!("{what}: median {median:.1?}, 95th percentile {late:.1?}");
    };
    times("The search", |plan| plan.search);
    times("With shortcuts and the finer test", |plan| plan.whole);
    let edges = plans.iter().flat_map(|plan| plan.path.windows(2));
    let length: f32 = edges.map(|edge| distance(edge[0], edge[1])).sum();
    println!("A path is {:.2} radians long on average.", length / plans.len() as f32);
}
