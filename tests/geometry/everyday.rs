//! What a user of glam or nalgebra reaches for, against those crates.

use std::f64::consts::PI;

use clifford_algebra::pga3::{
    Direction, Motor, MotorMatrix, Plane, Point, Rotor, Translator, Twist,
};
use clifford_algebra::{cga3, cl031, pga2, pga3, sta, vga3};
use nalgebra::{Isometry2, Isometry3, Matrix2, Matrix3, Rotation2, UnitQuaternion, Vector2};

use crate::common::*;

#[test]
fn the_constants_are_the_defaults() {
    macro_rules! check {
        ($($Type:ty: $NAME:ident),*) => {$(assert_eq!(<$Type>::$NAME, <$Type>::default());)*};
    }
    check!(Motor<f32>: IDENTITY, Rotor<f64>: IDENTITY, Translator<i32>: IDENTITY, Point<f32>: ORIGIN);
    check!(pga2::Motor<f32>: IDENTITY, pga2::Rotor<f32>: IDENTITY, pga2::Point<f32>: ORIGIN);
    check!(pga2::Translator<f32>: IDENTITY, pga2::ScaledMotor<f32>: IDENTITY, pga2::Twist<f32>: ZERO);
    check!(pga2::Wrench<f32>: ZERO, pga3::Wrench<f32>: ZERO, Twist<f32>: ZERO, vga3::Rotor<f32>: IDENTITY);
    check!(cga3::Versor<f32>: IDENTITY, cga3::Point<f32>: ORIGIN, sta::Rotor<f32>: IDENTITY);
    check!(cl031::Motor<f32>: IDENTITY, cl031::Point<f32>: ORIGIN, pga3::ScaledMotor<f32>: IDENTITY);
}

#[test]
fn points_and_directions_mix_and_measure_as_vectors() {
    for_all(|random| {
        let (p, q, t) = (random.vector(), random.vector(), random.number());
        let [a, b]: [[f64; 3]; 2] = [p.into(), q.into()];
        let (mixed, square) = (p.lerp(&q, t), (p - q).norm_squared());
        assert_near(point(p).lerp(point(q), t), mixed);
        assert_near(Direction::from(a).lerp(b.into(), t), mixed);
        assert_near(vga3::Vector::from(a).lerp(b.into(), t), mixed);
        assert_near(cga3::Point::from(a).lerp(b.into(), t).position(), mixed);
        let squares = [
            point(p).distance_squared(point(q)),
            point(p).direction_to(point(q)).length_squared(),
            vga3::Vector::from(a).distance_squared(b.into()),
            vga3::Vector::from(a).distance(b.into()).powi(2),
            cga3::Point::from(a).distance_squared(b.into()),
        ];
        assert_near(squares, [square; 5]);
        assert_eq!(point(p).lerp(point(q), 1.0), point(q));
    });
}

#[test]
fn a_weighted_point_is_divided_by_its_weight() {
    let (rod, floor) =
        (line(V3::new(1.0, 2.0, 3.0), V3::z() * 4.0), Plane::new(0.0, 0.0, 2.0, 2.0));
    assert_eq!(Point::from_weighted(rod ^ floor), Some(Point::new(1.0, 2.0, -1.0)));
    assert_eq!(Point::from_weighted(rod ^ Plane::new(1.0, 0.0, 0.0, 5.0)), None);
    for weight in [f64::NAN, f64::INFINITY, 1e-320] {
        assert_eq!(Point::from_weighted(pga3::Trivector { e123: weight, ..rod ^ floor }), None);
    }
    let corner = pga2::Line::new(2.0, 0.0, -2.0) ^ pga2::Line::new(0.0, 3.0, -6.0);
    assert_eq!(pga2::Point::from_weighted(corner), Some(pga2::Point::new(1.0, 2.0)));
    let (dual, round) = (cl031::Point::new(1.0, 2.0, 3.0), cga3::Point::from([1.0, 2.0, 3.0]));
    assert_eq!(cl031::Point::from_weighted(dual * -4.0), Some(dual));
    assert_eq!(cl031::Point::from_weighted(dual * 0.0), None);
    assert_eq!(cga3::Point::from_weighted(round * -4.0), Some(round));
}

#[test]
fn scaled_axes_and_lerp_are_those_of_quaternions() {
    for_all(|random| {
        for angle in [0.0, 1e-200, 1e-9, random.within(0.0, PI)] {
            let axis = random.unit();
            let rotor = Rotor::from_scaled_axis((axis * angle).into());
            let sine = axis * (angle / 2.0).sin();
            assert_near(rotor, sine.push((angle / 2.0).cos()));
            for back in [rotor.to_scaled_axis(), (-rotor).to_scaled_axis()] {
                assert!((V3::from(back) - axis * angle).amax() <= 1e-14 * angle);
            }
        }
        let ([a, b], t) = ([(); 2].map(|()| random.isometry()), random.within(0.0, 1.0));
        let [p, q] = [a, b].map(|g| glam::DQuat::from_array(g.rotation.coords.into()));
        assert_near(motor(a).rotation().lerp(motor(b).rotation(), t), p.lerp(q, t).to_array());
        assert_near(motor(a).lerp(motor(b), 0.5), motor(a).interpolate(motor(b), 0.5));
    });
}

