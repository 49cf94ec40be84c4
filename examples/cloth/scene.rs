//! A square cloth over a ring of spheres, and its picture.

use std::f64::consts::PI;

use clifford_algebra::batch::InstructionSet;
use clifford_algebra::pga3::Point;
use glam::{DMat3, DVec3, Vec3};

use crate::canvas::{Canvas, shade};
use crate::physics::{Cloth, Particle, Sphere};
use crate::picture::{Color, HEIGHT, WIDTH};

/// It is two wide, and has `side` particles along each edge.
pub fn cloth(side: u32, limit: InstructionSet) -> Cloth {
    let particle = |index: u32| {
        let [x, z] = [index % side, index / side].map(|i| 2.0 * i as f32 / (side - 1) as f32 - 1.0);
        let position = Point::new(x, 0.9, z);
        Particle { position, inverse_mass: 1.0, previous: position, contacts: 0 }
    };
    let across =
        (0..side * side).filter(|index| (index + 1) % side != 0).map(|index| [index, index + 1]);
    let along = (0..side * (side - 1)).map(|index| [index, index + side]);
    Cloth::new(
        &Vec::from_iter((0..side * side).map(particle)),
        across.chain(along).collect(),
        limit,
    )
}

pub fn spheres() -> Vec<Sphere> {
    let around = (0..7_u8).map(|i| {
        let (sin, cos) = (f32::from(i) * std::f32::consts::TAU / 7.0).sin_cos();
        Sphere { center: Point::new(0.8 * cos, 0.2, 0.8 * sin), radius: 0.2 }
    });
    around.chain([Sphere { center: Point::new(0.0, 0.4, 0.0), radius: 0.4 }]).collect()
}

pub fn draw(cloth: &Cloth, side: u32, spheres: &[Sphere]) -> Vec<Color> {
    let (mut canvas, side) = (Canvas::new(), side as usize);
    let vector = |point: Point<f32>| Vec3::from_array(point.into()).as_dvec3();
    surface(&mut canvas, side, |i, j| {
        let particle = cloth.particles[i * side + j];
        let paint = if particle.contacts > 0 {
            Color::new(0.9, 0.45, 0.05)
        } else {
            Color::new(0.7, 0.06, 0.05)
        };
        (
            vector(particle.position),
            if (i / 8 + j / 8) % 2 == 0 { paint } else { paint.lerp(Color::ONE, 0.6) },
        )
    });
    for sphere in spheres {
        surface(&mut canvas, 33, |i, j| {
            let ((ring, y), (z, x)) =
                ((i as f64 * PI / 32.0).sin_cos(), (j as f64 * PI / 16.0).sin_cos());
            // A little smaller, so that it does not show between the particles.
            let offset = DVec3::new(ring * x, y, ring * z) * (f64::from(sphere.radius) - 0.012);
            (vector(sphere.center) + offset, Color::new(0.05, 0.2, 0.6))
        });
    }
    canvas.pixels()
}

/// Draws both sides of a grid, which has `side` points along each edge.
fn surface(canvas: &mut Canvas, side: usize, at: impl Fn(usize, usize) -> (DVec3, Color)) {
    let view = DMat3::from_rotation_x(0.5) * DMat3::from_rotation_y(0.4);
    let seen = |i: usize, j: usize| view * at(i.min(side - 1), j.min(side - 1)).0;
    let corner = |(i, j): (usize, usize)| {
        let normal = (seen(i + 1, j) - seen(i.saturating_sub(1), j))
            .cross(seen(i, j + 1) - seen(i, j.saturating_sub(1)));
        let pixel = seen(i, j) * DVec3::new(260.0, -260.0, 260.0)
            + DVec3::new(WIDTH as f64 * 0.5, HEIGHT as f64 * 0.6, 0.0);
        (pixel, shade(at(i, j).1, normal.normalize_or(DVec3::Z) * normal.z.signum()))
    };
    for (i, j) in (0..side - 1).flat_map(|i| (0..side - 1).map(move |j| (i, j))) {
        let [a, b, c, d] = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(corner);
        canvas.fill([a, b, c]);
        canvas.fill([a, c, d]);
    }
}
