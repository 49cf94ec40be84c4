//! Just enough of a rasteriser to draw the limb, looking down the z axis.

use glam::{DVec2, DVec3, Vec3};

use crate::limb::{RINGS, SIDES};
use crate::picture::{Color, HEIGHT, WIDTH};

/// Samples along each side of a pixel.
const FINE: usize = 3;
const PIXELS_PER_UNIT: f64 = 105.0;
const BACKGROUND: Color = Color::new(0.92, 0.92, 0.9);

/// The height and the color of each sample.
pub struct Canvas(Vec<(f64, Color)>);

impl Canvas {
    pub fn new() -> Self {
        Self(vec![(f64::NEG_INFINITY, BACKGROUND); WIDTH * HEIGHT * FINE * FINE])
    }

    /// Draws the limb's `vertices` in checks of `tint`, with their origin at the pixel `center`.
    pub fn draw(&mut self, vertices: &[[f32; 3]], center: DVec2, tint: Color) {
        let at = |ring: usize, side: usize| {
            Vec3::from(vertices[ring.min(RINGS - 1) * SIDES + side % (SIDES - 1)]).as_dvec3()
        };
        let corner = |(ring, side): (usize, usize), paint: Color| {
            let along = at(ring + 1, side) - at(ring.saturating_sub(1), side);
            let around = at(ring, side + 1) - at(ring, side + SIDES - 2);
            let point = at(ring, side) * DVec3::new(1.0, -1.0, 1.0) * PIXELS_PER_UNIT;
            let color = shade(paint, around.cross(along).normalize_or_zero());
            ((point + center.extend(0.0)) * FINE as f64, color)
        };
        for (i, j) in (0..RINGS - 1).flat_map(|i| (0..SIDES - 1).map(move |j| (i, j))) {
            let is_light =
                ((i.clamp(24, RINGS - 26) - 24) / 25 + j * 12 / (SIDES - 1)).is_multiple_of(2);
            let paint = if is_light { tint.lerp(Color::ONE, 0.7) } else { tint };
            let [a, b, c, d] =
                [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|place| corner(place, paint));
            self.fill([a, b, c]);
            self.fill([a, c, d]);
        }
    }

    fn fill(&mut self, corners: [(DVec3, Color); 3]) {
        let [a, b, c] = corners.map(|(point, _)| point.truncate());
        let area = (b - a).perp_dot(c - a);
        let (low, high) = (a.min(b).min(c).ceil(), a.max(b).max(c).ceil());
        for y in low.y as usize..(high.y as usize).min(HEIGHT * FINE) {
            for x in low.x as usize..(high.x as usize).min(WIDTH * FINE) {
                let p = DVec2::new(x as f64, y as f64);
                let shares = [(b, c), (c, a), (a, b)].map(|(u, v)| (u - p).perp_dot(v - p) / area);
                let weighted = || corners.iter().zip(shares);
                let height = weighted().map(|((point, _), share)| point.z * share).sum();
                let sample = &mut self.0[y * WIDTH * FINE + x];
                if shares.iter().all(|&share| share >= 0.0) && height > sample.0 {
                    *sample = (height, weighted().map(|((_, color), share)| color * share).sum());
                }
            }
        }
    }

    pub fn pixels(&self) -> Vec<Color> {
        let pixel = |index: usize| {
            let first = (index / WIDTH * WIDTH * FINE + index % WIDTH) * FINE;
            let samples =
                (0..FINE * FINE).map(|k| self.0[first + k / FINE * WIDTH * FINE + k % FINE]);
            samples.map(|(_, color)| color).sum::<Color>() / (FINE * FINE) as f64
        };
        (0..WIDTH * HEIGHT).map(pixel).collect()
    }
}

fn shade(paint: Color, normal: DVec3) -> Color {
    let light = DVec3::new(-0.3, 0.6, 0.74);
    let gloss = normal.dot((light + DVec3::Z).normalize()).max(0.0).powi(50);
    paint * (0.08 + 0.14 * normal.z.max(0.0) + 0.72 * normal.dot(light).max(0.0)) + 0.22 * gloss
}
