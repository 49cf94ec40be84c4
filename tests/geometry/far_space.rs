//! The methods of `pga3` in `f32` far from the origin, against vector formulas in `f64`.

use clifford_algebra::pga3::{
    Direction, Inertia, Line, Motor, MotorMatrix, Plane, Point, ScaledMotor, Twist, Wrench,
};
use nalgebra::{Isometry3, Matrix3, Matrix6, Translation3, UnitQuaternion, Vector6};

use crate::common::*;

fn single(v: V3) -> [f32; 3] {
    v.cast().into()
}

fn p32(p: V3) -> Point<f32> {
    point(p).cast()
}

fn line32(through: V3, along: V3) -> Line<f32> {
    line(through, along).cast()
}

fn plane32(through: V3, normal: V3) -> Plane<f32> {
    plane(through, normal).cast()
}

/// `found` runs along `along`, and passes `through`.
#[track_caller]
fn assert_line(far: &Far, found: Line<f32>, through: V3, along: V3) {
    let [direction, moment] =
        [found.direction(), found.moment()].map(|x| V3::from(<[f64; 3]>::from(x.cast())));
    far.assert(single(direction.normalize()), along.normalize());
    far.assert(single((through.cross(&direction) - moment) / direction.norm()), [0.0; 3]);
}

/// `found` faces `normal`, and passes `through`.
#[track_caller]
fn assert_plane(far: &Far, found: Plane<f32>, through: V3, normal: V3) {
    let Plane { a, b, c, d } = found.cast::<f64>();
    let own = V3::new(a, b, c);
    far.assert(single(own.normalize()), normal.normalize());
    far.assert([((own.dot(&through) + d) / own.norm()) as f32], [0.0]);
}

/// `found` moves the points near `near` as `expected` does.
#[track_caller]
fn assert_motion(far: &Far, found: Motor<f32>, expected: Isometry3<f64>, near: V3) {
    for p in [near + V3::x(), near + V3::y(), near + V3::z()].map(rounded) {
        far.assert_sized(found.transform(p32(p)), moved(expected, p), 2.0);
    }
}

#[test]
fn points_join() {
    far_away(|_, far| {
        let [a, b, c] = [far.at(0.0, 0.0, 0.0), far.at(1.0, 0.2, 0.0), far.at(0.3, 1.0, 0.1)];
        let ([p, q, r], normal) = ([a, b, c].map(p32), (b - a).cross(&(c - a)));
        assert_eq!([q - p, p.direction_to(q)], [Direction::from(single(b - a)); 2]);
        let lengths = [p.distance(q), p.distance_squared(q)].map(f64::from);
        assert_within(lengths, [(b - a).norm(), (b - a).norm_squared()], 3e-7);
        far.assert(p.lerp(q, 0.25), a.lerp(&b, 0.25));
        far.assert(Point::from_weighted(p + q).unwrap(), (a + b) / 2.0);

        let edge = p.join(q).unwrap();
        for found in [(p & q).into(), edge, Line::from_point_direction(p, q - p).unwrap()] {
            assert_line(far, found, b, b - a);
        }
        for found in [
            Plane::from(p & q & r),
            Plane::from(p & (q & r)),
            Plane::from(p & q & (r - p)).normalize().unwrap(),
            edge.join(r).unwrap(),
            Plane::from_points(p, q, r).unwrap(),
            Plane::from_point_normal(p, single(normal).into()).unwrap(),
        ] {
            assert_plane(far, found, b, normal);
        }
    });
}

#[test]
fn flats_meet_and_measure() {
    far_away(|_, far| {
        let [a, b, c] = [far.at(0.0, 0.0, 0.0), far.at(1.0, 0.2, 0.7), far.at(-0.3, 1.0, 0.4)];
        let [u, v, n] =
            [[1.0, 0.0, 0.0], [0.6, 0.8, 0.0], [0.8, 0.0, 0.6]].map(|x| far.pose * V3::from(x));
        let (k, l, e, p) = (line32(a, u), line32(b, v), plane32(b, n), p32(c));
        let (foot, crossing) = (a + u * (c - a).dot(&u), a + u * (b - a).dot(&n) / u.dot(&n));
        let (across, height) = (u.cross(&v), (c - b).dot(&n));
        assert_line(far, (k * 3.0).unit().unwrap(), a, u);
        far.assert(k.project_point(p).unwrap(), foot);
        far.assert([k.distance_to_point(p).unwrap()], [(c - foot).norm()]);
        far.assert(k.meet(e).unwrap(), crossing);
        let along = (b - a).cross(&v).dot(&across) / across.norm_squared();
        far.assert(k.nearest_point(l).unwrap(), a + u * along);
        far.assert([k.distance(l).unwrap()], [(b - a).dot(&across.normalize()).abs()]);
        far.assert([k.distance(line32(c, u)).unwrap()], [(c - foot).norm()]);
        far.assert([k & l], [(a - b).dot(&across)]);
        let angles = [k.angle(l), k.angle_to_plane(e), e.angle(plane32(a, u))];
        assert_within(
            angles.map(|x| x.unwrap().into()),
            [u.angle(&v), 0.8_f64.asin(), u.angle(&n)],
            1e-6,
        );

        far.assert([e.signed_distance(p).unwrap(), e & p], [height; 2]);
        far.assert(e.project_point(p).unwrap(), c - n * height);
        far.assert(e.reflect_point(p).unwrap(), c - n * 2.0 * height);
        assert_line(far, e.meet(plane32(b, v)).unwrap(), b, n.cross(&v));
        assert_line(far, (e | p).into(), c, n);
        assert_line(far, e.project_line(k).unwrap(), crossing, u - n * u.dot(&n));
        let mirrored = u - n * 2.0 * u.dot(&n);
        assert_line(far, e.reflect_line(k).unwrap(), crossing, mirrored);
        assert_plane(far, e.reflect_plane(plane32(b, u)).unwrap(), b, mirrored);
        assert_within(e.reflect_direction(single(u).into()).unwrap().cast(), mirrored, 1e-6);
    });
}

