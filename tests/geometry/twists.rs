//! The twists and wrenches of `pga3`, against 4 x 4 matrices.

use clifford_algebra::pga3::{Motor, Twist, Wrench};
use nalgebra::{Isometry3, Matrix4};

use crate::common::*;

fn twist(angular: V3, linear: V3) -> Twist<f64> {
    Twist { angular: angular.into(), linear: linear.into() }
}

fn matrix(Twist { angular, linear }: Twist<f64>) -> Matrix4<f64> {
    let mut matrix = V3::from(angular).cross_matrix().fixed_resize(0.0);
    (0..3).for_each(|i| matrix[(i, 3)] = linear[i]);
    matrix
}

#[track_caller]
fn assert_rows<const N: usize>(found: [[f64; 4]; N], expected: Matrix4<f64>) {
    let expected: [[f64; 4]; 4] = expected.transpose().into();
    (0..N).for_each(|i| assert_near(found[i], expected[i]));
}

#[track_caller]
fn assert_twist(found: Twist<f64>, expected: Matrix4<f64>) {
    assert_rows::<4>(matrix(found).transpose().into(), expected);
}

#[test]
fn exp_and_log_are_those_of_the_matrix_at_every_angle() {
    for_all(|random| {
        for angle in [random.within(0.0, 3.1), 10_f64.powf(random.within(-12.0, 0.0))] {
            let twist = twist(random.unit() * angle, random.vector());
            let motor = Motor::from_twist(twist);
            assert_rows(motor.to_matrix(), matrix(twist).exp());
            assert_twist(motor.to_twist(), matrix(twist));
            assert_twist((-motor).to_twist(), matrix(twist));
        }
    });
}

#[test]
fn twists_act_as_their_matrices() {
    for_all(|random| {
        let [a, b] = [(); 2].map(|()| twist(random.vector(), random.vector()));
        let (g, p, [m, n]) = (random.isometry(), random.vector(), [a, b].map(matrix));
        assert_twist(-a + b * 3.0 - a, n * 3.0 - m * 2.0);
        assert_twist(a.bracket(b), m * n - n * m);
        assert_twist(motor(g).transform_twist(a), g.to_matrix() * m * g.inverse().to_matrix());
        assert_near(a.velocity_at(point(p)), (m * p.push(1.0)).xyz());
    });
}

#[test]
fn a_screw_shows_its_axis_and_pitch() {
    for_all(|random| {
        let (p, u) = (random.vector(), random.unit());
        let (angle, distance) = (random.within(0.1, 3.1), random.number());
        let screw = Motor::from_screw(line(p, u * 2.0), angle, distance).unwrap();
        let expected =
            Isometry3::new(p + u * distance, u * angle) * Isometry3::new(-p, V3::zeros());
        assert_same_motion(screw, expected);
        let twist = motor(expected).to_twist();
        assert_near(twist.axis().unwrap(), line(p, u));
        assert_near([twist.pitch().unwrap()], [distance / angle]);
    });
}

#[test]
fn a_wrench_is_a_force_and_its_moment() {
    for_all(|random| {
        let (g, p, f, pitch) =
            (random.isometry(), random.vector(), random.vector(), random.number());
        let push = Wrench::from_point_force(point(p), f.into());
        assert_near(push.force, f);
        assert_near(push.torque, p.cross(&f));

        let (angular, linear) = (random.vector(), random.vector());
        assert_near([push.power(twist(angular, linear))], [f.dot(&(linear + angular.cross(&p)))]);

        let carried = motor(g).transform_wrench(push);
        assert_near(carried.force, g * f);
        assert_near(carried.torque, moved(g, p).cross(&(g * f)));

        let driver = push + Wrench { force: [0.0; 3], torque: (f * pitch).into() };
        assert_near(driver.axis().unwrap(), line(p, f.normalize()));
        assert_near([driver.pitch().unwrap()], [pitch]);
    });
}

#[test]
fn wrenches_add_up() {
    let push = |x: f64, force| Wrench::from_point_force(point(V3::x() * x), [0.0, force, 0.0]);
    let mut total: Wrench<f64> = [push(1.0, 2.0), push(-1.0, -2.0)].into_iter().sum();
    assert_eq!(total, Wrench { force: [0.0; 3], torque: [0.0, 0.0, 4.0] });
    total += push(2.0, 6.0);
    total -= push(0.0, 2.0);
    assert_eq!(total / 4.0, Wrench { force: [0.0, 1.0, 0.0], torque: [0.0, 0.0, 4.0] });
}
