//! Adjoints and Jacobians, against the matrices of nalgebra, central differences and dual numbers.

use std::f64::consts::{PI, TAU};

use clifford_algebra::pga2;
use clifford_algebra::pga3::{Motor, Twist, Wrench};
use hyperdual::Dual;
use nalgebra::{Matrix4, Matrix6, Vector6};

use crate::common::*;

type M6 = Matrix6<f64>;
type V6 = Vector6<f64>;

/// The coordinates of a twist of space that a twist of the plane has.
const PLANAR: [usize; 3] = [2, 3, 4];

fn twist(v: V6) -> Twist<f64> {
    Twist::from(<[f64; 6]>::from(v))
}

fn vector(twist: Twist<f64>) -> V6 {
    <[f64; 6]>::from(twist).into()
}

fn hat(v: V6) -> Matrix4<f64> {
    let mut matrix = v.xyz().cross_matrix().fixed_resize(0.0);
    (0..3).for_each(|i| matrix[(i, 3)] = v[3 + i]);
    matrix
}

/// The matrix of a linear map of 4 x 4 matrices that keeps those of twists.
fn matrix_of(map: impl Fn(Matrix4<f64>) -> Matrix4<f64>) -> M6 {
    let images = [0, 1, 2, 3, 4, 5].map(|i| map(hat(V6::ith(i, 1.0))));
    let places = [(2, 1), (0, 2), (1, 0), (0, 3), (1, 3), (2, 3)];
    M6::from_fn(|row, column| images[column][places[row]])
}

fn bracket_matrix(v: V6) -> M6 {
    matrix_of(|x| hat(v) * x - x * hat(v))
}

/// The sum of `ad^k / (k + 1)!`.
fn left_series(v: V6) -> M6 {
    let ad = bracket_matrix(v);
    (2..50).rev().fold(M6::identity(), |sum, k| M6::identity() + ad * sum / f64::from(k))
}

fn rows(matrix: M6) -> [[f64; 6]; 6] {
    matrix.transpose().into()
}

fn planar(matrix: M6) -> [[f64; 3]; 3] {
    PLANAR.map(|i| PLANAR.map(|j| matrix[(i, j)]))
}

#[track_caller]
fn assert_rows<const N: usize>(found: [[f64; N]; N], expected: [[f64; N]; N], tolerance: f64) {
    (0..N).for_each(|i| assert_within(found[i], expected[i], tolerance));
}

/// Twists at zero, on both sides of the end of the series, and up to nearly a whole turn.
fn for_all_angles(mut property: impl FnMut(V6)) {
    let mut random = Random::with_seed(14);
    for angle in [0.0, 1e-200, 1e-9, 1e-4, 0.02, 0.5, 1.0 - 1e-9, 1.0 + 1e-9, 2.0, PI, 5.0] {
        let ([x, y, z], [a, b, c]) = ((random.unit() * angle).into(), random.array());
        property(V6::new(x, y, z, a, b, c));
        property(V6::new(0.0, 0.0, -angle, a, b, 0.0));
    }
}

fn in_the_plane(v: V6) -> Option<pga2::Twist<f64>> {
    [v[0], v[1], v[5]].iter().all(|x| *x == 0.0).then(|| PLANAR.map(|i| v[i]).into())
}

#[test]
fn adjoints_are_those_of_the_matrices() {
    for_all_angles(|v| {
        let (forth, back) = (hat(v).exp(), hat(-v).exp());
        let (adjoint, ad) = (matrix_of(|x| forth * x * back), bracket_matrix(v));
        let root = M6::from_fn(|i, j| ((7 * i + j * j) as f64).sin());
        let covariance = root * root.transpose();
        let motor = Motor::from_twist(twist(v));
        assert_rows(motor.adjoint(), rows(adjoint), 1e-13);
        assert_rows(twist(v).adjoint(), rows(ad), 0.0);
        let moved = motor.transform_covariance(rows(covariance));
        assert_rows(moved, rows(adjoint * covariance * adjoint.transpose()), 1e-12);
        assert_eq!(moved, rows(moved.into()));

        // Power is kept, so a wrench with its torque first changes by `-adᵀ`.
        let [a, b, c, d, e, f] = (-ad.transpose() * V6::new(0.0, 0.0, 3.0, 4.0, -5.0, 0.0)).into();
        let wrench = Wrench { force: [4.0, -5.0, 0.0], torque: [0.0, 0.0, 3.0] };
        assert_near(twist(v).bracket_wrench(wrench).to_torque_force(), [a, b, c, d, e, f]);

        let Some(flat) = in_the_plane(v) else { return };
        let motor = pga2::Motor::from_twist(flat);
        assert_rows(motor.adjoint(), planar(adjoint), 1e-13);
        assert_rows(flat.adjoint(), planar(ad), 0.0);
        let moved = planar(adjoint * covariance * adjoint.transpose());
        assert_rows(motor.transform_covariance(planar(covariance)), moved, 1e-12);
        let wrench = pga2::Wrench::from_torque_force([3.0, 4.0, -5.0]);
        assert_near(flat.bracket_wrench(wrench).to_torque_force(), [c, d, e]);
    });
}

