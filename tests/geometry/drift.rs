//! Results that are fed back in many times, and angles on and near a half turn.

use std::f64::consts::PI;

use clifford_algebra::pga3::{Motor, Point, Rotor, Twist};
use clifford_algebra::{pga2, vga3};
use nalgebra::Isometry3;

use crate::common::*;

const Z: [f32; 3] = [0.0, 0.0, 1.0];

#[test]
fn a_camera_that_follows_its_target_for_an_hour_stays_with_it() {
    let mut camera = Motor::IDENTITY;
    for frame in 0..216_000 {
        let turn = Rotor::from_axis_angle(Z, (f64::from(frame) * 0.005 % (4.0 * PI)) as f32);
        camera = camera.interpolate(Motor::from_rotation_translation(turn, [100.0, 0.0, 0.0]), 0.1);
    }
    assert!((camera.translation()[0] - 100.0).abs() < 1e-3, "{:?}", camera.translation());
    assert!((camera.norm() - 1.0).abs() < 3e-7);
}

#[test]
fn every_mean_restores_a_norm_that_is_off() {
    for_all(|random| {
        let (a, t) = (random.isometry(), random.within(0.0, 1.0));
        let near = a * Isometry3::new(random.vector(), random.vector() * 1e-3);
        for b in [a, near, random.isometry()] {
            let (long, end) = (motor(a).map(|x| x * 1.001), motor(b));
            assert_same_motion(long.interpolate(end, 1.0), b);
            assert_same_motion(long.interpolate(end, 0.0), a);
            let blend = Motor::blend([(long, 1.0 - t), (end, t)]).unwrap();
            for mean in [long.interpolate(end, t), long.lerp(end, t), blend] {
                let dot = |i: usize, j: usize| (0..4).map(|k| mean[i + k] * mean[j + k]).sum();
                assert_within([dot(0, 0), dot(0, 4)], [1.0, 0.0], 4e-15);
            }

            let [p, q] = [long, end].map(|m| <[f64; 4]>::from(m.rotation()));
            let [flat, other] = random
                .array()
                .map(|angle| pga2::Motor::from_center_angle(pga2::Point::new(3.0, 4.0), angle));
            let flat = flat.map(|x| x * 1.001);
            let norms = [
                Rotor::from(p).interpolate(q.into(), t).norm(),
                vga3::Rotor::from(p).interpolate(q.into(), t).norm(),
                flat.interpolate(other, t).norm(),
                flat.rotation().interpolate(other.rotation(), t).norm(),
            ];
            assert_within(norms, [1.0; 4], 1e-15);
        }
    });
}

#[test]
fn a_tiny_step_extrapolates_far() {
    for angle in [1e-3, 1e-6, 1e-9, 1e-15] {
        let step = Twist::from([0.0, 0.0, angle, 0.0, -angle, 2.0 * angle]);
        let far = Motor::IDENTITY.interpolate(Motor::from_twist(step), 1.0 / angle);
        // One radian about the vertical line through (1, 0, 0), rising by 2.
        let expected = [1.0 - 1_f64.cos(), -1_f64.sin(), 2.0];
        assert_within(far.translation(), expected, 1e-9);
    }
}

/// The figures of docs/geometry.md.
#[test]
fn spinning_in_place_drifts_unless_the_position_is_kept_apart() {
    let (start, step) = ([100.0, 0.0, 0.0], Motor::from_axis_angle([1.0_f32, 2.0, 3.0], 0.01));
    let (mut pose, mut rotation) = (Motor::from_translation(start), Rotor::<f32>::IDENTITY);
    for _ in 0..144_000 {
        pose = (pose * step).normalize().unwrap();
        rotation = (rotation * step.rotation()).normalize().unwrap();
    }
    let drift = |pose: Motor<f32>| Point::from(pose.translation()).distance(start.into());
    assert!(drift(pose) < 0.05, "{}", drift(pose));
    assert!(drift(Motor::from_rotation_translation(rotation, start)) < 1e-4);
}

/// Angles on and near a half and a full turn, from both sides.
fn near_the_cuts() -> impl Iterator<Item = f64> {
    let gaps = [0.0, 1e-16, 1e-12, 1e-8, 1e-7, 1e-4, 1e-2];
    gaps.into_iter().flat_map(|gap| [PI - gap, PI + gap, 2.0 * PI - gap, 2.0 * PI + gap])
}

macro_rules! logarithms_and_roots_undo {
    ($name:ident, $T:ty) => {
        #[test]
        fn $name() {
            let tolerance = 64.0 * f64::from(<$T>::EPSILON);
            let assert_same = |found: Motor<$T>, expected: Motor<$T>| {
                let [found, expected] = [found, expected].map(|m| m.cast::<f64>().to_matrix());
                (0..3).for_each(|i| assert_within(found[i], expected[i], tolerance));
            };
            let exact = Isometry3::from_parts([1.0, -2.0, 0.5].into(), Default::default());
            let axes = [V3::z(), V3::new(2.0, -3.0, 6.0) / 7.0];
            let turns = near_the_cuts().flat_map(|angle| axes.map(|axis| axis * angle));
            let screws = turns.map(|turn| motor(exact * Isometry3::rotation(turn)));
            let half_turn = motor(exact) * Motor::new(0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0);
            for m in screws.chain([half_turn, -half_turn, half_turn * half_turn]) {
                let m = m.cast::<$T>();
                assert_same(Motor::from_twist(m.to_twist()), m);
                let root = Motor::IDENTITY.interpolate(m, 0.5);
                assert_same(root * root, m);
                let turn = m.rotation();
                assert_same(Motor::from_scaled_axis(turn.to_scaled_axis()), turn.into());
                let (axis, angle) = turn.to_axis_angle();
                assert_same(Motor::from_axis_angle(axis, angle), turn.into());
                assert_same(Motor::from_matrix(m.to_matrix()).unwrap(), m);
                assert_same(Motor::from_matrix_unchecked(m.to_matrix()), m);
            }

            for angle in near_the_cuts().flat_map(|angle| [angle, -angle]) {
                let (sin, cos) = angle.sin_cos();
                let rows = [[cos, -sin], [sin, cos]].map(|row| row.map(|x| x as $T));
                let turn = pga2::Rotor::from_angle(angle as $T);
                let m = pga2::Motor::from_rotation_translation(turn, [1.0, -2.0]);
                let root = pga2::Motor::IDENTITY.interpolate(m, 0.5);
                for found in [root * root, pga2::Motor::from_twist(m.to_twist())] {
                    let image = found.cast::<f64>().transform_point([1.0, 0.0]);
                    assert_within(image, [1.0 + cos, sin - 2.0], tolerance);
                }
                for found in [
                    pga2::Rotor::from_angle(turn.angle()),
                    pga2::Rotor::from_matrix(rows).unwrap(),
                    pga2::Rotor::from_matrix_unchecked(rows),
                    pga2::Rotor::between([2.0, 0.0], [rows[0][0], rows[1][0]]).unwrap(),
                ] {
                    let image = found.cast::<f64>().transform_vector([1.0, 0.0]);
                    assert_within(image, [cos, sin], tolerance);
                }
            }
        }
    };
}

logarithms_and_roots_undo!(logarithms_and_roots_undo_at_the_cuts_in_f32, f32);
logarithms_and_roots_undo!(logarithms_and_roots_undo_at_the_cuts_in_f64, f64);
