//! Moves a mesh through every pose of a camera path, and writes it at the last pose.
//!
//! ```sh
//! cargo run --release --example point_cloud -- IN.obj TRAJECTORY.txt OUT.obj
//! ```
//!
//! With no arguments it moves a torus along a helix and writes nothing.

mod cells;
mod header;
mod mesh;
#[path = "../common/text.rs"]
mod text;
mod trajectory;

use std::error::Error;
use std::f64::consts::TAU;
use std::hint::black_box;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use clifford_algebra::batch::InstructionSet;
use clifford_algebra::pga3::Motor;
use glam::{Affine3A, DQuat, DVec3, Vec3};

use mesh::Mesh;
use text::Text;
use trajectory::{Pose, Trajectory};

const USAGE: &str = "usage: point_cloud [IN.obj TRAJECTORY.txt OUT.obj]";

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let report = match &paths[..] {
        [] => race(&torus(), &helix()),
        [help] if help.as_os_str() == "--help" || help.as_os_str() == "-h" => Ok(USAGE.to_owned()),
        [mesh, trajectory, out] => convert(mesh, trajectory, out),
        _ => Err(USAGE.into()),
    };
    match report {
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

fn convert(mesh: &Path, trajectory: &Path, out: &Path) -> Result<String, Box<dyn Error>> {
    let mut mesh = Mesh::parse(&Text::read(mesh)?)?;
    let Trajectory { poses, warnings } = Trajectory::parse(&Text::read(trajectory)?)?;
    for warning in warnings {
        eprintln!("warning: {warning}");
    }
    let report = race(&mesh.vertices, &poses)?;
    // The file gets double precision, so that surveyed coordinates keep their digits.
    mesh.transform(poses.last().ok_or("the trajectory has no poses")?)?;
    std::fs::write(out, mesh.to_bytes()).map_err(|error| format!("{}: {error}", out.display()))?;
    Ok(format!("{report}\nwrote {}", out.display()))
}

/// Moves the points through every pose in `f32`, with motors and with glam.
fn race(points: &[[f64; 3]], poses: &[Pose]) -> Result<String, Box<dyn Error>> {
    let points: Vec<[f32; 3]> = points.iter().map(|point| point.map(|x| x as f32)).collect();
    let motors: Vec<Motor<f32>> =
        poses.iter().map(|pose| pose.motor().map(|&x| x as f32)).collect();
    let affine = |pose: &Pose| {
        let (rotation, translation) =
            (DQuat::from_array(pose.rotation), DVec3::from(pose.translation));
        Affine3A::from_rotation_translation(rotation.as_quat(), translation.as_vec3())
    };
    let affines: Vec<Affine3A> = poses.iter().map(affine).collect();
    let (mut ours, mut theirs) = (points.clone(), points.clone());

    let start = Instant::now();
    for motor in &motors {
        motor.transform_points(&points, black_box(&mut ours))?;
    }
    let our_time = start.elapsed().as_secs_f64();

    let start = Instant::now();
    for affine in &affines {
        for (point, out) in points.iter().zip(black_box(&mut theirs)) {
            *out = affine.transform_point3(Vec3::from(*point)).into();
        }
    }
    let their_time = start.elapsed().as_secs_f64();

    let pairs = ours.as_flattened().iter().zip(theirs.as_flattened());
    // Unlike `max`, this order keeps the NaN of a coordinate that is too large for `f32`.
    let difference = pairs.map(|(a, b)| (a - b).abs()).max_by(f32::total_cmp).unwrap_or(0.0);
    let millions = points.len() as f64 * poses.len() as f64 / 1e6;
    Ok(format!(
        "{} points through {} poses\n\
         clifford-algebra {:7.0} million points a second ({:?})\n\
         glam Affine3A    {:7.0} million points a second\n\
         speed-up {:.1}x; the results differ by at most {difference:.1e}",
        points.len(),
        poses.len(),
        millions / our_time,
        InstructionSet::detect(),
        millions / their_time,
        their_time / our_time,
    ))
}

fn torus() -> Vec<[f64; 3]> {
    const RINGS: u32 = 256;
    const SIDES: u32 = 128;
    let point = |index: u32| {
        let around = TAU * f64::from(index / SIDES) / f64::from(RINGS);
        let across = TAU * f64::from(index % SIDES) / f64::from(SIDES);
        let radius = 1.0 + 0.3 * across.cos();
        [radius * around.cos(), radius * around.sin(), 0.3 * across.sin()]
    };
    (0..RINGS * SIDES).map(point).collect()
}

fn helix() -> Vec<Pose> {
    let pose = |step: u32| {
        let angle = f64::from(step) / 100.0;
        let (sin, cos) = (angle / 2.0).sin_cos();
        Pose {
            translation: [angle.cos(), angle.sin(), angle / 10.0],
            rotation: [0.0, 0.0, sin, cos],
        }
    };
    (0..3000).map(pose).collect()
}
