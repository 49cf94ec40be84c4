//! Inputs of the kinds that motion libraries get wrong.

use std::f64::consts::{FRAC_PI_2, PI};

use clifford_algebra::pga3::{Direction, Motor, Point, Rotor, Twist};
use nalgebra::UnitQuaternion;

use crate::common::*;

#[test]
fn a_translation_survives_log_and_exp() {
    let shift = Motor::from_translation([1.0, -2.0, 3e9]);
    assert_eq!(Motor::project_from(shift.log().unwrap().exp()), shift);
    assert_eq!(shift.to_twist(), Twist { angular: [0.0; 3], linear: [1.0, -2.0, 3e9] });
    assert_eq!(Motor::from_twist((-shift).to_twist()), shift);
}

#[test]
fn a_tiny_angle_keeps_its_effect() {
    let twist = Twist { angular: [0.0, 0.0, 1e-8], linear: [1.0, 0.0, 2.0] };
    let motor = Motor::from_twist(twist);
    let image = motor.transform(Point::default());
    assert_within([image.x, image.y / 5e-9, image.z], [1.0, 1.0, 2.0], 1e-15);
    assert_within(motor.to_twist().angular.map(|x| x * 1e8), [0.0, 0.0, 1.0], 1e-15);
}

#[test]
fn half_turns_keep_full_precision() {
    let axis = V3::new(2.0, -3.0, 6.0) / 7.0;
    for angle in [PI - 1e-9, PI] {
        let motor = Motor::from_axis_angle(axis.into(), angle);
        assert_within(motor.to_twist().angular, axis * angle, 3e-16);
        let log = motor.log().unwrap();
        assert_within([-log.e23, log.e13, -log.e12], axis * angle / 2.0, 3e-16);
        let (found_axis, found_angle) = motor.rotation().to_axis_angle();
        assert_within(found_axis, axis, 3e-16);
        assert_within([found_angle], [angle], 3e-16);
    }
}

#[test]
fn the_matrix_of_a_half_turn_gives_its_rotor() {
    let rows = [[-7.0, -4.0, 4.0], [-4.0, -1.0, -8.0], [4.0, -8.0, -1.0]];
    let rotor = Rotor::<f64>::from_matrix(rows.map(|row| row.map(|x| x / 9.0))).unwrap();
    let thirds = rotor.map(|x| x * 3.0 * rotor.x.signum());
    assert_within(thirds, [1.0, -2.0, 2.0, 0.0], 1e-15);
}

#[test]
fn opposite_vectors_give_a_half_turn() {
    let check = |v: V3| {
        let rotor = Rotor::between(v.into(), (v * -0.7).into()).unwrap();
        assert_near(
            [rotor.w, rotor.norm(), V3::new(rotor.x, rotor.y, rotor.z).dot(&v)],
            [0.0, 1.0, 0.0],
        );
        assert_near(rotor.transform(Direction::new(v.x, v.y, v.z)), -v);
    };
    [V3::x(), V3::y(), -V3::z()].into_iter().for_each(check);
    for_all(|random| check(random.vector()));
}

#[test]
fn nearly_opposite_vectors_are_turned_onto_each_other() {
    for_all(|random| {
        let from = random.unit();
        let to = (random.vector() * 10_f64.powf(random.within(-17.0, -1.0)) - from).normalize();
        let rotor = Rotor::between(from.into(), to.into()).unwrap();
        assert_within(rotor.transform(Direction::new(from.x, from.y, from.z)), to, 4e-15);
    });
}

#[test]
fn halfway_between_a_motor_and_its_negative_is_that_motion() {
    for_all(|random| {
        let isometry = random.isometry();
        let m = motor(isometry);
        assert_same_motion(m.interpolate(-m, 0.5), isometry);
        assert_same_motion(Motor::blend([(m, 0.5), (-m, 0.5)]).unwrap(), isometry);
    });
}

#[test]
fn a_motion_with_no_weight_does_not_choose_the_signs_of_a_blend() {
    let turn = |angle| Rotor::from_axis_angle([0.0, 0.0, 1.0], angle);
    for idle in [0.0, 1e-14] {
        let mean = Rotor::blend([(turn(PI), idle), (turn(0.1), 0.5), (turn(-0.1), 0.5)]).unwrap();
        assert_near(mean.transform(Direction::new(1.0, 0.0, 0.0)), [1.0, 0.0, 0.0]);
    }
}

#[test]
fn normalising_mends_a_million_products() {
    let step = Motor::from_translation([0.3_f32, -0.1, 0.0])
        * Motor::from_axis_angle([1.0, 2.0, 0.1], 0.7)
        * Motor::from_translation([-0.31, 0.1, 0.1]);
    let drifted = (0..1_000_000).fold(Motor::default(), |motor, _| motor * step);
    // The two conditions on a unit dual quaternion, the second relative to the translation.
    let faults = |m: Motor<f32>| {
        let m = m.map(|&x| f64::from(x));
        let dot = |a: usize, b: usize| (0..4).map(|i| m[a + i] * m[b + i]).sum::<f64>();
        [dot(0, 0) - 1.0, dot(0, 4) / dot(4, 4).sqrt()]
    };
    assert!(faults(drifted).iter().all(|x| x.abs() > 2e-6), "{:?}", faults(drifted));
    assert_within(faults(drifted.normalize().unwrap()), [0.0, 0.0], 3e-7);
}

#[test]
fn normalising_keeps_every_digit_however_near_the_norm_is_to_one() {
    let pose = Motor::from_translation([1.0_f32, -2.0, 0.5])
        * Motor::from_axis_angle([1.0, 2.0, 0.1], 0.7);
    for drift in (1..26).flat_map(|k| [0.5_f32.powi(k), -0.5_f32.powi(k)]) {
        let drifted = Motor::from_fn(|i| pose[i] * (1.0 + drift) + pose[i % 4] * (i / 4) as f32);
        let m = drifted.map(|&x| f64::from(x));
        let dot = |a: usize, b: usize| (0..4).map(|i| m[a + i] * m[b + i]).sum::<f64>();
        let lean = |i: usize| if i < 4 { 0.0 } else { m[i - 4] * dot(0, 4) / dot(0, 0) };
        let expected: [f64; 8] = std::array::from_fn(|i| (m[i] - lean(i)) / dot(0, 0).sqrt());
        let found: [f32; 8] = drifted.normalize().unwrap().into();
        assert_within(found.map(f64::from), expected, 8.0 * f64::from(f32::EPSILON));
    }
}

#[test]
fn gimbal_lock_gives_back_the_same_rotation() {
    for_all(|random| {
        for gap in [0.0, 1e-15, 1e-12, 1e-8, 1e-4] {
            for pitch in [FRAC_PI_2 - gap, gap - FRAC_PI_2] {
                let [roll, yaw] = random.array();
                let [r, p, y] = Rotor::from_roll_pitch_yaw([roll, pitch, yaw]).to_roll_pitch_yaw();
                let before = UnitQuaternion::from_euler_angles(roll, pitch, yaw);
                assert!(UnitQuaternion::from_euler_angles(r, p, y).angle_to(&before) < 1e-14);
                assert!(gap > 0.0 || r == 0.0);
            }
        }
    });
}
