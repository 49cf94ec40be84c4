//! A picture of the scene, with the robot at the ends of its path and the trail of its last sphere.

use std::f64::consts::TAU;

use clifford_algebra::pga3::Motor;
use glam::DVec3;

use crate::canvas::{Canvas, shade};
use crate::collision::{State, arm};
use crate::picture::{Color, HEIGHT, WIDTH};
use crate::planner::{between, steps};
use crate::problem::{Problem, Shape};

const PIXELS_IN_A_METRE: f64 = 235.0;

struct Painter {
    canvas: Canvas,
    view: Motor<f64>,
}

pub fn draw(problem: &Problem, path: &[State]) -> Vec<Color> {
    let turn = Motor::from_axis_angle([1.0, 0.0, 0.0], -1.15)
        * Motor::from_axis_angle([0.0, 0.0, 1.0], -0.3);
    let mut painter =
        Painter { canvas: Canvas::new(), view: turn * Motor::from_translation([0.0, 0.0, -0.42]) };
    for &(pose, shape) in &problem.solids {
        match shape {
            Shape::Cuboid(size) => {
                painter.prism(
                    pose,
                    4,
                    DVec3::from(size) * DVec3::new(0.5_f64.sqrt(), 0.5_f64.sqrt(), 0.5),
                );
            }
            Shape::Cylinder { radius, length } => {
                painter.prism(pose, 48, DVec3::new(radius, radius, length / 2.0))
            }
        }
    }
    for (q, paint) in
        [(problem.start, Color::new(0.1, 0.3, 0.8)), (problem.goal, Color::new(0.1, 0.6, 0.25))]
    {
        for (center, radius) in arm::spheres(q.map(f64::from)) {
            painter.ball(center.into(), radius, paint);
        }
    }
    for edge in path.windows(2) {
        let count = steps(edge[0], edge[1], 0.02);
        for q in (0..count).map(|step| between(edge[0], edge[1], step as f32 / count as f32)) {
            if let Some(&(center, _)) = arm::spheres(q.map(f64::from)).last() {
                painter.ball(center.into(), 0.008, Color::new(0.9, 0.25, 0.05));
            }
        }
    }
    painter.canvas.pixels()
}

impl Painter {
    /// Each corner is a point and a normal.
    fn quad(&mut self, pose: Motor<f64>, corners: [(DVec3, DVec3); 4], paint: Color) {
        let seen = self.view * pose;
        let [a, b, c, d] = corners.map(|(point, normal)| {
            let [x, y, z] = seen.transform_point(point.to_array()).map(|x| x * PIXELS_IN_A_METRE);
            let normal =
                DVec3::from(Motor::from(seen.rotation()).transform_point(normal.to_array()));
            (DVec3::new(WIDTH as f64 / 2.0 + x, HEIGHT as f64 / 2.0 - y, z), shade(paint, normal))
        });
        self.canvas.fill([a, b, c]);
        self.canvas.fill([a, c, d]);
    }

    /// A prism along z, whose corners lie on an ellipse.
    fn prism(&mut self, pose: Motor<f64>, sides: u32, size: DVec3) {
        let around =
            |side: f64| DVec3::from((glam::DVec2::from_angle(TAU * side / f64::from(sides)), 0.0));
        let paint = Color::new(0.75, 0.68, 0.55);
        for side in (0..sides).map(f64::from) {
            let ([a, b], up) =
                ([side - 0.5, side + 0.5].map(|side| around(side) * size), DVec3::Z * size);
            self.quad(
                pose,
                [a - up, b - up, b + up, a + up].map(|corner| (corner, around(side))),
                paint,
            );
            for end in [up, -up] {
                self.quad(
                    pose,
                    [end, a + end, b + end, end].map(|corner| (corner, DVec3::Z.copysign(end))),
                    paint,
                );
            }
        }
    }

    fn ball(&mut self, center: [f64; 3], radius: f64, paint: Color) {
        const SIDES: u32 = 24;
        let corner = |(i, j): (u32, u32)| {
            let [(sin, cos), (out, z)] =
                [i, j].map(|k| (TAU * f64::from(k) / f64::from(SIDES)).sin_cos());
            let normal = DVec3::new(cos * out, sin * out, z);
            (normal * radius, normal)
        };
        for (i, j) in (0..SIDES).flat_map(|i| (0..SIDES / 2).map(move |j| (i, j))) {
            let corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(corner);
            self.quad(Motor::from_translation(center), corners, paint);
        }
    }
}
