//! Drops a cloth on some spheres, and draws it. It races the same physics in glam.
//!
//! ```sh
//! cargo run --release --example cloth
//! cargo run --release --example cloth --features wgpu -- --gpu
//! ```

#[path = "../common/canvas.rs"]
mod canvas;
#[cfg(feature = "wgpu")]
mod on_gpu;
mod peer;
mod physics;
#[path = "../common/picture.rs"]
mod picture;
#[path = "../common/race.rs"]
mod race;
mod scene;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use clifford_algebra::batch::{Limited, Soa, Splat};
use clifford_algebra::pga3::Direction;

use race::{Options, Outcome, race};

/// Particles along each edge.
const SIDE: u32 = 64;
const DT: f32 = 1.0 / 2400.0;
/// Folds grow from any difference, so results are compared soon after the cloth has landed.
const LANDED: u32 = 600;

fn main() -> ExitCode {
    race::main(clap::Command::new("cloth").about("Drops a cloth on some spheres"), |_, options| {
        run(options)
    })
}

fn run(Options { picture, limit, is_on_gpu }: Options) -> Outcome<()> {
    let (mut cloth, spheres) = (scene::cloth(SIDE, limit), scene::spheres());
    let mut peer = peer::Cloth::new(&cloth, &spheres);
    for _ in 0..LANDED {
        cloth.step(&spheres, DT)?;
        peer.step(DT);
    }
    race::check(
        cloth.particles.iter().zip(&peer.particles).map(|(a, b)| (a.position.into(), b.position)),
        5e-3,
    )?;
    if is_on_gpu {
        #[cfg(feature = "wgpu")]
        {
            let (gpu, start) = (clifford_algebra::gpu::Gpu::new()?, scene::cloth(SIDE, limit));
            let found = on_gpu::drop_cloth(&gpu, &start, &spheres, DT, LANDED)?;
            race::check(
                found
                    .iter()
                    .zip(&cloth.particles)
                    .map(|(a, b)| (a.position.into(), <[f32; 3]>::from(b.position).into())),
                5e-3,
            )?;
            println!("{gpu:?} agrees with the CPU");
            cloth.particles = on_gpu::drop_cloth(&gpu, &start, &spheres, DT, LANDED + 500)?;
            return picture::save(&picture, &scene::draw(&cloth, SIDE, &spheres));
        }
    }
    for _ in 0..500 {
        cloth.step(&spheres, DT)?;
        peer.step(DT);
    }
    picture::save(&picture, &scene::draw(&cloth, SIDE, &spheres))?;

    println!(
        "{} particles, {} links, {} spheres",
        cloth.particles.len(),
        cloth.links.len(),
        spheres.len()
    );
    race("a whole step", || Ok(cloth.step(&spheres, DT)?), || peer.step(DT))?;
    race("the links alone", || Ok(cloth.pull_links()?), || peer.pull_links())?;
    let (mut columns, mut pulls) =
        (Soa::from(&cloth.particles[..]), Soa::<Direction<f32>>::zeroed(cloth.particles.len()));
    let in_columns =
        || Ok(physics::step_batch(Limited(&mut columns, limit), &mut pulls, &spheres, Splat(DT))?);
    race("the particles alone, in a `Soa`", in_columns, || peer.move_particles(DT))
}
