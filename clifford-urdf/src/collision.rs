//! The spheres of each link, and which of them may meet.

use std::ops::Range;

use clifford_algebra::__private::Elementary;
use clifford_algebra::pga3::{Direction, Point};
use clifford_algebra::robot::formulas::Formulas;
use clifford_algebra::robot::urdf::Sphere;

use crate::files::Files;
use crate::symbol::{Symbol, Truth};

/// A bounding sphere is larger by this share, so that it still holds its spheres in `f32`.
const ROOM: f64 = 1e-4;

pub struct Spheres<'a> {
    pub all: &'a [Sphere],
    /// For each link.
    pub bounds: Vec<Sphere>,
    /// The place of the first sphere of each link, and then their number.
    pub firsts: Vec<usize>,
    /// The links that are tested against each other. The second has no fewer spheres.
    pairs: Vec<[usize; 2]>,
}

/// A sphere in the world's frame.
#[derive(Clone, Copy)]
pub struct Ball {
    pub center: [Symbol; 3],
    pub radius: f64,
}

impl<'a> Spheres<'a> {
    pub fn new(files: &'a Files, formulas: &Formulas) -> Self {
        let (all, links) = (&files.shapes.spheres[..], files.robot.links().len());
        let first = |link: usize| all.partition_point(|sphere| sphere.link < link);
        let firsts = Vec::from_iter((0..=links).map(first));
        let bounds = (0..links).map(|link| bound(link, &all[firsts[link]..firsts[link + 1]]));
        let mut this = Self { all, bounds: bounds.collect(), firsts, pairs: Vec::new() };
        for (a, b) in (0..links).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let is_excused = match (formulas.joints_between(a, b), &files.excused) {
                (0, _) => true,
                (_, Some(excused)) => excused.contains(&[a, b]),
                (joints, None) => joints == 1,
            };
            let counts = [a, b].map(|link| this.of(link).len());
            if !is_excused && !counts.contains(&0) {
                this.pairs.push(if counts[0] <= counts[1] { [a, b] } else { [b, a] });
            }
        }
        this
    }

    fn of(&self, link: usize) -> Range<usize> {
        self.firsts[link]..self.firsts[link + 1]
    }

    pub fn tested_pairs(&self) -> usize {
        self.pairs.iter().map(|&[a, b]| self.of(a).len() * self.of(b).len()).sum()
    }

    /// Whether two of the `balls` overlap. Small ones are looked at only if the `bounds` around them do.
    pub fn overlap(&self, balls: &[Ball], bounds: &[Ball]) -> Truth {
        let with_link = |ball: Ball, link: usize| {
            let others = &balls[self.of(link)];
            let is_near =
                if others.len() > 3 { meet(ball, bounds[link]) } else { Truth::Known(true) };
            is_near & any(others.iter().map(|&other| meet(ball, other)))
        };
        any(self.pairs.iter().map(|&[a, b]| {
            meet(bounds[a], bounds[b])
                & any(balls[self.of(a)].iter().map(|&ball| with_link(ball, b)))
        }))
    }
}

fn any(truths: impl Iterator<Item = Truth>) -> Truth {
    truths.fold(Truth::Known(false), |before, next| before | next)
}

/// It is true for NaN too, so that such a state does not pass for a free one.
fn meet(a: Ball, b: Ball) -> Truth {
    let [x, y, z] = [0, 1, 2].map(|i| a.center[i] - b.center[i]);
    let reach = Symbol::Known((a.radius + b.radius).powi(2));
    !Symbol::less_or_equal(reach, x * x + y * y + z * z)
}

/// Nearly the least sphere around the others. Its center takes ever shorter steps to the farthest point.
fn bound(link: usize, spheres: &[Sphere]) -> Sphere {
    match *spheres {
        [] => return Sphere { link, center: Point::ORIGIN, radius: 0.0 },
        [only] => return only,
        _ => {}
    }
    let farthest = |center: Point<f64>| {
        let reaches =
            spheres.iter().map(|sphere| (center.distance(sphere.center) + sphere.radius, sphere));
        reaches.max_by(|a, b| a.0.total_cmp(&b.0)).expect("there are spheres")
    };
    let mut center = spheres[0].center;
    for step in 2..200 {
        let (reach, sphere) = farthest(center);
        let way = (sphere.center - center).unit().unwrap_or(Direction::ZERO);
        center += way * (reach / f64::from(step));
    }
    Sphere { link, center, radius: farthest(center).0 * (1.0 + ROOM) }
}