#[test]
fn jacobians_are_the_sums_of_their_series() {
    for_all_angles(|v| {
        let (left, right) = (left_series(v), left_series(-v));
        let expected = [left, right, left.try_inverse().unwrap(), right.try_inverse().unwrap()];
        macro_rules! jacobians {
            ($twist:expr) => {{
                let t = $twist;
                let inverses = [t.left_jacobian_inverse(), t.right_jacobian_inverse()];
                [t.left_jacobian(), t.right_jacobian(), inverses[0].unwrap(), inverses[1].unwrap()]
            }};
        }
        // At large angles it is the series that loses digits.
        let tolerance = if v.xyz().norm() < 3.0 { 4e-15 } else { 1e-13 };
        for (i, expected) in expected.into_iter().enumerate() {
            assert_rows(jacobians!(twist(v))[i], rows(expected), tolerance);
            let single = jacobians!(twist(v).cast::<f32>())[i].map(|row| row.map(f64::from));
            assert_rows(single, rows(expected), 4e-6);
            if let Some(flat) = in_the_plane(v) {
                assert_rows(jacobians!(flat)[i], planar(expected), tolerance);
            }
        }
    });
}

fn central_differences(f: impl Fn(Twist<f64>) -> Twist<f64>) -> [[f64; 6]; 6] {
    let column = |i| vector(f(twist(V6::ith(i, 1e-6))) - f(twist(V6::ith(i, -1e-6)))) / 2e-6;
    rows(M6::from_columns(&[0, 1, 2, 3, 4, 5].map(column)))
}

#[test]
fn jacobians_are_the_derivatives_that_their_docs_name() {
    for_all_angles(|v| {
        let (t, exp) = (twist(v), Motor::from_twist);
        let left = central_differences(|d| (exp(t + d) * exp(t).inverse()).to_twist());
        assert_rows(t.left_jacobian(), left, 1e-8);
        assert_rows(t.right_jacobian(), central_differences(|d| exp(t + d).minus(exp(t))), 1e-8);
        if v.xyz().norm() < 3.0 {
            let left = central_differences(|d| (exp(d) * exp(t)).to_twist());
            assert_rows(t.left_jacobian_inverse().unwrap(), left, 1e-8);
            let right = central_differences(|d| exp(t).plus(d).to_twist());
            assert_rows(t.right_jacobian_inverse().unwrap(), right, 1e-8);
        }
    });
}

#[test]
fn jacobians_have_derivatives_of_their_own_at_zero_too() {
    let along = V6::new(0.3, -0.5, 0.2, 1.0, 0.4, -0.7);
    for_all_angles(|v| {
        let dual = Twist::from(std::array::from_fn(|i| Dual::new(v[i], along[i])));
        let slopes = dual.left_jacobian().map(|row| row.map(|x| x.dual()));
        let expected = (left_series(v + along * 1e-5) - left_series(v - along * 1e-5)) / 2e-5;
        assert_rows(slopes, rows(expected), 1e-8);
    });
}

#[test]
fn the_right_jacobian_is_that_of_pinocchio_with_its_halves_swapped() {
    // The first row of `Jexp6(Motion([1, 2, -0.5, 0.3, -1.1, 0.7]))` in Pinocchio 4.1.0.
    let linear = [0.740970688329687, 0.2505269853112543, 0.504697824776391];
    let angular = [0.7185735575875764, -0.18608856033214838, -0.5856360431509093];
    let row = Twist { angular: [0.3, -1.1, 0.7], linear: [1.0, 2.0, -0.5] }.right_jacobian()[3];
    assert_within(row, Twist { angular, linear }, 1e-15);
}

#[test]
fn a_whole_turn_has_no_inverse_jacobian() {
    for angle in [TAU, -TAU, 3.0 * TAU, 1e200, f64::INFINITY, f64::NAN] {
        let twist = Twist { angular: [0.0, angle, 0.0], linear: [1.0, 2.0, 3.0] };
        assert_eq!(twist.left_jacobian_inverse(), None, "{angle}");
        assert_eq!(twist.cast::<f32>().right_jacobian_inverse(), None, "{angle}");
        assert_eq!(pga2::Twist::from([angle, 1.0, 2.0]).right_jacobian_inverse(), None, "{angle}");
    }
    assert_eq!(Twist::from([0.0, 0.0, 0.0, f64::NAN, 0.0, 0.0]).left_jacobian_inverse(), None);

    for angle in [TAU - 1e-3, TAU + 1e-3, 100.0] {
        let twist = Twist { angular: [0.6 * angle, 0.0, 0.8 * angle], linear: [1.0, 2.0, 3.0] };
        let [a, b] = [twist.left_jacobian(), twist.left_jacobian_inverse().unwrap()].map(M6::from);
        assert_rows(rows(a * b), rows(M6::identity()), 1e-7);
    }
}

#[test]
fn plus_and_minus_work_in_the_moving_frame() {
    for_all(|random| {
        let (pose, step) = (random.isometry(), V6::from(random.array()) * 0.5);
        let moved = motor(pose).plus(twist(step));
        let expected: [[f64; 4]; 4] = (pose.to_matrix() * hat(step).exp()).transpose().into();
        (0..3).for_each(|i| assert_near(moved.to_matrix()[i], expected[i]));
        assert_near(moved.minus(-motor(pose)), step);

        let flat = pga2::Motor::from_center_angle(random.array().into(), random.number());
        let ahead = flat.plus(pga2::Twist::from([0.0, 2.0, 0.0]));
        assert_near(ahead.translation(), flat.transform_point([2.0, 0.0]));
        let step = pga2::Twist::from(random.array());
        assert_near(flat.plus(step).minus(flat), step);
    });
}
