//! Reads the first skinned mesh of a glTF file, with its first and its last animation.

use std::path::Path;

use clifford_algebra::pga3::Direction;
use glam::{Quat, Vec3, Vec4};
use gltf::accessor::{DataType, Dimensions};
use gltf::animation::util::ReadOutputs;
use gltf::animation::{Channel, Interpolation, Property};
use gltf::{Accessor, Semantic, buffer};

use crate::animation::{FRAMES_PER_SECOND, Key, Vertex};
use crate::model::{Model, Node};
use crate::race::Outcome;

/// The most keys of all nodes in a clip, and the most values of an accessor.
const MOST: usize = 1 << 22;
const SMALL_INTEGERS: &[DataType] = &[DataType::U8, DataType::U16];

pub fn read(path: &Path) -> Outcome<Model> {
    let model = || parse(&std::fs::read(path)?, path.parent());
    model().map_err(|error| format!("{}: {error}", path.display()).into())
}

/// `folder` has the files that it names.
pub fn parse(bytes: &[u8], folder: Option<&Path>) -> Outcome<Model> {
    // The crate takes this length on trust, and panics where an index is wrong before it has checked that.
    if let [b'g', b'l', b'T', b'F', _, _, _, _, ..12, 0, 0, 0, ..] = bytes {
        return Err("the header gives a length that is too short".into());
    }
    let gltf::Gltf { document, blob } = gltf::Gltf::from_slice_without_validation(
        bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes),
    )?;
    let json = document.into_json();
    let mut attributes =
        json.meshes.iter().flat_map(|mesh| &mesh.primitives).flat_map(|x| x.attributes.values());
    let mut targets =
        json.animations.iter().flat_map(|clip| &clip.channels).map(|channel| &channel.target);
    if attributes.any(|index| index.value() >= json.accessors.len()) {
        return Err("a mesh names an accessor that is not there".into());
    } else if targets.any(|x| {
        x.node.value() >= json.nodes.len() || x.path == gltf::json::validation::Checked::Invalid
    }) {
        return Err("an animation names a node or a property that is not there".into());
    }
    let document = gltf::Document::from_json(json)?;
    let file = File { buffers: gltf::import_buffers(&document, folder, blob)? };
    let (mesh, skin) = document
        .nodes()
        .find_map(|node| node.mesh().zip(node.skin()))
        .ok_or("it has no skinned mesh")?;

    let order = parents_first(&document)?;
    let place = |node: usize| order.iter().position(|x| x.0.index() == node);
    let clips = [document.animations().next(), document.animations().last()];
    let clips = clips.map(|clip| {
        clip.iter()
            .flat_map(gltf::Animation::channels)
            .map(|x| file.curve(&x))
            .collect::<Outcome<Vec<_>>>()
    });
    let [first, second] = clips;
    let clips = [first?, second?];
    let mut nodes = Vec::new();
    for (node, parent) in &order {
        let tracks = [track(node, &clips[0], order.len())?, track(node, &clips[1], order.len())?];
        let unbind = [Direction::X, Direction::Y, Direction::Z, Direction::ZERO];
        nodes.push(Node { parent: *parent, unbind, tracks });
    }

    let joints =
        skin.joints().map(|joint| place(joint.index()).and_then(|x| u16::try_from(x).ok()));
    let joints: Vec<u16> = joints
        .collect::<Option<_>>()
        .ok_or("a joint is inside a cycle of nodes, or there are too many")?;
    file.check(skin.inverse_bind_matrices(), Dimensions::Mat4, &[DataType::F32])?;
    for (&joint, columns) in joints
        .iter()
        .zip(skin.reader(|x| file.data(x)).read_inverse_bind_matrices().into_iter().flatten())
    {
        nodes[usize::from(joint)].unbind = columns.map(|[x, y, z, _]| Direction::new(x, y, z));
    }
    let mut model =
        Model { nodes, vertices: Vec::new(), joints: Vec::new(), triangles: Vec::new() };
    mesh.primitives().try_for_each(|primitive| file.add(&primitive, &joints, &mut model))?;
    Ok(model)
}

/// Each node with the place of its parent.
fn parents_first(document: &gltf::Document) -> Outcome<Vec<(gltf::Node<'_>, Option<usize>)>> {
    let mut parents = vec![0; document.nodes().len()];
    document.nodes().flat_map(|node| node.children()).for_each(|child| parents[child.index()] += 1);
    if let Some(node) = parents.iter().position(|&count| count > 1) {
        return Err(format!("node {node} has two parents").into());
    }
    let mut order = Vec::from_iter(
        document.nodes().filter(|node| parents[node.index()] == 0).map(|node| (node, None)),
    );
    let mut next = 0;
    while let Some((node, _)) = order.get(next).cloned() {
        order.extend(node.children().map(|child| (child, Some(next))));
        next += 1;
    }
    Ok(order)
}

