//! Optimises a graph of poses in the plane or in space, as SLAM does when it closes a loop.
//!
//! ```sh
//! cargo run --release --example pose_graph -- IN.g2o OUT.g2o
//! ```
//!
//! With no arguments it makes a graph of its own. `residual.rs` has the error that it minimises.

mod chordal;
mod drawing;
mod drive;
mod equations;
mod g2o;
mod graph;
mod pose;
mod residual;
mod solver;
#[cfg(test)]
mod tests;
#[path = "../common/text.rs"]
mod text;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clifford_algebra::{pga2, pga3};

use graph::Graph;
use pose::Pose;
use solver::Solution;
use text::Text;

const USAGE: &str = "\
usage: pose_graph [IN.g2o OUT.g2o [PICTURE.svg]]

Writes the graph with its poses optimised, and draws it before and after, by default in OUT.g2o.svg.
It reads VERTEX_SE2 and EDGE_SE2, or VERTEX_SE3:QUAT and EDGE_SE3:QUAT, and FIX.
If it does not converge, it writes the best poses that it has, and fails.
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
    let solution = optimise(&graph)?;
    write(Path::new("pose_graph.svg"), drawing::svg(&graph, &solution.poses).as_bytes())?;
    conclude(&solution)
}

fn convert(input: &Path, output: &Path, picture: Option<&Path>) -> Result<(), String> {
    if picture.is_some_and(|picture| picture == input || picture == output) {
        return Err("the picture would overwrite a graph; give it a name of its own".into());
    }
    let text = Text::read(input)?;
    if g2o::holds::<pga2::Motor<f64>>(&text) {
        rewrite(&g2o::File::<pga2::Motor<f64>>::parse(text)?, output, picture)
    } else {
        rewrite(&g2o::File::<pga3::Motor<f64>>::parse(text)?, output, picture)
    }
}

fn rewrite<P: Pose>(
    file: &g2o::File<P>,
    output: &Path,
    picture: Option<&Path>,
) -> Result<(), String> {
    if let Some(warning) = &file.warning {
        eprintln!("warning: {warning}");
    }
    let solution = optimise(&file.graph)?;
    write(output, &file.to_bytes(&solution.poses))?;

    let mut beside = output.as_os_str().to_owned();
    beside.push(".svg");
    // A device, such as /dev/null, has no place beside it.
    let is_file = output.symlink_metadata().is_ok_and(|metadata| metadata.is_file());
    if let Some(picture) = picture.or(is_file.then_some(Path::new(&beside))) {
        write(picture, drawing::svg(&file.graph, &solution.poses).as_bytes())?;
    }
    conclude(&solution)
}

fn optimise<P: Pose>(graph: &Graph<P>) -> Result<Solution<P>, String> {
    say(&format!("{} poses, {} edges", graph.poses.len(), graph.edges.len()));
    solver::optimise(graph, solver::MAX_STEPS, |name, cost| {
        say(&format!("{name}: {}", described(cost)))
    })
}

fn conclude<P>(solution: &Solution<P>) -> Result<(), String> {
    let cost = described(solution.cost);
    if !solution.has_converged {
        return Err(format!("it has not converged: the poses, with {cost}, are at no minimum"));
    }
    say(&format!("converged: {cost}"));
    Ok(())
}

fn described(cost: f64) -> String {
    match cost {
        0.001..1e12 => format!("cost {cost:.7}"),
        _ => format!("cost {cost:.6e}"),
    }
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
