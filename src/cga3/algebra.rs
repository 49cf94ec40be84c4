//! The types, and the formulas that the methods are made of.

pub use generated::*;

crate::clifford_algebra! {
    generated,
    B = [[1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, 0, 0, -1], [0, 0, 0, -1, 0]],
    basis = [e1, e2, e3, eo, ei],
    __methods = ["src/cga3/mod.rs", "src/euclid/mod.rs"];

    /// A point: a sphere of radius zero. `Point::from([x, y, z])` sets `h` to `(x² + y² + z²) / 2`.
    struct Point { x: e1, y: e2, z: e3, h: ei, eo = 1 }

    /// The sphere with center `(x, y, z) / w`, or a plane if `w` is zero. Multiples are the same
    /// sphere. Its `transform` is the inversion in it.
    struct Sphere { x: e1, y: e2, z: e3, w: eo, h: ei }

    /// The oriented plane `a x + b y + c z + d = 0`. It converts to a [`Sphere`].
    struct Plane { a: e1, b: e2, c: e3, d: -ei }

    /// An oriented line: its direction `(x, y, z)`, and the moment `p × direction` of any point
    /// `p` on it. It converts to a [`Circle`].
    struct Line { x: e23, y: e31, z: e12, mx: e1i, my: e2i, mz: e3i }

    /// An oriented circle, or a line: the meet of two spheres.
    struct Circle {
        e12: e12, e13: e13, e1o: e1o, e1i: e1i, e23: e23,
        e2o: e2o, e2i: e2i, e3o: e3o, e3i: e3i, eoi: eoi
    }

    /// Two points in order: the meet of three spheres.
    struct PointPair {
        e123: e123, e12o: e12o, e12i: e12i, e13o: e13o, e13i: e13i,
        e1oi: e1oi, e23o: e23o, e23i: e23i, e2oi: e2oi, e3oi: e3oi
    }

    /// A map that keeps angles and orientation: rigid motions, dilations, and pairs of inversions.
    /// In `a * b`, `b` acts first.
    #[unit]
    struct Versor {
        scalar: Id, e12: e12, e13: e13, e1o: e1o, e1i: e1i, e23: e23, e2o: e2o, e2i: e2i,
        e3o: e3o, e3i: e3i, eoi: eoi, e123o: e123o, e123i: e123i, e12oi: e12oi, e13oi: e13oi,
        e23oi: e23oi
    }

    pub(crate) fn sphere_about(center: Point, radius: Scalar) -> Sphere {
        center - radius * radius / 2 * ei
    }
    pub(crate) fn sphere_reaching(center: Point, point: Point) -> Sphere {
        center + (center | point) * ei
    }
    pub(crate) fn plane_through(point: Point, parallel: Plane) -> Plane { point | (parallel ^ ei) }
    pub(crate) fn line_through(point: Point, parallel: Line) -> Line { -(point | (parallel ^ ei)) }

    pub(crate) fn pair_through(a: Point, b: Point) -> PointPair { (a ^ b) * e123oi }

    // The first point is the origin.
    pub(crate) fn circle_through(b: Point, c: Point) -> Circle { -(b ^ c ^ eo) * e123oi }
    pub(crate) fn sphere_through(b: Point, c: Point, d: Point) -> Sphere { (b ^ c ^ d ^ eo) * e123oi }

    pub(crate) fn meet_spheres(a: Sphere, b: Sphere) -> Circle { a ^ b }
    pub(crate) fn meet_circle(circle: Circle, sphere: Sphere) -> PointPair { circle ^ sphere }
    pub(crate) fn meet_line(line: Line, sphere: Sphere) -> PointPair { line ^ sphere }

    // A circle or a pair is its least sphere times the flat that carries it.
    pub(crate) fn circle_carrier(circle: Circle) -> Plane { -(ei | circle) }
    pub(crate) fn pair_carrier(pair: PointPair) -> Line { -(ei | pair) }
    pub(crate) fn circle_sphere(circle: Circle) -> Sphere { circle | circle_carrier(circle) }
    pub(crate) fn pair_sphere(pair: PointPair) -> Sphere { pair | pair_carrier(pair).reverse() }

    pub(crate) fn pair_norm_squared(pair: PointPair) -> Scalar { pair.norm_squared() }

    pub(crate) fn dilation(center: Point, root: Scalar) -> Versor {
        (root + root.recip() + (root - root.recip()) * (center ^ ei)) / 2
    }

    // Apart, so that the terms of a strong dilation cancel before they are squared.
    pub(crate) fn half_image(versor: Versor, point: Point) -> Odd { versor * point }
    pub(crate) fn whole_image(versor: Versor, half: Odd) -> Sphere {
        Sphere::project_from(half * versor.reverse())
    }
}
