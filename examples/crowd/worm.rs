//! A model of our own: an upright worm that sways, or swells and nods.

use std::f32::consts::{PI, TAU};

use clifford_algebra::pga3::{Direction, Point, Rotor};

use crate::animation::{Key, Vertex};
use crate::model::{Model, Node};

const BONES: usize = 12;
const RINGS: usize = 96;
const SIDES: usize = 20;
const FRAMES: usize = 60;

pub fn worm() -> Model {
    let influences = (0..RINGS * SIDES).map(|index| {
        let (height, angle) = (
            (index / SIDES) as f32 / (RINGS - 1) as f32,
            (index % SIDES) as f32 * TAU / SIDES as f32,
        );
        let (radius, along) = (1.6 * (height * PI).sin().abs().sqrt(), height * (BONES - 1) as f32);
        let (bone, t) = (along as u16, along.fract());
        // A cubic B-spline.
        let weights = [
            (1.0 - t).powi(3),
            4.0 + t * t * (3.0 * t - 6.0),
            1.0 + 3.0 * t * (1.0 + t - t * t),
            t.powi(3),
        ];
        let position = Point::new(radius * angle.sin(), along, radius * angle.cos());
        let vertex = Vertex {
            position,
            normal: Direction::ZERO,
            weights: weights.map(|weight| weight / 6.0),
        };
        (vertex, [0, 1, 2, 3].map(|k| (bone + k).saturating_sub(1).min(BONES as u16 - 1)))
    });
    let (vertices, joints) = influences.unzip();
    let triangles = (0..(RINGS - 1) * SIDES).flat_map(|a| {
        let b = a / SIDES * SIDES + (a + 1) % SIDES;
        [[a, b, b + SIDES], [a, b + SIDES, a + SIDES]]
    });
    Model {
        nodes: (0..BONES).map(node).collect(),
        vertices,
        joints,
        triangles: triangles.collect(),
    }
}

fn node(index: usize) -> Node {
    let track = |axis: [f32; 3], swell: f32| {
        let key = |frame: usize| {
            let wave = (frame as f32 * TAU / FRAMES as f32 - 0.6 * index as f32).sin();
            let (rotation, width) = (Rotor::from_axis_angle(axis, 0.22 * wave), 1.0 + swell * wave);
            Key {
                rotation,
                translation: Direction::Y * index.min(1) as f32,
                scale: Direction::new(width, 1.0, width),
            }
        };
        (0..=FRAMES).map(key).collect()
    };
    let unbind = [Direction::X, Direction::Y, Direction::Z, Direction::Y * -(index as f32)];
    Node {
        parent: index.checked_sub(1),
        unbind,
        tracks: [track([0.0, 0.0, 1.0], 0.0), track([1.0, 0.0, 0.0], 0.08)],
    }
}
