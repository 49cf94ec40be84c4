//! Draws a scene by meeting lines with planes and spheres. Motors place the camera and the faces.
//!
//! ```sh
//! cargo run --release --example ray_tracer -- ray_tracer.png
//! ```

#[path = "../common/command.rs"]
mod command;
mod light;
#[path = "../common/picture.rs"]
mod picture;
mod shapes;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};
use std::process::ExitCode;

use clifford_algebra::pga3::{Direction, Motor, Plane, Point};

use light::{Material, Scene};
use picture::Color;
use shapes::{Ball, Ray, Solid};

const UP: [f64; 3] = [0.0, 0.0, 1.0];

fn main() -> ExitCode {
    command::main("ray_tracer", || Ok(render(picture::WIDTH, picture::HEIGHT, 13)))
}

fn render(width: usize, height: usize, samples: u32) -> Vec<Color> {
    // The camera looks along its own y axis, with z up.
    let camera = Motor::from_axis_angle(UP, 0.42)
        * Motor::from_axis_angle([1.0, 0.0, 0.0], -0.25)
        * Motor::from_translation([0.0, -10.0, 0.72]);
    let eye = camera.transform(Point::<f64>::default());
    let mut scene = Scene { objects: objects(), sun: Direction::ZERO };
    let mut pixels = vec![Color::ZERO; width * height];
    for sample in 0..samples {
        // Each pass takes another spot of the pixel and of the sun's disc, so edges come out soft.
        let spot = [f64::from(sample) / f64::from(samples), (0.618 * f64::from(sample)).fract()];
        let rim = Motor::from_axis_angle(UP, TAU * spot[1]);
        let off_center = Motor::from_axis_angle([1.0, 0.0, 0.0], 0.045 * spot[0].sqrt());
        let to_sun = Motor::from_axis_angle([0.8, -0.6, 0.0], 0.85) * rim * off_center;
        scene.sun = to_sun.transform(Direction::from(UP));
        for (index, pixel) in pixels.iter_mut().enumerate() {
            let right = (index % width) as f64 + spot[0] - width as f64 / 2.0;
            let up = height as f64 / 2.0 - (index / width) as f64 - spot[1];
            let sight = camera.transform(Direction::new(right, 1.15 * width as f64, up));
            let light = Ray::new(eye, sight).map_or(Color::ZERO, |ray| scene.trace(ray, 1.0));
            *pixel += light.min(Color::ONE) / f64::from(samples);
        }
    }
    pixels
}

fn objects() -> Vec<(Solid, Material)> {
    let floor = Solid::Convex { faces: vec![Plane::new(0.0, 0.0, 1.0, 0.0)], bound: None };
    let ball = |x, y, radius| Solid::Ball(Ball::new([x, y, radius], radius));
    let stand = Motor::from_translation([-2.45, -0.7, 0.85]) * Motor::from_axis_angle(UP, 0.3);
    vec![
        (floor, Material::Tiles),
        (dodecahedron(stand, 0.85), Material::Lacquer(Color::new(0.98, 0.22, 0.015))),
        (ball(-0.35, 0.8, 1.15), Material::Metal(Color::new(0.85, 0.85, 0.88))),
        (ball(1.95, -0.85, 0.68), Material::Glass(1.5)),
        (ball(2.2, 2.2, 0.85), Material::Lacquer(Color::new(0.02, 0.16, 0.65))),
        (ball(-0.1, -2.0, 0.4), Material::Metal(Color::new(0.95, 0.66, 0.2))),
        (ball(1.15, -2.05, 0.22), Material::Lacquer(Color::new(0.03, 0.45, 0.2))),
    ]
}

/// Its twelve faces are one plane, `apothem` from the center, moved by twelve motors.
fn dodecahedron(place: Motor<f64>, apothem: f64) -> Solid {
    let tilt = |angle| Motor::from_axis_angle([1.0, 0.0, 0.0], angle);
    let around = (0..5).map(|i| Motor::from_axis_angle(UP, TAU * f64::from(i) / 5.0));
    let upper = around.map(|turn| turn * tilt(2_f64.atan())).chain([Motor::default()]);
    let top = Plane::new(0.0, 0.0, 1.0, -apothem);
    let faces = upper.flat_map(|turn| [turn, turn * tilt(PI)]).map(|m| (place * m).transform(top));
    let bound = Ball::new(place.translation(), 1.26 * apothem);
    Solid::Convex { faces: faces.collect(), bound: Some(bound) }
}
