//! The recipe for skinning. `compile_cost.py` builds it with and without the second layout.

use clifford_algebra::batch::{Gather, Padded};
use clifford_algebra::pga3::{self, Direction, Motor, Point};
use clifford_algebra::{Error, fuse};

#[fuse(pga3)]
fn skin(
    position: Point<f32>,
    normal: Direction<f32>,
    bones: [Motor<f32>; 4],
    weights: [f32; 4],
) -> (Point<f32>, Direction<f32>) {
    let motor = Motor::blend(bones.into_iter().zip(weights)).unwrap_or(Motor::IDENTITY);
    (motor.transform(position), motor.transform(normal))
}

type Bones<'a> = Gather<'a, Motor<f32>, [u16; 4]>;

pub fn arrays(
    [positions, normals]: [&[[f32; 3]]; 2],
    (bones, weights): (Bones<'_>, &[[f32; 4]]),
    [moved, turned]: [&mut [[f32; 3]]; 2],
) -> Result<(), Error> {
    skin_batch(positions, normals, bones, weights, (moved, turned))
}

// A second layout

pub fn padded(
    [positions, normals]: [&[[f32; 4]]; 2],
    (bones, weights): (Bones<'_>, &[[f32; 4]]),
    [moved, turned]: [&mut [[f32; 4]]; 2],
) -> Result<(), Error> {
    skin_batch(Padded(positions), Padded(normals), bones, weights, (Padded(moved), Padded(turned)))
}
