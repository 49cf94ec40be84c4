//! Spheres, circles and pairs, built to have a known answer.

use clifford_algebra::cga3::{Circle, Line, Plane, Point, PointPair, Sphere, Versor};
use nalgebra::{Isometry3, Similarity3};

use crate::common::{self, Random, V3, assert_near, assert_within, for_all};

/// Radii are differences of squares, and some random points are nearly degenerate.
const TOLERANCE: f64 = 1e-9;

fn point(p: V3) -> Point<f64> {
    Point::from([p.x, p.y, p.z])
}

fn sphere(center: V3, radius: f64) -> Sphere<f64> {
    Sphere::from_center_radius(point(center), radius)
}

/// A sphere through `p`, at some scale.
fn sphere_through(random: &mut Random, center: V3, p: V3) -> Sphere<f64> {
    sphere(center, (p - center).norm()) * random.number()
}

/// A right-handed orthonormal frame.
fn frame(random: &mut Random) -> [V3; 3] {
    let rotation = random.isometry().rotation;
    [V3::x(), V3::y(), V3::z()].map(|axis| rotation * axis)
}

#[track_caller]
fn assert_sphere(found: Sphere<f64>, center: V3, radius: f64) {
    assert_within(found.center().unwrap().position(), center, TOLERANCE);
    assert_within([found.radius().unwrap()], [radius], TOLERANCE);
}

#[track_caller]
fn assert_circle(found: Circle<f64>, center: V3, normal: V3, radius: f64) {
    assert_within(found.center().unwrap().position(), center, TOLERANCE);
    assert_within(found.plane().unwrap(), common::plane(center, normal), TOLERANCE);
    assert_within([found.radius().unwrap()], [radius], TOLERANCE);
}

#[track_caller]
fn assert_pair(found: PointPair<f64>, expected: [V3; 2]) {
    (0..2)
        .for_each(|i| assert_within(found.points().unwrap()[i].position(), expected[i], TOLERANCE));
}

#[test]
fn inner_products_measure_distances() {
    for_all(|random| {
        let (p, q, n) = (random.vector(), random.vector(), random.vector());
        assert_near(
            [point(p) | point(q), point(p).distance(point(q))],
            [(p - q).norm_squared() / -2.0, (p - q).norm()],
        );
        let plane = Plane::from_point_normal(point(p), n.into()).unwrap();
        assert_near([plane | point(q)], [n.normalize().dot(&(q - p))]);
        assert_near(
            Line::from_point_direction(point(p), n.into()).unwrap(),
            common::line(p, n.normalize()),
        );
    });
}

#[test]
fn points_join_to_the_round_through_them() {
    for_all(|random| {
        let (center, radius, [x, y, z]) = (random.vector(), random.within(0.2, 3.0), frame(random));
        let [a, b, c] = [0.0, 2.0, 4.0].map(|start| {
            let (sin, cos) = random.within(start, start + 1.5).sin_cos();
            center + (x * cos + y * sin) * radius
        });
        let top = point(center + (z + random.unit() * 0.5).normalize() * radius);
        let (ball, ring) = (
            Sphere::from_points(point(a), point(b), point(c), top),
            Circle::from_points(point(a), point(b), point(c)),
        );
        let pair = PointPair::from_points(point(a), point(b)).unwrap();
        for scale in [1.0, 1e-200, 1e200] {
            assert_sphere(ball.unwrap() * scale, center, radius);
            assert_circle(ring.unwrap() * scale, center, z, radius);
            assert_pair(pair * scale, [a, b]);
        }
        assert_near(pair.line().unwrap(), common::line(a, (b - a).normalize()));
        assert_circle(
            Circle::from_center_normal_radius(point(center), (z * 3.0).into(), radius).unwrap(),
            center,
            z,
            radius,
        );
    });
}

#[test]
fn spheres_and_planes_meet_in_the_circle_that_they_share() {
    for_all(|random| {
        let (center, radius, [x, _, z]) = (random.vector(), random.within(0.2, 3.0), frame(random));
        let [low, high] = [-3.0, 0.1].map(|start| {
            let height = random.within(start, start + 2.9);
            sphere_through(random, center + z * height, center + x * radius)
        });
        assert_circle(low.meet(high).unwrap(), center, z, radius);
        assert_circle(
            high.meet(Plane::from(common::plane(center, z * 2.0))).unwrap(),
            center,
            z,
            radius,
        );
    });
}

#[test]
fn lines_and_circles_meet_spheres_in_the_pair_that_they_share() {
    for_all(|random| {
        let (middle, reach, [x, y, z]) = (random.vector(), random.within(0.2, 3.0), frame(random));
        let (ends @ [a, b], center) =
            ([middle - x * reach, middle + x * reach], middle + y * random.number() + z);
        let ball = sphere_through(random, center, a);
        assert_pair(Line::from(common::line(a, x * 2.0)).meet(ball).unwrap(), ends);

        let ring = Circle::from_points(point(a), point(b), point(middle + y)).unwrap();
        let wall = Plane::from(common::plane(middle, y + z));
        for pair in [ring.meet(wall), ring.meet(sphere_through(random, center + y * 50.0, a))] {
            let is_reversed = V3::from(pair.unwrap().line().unwrap().direction()).dot(&x) < 0.0;
            assert_pair(pair.unwrap(), if is_reversed { [b, a] } else { ends });
        }
    });
}