struct File {
    buffers: Vec<buffer::Data>,
}

impl File {
    fn data(&self, buffer: gltf::Buffer<'_>) -> Option<&[u8]> {
        self.buffers.get(buffer.index()).map(|data| &data[..])
    }

    /// The crate's readers panic on an accessor of another form.
    fn check(
        &self,
        accessor: Option<Accessor<'_>>,
        form: Dimensions,
        types: &[DataType],
    ) -> Outcome<()> {
        let Some(accessor) = accessor else { return Ok(()) };
        let (index, count, size) = (accessor.index(), accessor.count(), accessor.size());
        let fits = |view: buffer::View<'_>| {
            let (stride, room) =
                (view.stride().unwrap_or(size), self.data(view.buffer()).map_or(0, <[u8]>::len));
            stride >= size
                && accessor.offset().saturating_add(stride * (count - 1) + size) <= view.length()
                && view.offset().saturating_add(view.length()) <= room
        };
        if accessor.dimensions() != form || !types.contains(&accessor.data_type()) {
            Err(format!("accessor {index} must be a {form:?} of one of {types:?}").into())
        } else if accessor.sparse().is_some() {
            Err(format!("accessor {index} is sparse, which this example cannot read").into())
        } else if !(1..=MOST).contains(&count) || !accessor.view().is_some_and(fits) {
            Err(format!("accessor {index} is empty, too long, or not inside its buffer").into())
        } else {
            Ok(())
        }
    }

    /// `nodes` has the node of each joint of the skin.
    fn add(
        &self,
        primitive: &gltf::Primitive<'_>,
        nodes: &[u16],
        model: &mut Model,
    ) -> Outcome<()> {
        if primitive.mode() != gltf::mesh::Mode::Triangles
            || primitive.get(&Semantic::Joints(1)).is_some()
        {
            return Err(
                "this example reads only lists of triangles, with up to four joints for a vertex"
                    .into(),
            );
        }
        self.check(primitive.get(&Semantic::Positions), Dimensions::Vec3, &[DataType::F32])?;
        self.check(primitive.get(&Semantic::Normals), Dimensions::Vec3, &[DataType::F32])?;
        self.check(primitive.get(&Semantic::Joints(0)), Dimensions::Vec4, SMALL_INTEGERS)?;
        self.check(
            primitive.get(&Semantic::Weights(0)),
            Dimensions::Vec4,
            &[SMALL_INTEGERS, &[DataType::F32]].concat(),
        )?;
        self.check(
            primitive.indices(),
            Dimensions::Scalar,
            &[SMALL_INTEGERS, &[DataType::U32]].concat(),
        )?;

        let (reader, first) = (primitive.reader(|x| self.data(x)), model.vertices.len());
        let mut normals = reader.read_normals().into_iter().flatten();
        let joints = reader.read_joints(0).into_iter().flat_map(|x| x.into_u16());
        let mut influences =
            joints.zip(reader.read_weights(0).into_iter().flat_map(|x| x.into_f32()));
        for (index, position) in reader.read_positions().into_iter().flatten().enumerate() {
            let (joints, weights) =
                influences.next().ok_or(format!("vertex {index} has no joints or no weights"))?;
            let normal = normals.next().unwrap_or_default();
            if !position.iter().chain(&normal).chain(&weights).all(|x| x.is_finite()) {
                return Err(format!("vertex {index} has a number that is not finite").into());
            } else if let Some(joint) =
                joints.into_iter().find(|&joint| usize::from(joint) >= nodes.len())
            {
                return Err(format!(
                    "vertex {index} has the joint {joint}, and the skin has only {}",
                    nodes.len()
                )
                .into());
            }
            model.vertices.push(Vertex {
                position: position.into(),
                normal: normal.into(),
                weights,
            });
            model.joints.push(joints.map(|joint| nodes[usize::from(joint)]));
        }
        let corners: Vec<usize> = match reader.read_indices() {
            Some(indices) => indices.into_u32().map(|index| first + index as usize).collect(),
            None => (first..model.vertices.len()).collect(),
        };
        if corners.iter().any(|&corner| corner >= model.vertices.len()) {
            return Err("a triangle names a vertex that is not there".into());
        }
        model.triangles.extend(corners.as_chunks().0);
        Ok(())
    }

    fn curve(&self, channel: &Channel<'_>) -> Outcome<Curve> {
        let (sampler, property) = (channel.sampler(), channel.target().property());
        let (form, types) = match property {
            Property::Rotation => (
                Dimensions::Vec4,
                &[DataType::F32, DataType::I8, DataType::I16, DataType::U8, DataType::U16][..],
            ),
            Property::MorphTargetWeights => {
                return Err("this example cannot animate morph targets".into());
            }
            _ => (Dimensions::Vec3, &[DataType::F32][..]),
        };
        self.check(Some(sampler.input()), Dimensions::Scalar, &[DataType::F32])?;
        self.check(Some(sampler.output()), form, types)?;
        let reader = channel.reader(|x| self.data(x));
        let times = Vec::from_iter(reader.read_inputs().into_iter().flatten());
        let values: Vec<Vec4> = match reader.read_outputs() {
            Some(ReadOutputs::Rotations(all)) => all.into_f32().map(Vec4::from).collect(),
            Some(ReadOutputs::Translations(all) | ReadOutputs::Scales(all)) => {
                all.map(|x| Vec3::from(x).extend(0.0)).collect()
            }
            _ => Vec::new(),
        };
        let (node, interpolation) = (channel.target().node().index(), sampler.interpolation());
        let count = times.len() * if interpolation == Interpolation::CubicSpline { 3 } else { 1 };
        if values.len() != count || !times.is_sorted() || !times.iter().all(|time| time.is_finite())
        {
            return Err(format!(
                "the animation of node {node} needs times that rise, and a value for each"
            )
            .into());
        }
        Ok(Curve { node, property, interpolation, times, values })
    }
}

