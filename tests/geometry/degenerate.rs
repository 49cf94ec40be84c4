//! Degenerate input has its documented answer, or `None`.

use clifford_algebra::pga3::{Direction, Line, Motor, Plane, Point, Rotor, Twist, Wrench};
use clifford_algebra::{pga2, vga3};

use crate::common::*;

const BAD: [f64; 3] = [0.0, f64::NAN, f64::INFINITY];

#[test]
fn a_zero_axis_is_the_identity_and_a_tiny_one_is_not() {
    assert_eq!(Motor::from_axis_angle([0.0; 3], 1.0), Motor::default());
    assert_eq!(Rotor::<f64>::default().to_axis_angle(), ([1.0, 0.0, 0.0], 0.0));
    for length in [5e-324, 1e-200, f64::MAX] {
        assert_near(
            Rotor::from_axis_angle([0.0, length, 0.0], 1.0),
            [0.0, 0.5_f64.sin(), 0.0, 0.5_f64.cos()],
        );
    }
}

#[test]
fn flats_that_are_parallel_up_to_rounding_do_not_meet() {
    for_all(|random| {
        let (p, q, u, k) = (random.vector(), random.vector(), random.vector(), random.number());
        let across = u.normalize().cross(&u.normalize().cross(&random.unit()).normalize());
        assert_eq!(plane(p, u).meet(plane(q, u * k)), None);
        assert_eq!(line(p, u).meet(plane(q, across)), None);
        assert_eq!(line(p, u).nearest_point(line(q, u * k)), None);
        assert_eq!(plane(p, u).project_line(line(q, u * k)), None);
    });
}

#[test]
fn flats_that_coincide_up_to_rounding_do_not_join() {
    for_all(|random| {
        let (p, u) = (random.vector() * 10_f64.powf(random.number()), random.vector());
        let [b, c] = random.array().map(|k| point(p + u * k));
        assert_eq!(point(p).join(point(p)), None);
        assert_eq!(line(p, u).join(b), None);
        assert_eq!(Plane::from_points(point(p), b, c), None);
    });
}

#[test]
fn a_flat_with_no_direction_gives_none() {
    let (p, rod, wall) =
        (Point::new(1.0, 2.0, 3.0), line(V3::y(), V3::x()), plane(V3::z(), V3::z()));
    for bad in BAD {
        let (no_line, no_plane) =
            (Line::new(bad, 0.0, 0.0, 0.0, 1.0, 0.0), Plane::new(bad, 0.0, 0.0, 1.0));
        let nowhere = Direction::new(bad, 0.0, 0.0);
        assert_eq!([nowhere.unit(), no_plane.reflect_direction(rod.direction())], [None; 2]);
        assert_eq!([no_line.meet(wall), rod.meet(no_plane), no_line.nearest_point(rod)], [None; 3]);
        assert_eq!(
            [no_line.project_point(p), no_plane.project_point(p), no_plane.reflect_point(p)],
            [None; 3]
        );
        assert_eq!(
            [no_line.distance(rod), no_line.distance_to_point(p), no_plane.signed_distance(p)],
            [None; 3]
        );
        assert_eq!(
            [no_line.angle(rod), no_plane.angle(wall), rod.angle_to_plane(no_plane)],
            [None; 3]
        );
        assert_eq!([no_line.join(p), Plane::from_point_normal(p, nowhere)], [None; 2]);
        assert_eq!([wall.meet(no_plane), Line::from_point_direction(p, nowhere)], [None; 2]);
        assert_eq!(
            [Motor::between_lines(rod, no_line), Motor::between_planes(no_plane, wall)],
            [None; 2]
        );
        assert_eq!(Motor::from_screw(no_line, 1.0, 1.0), None);
        assert_eq!(Rotor::between([1.0, 0.0, 0.0], nowhere.into()), None);
    }
}

