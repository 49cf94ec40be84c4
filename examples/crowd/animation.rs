//! Poses and skins the characters. Poses have a character in each lane, and the skin a vertex.

use clifford_algebra::batch::{Gather, InstructionSet, Limited, Scatter, Soa, Splat};
use clifford_algebra::pga3::{self, Direction, Point};
use clifford_algebra::{Error, fuse};

use crate::model::Model;
pub use kernels::{Actor, Affine, FRAMES_PER_SECOND, Key, Vertex};

#[fuse(pga3, gpu)]
pub mod kernels {
    use clifford_algebra::pga3::*;

    pub const FRAMES_PER_SECOND: f32 = 60.0;

    /// The images of the three axes, and then an offset. A scale may differ from axis to axis.
    pub type Affine = [Direction<f32>; 4];

    /// A node in its parent's frame.
    #[derive(Clone, Copy, Debug)]
    pub struct Key {
        pub rotation: Rotor<f32>,
        pub translation: Direction<f32>,
        pub scale: Direction<f32>,
    }

    #[derive(Clone, Copy, Debug)]
    pub struct Actor {
        /// Seconds, from zero on.
        pub time: f32,
        /// The share of the second clip.
        pub blend: f32,
    }

    #[derive(Clone, Copy, Debug)]
    pub struct Vertex {
        pub position: Point<f32>,
        pub normal: Direction<f32>,
        pub weights: [f32; 4],
    }

    impl Key {
        fn lerp(self, other: Self, t: f32) -> Self {
            let (translation, scale) =
                (self.translation.lerp(other.translation, t), self.scale.lerp(other.scale, t));
            Self { rotation: self.rotation.lerp(other.rotation, t), translation, scale }
        }

        fn to_affine(self) -> Affine {
            let Self { rotation, translation, scale } = self;
            let [x, y, z] =
                [Direction::X, Direction::Y, Direction::Z].map(|axis| rotation.transform(axis));
            [x * scale.x, y * scale.y, z * scale.z, translation]
        }
    }

    /// A track has at least two keys, and starts again after its last.
    fn sample(track: &[Key], time: f32) -> Key {
        let frames = time * FRAMES_PER_SECOND;
        let frame = (frames as u32 % (track.len() as u32 - 1)) as usize;
        track[frame].lerp(track[frame + 1], frames.fract())
    }

    fn turned(map: Affine, v: Direction<f32>) -> Direction<f32> {
        map[0] * v.x + map[1] * v.y + map[2] * v.z
    }

    fn after(a: Affine, b: Affine) -> Affine {
        [turned(a, b[0]), turned(a, b[1]), turned(a, b[2]), turned(a, b[3]) + a[3]]
    }

    /// Where a node is, and how it moves the vertices that are bound to it.
    pub fn pose(
        actor: Actor,
        parent: Affine,
        unbind: Affine,
        first: &[Key],
        second: &[Key],
    ) -> (Affine, Affine) {
        let local = sample(first, actor.time).lerp(sample(second, actor.time), actor.blend);
        let placed = after(parent, local.to_affine());
        (placed, after(placed, unbind))
    }

    pub fn skin(vertex: &Vertex, bones: [Affine; 4]) -> (Point<f32>, Direction<f32>) {
        let column = |i: usize| {
            bones.iter().zip(vertex.weights).map(|(bone, weight)| bone[i] * weight).sum()
        };
        let mean: Affine = std::array::from_fn(column);
        let origin = Point::<f32>::ORIGIN;
        let position = origin + turned(mean, vertex.position - origin) + mean[3];
        (position, turned(mean, vertex.normal))
    }
}

pub struct Crowd<'a> {
    model: &'a Model,
    actors: Soa<Actor>,
    vertices: Soa<Vertex>,
    /// Where each character stands, and then where each of its nodes is.
    places: Vec<Soa<Affine>>,
    /// For each character, a bone for each node.
    bones: Vec<Affine>,
    /// Where the bones of each character start.
    starts: Vec<u32>,
    /// For each character, the position and the normal of each vertex.
    pub meshes: Vec<Soa<(Point<f32>, Direction<f32>)>>,
    limit: InstructionSet,
}

impl<'a> Crowd<'a> {
    pub fn new(
        model: &'a Model,
        actors: &[Actor],
        stands: &[Affine],
        limit: InstructionSet,
    ) -> Self {
        let mesh =
            Soa::from_iter(model.vertices.iter().map(|vertex| (vertex.position, vertex.normal)));
        Self {
            model,
            actors: actors.into(),
            vertices: model.vertices[..].into(),
            places: vec![stands.into(); 1 + model.nodes.len()],
            bones: vec![[Direction::ZERO; 4]; actors.len() * model.nodes.len()],
            starts: (0..actors.len()).map(|actor| (actor * model.nodes.len()) as u32).collect(),
            meshes: vec![mesh; actors.len()],
            limit,
        }
    }

    pub fn pose(&mut self) -> Result<(), Error> {
        for (index, node) in self.model.nodes.iter().enumerate() {
            let (earlier, later) = self.places.split_at_mut(1 + index);
            let (parent, [first, second]) =
                (&earlier[node.parent.map_or(0, |parent| 1 + parent)], &node.tracks);
            let out = (&mut later[0], Scatter::store(&mut self.bones[index..], &self.starts)?);
            kernels::pose_batch(
                &self.actors,
                parent,
                Splat(node.unbind),
                first,
                second,
                Limited(out, self.limit),
            )?;
        }
        Ok(())
    }

    pub fn skin(&mut self) -> Result<(), Error> {
        for (bones, mesh) in self.bones.chunks(self.model.nodes.len()).zip(&mut self.meshes) {
            kernels::skin_batch(
                &self.vertices,
                Gather::new(bones, &self.model.joints)?,
                Limited(mesh, self.limit),
            )?;
        }
        Ok(())
    }
}
