//! Just enough of a rasteriser for a mesh, looking down the z axis.

use glam::{DVec2, DVec3};

use crate::picture::{Color, HEIGHT, WIDTH};

/// Samples along each side of a pixel.
const FINE: usize = 3;
const BACKGROUND: Color = Color::new(0.92, 0.92, 0.9);

/// The height and the color of each sample.
pub struct Canvas(Vec<(f64, Color)>);

impl Canvas {
    pub fn new() -> Self {
        Self(vec![(f64::NEG_INFINITY, BACKGROUND); WIDTH * HEIGHT * FINE * FINE])
    }

    /// Draws a triangle. Its corners are in pixels, with y downwards and z towards the eye.
    pub fn fill(&mut self, corners: [(DVec3, Color); 3]) {
        let corners = corners.map(|(point, color)| (point * FINE as f64, color));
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

pub fn shade(paint: Color, normal: DVec3) -> Color {
    let light = DVec3::new(-0.3, 0.6, 0.74);
    let gloss = normal.dot((light + DVec3::Z).normalize()).max(0.0).powi(50);
    paint * (0.08 + 0.14 * normal.z.max(0.0) + 0.72 * normal.dot(light).max(0.0)) + 0.22 * gloss
}
