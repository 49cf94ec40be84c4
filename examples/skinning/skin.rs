//! Skinning by blended motors, with four bones for each vertex.

use clifford_algebra::batch::Gather;
use clifford_algebra::pga3::Motor;
use clifford_algebra::{Error, clifford_algebra};

clifford_algebra! {
    fused, B = [[0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], basis = [e0, e1, e2, e3];

    // The layouts of `[f32; 3]` and `pga3::Motor`, so that slices cast.
    struct Point { x: e032, y: e013, z: e021, e123 = 1 }
    struct Bone { x: e32, y: e13, z: e21, w: Id, dx: e10, dy: e20, dz: e30, dw: -e0123 }

    /// A motor and its negative are the same motion, so take the one nearer to `first`.
    fn share(first: Bone, bone: Bone, weight: Scalar) -> Bone {
        bone * (weight * bone.scalar_product(first.reverse()).signum())
    }

    fn skin(
        point: Point,
        a: Bone, b: Bone, c: Bone, d: Bone,
        wa: Scalar, wb: Scalar, wc: Scalar, wd: Scalar,
    ) -> Point {
        let blend = a * wa + share(a, b, wb) + share(a, c, wc) + share(a, d, wd);
        // The blend is not of unit norm. That only scales the image, so it needs no root.
        let image = blend.sandwich(point);
        Point::project_from(image / image.e123)
    }
}

/// The bones of one vertex, each with its weight.
pub type Influences = [(u16, f32); 4];

/// The influences of all vertices, in one array for each of the four, the heaviest first.
#[derive(Debug, Default)]
pub struct Skin {
    bones: [Vec<u16>; 4],
    weights: [Vec<f32>; 4],
}

impl Skin {
    /// Weights may have any sum but zero, and none may be negative. Then no blend is zero.
    pub fn new(vertices: &[Influences]) -> Result<Self, String> {
        let mut skin = Self::default();
        for (vertex, mut influences) in vertices.iter().copied().enumerate() {
            let sum: f32 = influences.iter().map(|&(_, weight)| weight).sum();
            if !sum.is_normal() || influences.iter().any(|&(_, weight)| weight < 0.0) {
                return Err(format!(
                    "vertex {vertex} has weights that give no mean: {influences:?}"
                ));
            }
            influences.sort_by(|a, b| b.1.total_cmp(&a.1));
            for (rank, (bone, weight)) in influences.into_iter().enumerate() {
                skin.bones[rank].push(bone);
                skin.weights[rank].push(weight / sum);
            }
        }
        Ok(skin)
    }

    /// Moves each vertex from `rest` by the blend of its `bones`.
    pub fn deform(
        &self,
        bones: &[Motor<f32>],
        rest: &[[f32; 3]],
        out: &mut [[f32; 3]],
    ) -> Result<(), Error> {
        let bones: &[fused::Bone<f32>] = bytemuck::cast_slice(bones);
        let rest: &[fused::Point<f32>] = bytemuck::cast_slice(rest);
        let out: &mut [fused::Point<f32>] = bytemuck::cast_slice_mut(out);
        let [a, b, c, d] = self.bones.each_ref().map(|indices| Gather::new(bones, indices));
        let [wa, wb, wc, wd] = &self.weights;
        fused::skin_batch(rest, a?, b?, c?, d?, wa, wb, wc, wd, out)
    }
}