#[test]
fn a_camera_is_the_inverse_of_its_view() {
    for_all(|random| {
        let [eye, target, up] = [(); 3].map(|()| random.vector());
        let camera =
            |up: V3| Motor::look_at(point(eye), point(target), Direction::new(up.x, up.y, up.z));
        let view = Isometry3::look_at_rh(&eye.into(), &target.into(), &up);
        assert_same_motion(camera(up).unwrap(), view.inverse());

        let forward = (target - eye).normalize();
        let steep = camera(forward + up * 1e-12).unwrap();
        assert_near(steep.transform_vector([0.0, 0.0, -1.0]), forward);
        assert_eq!([camera(forward * -3.0), camera(V3::zeros()), camera(up * f64::NAN)], [None; 3]);
        assert_eq!(Motor::look_at(point(eye), point(eye), Direction::Y), None);

        let [from, to] = [eye, target].map(|p| pga2::Point::new(p.x, p.y));
        let ahead =
            pga2::Motor::look_at(from, to).unwrap().transform_point([from.distance(to), 0.0]);
        assert_near(ahead, to);
    });
}

#[test]
fn swing_and_twist_are_found_again() {
    for_all(|random| {
        let axis = random.unit();
        let across = axis.cross(&random.vector()).normalize();
        let [swing, twist] =
            [across, axis].map(|about| UnitQuaternion::new(about * random.number()));
        let rotor = Rotor::from(<[f64; 4]>::from((swing * twist).coords));
        let found = rotor.swing_twist((axis * 7.0).into()).unwrap();
        assert_near(found.0, swing.coords);
        assert_near(found.1, twist.coords);
        assert_eq!(rotor.swing_twist([0.0; 3]), None);
    });
    let flip = Rotor::new(1.0, 0.0, 0.0, 0.0);
    assert_eq!(flip.swing_twist([0.0, 0.0, 1.0]), Some((flip, Rotor::IDENTITY)));
    assert_eq!(Rotor { w: f64::NAN, ..flip }.swing_twist([0.0, 0.0, 1.0]), None);
}

#[test]
fn the_nearest_rotation_is_that_of_the_singular_value_decomposition() {
    for_all(|random| {
        let [u, v] = [(); 2].map(|()| random.isometry().rotation.to_rotation_matrix().into_inner());
        let any = random.within(-0.9, 0.9);
        for values in [[1.0; 3], [3.0, 1.0, any], [1e200, 1e200, 0.0], [1.0, 1e-4, 1e-5]] {
            let matrix = u * Matrix3::from_diagonal(&values.into()) * v;
            let found = Rotor::nearest_to_matrix(matrix.transpose().into()).unwrap().to_matrix();
            assert!((Matrix3::from(found).transpose() - u * v).amax() < 1e-10, "{values:?}");
        }
        // Every half turn is equally near to this mirror image.
        let tie = Rotor::nearest_to_matrix((-u).transpose().into()).unwrap().to_matrix();
        assert_near([(Matrix3::from(tie) * -u).trace()], [1.0]);

        let [u, v] = random.array().map(|angle| Rotation2::new(angle).into_inner());
        let matrix = u * Matrix2::from_diagonal(&[1.0, any].into()) * v;
        let found = pga2::Rotor::nearest_to_matrix(matrix.transpose().into()).unwrap().to_matrix();
        assert!((Matrix2::from(found).transpose() - u * v).amax() < 1e-13);
    });
    for bad in [0.0, f64::NAN, f64::INFINITY] {
        assert_eq!(Rotor::nearest_to_matrix([[bad; 3]; 3]), None);
        assert_eq!(pga2::Rotor::nearest_to_matrix([[bad; 2]; 2]), None);
    }
}

#[test]
fn arrays_move_alike_by_motor_and_by_matrix() {
    for_all(|random| {
        let (a, b, p) = (random.isometry(), random.isometry(), random.array());
        let matrix = MotorMatrix::from(motor(a)) * MotorMatrix::from(motor(b));
        let (m, g) = (motor(a * b), a * b);
        assert_near(m.transform_point(p), moved(g, p.into()));
        assert_near(matrix.transform_point(p), moved(g, p.into()));
        assert_near(m.transform_vector(p), g * V3::from(p));
        assert_near(matrix.transform_vector(p), g * V3::from(p));
        let turn = vga3::Rotor::from(<[f64; 4]>::from(m.rotation()));
        assert_near(turn.transform_vector(p), g * V3::from(p));
        let columns: [[f64; 4]; 4] = g.to_matrix().into();
        (0..4).for_each(|i| assert_near(matrix.to_columns()[i], columns[i]));
        assert_same_motion(Motor::from_matrix_unchecked(matrix.to_matrix()), g);
        assert_same_motion(Motor::from_columns_unchecked(columns), g);
    });
}

