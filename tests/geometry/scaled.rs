//! Poses with a scale of either sign, against nalgebra's isometries.

use clifford_algebra::pga2;
use clifford_algebra::pga3::{Direction, Motor, ScaledMotor};
use nalgebra::{Isometry2, Isometry3, Point2, Vector2};

use crate::common::*;

#[test]
fn a_flat_follows_its_points() {
    for_all(|random| {
        let (isometry, scale) = (random.isometry(), random.number());
        let pose = ScaledMotor { motor: motor(isometry), scale };
        let (p, way) = (random.vector(), random.unit());
        let [from, to] = [p, p + way].map(|p| moved(isometry, p * scale));
        assert_near(pose.transform(point(p)), from);
        assert_near(pose.transform(Direction::new(way.x, way.y, way.z)), to - from);
        assert_within(pose.transform(line(p, way)), line(from, (to - from).normalize()), 1e-10);
        assert_within(pose.transform(plane(p, way)), plane(from, (to - from).normalize()), 1e-10);
    });
}

#[test]
fn a_line_in_the_plane_follows_its_points() {
    let line = |p: Point2<f64>, n: Vector2<f64>| pga2::Line::new(n.x, n.y, -n.dot(&p.coords));
    for_all(|random| {
        let (offset, [angle, scale]) = (random.array::<2>(), random.array());
        let motor = pga2::Motor::from_translation(offset) * pga2::Motor::from_angle(angle);
        let pose = pga2::ScaledMotor { motor, scale };
        let (p, way) = (Point2::from(random.array()), Vector2::from(random.array()).normalize());
        let [from, to] = [p, p + way].map(|p| Isometry2::new(offset.into(), angle) * (p * scale));
        assert_near(pose.transform(pga2::Point::new(p.x, p.y)), from);
        assert_near(pose.transform(pga2::Direction::new(way.x, way.y)), to - from);
        assert_within(pose.transform(line(p, way)), line(from, (to - from).normalize()), 1e-10);
    });
}

#[test]
fn the_motor_follows_a_screw_and_the_scale_a_line() {
    let start = ScaledMotor { motor: Motor::IDENTITY, scale: 2.0 };
    // A turn about the vertical line through (1, 0, 0), rising as it goes.
    let screw = |t: f64| {
        Isometry3::new(V3::new(1.0, 0.0, 4.0 * t), V3::z() * 2.0 * t)
            * Isometry3::translation(-1.0, 0.0, 0.0)
    };
    for (t, scale) in [(0.0, 2.0), (0.25, 1.0), (0.5, 0.0), (1.0, -2.0), (1.5, -4.0)] {
        let mixed = start.interpolate(ScaledMotor { motor: motor(screw(1.0)), scale: -2.0 }, t);
        assert_same_motion(mixed.motor, screw(t));
        assert_eq!(mixed.scale, scale);

        let turn = pga2::Motor::from_center_angle(pga2::Point::new(1.0, 0.0), 2.0);
        let start = pga2::ScaledMotor { motor: pga2::Motor::IDENTITY, scale: 2.0 };
        let mixed = start.interpolate(pga2::ScaledMotor { motor: turn, scale: -2.0 }, t);
        assert_near(mixed.transform_point([1.0, 0.0]), moved(screw(t), V3::x() * scale).xy());
    }
}
