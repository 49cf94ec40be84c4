//! The rotors and motors of `pga3`, against nalgebra's quaternions and isometries.

use clifford_algebra::pga3::{Direction, Motor, Rotor, Translator};
use nalgebra::{Isometry3, Matrix4, UnitDualQuaternion, UnitQuaternion};

use crate::common::*;

fn rows(isometry: Isometry3<f64>) -> [[f64; 4]; 3] {
    let matrix: Matrix4<f64> = isometry.to_matrix();
    std::array::from_fn(|i| std::array::from_fn(|j| matrix[(i, j)]))
}

#[test]
fn constructors_give_the_dual_quaternion() {
    for_all(|random| {
        let (axis, angle, offset) = (random.vector(), random.number() * 3.0, random.vector());
        let expected = motor(Isometry3::new(offset, axis.normalize() * angle));
        let (turn, shift) = (Rotor::from_axis_angle(axis.into(), angle), offset.into());
        assert_near(
            Motor::from_translation(shift) * Motor::from_axis_angle(axis.into(), angle),
            expected,
        );
        assert_near(Motor::from_rotation_translation(turn, shift), expected);
        assert_near(expected.translation(), offset);
        assert_near(expected.rotation(), turn);
    });
}

#[test]
fn products_and_inverses_are_those_of_isometries() {
    for_all(|random| {
        let (a, b) = (random.isometry(), random.isometry());
        assert_same_motion(motor(a) * motor(b), a * b);
        assert_same_motion(motor(a).inverse(), a.inverse());
        assert_same_motion(motor(a) / motor(b), a * b.inverse());
    });
}

#[test]
fn a_motor_moves_every_flat() {
    for_all(|random| {
        let (g, p, v) = (random.isometry(), random.vector(), random.vector());
        assert_near(motor(g).transform(point(p)), moved(g, p));
        assert_near(motor(g).transform(Direction::new(v.x, v.y, v.z)), g * v);
        assert_near(motor(g).transform(line(p, v)), line(moved(g, p), g * v));
        assert_near(motor(g).transform(plane(p, v)), plane(moved(g, p), g * v));
        assert_near(motor(g).rotation().transform(point(p)), g * p);
        assert_near(Translator::from_translation(v.into()).transform(point(p)), p + v);
    });
}

#[test]
fn slices_of_points_move_alike() {
    for_all(|random| {
        let g = random.isometry();
        let points = [(); 19].map(|()| random.array());
        let (mut out, mut in_place) = ([[0.0; 3]; 19], points);
        motor(g).transform_points(&points, &mut out).unwrap();
        motor(g).transform_points_in_place(&mut in_place).unwrap();
        for i in 0..points.len() {
            assert_near(out[i], moved(g, points[i].into()));
            assert_near(in_place[i], moved(g, points[i].into()));
        }
    });
}

#[test]
fn matrices_go_both_ways() {
    for_all(|random| {
        let g = random.isometry();
        (0..3).for_each(|i| assert_near(motor(g).to_matrix()[i], rows(g)[i]));
        assert_same_motion(Motor::from_matrix(rows(g)).unwrap(), g);
        let printed = rows(g).map(|row| row.map(|x| (x * 1e4).round() / 1e4));
        let found = Motor::from_matrix(printed).unwrap().to_matrix();
        (0..3).for_each(|i| assert_within(found[i], rows(g)[i], 3e-4));
    });
}

#[test]
fn angles_go_both_ways() {
    for_all(|random| {
        let angles @ [roll, pitch, yaw] = [random.number(), random.number() / 2.0, random.number()];
        let (rotor, q) = (
            Rotor::from_roll_pitch_yaw(angles),
            UnitQuaternion::from_euler_angles(roll, pitch, yaw),
        );
        assert_near(rotor, q.coords);
        assert_near(rotor.to_roll_pitch_yaw(), angles);
        assert_near((-rotor).to_roll_pitch_yaw(), angles);
        let (axis, angle) = rotor.to_axis_angle();
        assert_near(V3::from(axis) * angle, q.scaled_axis());
    });
}