#[test]
fn slices_of_every_length_move_alike() {
    let g = Isometry3::new(V3::new(1.0, 2.0, 3.0), V3::new(0.5, -1.0, 2.0));
    let flat = Isometry2::new(Vector2::new(1.0, 2.0), 2.5);
    let flat_motor =
        pga2::Motor::from_rotation_translation(pga2::Rotor::from_angle(2.5), [1.0, 2.0]);
    for count in 0..70 {
        let points: Vec<_> = (0..count).map(|i| [f64::from(i), 1.0, -f64::from(i % 7)]).collect();
        let single: Vec<_> = points.iter().map(|p| p.map(|x| x as f32)).collect();
        let plane: Vec<_> = points.iter().map(|p| [p[0], p[2]]).collect();
        let (mut out, mut in_place, mut out_plane) =
            (single.clone(), points.clone(), plane.clone());
        motor(g).cast().transform_points(&single, &mut out).unwrap();
        motor(g).transform_points_in_place(&mut in_place).unwrap();
        flat_motor.transform_points(&plane, &mut out_plane).unwrap();
        for i in 0..points.len() {
            assert_within(out[i].map(f64::from), moved(g, points[i].into()), 2e-6);
            assert_near(in_place[i], moved(g, points[i].into()));
            assert_near(out_plane[i], flat.transform_point(&plane[i].into()));
        }

        let before = in_place.clone();
        for bad in [0.0, f64::NAN] {
            let bad = Motor { w: bad, ..Motor::IDENTITY };
            assert!(bad.transform_points(&points, &mut in_place).is_err());
            assert!(bad.transform_points_in_place(&mut in_place).is_err());
        }
        assert!(
            motor(g).transform_points(&[[0.0; 3]; 71][..=points.len()], &mut in_place).is_err()
        );
        assert_eq!(in_place, before);
    }
}

#[test]
fn twists_and_wrenches_convert() {
    let twist = Twist { angular: [0.1, 0.2, 0.3], linear: [4.0, 5.0, 6.0] };
    assert_eq!(<[f64; 6]>::from(2.0 * twist), [0.2, 0.4, 0.6, 8.0, 10.0, 12.0]);
    let bivector = pga3::Bivector::from(twist);
    assert_eq!((bivector.e12, bivector.e03, Twist::from(bivector)), (0.3, 6.0, twist));
    assert_near(Motor::project_from((bivector * -0.5).exp()), Motor::from_twist(twist));

    let (p, force) = (V3::new(1.0, 2.0, 3.0), V3::new(0.0, 4.0, -1.0));
    let mut wrench = pga3::Wrench::from(pga3::Bivector::from(line(p, force)));
    assert_eq!((wrench.force, wrench.torque), (force.into(), p.cross(&force).into()));
    wrench *= 4.0;
    wrench /= 2.0;
    assert_eq!(wrench.cast::<f32>().force, [0.0, 8.0, -2.0]);

    assert_eq!(
        0.5_f32 * pga2::Twist::from([2.0, 4.0, 6.0]),
        pga2::Twist { angular: 1.0, linear: [2.0, 3.0] }
    );
    let push = pga2::Point::new(2.0, 0.0).join(pga2::Point::new(2.0, 1.0)).unwrap();
    assert_eq!(pga2::Wrench::from(push).to_force_torque(), [0.0, 1.0, 2.0]);
}

#[test]
fn text_heeds_width_and_precision() {
    let p = Point::new(1.0, -2.5, 3.0);
    assert_eq!(p.coordinates().0, [1.0, -2.5, 3.0]);
    assert_eq!(<[f64; 2]>::from(pga2::Direction::new(4.0, 5.0).coordinates()), [4.0, 5.0]);
    assert_eq!(p.coordinates().to_string(), "(1, -2.5, 3)");
    assert_eq!(format!("{:5.1}", p.coordinates()), "(  1.0,  -2.5,   3.0)");
    let v = vga3::Vector::new(1.0, -2.0, 0.0);
    assert_eq!(
        format!("[{v:11}] [{v:<11}] [{v:·^12}] [{v:3}]"),
        "[  e1 - 2*e2] [e1 - 2*e2  ] [·e1 - 2*e2··] [e1 - 2*e2]"
    );
    assert_eq!(
        format!("{:9.1}|{:2}", vga3::Rotor::new(0.0, 0.0, 0.0, 1.0), v * 0.0),
        "      1.0| 0"
    );
}
