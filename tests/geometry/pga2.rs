//! The plane, against nalgebra's `Isometry2` and 3 x 3 matrices.

use clifford_algebra::pga2::{Direction, Line, Motor, Point, Rotor, Twist, Wrench};
use nalgebra::{Isometry2, Matrix3, UnitComplex, Vector2};

use crate::common::{Random, assert_near, assert_within, for_all};

type V2 = Vector2<f64>;

fn vector(random: &mut Random) -> V2 {
    random.array().into()
}

fn point(p: V2) -> Point<f64> {
    Point::new(p.x, p.y)
}

fn line(through: V2, along: V2) -> Line<f64> {
    Line::new(-along.y, along.x, through.perp(&along))
}

fn motion(random: &mut Random) -> (Motor<f64>, Isometry2<f64>) {
    let (offset, angle) = (vector(random), random.number() * 2.0);
    (
        Motor::from_translation(offset.into()) * Motor::from_angle(angle),
        Isometry2::new(offset, angle),
    )
}

fn matrix(Twist { angular, linear: [x, y] }: Twist<f64>) -> Matrix3<f64> {
    Matrix3::new(0.0, -angular, x, angular, 0.0, y, 0.0, 0.0, 0.0)
}

#[track_caller]
fn assert_motion(found: Motor<f64>, expected: Matrix3<f64>) {
    let expected: [[f64; 3]; 3] = expected.transpose().into();
    (0..2).for_each(|i| assert_near(found.to_matrix()[i], expected[i]));
}

#[test]
fn motors_are_isometries() {
    for_all(|random| {
        let ((m, g), (n, h), p, v) =
            (motion(random), motion(random), vector(random), vector(random));
        assert_motion(m * n.inverse(), (g * h.inverse()).to_matrix());
        assert_motion(Motor::from_matrix(m.to_matrix()).unwrap(), g.to_matrix());
        assert_motion(m.sqrt().unwrap().powi(2).unwrap(), g.to_matrix());
        assert_near([m.rotation().angle()], [g.rotation.angle()]);
        let rows = g.rotation.to_rotation_matrix().matrix().transpose().into();
        assert_near([Rotor::from_matrix(rows).unwrap().angle()], [g.rotation.angle()]);
        let image = g.transform_point(&p.into()).coords;
        assert_near(m.transform(point(p)), image);
        assert_near(m.transform(line(p, v)), line(image, g * v));
        assert_near(
            [Rotor::between(p.into(), v.into()).unwrap().angle()],
            [UnitComplex::rotation_between(&p, &v).angle()],
        );
    });
}

#[test]
fn interpolation_turns_about_the_fixed_point() {
    for_all(|random| {
        let ((m, g), center, angle, t) =
            (motion(random), vector(random), random.number(), random.within(0.0, 1.0));
        let part = |t: f64| {
            (Isometry2::rotation_wrt_point(UnitComplex::new(angle * t), center.into()) * g)
                .to_matrix()
        };
        let turn = Motor::from_center_angle(point(center), angle);
        assert_near(turn.center().unwrap(), center);
        assert_motion(m.interpolate(-(turn * m), t), part(t));
        assert_motion(Motor::blend([(m, 2.0), (-(turn * m), 2.0)]).unwrap(), part(0.5));
    });
}

#[test]
fn twists_and_wrenches_act_as_their_matrices() {
    for_all(|random| {
        let [a, b] = [(); 2].map(|()| Twist { angular: random.number(), linear: random.array() });
        let ((m, g), p, f) = (motion(random), vector(random), vector(random));
        let same =
            |found, expected: Matrix3<f64>| assert!((matrix(found) - expected).norm() < 1e-12);
        assert_motion(Motor::from_twist(a), matrix(a).exp());
        same(Motor::from_twist(a).to_twist(), matrix(a));
        same(a.bracket(b), matrix(a) * matrix(b) - matrix(b) * matrix(a));
        same(m.transform_twist(a), g.to_matrix() * matrix(a) * g.inverse().to_matrix());

        let (push, velocity) =
            (Wrench::from_point_force(point(p), f.into()), (matrix(a) * p.push(1.0)).xy());
        assert_near(a.velocity_at(point(p)), velocity);
        assert_near(push.force, f);
        assert_near([push.torque, push.power(a)], [p.perp(&f), f.dot(&velocity)]);
        assert_near(
            [m.transform_wrench(push).torque],
            [g.transform_point(&p.into()).coords.perp(&(g * f))],
        );
    });
}

#[test]
fn points_and_lines_follow_the_vector_formulas() {
    for_all(|random| {
        let (p, q, u, v) =
            (vector(random), vector(random), vector(random).normalize(), vector(random));
        let (mirror, flip) = (line(p, u * 3.0), |v: V2| u * (2.0 * u.dot(&v)) - v);
        assert_near(point(p).join(point(p + u * 2.0)).unwrap(), line(p, u));
        assert_near(mirror.normal(), [-3.0 * u.y, 3.0 * u.x]);
        assert_within(mirror.meet(line(p, v)).unwrap(), p, 1e-11);
        assert_near([mirror.signed_distance(point(q)).unwrap()], [u.perp(&(q - p))]);
        assert_near([mirror.angle(line(q, v)).unwrap()], [u.perp(&v).abs().atan2(u.dot(&v))]);
        assert_near([Direction::new(u.x, u.y).dot(Direction::new(v.x, v.y))], [u.dot(&v)]);
        assert_near(mirror.project_point(point(q)).unwrap(), p + u * u.dot(&(q - p)));
        assert_near(mirror.reflect_point(point(q)).unwrap(), p + flip(q - p));
        assert_near(mirror.reflect_direction(Direction::new(v.x, v.y)).unwrap(), flip(v));
        assert_near(mirror.reflect_line(line(q, v)).unwrap(), line(p + flip(q - p), flip(v)));
        for to in [v.normalize(), u, -u] {
            assert_near(
                Motor::between_lines(mirror, line(q, to)).unwrap().transform(line(p, u)),
                line(q, to),
            );
        }
    });
}

#[test]
fn degenerate_input_gives_none() {
    let (p, nowhere) = (Point::new(1.0, 2.0), Line::new(0.0, 0.0, 1.0));
    assert_eq!(p.join(p), None);
    assert_eq!(Line::new(0.1, 0.7, 1.0).meet(Line::new(0.3, 2.1, 5.0)), None);
    assert_eq!([nowhere.project_point(p), Motor::from_translation([1.0, 0.0]).center()], [None; 2]);
    assert_eq!(Motor::from_matrix([[1.0, 0.0, 0.0], [0.0, -1.0, 0.0]]), None);
    assert_eq!(Rotor::between([0.0, 0.0], [1.0, 0.0]), None);
    assert_near(
        [Rotor::<f64>::between([1.0, 2.0], [-1.0, -2.0]).unwrap().angle().abs()],
        [std::f64::consts::PI],
    );
}
