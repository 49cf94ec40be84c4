//! Rigid bodies, and the functions of motors and rotors.

use std::hint::black_box;

use clifford_algebra::batch::{Soa, Splat};
use clifford_algebra::pga3::{Motor, Rotor, Twist};
use clifford_benches::{Contender, compare};
use fastrand::Rng;
use glam::{Quat, Vec3A};
use ultraviolet::{Bivec3x8, Rotor3x8, Slerp, Vec3x8, f32x8};

use crate::{LEN, flat, kernels, limited, many, motor, numbers, packed, unpacked, wide};

fn rotor_of([x, y, z, w]: [f32x8; 4]) -> Rotor3x8 {
    Rotor3x8::new(w, Bivec3x8::new(-z, y, -x))
}

fn quaternion_of(rotor: Rotor3x8) -> [f32x8; 4] {
    [-rotor.bv.yz, rotor.bv.xz, -rotor.bv.xy, rotor.s]
}

fn joined<T: Copy>([x, y, z, w]: [T; 4], [a, b, c]: [T; 3]) -> [T; 7] {
    [x, y, z, w, a, b, c]
}

/// The peers move straight where we follow the screw. Over so short a step that differs by 2e-4,
/// and the step itself is 1e-2.
pub fn steps(rng: &mut Rng) {
    const DT: f32 = 0.01;
    let (poses, twists) =
        (many(LEN, || motor(rng, 1.5)), many(LEN, || Twist::from(numbers(rng, 1.0))));
    let read =
        |poses: &Vec<Motor<f32>>| flat(poses, |m| joined(m.rotation().into(), m.translation()));
    let batch = |out: &mut Vec<Motor<f32>>| {
        kernels::step_batch(black_box(&poses), &twists, Splat(black_box(DT)), limited(out))
            .unwrap();
    };
    let columns = (Soa::from(&poses[..]), Soa::from(&twists[..]));
    let in_columns = |out: &mut Soa<Motor<f32>>| {
        kernels::step_batch(black_box(&columns.0), &columns.1, Splat(black_box(DT)), limited(out))
            .unwrap();
    };
    let plain = |out: &mut Vec<Motor<f32>>| {
        for ((&pose, &twist), out) in black_box(&poses).iter().zip(&twists).zip(out) {
            *out = kernels::step(pose, twist, DT);
        }
    };

    let parts =
        |m: &Motor<f32>| (Quat::from_array(m.rotation().into()), Vec3A::from(m.translation()));
    let bodies = Vec::from_iter(poses.iter().map(parts));
    let speeds = Vec::from_iter(twists.iter().map(|t| [t.angular, t.linear].map(Vec3A::from)));
    let glam = |out: &mut Vec<(Quat, Vec3A)>| {
        for ((&(turn, place), &[spin, speed]), out) in
            black_box(&bodies).iter().zip(&speeds).zip(out)
        {
            let next = (turn * Quat::from_scaled_axis((spin * DT).into())).normalize();
            *out = (next, place + turn * (speed * DT));
        }
    };
    let turns = packed(&poses, |m| m.rotation().into()).into_iter().map(rotor_of);
    let eights =
        Vec::from_iter(turns.zip(packed(&poses, |m| m.translation()).into_iter().map(wide)));
    let wide_speeds = packed(&twists, <[f32; 6]>::from);
    let ultraviolet = |out: &mut Vec<(Rotor3x8, Vec3x8)>| {
        let dt = f32x8::splat(DT);
        for ((&(turn, place), &[a, b, c, x, y, z]), out) in
            black_box(&eights).iter().zip(&wide_speeds).zip(out)
        {
            let rate = wide([a, b, c]).mag();
            let plane = Bivec3x8::from_normalized_axis(wide([a, b, c]) * (f32x8::ONE / rate));
            let next = (turn * Rotor3x8::from_angle_plane(rate * dt, plane)).normalized();
            *out = (next, place + turn * (wide([x, y, z]) * dt));
        }
    };
    compare(
        vec![
            Contender::new("a step of 1,024 rigid bodies", poses.clone(), batch, read),
            Contender::new("the same, in a `Soa`", columns.0.clone(), in_columns, |out| {
                read(&out.iter().collect())
            }),
            Contender::new("the same, in a plain loop", poses.clone(), plain, read),
        ],
        vec![
            Contender::new("glam `Quat` and `Vec3A`", bodies.clone(), glam, |out| {
                flat(out, |(turn, place)| joined(turn.into(), place.into()))
            }),
            Contender::new(
                "ultraviolet x8, with no guard at rest",
                eights.clone(),
                ultraviolet,
                |out| {
                    unpacked(
                        out.iter().map(|(turn, p)| joined(quaternion_of(*turn), [p.x, p.y, p.z])),
                    )
                },
            ),
        ],
        LEN,
        5e-4,
    );
}

