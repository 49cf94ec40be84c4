//! The methods of `pga2` in `f32` far from the origin, against vector formulas in `f64`.

use clifford_algebra::pga2::{
    Inertia, Line, Motor, MotorMatrix, Point, ScaledMotor, Twist, Wrench,
};
use nalgebra::{Isometry2, UnitComplex, Vector2};

use crate::common::*;

type V2 = Vector2<f64>;

fn single(v: V2) -> [f32; 2] {
    v.cast().into()
}

fn left(v: V2) -> V2 {
    V2::new(-v.y, v.x)
}

fn line32(through: V2, along: V2) -> Line<f32> {
    Line::new(-along.y, along.x, -left(along).dot(&through)).cast()
}

/// Three points near each other, and two directions that cross well.
fn scene(random: &mut Random, far: &Far) -> ([V2; 3], [V2; 2]) {
    let (place, turn) = (UnitComplex::new(random.number()), UnitComplex::new(random.number()));
    let at =
        |x, y| single(place * V2::x() * far.distance + turn * V2::new(x, y)).map(f64::from).into();
    ([at(0.0, 0.0), at(1.0, 0.2), at(-0.3, 1.0)], [turn * V2::x(), turn * V2::new(0.6, 0.8)])
}

#[track_caller]
fn assert_line(far: &Far, found: Line<f32>, through: V2, along: V2) {
    let Line { a, b, c } = found.cast::<f64>();
    let normal = V2::new(a, b);
    far.assert(single(normal.normalize()), left(along).normalize());
    far.assert([((normal.dot(&through) + c) / normal.norm()) as f32], [0.0]);
}

#[test]
fn flats_join_meet_and_measure() {
    far_away(|random, far| {
        let ([a, b, c], [u, v]) = scene(random, far);
        let ([p, q, r], k, l) =
            ([a, b, c].map(|x| Point::from(single(x))), line32(a, u), line32(b, v));
        assert_eq!(<[f32; 2]>::from(q - p), single(b - a));
        assert_within([p.distance(q).into()], [(b - a).norm()], 3e-7);
        far.assert(p.lerp(q, 0.25), a.lerp(&b, 0.25));
        for found in
            [(p & q).into(), p.join(q).unwrap(), Line::from_point_direction(p, q - p).unwrap()]
        {
            assert_line(far, found, b, b - a);
        }
        far.assert([p & q & r], [(b - a).perp(&(c - a))]);
        let (crossing, height) = (a + u * (b - a).perp(&v) / u.perp(&v), u.perp(&(c - a)));
        far.assert(k.meet(l).unwrap(), crossing);
        far.assert([k.signed_distance(r).unwrap()], [height]);
        far.assert(k.project_point(r).unwrap(), c - left(u) * height);
        far.assert(k.reflect_point(r).unwrap(), c - left(u) * 2.0 * height);
        assert_line(far, k.reflect_line(l).unwrap(), crossing, u * 2.0 * u.dot(&v) - v);
        assert_within([k.angle(l).unwrap().into()], [u.angle(&v)], 1e-6);
        assert_line(far, Motor::between_lines(k, l).unwrap().transform(k), b, v);
        far.assert(Motor::between_points(p, q).transform(p), b);
        far.assert(
            Motor::look_at(p, q).unwrap().transform_point([1.0, 0.0]),
            a + (b - a).normalize(),
        );
    });
}

#[test]
fn motors_move_and_mix() {
    far_away(|random, far| {
        let ([a, b, _], [u, _]) = scene(random, far);
        let (p, about) = (single(b), |angle: f64| a + UnitComplex::new(angle) * (b - a));
        let m = Motor::from_center_angle(single(a).into(), 1.0);
        far.assert(m.center().unwrap(), a);
        assert_line(far, m.transform(line32(b, u)), about(1.0), UnitComplex::new(1.0) * u);
        for (motor, angle) in [
            (m.normalize().unwrap(), 1.0),
            (m * m, 2.0),
            (m.inverse(), -1.0),
            (m.sqrt().unwrap(), 0.5),
            (m.interpolate(m * m, 0.25), 1.25),
            (m.lerp(m * m, 0.5), 1.5),
            (Motor::blend([(m, 1.0), (m * m, 1.0)]).unwrap(), 1.5),
            (Motor::from_twist(m.to_twist() * 0.25), 0.25),
            (m.plus((m * m).minus(m)), 2.0),
            (Motor::from_matrix(m.to_matrix()).unwrap(), 1.0),
        ] {
            far.assert(motor.transform_point(p), about(angle));
        }
        far.assert((MotorMatrix::from(m) * m.into()).transform_point(p), about(2.0));
        let mut points = [p; 40];
        m.transform_points_in_place(&mut points).unwrap();
        far.assert(points[39], about(1.0));

        let motor = Motor::from_translation(single(a)) * Motor::from_angle(1.0);
        let own = Isometry2::new(a, 1.0).inverse_transform_point(&b.into()).coords;
        far.assert(
            ScaledMotor { motor, scale: 2.0 }.inverse().unwrap().transform_point(p),
            own / 2.0,
        );
    });
}

#[test]
fn bodies_spin_and_are_pushed() {
    far_away(|random, far| {
        let ([a, b, _], [f, _]) = scene(random, far);
        let (p, q) = (Point::from(single(a)), Point::from(single(b)));
        let (spin, push) = (
            Twist { angular: 1.0, linear: single(-left(a)) },
            Wrench::from_point_force(q, single(f)),
        );
        far.assert(spin.velocity_at(q), left(b - a));
        let (lever, home) = ((b - a).perp(&f), Motor::between_points(p, Point::ORIGIN));
        far.assert([push.power(spin), home.transform_wrench(push).torque], [lever; 2]);
        far.assert(home.transform_twist(spin), [1.0, 0.0, 0.0]);

        let body = Inertia::new(2.0, p, 0.5);
        let both = body + Motor::between_points(p, q).transform_inertia(body);
        assert_eq!((body.center(), body.about_center()), (Some(p), Some(0.5)));
        far.assert([both.about_center().unwrap()], [1.0 + (b - a).norm_squared()]);
        far.assert([body.kinetic_energy(spin), body.momentum(spin).torque], [0.25, 0.5]);
        let rate = body.acceleration(spin, push).unwrap();
        far.assert([rate.angular, body.velocity(push).unwrap().angular], [lever / 0.5; 2]);
        far.assert(rate.velocity_at(p), f / 2.0);
        far.assert(body.wrench(spin, rate).force, f);
    });
}
