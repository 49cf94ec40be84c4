//! Twists and bends a limb, and draws it twice: left by blended matrices, right by blended motors.
//!
//! ```sh
//! cargo run --release --example skinning -- skinning.png
//! ```
//!
//! A mean of matrices is no rigid motion, so the joint collapses. A mean of motors is one.

#[path = "../common/canvas.rs"]
mod canvas;
#[path = "../common/command.rs"]
mod command;
mod drawing;
mod limb;
#[path = "../common/picture.rs"]
mod picture;
mod skin;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::process::ExitCode;

use clifford_algebra::pga3::Motor;
use glam::{Affine3A, DVec2, Quat, Vec3};

use canvas::Canvas;
use picture::Color;
use skin::{Influences, Skin};

fn main() -> ExitCode {
    command::main("skinning", draw)
}

fn draw() -> Result<Vec<Color>, Box<dyn Error>> {
    let rest = limb::vertices();
    let influences: Vec<Influences> = rest.iter().copied().map(limb::influences).collect();
    let skin = Skin::new(&influences);

    let twisted = limb::pose([1.0, 0.0, 0.0], 170_f32.to_radians());
    let bent_and_twisted = limb::pose([0.0, 0.0, -1.0], 70_f32.to_radians())
        .into_iter()
        .zip(limb::pose([1.0, 0.0, 0.0], 110_f32.to_radians()))
        .map(|(bend, twist)| bend * twist);

    let (mut canvas, mut moved) = (Canvas::new(), rest.clone());
    for (bones, y) in [(twisted, 88.0), (bent_and_twisted.collect(), 254.0)] {
        let linear = blend_matrices(&bones, &influences, &rest);
        drawing::limb(&mut canvas, &linear, DVec2::new(245.0, y), Color::new(0.8, 0.16, 0.04));
        skin.deform(&bones, &rest, &mut moved)?;
        drawing::limb(&mut canvas, &moved, DVec2::new(715.0, y), Color::new(0.02, 0.2, 0.62));
    }
    Ok(canvas.pixels())
}

/// Linear blending, as most engines do it.
fn blend_matrices(
    bones: &[Motor<f32>],
    influences: &[Influences],
    rest: &[[f32; 3]],
) -> Vec<[f32; 3]> {
    let matrix = |bone: &Motor<f32>| {
        let rotation = Quat::from_array(bone.rotation().into());
        Affine3A::from_rotation_translation(rotation, bone.translation().into())
    };
    let matrices: Vec<Affine3A> = bones.iter().map(matrix).collect();
    let vertex = |(influences, &point): (&Influences, &[f32; 3])| {
        let image = |bone: u16| matrices[usize::from(bone)].transform_point3(point.into());
        influences.iter().map(|&(bone, weight)| image(bone) * weight).sum::<Vec3>().into()
    };
    influences.iter().zip(rest).map(vertex).collect()
}
