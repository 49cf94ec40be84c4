//! Culling and picking.

use std::hint::black_box;

use clifford_algebra::batch::{Least, Soa, Splat};
use clifford_algebra::pga3::{Direction, Plane, Point};
use clifford_benches::{Contender, compare};
use fastrand::Rng;
use glam::{Vec3, Vec4};
use ultraviolet::{Vec3x8, f32x8};
use wide::{CmpGe, CmpGt, CmpLe, CmpLt};

use crate::kernels::{hit, hit_batch, is_visible, is_visible_batch};
use crate::{LEN, flat, limited, many, numbers, packed, wide};

pub fn culling(rng: &mut Rng) {
    let centers = many(LEN, || Point::from(numbers(rng, 10.0)));
    let radii = many(LEN, || rng.f32());
    let planes = [(); 6].map(|()| Vec3::from(numbers(rng, 1.0)).normalize().extend(7.0));
    let ours = planes.map(|plane| Plane::from(plane.to_array()));
    let spheres =
        Vec::from_iter(centers.iter().zip(&radii).map(|(c, &r)| Vec4::new(c.x, c.y, c.z, r)));
    let eights = packed(&spheres, Vec4::into);
    let read = |mask: &Vec<bool>| flat(mask, |inside| [f32::from(inside)]);
    let mask = || vec![false; LEN];

    let batch = |mask: &mut Vec<bool>| {
        is_visible_batch(black_box(&centers), &radii, Splat(black_box(ours)), limited(mask))
            .unwrap();
    };
    let columns = Soa::from(&centers[..]);
    let in_columns = |mask: &mut Vec<bool>| {
        is_visible_batch(black_box(&columns), &radii, Splat(black_box(ours)), limited(mask))
            .unwrap();
    };
    let plain = |mask: &mut Vec<bool>| {
        let planes = black_box(ours);
        for ((&center, &radius), inside) in black_box(&centers).iter().zip(&radii).zip(mask) {
            *inside = is_visible(center, radius, planes);
        }
    };
    // With no early exit, so that the compiler can vectorise the loop.
    let glam = |mask: &mut Vec<bool>| {
        let planes = black_box(planes);
        for ((center, radius), inside) in black_box(&centers).iter().zip(&radii).zip(mask) {
            let center = Vec3::new(center.x, center.y, center.z);
            let is_behind = |plane: &Vec4| plane.truncate().dot(center) + plane.w > -radius;
            *inside = planes.iter().fold(true, |inside, plane| inside & is_behind(plane));
        }
    };
    let glam_wide = |mask: &mut Vec<bool>| {
        let planes = black_box(planes);
        for (sphere, inside) in black_box(&spheres).iter().zip(mask) {
            *inside = planes.iter().all(|plane| plane.dot(sphere.with_w(1.0)) > -sphere.w);
        }
    };
    let ultraviolet = |mask: &mut Vec<u8>| {
        let planes = black_box(planes).map(|plane| plane.to_array().map(f32x8::splat));
        for (&[x, y, z, radius], bits) in black_box(&eights).iter().zip(mask) {
            let test = |[a, b, c, d]: [f32x8; 4]| {
                (wide([a, b, c]).dot(wide([x, y, z])) + d).cmp_gt(-radius)
            };
            *bits = planes[1..]
                .iter()
                .fold(test(planes[0]), |all, &plane| all & test(plane))
                .move_mask() as u8;
        }
    };
    let bits = |mask: &Vec<u8>| {
        flat(mask, |bits| [0, 1, 2, 3, 4, 5, 6, 7].map(|i| f32::from(bits >> i & 1)))
    };
    compare(
        vec![
            Contender::new("spheres against six planes", mask(), batch, read),
            Contender::new("the same, in a `Soa`", mask(), in_columns, read),
            Contender::new("the same, in a plain loop", mask(), plain, read),
        ],
        vec![
            Contender::new("glam `Vec3`", mask(), glam, read),
            Contender::new("glam `Vec4`, with an early exit", mask(), glam_wide, read),
            Contender::new("ultraviolet x8, to bits", vec![0; LEN / 8], ultraviolet, bits),
        ],
        LEN,
        1e-6,
    );
}

type Nearest = Option<(usize, f32)>;