#[test]
fn motors_move_and_mix() {
    far_away(|random, far| {
        let (g, step) = (far.pose, Isometry3::new(random.unit(), random.unit()));
        let (m, n, here) = (motor(g).cast::<f32>(), motor(g * step).cast(), far.at(0.0, 0.0, 0.0));
        let (p, u, zero) = (rounded(random.vector()), random.unit(), V3::zeros());
        for same in [
            m.normalize().unwrap(),
            Motor::from_rotation_translation(m.rotation(), m.translation()),
            Motor::from_matrix(m.to_matrix()).unwrap(),
            Motor::from_columns_unchecked(MotorMatrix::from(m).to_columns()),
            Motor::from_twist(m.to_twist()),
        ] {
            assert_motion(far, same, g, zero);
        }
        assert_motion(far, m.inverse(), g.inverse(), here);
        assert_motion(far, m.inverse() * n, step, zero);
        assert_motion(far, m.plus(n.minus(m)), g * step, zero);
        assert_line(far, m.transform(line32(p, u)), moved(g, p), g * u);
        assert_plane(far, m.transform(plane32(p, u)), moved(g, p), g * u);

        let mut points = [single(p); 40];
        m.transform_points_in_place(&mut points).unwrap();
        far.assert(points[39], moved(g, p));
        let relative = MotorMatrix::from(m.inverse()) * MotorMatrix::from(n);
        far.assert_sized(relative.transform_point(single(p)), moved(step, p), 2.0);
        let scaled =
            ScaledMotor::from_matrix(ScaledMotor { motor: m, scale: 2.0 }.to_matrix()).unwrap();
        far.assert(scaled.transform_point(single(p)), moved(g, p * 2.0));
        far.assert(scaled.inverse().unwrap().transform_point(single(moved(g, p))), p / 2.0);

        let screw = |t: f64| {
            let turn = UnitQuaternion::from_scaled_axis(u * t);
            Translation3::from(p + u * t) * turn * Translation3::from(-p)
        };
        let end = motor(g * screw(1.0)).cast();
        assert_motion(far, m.interpolate(end, 0.25), g * screw(0.25), zero);
        for middle in [m.lerp(end, 0.5), Motor::blend([(m, 2.0), (end, 2.0)]).unwrap()] {
            assert_motion(far, middle, g * screw(0.5), zero);
        }
        let there = Motor::from_screw(line32(moved(g, p), g * u), 1.0, 1.0).unwrap();
        assert_motion(far, there, g * screw(1.0) * g.inverse(), here);
        assert_motion(far, there.sqrt().unwrap(), g * screw(0.5) * g.inverse(), here);
        assert_motion(far, there.powf(0.25).unwrap(), g * screw(0.25) * g.inverse(), here);
    });
}

#[test]
fn motors_come_from_flats() {
    far_away(|_, far| {
        let (a, b) = (far.at(0.0, 0.0, 0.0), far.at(1.0, 0.2, 0.7));
        let [u, v] = [V3::x(), V3::new(0.6, 0.8, 0.0)].map(|x| far.pose * x);
        far.assert(Motor::between_points(p32(a), p32(b)).transform(p32(a)), b);
        let between = Motor::between_lines(line32(a, u), line32(b, v)).unwrap();
        assert_line(far, between.transform(line32(a, u)), b, v);
        let between = Motor::between_planes(plane32(a, u), plane32(b, v)).unwrap();
        assert_plane(far, between.transform(plane32(a, u)), b, v);
        let camera = Motor::look_at(p32(a), p32(b), single(v).into()).unwrap();
        let view = Isometry3::look_at_rh(&a.into(), &b.into(), &v);
        assert_motion(far, camera, view.inverse(), V3::zeros());
    });
}

