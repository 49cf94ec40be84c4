//! Optimises a graph of poses in space, as SLAM does when it closes a loop.
//!
//! ```sh
//! cargo run --release --example pose_graph -- IN.g2o OUT.g2o
//! ```
//!
//! With no arguments it makes a graph of its own. `residual.rs` has all of the geometry.

mod drawing;
mod drive;
mod g2o;
mod graph;
mod residual;
mod solver;
#[cfg(test)]
mod tests;
#[path = "../common/text.rs"]
mod text;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clifford_algebra::pga3::Motor;

use graph::Graph;
use text::Text;

const USAGE: &str = "\
usage: pose_graph [IN.g2o OUT.g2o [PICTURE.svg]]

Writes the graph with its poses optimised, and draws it before and after, by default in OUT.g2o.svg.
With no arguments it makes a graph of its own, and draws it in pose_graph.svg.";

fn main() -> ExitCode {
    let paths = Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from));
    let is_flag = |path: &PathBuf| path.to_string_lossy().starts_with('-');
    let outcome = match &paths[..] {
        [help] if help.as_os_str() == "--help" || help.as_os_str() == "-h" => {
            say(USAGE);
            Ok(())
        }
        _ if paths.iter().any(is_flag) => Err(USAGE.into()),
        [] => demonstrate(),
        [input, output] => convert(input, output, None),
        [input, output, picture] => convert(input, output, Some(picture)),
        _ => Err(USAGE.into()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn demonstrate() -> Result<(), String> {
    let (graph, _) = drive::graph(5, 100);
    let poses = optimise(&graph)?;
    write(Path::new("pose_graph.svg"), drawing::svg(&graph, &poses).as_bytes())
}

fn convert(input: &Path, output: &Path, picture: Option<&Path>) -> Result<(), String> {
    if picture.is_some_and(|picture| picture == input || picture == output) {
        return Err("the picture would overwrite a graph; give it a name of its own".into());
    }
    let file = g2o::File::parse(Text::read(input)?)?;
    let poses = optimise(&file.graph)?;
    write(output, &file.to_bytes(&poses))?;

    let mut beside = output.as_os_str().to_owned();
    beside.push(".svg");
    // A device, such as /dev/null, has no place beside it.
    let is_file = output.symlink_metadata().is_ok_and(|metadata| metadata.is_file());
    match picture.or(is_file.then_some(Path::new(&beside))) {
        Some(picture) => write(picture, drawing::svg(&file.graph, &poses).as_bytes()),
        None => Ok(()),
    }
}

fn optimise(graph: &Graph) -> Result<Vec<Motor<f64>>, String> {
    say(&format!("{} poses, {} edges", graph.poses.len(), graph.edges.len()));
    let solution = solver::optimise(graph, |step, cost| match cost {
        0.001..1e12 => say(&format!("step {step}: cost {cost:.7}")),
        _ => say(&format!("step {step}: cost {cost:.6e}")),
    })?;
    if !solution.has_settled {
        let steps = solver::MAX_STEPS;
        eprintln!("warning: the cost still falls after {steps} steps; run again on the result");
    }
    Ok(solution.poses)
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    std::fs::write(path, bytes).map_err(|error| format!("{}: {error}", path.display()))?;
    say(&format!("wrote {}", path.display()));
    Ok(())
}

/// A closed pipe is no reason to leave the files unwritten.
fn say(line: &str) {
    let _ = writeln!(std::io::stdout(), "{line}");
}
