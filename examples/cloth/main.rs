//! Drops a cloth on some spheres, and draws it. It races the same physics in glam.
//!
//! ```sh
//! cargo run --release --example cloth
//! ```

#[path = "../common/canvas.rs"]
mod canvas;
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

fn main() -> ExitCode {
    race::main(clap::Command::new("cloth").about("Drops a cloth on some spheres"), |_, options| {
        run(options)
    })
}

fn run(Options { picture, limit }: Options) -> Outcome<()> {
    let (mut cloth, spheres) = (scene::cloth(SIDE, limit), scene::spheres());
    let mut peer = peer::Cloth::new(&cloth, &spheres);
    // Folds grow from any difference, so the two are compared soon after the cloth has landed.
    for _ in 0..600 {
        cloth.step(&spheres, DT)?;
        peer.step(DT);
    }
    race::check(
        cloth.particles.iter().zip(&peer.particles).map(|(a, b)| (a.position.into(), b.position)),
        5e-3,
    )?;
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
