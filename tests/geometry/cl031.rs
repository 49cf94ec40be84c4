//! Cl(0,3,1), against nalgebra's dual quaternions and against `pga3`.

use clifford_algebra::cl031::{Line, Motor, Plane, Point};
use clifford_algebra::pga3;
use nalgebra::{Isometry3, UnitDualQuaternion};

use crate::common::*;

#[test]
fn motors_multiply_as_dual_quaternions() {
    for_all(|random| {
        let [p, q] = [(); 2].map(|()| UnitDualQuaternion::from_isometry(&random.isometry()));
        let [a, b] = [*p * 3.0, *q].map(|q| {
            Motor::from_dual_quaternion(q.real.coords.into(), q.dual.coords.into()).unwrap()
        });
        let (real, dual) = (a * b).to_dual_quaternion();
        assert_near(real, (p * q).real.coords);
        assert_near(dual, (p * q).dual.coords);
    });
    assert_eq!(Motor::from_dual_quaternion([0.0; 4], [1.0; 4]), None);
    assert_eq!(Motor::from_dual_quaternion([1.0; 4], [f64::NAN; 4]), None);
}

#[test]
fn conversions_keep_the_geometry() {
    for_all(|random| {
        let [axis, offset, p, v] = [(); 4].map(|()| random.vector());
        let m = Motor::from_translation(offset.into())
            * Motor::from_axis_angle(axis.into(), axis.norm());
        let g = Isometry3::new(offset, axis);
        assert_same_motion(m.into(), g);
        assert_near(Motor::from(motor(g)), m);
        assert_near(pga3::Point::from(m.transform(Point::from(point(p)))), moved(g, p));
        assert_near(
            pga3::Line::from(m.transform(Line::from(line(p, v)))),
            line(moved(g, p), g * v),
        );
        assert_near(
            pga3::Plane::from(m.transform(Plane::from(plane(p, v)))),
            plane(moved(g, p), g * v),
        );
        let meet = Line::from(Plane::from(plane(p, v)) ^ Plane::from(plane(p, axis)));
        assert_near(meet, line(p, v.cross(&axis)));
    });
}
