//! Methods that need no root or sine, over scalars that have neither.

use clifford_algebra::pga3::{Direction, Motor, Point, Rotor, Twist, Wrench};
use clifford_algebra::{cga3, pga2};
use num_dual::Dual64;
use num_rational::{BigRational, Rational64};

#[test]
fn a_translation_carries_its_derivative() {
    let constant = Dual64::from;
    // A half angle with the cosine 0.8 and the sine 0.6, which grows at the rate 0.5.
    let turn =
        Rotor::new(constant(0.0), constant(0.0), Dual64::new(0.6, 0.4), Dual64::new(0.8, -0.3));
    let tip = Motor::from(turn) * Motor::from_translation([2.0, 0.0, 0.0].map(constant));
    let expected = [(0.56, -1.92), (1.92, 0.56), (0.0, 0.0)];
    for (found, (value, slope)) in tip.translation().into_iter().zip(expected) {
        assert!((found.re - value).abs() < 1e-15 && (found.eps - slope).abs() < 1e-15);
    }
}

#[test]
fn fractions_stay_exact() {
    let over = |denominator: i64| move |n: i64| BigRational::new(n.into(), denominator.into());
    let (whole, fifths) = (over(1), over(5));
    let turn = Rotor::from([0, 0, 3, 4].map(fifths));
    let motor = Motor::from_rotation_translation(turn, [1, 2, 3].map(whole));
    assert_eq!(motor.to_matrix()[0], [7, -24, 0, 25].map(over(25)));
    assert_eq!(motor.transform_point([25, 0, 0].map(whole)), [8, 26, 3].map(whole));

    let (p, q) = (Point::from([1, 0, 0].map(whole)), Point::from([0, 1, 0].map(fifths)));
    assert_eq!(p.clone().distance_squared(q), over(25)(26));
    let spin = Twist::from([0, 0, 1, 0, 0, 0].map(fifths)) * whole(2);
    assert_eq!(spin.clone().velocity_at(p.clone()), Direction::from([0, 2, 0].map(fifths)));
    let push = Wrench::from_point_force(p, [0, 3, 0].map(whole));
    assert_eq!(motor.transform_wrench(push).power(motor.transform_twist(spin)), fifths(6));

    let third = Rational64::new(1, 3);
    assert_eq!(pga2::Motor::from_translation([third; 2]).translation(), [third; 2]);
    assert_eq!(cga3::Point::from([third; 3]).h, Rational64::new(1, 6));
}
