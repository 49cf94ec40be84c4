//! Where a ray meets a shape. The ray lies on a line, and each crossing is that line's `^` with a
//! plane or a sphere.

use clifford_algebra::clifford_algebra;
use clifford_algebra::pga3::{Direction, Line, Plane, Point};

// Spheres need the conformal algebra. The feature `cga3` has all of it; a ray needs one product.
clifford_algebra! {
    conformal,
    B = [[1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, 0, 0, -1], [0, 0, 0, -1, 0]],
    basis = [e1, e2, e3, eo, ei];

    struct Sphere { x: e1, y: e2, z: e3, h: ei, eo = 1 }
    struct Line { x: e23, y: e31, z: e12, mx: e1i, my: e2i, mz: e3i }

    /// The least sphere through the two points where a unit line meets `sphere`.
    /// If it misses, they are imaginary, and the squared radius is negative.
    fn chord(line: Line, sphere: Sphere) -> Sphere {
        Sphere::project_from((line ^ sphere) | line.reverse())
    }
}

/// Crossings nearer than this are the surface that the ray starts from.
const NEAREST: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Ray {
    pub origin: Point<f64>,
    /// Of unit norm.
    line: Line<f64>,
}

impl Ray {
    pub fn new(origin: Point<f64>, direction: Direction<f64>) -> Option<Self> {
        Some(Self { origin, line: Line::from_point_direction(origin, direction)? })
    }

    pub fn direction(&self) -> Direction<f64> {
        self.line.direction()
    }

    pub fn at(&self, distance: f64) -> Point<f64> {
        self.origin + self.direction() * distance
    }

    /// How far along the ray a point of its line is.
    fn distance(&self, point: Point<f64>) -> f64 {
        self.origin.direction_to(point).dot(self.direction())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub distance: f64,
    /// Of length 1, pointing out of the shape.
    pub normal: Direction<f64>,
}

#[derive(Clone, Copy)]
pub struct Ball(conformal::Sphere<f64>);

impl Ball {
    pub fn new([x, y, z]: [f64; 3], radius: f64) -> Self {
        Self(conformal::Sphere::new(x, y, z, (x * x + y * y + z * z - radius * radius) / 2.0))
    }

    pub fn center(self) -> Point<f64> {
        Point::new(self.0.x, self.0.y, self.0.z)
    }

    pub fn radius_squared(self) -> f64 {
        self.0.norm_squared()
    }

    /// How far along the ray its line enters and leaves.
    fn span(self, ray: &Ray) -> Option<[f64; 2]> {
        let chord = Self(conformal::chord(<[f64; 6]>::from(ray.line).into(), self.0));
        let half = Some(chord.radius_squared()).filter(|&square| square >= 0.0)?.sqrt();
        let middle = ray.distance(chord.center());
        Some([middle - half, middle + half])
    }
}

pub enum Shape {
    Ball(Ball),
    /// What is behind all `faces`, which are of unit norm. It lies within `bound`, if there is one.
    Convex {
        faces: Vec<Plane<f64>>,
        bound: Option<Ball>,
    },
}

impl Shape {
    /// The first crossing ahead of the ray.
    pub fn hit(&self, ray: &Ray) -> Option<Hit> {
        match self {
            Self::Ball(ball) => {
                let distance = ball.span(ray)?.into_iter().find(|&distance| distance > NEAREST)?;
                Some(Hit { distance, normal: ball.center().direction_to(ray.at(distance)).unit()? })
            }
            Self::Convex { bound: Some(bound), .. } if bound.span(ray).is_none() => None,
            Self::Convex { faces, .. } => {
                let span = clip(ray, faces)?;
                span.into_iter().find(|hit| hit.distance > NEAREST && hit.distance.is_finite())
            }
        }
    }

    pub fn bound(&self) -> Option<Ball> {
        match *self {
            Self::Ball(ball) => Some(ball),
            Self::Convex { bound, .. } => bound,
        }
    }
}

/// The line is inside from its last way in to its first way out.
fn clip(ray: &Ray, faces: &[Plane<f64>]) -> Option<[Hit; 2]> {
    let [mut entry, mut exit] = [f64::NEG_INFINITY, f64::INFINITY]
        .map(|distance| Hit { distance, normal: Direction::ZERO });
    for &face in faces {
        let meet = ray.line ^ face;
        // A line that is parallel to the face meets it at infinity.
        if meet.e123 == 0.0 {
            if face.signed_distance(ray.origin)? > 0.0 {
                return None;
            }
            continue;
        }
        let point = Point::project_from(meet / meet.e123);
        let hit = Hit { distance: ray.distance(point), normal: face.normal() };
        match hit.normal.dot(ray.direction()) < 0.0 {
            true if hit.distance > entry.distance => entry = hit,
            false if hit.distance < exit.distance => exit = hit,
            _ => {}
        }
    }
    (entry.distance <= exit.distance).then_some([entry, exit])
}
