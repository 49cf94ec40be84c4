//! Each distribution is checked by a statistic whose exact law is known.

use std::f64::consts::{PI, TAU};

use clifford_algebra::{pga2, pga3, vga3};
use rand::distr::{Distribution, StandardUniform};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::assert_close;

fn samples<X>() -> Vec<X>
where
    StandardUniform: Distribution<X>,
{
    Xoshiro256PlusPlus::seed_from_u64(6).random_iter().take(4000).collect()
}

/// The Kolmogorov-Smirnov test. A uniform `statistic` fails it for one seed in 100,000.
#[track_caller]
fn assert_uniform<X>(samples: &[X], statistic: impl Fn(&X) -> f64) {
    let mut values: Vec<f64> = samples.iter().map(statistic).collect();
    assert!(values.iter().all(|value| (-1e-12..1.0 + 1e-12).contains(value)));
    values.sort_by(f64::total_cmp);
    let count = values.len() as f64;
    let gaps = values.iter().enumerate().map(|(i, value)| (value - i as f64 / count).abs());
    let gap = gaps.fold(0.0, f64::max);
    assert!(gap * count.sqrt() < 2.48, "the distribution is off by {gap}");
}

/// On a uniform sphere the height along any axis is uniform.
#[track_caller]
fn assert_on_sphere<X>(samples: &[X], direction: impl Fn(&X) -> [f64; 3]) {
    for axis in [glam::DVec3::X, glam::DVec3::Z, glam::DVec3::new(1.0, -2.0, 2.0) / 3.0] {
        assert_uniform(samples, |x| (axis.dot(direction(x).into()) + 1.0) / 2.0);
    }
    samples.iter().for_each(|x| assert_close([glam::DVec3::from(direction(x)).length()], [1.0]));
}

#[track_caller]
fn assert_on_circle<X>(samples: &[X], direction: impl Fn(&X) -> [f64; 2]) {
    assert_uniform(samples, |x| glam::DVec2::from(direction(x)).to_angle() / TAU + 0.5);
    samples.iter().for_each(|x| assert_close([glam::DVec2::from(direction(x)).length()], [1.0]));
}

/// The angle `a` of a uniform rotation has the distribution function `(a - sin a) / π`.
#[track_caller]
fn assert_rotations<X>(samples: &[X], rotation: impl Fn(&X) -> glam::DQuat) {
    assert_uniform(samples, |x| {
        let angle = 2.0 * rotation(x).w.abs().acos();
        (angle - angle.sin()) / PI
    });
    for axis in glam::DVec3::AXES {
        assert_on_sphere(samples, |x| (rotation(x) * axis).into());
    }
}

#[test]
fn orientations_are_uniform() {
    assert_rotations(&samples::<pga3::Rotor<f64>>(), |&rotor| rotor.into());
    assert_rotations(&samples::<vga3::Rotor<f64>>(), |&rotor| rotor.into());
    assert_rotations(&samples::<pga3::Motor<f64>>(), |motor| motor.rotation().into());
    assert_on_sphere(&samples::<pga3::Direction<f64>>(), |&direction| direction.into());
    assert_on_sphere(&samples::<pga3::Line<f64>>(), |line| line.direction().into());
    assert_on_sphere(&samples::<pga3::Plane<f64>>(), |plane| plane.normal().into());

    let turned = |rotor: pga2::Rotor<f64>| glam::DMat2::from(rotor).x_axis.into();
    assert_on_circle(&samples::<pga2::Rotor<f64>>(), |&rotor| turned(rotor));
    assert_on_circle(&samples::<pga2::Motor<f64>>(), |motor| turned(motor.rotation()));
    assert_on_circle(&samples::<pga2::Direction<f64>>(), |&direction| direction.into());
    assert_on_circle(&samples::<pga2::Line<f64>>(), |line| [line.a, line.b]);
}

#[test]
fn positions_fill_the_unit_cube() {
    for i in 0..3 {
        assert_uniform(&samples::<pga3::Point<f32>>(), |point| point[i].into());
        assert_uniform(&samples::<vga3::Vector<f64>>(), |vector| vector[i]);
        assert_uniform(&samples::<pga3::Translator<f64>>(), |motion| motion.translation()[i]);
        assert_uniform(&samples::<pga3::Motor<f64>>(), |motion| motion.translation()[i]);
    }
    for i in 0..2 {
        assert_uniform(&samples::<pga2::Point<f32>>(), |point| point[i].into());
        assert_uniform(&samples::<pga2::Translator<f64>>(), |motion| motion.translation()[i]);
        assert_uniform(&samples::<pga2::Motor<f64>>(), |motion| motion.translation()[i]);
    }
}

#[test]
fn flats_pass_through_the_unit_cube() {
    let (center, reach) = (pga3::Point::new(0.5, 0.5, 0.5), 0.75_f64.sqrt());
    for line in samples::<pga3::Line<f64>>() {
        assert_close([line.direction().dot(line.moment())], [0.0]);
        assert!(line.distance_to_point(center).unwrap() < reach);
    }
    let planes = samples::<pga3::Plane<f64>>();
    assert!(planes.iter().all(|plane| plane.signed_distance(center).unwrap().abs() < reach));
    let lines = samples::<pga2::Line<f64>>();
    assert!(lines.iter().all(|line| (0.5 * (line.a + line.b) + line.c).abs() < 0.5_f64.sqrt()));
}
