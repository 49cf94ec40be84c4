//! Draws the limb.

use glam::{DVec2, DVec3, Vec3};

use crate::canvas::{Canvas, shade};
use crate::limb::{RINGS, SIDES};
use crate::picture::Color;

const PIXELS_PER_UNIT: f64 = 105.0;

/// Draws the limb's `vertices` in checks of `tint`, with their origin at the pixel `center`.
pub fn limb(canvas: &mut Canvas, vertices: &[[f32; 3]], center: DVec2, tint: Color) {
    let at = |ring: usize, side: usize| {
        Vec3::from(vertices[ring.min(RINGS - 1) * SIDES + side % (SIDES - 1)]).as_dvec3()
    };
    let corner = |(ring, side): (usize, usize), paint: Color| {
        let along = at(ring + 1, side) - at(ring.saturating_sub(1), side);
        let around = at(ring, side + 1) - at(ring, side + SIDES - 2);
        let point = at(ring, side) * DVec3::new(1.0, -1.0, 1.0) * PIXELS_PER_UNIT;
        let color = shade(paint, around.cross(along).normalize_or_zero());
        (point + center.extend(0.0), color)
    };
    for (i, j) in (0..RINGS - 1).flat_map(|i| (0..SIDES - 1).map(move |j| (i, j))) {
        let is_light =
            ((i.clamp(24, RINGS - 26) - 24) / 25 + j * 12 / (SIDES - 1)).is_multiple_of(2);
        let paint = if is_light { tint.lerp(Color::ONE, 0.7) } else { tint };
        let [a, b, c, d] =
            [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|place| corner(place, paint));
        canvas.fill([a, b, c]);
        canvas.fill([a, c, d]);
    }
}
