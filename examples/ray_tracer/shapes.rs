//! Where a ray meets a shape. The ray lies on a line, and the products of `pga3` do the rest.

use clifford_algebra::fuse;
use clifford_algebra::pga3::{self, Direction, Line, Plane, Point};

#[fuse(pga3)]
mod crossings {
    use clifford_algebra::pga3::*;

    /// How far from `origin` a `line` of unit norm enters and leaves a ball.
    pub fn of_ball(
        origin: Point<f64>,
        line: Line<f64>,
        center: Point<f64>,
        radius: f64,
    ) -> Option<[f64; 2]> {
        // The plane that joins a line to a point has their distance as its norm.
        let square = radius * radius - (line & center).norm_squared();
        let middle = origin.direction_to(center).dot(line.direction());
        (square >= 0.0).then(|| [middle - square.sqrt(), middle + square.sqrt()])
    }

    /// How high `origin` is above a `face` of unit norm, and how fast `line` climbs from there.
    pub fn of_face(origin: Point<f64>, line: Line<f64>, face: Plane<f64>) -> (f64, f64) {
        (face & origin, face & line.direction())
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
}

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub distance: f64,
    /// Of length 1, pointing out of the shape.
    pub normal: Direction<f64>,
}

#[derive(Clone, Copy)]
pub struct Ball {
    center: Point<f64>,
    radius: f64,
}

impl Ball {
    pub fn new(center: [f64; 3], radius: f64) -> Self {
        Self { center: center.into(), radius }
    }

    pub fn center(self) -> Point<f64> {
        self.center
    }

    pub fn radius_squared(self) -> f64 {
        self.radius * self.radius
    }

    /// How far along the ray its line enters and leaves.
    fn span(self, ray: &Ray) -> Option<[f64; 2]> {
        crossings::of_ball(ray.origin, ray.line, self.center, self.radius)
    }
}

pub enum Solid {
    Ball(Ball),
    /// What is behind all `faces`, which are of unit norm. It lies within `bound`, if there is one.
    Convex {
        faces: Vec<Plane<f64>>,
        bound: Option<Ball>,
    },
}

impl Solid {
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
        let (height, climb) = crossings::of_face(ray.origin, ray.line, face);
        if climb == 0.0 {
            if height > 0.0 {
                return None;
            }
            continue;
        }
        let hit = Hit { distance: -height / climb, normal: face.normal() };
        match climb < 0.0 {
            true if hit.distance > entry.distance => entry = hit,
            false if hit.distance < exit.distance => exit = hit,
            _ => {}
        }
    }
    (entry.distance <= exit.distance).then_some([entry, exit])
}