#[test]
fn interpolation_is_the_screw_by_the_short_way() {
    for_all(|random| {
        let (a, b, t) = (random.isometry(), random.isometry(), random.within(-0.5, 1.5));
        let [p, q] = [a, b].map(|g| UnitDualQuaternion::from_isometry(&g));
        assert_same_motion(motor(a).interpolate(motor(b), t), p.sclerp(&q, t).to_isometry());
        let turned = motor(a).rotation().interpolate(motor(b).rotation(), t);
        assert_near(turned, a.rotation.slerp(&b.rotation, t).coords);
    });
}

#[test]
fn interpolation_keeps_its_digits_at_every_angle() {
    // A turn about the vertical line through (1, 0, 0), rising by 5, moves the origin on a helix.
    for angle in (0..80).map(|step| 3.0 * 0.8_f64.powi(step)) {
        let end = Motor::from_translation([1.0, 0.0, 5.0])
            * Motor::from_axis_angle([0.0, 0.0, 1.0], angle)
            * Motor::from_translation([-1.0, 0.0, 0.0]);
        let found = Motor::default().interpolate(end, 0.3).translation();
        let expected = [1.0 - (0.3 * angle).cos(), -(0.3 * angle).sin(), 1.5];
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-14), "{angle}");
    }
}

#[test]
fn roots_and_powers_repeat_to_the_motion() {
    for_all(|random| {
        let g = random.isometry();
        let (root, third) = (motor(g).sqrt().unwrap(), motor(g).powf(1.0 / 3.0).unwrap());
        assert_same_motion(root * root, g);
        assert_same_motion(third * third * third, g);
        assert_same_motion(motor(g).powi(-2).unwrap(), (g * g).inverse());
        assert_same_motion(Motor::project_from(motor(g).log().unwrap().exp()), g);
    });
}

#[test]
fn blending_is_the_normalised_sum_of_dual_quaternions() {
    for_all(|random| {
        let mut parts = [(); 4].map(|()| (random.isometry(), random.within(0.1, 1.0)));
        // The heaviest comes first, so it chooses every sign.
        parts.sort_by(|a, b| b.1.total_cmp(&a.1));
        let [first, rest @ ..] =
            parts.map(|(g, weight)| *UnitDualQuaternion::from_isometry(&g) * weight);
        let sum = rest.iter().fold(first, |sum, q| sum + *q * q.real.dot(&first.real).signum());
        // `to_isometry` drops the part of the dual quaternion that is not a motion.
        let expected = UnitDualQuaternion::new_normalize(sum).to_isometry();
        assert_same_motion(Motor::blend(parts.map(|(g, w)| (motor(g), w))).unwrap(), expected);
    });
}

#[test]
fn the_rotor_between_vectors_is_the_least() {
    for_all(|random| {
        let (a, b) = (random.vector(), random.vector());
        let expected = UnitQuaternion::rotation_between(&a, &b).unwrap();
        assert_near(Rotor::between(a.into(), b.into()).unwrap(), expected.coords);
    });
}

#[test]
fn the_motor_between_flats_takes_one_to_the_other() {
    for_all(|random| {
        let (p, q, u) = (random.vector(), random.vector(), random.unit());
        assert_near(Motor::between_points(point(p), point(q)).translation(), q - p);
        let nudge = random.vector() * 10_f64.powf(random.within(-16.0, 0.0));
        for v in [random.unit(), u, -u, (nudge + u).normalize(), (nudge - u).normalize()] {
            let by_lines = Motor::between_lines(line(p, u * 3.0), line(q, v / 5.0)).unwrap();
            assert_near(by_lines.transform(line(p, u)), line(q, v));
            let by_planes = Motor::between_planes(plane(p, u * 3.0), plane(q, v / 5.0)).unwrap();
            assert_near(by_planes.transform(plane(p, u)), plane(q, v));
            if u.dot(&v) > -0.98 {
                for motor in [by_lines, by_planes] {
                    assert_near(
                        [motor.rotation().to_axis_angle().1],
                        [u.cross(&v).norm().atan2(u.dot(&v))],
                    );
                }
            }
        }
    });
}
