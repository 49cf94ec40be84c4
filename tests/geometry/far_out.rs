//! Small triangles far from the origin, whose coordinates are coarse beside their edges.

use clifford_algebra::cga3::{self, Circle, Sphere};
use clifford_algebra::pga3::{Plane, Point};

use crate::common::*;

type Corner = [f32; 3];

fn exact(corner: Corner) -> V3 {
    corner.map(f64::from).into()
}

fn moved_out(p: V3) -> Corner {
    [p.x, p.y, p.z].map(|x| x as f32 + 1000.0)
}

/// Whether the corners span a triangle. If so, both algebras must find the plane that it is in.
fn has_its_plane(corners: [Corner; 3]) -> bool {
    let [a, b, c] = corners.map(exact);
    let [p, q, r] = corners.map(Point::from);
    let found = Plane::from_points(p, q, r);
    let [p, q, r] = corners.map(cga3::Point::from);
    let circle = Circle::from_points(p, q, r);
    // These edges have few digits, so this product of them is exact.
    let Some(normal) = (b - a).cross(&(c - a)).try_normalize(0.0) else {
        assert_eq!((found, circle), (None, None));
        return false;
    };
    let found = found.unwrap_or_else(|| panic!("no plane through {corners:?}")).cast::<f64>();
    assert_within(found.normal(), normal, 1e-6);
    assert!(found.signed_distance(point(a)).unwrap().abs() < 5e-4);
    assert_within(circle.unwrap().cast::<f64>().plane().unwrap().normal(), normal, 1e-3);
    true
}

#[test]
fn millimetre_triangles_a_kilometre_away_have_planes() {
    let mut planes = 0;
    for_all(|random| {
        let corners = [(); 3].map(|()| moved_out(random.vector() * 3e-4));
        planes += usize::from(has_its_plane(corners));
    });
    assert!(planes > 190);
    assert!(!has_its_plane(
        [0.0, 1.0, 3.0].map(|k| moved_out(V3::new(1.0, 2.0, 0.0) * k / 1024.0))
    ));
}

#[test]
fn a_small_far_sphere_has_its_center() {
    let (center, radius) = (V3::new(0.25, -0.5, 0.125), 1.0 / 1024.0);
    let on = |direction: V3| cga3::Point::from(moved_out(center + direction * radius));
    let sphere = Sphere::from_points(on(V3::x()), on(V3::y()), on(V3::z()), on(-V3::x()));
    assert_eq!(sphere.unwrap().center().unwrap().position(), moved_out(center));
    assert_eq!(Sphere::from_points(on(V3::x()), on(V3::y()), on(-V3::y()), on(-V3::x())), None);
}

#[test]
#[ignore = "needs ../shared"]
fn the_faces_of_the_bunny_have_planes_a_kilometre_away() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/data/stanford-bunny.obj");
    let text = std::fs::read_to_string(path).unwrap();
    let rows = |tag: &'static str| text.lines().filter_map(move |line| line.strip_prefix(tag));
    let vertices: Vec<Corner> = rows("v ")
        .map(|row| V3::from_iterator(row.split_whitespace().map(|x| x.parse().unwrap())))
        .map(moved_out)
        .collect();
    let faces = rows("f ").map(|row| {
        let mut indices = row.split_whitespace().map(|index| index.parse::<usize>().unwrap());
        [(); 3].map(|()| vertices[indices.next().unwrap() - 1])
    });
    let planes = faces.filter(|&corners| has_its_plane(corners)).count();
    assert!(planes >= 69_249, "{planes}");
}
