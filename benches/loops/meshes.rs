//! Positions and normals, in a vertex buffer and in the arrays of a glTF file.

use std::hint::black_box;

use bytemuck::{Pod, Zeroable};
use clifford_algebra::batch::{Gather, Splat, fields};
use clifford_algebra::pga3::Motor;
use clifford_benches::{Contender, compare};
use fastrand::Rng;
use glam::{Affine3A, Mat4, Vec3, Vec3A};
use ultraviolet::{Mat3x8, Vec3x8, f32x8};

use crate::{LEN, flat, kernels, limited, many, motor, numbers, wide};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Vertex {
    position: [f32; 3],
    normal: [f32; 3],
    uv: [f32; 2],
}

pub fn vertices(rng: &mut Rng) {
    let (rest, motor) =
        (many(LEN, || bytemuck::cast::<[f32; 8], Vertex>(numbers(rng, 1.0))), motor(rng, 1.5));
    let read = |out: &Vec<Vertex>| flat(out, bytemuck::cast::<Vertex, [f32; 8]>);
    let batch = |out: &mut Vec<Vertex>| {
        let (from, to) =
            (fields!(black_box(&rest), position, normal), fields!(out, position, normal));
        kernels::moved_batch(Splat(black_box(motor)), from, limited(to)).unwrap();
    };
    let plain = |out: &mut Vec<Vertex>| {
        let motor = black_box(motor);
        for (from, to) in rest.iter().zip(out) {
            to.position = motor.transform_point(from.position);
            to.normal = motor.transform_vector(from.normal);
        }
    };
    let matrix = Affine3A::from(motor);
    let glam = |out: &mut Vec<Vertex>| {
        let matrix = black_box(matrix);
        for (from, to) in rest.iter().zip(out) {
            to.position = matrix.transform_point3(from.position.into()).into();
            to.normal = matrix.transform_vector3(from.normal.into()).into();
        }
    };
    let ultraviolet = |out: &mut Vec<Vertex>| {
        let [x, y, z, shift] =
            black_box(matrix).to_cols_array_2d().map(|x| wide(x.map(f32x8::splat)));
        for (from, to) in rest.as_chunks::<8>().0.iter().zip(out.as_chunks_mut::<8>().0) {
            let turned = |eight: [[f32; 3]; 8]| {
                Mat3x8::new(x, y, z) * Vec3x8::from(eight.map(ultraviolet::Vec3::from))
            };
            let positions: [ultraviolet::Vec3; 8] =
                (turned(from.map(|v| v.position)) + shift).into();
            let normals: [ultraviolet::Vec3; 8] = turned(from.map(|v| v.normal)).into();
            for (i, to) in to.iter_mut().enumerate() {
                (to.position, to.normal) = (positions[i].into(), normals[i].into());
            }
        }
    };
    compare(
        vec![
            Contender::new("one motor on 32-byte vertices", rest.clone(), batch, read),
            Contender::new("the same, in a plain loop", rest.clone(), plain, read),
        ],
        vec![
            Contender::new("glam `Affine3A`", rest.clone(), glam, read),
            Contender::new("ultraviolet x8, packing as it goes", rest.clone(), ultraviolet, read),
            Contender::copy(2 * LEN * size_of::<Vertex>()),
        ],
        LEN,
        1e-5,
    );
}

type Mesh = (Vec<[f32; 3]>, Vec<[f32; 3]>);

/// So many vertices in a `run` share their bones.
///
/// Matrices and motors blend alike only if the bones are near each other. So these are one large
/// motion, each changed by about 2e-2. The blends then differ by 2e-4, and a wrong weight shows.
pub fn skinning(rng: &mut Rng, case: &str, run: usize) {
    const VERTICES: usize = 8192;
    let base = motor(rng, 1.5);
    let bones = many(100, || base * motor(rng, 0.015));
    let [positions, normals] = [(); 2].map(|()| many(VERTICES, || numbers::<3>(rng, 1.0)));
    let joints = many(VERTICES / run, || vec![[(); 4].map(|()| rng.u16(..100)); run]).concat();
    let weights = many(VERTICES, || {
        let mut weights = [(); 4].map(|()| rng.f32() + 0.01);
        weights.sort_by(|a, b| b.total_cmp(a));
        weights.map(|weight| weight / weights.iter().sum::<f32>())
    });
    let mesh = || (positions.clone(), normals.clone());
    let read = |out: &Mesh| [flat(&out.0, |x| x), flat(&out.1, |x| x)].concat();

    let gathered = || Gather::new(black_box(&bones), &joints).unwrap();
    let blend = |out: &mut Mesh| {
        kernels::skin_batch(
            &positions,
            &normals,
            gathered(),
            &weights,
            limited((&mut out.0, &mut out.1)),
        )
        .unwrap();
    };
    let unchecked = |out: &mut Mesh| {
        let out = limited((&mut out.0, &mut out.1));
        kernels::skin_unchecked_batch(&positions, &normals, gathered(), &weights, out).unwrap();
    };
    let plain = |out: &mut Mesh| {
        for (i, (position, normal)) in out.0.iter_mut().zip(&mut out.1).enumerate() {
            let four = joints[i].map(|joint| bones[usize::from(joint)]);
            let blend = Motor::blend(four.into_iter().zip(weights[i])).unwrap_or(four[0]);
            (*position, *normal) =
                (blend.transform_point(positions[i]), blend.transform_vector(normals[i]));
        }
    };
    let matrices = Vec::from_iter(bones.iter().map(|&bone| Mat4::from(Affine3A::from(bone))));
    let glam = |out: &mut Mesh| {
        let inputs = positions.iter().zip(&normals).zip(&joints).zip(&weights);
        let matrices = &black_box(&matrices)[..];
        for ((((&position, &normal), joints), weights), out) in
            inputs.zip(out.0.iter_mut().zip(&mut out.1))
        {
            let [a, b, c, d] = [0, 1, 2, 3].map(|i| matrices[usize::from(joints[i])] * weights[i]);
            let blend = a + b + c + d;
            *out.0 = Vec3::from(blend.transform_point3a(Vec3A::from(position))).into();
            *out.1 = Vec3::from(blend.transform_vector3a(Vec3A::from(normal))).into();
        }
    };
    compare(
        vec![
            Contender::new(&format!("skinning by `blend`: {case}"), mesh(), blend, read),
            Contender::new("the same, with no guard", mesh(), unchecked, read),
            Contender::new("the same, `blend` in a plain loop", mesh(), plain, read),
        ],
        vec![Contender::new("glam, a blended `Mat4`", mesh(), glam, read)],
        VERTICES,
        1e-3,
    );
}
