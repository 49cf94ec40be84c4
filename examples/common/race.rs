//! What the examples that race glam have in common.

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use clifford_algebra::batch::InstructionSet;

pub type Outcome<X> = Result<X, Box<dyn Error>>;

pub struct Options {
    pub picture: PathBuf,
    /// The best that batches may use.
    pub limit: InstructionSet,
    pub is_on_gpu: bool,
}

/// Adds the common options to `command`, and reports what `run` makes of them.
pub fn main(command: Command, run: fn(&ArgMatches, Options) -> Outcome<()>) -> ExitCode {
    let picture = PathBuf::from(format!("{}.png", command.get_name()));
    let matches = command
        .arg(
            Arg::new("out")
                .long("out")
                .value_name("PNG")
                .value_parser(value_parser!(PathBuf))
                .help("Where to draw"),
        )
        .arg(Arg::new("avx2").long("avx2").action(ArgAction::SetTrue).help("Do not use AVX-512"))
        .arg(
            Arg::new("gpu")
                .long("gpu")
                .action(ArgAction::SetTrue)
                .help("Compute the picture on a GPU"),
        )
        .get_matches();
    let is_on_gpu = matches.get_flag("gpu");
    if is_on_gpu && !cfg!(feature = "wgpu") {
        eprintln!("error: `--gpu` needs a build with `--features wgpu`");
        return ExitCode::FAILURE;
    }
    let limit =
        if matches.get_flag("avx2") { InstructionSet::Avx2 } else { InstructionSet::Avx512 };
    match run(
        &matches,
        Options { picture: matches.get_one("out").cloned().unwrap_or(picture), limit, is_on_gpu },
    ) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// The two take turns for half a second. It prints the best time of each.
pub fn race(
    work: &str,
    mut ours: impl FnMut() -> Outcome<()>,
    mut glam: impl FnMut(),
) -> Outcome<()> {
    let (start, mut best) = (Instant::now(), [Duration::MAX; 2]);
    while start.elapsed() < Duration::from_millis(500) {
        let before = Instant::now();
        ours()?;
        let between = Instant::now();
        glam();
        best = [best[0].min(between - before), best[1].min(between.elapsed())];
    }
    println!(
        "{work}: {:.1?}, and {:.1?} in glam, so {:.2}x",
        best[0],
        best[1],
        best[1].div_duration_f64(best[0])
    );
    Ok(())
}

/// Fails unless each pair of points is within `tolerance`.
pub fn check(pairs: impl Iterator<Item = ([f32; 3], glam::Vec3A)>, tolerance: f32) -> Outcome<()> {
    let errors = pairs.map(|(ours, glam)| glam.distance(ours.into()));
    match errors.max_by(f32::total_cmp) {
        Some(worst) if worst <= tolerance => Ok(()),
        Some(worst) => Err(format!("the results differ by {worst}").into()),
        None => Err("there are no results".into()),
    }
}