#[test]
fn an_option_never_holds_a_nan() {
    let (p, rod, wall) =
        (Point::new(1.0, 2.0, 3.0), line(V3::y(), V3::x()), plane(V3::z(), V3::z()));
    for bad in [f64::NAN, f64::INFINITY] {
        let (q, lost_rod, lost_wall) =
            (Point { z: bad, ..p }, Line { my: bad, ..rod }, Plane::new(1.0, 0.0, 0.0, bad));
        assert_eq!([wall.signed_distance(q), lost_wall.signed_distance(p)], [None; 2]);
        assert_eq!([rod.distance_to_point(q), lost_rod.distance(rod)], [None; 2]);
        assert_eq!([wall.reflect_point(q), lost_wall.reflect_point(p)], [None; 2]);
        assert_eq!([wall.meet(lost_wall), wall.reflect_line(lost_rod), lost_rod.unit()], [None; 3]);
        assert_eq!([wall.reflect_plane(lost_wall), rod.join(q)], [None; 2]);
        assert_eq!(wall.reflect_direction(p.direction_to(q)), None);

        let (edge, q) = (pga2::Line::new(0.0, 1.0, 0.0), pga2::Point::new(0.0, bad));
        assert_eq!((edge.signed_distance(q), edge.reflect_point(q)), (None, None));
        assert_eq!(edge.reflect_line(pga2::Line { c: bad, ..edge }), None);
        assert_eq!(vga3::Vector::new(bad, 0.0, 0.0).project_onto(vga3::Vector::E1), None);
    }
    assert_eq!(Twist { angular: [1e-320, 0.0, 0.0], linear: [0.0, 1.0, 0.0] }.axis(), None);
}

#[test]
fn a_line_and_a_point_join_at_any_size() {
    for size in [1e-200, 1e200] {
        let rod = line(V3::z() * size, V3::x());
        let wall = rod.join(Point::new(0.0, size, size)).unwrap();
        assert_near([wall.a, wall.b, wall.c, wall.d / size], [0.0, 0.0, 1.0, -1.0]);
    }
}

#[test]
fn a_translation_and_a_couple_have_no_axis() {
    let slide = Twist { angular: [0.0; 3], linear: [1.0, 2.0, 3.0] };
    let couple = Wrench { force: [0.0; 3], torque: [1.0, 2.0, 3.0] };
    assert_eq!(
        (slide.axis(), slide.pitch(), couple.axis(), couple.pitch()),
        (None, None, None, None)
    );
}

#[test]
fn a_blend_of_nothing_is_none() {
    let shift = Motor::from_translation([1.0, 0.0, 0.0]);
    assert_eq!(Motor::<f64>::blend([]), None);
    assert_eq!(Motor::blend([(shift, 1.0), (Motor::default(), -1.0)]), None);
    assert_eq!(Motor::blend([(shift, 0.1), (shift, 0.2), (shift, -0.3)]), None);
    BAD.into_iter().for_each(|weight| assert_eq!(Motor::blend([(shift, weight)]), None));
}

#[test]
fn a_full_turn_has_no_principal_logarithm_but_has_a_twist() {
    let full_turn = -Motor::<f64>::default();
    assert_eq!((full_turn.log(), full_turn.sqrt()), (None, None));
    assert_eq!(full_turn.to_twist(), Twist::default());
}

#[test]
fn a_matrix_that_is_no_rotation_is_refused() {
    let with_row = |row| Motor::from_matrix([row, [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]]);
    assert_eq!(with_row([1.0, 0.0, 0.0, 0.0]), Some(Motor::default()));
    for x in [-1.0, 1.01].into_iter().chain(BAD) {
        assert_eq!(with_row([x, 0.0, 0.0, 0.0]), None);
    }
    assert_eq!(with_row([1.0, 0.01, 0.0, 0.0]), None);
    assert_eq!(with_row([1.0, 0.0, 0.0, f64::NAN]), None);
}
