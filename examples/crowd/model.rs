//! A skinned mesh with two clips, ready to animate.

use std::collections::{BTreeMap, BTreeSet};

use clifford_algebra::pga3::Direction;
use glam::Vec3;

use crate::animation::{Affine, Key, Vertex};

/// A batch is fastest where as many vertices in a row have the same bones, or any multiple.
const RUN: usize = 16;

pub struct Node {
    /// It comes before this one.
    pub parent: Option<usize>,
    /// From the mesh at rest into the node's frame.
    pub unbind: Affine,
    /// For each clip, a key for each frame.
    pub tracks: [Vec<Key>; 2],
}

pub struct Model {
    pub nodes: Vec<Node>,
    pub vertices: Vec<Vertex>,
    /// For each vertex, the nodes that its weights are for.
    pub joints: Vec<[u16; 4]>,
    pub triangles: Vec<[usize; 3]>,
}

impl Model {
    /// Gives each vertex that has no normal the mean of those of its triangles.
    pub fn fill_in_normals(&mut self) {
        let mut sums = vec![Vec3::ZERO; self.vertices.len()];
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|i| Vec3::from_array(self.vertices[i].position.into()));
            triangle.iter().for_each(|&i| sums[i] += (b - a).cross(c - a));
        }
        for (vertex, sum) in
            self.vertices.iter_mut().zip(sums).filter(|x| x.0.normal == Direction::ZERO)
        {
            vertex.normal = sum.normalize_or(Vec3::Y).to_array().into();
        }
    }

    /// The same mesh in long runs of vertices with the same four bones, some with the weight zero.
    pub fn in_runs(self) -> Self {
        let needs = |index: usize| {
            let pairs = self.joints[index].into_iter().zip(self.vertices[index].weights);
            BTreeSet::from_iter(pairs.filter(|pair| pair.1 != 0.0).map(|pair| pair.0))
        };
        let mut by_needs: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (index, needs) in (0..self.vertices.len()).map(needs).enumerate() {
            by_needs.entry((4 - needs.len(), needs)).or_default().push(index);
        }
        let mut runs: Vec<(BTreeSet<u16>, Vec<usize>)> = Vec::new();
        for ((_, needs), members) in by_needs {
            let fitting = runs.iter_mut().filter(|run| (&run.0 | &needs).len() <= 4);
            match fitting.min_by_key(|run| (needs.difference(&run.0).count(), run.1.len())) {
                Some(run) => *run = (&run.0 | &needs, [&run.1[..], &members].concat()),
                None => runs.push((needs, members)),
            }
        }

        let (mut vertices, mut joints, mut places) =
            (Vec::new(), Vec::new(), vec![0; self.vertices.len()]);
        for (bones, members) in runs {
            let bones: [Option<u16>; 4] = std::array::from_fn(|i| bones.iter().copied().nth(i));
            // The last vertex fills the run up.
            for place in 0..members.len().next_multiple_of(RUN) {
                let index = members[place.min(members.len() - 1)];
                let pairs = || self.joints[index].into_iter().zip(self.vertices[index].weights);
                let weights = bones.map(|bone| {
                    pairs().filter(|pair| Some(pair.0) == bone).map(|pair| pair.1).sum()
                });
                places[index] = vertices.len();
                vertices.push(Vertex { weights, ..self.vertices[index] });
                joints.push(bones.map(Option::unwrap_or_default));
            }
        }
        let triangles = self.triangles.iter().map(|triangle| triangle.map(|i| places[i])).collect();
        Self { nodes: self.nodes, vertices, joints, triangles }
    }
}
