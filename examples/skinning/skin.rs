//! Skinning by blended motors, on the arrays that a glTF file holds.

use clifford_algebra::batch::Gather;
use clifford_algebra::pga3::{self, Motor, Point};
use clifford_algebra::{Error, fuse};

/// `None` if the weights give no mean.
#[fuse(pga3)]
fn skin(position: Point<f32>, bones: [Motor<f32>; 4], weights: [f32; 4]) -> Option<Point<f32>> {
    Some(Motor::blend(bones.into_iter().zip(weights))?.transform(position))
}

/// The four bones of each vertex, and their weights.
#[derive(Debug, Default)]
pub struct Skin {
    pub joints: Vec<[u16; 4]>,
    pub weights: Vec<[f32; 4]>,
}

/// The bones of one vertex, each with its weight.
pub type Influences = [(u16, f32); 4];

impl Skin {
    pub fn new(vertices: &[Influences]) -> Self {
        let split = |of: &Influences| (of.map(|(joint, _)| joint), of.map(|(_, weight)| weight));
        let (joints, weights) = vertices.iter().map(split).unzip();
        Self { joints, weights }
    }

    /// Moves each vertex from `rest` by the blend of its `bones`.
    pub fn deform(
        &self,
        bones: &[Motor<f32>],
        rest: &[[f32; 3]],
        out: &mut [[f32; 3]],
    ) -> Result<(), Error> {
        skin_batch(rest, Gather::new(bones, &self.joints)?, &self.weights, out)
    }
}