#[test]
fn twists_and_wrenches_have_their_axes() {
    far_away(|random, far| {
        let (a, b, g) = (far.at(0.0, 0.0, 0.0), far.at(1.0, 0.2, 0.7), far.pose);
        let [w, f] = [(); 2].map(|()| rounded(random.unit()));
        let linear = a.cross(&w) + w * 0.5;
        let twist = Twist { angular: single(w), linear: single(linear) };
        let push = Wrench::from_point_force(p32(b), single(f));
        let velocity = w.cross(&(b - a)) + w * 0.5;
        assert_line(far, twist.axis().unwrap(), a, w);
        assert_line(far, push.axis().unwrap(), b, f);
        far.assert([twist.pitch().unwrap(), push.pitch().unwrap()], [0.5, 0.0]);
        far.assert(twist.velocity_at(p32(b)), velocity);
        far.assert([push.power(twist)], [f.dot(&velocity)]);
        let carried = b.cross(&w.cross(&f)) + velocity.cross(&f);
        far.assert(twist.bracket_wrench(push).torque, carried);
        far.assert(twist.bracket(Twist::from(push.to_force_torque())).linear, carried);

        let (m, back) = (motor(g).cast::<f32>(), g.inverse());
        let own = moved(back, a).cross(&(back * w)) + back * w * 0.5;
        far.assert(m.inverse().transform_twist(twist).linear, own);
        far.assert(m.inverse().transform_wrench(push).torque, moved(back, b).cross(&(back * f)));

        let (turn, mut adjoint) = (g.rotation.to_rotation_matrix().into_inner(), Matrix6::zeros());
        for (row, column, block) in
            [(0, 0, turn), (3, 3, turn), (3, 0, g.translation.vector.cross_matrix() * turn)]
        {
            adjoint.fixed_view_mut::<3, 3>(row, column).copy_from(&block);
        }
        let covariance = m.transform_covariance(Matrix6::identity().into());
        for (i, row) in m.adjoint().into_iter().enumerate() {
            far.assert(row, adjoint.row(i).transpose());
            // A variance is itself a square of the distance.
            far.assert_sized(covariance[i], adjoint * adjoint.row(i).transpose(), far.distance);
        }

        // The Jacobians leave their own twist as it is.
        let inverses =
            [twist.left_jacobian_inverse().unwrap(), twist.right_jacobian_inverse().unwrap()];
        let numbers = Vector6::from(<[f64; 6]>::from(twist.cast()));
        for rows in [twist.left_jacobian(), twist.right_jacobian()].into_iter().chain(inverses) {
            let image = Matrix6::from(rows).cast::<f64>().transpose() * numbers;
            far.assert(image.cast::<f32>(), numbers);
        }
    });
}

#[test]
fn a_body_keeps_its_tensor() {
    far_away(|random, far| {
        let tensor = Matrix3::new(0.5, 0.125, 0.0, 0.125, 0.75, 0.0, 0.0, 0.0, 1.0);
        let (a, b) = (far.at(0.0, 0.0, 0.0), far.at(1.0, 0.2, 0.7));
        let assert_tensor = |found: Inertia<f32>, expected: Matrix3<f64>| {
            let found = Matrix3::from(found.about_center().unwrap()).cast::<f64>();
            assert!((found - expected).amax() < 2e-6, "{found} {expected}");
        };
        let [body, other] = [a, b].map(|p| Inertia::new(2.0, p32(p), tensor.cast().into()));
        assert_tensor(body, tensor);
        assert_tensor(Inertia::ZERO + body + other, tensor * 2.0 - (b - a).cross_matrix().pow(2));
        far.assert((body + other).center().unwrap(), (a + b) / 2.0);
        let turn = far.pose.rotation.to_rotation_matrix().into_inner();
        let at_home = Inertia::new(2.0, Point::ORIGIN, tensor.cast().into());
        assert_tensor(
            motor(far.pose).cast().transform_inertia(at_home),
            turn * tensor * turn.transpose(),
        );

        // It spins about its center, and is pushed there and twisted.
        let [w, f, torque] = [(); 3].map(|()| rounded(random.unit()));
        let spin = Twist { angular: single(w), linear: single(a.cross(&w)) };
        far.assert([body.kinetic_energy(spin)], [w.dot(&(tensor * w)) / 2.0]);
        let at_center = |load: Wrench<f32>| {
            let [force, torque] = [load.force, load.torque].map(|x| V3::from(x.map(f64::from)));
            single(torque - a.cross(&force))
        };
        far.assert(at_center(body.momentum(spin)), tensor * w);
        far.assert(at_center(body.wrench(spin, Twist::ZERO)), w.cross(&(tensor * w)));
        let load = Wrench { force: single(f), torque: single(torque + a.cross(&f)) };
        let inverse = tensor.try_inverse().unwrap();
        far.assert(body.velocity(load).unwrap().angular, inverse * torque);
        let rate = body.acceleration(spin, load).unwrap();
        far.assert(rate.angular, inverse * (torque - w.cross(&(tensor * w))));
        far.assert_sized(rate.velocity_at(p32(a)), f / 2.0, 2.0);
    });
}