/// `batch` against a loop over the method, which neither glam nor ultraviolet has.
fn against_a_loop<X: Copy + Default + Into<[f32; N]>, const N: usize>(
    name: &str,
    batch: impl Fn(&mut Vec<X>),
    method: impl Fn(usize) -> X,
) {
    let (out, read) = (vec![X::default(); LEN], |out: &Vec<X>| flat(out, X::into));
    let plain = |out: &mut Vec<X>| out.iter_mut().enumerate().for_each(|(i, x)| *x = method(i));
    let peer = Contender::new("our own method in a loop", out.clone(), plain, read);
    compare(vec![Contender::new(name, out, batch, read)], vec![peer], LEN, 1e-4);
}

pub fn screws(rng: &mut Rng) {
    let twists = many(LEN, || Twist::from(numbers(rng, 1.5)));
    let [a, b] = [(); 2].map(|()| many(LEN, || motor(rng, 1.5)));
    against_a_loop(
        "`from_twist` of 1,024",
        |out| kernels::exp_batch(black_box(&twists), limited(out)).unwrap(),
        |i| Motor::from_twist(twists[i]),
    );
    against_a_loop(
        "`to_twist` of 1,024",
        |out| kernels::log_batch(black_box(&a), limited(out)).unwrap(),
        |i| a[i].to_twist(),
    );
    let t = black_box(0.3);
    against_a_loop(
        "`interpolate` of 1,024 motors",
        |out| kernels::between_motors_batch(black_box(&a), &b, Splat(t), limited(out)).unwrap(),
        |i| a[i].interpolate(b[i], t),
    );
}

pub fn arcs(rng: &mut Rng) {
    let a = many(LEN, || motor(rng, 1.5).rotation());
    // Less than half a turn apart, since ultraviolet does not look for the short way.
    let b = Vec::from_iter(a.iter().map(|a| a * motor(rng, 1.5).rotation()));
    let (t, read) = (black_box(0.3), |out: &Vec<Rotor<f32>>| flat(out, Rotor::into));
    let batch = |out: &mut Vec<Rotor<f32>>| {
        kernels::between_rotors_batch(black_box(&a), &b, Splat(t), limited(out)).unwrap();
    };
    let columns = [&a, &b].map(|all| Soa::from(&all[..]));
    let in_columns = |out: &mut Soa<Rotor<f32>>| {
        kernels::between_rotors_batch(black_box(&columns[0]), &columns[1], Splat(t), limited(out))
            .unwrap();
    };
    let plain = |out: &mut Vec<Rotor<f32>>| {
        black_box(&a).iter().zip(&b).zip(out).for_each(|((a, &b), out)| *out = a.interpolate(b, t));
    };
    let [p, q] =
        [&a, &b].map(|all| Vec::from_iter(all.iter().map(|&x| Quat::from_array(x.into()))));
    let glam = |out: &mut Vec<Quat>| {
        black_box(&p).iter().zip(&q).zip(out).for_each(|((a, &b), out)| *out = a.slerp(b, t));
    };
    let [u, v] =
        [&a, &b].map(|all| Vec::from_iter(packed(all, Rotor::into).into_iter().map(rotor_of)));
    let ultraviolet = |out: &mut Vec<Rotor3x8>| {
        let t = f32x8::splat(t);
        black_box(&u).iter().zip(&v).zip(out).for_each(|((a, &b), out)| *out = a.slerp(b, t));
    };
    compare(
        vec![
            Contender::new("`interpolate` of 1,024 rotors", a.clone(), batch, read),
            Contender::new("the same, in a `Soa`", columns[0].clone(), in_columns, |out| {
                read(&out.iter().collect())
            }),
            Contender::new("the same, in a plain loop", a.clone(), plain, read),
        ],
        vec![
            Contender::new("glam `slerp`", p.clone(), glam, |out| flat(out, Quat::into)),
            Contender::new("ultraviolet x8 `slerp`", u.clone(), ultraviolet, |out| {
                unpacked(out.iter().copied().map(quaternion_of))
            }),
        ],
        LEN,
        2e-4,
    );
}
