//! The hot loops, as a user writes them. `compile_cost.py` times the check of this file.

use clifford_algebra::fuse;
use clifford_algebra::pga3::{self, Direction, Motor, Plane, Point, Rotor, Twist};

#[fuse(pga3)]
pub fn is_visible(center: Point<f32>, radius: f32, planes: [Plane<f32>; 6]) -> bool {
    let mut inside = true;
    for plane in planes {
        inside &= (plane & center) > -radius;
    }
    inside
}

/// How far along the ray it hits the triangle, from either side.
#[fuse(pga3)]
pub fn hit(origin: Point<f32>, direction: Direction<f32>, corners: [Point<f32>; 3]) -> Option<f32> {
    let shift = Point::ORIGIN.direction_to(corners[0]);
    let [b, c, origin] = [corners[1], corners[2], origin].map(|point| point - shift);
    let (a, ray) = (Point::<f32>::ORIGIN, origin & direction);
    let [u, v, w] = [ray & (a & b), ray & (b & c), ray & (c & a)];
    if u * v < 0.0 || u * w < 0.0 || v * w < 0.0 {
        return None;
    }
    let plane = a & b & c;
    let distance = -(plane & origin) / (plane & direction);
    (distance > 0.0).then_some(distance)
}

#[fuse(pga3)]
pub fn step(pose: Motor<f32>, velocity: Twist<f32>, dt: f32) -> Motor<f32> {
    (pose * Motor::from_twist(velocity * dt)).normalize().unwrap_or(pose)
}

#[fuse(pga3)]
pub fn exp(twist: Twist<f32>) -> Motor<f32> {
    Motor::from_twist(twist)
}

#[fuse(pga3)]
pub fn log(motor: Motor<f32>) -> Twist<f32> {
    motor.to_twist()
}

#[fuse(pga3)]
pub fn between_motors(a: Motor<f32>, b: Motor<f32>, t: f32) -> Motor<f32> {
    a.interpolate(b, t)
}

#[fuse(pga3)]
pub fn between_rotors(a: Rotor<f32>, b: Rotor<f32>, t: f32) -> Rotor<f32> {
    a.interpolate(b, t)
}

#[fuse(pga3)]
pub fn moved(
    motor: Motor<f32>,
    (position, normal): (Point<f32>, Direction<f32>),
) -> (Point<f32>, Direction<f32>) {
    (motor.transform(position), motor.transform(normal))
}

#[fuse(pga3)]
pub fn skin(
    position: Point<f32>,
    normal: Direction<f32>,
    bones: [Motor<f32>; 4],
    weights: [f32; 4],
) -> (Point<f32>, Direction<f32>) {
    let blend = Motor::blend(bones.into_iter().zip(weights)).unwrap_or(bones[0]);
    (blend.transform(position), blend.transform(normal))
}

/// As [`skin`] with no guard, for weights that are known to be sound, the heaviest first.
#[fuse(pga3)]
pub fn skin_unchecked(
    position: Point<f32>,
    normal: Direction<f32>,
    bones: [Motor<f32>; 4],
    weights: [f32; 4],
) -> (Point<f32>, Direction<f32>) {
    let mut sum = bones[0] * weights[0];
    for i in 1..4 {
        sum += bones[i] * weights[i].copysign(bones[i].scalar_product(bones[0].reverse()));
    }
    let blend = Motor::<f32>::project_from(sum * sum.norm_squared().sqrt().recip());
    (blend.transform(position), blend.transform(normal))
}
