//! The same frame on a GPU. One call skins all characters.

use clifford_algebra::gpu::{Error, Gather, Gpu, Scatter, Splat};
use clifford_algebra::pga3::{Direction, Point};

use crate::animation::{Actor, Affine, kernels};
use crate::model::Model;

/// A position and a normal.
type Skinned = (Point<f32>, Direction<f32>);

/// Each vertex, for one character after another.
pub fn frame(
    gpu: &Gpu,
    model: &Model,
    actors: &[Actor],
    stands: &[Affine],
) -> Result<Vec<Skinned>, Error> {
    let starts = || (0..actors.len()).map(|actor| (actor * model.nodes.len()) as u32);
    let mut bones = gpu.zeroed::<Affine>(actors.len() * model.nodes.len())?;
    let (cast, mut places) = (gpu.upload(actors)?, vec![gpu.upload(stands)?]);
    for (index, node) in (0..).zip(&model.nodes) {
        let (parent, mut place) =
            (&places[node.parent.map_or(0, |parent| 1 + parent)], gpu.zeroed(actors.len())?);
        let (first, second) = (gpu.upload(&node.tracks[0])?, gpu.upload(&node.tracks[1])?);
        let own = gpu.upload(&Vec::from_iter(starts().map(|start| start + index)))?;
        kernels::pose_gpu(
            gpu,
            &cast,
            parent,
            Splat(node.unbind),
            &first,
            &second,
            (&mut place, Scatter::store(&mut bones, &own)),
        )?;
        places.push(place);
    }

    let joints = starts().flat_map(|start| {
        model.joints.iter().map(move |all| all.map(|joint| start + u32::from(joint)))
    });
    let (vertices, joints) = (gpu.upload(&model.vertices)?, gpu.upload(&Vec::from_iter(joints))?);
    let which = gpu.upload(&Vec::from_iter(starts().flat_map(|_| 0..vertices.len() as u32)))?;
    let mut skinned = gpu.zeroed(which.len())?;
    kernels::skin_gpu(
        gpu,
        Gather::new(&vertices, &which),
        Gather::new(&bones, &joints),
        &mut skinned,
    )?;
    gpu.download(&skinned)
}
