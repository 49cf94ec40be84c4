//! Boosts, against the textbook's formulas in three-vectors.

use clifford_algebra::sta::{Faraday, Rotor, Vector};
use nalgebra::UnitQuaternion;

use crate::common::*;

fn event(t: f64, r: V3) -> Vector<f64> {
    Vector::new(t, r.x, r.y, r.z)
}

fn field(e: V3, b: V3) -> Faraday<f64> {
    Faraday::new(e.x, e.y, e.z, b.x, b.y, b.z)
}

#[test]
fn a_boost_is_the_lorentz_transformation() {
    for_all(|random| {
        let (n, speed, t, r) =
            (random.unit(), random.within(0.0, 0.99), random.number(), random.vector());
        let (v, gamma) = (n * speed, 1.0 / (1.0 - speed * speed).sqrt());
        let boost = Rotor::from_velocity(v.into()).unwrap();
        let expected =
            event(gamma * (t + v.dot(&r)), r + n * ((gamma - 1.0) * n.dot(&r)) + v * (gamma * t));
        assert_near(boost.transform(event(t, r)), expected);
        assert_near(boost.velocity(), v);
        assert_near(Rotor::from_rapidity((n * speed.atanh()).into()), boost);

        let (e, b) = (random.vector(), random.vector());
        let mixed = |own: V3, other: V3| (own + other) * gamma - n * ((gamma - 1.0) * n.dot(&own));
        assert_near(
            boost.transform(field(e, b)),
            field(mixed(e, -v.cross(&b)), mixed(b, v.cross(&e))),
        );
    });
}

#[test]
fn a_rotation_is_right_handed_and_keeps_time() {
    for_all(|random| {
        let (axis, e, b) = (random.vector(), random.vector(), random.vector());
        let (turn, q) =
            (Rotor::from_axis_angle(axis.into(), axis.norm()), UnitQuaternion::new(axis));
        assert_near(turn.transform(event(2.0, e)), event(2.0, q * e));
        assert_near(turn.transform(field(e, b)), field(q * e, q * b));
    });
}

#[test]
fn two_boosts_at_right_angles_make_a_wigner_rotation() {
    let along = |v| Rotor::<f64>::from_velocity(v).unwrap();
    let both = along([0.6, 0.0, 0.0]) * along([0.0, 0.8, 0.0]);
    assert_near(both.velocity(), [0.6, 0.64, 0.0]);
    let turn = along(both.velocity()).inverse() * both;
    // The cosine of the angle is (γ1 + γ2) / (1 + γ1 γ2).
    assert_near([turn.w * turn.w - turn.z * turn.z, turn.bx, turn.by], [35.0 / 37.0, 0.0, 0.0]);
}

#[test]
fn the_boost_between_two_momenta_takes_one_to_the_other() {
    for_all(|random| {
        let [a, b] = [(); 2].map(|()| random.vector()).map(|p| event((1.0 + p.dot(&p)).sqrt(), p));
        assert_near(Rotor::between(a * 2.0, b * 5.0).unwrap().transform(a), b);
    });
}

#[test]
fn nothing_is_boosted_to_the_speed_of_light() {
    for speed in [1.0, 1.5, f64::INFINITY, f64::NAN] {
        assert_eq!(Rotor::from_velocity([0.0, speed, 0.0]), None);
        assert_eq!(Rotor::between(Vector::T, Vector::new(1.0, speed, 0.0, 0.0)), None);
    }
    assert_eq!(Rotor::<f64>::between(-Vector::T, Vector::T), None);
    assert_eq!(Rotor::from_velocity([0.0; 3]), Some(Rotor::default()));
    assert_near(Rotor::from_velocity([1.0 - 1e-15, 0.0, 0.0]).unwrap().velocity(), [1.0, 0.0, 0.0]);
}

#[test]
fn a_boost_has_a_derivative_at_rest() {
    let rest = hyperdual::Dual::new(0.0, 0.0);
    let boost = Rotor::from_velocity([rest, hyperdual::Dual::new(0.0, 1.0), rest]).unwrap();
    assert_near(boost.velocity().map(|v| v.dual()), [0.0, 1.0, 0.0]);
}

#[test]
fn a_velocity_outlasts_its_lorentz_factor() {
    assert_near(Rotor::from_rapidity([600.0, 0.0, 800.0]).velocity(), [0.6, 0.0, 0.8]);
}
