//! `AsReal` gives num-dual's numbers the methods with roots and sines.

use clifford_algebra::pga3::{Motor, Point, Rotor, Twist};
use clifford_algebra::{AsReal, Multivector, Ring};
use num_dual::{Dual64, DualSVec64};

type Number = AsReal<Dual64>;

fn constant(value: f64) -> Number {
    AsReal(Dual64::from(value))
}

fn variable(value: f64) -> Number {
    AsReal(Dual64::new(value, 1.0))
}

#[track_caller]
fn assert_slopes<const N: usize>(found: [Number; N], expected: [f64; N]) {
    let slopes = found.map(|x| x.0.eps);
    assert!(slopes.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-13), "{slopes:?}");
}

#[test]
fn a_point_on_a_helix_has_its_velocity() {
    let twist = Twist::from([0.0, 0.0, 2.0, 0.0, 0.0, 3.0].map(constant));
    for time in [0.0_f64, 1e-9, 0.4, 1.5] {
        let motor = Motor::from_twist(twist * variable(time));
        let (sin, cos) = (2.0 * time).sin_cos();
        let start = [1.0, 0.0, 0.0].map(constant);
        assert_slopes(motor.transform_point(start), [-2.0 * sin, 2.0 * cos, 3.0]);
        assert_slopes(motor.to_twist().into(), [0.0, 0.0, 2.0, 0.0, 0.0, 3.0]);
        let part = Motor::default().interpolate(motor, constant(0.25));
        assert_slopes(part.to_twist().into(), [0.0, 0.0, 0.5, 0.0, 0.0, 0.75]);
    }
}

#[test]
fn roots_carry_derivatives() {
    let point = Point::new(variable(3.0), constant(4.0), constant(0.0));
    assert_slopes([point.distance(Point::default())], [0.6]);
    let rotor = Rotor::between([1.0, 0.0, 0.0].map(constant), point.into()).unwrap();
    assert_slopes(rotor.to_scaled_axis(), [0.0, 0.0, -4.0 / 25.0]);
}

#[test]
fn a_vector_of_derivatives_that_cancel_is_zero() {
    let x = DualSVec64::<2>::from_re(2.0).derivative(0);
    assert!((Multivector::scalar(x) - Multivector::scalar(x)).is_zero());
    assert!(!(x - DualSVec64::from_re(2.0)).vanishes());
}