/// One property of one node over time.
struct Curve {
    node: usize,
    property: Property,
    interpolation: Interpolation,
    times: Vec<f32>,
    /// A cubic one has a slope before and after each value.
    values: Vec<Vec4>,
}

impl Curve {
    fn at(&self, time: f32) -> Vec4 {
        let next = self.times.partition_point(|&key| key <= time);
        let (a, b) = (next.saturating_sub(1), next.min(self.times.len() - 1));
        let span = self.times[b] - self.times[a];
        let t = if span > 0.0 { (time - self.times[a]) / span } else { 0.0 };
        match (self.interpolation, self.property) {
            (Interpolation::Step, _) => self.values[a],
            (Interpolation::Linear, Property::Rotation) => {
                Quat::from_vec4(self.values[a]).slerp(Quat::from_vec4(self.values[b]), t).into()
            }
            (Interpolation::Linear, _) => self.values[a].lerp(self.values[b], t),
            (Interpolation::CubicSpline, _) => {
                let [start, leaving, arriving, end] =
                    [3 * a + 1, 3 * a + 2, 3 * b, 3 * b + 1].map(|i| self.values[i]);
                start.lerp(end, t * t * (3.0 - 2.0 * t))
                    + span * t * (1.0 - t) * (leaving * (1.0 - t) - arriving * t)
            }
        }
    }
}

/// A key of `node` for each frame of `clip`, in a file with so many `nodes`.
fn track(node: &gltf::Node<'_>, clip: &[Curve], nodes: usize) -> Outcome<Vec<Key>> {
    let seconds = clip
        .iter()
        .flat_map(|curve| curve.times.last())
        .fold(0.0_f32, |most, &time| most.max(time));
    let frames = ((seconds * FRAMES_PER_SECOND).round() as usize).max(1);
    if frames.saturating_mul(nodes) > MOST {
        return Err(
            format!("an animation of {seconds} seconds is too long for {nodes} nodes").into()
        );
    }
    let (translation, rotation, scale) = node.transform().decomposed();
    let curve = |property: Property| {
        clip.iter().find(|curve| (curve.node, curve.property) == (node.index(), property))
    };
    let [moves, turns, scales] =
        [Property::Translation, Property::Rotation, Property::Scale].map(curve);
    let key = |frame: usize| {
        let time = seconds * frame as f32 / frames as f32;
        let vector = |curve: Option<&Curve>, rest: [f32; 3]| {
            curve.map_or(rest.into(), |curve| curve.at(time).truncate())
        };
        let (translation, scale) = (vector(moves, translation), vector(scales, scale));
        let rotation = turns.map_or(rotation.into(), |curve| curve.at(time)).try_normalize();
        let rotation = rotation.filter(|_| translation.is_finite() && scale.is_finite());
        let rotation = rotation
            .ok_or_else(|| format!("node {} has no finite pose at {time} seconds", node.index()))?;
        Ok(Key {
            rotation: rotation.to_array().into(),
            translation: translation.to_array().into(),
            scale: scale.to_array().into(),
        })
    };
    (0..=frames).map(key).collect()
}
