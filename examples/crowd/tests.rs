use std::path::Path;

use clifford_algebra::batch::InstructionSet;
use clifford_algebra::pga3::{Direction, Point};
use serde_json::{Value, json};

use crate::animation::{Actor, Affine, Crowd};
use crate::model::Model;
use crate::race::Outcome;
use crate::{cast, check, load, peer, size, worm};

fn agrees_with_glam(model: Model) -> Outcome<()> {
    agrees_by(model, |crowd, _, _, _| Ok(crowd.pose().and_then(|()| crowd.skin())?))
}

/// `frame` sets the meshes of the crowd.
fn agrees_by(
    mut model: Model,
    frame: fn(&mut Crowd<'_>, &Model, &[Actor], &[Affine]) -> Outcome<()>,
) -> Outcome<()> {
    model.fill_in_normals();
    let (actors, stands) = cast(size(&model)?);
    let mut peer = peer::Crowd::new(&model, &actors[..19], &stands[..19]);
    let (corners, model) = (model.triangles.concat(), model.in_runs());
    let mut crowd = Crowd::new(&model, &actors[..19], &stands[..19], InstructionSet::Avx512);
    frame(&mut crowd, &model, &actors[..19], &stands[..19])?;
    peer.pose();
    peer.skin();
    check(&crowd, &model, &peer, &corners)
}

#[test]
fn the_worm_moves_as_in_glam() -> Outcome<()> {
    agrees_with_glam(worm::worm())
}

#[test]
#[cfg(feature = "wgpu")]
#[ignore = "needs what .ci/drivers installs"]
fn the_worm_moves_on_a_gpu_as_in_glam() -> Outcome<()> {
    agrees_by(worm::worm(), |crowd, model, actors, stands| {
        let skinned =
            crate::on_gpu::frame(&clifford_algebra::gpu::Gpu::new()?, model, actors, stands)?;
        crowd.meshes = skinned.chunks(model.vertices.len()).map(Into::into).collect();
        Ok(())
    })
}

#[test]
#[ignore = "it needs ../shared"]
fn real_models_move_as_in_glam() -> Outcome<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    ["Fox.glb", "CesiumMan.glb"]
        .iter()
        .try_for_each(|name| agrees_with_glam(load::read(&folder.join(name))?))
}

/// One triangle on one joint, which grows from 1 to 3 along x in a second, under a parent that stands at y = 5.
fn triangle(change: impl FnOnce(&mut Value)) -> Outcome<Model> {
    let numbers = [
        &[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0][..],
        &[1.0, 0.0, 0.0, 0.0].repeat(3),
        &[0.0; 3],
        &[0.0, 1.0],
        &[1.0, 1.0, 1.0, 3.0, 1.0, 1.0],
    ];
    let data = Vec::from_iter(numbers.concat().into_iter().flat_map(f32::to_le_bytes));
    let accessor = |start: usize, count: usize, form: &str, component: u32| json!({ "bufferView": 0, "byteOffset": 4 * start, "count": count, "type": form, "componentType": component, "min": [0, 0, 0], "max": [1, 1, 1] });
    let mut file = json!({
        "asset": { "version": "2.0" },
        "buffers": [{ "byteLength": data.len() }],
        "bufferViews": [{ "buffer": 0, "byteLength": data.len() }],
        "accessors": [
            accessor(0, 3, "VEC3", 5126), accessor(9, 3, "VEC4", 5126), accessor(21, 3, "VEC4", 5121),
            accessor(24, 2, "SCALAR", 5126), accessor(26, 2, "VEC3", 5126),
        ],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "WEIGHTS_0": 1, "JOINTS_0": 2 } }] }],
        "nodes": [{}, { "children": [0], "translation": [0, 5, 0] }, { "mesh": 0, "skin": 0 }],
        "skins": [{ "joints": [0] }],
        "animations": [{ "samplers": [{ "input": 3, "output": 4 }], "channels": [{ "sampler": 0, "target": { "node": 0, "path": "scale" } }] }],
    });
    change(&mut file);
    let header = gltf::binary::Header { magic: *b"glTF", version: 2, length: 0 };
    load::parse(
        &gltf::Glb { header, json: serde_json::to_vec(&file)?.into(), bin: Some(data.into()) }
            .to_vec()?,
        None,
    )
}

#[test]
fn a_scale_is_animated() -> Outcome<()> {
    let (model, stand) =
        (triangle(|_| {})?, [Direction::X, Direction::Y, Direction::Z, Direction::ZERO]);
    let mut crowd =
        Crowd::new(&model, &[Actor { time: 1.255, blend: 0.3 }], &[stand], InstructionSet::Avx512);
    crowd.pose().and_then(|()| crowd.skin())?;
    assert!(
        crowd.meshes[0]
            .get(0)
            .is_some_and(|vertex| vertex.0.distance(Point::new(1.51, 5.0, 0.0)) < 1e-4)
    );
    Ok(())
}

#[test]
fn a_bad_file_is_told_why() {
    let cases = [
        ("/nodes/2", json!({ "mesh": 0 }), "no skinned mesh"),
        ("/nodes/0", json!({ "children": [1] }), "cycle"),
        ("/nodes/1/children", json!([0, 0]), "node 0 has two parents"),
        ("/nodes/0", json!({ "rotation": [0, 0, 0, 0] }), "node 0 has no finite pose"),
        ("/skins/0/joints", json!([]), "the skin has only 0"),
        ("/accessors/1/count", json!(2), "vertex 2 has no joints or no weights"),
        ("/accessors/0/count", json!(99), "accessor 0 is empty, too long, or not inside"),
        ("/accessors/3/count", json!(0), "accessor 3 is empty"),
        ("/accessors/2/componentType", json!(5126), "accessor 2 must be a Vec4"),
        ("/accessors/4/count", json!(1), "a value for each"),
        ("/meshes/0/primitives/0/attributes/POSITION", json!(9), "an accessor that is not there"),
        ("/animations/0/channels/0/target/node", json!(9), "a node or a property"),
        ("/buffers/0/byteLength", json!(999), "999"),
    ];
    for (place, value, cause) in cases {
        let error = triangle(|file| *file.pointer_mut(place).unwrap() = value)
            .err()
            .map(|error| error.to_string());
        assert!(error.as_ref().is_some_and(|error| error.contains(cause)), "{place}: {error:?}");
    }
    for bytes in [&b""[..], b"glTF\x02\0\0\0\x04\0\0\0", b"glTF\x02\0\0\0\xff\0\0\0", b"solid"] {
        assert!(load::parse(bytes, None).is_err());
    }
}