fn nearest(distances: impl Iterator<Item = Option<f32>>) -> Nearest {
    let hits = distances.enumerate().filter_map(|(i, distance)| Some((i, distance?)));
    hits.min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Without an early exit it does more work, and mispredicts fewer branches.
#[inline(always)]
fn moller_trumbore<const EXITS_EARLY: bool>(
    origin: Vec3,
    direction: Vec3,
    [a, b, c]: [Vec3; 3],
) -> Option<f32> {
    let (first, second, offset) = (b - a, c - a, origin - a);
    let across = direction.cross(second);
    let scale = first.dot(across).recip();
    let u = offset.dot(across) * scale;
    if EXITS_EARLY && !(0.0..=1.0).contains(&u) {
        return None;
    }
    let normal = offset.cross(first);
    let (v, distance) = (direction.dot(normal) * scale, second.dot(normal) * scale);
    (u.min(v).min(1.0 - u - v) >= 0.0 && distance > 0.0).then_some(distance)
}

fn in_eights(origin: Vec3x8, direction: Vec3x8, triangles: &[[Vec3x8; 3]]) -> Nearest {
    let (mut best, mut limit) = (None, f32::INFINITY);
    for (block, &[a, b, c]) in triangles.iter().enumerate() {
        let (first, second, offset) = (b - a, c - a, origin - a);
        let (across, normal) = (direction.cross(second), offset.cross(first));
        let scale = f32x8::ONE / first.dot(across);
        let [u, v, distance] =
            [offset.dot(across), direction.dot(normal), second.dot(normal)].map(|x| x * scale);
        let inside = u.cmp_ge(f32x8::ZERO) & v.cmp_ge(f32x8::ZERO) & (u + v).cmp_le(f32x8::ONE);
        let bits = (inside & distance.cmp_gt(f32x8::ZERO) & distance.cmp_lt(f32x8::splat(limit)))
            .move_mask();
        if bits == 0 {
            continue;
        }
        for (lane, distance) in distance.to_array().into_iter().enumerate() {
            if bits >> lane & 1 == 1 && distance < limit {
                (best, limit) = (Some((8 * block + lane, distance)), distance);
            }
        }
    }
    best
}

pub fn picking(rng: &mut Rng) {
    const TRIANGLES: usize = 8192;
    let triangles = many(TRIANGLES, || {
        let center = Vec3::from(numbers(rng, 5.0));
        [(); 3].map(|()| center + Vec3::from(numbers(rng, 0.5)))
    });
    let ours =
        Vec::from_iter(triangles.iter().map(|corners| corners.map(|x| Point::from(x.to_array()))));
    let eights = packed(&triangles, |[a, b, c]| [a.x, a.y, a.z, b.x, b.y, b.z, c.x, c.y, c.z]);
    let eights =
        Vec::from_iter(eights.iter().map(|x| [0, 3, 6].map(|i| wide([x[i], x[i + 1], x[i + 2]]))));
    let (origin, direction) = ([-8.0, 0.3, 0.2], [0.96, 0.0, 0.28]);
    let ray = || black_box((Point::from(origin), Direction::from(direction)));
    let read = |found: &Nearest| found.map_or(Vec::new(), |hit| vec![hit.0 as f64, hit.1.into()]);

    let batch = |found: &mut Nearest| {
        hit_batch(Splat(ray().0), Splat(ray().1), &ours, limited(Least(found))).unwrap();
    };
    let columns = Soa::from(&ours[..]);
    let in_columns = |found: &mut Nearest| {
        hit_batch(Splat(ray().0), Splat(ray().1), &columns, limited(Least(found))).unwrap();
    };
    let plain = |found: &mut Nearest| {
        let (origin, direction) = ray();
        *found = nearest(ours.iter().map(|&corners| hit(origin, direction, corners)));
    };
    let in_glam = || black_box([origin, direction]).map(Vec3::from);
    let glam = |found: &mut Nearest| {
        let [origin, direction] = in_glam();
        *found = nearest(triangles.iter().map(|&x| moller_trumbore::<true>(origin, direction, x)));
    };
    let straight = |found: &mut Nearest| {
        let [origin, direction] = in_glam();
        *found = nearest(triangles.iter().map(|&x| moller_trumbore::<false>(origin, direction, x)));
    };
    let ultraviolet = |found: &mut Nearest| {
        let [origin, direction] = black_box([origin, direction]).map(|x| wide(x.map(f32x8::splat)));
        *found = in_eights(origin, direction, &eights);
    };
    compare(
        vec![
            Contender::new("a ray against 8,192 triangles", None, batch, read),
            Contender::new("the same, in a `Soa`", None, in_columns, read),
            Contender::new("the same, in a plain loop", None, plain, read),
        ],
        vec![
            Contender::new("glam, Möller-Trumbore", None, glam, read),
            Contender::new("glam, with no early exit", None, straight, read),
            Contender::new("ultraviolet x8, the same", None, ultraviolet, read),
        ],
        TRIANGLES,
        1e-3,
    );
}
