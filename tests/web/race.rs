//! One motor on 1,024 points in WebAssembly, against each of glam's loops.

use std::hint::black_box;

use clifford_algebra::batch::{self, Soa};
use clifford_algebra::pga3::{Motor, Point};
use glam::{Affine3A, Mat4, Quat, Vec3, Vec3A};

const LEN: usize = 1024;
const ROUNDS: usize = 1000;
const CALLS_PER_SAMPLE: u32 = 200;

// SAFETY: run.mjs supplies both, and `print` only reads, within the module's memory.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn milliseconds() -> f64;
    safe fn print(start: *const u8, len: usize);
}

fn say(line: &str) {
    print(line.as_ptr(), line.len());
}

/// The best time of one call of each, in nanoseconds. They take turns, so load meets all alike.
fn race<const N: usize>(mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        for (run, best) in contenders.iter_mut().zip(&mut best) {
            let start = milliseconds();
            (0..CALLS_PER_SAMPLE).for_each(|_| black_box(&mut *run)());
            *best = best.min((milliseconds() - start) * 1e6 / f64::from(CALLS_PER_SAMPLE));
        }
    }
    best
}

#[inline(always)]
fn each<V: Copy>(points: &[V], out: &mut [V], transform: impl Fn(V) -> V) {
    for (point, image) in black_box(points).iter().zip(black_box(out)) {
        *image = transform(*point);
    }
}

fn main() {
    let (turn, shift) = (Vec3::new(0.3, -0.8, 0.5), Vec3::new(1.0, 2.0, -3.0));
    let motor = Motor::from_translation(shift.into()) * Motor::from_scaled_axis(turn.into());
    let affine = Affine3A::from_rotation_translation(Quat::from_scaled_axis(turn), shift);
    let matrix = Mat4::from(affine);

    let point = |i: usize| [1.0, 2.0, 3.0].map(|rate: f32| (rate * i as f32).sin());
    let arrays = Vec::from_iter((0..LEN).map(point));
    let soa = Soa::from_iter(arrays.iter().map(|&[x, y, z]| Point::new(x, y, z)));
    let packed = Vec::from_iter(arrays.iter().map(|&point| Vec3::from(point)));
    let padded = Vec::from_iter(arrays.iter().map(|&point| Vec3A::from(point)));
    let (mut moved_arrays, mut moved_soa) = (arrays.clone(), soa.clone());
    let (mut by_affine, mut by_matrix) = (packed.clone(), packed.clone());
    let mut moved_padded = padded.clone();

    let [on_arrays, on_soa, peers @ ..] = race([
        &mut || black_box(motor).transform_points(black_box(&arrays), &mut moved_arrays).unwrap(),
        &mut || batch::transform(&black_box(motor), black_box(&soa), &mut moved_soa).unwrap(),
        &mut || each(&packed, &mut by_affine, move |point| affine.transform_point3(point)),
        &mut || each(&packed, &mut by_matrix, move |point| matrix.transform_point3(point)),
        &mut || each(&padded, &mut moved_padded, move |point| affine.transform_point3a(point)),
    ]);

    for (i, Point { x, y, z }) in moved_soa.iter().enumerate() {
        let all =
            [moved_arrays[i].into(), Vec3::new(x, y, z), by_matrix[i], moved_padded[i].into()];
        assert!(all.iter().all(|found| found.distance(by_affine[i]) < 1e-5));
    }
    say(&format!("ours: {on_arrays:.0} ns on a slice, {on_soa:.0} ns on a `Soa`\n"));
    say("| glam's loop | its time | speed-up on a slice | on a `Soa` |\n|---|---|---|---|");
    let names = ["`Affine3A` on `Vec3`", "`Mat4` on `Vec3`", "`Affine3A` on `Vec3A`"];
    for (name, time) in names.into_iter().zip(peers) {
        say(&format!(
            "| {name} | {time:.0} ns | {:.2}x | {:.2}x |",
            time / on_arrays,
            time / on_soa
        ));
    }
}
