//! The same animation in glam, one character after another.

use clifford_algebra::pga3::Direction;
use glam::{Affine3A, Mat3A, Quat, Vec3A, Vec4};

use crate::animation::{Actor, Affine, FRAMES_PER_SECOND};
use crate::model::Model;

#[derive(Clone, Copy)]
struct Key(Quat, Vec3A, Vec3A);

impl Key {
    fn lerp(self, other: Self, t: f32) -> Self {
        Self(self.0.lerp(other.0, t), self.1.lerp(other.1, t), self.2.lerp(other.2, t))
    }
}

fn sample(track: &[Key], time: f32) -> Key {
    let frames = time * FRAMES_PER_SECOND;
    let frame = (frames as u32 % (track.len() as u32 - 1)) as usize;
    track[frame].lerp(track[frame + 1], frames - frames as u32 as f32)
}

fn vector(direction: Direction<f32>) -> Vec3A {
    Vec3A::from_array(direction.into())
}

fn affine(columns: Affine) -> Affine3A {
    let [x, y, z, offset] = columns.map(vector);
    Affine3A::from_cols(x, y, z, offset)
}

pub struct Crowd {
    nodes: Vec<(Option<usize>, Affine3A, [Vec<Key>; 2])>,
    vertices: Vec<(Vec3A, Vec3A, Vec4, [u16; 4])>,
    actors: Vec<(Actor, Affine3A)>,
    places: Vec<Affine3A>,
    bones: Vec<Affine3A>,
    pub meshes: Vec<Vec<[Vec3A; 2]>>,
}

impl Crowd {
    pub fn new(model: &Model, actors: &[Actor], stands: &[Affine]) -> Self {
        let key = |x: &crate::animation::Key| {
            Key(Quat::from_array(x.rotation.into()), vector(x.translation), vector(x.scale))
        };
        let nodes = model.nodes.iter().map(|x| {
            (
                x.parent,
                affine(x.unbind),
                x.tracks.each_ref().map(|all| all.iter().map(key).collect()),
            )
        });
        let vertices = model.vertices.iter().zip(&model.joints);
        let vertices = vertices.map(|(x, &joints)| {
            (Vec3A::from_array(x.position.into()), vector(x.normal), x.weights.into(), joints)
        });
        Self {
            nodes: nodes.collect(),
            vertices: vertices.collect(),
            actors: actors.iter().copied().zip(stands.iter().copied().map(affine)).collect(),
            places: vec![Affine3A::IDENTITY; model.nodes.len()],
            bones: vec![Affine3A::IDENTITY; actors.len() * model.nodes.len()],
            meshes: vec![vec![[Vec3A::ZERO; 2]; model.vertices.len()]; actors.len()],
        }
    }

    pub fn pose(&mut self) {
        for ((actor, stand), bones) in
            self.actors.iter().zip(self.bones.chunks_mut(self.nodes.len()))
        {
            for (index, (parent, unbind, [first, second])) in self.nodes.iter().enumerate() {
                let Key(rotation, translation, scale) =
                    sample(first, actor.time).lerp(sample(second, actor.time), actor.blend);
                let axes = Mat3A::from_quat(rotation);
                let local = Affine3A::from_cols(
                    axes.x_axis * scale.x,
                    axes.y_axis * scale.y,
                    axes.z_axis * scale.z,
                    translation,
                );
                self.places[index] = parent.map_or(*stand, |parent| self.places[parent]) * local;
                bones[index] = self.places[index] * *unbind;
            }
        }
    }

    pub fn skin(&mut self) {
        for (bones, mesh) in self.bones.chunks(self.nodes.len()).zip(&mut self.meshes) {
            for (&(position, normal, weights, joints), out) in self.vertices.iter().zip(mesh) {
                let [a, b, c, d] = joints.map(|joint| &bones[usize::from(joint)]);
                let matrix3 = a.matrix3 * weights.x
                    + b.matrix3 * weights.y
                    + c.matrix3 * weights.z
                    + d.matrix3 * weights.w;
                let offset = a.translation * weights.x
                    + b.translation * weights.y
                    + c.translation * weights.z
                    + d.translation * weights.w;
                *out = [matrix3 * position + offset, matrix3 * normal];
            }
        }
    }
}
