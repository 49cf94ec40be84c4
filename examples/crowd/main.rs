//! Samples, blends, poses and skins a hundred characters, and draws them. It races the same work in glam.
//!
//! ```sh
//! cargo run --release --example crowd               # a model of its own
//! cargo run --release --example crowd -- MODEL.glb  # or MODEL.gltf
//! cargo run --release --example crowd --features wgpu -- --gpu
//! ```

mod animation;
#[path = "../common/canvas.rs"]
mod canvas;
mod load;
mod model;
#[cfg(feature = "wgpu")]
mod on_gpu;
mod peer;
#[path = "../common/picture.rs"]
mod picture;
#[path = "../common/race.rs"]
mod race;
#[cfg(test)]
mod tests;
mod worm;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Arg, ArgMatches, Command, value_parser};
use clifford_algebra::batch::InstructionSet;
use clifford_algebra::pga3::{Direction, Rotor};
use glam::{DMat3, DVec3, Vec3};

use animation::{Actor, Affine, Crowd};
use canvas::{Canvas, shade};
use model::Model;
use picture::{Color, HEIGHT, WIDTH};
use race::{Options, Outcome, race};

const ROWS: usize = 5;
const COLUMNS: usize = 20;

fn main() -> ExitCode {
    let model = Arg::new("model")
        .value_parser(value_parser!(PathBuf))
        .help("A glTF file with a skinned mesh");
    race::main(Command::new("crowd").about("Animates a hundred characters").arg(model), run)
}

fn run(matches: &ArgMatches, Options { picture, limit, is_on_gpu }: Options) -> Outcome<()> {
    let mut model = matches
        .get_one::<PathBuf>("model")
        .map_or_else(|| Ok(worm::worm()), |path| load::read(path))?;
    model.fill_in_normals();
    let (actors, stands) = cast(size(&model)?);
    // glam gets the mesh as it is, since runs would only add to its vertices.
    let (mut peer, count) = (peer::Crowd::new(&model, &actors, &stands), model.vertices.len());
    let (corners, model) = (model.triangles.concat(), model.in_runs());
    let mut crowd = Crowd::new(&model, &actors, &stands, limit);

    println!(
        "{} characters, each with {} nodes and {count} vertices",
        actors.len(),
        model.nodes.len()
    );
    let ours = |crowd: &mut Crowd<'_>| crowd.pose().and_then(|()| crowd.skin());
    race("a whole frame", || Ok(ours(&mut crowd)?), || (peer.pose(), peer.skin()).1)?;
    race("the poses alone", || Ok(crowd.pose()?), || peer.pose())?;
    if is_on_gpu {
        #[cfg(feature = "wgpu")]
        {
            let gpu = clifford_algebra::gpu::Gpu::new()?;
            let skinned = on_gpu::frame(&gpu, &model, &actors, &stands)?;
            crowd.meshes = skinned.chunks(model.vertices.len()).map(Into::into).collect();
            println!("the frame that is checked and drawn comes from {gpu:?}");
        }
    }
    check(&crowd, &model, &peer, &corners)?;
    picture::save(&picture, &draw(&crowd, &model))
}

/// Compares the position and the normal at each corner. `corners` has those of the `peer`'s triangles.
fn check(crowd: &Crowd<'_>, model: &Model, peer: &peer::Crowd, corners: &[usize]) -> Outcome<()> {
    let pairs = crowd.meshes.iter().zip(&peer.meshes).flat_map(|(ours, theirs)| {
        let ours = model.triangles.as_flattened().iter().flat_map(|&corner| ours.get(corner));
        ours.zip(corners).flat_map(|((position, normal), &corner)| {
            [position.into(), normal.into()].into_iter().zip(theirs[corner])
        })
    });
    race::check(pairs, 1e-3)
}

/// The longest side of the box around the model, in its first frame.
fn size(model: &Model) -> Outcome<f32> {
    let stand = [Direction::X, Direction::Y, Direction::Z, Direction::ZERO];
    let mut alone =
        Crowd::new(model, &[Actor { time: 0.0, blend: 0.0 }], &[stand], InstructionSet::Avx512);
    alone.pose().and_then(|()| alone.skin())?;
    let points = || alone.meshes[0].iter().map(|vertex| Vec3::from_array(vertex.0.into()));
    let size =
        (points().fold(Vec3::MIN, Vec3::max) - points().fold(Vec3::MAX, Vec3::min)).max_element();
    if size.is_normal() && size > 0.0 && points().all(Vec3::is_finite) {
        Ok(size)
    } else {
        Err("the skinned mesh has no finite size".into())
    }
}

/// Each character has its own time, blend, heading and height. They stand one apart.
fn cast(size: f32) -> (Vec<Actor>, Vec<Affine>) {
    let mut rng = fastrand::Rng::with_seed(1);
    let member = |index: usize| {
        let (heading, scale) = (
            Rotor::from_axis_angle([0.0, 1.0, 0.0], 2.4 * rng.f32() - 1.2),
            (1.2 + 0.5 * rng.f32()) / size,
        );
        let [x, y, z] =
            [Direction::X, Direction::Y, Direction::Z].map(|axis| heading.transform(axis) * scale);
        let (across, back) =
            ((index % COLUMNS) as f32 - (COLUMNS - 1) as f32 / 2.0, (index / COLUMNS) as f32);
        (
            Actor { time: 10.0 * rng.f32(), blend: rng.f32() },
            [x, y, z, Direction::new(across, 0.0, -3.6 * back)],
        )
    };
    (0..ROWS * COLUMNS).map(member).unzip()
}

fn draw(crowd: &Crowd<'_>, model: &Model) -> Vec<Color> {
    let (mut canvas, view) = (Canvas::new(), DMat3::from_rotation_x(0.52));
    let seen = |coordinates: [f32; 3]| view * Vec3::from_array(coordinates).as_dvec3();
    for (index, mesh) in crowd.meshes.iter().enumerate() {
        let paint = Color::new(0.85, 0.25, 0.04)
            .lerp(Color::new(0.03, 0.25, 0.7), (index * 37 % 100) as f64 / 99.0);
        let corners = Vec::from_iter(mesh.iter().map(|(position, normal)| {
            let pixel = seen(position.into()) * DVec3::new(45.0, -45.0, 45.0)
                + DVec3::new(WIDTH as f64 / 2.0, HEIGHT as f64 - 30.0, 0.0);
            (pixel, shade(paint, seen(normal.into()).normalize_or_zero()))
        }));
        model
            .triangles
            .iter()
            .for_each(|triangle| canvas.fill(triangle.map(|corner| corners[corner])));
    }
    canvas.pixels()
}
