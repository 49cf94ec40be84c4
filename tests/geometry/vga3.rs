//! Vectors and rotors, against nalgebra's.

use clifford_algebra::vga3::{Rotor, Vector};
use nalgebra::UnitQuaternion;

use crate::common::*;

fn vector(v: V3) -> Vector<f64> {
    Vector::new(v.x, v.y, v.z)
}

#[test]
fn rotors_are_unit_quaternions() {
    for_all(|random| {
        let (p, q, v) = (random.isometry().rotation, random.isometry().rotation, random.vector());
        let [a, b] = [p, q].map(|q| Rotor::new(q.i, q.j, q.k, q.w));
        assert_near(a * b, (p * q).coords);
        assert_near(a.transform(vector(v)), p * v);
        assert_near(a.interpolate(b, 0.3), p.slerp(&q, 0.3).coords);
        assert_near(Rotor::from_axis_angle(v.into(), v.norm()), UnitQuaternion::new(v).coords);
        let rows: [[f64; 3]; 3] = p.to_rotation_matrix().matrix().transpose().into();
        (0..3).for_each(|i| assert_near(a.to_matrix()[i], rows[i]));
        assert_near(Rotor::from_matrix(rows).unwrap().transform(vector(v)), p * v);
    });
}

#[test]
fn vectors_follow_the_vector_formulas() {
    for_all(|random| {
        let (u, v) = (random.vector(), random.vector());
        assert_near(vector(u).cross(vector(v)), u.cross(&v));
        assert_near([vector(u).angle(vector(v)).unwrap()], [u.angle(&v)]);
        assert_near(vector(u).project_onto(vector(v)).unwrap(), v * u.dot(&v) / v.dot(&v));
        let expected = UnitQuaternion::rotation_between(&u, &v).unwrap();
        assert_near(Rotor::between(u.into(), v.into()).unwrap(), expected.coords);
        assert_eq!(
            (vector(u).angle(Vector::ZERO), vector(u).project_onto(Vector::ZERO)),
            (None, None)
        );
    });
}
