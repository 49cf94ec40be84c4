//! A round limb along the x axis, with a row of bones inside.

use std::f32::consts::{FRAC_PI_2, TAU};

use clifford_algebra::pga3::Motor;

use crate::skin::Influences;

pub const RINGS: usize = 349;
pub const SIDES: usize = 103;
pub const RADIUS: f32 = 0.42;
const BONES: u16 = 8;
/// Half of the length between the round ends.
const REACH: f32 = 1.5;
/// The rings of each round end.
const CAP: usize = 24;

/// Ring after ring. Each ring's last vertex is where its first is.
pub fn vertices() -> Vec<[f32; 3]> {
    let vertex = |index: usize| {
        let (ring, side) = (index / SIDES, index % SIDES);
        let straight = ring.clamp(CAP, RINGS - 1 - CAP);
        let along = (straight - CAP) as f32 / (RINGS - 1 - 2 * CAP) as f32;
        let (rise, girth) = (FRAC_PI_2 * (ring as f32 - straight as f32) / CAP as f32).sin_cos();
        let (sin, cos) = (TAU * side as f32 / (SIDES - 1) as f32).sin_cos();
        [REACH * (2.0 * along - 1.0) + RADIUS * rise, RADIUS * girth * cos, RADIUS * girth * sin]
    };
    (0..RINGS * SIDES).map(vertex).collect()
}

/// The four nearest bones, weighted by a cubic B-spline.
pub fn influences([x, _, _]: [f32; 3]) -> Influences {
    let place = 1.5 * x + f32::from(BONES - 1) / 2.0;
    [-1.0, 0.0, 1.0, 2.0].map(|step| {
        let bone = place.floor() + step;
        let cube = |reach: f32| (reach - (place - bone).abs()).max(0.0).powi(3);
        ((bone as u16).min(BONES - 1), (cube(2.0) - 4.0 * cube(1.0)) / 6.0)
    })
}

/// The bones, with those of each half turned by half of `angle` about `axis`, in opposite ways.
pub fn pose(axis: [f32; 3], angle: f32) -> Vec<Motor<f32>> {
    let side = |bone| if bone < BONES / 2 { -0.5 } else { 0.5 };
    (0..BONES).map(|bone| Motor::from_axis_angle(axis, side(bone) * angle)).collect()
}
