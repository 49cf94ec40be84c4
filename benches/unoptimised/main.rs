//! One pose on points, in a crate that is not optimised while its dependencies are.
//!
//! ```sh
//! cargo run --manifest-path benches/unoptimised/Cargo.toml
//! ```

use clifford_algebra::pga3::{Motor, Point};
use clifford_benches::{Contender, compare, table};
use glam::{Quat, Vec3};

const LEN: usize = 1024;

fn numbers<X: Copy + Into<[f32; 3]>>(all: &[X]) -> Vec<f64> {
    all.iter().flat_map(|&x| x.into()).map(f64::from).collect()
}

fn main() {
    let (turn, shift) =
        (Quat::from_scaled_axis(Vec3::new(0.3, -1.0, 0.5)), Vec3::new(1.0, 2.0, 3.0));
    let motor = Motor::from_rotation_translation(turn.to_array().into(), shift.into());
    let arrays = Vec::from_iter((0..LEN).map(|i| [i as f32 / 500.0, 1.0, -2.0]));
    let points = Vec::from_iter(arrays.iter().copied().map(Point::from));
    let vectors = Vec::from_iter(arrays.iter().copied().map(Vec3::from));

    let one_by_one = |out: &mut Vec<Point<f32>>| {
        points.iter().zip(out).for_each(|(&point, out)| *out = motor.transform(point));
    };
    let at_once = |out: &mut Vec<[f32; 3]>| motor.transform_points(&arrays, out).unwrap();
    let glam = |out: &mut Vec<Vec3>| {
        vectors.iter().zip(out).for_each(|(&vector, out)| *out = turn * vector + shift);
    };
    table("An unoptimised crate, time for each point");
    compare(
        vec![
            Contender::new("`transform` in a loop", points.clone(), one_by_one, |out| numbers(out)),
            Contender::new("`transform_points`", arrays.clone(), at_once, |out| numbers(out)),
        ],
        vec![Contender::new("glam `q * v + t`", vectors.clone(), glam, |out| numbers(out))],
        LEN,
        1e-5,
    );
}
