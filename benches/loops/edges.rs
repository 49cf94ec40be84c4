//! Where a batch might lose to a loop: a few elements, and wide results in a slice of tuples.

use std::hint::black_box;

use clifford_algebra::batch::Splat;
use clifford_algebra::fuse;
use clifford_algebra::pga3::{self, Direction, Motor, Point};
use clifford_benches::{Contender, compare};
use fastrand::Rng;
use glam::Vec3A;

use crate::{LEN, flat, limited, many, motor, numbers};

/// Whether a ray meets a box. It takes the reciprocals of its direction.
#[fuse(pga3)]
fn enters(origin: Point<f32>, per_step: Direction<f32>, corners: [Point<f32>; 2]) -> bool {
    let (mut near, mut far) = (0.0, f32::MAX);
    for i in 0..3 {
        let [a, b] = corners.map(|corner| (corner[i] - origin[i]) * per_step[i]);
        let (first, last) = (if a < b { a } else { b }, if a > b { a } else { b });
        (near, far) =
            (if first > near { first } else { near }, if last < far { last } else { far });
    }
    near <= far
}

/// One ray against many leaves, each of which is a call.
pub fn leaves(rng: &mut Rng, len: usize) {
    let boxes = many(LEN / 2, || {
        let center = Vec3A::from(numbers(rng, 2.0));
        [center - 1.0, center + 1.0]
    });
    let ours =
        Vec::from_iter(boxes.iter().map(|corners| corners.map(|x| Point::from(x.to_array()))));
    let (origin, per_step) = ([-8.0, 0.3, 0.2], [1.0, 9.0, -11.0]);
    let batch = |mask: &mut Vec<bool>| {
        let (origin, per_step) = black_box((Point::from(origin), Direction::from(per_step)));
        for (leaf, mask) in ours.chunks(black_box(len)).zip(mask.chunks_mut(black_box(len))) {
            enters_batch(Splat(origin), Splat(per_step), leaf, limited(mask)).unwrap();
        }
    };
    let glam = |mask: &mut Vec<bool>| {
        let [origin, per_step] = black_box([origin, per_step]).map(Vec3A::from);
        for (leaf, mask) in boxes.chunks(black_box(len)).zip(mask.chunks_mut(black_box(len))) {
            for (corners, is_hit) in leaf.iter().zip(mask) {
                let [a, b] = corners.map(|corner| (corner - origin) * per_step);
                *is_hit = a.min(b).max_element().max(0.0) <= a.max(b).min_element();
            }
        }
    };
    let (mask, read) =
        (vec![false; ours.len()], |mask: &Vec<bool>| flat(mask, |is_hit| [f32::from(is_hit)]));
    let ours =
        Contender::new(&format!("a ray against a leaf of {len} boxes"), mask.clone(), batch, read);
    compare(
        vec![ours],
        vec![Contender::new("glam `Vec3A`", mask, glam, read)],
        boxes.len() / len,
        1e-6,
    );
}

/// Where a camera sees a point.
#[fuse(pga3)]
#[jacobian(camera, point)]
fn seen(camera: Motor<f32>, point: Point<f32>) -> Option<[f32; 2]> {
    let local = camera.inverse().transform(point);
    (local.z > 0.0).then(|| [local.x / local.z, local.y / local.z])
}

type Seen = ([f32; 2], [[f32; 6]; 2], [[f32; 3]; 2]);

pub fn jacobians(rng: &mut Rng) {
    let cameras = many(LEN, || motor(rng, 0.3));
    let points = many(LEN, || Point::from(numbers(rng, 1.0)) + Direction::Z * 4.0);
    let parts = |(value, first, second): Seen| {
        [&value[..], first.as_flattened(), second.as_flattened()].concat()
    };
    let read =
        |all: &mut dyn Iterator<Item = Seen>| Vec::from_iter(all.flat_map(parts).map(f64::from));
    let none = Seen::default();
    let tuples = |out: &mut Vec<Seen>| {
        seen_jacobian_batch(black_box(&cameras), &points, limited(out)).unwrap()
    };
    let options = |out: &mut Vec<Option<Seen>>| {
        seen_jacobian_batch(black_box(&cameras), &points, limited(out)).unwrap()
    };
    let plain = |out: &mut Vec<Option<Seen>>| {
        black_box(&cameras)
            .iter()
            .zip(&points)
            .zip(out)
            .for_each(|((&a, &b), out)| *out = seen_jacobian(a, b));
    };
    let slices = |(a, b, c): &mut (Vec<_>, Vec<_>, Vec<_>)| {
        seen_jacobian_batch(black_box(&cameras), &points, limited((a, b, c))).unwrap();
    };
    let some = |out: &Vec<Option<Seen>>| read(&mut out.iter().flatten().copied());
    compare(
        vec![
            Contender::new("a Jacobian into a slice of tuples", vec![none; LEN], tuples, |out| {
                read(&mut out.iter().copied())
            }),
            Contender::new("the same, of `Option`s", vec![None; LEN], options, some),
            Contender::new("the same, in a plain loop", vec![None; LEN], plain, some),
        ],
        vec![Contender::new(
            "a tuple of slices",
            vec![none; LEN].into_iter().collect(),
            slices,
            |out| read(&mut (0..LEN).map(|i| (out.0[i], out.1[i], out.2[i]))),
        )],
        LEN,
        1e-4,
    );
}