#[test]
fn versors_are_similarities() {
    for_all(|random| {
        let [axis, offset, fixed, p, n] = [(); 5].map(|()| random.vector());
        let (factor, g) = (random.within(0.2, 5.0), Isometry3::new(offset, axis));
        let rigid = Versor::from_translation(offset.into())
            * Versor::from_axis_angle(axis.into(), axis.norm());
        assert_near(Versor::from(common::motor(g)), rigid);

        let versor = rigid * Versor::from_dilation(point(fixed), factor).unwrap();
        let map = g * Similarity3::new(fixed * (1.0 - factor), V3::zeros(), factor);
        let image = map.transform_point(&p.into()).coords;
        assert_near(versor.transform_point(point(p)).unwrap().position(), image);
        assert_sphere(versor.transform(sphere(p, 2.0)), image, 2.0 * factor);
        let ring = Circle::from_center_normal_radius(point(p), n.into(), 2.0).unwrap();
        assert_circle(versor.transform(ring), image, g * n.normalize(), 2.0 * factor);
        let pair = PointPair::from_points(point(p), point(p + n)).unwrap();
        assert_pair(versor.transform(pair), [image, image + g * n * factor]);
    });
}

#[test]
fn inversion_follows_the_classical_formulas() {
    for_all(|random| {
        let (center, radius, u) = (random.vector(), random.within(0.5, 3.0), random.unit());
        let (mirror, square) = (sphere(center, radius) * random.number(), radius * radius);
        for distance in [1e-5, 0.3, 40.0] {
            let image = mirror.invert_point(point(center + u * distance)).unwrap();
            assert_within(image.position(), center + u * (square / distance), TOLERANCE);
        }
        // The ends of a diameter, at 1 and 4 from the center, go to the ends of a diameter.
        let ball = mirror.transform(sphere(center + u * 2.5, 1.5)).unwrap();
        assert_sphere(ball, center + u * (square * 0.625), square * 0.375);

        let wall = Sphere::from(Plane::from(common::plane(center + u, u * 3.0)));
        assert_sphere(mirror.transform(wall).unwrap(), center + u * (square / 2.0), square / 2.0);
        assert_near(wall.invert_point(point(center)).unwrap().position(), center + u * 2.0);
        assert_eq!(mirror.invert_point(point(center)), None);
    });
}

#[test]
fn a_miss_is_none_and_a_touch_is_one_point() {
    let (ball, floor) = (sphere(V3::z() * 2.0, 1.0), Plane::new(0.0, 0.0, 1.0, 0.0));
    let level = |height: f64| Line::from(common::line(V3::z() * height, V3::x()));
    assert_eq!([level(0.999).meet(ball), level(1.0).meet(floor.into())], [None; 2]);
    assert_pair(level(1.0).meet(ball).unwrap(), [V3::z(); 2]);
    for other in [floor.into(), ball, sphere(V3::z() * 2.0, 0.5), sphere(V3::z() * 2.1, 0.5)] {
        assert_eq!(ball.meet(other), None);
    }
    assert_eq!(ball.meet(sphere(V3::zeros(), 1.0)).unwrap().radius(), Some(0.0));
    let imaginary = Circle::from(ball ^ floor);
    assert_eq!((imaginary.center(), imaginary.radius()), (Some(Point::default()), None));
    assert_eq!([Sphere::from(floor).center(), Circle::from(level(1.0)).center()], [None; 2]);
    for factor in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(Versor::from_dilation(Point::default(), factor), None);
    }
}

#[test]
fn points_that_are_flat_up_to_rounding_do_not_join() {
    for_all(|random| {
        let (p, u, v) =
            (random.vector() * 10_f64.powf(random.number()), random.vector(), random.vector());
        let [a, b, c] = random.array().map(|k| point(p + u * k));
        assert_eq!(PointPair::from_points(a, a), None);
        assert_eq!(Circle::from_points(a, b, c), None);
        assert_eq!(Sphere::from_points(a, b, point(p + v), point(p + u - v)), None);
        assert_eq!(sphere(p, 0.0).radius().map(|radius| radius <= 1e-7 * p.norm()), Some(true));
    });
}

#[test]
fn points_join_in_any_unit_and_far_from_the_origin() {
    for (unit, x) in [(1e-10_f32, 0.0), (1e10, 0.0), (1.0, 300.3)] {
        let [a, b, c, d] = [[3.0, 4.0, 0.0], [-5.0, 0.0, 0.0], [0.0, -5.0, 0.0], [0.0, 3.0, 4.0]]
            .map(|[dx, y, z]| Point::from([x + dx, y + 1.0, z + 2.0].map(|k| k * unit)));
        let (ball, ring) =
            (Sphere::from_points(a, b, c, d).unwrap(), Circle::from_points(a, b, c).unwrap());
        for (center, radius) in [(ball.center(), ball.radius()), (ring.center(), ring.radius())] {
            let center = center.unwrap().position().map(|k| f64::from(k / unit));
            assert_within([center[0] - f64::from(x), center[1], center[2]], [0.0, 1.0, 2.0], 5e-5);
            assert_within([f64::from(radius.unwrap() / unit)], [5.0], 1e-3);
        }
    }
}

#[test]
fn a_strong_dilation_loses_only_the_digits_of_its_factor() {
    for factor in [1e-9, 1e9] {
        let grow = Versor::from_dilation(Point::default(), factor).unwrap();
        let image = grow.transform_point(Point::from([1.0, 2.0, 3.0])).unwrap();
        assert_within(image.position().map(|x| x / factor), [1.0, 2.0, 3.0], 1e-6);
    }
}
