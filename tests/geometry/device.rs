//! The methods on a scalar that is as poor as a shader's may be.

use clifford_algebra::pga3::{
    Direction, Inertia, Line, Motor, Plane, Point, Rotor, ScaledMotor, Twist, Wrench,
};
use clifford_algebra::{cga3, cl031, pga2, sta};

use crate::common::*;

mod coarse;
use coarse::Coarse;

fn coarse<const N: usize>(numbers: [f32; N]) -> [Coarse; N] {
    numbers.map(Coarse)
}

fn fine<const N: usize>(numbers: impl Into<[Coarse; N]>) -> [f64; N] {
    numbers.into().map(|x| x.0.into())
}

#[test]
fn small_angles_do_not_need_the_sine() {
    for angle in [1e-4_f32, 0.002, 0.036, 0.3, 1.2, 2.5] {
        let (sin, cos) = (f64::from(angle) / 2.0).sin_cos();
        let (axis, turn) = (coarse([0.0, 0.0, 1.0]), Coarse(angle));
        let rail = Line::from(coarse([0.0, 0.0, 1.0, 0.0, 0.0, 0.0]));
        let rotors = [
            Rotor::from_axis_angle(axis, turn),
            Rotor::from_scaled_axis(coarse([0.0, 0.0, angle])),
            Rotor::from_roll_pitch_yaw(coarse([0.0, 0.0, angle])),
            Motor::from_screw(rail, turn, turn).unwrap().rotation(),
        ];
        let flat = [
            pga2::Rotor::from_angle(turn),
            pga2::Motor::from_center_angle(pga2::Point::default(), turn).rotation(),
        ];
        for found in rotors.map(|r| [r.z, r.w]).into_iter().chain(flat.map(|r| [r.z, r.w])) {
            assert_within([fine(found)[0] / sin, fine(found)[1]], [1.0, cos], 3e-7);
        }

        // A screw about the vertical through (1, 0, 0), which rises by 2.
        let screw = |t: f64| {
            let (sin, cos) = (f64::from(angle) * t).sin_cos();
            [1.0 - cos, -sin, 2.0 * t]
        };
        let end = Motor::from_rotation_translation(rotors[0], coarse(screw(1.0).map(|x| x as f32)));
        let between = Motor::default().interpolate(end, Coarse(0.3));
        assert_within(fine(between.translation()), screw(0.3), 3e-5);
        let between = Rotor::default().interpolate(rotors[0], Coarse(0.3));
        assert_within([fine([between.z])[0] / (0.15 * f64::from(angle)).sin()], [1.0], 1e-6);

        let jacobian = Twist::from(coarse([0.0, 0.0, angle, 0.0, 0.0, 0.0])).left_jacobian();
        assert_within(fine([jacobian[0][0]]), [2.0 * sin * cos / f64::from(angle)], 1e-6);
    }
}

/// [`Coarse`] panics where a NaN or an infinity would arise.
#[test]
fn no_guard_needs_a_nan_or_an_infinity() {
    let (zero, one, x, none) =
        (Coarse(0.0), Coarse(1.0), coarse([1.0, 0.0, 0.0]), coarse([0.0; 3]));
    let (slide, couple) = (Twist { angular: none, linear: x }, Wrench { force: none, torque: x });
    assert_eq!(
        (slide.pitch(), slide.axis(), couple.pitch(), couple.axis()),
        (None, None, None, None)
    );

    let (p, wall) = (Point::from(x), Plane::new(zero, one, zero, one));
    let rail = Line::from_point_direction(p, x.into()).unwrap();
    assert_eq!(
        (p.join(p), rail.meet(wall), rail.join(p), rail.nearest_point(rail)),
        (None, None, None, None)
    );
    assert_eq!((Plane::from_points(p, p, p), Direction::from(none).unit()), (None, None));
    assert_eq!((Motor::look_at(p, p, x.into()), Rotor::between(x, none)), (None, None));
    assert_eq!((Rotor::nearest_to_matrix([none; 3]), Rotor::look_to(x, x)), (None, None));
    assert_eq!(Motor::blend([(Motor::default(), zero)]), None);
    assert_eq!(ScaledMotor { scale: zero, ..Default::default() }.inverse(), None);
    assert_eq!(ScaledMotor::from_matrix([[zero; 4]; 3]), None);
    let nothing = Inertia::default() + Inertia::default();
    assert_eq!(
        (nothing.center(), nothing.about_center(), nothing.velocity(couple)),
        (None, None, None)
    );
    assert_eq!(Inertia::new(one, p, [none; 3]).velocity(couple), None);

    let wall = pga2::Line::new(one, zero, one);
    assert_eq!((wall.meet(wall), pga2::Motor::<Coarse>::default().center()), (None, None));
    assert_eq!(pga2::ScaledMotor::from_matrix([none; 2]), None);
    for mass in [zero, one] {
        let push = pga2::Wrench::from_torque_force(x);
        assert_eq!(pga2::Inertia::new(mass, pga2::Point::default(), zero).velocity(push), None);
    }

    let (p, o) = (cga3::Point::from(x), cga3::Point::default());
    let flat = cga3::Sphere::from(cga3::Plane::new(one, zero, zero, zero));
    assert_eq!((flat.center(), flat.radius(), flat.meet(flat)), (None, None, None));
    assert_eq!(
        (cga3::Sphere::from_points(p, p, p, p), cga3::Circle::from_points(p, o, o)),
        (None, None)
    );
    assert_eq!(cga3::PointPair::from_points(p, p), None);
    let straight = cga3::Circle::from(cga3::Line::from_point_direction(p, x).unwrap());
    assert_eq!((straight.center(), straight.plane()), (None, None));
    assert_eq!([zero, -one].map(|factor| cga3::Versor::from_dilation(p, factor)), [None; 2]);
    assert_eq!(cl031::Point::<Coarse>::from_weighted(Default::default()), None);
    assert_eq!([x, coarse([2.0; 3])].map(sta::Rotor::from_velocity), [None; 2]);
}
