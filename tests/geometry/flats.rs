//! The points, lines and planes of `pga3`, against vector formulas.

use std::f64::consts::FRAC_PI_2;

use clifford_algebra::pga3::{Direction, Line, Plane};

use crate::common::*;

fn direction(v: V3) -> Direction<f64> {
    Direction::new(v.x, v.y, v.z)
}

/// Positive multiples are the same flat, however large or small.
fn for_all_scales(mut property: impl FnMut(&mut Random, f64)) {
    for_all(|random| [0.3, 1e-160, 1e160].into_iter().for_each(|scale| property(random, scale)));
}

#[test]
fn directions_are_vectors() {
    for_all_scales(|random, scale| {
        let (u, v) = (random.vector(), random.vector());
        assert_near(direction(u).cross(direction(v)), u.cross(&v));
        assert_near([direction(u).dot(direction(v))], [u.dot(&v)]);
        assert_near([direction(u * scale).length() / scale], [u.norm()]);
        assert_near(direction(u * scale).unit().unwrap(), u.normalize());
        assert_near([direction(u * scale).angle(direction(v)).unwrap()], [u.angle(&v)]);
        assert_near([point(u).distance(point(v))], [(u - v).norm()]);
        assert_near(point(u) + point(u).direction_to(point(v)), v);
    });
}

#[test]
fn joins_have_unit_norm_and_the_stated_orientation() {
    for_all_scales(|random, scale| {
        let [a, b, c] = [(); 3].map(|()| random.vector());
        let (along, normal) = ((b - a).normalize(), (b - a).cross(&(c - a)).normalize());
        assert_near(point(a).join(point(b)).unwrap(), line(a, along));
        assert_near(
            Line::from_point_direction(point(a), direction(along * scale)).unwrap(),
            line(a, along),
        );
        assert_near(line(a, along * scale).join(point(c)).unwrap(), plane(a, normal));
        assert_near(Plane::from_points(point(a), point(b), point(c)).unwrap(), plane(a, normal));
        assert_near(
            Plane::from_point_normal(point(a), direction(normal * scale)).unwrap(),
            plane(a, normal),
        );
    });
}

#[test]
fn flats_through_a_point_meet_there() {
    for_all_scales(|random, scale| {
        let (p, u, v) = (random.vector(), random.unit(), random.unit());
        assert_within(line(p, u * scale).meet(plane(p, v * scale)).unwrap(), p, 1e-11);
        assert_near(
            plane(p, u * scale).meet(plane(p, v * scale)).unwrap(),
            line(p, u.cross(&v).normalize()),
        );
    });
}

#[test]
fn skew_lines_are_measured_along_their_common_perpendicular() {
    for_all_scales(|random, scale| {
        let (p, u, v, gap) = (random.vector(), random.unit(), random.unit(), random.number());
        let q = p + u.cross(&v).normalize() * gap;
        let (a, b) = (line(p, u * scale), line(q, v * scale));
        assert_within(a.nearest_point(b).unwrap(), p, 1e-11);
        assert_near([a.distance(b).unwrap(), a.angle(b).unwrap()], [gap.abs(), u.angle(&v)]);
        assert_near([a.distance(line(q, u * -0.7)).unwrap()], [gap.abs()]);
    });
}

#[test]
fn distances_angles_and_projections() {
    for_all_scales(|random, scale| {
        let (p, q, u, v) = (random.vector(), random.vector(), random.unit(), random.unit());
        let (rod, wall, height) = (line(p, u * scale), plane(p, u * scale), u.dot(&(q - p)));
        assert_near(rod.project_point(point(q)).unwrap(), p + u * height);
        assert_near([rod.distance_to_point(point(q)).unwrap()], [u.cross(&(q - p)).norm()]);
        assert_near(wall.project_point(point(q)).unwrap(), q - u * height);
        assert_near([wall.signed_distance(point(q)).unwrap()], [height]);
        assert_near([wall.angle(plane(q, v)).unwrap()], [u.angle(&v)]);
        assert_near([line(q, v).angle_to_plane(wall).unwrap()], [FRAC_PI_2 - u.angle(&v)]);
        let shadow = line(q - u * height, (v - u * u.dot(&v)).normalize());
        assert_near(wall.project_line(line(q, v * scale)).unwrap(), shadow);
    });
}

#[test]
fn a_plane_mirrors_every_flat() {
    for_all_scales(|random, scale| {
        let (p, q, n, v) = (random.vector(), random.vector(), random.unit(), random.vector());
        let (mirror, flip) = (plane(p, n * scale), |v: V3| v - n * (2.0 * n.dot(&v)));
        let image = p + flip(q - p);
        assert_near(mirror.reflect_point(point(q)).unwrap(), image);
        assert_near(mirror.reflect_direction(direction(v)).unwrap(), flip(v));
        assert_near(mirror.reflect_line(line(q, v)).unwrap(), line(image, flip(v)));
        assert_near(mirror.reflect_plane(plane(q, v)).unwrap(), plane(image, flip(v)));
    });
}
